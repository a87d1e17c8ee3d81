//! Putting the free daughters of a tree back in their written order (see `lower::order`).

use ambigram_model::grammar::{Gathering, RuleId};

/// The meanings of free daughters, until their rule takes them.
pub(super) struct Gathered<T> {
    /// As the text has them: each with its index, and whether it is the first of its row.
    taken: Vec<(usize, bool, T)>,
    /// Those of the row that ended last, the next one last.
    ready: Vec<T>,
}

/// The meaning of a free daughter that was not taken whole.
pub(super) enum Made<T> {
    /// That of the empty rule by which it is left out.
    Absent(RuleId),
    /// The items of a scattered list so far, and then those of another list.
    Joined([T; 2]),
}

impl<T> Default for Gathered<T> {
    fn default() -> Self {
        Self { taken: Vec::new(), ready: Vec::new() }
    }
}

impl<T: Copy> Gathered<T> {
    /// Does what a rule with these `daughters` does, and gives what it means, if anything.
    /// `make` gives a meaning that no one daughter has.
    pub fn end_rule(
        &mut self,
        gathering: &Gathering,
        daughters: &[T],
        mut make: impl FnMut(Made<T>) -> T,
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
                    let taken = row.iter().filter(|own| own.0 == slot.index).map(|own| own.2);
                    let whole = taken.reduce(|earlier, later| make(Made::Joined([earlier, later])));
                    whole.or_else(|| Some(make(Made::Absent(slot.absent?))))
                }));
            }
            Gathering::Give => return self.ready.pop(),
        }
        None
    }
}
