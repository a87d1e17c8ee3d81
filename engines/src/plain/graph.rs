//! Depth-first postorder on a graph, found with no recursion.

use alloc::vec::Vec;
use ambigram_format::table::NONE;
use core::ops::Range;

/// The result of [`postorder`].
pub(crate) struct Postorder {
    /// Each node comes after those that it leads to, unless they lead back to it.
    pub nodes: Vec<u32>,
    /// Whether any does lead back.
    pub is_cyclic: bool,
}

/// The nodes that `roots` lead to, in the graph with these successors for each node.
pub(crate) fn postorder(edges: &[Vec<u32>], roots: Range<u32>) -> Postorder {
    const UNSEEN: u32 = NONE;
    const DONE: u32 = NONE - 1;
    let mut order = Postorder { nodes: Vec::new(), is_cyclic: false };
    let mut stack = Vec::new();
    // For each node on the stack, how many of its edges have been followed.
    let mut followed = alloc::vec![UNSEEN; edges.len()];
    for root in roots {
        if followed[root as usize] == UNSEEN {
            followed[root as usize] = 0;
            stack.push(root);
        }
        while let Some(&node) = stack.last() {
            let Some(&next) = edges[node as usize].get(followed[node as usize] as usize) else {
                followed[node as usize] = DONE;
                order.nodes.push(node);
                stack.pop();
                continue;
            };
            followed[node as usize] += 1;
            match followed[next as usize] {
                UNSEEN => {
                    followed[next as usize] = 0;
                    stack.push(next);
                }
                DONE => {}
                _ => order.is_cyclic = true,
            }
        }
    }
    order
}
