//! The *frontier* of a net: the furthest places that any sentence gets to, and the tokens that could
//! come there. Errors and completion both need it.
//!
//! Working out the expected tokens at every point would be slow. So the net is parsed twice: once to
//! find the places that are reached, and once for the tokens at the last few of them.

use super::cuts::{Cut, Cuts};
use super::nets::NetInput;
use crate::engine::{NetResults, Parser, Reachability, Reached};
use crate::viable::{Transition, Viable, keep_viable};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{END, Lexeme, Lexer, SKIP, UNKNOWN, syntax_error};
use ambigram_runtime::options::Options;

/// An unfinished word is looked for at so many of the last places that were reached.
const MOST_PLACES: usize = 16;

/// The most characters of an unknown word that an error shows.
const LONGEST_UNKNOWN: usize = 24;

/// What could come at a place.
pub(crate) struct Expectation {
    pub place: u32,
    /// Where the next token would start, past any skipped text.
    pub start: usize,
    /// For each token, whether it could come.
    pub allowed: Vec<bool>,
}

impl NetInput<'_, '_, '_> {
    /// Parses the net to learn which points are reached, and what could come at those from the
    /// point `from` on.
    fn probe(&self, from: usize, viable: Option<&Viable>) -> Result<Reachability, ParseError> {
        let probe = Some(Reachability { from, reached: Vec::new(), invalid: Vec::new() });
        let mut findings = NetResults { roots: Vec::new(), probe };
        self.run(&mut findings)?;
        let mut probe = findings.probe.expect("an engine leaves the probe");
        if let Some(viable) = viable {
            self.narrow(viable, &mut probe);
        }
        Ok(probe)
    }

    /// Removes from `probe` the points and tokens that features rule out, unless that is too much work.
    fn narrow(&self, viable: &Viable, probe: &mut Reachability) {
        let mut transitions = Vec::with_capacity(self.net.words.len());
        for (word, link) in self.net.words.iter().zip(&self.net.links) {
            let token = word.token;
            let class = self.parser.class_of(self.cuts.text, *word);
            transitions.push(Transition {
                from: link.from as usize,
                to: link.to as usize,
                token,
                class,
            });
        }
        let mut narrowed = Vec::new();
        let mut budget = Budget::new(self.cuts.limit);
        let outcome = viable.run(&transitions, &mut budget, &mut |point, viable_tokens| {
            if let Ok(index) = probe.reached.binary_search_by_key(&point, |reached| reached.point) {
                let mut allowed = probe.reached[index].allowed.clone();
                keep_viable(&mut allowed, &viable_tokens);
                narrowed.push(Reached { point, allowed });
            }
        });
        if outcome.is_ok() {
            probe.reached = narrowed;
        }
    }

    /// The last `count` places that are reached, the furthest first. There is at least one, since the
    /// start always counts. The probe that comes with them has the tokens at all their points.
    fn frontier(
        &self,
        count: usize,
        viable: Option<&Viable>,
    ) -> Result<(Vec<u32>, Reachability), ParseError> {
        let points = &self.net.points;
        // Points are numbered in the order of their places.
        let mut places = alloc::vec![0];
        for reached in &self.probe(usize::MAX, viable)?.reached {
            let place = points[reached.point].place;
            if place > places[places.len() - 1] {
                places.push(place);
            }
        }
        places.reverse();
        places.truncate(count);
        let earliest = places[places.len() - 1];
        let probe = self.probe(points.partition_point(|point| point.place < earliest), viable)?;
        Ok((places, probe))
    }

    /// What could come at `place`, after any of the classes of words that end there.
    fn expectation(&self, place: u32, probe: &Reachability) -> Expectation {
        let lexer = self.parser.lexer;
        let mut allowed = alloc::vec![false; lexer.token_count()];
        for reached in &probe.reached {
            let point = &self.net.points[reached.point];
            if point.place != place {
                continue;
            }
            for (token, &is_allowed) in reached.allowed.iter().enumerate() {
                if is_allowed && lexer.adjacency.allows(point.class, token as u32) {
                    allowed[token] = true;
                }
            }
        }
        let mut cuts = Vec::new();
        self.cuts.next(place, &mut cuts);
        let start = cuts.last().map_or(self.cuts.text.len(), |cut| cut.word.start as usize);
        Expectation { place, start, allowed }
    }

    /// The error for a net without a sentence. It is at the furthest place that is reached.
    pub(super) fn error(&self, viable: Option<&Viable>) -> ParseError {
        let lexer = self.parser.lexer;
        let text = self.cuts.text;
        let (places, mut probe) = match self.frontier(1, viable) {
            Ok(frontier) => frontier,
            Err(too_much_work) => return too_much_work,
        };
        let Expectation { place, mut allowed, .. } = self.expectation(places[0], &probe);
        let mut cuts = Vec::new();
        let is_at_end = self.cuts.next(place, &mut cuts).to_the_end.is_some();

        // If an expected word is there but could not be converted, that is the real reason.
        while let Some((word, failure)) = probe.invalid.pop() {
            let is_next = cuts.iter().any(|cut| cut.word.lexeme() == word.lexeme());
            if is_next && allowed[word.token.index()] {
                return ParseError::failed(failure, text, word.lexeme().span()).located(text);
            }
        }

        let mut found = match likeliest(&cuts) {
            Some(cut) if !is_at_end => cut.word.lexeme(),
            _ => Lexeme { token: END, start: text.len(), end: text.len() },
        };
        if found.token == UNKNOWN && found.span().is_empty() {
            found.end = unknown_end(lexer, text, found.start);
        }
        // A token that is there and did not get further was stopped by features, so the message
        // must not claim to expect it. Nor may it name the tight copy of one that stands apart.
        for cut in &cuts {
            if cut.word.token != TokenId::UNKNOWN {
                allowed[cut.word.token.index()] = false;
                let tables = &lexer.contextual;
                if let Some(copy) = tables.tight_copy(tables.written(cut.word.token.0)) {
                    allowed[copy as usize] = false;
                }
            }
        }
        if lexer.is_unspaced() {
            lexer.drop_twins(&mut allowed);
        }
        syntax_error(lexer, text, found, &mut |token| allowed[token as usize])
    }
}

/// The cut with the highest weight and, among those, the longest.
fn likeliest(cuts: &[Cut]) -> Option<&Cut> {
    let length = |cut: &Cut| cut.word.end - cut.word.start;
    cuts.iter().max_by(|first, second| {
        first.log_weight.total_cmp(&second.log_weight).then(length(first).cmp(&length(second)))
    })
}

/// Where an unknown word ends: where its letters do or, if the grammar's words need no boundaries,
/// where a known word starts.
fn unknown_end(lexer: &Lexer<'_>, text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    let mut end = start;
    for character in text[start..].chars().take(LONGEST_UNKNOWN) {
        end += character.len_utf8();
        lexer.tokens_at(bytes, end, &mut found);
        let starts_known_word = found.iter().any(|&(token, _)| token != SKIP);
        if !Lexer::splits_word(bytes, end)
            || (starts_known_word && !lexer.adjacency.has_boundaries())
        {
            break;
        }
    }
    end
}

impl Parser<'_> {
    /// Gives `choose` what could come at the last few places of a prefix that are reached, the
    /// furthest first. If it finds nothing of use there, the prefix is in error.
    pub(crate) fn choose_at_frontier<T>(
        self,
        entry: usize,
        cuts: Cuts<'_>,
        viable: Option<&Viable>,
        options: &Options,
        choose: impl FnOnce(Vec<Expectation>) -> Option<T>,
    ) -> Result<T, ParseError> {
        let input = NetInput::new(self, entry, cuts, options)?;
        let (places, probe) = input.frontier(MOST_PLACES, viable)?;
        let mut expectations = Vec::with_capacity(places.len());
        for place in places {
            expectations.push(input.expectation(place, &probe));
        }
        choose(expectations).ok_or_else(|| input.error(viable))
    }
}
