//! Lists that are numbered from 0 and never change, in one allocation.

use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::index::{Column, Id};
use core::marker::PhantomData;

/// A list of `T` for each `K`.
#[derive(Clone)]
pub(crate) struct Groups<T, K = u32> {
    bounds: Vec<u32>,
    items: Vec<T>,
    key: PhantomData<K>,
}

impl<T: Copy, K: Id> Groups<T, K> {
    /// Sorts each item into the list with its key, of `count` lists. Their order is kept.
    pub fn new(count: usize, keyed: &[(K, T)]) -> Self {
        let mut bounds = vec![0_u32; count + 2];
        keyed.iter().for_each(|&(key, _)| bounds[key.number() as usize + 2] += 1);
        (2..count + 2).for_each(|index| bounds[index] += bounds[index - 1]);
        let mut items: Vec<_> = keyed.iter().map(|&(_, item)| item).collect();
        for &(key, item) in keyed {
            let next = &mut bounds[key.number() as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { bounds, items, key: PhantomData }
    }

    #[inline(always)]
    pub fn at(&self, key: K) -> &[T] {
        let number = key.number() as usize;
        &self.items[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }
}

/// For each column, those that it has edges to.
pub(crate) type ColumnGraph = Groups<Column, Column>;

impl ColumnGraph {
    /// The graph of `count` columns with these edges, each once.
    pub fn graph(count: usize, edges: &[(Column, Column)]) -> Self {
        let all = Self::new(count, edges);
        let mut seen_from = vec![Column::NONE; count];
        let mut graph = Self { bounds: vec![0], items: Vec::new(), key: PhantomData };
        for from in (0..count).map(Column::new) {
            let is_new = |to: &Column| core::mem::replace(&mut seen_from[to.index()], from) != from;
            graph.items.extend(all.at(from).iter().copied().filter(is_new));
            graph.bounds.push(graph.items.len() as u32);
        }
        graph
    }
}
