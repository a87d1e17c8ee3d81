//! Orders on graphs, found with no recursion.

use alloc::vec::Vec;
use ambigram_format::table::NONE;

/// The nodes of a graph that `roots` lead to, each after those that it leads to unless they lead
/// back, and whether any does.
pub(crate) fn postorder(edges: &[Vec<u32>], roots: core::ops::Range<u32>) -> (Vec<u32>, bool) {
    const DONE: u32 = NONE - 1;
    let (mut order, mut is_cyclic, mut open) = (Vec::new(), false, Vec::new());
    // For each node, how many of its edges have been followed.
    let mut followed = alloc::vec![NONE; edges.len()];
    for root in roots {
        if followed[root as usize] == NONE {
            followed[root as usize] = 0;
            open.push(root);
        }
        while let Some(&node) = open.last() {
            let Some(&next) = edges[node as usize].get(followed[node as usize] as usize) else {
                followed[node as usize] = DONE;
                order.extend(open.pop());
                continue;
            };
            followed[node as usize] += 1;
            match followed[next as usize] {
                NONE => {
                    followed[next as usize] = 0;
                    open.push(next);
                }
                DONE => {}
                _ => is_cyclic = true,
            }
        }
    }
    (order, is_cyclic)
}
