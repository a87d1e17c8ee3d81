//! The lexer: a DFA over classes of characters, which takes the longest match.
//!
//! A token is a *literal*, which has a fixed text, or a *pattern*, which has a regex. A *keyword* is
//! a literal that some pattern also matches. It is left out of the DFA and found afterwards in a hash
//! table, so keywords and lexicons cost no states. The other literals get states while they are few,
//! and are otherwise in a sorted `dictionary`.
//!
//! Cost: linear in the text, by the memo in the runtime's `Cursor` (Reps, "Maximal-Munch Tokenization
//! in Linear Time").
//!
//! | Module | Has |
//! |---|---|
//! | `automaton` | the DFA's moves, one at a time |
//! | [`capitals`] | the first letter of a word after `%capital` |
//! | [`contextual`] | each token by itself, for a lexer that tries only those that the rules allow |
//! | `dictionary` | the literals of a grammar that has too many for the DFA |
//! | `equivalence` | literals that are spelt with other code points |
//! | [`guards`] | the tokens after `%capital`, `#[before]` and `#[not_before]` |
//! | `labels` | the display names in error messages |
//! | [`run`] | the keys by which an emitted scanner finds keywords |
//! | `scanned` | tokens whose end a user's function finds |
//! | `unspaced` | every token at a place, for languages that put no space between words |
//! | `words` | tokens whose texts are the words of a `lexicon` |

mod automaton;
pub mod capitals;
pub mod contextual;
mod dictionary;
mod equivalence;
pub mod guards;
mod labels;
pub mod run;
mod scanned;
mod unspaced;
mod words;

pub use unspaced::Adjacency;

use crate::hash;
use crate::table::{NONE, Sections, Texts, U16s, U32s};
use contextual::{Contextual, GuideTable};
use core::ops::Range;
use dictionary::Dictionary;
use equivalence::Equivalence;
use labels::{Labels, SumUp};
use scanned::Scanner;

/// The token at the end of the text.
pub const END: u32 = 0;
/// What the lexer gives for text that is no token.
pub const UNKNOWN: u32 = NONE - 1;
/// What the DFA accepts for skipped text.
pub const SKIP: u32 = NONE - 2;
/// What an emitted scanner gives when it leaves a token to the tables.
pub const UNSURE: u32 = NONE - 3;

/// The state from which nothing is accepted.
pub const DEAD: u16 = 0;
/// The state in which every token starts.
pub const START: u16 = 1;

/// A token's flag: it is a literal.
pub const LITERAL: u8 = 1;
/// A token's flag: its pattern also matches literals, which are in the hash table or the dictionary.
pub const MATCHES_KEYWORDS: u8 = 2;
/// A token's flag: its pattern is only its opening, and a function finds its end.
pub const SCANNED: u8 = 4;
/// A token's flag: once it is scanned, it is skipped.
pub const SKIPPED: u8 = 8;
/// A token's flag: it has no meaning or means its text, so recovery may supply it with no text.
pub const PLAIN: u8 = 16;
/// A token's flag: it is a literal that is read in any case.
pub const CASELESS: u8 = 32;
/// A token's flag: its texts are a class of the words of a `lexicon`.
pub const WORD_CLASS: u8 = 64;

/// A token and its place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// The token, or [`UNKNOWN`].
    pub token: u32,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

impl Lexeme {
    /// The bytes that it covers.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A scanner emitted for one grammar. It gives the next token at or after an offset, or
/// [`UNSURE`] with the text that it has looked at. The tables should try from the start of that.
pub trait Scan {
    /// Whether a pattern may take the text of a literal when a letter or digit follows.
    const HAS_KEYWORDS: bool = true;

    /// Whether the lexer must be asked if the grammar is unspaced.
    const MAY_BE_UNSPACED: bool = true;

    /// Whether the grammar is contextual, and the LR parser is to call [`guess`](Self::guess).
    const IS_CONTEXTUAL: bool = false;

    /// The next token among those that a contextual grammar might allow in the LR `state`, and
    /// perhaps some more. A line end counts as the token `newline`.
    #[inline(always)]
    fn guess(_state: u16, text: &[u8], at: usize) -> Lexeme {
        Self::scan(text, at)
    }

    /// The next token of `text` at or after `at`.
    #[inline(always)]
    fn scan(_text: &[u8], at: usize) -> Lexeme {
        Lexeme { token: UNSURE, start: at, end: at }
    }
}

/// The scanner that leaves everything to the tables.
pub struct ByTable;

impl Scan for ByTable {}

/// [`Lexer::keyword`].
type FindKeyword = fn(&Lexer<'_>, u32, &[u8], usize, usize) -> u32;

/// [`Lexer::or_listed`].
type FindListed = fn(&Lexer<'_>, &[u8], usize, Match) -> Match;

/// [`Lexer::is_text_in_context`].
type IsInContext = fn(&Lexer<'_>, u32, &str) -> bool;

/// The tables of a lexer.
pub struct Lexer<'t> {
    /// How many classes of characters there are. The DFA cannot tell those of one class apart.
    classes: usize,
    ascii_class: U16s<'t>,
    /// Where each range of non-ASCII characters starts, and its class.
    range_starts: U32s<'t>,
    range_class: U16s<'t>,
    /// The DFA's moves: a row for each state, and a column for each class.
    next: U16s<'t>,
    /// Two entries a state: what it accepts, and what it accepts before a letter or digit.
    accepts: U32s<'t>,
    /// A hash table of tokens with linear probing. Its size is a power of two, and [`NONE`] marks a
    /// free slot.
    keywords: U32s<'t>,
    /// For each token, [`LITERAL`] and the other flags.
    flags: &'t [u8],
    /// The text of each literal and the name of each other token.
    names: Texts<'t>,
    /// The tokens in the order in which messages list them.
    listing: U32s<'t>,
    /// The token for whatever stands between spaces and is no literal, if the grammar splits there.
    any_word: u32,
    equivalence: Equivalence<'t>,
    /// Which words may stand next to which, in an unspaced grammar.
    pub adjacency: Adjacency<'t>,
    dictionary: Dictionary<'t>,
    /// The tokens one by one, in a contextual grammar.
    pub contextual: Contextual<'t>,
    labels: Labels<'t>,
    guide: GuideTable<'t>,
    scanner: Option<Scanner>,
    words: Option<&'t dyn crate::words::Words>,
    /// What only some grammars need. [`read`](Self::read) runs at compile time, so the programs of
    /// the others do not hold the code.
    find_keyword: Option<FindKeyword>,
    find_listed: Option<FindListed>,
    sum_up: Option<SumUp>,
    is_in_context: Option<IsInContext>,
}

/// The outcome of running the DFA from one place.
#[derive(Clone, Copy)]
pub struct Match {
    /// The longest token, [`SKIP`] or [`UNKNOWN`].
    pub token: u32,
    /// The offset after its last byte.
    pub end: usize,
    /// How far the DFA got.
    pub reach: usize,
}

/// The character at `at` in valid UTF-8, and its length.
#[inline]
pub fn decode(text: &[u8], at: usize) -> (u32, usize) {
    let first = text[at];
    if first < 0x80 {
        return (first.into(), 1);
    }
    // The first byte starts with a 1 for each byte, and each later byte adds six bits.
    let length = first.leading_ones() as usize;
    let high_bits = u32::from(first) & (0x7F >> length);
    let rest = text[at + 1..].iter().take(length - 1);
    let code = rest.fold(high_bits, |code, byte| code << 6 | u32::from(byte & 0x3F));
    (code, length)
}

/// Whether `byte` is the first of a character in UTF-8.
#[inline(always)]
pub fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// The `give_up` of a scan that runs to its end. Unlike a closure, it lets all such scans share
/// their code.
#[inline(always)]
fn never(_state: u16, _at: usize) -> bool {
    false
}

/// Whether a letter or digit stands at `at`.
#[inline]
pub fn is_word_at(text: &[u8], at: usize) -> bool {
    match text.get(at) {
        None => false,
        Some(byte) if byte.is_ascii() => byte.is_ascii_alphanumeric(),
        Some(_) => char::from_u32(decode(text, at).0).is_some_and(char::is_alphanumeric),
    }
}

impl<'t> Lexer<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        let mut lexer = Self {
            classes: sections.number() as usize,
            ascii_class: sections.u16s(),
            range_starts: sections.u32s(),
            range_class: sections.u16s(),
            next: sections.u16s(),
            accepts: sections.u32s(),
            keywords: sections.u32s(),
            flags: sections.bytes(),
            names: sections.texts(),
            listing: sections.u32s(),
            any_word: sections.number(),
            equivalence: Equivalence::read(&mut sections),
            adjacency: Adjacency::read(&mut sections),
            dictionary: Dictionary::read(&mut sections),
            contextual: Contextual::read(sections.bytes()),
            labels: Labels::read(&mut sections),
            guide: match sections.number() {
                0 => GuideTable::Lr(sections.bytes()),
                _ => GuideTable::Earley(sections.bytes()),
            },
            scanner: None,
            words: None,
            find_keyword: None,
            find_listed: None,
            sum_up: None,
            is_in_context: None,
        };
        if !lexer.dictionary.is_empty() {
            lexer.find_listed =
                Some(|lexer, text, start, found| lexer.or_listed(text, start, found));
        }
        if lexer.keywords.len() > 1 || lexer.find_listed.is_some() {
            lexer.find_keyword =
                Some(|lexer, pattern, text, start, end| lexer.keyword(pattern, text, start, end));
        }
        if lexer.is_contextual() {
            lexer.is_in_context = Some(|lexer, token, text| lexer.is_text_in_context(token, text));
        }
        if !lexer.labels.is_empty() {
            lexer.sum_up = Some(|labels, expected, can_start| labels.sum_up(expected, can_start));
        }
        lexer
    }

    /// How many tokens there are, [`END`] included.
    #[inline]
    pub fn token_count(&self) -> usize {
        self.flags.len()
    }

    /// The text of a literal, or the name of another token.
    pub fn name(&self, token: u32) -> &'t str {
        self.names.at(token as usize)
    }

    /// The token for words that the grammar lacks, or [`NONE`].
    #[inline(always)]
    pub fn any_word(&self) -> u32 {
        self.any_word
    }

    /// Whether whatever stands between spaces is one word, even if the grammar lacks it.
    pub fn splits_on_space(&self) -> bool {
        self.any_word != NONE
    }

    /// Whether the token is a literal.
    pub fn is_literal(&self, token: u32) -> bool {
        self.flags[token as usize] & LITERAL != 0
    }

    /// Whether recovery may make up the token.
    pub fn can_supply(&self, token: u32) -> bool {
        token != END && self.flags[token as usize] & PLAIN != 0
    }

    /// The token at `start`. The DFA stops early where `give_up` says so of a state and offset.
    #[inline]
    pub fn longest(
        &self,
        text: &[u8],
        start: usize,
        give_up: impl FnMut(u16, usize) -> bool,
    ) -> Match {
        let found = self.by_pattern(text, start, give_up);
        if self.is_scanned(found.token) { self.scan_bytes(found.token, text, start) } else { found }
    }

    /// [`by_pattern`](Self::by_pattern) with no early stop.
    pub fn opening(&self, text: &[u8], start: usize) -> Match {
        self.by_pattern(text, start, never)
    }

    /// [`longest`](Self::longest), but of a scanned token only the opening.
    #[inline]
    pub fn by_pattern(
        &self,
        text: &[u8],
        start: usize,
        mut give_up: impl FnMut(u16, usize) -> bool,
    ) -> Match {
        let mut state = START;
        let mut at = start;
        // The longest token so far.
        let mut token = UNKNOWN;
        let mut end = start;
        while at < text.len() {
            let (code, length) = decode(text, at);
            state = self.step(state, code);
            if state == DEAD {
                break;
            }
            at += length;
            let entry = usize::from(state) * 2;
            let mut accepted = self.accepts.at(entry);
            // A literal does not match where it would end in the middle of a word.
            let before_word = self.accepts.at(entry + 1);
            if accepted != before_word && is_word_at(text, at) {
                accepted = before_word;
            }
            if accepted != NONE {
                token = accepted;
                end = at;
            }
            if give_up(state, at) {
                break;
            }
        }
        // A lexer with a dictionary has both functions, so one with neither makes one check.
        if let Some(find) = self.find_keyword {
            if self.flags.get(token as usize).is_some_and(|flags| flags & MATCHES_KEYWORDS != 0) {
                token = find(self, token, text, start, end);
            }
            if let Some(find) = self.find_listed {
                return find(self, text, start, Match { token, end, reach: at });
            }
        }
        Match { token, end, reach: at }
    }

    /// The literal that is spelt `text[start..end]`, or else the token `pattern`, which matched there.
    #[inline]
    pub fn keyword(&self, pattern: u32, text: &[u8], start: usize, end: usize) -> u32 {
        let word = &text[start..end];
        let mask = self.keywords.len() - 1;
        let mut slot = hash::of_bytes(word) as usize & mask;
        while let Some(token) = self.keywords.some(slot) {
            if self.names.bytes(token as usize) == word {
                return if Self::splits_word(text, end) { pattern } else { token };
            }
            slot = (slot + 1) & mask;
        }
        if pattern == self.any_word && !word.is_ascii() {
            self.equivalence.literal(word).unwrap_or(pattern)
        } else {
            pattern
        }
    }

    /// Whether `at` lies between two letters or digits.
    #[inline]
    pub fn splits_word(text: &[u8], at: usize) -> bool {
        if !is_word_at(text, at) {
            return false;
        }
        let mut before = at;
        while before > 0 {
            before -= 1;
            if starts_character(text[before]) {
                return is_word_at(text, before);
            }
        }
        false
    }

    /// The token that the whole of `text` is, or [`SKIP`]. In a contextual grammar it is only the
    /// likeliest: see [`is_text_of`](Self::is_text_of).
    pub fn classify(&self, text: &str) -> Option<u32> {
        let found = self.longest(text.as_bytes(), 0, never);
        if found.end == text.len() && found.token != UNKNOWN {
            Some(found.token)
        } else if self.is_unspaced() {
            // The literals of an unspaced grammar are not in its DFA.
            self.first_twin(text.as_bytes())
        } else {
            None
        }
    }
}
