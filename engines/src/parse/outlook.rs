//! How far into a net any sentence gets, and what could come there: for errors and for completion.

use super::cuts::Cuts;
use super::nets::Job;
use crate::engine::{Findings, Parser, Probe};
use crate::net::Link;
use crate::packed::Word;
use crate::viable::{Transition, Viable, keep_viable};
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::index::TokenId;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{END, Lexeme, Lexer, SKIP, UNKNOWN};
use ambigram_runtime::options::Options;

/// An unfinished word is looked for at so many of the last places that were reached.
const MOST_PLACES: usize = 16;

/// How many characters of a stretch that is no word are shown.
const LONGEST_UNKNOWN: usize = 24;

/// What could come at a place.
pub(crate) struct Next {
    /// Where that would start, past any skipped text.
    pub start: usize,
    pub allowed: Vec<bool>,
    place: u32,
}

impl Job<'_, '_, '_> {
    fn probe(&self, from: usize, viable: Option<&Viable>) -> Result<Probe, ParseError> {
        let probe = Some(Probe { from, reached: Vec::new(), invalid: Vec::new() });
        let mut findings = Findings { roots: Vec::new(), probe };
        self.run(&mut findings)?;
        let mut probe = findings.probe.expect("an engine leaves the probe");
        if let Some(viable) = viable {
            self.narrow(viable, &mut probe);
        }
        Ok(probe)
    }

    /// Takes from a probe the points and tokens that features rule out, unless that is too much work.
    fn narrow(&self, viable: &Viable, probe: &mut Probe) {
        let transition = |(word, link): (&Word, &Link)| Transition {
            from: link.from as usize,
            to: link.to as usize,
            token: word.token,
        };
        let transitions: Vec<_> =
            self.net.words.iter().zip(&self.net.links).map(transition).collect();
        let mut narrowed = Vec::new();
        let note = &mut |point, next: Vec<bool>| {
            if let Ok(index) = probe.reached.binary_search_by_key(&point, |reached| reached.0) {
                let mut allowed = probe.reached[index].1.clone();
                keep_viable(&mut allowed, &next);
                narrowed.push((point, allowed));
            }
        };
        if viable.run(&transitions, &mut Budget::new(self.cuts.limit), note).is_ok() {
            probe.reached = narrowed;
        }
    }

    /// What could come at each of the last `count` places that are reached, the furthest first,
    /// and all that the engine noted.
    fn outlook(
        &self,
        count: usize,
        viable: Option<&Viable>,
    ) -> Result<(Vec<Next>, Probe), ParseError> {
        let (lexer, points) = (self.parser.lexer, &self.net.points);
        let reached = self.probe(usize::MAX, viable)?.reached;
        let mut places: Vec<_> = reached.iter().map(|reached| points[reached.0].place).collect();
        places.push(0);
        places.sort_unstable_by(|first, second| second.cmp(first));
        places.dedup();
        places.truncate(count);
        let earliest = places[places.len() - 1];
        let probe = self.probe(points.partition_point(|point| point.place < earliest), viable)?;
        let next = |place| {
            let mut allowed = alloc::vec![false; lexer.token_count()];
            for (point, own) in probe.reached.iter().filter(|own| points[own.0].place == place) {
                for (token, _) in (0..).zip(own).filter(|token| *token.1) {
                    allowed[token as usize] |= lexer.adjacency.allows(points[*point].class, token);
                }
            }
            let mut cuts = Vec::new();
            self.cuts.next(place, &mut cuts);
            let start = cuts.last().map_or(self.cuts.text.len(), |cut| cut.word.start as usize);
            Next { start, allowed, place }
        };
        Ok((places.into_iter().map(next).collect(), probe))
    }

    /// The error at the furthest place that any sentence gets to.
    pub(super) fn explain(&self, viable: Option<&Viable>) -> Result<ParseError, ParseError> {
        let (lexer, text, mut cuts) = (self.parser.lexer, self.cuts.text, Vec::new());
        let (mut outlook, Probe { invalid, .. }) = self.outlook(1, viable)?;
        let Next { mut allowed, place, .. } = outlook.remove(0);
        let is_at_end = self.cuts.next(place, &mut cuts).1.is_some();
        let is_next = |word: &Word| cuts.iter().any(|cut| cut.word.lexeme() == word.lexeme());
        if let Some((word, failure)) =
            invalid.into_iter().rfind(|(word, _)| allowed[word.token.index()] && is_next(word))
        {
            return Ok(ParseError::failed(failure, text, word.lexeme().span()).located(text));
        }
        let likeliest = cuts.iter().filter(|_| !is_at_end).max_by(|first, second| {
            let length = |word: Word| word.end - word.start;
            (first.log_weight.total_cmp(&second.log_weight))
                .then(length(first.word).cmp(&length(second.word)))
        });
        let mut found = likeliest
            .map_or(Lexeme { token: END, start: text.len(), end: text.len() }, |cut| {
                cut.word.lexeme()
            });
        if found.token == UNKNOWN && found.span().is_empty() {
            found.end = unknown_end(lexer, text, found.start);
        }
        // Only features can have stood in the way of these.
        for cut in cuts.iter().filter(|cut| cut.word.token != TokenId::UNKNOWN) {
            allowed[cut.word.token.index()] = false;
        }
        lexer.drop_twins(&mut allowed);
        Ok(ambigram_runtime::lexer::syntax_error(lexer, text, found, &mut |token| {
            allowed[token as usize]
        }))
    }
}

/// Where a stretch that is no word ends: at a boundary, or if there need be none, at the next word.
fn unknown_end(lexer: &Lexer<'_>, text: &str, start: usize) -> usize {
    let (bytes, mut found) = (text.as_bytes(), Vec::new());
    let mut ends = text[start..].char_indices().map(|(at, own)| start + at + own.len_utf8());
    let is_end = |&end: &usize| {
        lexer.tokens_at(bytes, end, &mut found);
        !Lexer::splits_word(bytes, end)
            || (!lexer.adjacency.has_boundaries() && found.iter().any(|found| found.0 != SKIP))
    };
    let last = ends.clone().take(LONGEST_UNKNOWN).last().unwrap_or(start);
    ends.by_ref().take(LONGEST_UNKNOWN).find(is_end).unwrap_or(last)
}

impl Parser<'_> {
    /// What could come at the last few places of an unspaced `prefix` that are reached, the
    /// furthest first. `choose` takes what it needs of that, or else the prefix is in error.
    pub(crate) fn unspaced_outlook<T>(
        self,
        entry: usize,
        prefix: &str,
        viable: Option<&Viable>,
        options: &Options,
        choose: impl FnOnce(Vec<Next>) -> Option<T>,
    ) -> Result<T, ParseError> {
        let job = Job::new(self, entry, Cuts::of_text(self.lexer, prefix, options)?, options)?;
        choose(job.outlook(MOST_PLACES, viable)?.0).map_or_else(|| Err(job.explain(viable)?), Ok)
    }
}
