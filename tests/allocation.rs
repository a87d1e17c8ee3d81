//! What a parse allocates. This has a binary of its own because it replaces the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    static CALLS_AT_TOKEN: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Counting;

fn count(change: isize) {
    CALLS.set(CALLS.get() + 1);
    HELD.set(HELD.get() + change);
    PEAK.set(PEAK.get().max(HELD.get()));
}

// SAFETY: every call is passed on to the system's allocator unchanged.
#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

mod watched {
    use std::fmt::Write;

    pub fn parse(text: &str) -> Result<u64, std::num::ParseIntError> {
        super::CALLS_AT_TOKEN.set(super::CALLS_AT_TOKEN.get().or(Some(super::CALLS.get())));
        text.parse()
    }

    pub fn print(number: &u64, out: &mut String) -> std::fmt::Result {
        write!(out, "{number}")
    }
}

ambigram::grammar! {
    mod numbers;
    token number: u64 = "[0-9]+" with super::watched;
    pub list = "[" number ** "," "]";
    pub nothing = "(" nothing* ")";
}

#[test]
fn nothing_is_allocated_before_the_first_meaning() {
    let before = CALLS.get();
    assert_eq!(numbers::list::parse("[1, 2]").unwrap(), [1, 2]);
    assert_eq!(CALLS_AT_TOKEN.get(), Some(before));
}

#[test]
fn a_parse_without_meanings_allocates_nothing() {
    let before = CALLS.get();
    assert_eq!(numbers::nothing::parse("(() (()))"), Ok(()));
    assert_eq!(CALLS.get(), before);
}

#[test]
fn a_long_list_is_never_held_twice() {
    let text = format!("[{}]", vec!["1"; 300_000].join(","));
    let before = HELD.get();
    PEAK.set(before);
    let list = numbers::list::parse(&text).unwrap();
    assert_eq!(list.capacity(), 300_000);
    assert!((PEAK.get() - before) * 10 < (HELD.get() - before) * 12);
}
