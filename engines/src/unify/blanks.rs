//! Leaving meanings, and whatever lies too deep, out of an edge, so that there are only so many
//! different edges. Each such part becomes a *blank*: a new variable.

use super::cell::{Cell, REFERENCE, STRUCTURE};
use super::copy::Copy;
use super::store::Store;
use alloc::vec::Vec;

#[derive(Default)]
pub(crate) struct Blanks {
    pub cells: Vec<Cell>,
    open: Vec<(usize, u32)>,
}

impl Blanks {
    /// Puts blanks into the terms that `copy` lists, which are a mother if it `is_whole`. Structures
    /// are kept up to `deepest`. The caller must undo the store.
    pub fn leave_out(
        &mut self,
        store: &mut Store<'_>,
        copy: &mut Copy,
        is_whole: bool,
        deepest: u32,
    ) {
        let mother = copy.cells.first().filter(|mother| is_whole && mother.tag() == STRUCTURE);
        let (tables, meaning) = (store.tables, mother.map(|mother| mother.part(0).number()));
        for root in &mut copy.cells {
            // A variable of a rule is as deep as the slot that it fills.
            self.open.push((store.heap.len(), u32::from(!is_whole)));
            store.heap.push(core::mem::replace(root, Cell::new(REFERENCE, store.heap.len())));
        }
        while let Some((address, depth)) = self.open.pop() {
            let holder = Cell::new(REFERENCE, address);
            let term = store.resolve(holder);
            let is_left_out =
                |symbol: usize| depth > deepest || tables.builds_meaning.get(symbol) != Some(&0);
            let structure = store.symbol(term).filter(|_| term.tag() == STRUCTURE);
            if structure.is_some_and(is_left_out)
                || (Some(address) == meaning && term.tag() != REFERENCE)
            {
                let blank = store.fresh();
                store.set(holder, blank);
                self.cells.push(blank);
            } else if structure.is_some() && store.work < Store::MOST_WORK {
                self.open.extend(store.parts(term).map(|part| (part, depth + 1)));
            }
            store.work += 1;
        }
    }
}
