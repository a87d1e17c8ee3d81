//! Dropping a goal or a phrase that repeats an earlier one of its line, since it could only add
//! words and no meaning. Without this, a recursive rule would keep the search from ending.

use super::agenda::Task;
use super::goal::{Goal, Phrase};
use super::search::Search;

impl Search<'_> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn repeats(&mut self, task: Task) -> bool {
        match task {
            Task::Solve(goal) => self.repeats_ancestor(self.goals[goal as usize]),
            Task::Connect(phrase) => self.repeats_head(self.phrases[phrase as usize]),
        }
    }

    /// Only the ancestors up to the first with another meaning are looked at.
    #[inline(always)]
    fn repeats_ancestor(&mut self, goal: Goal) -> bool {
        let meaning = self.known_meaning(&goal);
        let mut above = goal.parent;
        while let Some(&other) = self.goals.get(above as usize)
            && self.known_meaning(&other) == meaning
        {
            if other.target == goal.target && self.store.are_variants(other.term, goal.term) {
                return true;
            }
            above = other.parent;
            self.store.work += 1;
        }
        false
    }

    #[inline(always)]
    fn repeats_head(&mut self, phrase: Phrase) -> bool {
        let mut below = phrase.head;
        while let Some(&other) = self.phrases.get(below as usize) {
            // A copy of the head's rule could have said it with no brackets.
            let twins = || self.grammar.tables.twins.at(other.rule.index()).iter();
            let has_category =
                other.category == phrase.category || twins().any(|twin| twin == phrase.category.0);
            if has_category && self.store.are_variants(other.term, phrase.term) {
                return true;
            }
            below = other.head;
            self.store.work += 1;
        }
        false
    }
}
