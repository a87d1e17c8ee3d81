//! The meanings of one type that wait for their rules to end.

use alloc::vec::Vec;

/// A stack of one type. A list's items wait here too, so the list is allocated once.
pub struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Stack<T> {
    /// Past this many bytes the stack grows by an eighth, and a list may take over its memory.
    const LARGE: usize = 32 * 1024;

    /// Adds a meaning.
    #[inline(always)]
    pub fn push(&mut self, meaning: T) {
        if self.0.len() == self.0.capacity() {
            self.grow();
        }
        self.0.push(meaning);
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let len = self.0.len();
        self.0.reserve_exact(if len * size_of::<T>() < Self::LARGE {
            len.max(8)
        } else {
            len / 8 + 1
        });
    }

    /// Takes the latest meaning. The tables see to it that there is one.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().expect("a meaning for each daughter")
    }

    /// Takes the latest `count` meanings, with no spare capacity.
    #[inline(always)]
    pub fn pop_list(&mut self, count: usize) -> Vec<T> {
        let start = self.0.len() - count;
        if count * size_of::<T>() >= Self::LARGE && count > start {
            return self.hand_over(start);
        }
        self.0.split_off(start)
    }

    /// Copies the few meanings below a long list instead of the list.
    #[cold]
    #[inline(never)]
    fn hand_over(&mut self, start: usize) -> Vec<T> {
        let mut list = core::mem::take(&mut self.0);
        self.0 = list.drain(..start).collect();
        list.shrink_to_fit();
        list
    }
}

impl Stack<usize> {
    /// Counts one more item in the latest list.
    #[inline(always)]
    pub fn count_one(&mut self) {
        if let Some(count) = self.0.last_mut() {
            *count += 1;
        }
    }
}
