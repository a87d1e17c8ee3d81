//! Putting the free daughters of a tree back in their written order (see `lower::order`).
//!
//! *Free* daughters may stand in any order. Lowering turns them into helper rules that *take* them one
//! by one as the text has them, *finish* the row, and then *give* them back to the written rule.

use ambigram_model::grammar::{Gathering, RuleId};

/// The meanings of free daughters, until their rule takes them.
pub(super) struct Gathered<T> {
    /// In the order of the text. A row may start before the one around it has been finished.
    taken: Vec<Taken<T>>,
    /// Those of the row that ended last, the next one last.
    ready: Vec<T>,
}

/// A free daughter that has been parsed.
struct Taken<T> {
    /// Its index among the free daughters of the written rule.
    slot: usize,
    /// Whether it starts its row.
    is_first: bool,
    meaning: T,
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
                self.taken.push(Taken { slot, is_first, meaning: *daughters.last()? });
            }
            Gathering::Finish(slots) => {
                // A rule without daughters finishes a row in which nothing was taken.
                let start = match self.taken.iter().rposition(|taken| taken.is_first) {
                    Some(start) if !daughters.is_empty() => start,
                    _ => self.taken.len(),
                };
                let row = self.taken.split_off(start);
                for slot in slots.iter().rev() {
                    let parts = row.iter().filter(|taken| taken.slot == slot.index);
                    let meanings = parts.map(|taken| taken.meaning);
                    let whole =
                        meanings.reduce(|earlier, later| make(Made::Joined([earlier, later])));
                    if let Some(whole) = whole {
                        self.ready.push(whole);
                    } else if let Some(rule) = slot.absent {
                        self.ready.push(make(Made::Absent(rule)));
                    }
                }
            }
            Gathering::Give => return self.ready.pop(),
        }
        None
    }
}
