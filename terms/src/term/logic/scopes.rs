//! The binders around a place in a formula, by the names of their variables.

use alloc::vec::Vec;
use ambigram_format::hash::TextSet;

/// For each name, a stack of numbers that stand for binders. The innermost binder is the last.
#[derive(Default)]
pub(super) struct Scopes<'t> {
    names: TextSet<&'t str>,
    stacks: Vec<Vec<usize>>,
}

impl<'t> Scopes<'t> {
    /// The stack for `name`, which starts empty.
    #[inline]
    pub fn of(&mut self, name: &'t str) -> &mut Vec<usize> {
        let number = self.names.add(name);
        if number == self.stacks.len() {
            self.stacks.push(Vec::new());
        }
        &mut self.stacks[number]
    }
}
