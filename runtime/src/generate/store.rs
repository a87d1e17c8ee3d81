//! Where the parts that conversions give are kept while the generator borrows them.
//!
//! A part is a reference, but the `print` of a conversion gives a new value. So emitted code has a
//! *store* with an [`Arena`] for each conversion, which outlives the call of the generator.
//!
//! `generate_all` returns before its work is done, so its iterator must own the store and borrow from
//! it too. Safe Rust allows that in an `async` block, which here serves as a coroutine.

use super::Options;
use crate::error::GenerateError;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use core::cell::{Cell, OnceCell};
use core::future::poll_fn;
use core::iter::{from_fn, repeat_with};
use core::task::{Context, Poll, Waker};

/// Values that are added through a shared reference, and never move.
pub struct Arena<T> {
    first: OnceCell<Box<Chunk<T>>>,
    count: Cell<usize>,
}

/// Each chunk has twice the slots of the one before, so the chain is short.
struct Chunk<T> {
    slots: Box<[OnceCell<T>]>,
    next: OnceCell<Box<Self>>,
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Self { first: OnceCell::new(), count: Cell::new(0) }
    }
}

impl<T> Arena<T> {
    const FIRST_SIZE: usize = 8;

    /// How many values it has.
    pub fn count(&self) -> usize {
        self.count.get()
    }

    /// Keeps `value` until the arena is dropped.
    pub fn keep(&self, value: T) -> &T {
        let mut index = self.count.replace(self.count() + 1);
        let mut link = &self.first;
        let mut size = Self::FIRST_SIZE;
        loop {
            let chunk = link.get_or_init(|| {
                let slots = repeat_with(OnceCell::new).take(size).collect();
                Box::new(Chunk { slots, next: OnceCell::new() })
            });
            if index < size {
                return chunk.slots[index].get_or_init(|| value);
            }
            index -= size;
            size *= 2;
            link = &chunk.next;
        }
    }
}

type Text = Result<String, GenerateError>;

/// Starts listing texts, which may borrow from an owner.
type Listing<O> = for<'o> fn(&'o O, &Options) -> Box<dyn Iterator<Item = Text> + 'o>;

/// The texts that `list` gives, in an iterator that holds their `owner`.
pub fn owning<O>(owner: O, options: Options, list: Listing<O>) -> impl Iterator<Item = Text> {
    let received = Rc::new(Cell::new(None));
    let sent = Rc::clone(&received);
    let mut coroutine = Box::pin(async move {
        let mut texts = list(&owner, &options).fuse();
        // It never ends, and sends one item each time that it is polled.
        poll_fn(|_| {
            sent.set(texts.next());
            Poll::<()>::Pending
        })
        .await;
    });
    from_fn(move || {
        let _ = coroutine.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        received.take()
    })
}
