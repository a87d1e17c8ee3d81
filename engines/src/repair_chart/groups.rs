//! Lists that are numbered from 0 and never change, packed into one array (compressed sparse rows).

use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::{Column, Id};
use core::marker::PhantomData;

/// A list of `T` for each `K`.
pub(crate) struct Groups<T, K = u32> {
    /// The list with the key `k` is `items[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<u32>,
    items: Vec<T>,
    key: PhantomData<K>,
}

impl<T: Copy, K: Id> Groups<T, K> {
    /// Puts each item into the list with its key, of `count` lists. Each list keeps their order.
    pub fn new(count: usize, keyed: &[(K, T)]) -> Self {
        // This is a counting sort. The sizes are counted two slots ahead, so that after summing,
        // `bounds[k + 1]` is the start of list `k`. Filling the list then moves that to its end.
        let mut bounds = vec![0_u32; count + 2];
        for &(key, _) in keyed {
            bounds[key.number() as usize + 2] += 1;
        }
        for index in 2..count + 2 {
            bounds[index] += bounds[index - 1];
        }
        let mut items = match keyed.first() {
            Some(&(_, filler)) => vec![filler; keyed.len()],
            None => Vec::new(),
        };
        for &(key, item) in keyed {
            let next = &mut bounds[key.number() as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { bounds, items, key: PhantomData }
    }

    /// The list with this `key`.
    #[inline(always)]
    pub fn at(&self, key: K) -> &[T] {
        let number = key.number() as usize;
        &self.items[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }
}

/// A relation between columns: for each column, those that it is related to.
pub(crate) type Relation = Groups<Column, Column>;

impl Relation {
    /// The relation on `count` columns that has these `pairs`, each once.
    #[inline]
    pub fn without_repeats(count: usize, pairs: &[(Column, Column)]) -> Self {
        let all = Self::new(count, pairs);
        let mut last_seen_from = vec![Column::NONE; count];
        let mut relation = Self { bounds: vec![0], items: Vec::new(), key: PhantomData };
        for from in 0..count {
            let from = Column::new(from);
            for &to in all.at(from) {
                if last_seen_from[to.index()] != from {
                    last_seen_from[to.index()] = from;
                    relation.items.push(to);
                }
            }
            relation.bounds.push(relation.items.len() as u32);
        }
        relation
    }
}
