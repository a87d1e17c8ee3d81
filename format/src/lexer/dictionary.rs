//! Literals that are looked up in sorted lists, in a grammar that has too many to give them states.
//!
//! Any literal that starts a text also starts the last literal that sorts before the text. So one
//! binary search finds that one, and links to its own prefixes find the rest. The lexer then takes the
//! longer of that and the DFA's match, just as if the literals were in the DFA. Cost: the logarithm
//! of their number, times a length that the compiler bounds.

use super::contextual::ANY_APOSTROPHE;
use super::{CASELESS, Lexer, Match, decode, is_word_at};
use crate::table::{Sections, U32s};
use core::cmp::Ordering;

pub(super) struct Dictionary<'t> {
    /// The literals that are read as they are written, and those that are read in any case.
    exact: List<'t>,
    caseless: List<'t>,
    /// The characters past ASCII that stand for another where case is ignored, in order, and the
    /// one that each stands for.
    variants: U32s<'t>,
    folded: U32s<'t>,
}

/// Some literals, sorted for binary search.
struct List<'t> {
    ignores_case: bool,
    /// The literals in order.
    tokens: U32s<'t>,
    /// For each, the place of the longest other one that it starts with, or `NONE`.
    prefixes: U32s<'t>,
    /// For each ASCII character, the place of the first literal that starts with it. Then the same
    /// for all other characters together, and then the number of literals.
    initials: U32s<'t>,
}

/// How a literal compares with the front of a text.
struct Comparison {
    /// It is `Equal` if the text starts with the whole literal.
    order: Ordering,
    /// Where the part of the text ends that is like the literal.
    end: usize,
}

impl<'t> List<'t> {
    const fn read(sections: &mut Sections<'t>, ignores_case: bool) -> Self {
        Self {
            ignores_case,
            tokens: sections.u32s(),
            prefixes: sections.u32s(),
            initials: sections.u32s(),
        }
    }
}

impl<'t> Dictionary<'t> {
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self {
            exact: List::read(sections, false),
            caseless: List::read(sections, true),
            variants: sections.u32s(),
            folded: sections.u32s(),
        }
    }

    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.exact.tokens.is_empty() && self.caseless.tokens.is_empty()
    }

    /// The character by which `code` is sorted.
    #[inline]
    fn key(&self, code: u32, ignores_case: bool) -> u32 {
        match code {
            _ if !ignores_case => code,
            0..0x80 => (code as u8).to_ascii_lowercase().into(),
            _ => self.variants.position(code).map_or(code, |place| self.folded.at(place)),
        }
    }

    /// Compares `literal` with the text from `start` on.
    #[inline]
    fn compare(&self, literal: &[u8], text: &[u8], start: usize, ignores_case: bool) -> Comparison {
        Self::compare_by(literal, text, start, |code| self.key(code, ignores_case))
    }

    /// The same, where characters are compared by their `key`.
    #[inline]
    fn compare_by(
        literal: &[u8],
        text: &[u8],
        start: usize,
        key: impl Fn(u32) -> u32,
    ) -> Comparison {
        let mut read = 0;
        let mut end = start;
        while read < literal.len() {
            if end == text.len() {
                return Comparison { order: Ordering::Greater, end };
            }
            let (own, own_length) = decode(literal, read);
            let (found, found_length) = decode(text, end);
            let order = key(own).cmp(&key(found));
            if order.is_ne() {
                return Comparison { order, end };
            }
            read += own_length;
            end += found_length;
        }
        Comparison { order: Ordering::Equal, end }
    }
}

impl Lexer<'_> {
    /// Shows `visit` each literal of `list` that stands at `start`, with its end, the longest first.
    /// It gives how far the text is like any literal.
    fn search(
        &self,
        dictionary: &Dictionary<'_>,
        list: &List<'_>,
        text: &[u8],
        start: usize,
        visit: &mut dyn FnMut(u32, usize),
    ) -> usize {
        if list.tokens.is_empty() || start == text.len() {
            return start;
        }
        let compare = |place: usize| {
            let literal = self.names.bytes(list.tokens.at(place) as usize);
            dictionary.compare(literal, text, start, list.ignores_case)
        };
        let initial = dictionary.key(text[start].min(0x80).into(), list.ignores_case) as usize;
        let mut low = list.initials.at(initial) as usize;
        let mut high = list.initials.at(initial + 1) as usize;
        // The last literal that does not sort after the text.
        let mut before = None;
        // The search meets both neighbours of the text, and no literal is more like it than those.
        let mut reach = start;
        while low < high {
            let middle = usize::midpoint(low, high);
            let Comparison { order, end } = compare(middle);
            reach = reach.max(end);
            if order.is_gt() {
                high = middle;
            } else {
                before = Some(middle);
                low = middle + 1;
            }
        }
        // Every literal that stands here is that one, or a prefix of it.
        while let Some(place) = before {
            if let Comparison { order: Ordering::Equal, end } = compare(place) {
                visit(list.tokens.at(place), end);
            }
            before = list.prefixes.some(place).map(|place| place as usize);
        }
        reach
    }

    /// [`search`](Self::search) in the whole dictionary.
    pub(super) fn listed_at(
        &self,
        text: &[u8],
        start: usize,
        visit: &mut dyn FnMut(u32, usize),
    ) -> usize {
        self.search_all(&self.dictionary, text, start, visit)
    }

    /// [`search`](Self::search) in both lists of `dictionary`.
    pub(super) fn search_all(
        &self,
        dictionary: &Dictionary<'_>,
        text: &[u8],
        start: usize,
        visit: &mut dyn FnMut(u32, usize),
    ) -> usize {
        let Dictionary { exact, caseless, .. } = dictionary;
        // The exact literals come last, so that one of them wins a tie in `or_listed`.
        let caseless_reach = self.search(dictionary, caseless, text, start, visit);
        let exact_reach = self.search(dictionary, exact, text, start, visit);
        caseless_reach.max(exact_reach)
    }

    /// The longer of what the DFA `found` and a literal of the dictionary, which wins a tie.
    pub(super) fn or_listed(&self, text: &[u8], start: usize, mut found: Match) -> Match {
        let reach = self.listed_at(text, start, &mut |token, end| {
            let splits_word =
                || is_word_at(text, end) && self.name(token).ends_with(char::is_alphanumeric);
            if end >= found.end && !splits_word() {
                found.token = token;
                found.end = end;
            }
        });
        Match { reach: found.reach.max(reach), ..found }
    }

    /// Whether the literal `token` has a spelling that starts with `front`.
    pub fn literal_starts_with(&self, token: u32, front: &str) -> bool {
        self.compare_spellings(&self.dictionary, token, front.as_bytes(), 0).end == front.len()
    }

    /// Compares the literal `token`, in all its spellings, with the text from `start` on.
    #[inline]
    fn compare_spellings(
        &self,
        dictionary: &Dictionary<'_>,
        token: u32,
        text: &[u8],
        start: usize,
    ) -> Comparison {
        let ignores_case = self.flags[token as usize] & CASELESS != 0;
        let takes_any = self.contextual.has_trait(token, ANY_APOSTROPHE);
        Dictionary::compare_by(self.names.bytes(token as usize), text, start, |code| {
            let is_curly = takes_any && code == u32::from('’');
            if is_curly { '\''.into() } else { dictionary.key(code, ignores_case) }
        })
    }

    /// The end of the literal `token`, if it stands at `start` with other apostrophes than its own.
    #[inline]
    pub(super) fn with_other_apostrophes(
        &self,
        dictionary: &Dictionary<'_>,
        token: u32,
        text: &[u8],
        start: usize,
    ) -> Option<usize> {
        let literal = self.names.bytes(token as usize);
        let ignores_case = self.flags[token as usize] & CASELESS != 0;
        let Comparison { order, end } = self.compare_spellings(dictionary, token, text, start);
        let is_exact = || dictionary.compare(literal, text, start, ignores_case).order.is_eq();
        (order.is_eq() && !is_exact()).then_some(end)
    }
}
