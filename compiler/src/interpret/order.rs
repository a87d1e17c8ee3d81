//! Putting the free daughters of a tree back in their written order (see `lower::order`).

use crate::grammar::{Gathering, RuleId};

/// The meanings of free daughters, until their rule takes them.
pub(super) struct Gathered<T> {
    /// As the text has them: each with its index, and whether it is the first of its row.
    taken: Vec<(usize, bool, T)>,
    /// Those of the row that ended last, the next one last.
    ready: Vec<T>,
}

impl<T> Default for Gathered<T> {
    fn default() -> Self {
        Self { taken: Vec::new(), ready: Vec::new() }
    }
}

impl<T: Copy> Gathered<T> {
    /// Does what a rule with these `daughters` does, and gives what it means, if anything.
    /// `absent` gives the meaning of an empty rule.
    pub fn end_rule(
        &mut self,
        gathering: &Gathering,
        daughters: &[T],
        mut absent: impl FnMut(RuleId) -> T,
    ) -> Option<T> {
        match gathering {
            &Gathering::Take { slot, is_first } => {
                self.taken.push((slot, is_first, *daughters.last()?))
            }
            Gathering::Finish(slots) => {
                let first =
                    self.taken.iter().rposition(|own| own.1).filter(|_| !daughters.is_empty());
                let row = self.taken.split_off(first.unwrap_or(self.taken.len()));
                self.ready.extend(slots.iter().rev().filter_map(|slot| {
                    let taken = row.iter().find(|own| own.0 == slot.index).map(|own| own.2);
                    taken.or_else(|| slot.absent.map(&mut absent))
                }));
            }
            Gathering::Give => return self.ready.pop(),
        }
        None
    }
}
