//! What each edit of one input costs: exactly, for the ranking, and at least, for the passes that
//! leave some edits untried.

use super::arcs::{Action, Choice, EditArc};
use super::cost::{Cost, WHOLE_WORD, tie_break};
use super::distances::Distances;
use super::forest::Leaf;
use super::guesses::{Filler, Guesses};
use super::lattice::EditLattice;
use super::shortlist::{Origin, Shortlist};
use super::speller::Speller;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::mix;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::UNKNOWN;

/// Gives the edits of one input their costs.
pub(super) struct CostModel<'a> {
    lattice: &'a EditLattice<'a>,
    speller: &'a Speller<'a>,
    guesses: &'a Guesses,
    /// The distances from each word that has been replaced, sorted by its position. An insertion
    /// counts as replacing the end of the input, whose text is empty.
    distances: Vec<(usize, Distances<'a>)>,
}

/// The share of [`Cost::fingerprint`] for the choice with this index, with `token`.
#[inline]
fn fingerprint(choice: u32, token: u32) -> u64 {
    // One round of mixing is linear, so sums for different sets of edits would often be equal.
    let seed = mix(1, u64::from(choice) << 32 | u64::from(token));
    mix(seed >> 29, seed)
}

impl<'a> CostModel<'a> {
    #[inline]
    pub fn new(
        lattice: &'a EditLattice<'a>,
        speller: &'a Speller<'a>,
        guesses: &'a Guesses,
    ) -> Self {
        Self { lattice, speller, guesses, distances: Vec::new() }
    }

    /// The tie-break for an edit that ends before the word at `position`.
    #[inline]
    fn tie_break(&self, loses_value: bool, position: usize) -> u64 {
        tie_break(loses_value, self.lattice.words.len() - position)
    }

    /// The tie-break for deleting or replacing the word at `position`.
    #[inline]
    fn tie_break_of_removal(&self, position: usize) -> u64 {
        self.tie_break(self.is_value(position), position + 1)
    }

    /// Whether the word at `position` is a token with a pattern, and so holds a value of the user's.
    #[inline]
    fn is_value(&self, position: usize) -> bool {
        let token = self.lattice.words[position].token;
        let has_text = !self.lattice.text(position).is_empty();
        token != UNKNOWN && has_text && !self.speller.is_literal(token)
    }

    /// A lower bound for the edits with this `spelling` and `tie_break`.
    #[inline]
    fn at_least(&self, spelling: usize, tie_break: u64) -> Cost {
        if self.speller.setup.parser.rules.is_weighted() {
            // The weights count before the tie-break, and nothing is known of them yet.
            Cost { spelling, penalty: i64::MIN, ..Cost::default() }
        } else {
            Cost { spelling, tie_break, ..Cost::default() }
        }
    }

    /// A lower bound on the cost of deleting the word at `position`.
    #[inline]
    pub fn least_deletion(&self, position: usize) -> Cost {
        self.at_least(WHOLE_WORD, self.tie_break_of_removal(position))
    }

    /// A lower bound on the cost of putting a word before the one at `position`.
    #[inline]
    pub fn least_insertion(&self, position: usize) -> Cost {
        self.at_least(WHOLE_WORD, self.tie_break(false, position))
    }

    /// Pushes lower bounds on the cost of replacing the word at `position`: first with any token,
    /// and then with each of `tokens`.
    #[inline]
    pub fn push_least_replacements(
        &self,
        position: usize,
        tokens: &[u32],
        bounds: &mut Vec<Cost>,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        budget.charge(4 + self.speller.spellings.tokens.len() / 16)?;
        let mut distances = Distances::new(self.speller, self.lattice.text(position));
        let respellings = distances.respellings();
        let mut spelling =
            |token| distances.within(token, usize::MAX).map_or(0, |distance| distance.cost);
        // A replacement that is no respelling changes at least one character.
        let mut nearest = WHOLE_WORD + 1;
        for token in respellings {
            nearest = nearest.min(spelling(token));
        }
        let tie_break = self.tie_break_of_removal(position);
        bounds.push(self.at_least(nearest, tie_break));
        for &token in tokens {
            bounds.push(self.at_least(spelling(token), tie_break));
        }
        Ok(())
    }

    /// The cost of the deletions of `arc`, without a fingerprint.
    #[inline]
    fn deletions(&self, arc: EditArc) -> Cost {
        let mut total = Cost::default();
        for position in arc.start()..arc.position {
            let tie_break = self.tie_break_of_removal(position);
            total = total.plus(Cost { spelling: WHOLE_WORD, tie_break, ..Cost::default() });
        }
        total
    }

    /// Offers `list` each set of edits that `leaf` stands for, and gives the steps that this took.
    #[inline]
    pub fn offer(&mut self, leaf: Leaf, choices: &[Choice], list: &mut Shortlist) -> usize {
        let Choice { arc, token } = choices[leaf.choice as usize];
        if leaf.guess != NONE {
            return self.offer_fillers(self.guesses.fillers.at(leaf.guess), leaf.choice, arc, list);
        }
        if token != NONE {
            return self.offer_fillers(&[Filler { token, penalty: 0 }], leaf.choice, arc, list);
        }
        let mut cost = self.deletions(arc);
        if arc.deleted > 0 {
            cost.fingerprint = fingerprint(leaf.choice, NONE);
        }
        list.offer(cost, Origin::Leaf { choice: leaf.choice, token: NONE });
        0
    }

    /// Offers each of `fillers` as the word that `arc` brings in, and gives the steps that this took.
    #[inline]
    fn offer_fillers(
        &mut self,
        fillers: &[Filler],
        choice: u32,
        arc: EditArc,
        list: &mut Shortlist,
    ) -> usize {
        let lattice = self.lattice;
        let is_replacement = arc.action == Action::Replace;
        let old_position = if is_replacement { arc.position } else { lattice.words.len() - 1 };
        let old_token = lattice.words[old_position].token;
        let deletions = self.deletions(arc);
        let end = arc.position + usize::from(is_replacement);
        let usual_tie_break = self.tie_break(self.is_value(old_position), end);
        let lossy_tie_break = self.tie_break(true, end);

        let mut steps = fillers.len() / 4;
        let place = match self.distances.binary_search_by_key(&old_position, |known| known.0) {
            Ok(place) => place,
            Err(place) => {
                steps += lattice.setup.index.layout.tokens as usize / 16;
                let distances = Distances::new(self.speller, lattice.text(old_position));
                self.distances.insert(place, (old_position, distances));
                place
            }
        };
        let (_, distances) = &mut self.distances[place];
        for &Filler { token, penalty } in fillers {
            let most = list.most_spelling() - deletions.spelling;
            let Some(distance) = distances.within(token, most) else { continue };
            // Replacing a literal with itself would be no edit.
            if lattice.setup.parser.lexer.contextual.written(token) == old_token
                && self.speller.is_literal(token)
            {
                continue;
            }
            let tie_break = if distance.cuts_value { lossy_tie_break } else { usual_tie_break };
            let own = Cost {
                spelling: distance.cost,
                penalty,
                tie_break: tie_break + u64::from(token),
                fingerprint: fingerprint(choice, token),
            };
            list.offer(deletions.plus(own), Origin::Leaf { choice, token });
        }
        steps
    }
}
