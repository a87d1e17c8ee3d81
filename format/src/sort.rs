//! A stable merge sort that is compiled once.
//!
//! Each use of a sort of the standard library makes thousands of lines of code, which every user
//! has to compile. This one sorts indices through a `dyn` comparison, so it is slower, and is for
//! code that seldom runs. Cost: n log n comparisons.

use alloc::vec;
use alloc::vec::Vec;

/// The indices below `count`, in the order of their items. Equal items keep their order.
pub fn sorted_indices(count: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order = vec![0; count];
    for (index, slot) in order.iter_mut().enumerate() {
        *slot = index;
    }
    let mut merged = vec![0; count];
    // Each pass merges neighbouring runs of this length, which are sorted already.
    let mut run = 1;
    while run < count {
        let mut start = 0;
        while start < count {
            let middle = count.min(start + run);
            let end = count.min(middle + run);
            merge(&order[start..middle], &order[middle..end], &mut merged[start..end], is_less);
            start = end;
        }
        core::mem::swap(&mut order, &mut merged);
        run *= 2;
    }
    order
}

fn merge(
    left: &[usize],
    right: &[usize],
    merged: &mut [usize],
    is_less: &dyn Fn(usize, usize) -> bool,
) {
    let mut in_left = 0;
    let mut in_right = 0;
    for slot in merged {
        // A tie goes to the left, which makes the sort stable.
        let takes_right = in_left == left.len()
            || (in_right < right.len() && is_less(right[in_right], left[in_left]));
        if takes_right {
            *slot = right[in_right];
            in_right += 1;
        } else {
            *slot = left[in_left];
            in_left += 1;
        }
    }
}

/// Sorts `items` in place. Equal items keep their order.
pub fn sort_by<T>(items: &mut [T], is_less: fn(&T, &T) -> bool) {
    let sources = sorted_indices(items.len(), &|a, b| is_less(&items[a], &items[b]));
    permute(sources, &mut |a, b| items.swap(a, b));
}

/// Brings the item at `sources[place]` to each place, by calls of `swap`.
pub fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    // Each cycle of the permutation is followed once. A place that is done is its own source.
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = core::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        for count in 0..70 {
            let mut items: Vec<_> = (0..count).map(|at| ((at * at + count) % 11, at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|&(key, _)| key);
            super::sort_by(&mut items, |a, b| a.0 < b.0);
            assert_eq!(items, expected);
        }
    }
}
