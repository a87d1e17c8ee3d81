//! Leaving meanings, and whatever lies too deep, out of an edge, so that there are only so many
//! different edges. Each such part becomes a *blank*: a new variable.

use super::cell::Cell;
use super::copy::TermCopy;
use super::edges::EdgeLabel;
use super::store::Store;
use alloc::vec::Vec;

#[derive(Default)]
pub(crate) struct Blanks {
    /// The blanks so far. The owner clears them between edges.
    pub cells: Vec<Cell>,
    /// The addresses that are yet to be visited, each with its depth.
    open: Vec<(usize, u32)>,
}

impl Blanks {
    /// Puts blanks into the terms that `copy` lists for an edge with this `label`. Structures are
    /// kept up to the depth `deepest`. The caller must undo the store.
    pub fn leave_out(
        &mut self,
        store: &mut Store<'_>,
        copy: &mut TermCopy,
        label: EdgeLabel,
        deepest: u32,
    ) {
        let tables = store.tables;
        let mother = copy.cells.first().filter(|term| label.is_complete() && term.is_structure());
        let meaning = mother.map(|mother| mother.meaning().number());
        // A variable of a rule is as deep as the slot that it fills.
        let depth = u32::from(!label.is_complete());
        for root in &mut copy.cells {
            // Each term gets a word of the heap, so that it can be overwritten as any part can.
            let address = store.heap.len();
            store.heap.push(*root);
            *root = Cell::reference(address);
            self.open.push((address, depth));
        }
        while let Some((address, depth)) = self.open.pop() {
            let holder = Cell::reference(address);
            let term = store.resolve(holder);
            let is_left_out =
                |symbol: usize| depth > deepest || tables.builds_meaning.get(symbol) != Some(&0);
            let structure = store.symbol(term).filter(|_| term.is_structure());
            let is_bound_meaning = Some(address) == meaning && !term.is_reference();
            if structure.is_some_and(is_left_out) || is_bound_meaning {
                let blank = store.fresh();
                store.overwrite(holder, blank);
                self.cells.push(blank);
            } else if structure.is_some() && store.work < Store::MOST_WORK {
                for part in store.parts(term) {
                    self.open.push((part, depth + 1));
                }
            }
            store.work += 1;
        }
    }
}
