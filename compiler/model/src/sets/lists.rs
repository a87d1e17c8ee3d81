//! Collecting and sorting, with little code for each use.

use ambigram_format::sort::{permute, sorted_indices};
use std::cmp::Ordering;

/// Collecting into a `Vec` by a plain loop.
pub trait CollectVec: Iterator + Sized {
    /// The items in order.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

/// So many empty lists. Unlike `vec![Vec::new(); count]`, it needs no code for cloning them.
pub fn empty_lists<T>(count: usize) -> Vec<Vec<T>> {
    let mut lists = Vec::with_capacity(count);
    let mut made = 0;
    while made < count {
        lists.push(Vec::new());
        made += 1;
    }
    lists
}

/// Sorts `numbers`, and keeps one of each.
pub fn sort_unique(numbers: &mut Vec<u32>) {
    numbers.merge_sort();
    numbers.dedup();
}

/// A stable sort that is compiled only once for all types of items.
pub trait MergeSort<T> {
    /// Sorts by a comparison.
    fn merge_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Sorts by a key.
    fn merge_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.merge_sort_by(|first, second| key(first).cmp(&key(second)));
    }

    /// Sorts by the order of the items.
    fn merge_sort(&mut self)
    where
        T: Ord,
    {
        self.merge_sort_by(T::cmp);
    }
}

impl<T> MergeSort<T> for [T] {
    fn merge_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() < 2 {
            return;
        }
        let is_less = |first: usize, second: usize| compare(&self[first], &self[second]).is_lt();
        let order = sorted_indices(self.len(), &is_less);
        permute(order, &mut |first, second| self.swap(first, second));
    }
}

#[cfg(test)]
mod tests {
    use super::{CollectVec, MergeSort};

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut items = (0..count).map(|index| (rng.u8(..20), index)).collect_vec();
            let mut wanted = items.clone();
            wanted.sort_by_key(|item| item.0);
            items.merge_sort_by_key(|item| item.0);
            assert_eq!(items, wanted);
        }
    }
}
