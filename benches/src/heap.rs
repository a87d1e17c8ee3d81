//! Measures the heap that a job uses.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The system allocator, counting the bytes asked of it. Counting is slow, so a binary that makes
/// this its `#[global_allocator]` should time nothing.
#[derive(Default)]
pub struct Meter {
    live: AtomicUsize,
    peak: AtomicUsize,
}

/// The bytes that a job added to the heap.
pub struct Usage {
    /// The most at any moment.
    pub peak: usize,
    /// What its result holds.
    pub held: usize,
}

impl Meter {
    pub const fn new() -> Self {
        Meter { live: AtomicUsize::new(0), peak: AtomicUsize::new(0) }
    }

    /// Runs `work` and reports its use of the heap. No other thread may allocate meanwhile.
    pub fn measure<T>(&self, work: impl FnOnce() -> T) -> Usage {
        let before = self.live.load(Relaxed);
        self.peak.store(before, Relaxed);
        let result = black_box(work());
        let peak = self.peak.load(Relaxed) - before;
        let with_result = self.live.load(Relaxed);
        drop(result);
        Usage { peak, held: with_result - self.live.load(Relaxed) }
    }

    fn record(&self, freed: usize, taken: usize) {
        self.live.fetch_sub(freed, Relaxed);
        self.peak.fetch_max(self.live.fetch_add(taken, Relaxed) + taken, Relaxed);
    }
}

// SAFETY: every request goes to `System` unchanged.
unsafe impl GlobalAlloc for Meter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.record(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.record(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.record(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }
}
