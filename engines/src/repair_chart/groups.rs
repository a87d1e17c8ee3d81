//! Lists that are numbered from 0 and never change, in one allocation.

use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone)]
pub(crate) struct Groups<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Sorts each item into the list with its number, of `count` lists. Their order is kept.
    pub fn new(count: usize, numbered: &[(u32, T)]) -> Self {
        let mut bounds = vec![0_u32; count + 2];
        numbered.iter().for_each(|&(number, _)| bounds[number as usize + 2] += 1);
        (2..count + 2).for_each(|index| bounds[index] += bounds[index - 1]);
        let mut items: Vec<_> = numbered.iter().map(|&(_, item)| item).collect();
        for &(number, item) in numbered {
            let next = &mut bounds[number as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { bounds, items }
    }

    #[inline(always)]
    pub fn at(&self, number: u32) -> &[T] {
        let number = number as usize;
        &self.items[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }
}

impl Groups<u32> {
    /// The graph of `count` nodes with these edges, each once.
    pub fn graph(count: usize, edges: &[(u32, u32)]) -> Self {
        let (all, mut seen_from) = (Self::new(count, edges), vec![u32::MAX; count]);
        let mut graph = Self { bounds: vec![0], items: Vec::new() };
        for from in 0..count as u32 {
            let is_new = |&to: &u32| core::mem::replace(&mut seen_from[to as usize], from) != from;
            graph.items.extend(all.at(from).iter().copied().filter(is_new));
            graph.bounds.push(graph.items.len() as u32);
        }
        graph
    }
}
