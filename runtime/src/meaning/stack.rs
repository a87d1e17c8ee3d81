//! The meanings of one type that wait for their rules to end.
//!
//! While a meaning is in hand nothing here can unwind. Otherwise it would have to be kept in memory
//! for its `Drop`, and copying it from there stalls the processor: a third of the time on JSON.
//!
//! A debug build inlines nothing, since a copy at every use would only slow the compiler down.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

/// A stack of one type. A list's items wait here too, so the list is allocated once.
pub struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Only tables that do not belong to the code could lead here. Its ABI says that it cannot unwind.
#[cold]
#[inline(never)]
extern "C" fn out_of_step() -> ! {
    panic!("the parser's tables and stacks are out of step")
}

impl<T> Stack<T> {
    /// Past this many bytes the stack grows by an eighth, and a list may take over its memory.
    const LARGE: usize = 32 * 1024;

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let len = self.0.len();
        let is_small = len * size_of::<T>() < Self::LARGE;
        self.0.reserve_exact(if is_small { len.max(8) } else { len / 8 + 1 });
    }

    /// Adds a meaning.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, meaning: T) {
        // If `grow` unwinds, the meaning is leaked, and so needs no clean-up code.
        let meaning = ManuallyDrop::new(meaning);
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        // This never holds. It shows the optimiser that `Vec::push` has no need to grow.
        if self.0.len() == self.0.capacity() {
            out_of_step();
        }
        self.0.push(ManuallyDrop::into_inner(meaning));
    }

    /// Takes the latest meaning.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> T {
        // `Vec::pop` would pass it through an `Option`, and so copy an enum's tag apart from the rest.
        let Some(last) = self.0.len().checked_sub(1) else { out_of_step() };
        self.0.swap_remove(last)
    }

    /// Takes the latest `count` meanings, with no spare capacity.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_list(&mut self, count: usize) -> Vec<T> {
        let Some(start) = self.0.len().checked_sub(count) else { out_of_step() };
        if count * size_of::<T>() >= Self::LARGE && count > start {
            return self.hand_over(start).into_vec();
        }
        self.0.split_off(start)
    }

    /// Copies the few meanings below a long list instead of the list.
    #[cold]
    #[inline(never)]
    fn hand_over(&mut self, start: usize) -> Box<[T]> {
        let mut list = core::mem::replace(&mut self.0, Vec::with_capacity(start + 1));
        self.0.extend(list.drain(..start));
        list.into_boxed_slice()
    }
}

impl Stack<usize> {
    /// Starts counting a list, at one item.
    #[inline(always)]
    pub fn count_first(&mut self) {
        self.0.push(1);
    }

    /// Counts one more item in the latest list.
    #[inline(always)]
    pub fn count_next(&mut self) {
        if let Some(count) = self.0.last_mut() {
            *count += 1;
        }
    }
}
