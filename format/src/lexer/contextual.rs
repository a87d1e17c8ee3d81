//! The tables of a contextual lexer, which tries only the tokens that the rules allow at each place.
//!
//! It has no use for one DFA that looks for all tokens at once. So each pattern has a *root* of its
//! own among the DFA's states, and the literals are all in a dictionary. The DFA from [`START`] is
//! kept as the *plain* lexer, for the text that no rule allows: it names what an error has found.
//!
//! `%tight` is lowered to *copies* of tokens, which are numbered after the written ones:
//!
//! | Token | Stands in the rules | Is read |
//! |---|---|---|
//! | the written one | wherever there is no `%tight` | after skipped text or none |
//! | its *tight* copy | after a `%tight` | only if nothing was skipped |
//! | its *joint* copy | for either of those, in an LR table that allows both at one place | if both are allowed |

use super::dictionary::Dictionary;
use super::guards::Guards;
use super::{DEAD, END, Lexer, START, decode, is_word_at, never};
use crate::table::{NONE, Sections, U16s, U32s};

/// A token's trait: it is a literal that does not match before a letter or digit.
pub const NEEDS_BOUNDARY: u8 = 1;
/// A token's trait: some `%tight` can follow it.
pub const PRECEDES_TIGHT: u8 = 2;
/// A token's trait: it can be the first of a line, in a grammar with `indentation`.
pub const STARTS_LINE: u8 = 4;
/// A token's trait: it opens brackets in which line ends are skipped.
pub const OPENS: u8 = 8;
/// A token's trait: it closes such brackets.
pub const CLOSES: u8 = 16;
/// A token's trait: it is a literal that is reserved against every pattern.
pub const RESERVED: u8 = 32;
/// A token's trait: it is a literal in which straight and curly apostrophes are read alike.
pub const ANY_APOSTROPHE: u8 = 64;

/// The tokens that `indentation` declares, in the order of their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    /// The end of a line that has tokens.
    Newline,
    /// A line is indented further than the one before.
    Indent,
    /// A block has ended.
    Dedent,
    /// A line is indented less than its block, and like no block around it. No rule has this.
    Misaligned,
    /// How a line compares with its block depends on the width of a tab. No rule has this.
    Mixed,
}

impl Line {
    const ALL: [Self; 5] =
        [Self::Newline, Self::Indent, Self::Dedent, Self::Misaligned, Self::Mixed];
}

/// The table of the recogniser that tells a contextual lexer which tokens are allowed.
#[derive(Clone, Copy)]
pub enum GuideTable<'t> {
    /// The table of the deterministic parser.
    Lr(&'t [u8]),
    /// The rules without their features, for any other grammar.
    Earley(&'t [u8]),
}

/// Among the symbols of a [`GuideTable::Earley`], this bit marks the end of a rule. The other bits are
/// the column of its mother.
pub const RULE_END: u32 = 1 << 31;

/// What a contextual lexer needs besides the DFA. For any other lexer it is empty.
pub struct Contextual<'t> {
    /// For each written token, [`NEEDS_BOUNDARY`] and the other traits.
    traits: &'t [u8],
    /// For each written token its root, or [`DEAD`] if it has none.
    roots: U16s<'t>,
    /// The tokens that have a root, but for `newline`.
    pub patterns: U32s<'t>,
    /// The root of all that is skipped and needs no function to find its end.
    pub skip_root: u16,
    /// The root of all that is skipped in any way, and of line ends.
    pub blank_root: u16,
    literals: Dictionary<'t>,
    /// For each written token its tight copy and then its joint copy, or [`NONE`]. It is empty if the
    /// grammar has no `%tight`.
    copies: U32s<'t>,
    /// For each copy, the written token.
    originals: U32s<'t>,
    /// Pairs of a literal and a pattern that never has its text.
    reservations: U32s<'t>,
    /// Pairs of a token that is preferred and one that gives way to it. Either may be `SKIP`.
    preferences: U32s<'t>,
    /// Whether each token in a tie gives a reading.
    pub keeps_ties: bool,
    /// Whether a text that the plain lexer cuts into a sentence is cut in the same way in context.
    pub trusts_plain: bool,
    /// The token for [`Line::Newline`], or [`END`] if the grammar has no `indentation`.
    newline: u32,
    /// The literals of the dictionary that have the trait [`ANY_APOSTROPHE`].
    with_apostrophes: U32s<'t>,
    /// The guarded tokens.
    pub guards: Guards<'t>,
}

impl<'t> Contextual<'t> {
    pub(super) const fn read(table: &'t [u8]) -> Self {
        // A table of zeros reads as sections that are all empty.
        let mut sections = Sections::new(if table.is_empty() { &[0; 96] } else { table });
        Self {
            traits: sections.bytes(),
            roots: sections.u16s(),
            patterns: sections.u32s(),
            skip_root: sections.number() as u16,
            blank_root: sections.number() as u16,
            literals: Dictionary::read(&mut sections),
            copies: sections.u32s(),
            originals: sections.u32s(),
            reservations: sections.u32s(),
            preferences: sections.u32s(),
            keeps_ties: sections.number() != 0,
            trusts_plain: sections.number() != 0,
            newline: sections.number(),
            with_apostrophes: sections.u32s(),
            guards: Guards::read(sections.bytes()),
        }
    }

    /// How many tokens were written. The numbers from here on are those of copies.
    #[inline(always)]
    pub fn written_count(&self) -> u32 {
        self.traits.len() as u32
    }

    /// The written token, of which `token` may be a copy.
    #[inline]
    pub fn written(&self, token: u32) -> u32 {
        let copy = token.wrapping_sub(self.written_count()) as usize;
        if copy < self.originals.len() { self.originals.at(copy) } else { token }
    }

    /// The token as the user wrote it, without any guard or tightness.
    #[inline]
    pub fn base(&self, token: u32) -> u32 {
        self.guards.base(self.written(token))
    }

    /// Whether the grammar has a `%tight`.
    #[inline(always)]
    pub fn has_copies(&self) -> bool {
        !self.originals.is_empty()
    }

    /// The tight copy of a written token, if a `%tight` can stand before it.
    #[inline]
    pub fn tight_copy(&self, token: u32) -> Option<u32> {
        if self.has_copies() && token != END { self.copies.some(2 * token as usize) } else { None }
    }

    /// The joint copy of a written token, if it has one.
    #[inline]
    pub fn joint_copy(&self, token: u32) -> Option<u32> {
        if self.has_copies() { self.copies.some(2 * token as usize + 1) } else { None }
    }

    /// The token that a guide allows if the text may end after skipped text. That is [`END`], unless
    /// a sentence can end in a `%tight`. Then it is a copy of [`END`], which is never read.
    #[inline]
    pub fn loose_end(&self) -> u32 {
        self.joint_copy(END).unwrap_or(END)
    }

    /// Whether a token, or the one that it is a copy of, has one of these traits.
    #[inline]
    pub fn has_trait(&self, token: u32, wanted: u8) -> bool {
        self.traits.get(self.written(token) as usize).is_some_and(|traits| traits & wanted != 0)
    }

    /// Whether the text of `literal` is never read as `pattern`.
    #[inline]
    pub fn is_reserved(&self, literal: u32, pattern: u32) -> bool {
        self.has_trait(literal, RESERVED)
            || self.reservations.pairs().any(|pair| pair == (literal, pattern))
    }

    /// Whether `prefer` puts `winner` before `loser`.
    #[inline]
    pub fn prefers(&self, winner: u32, loser: u32) -> bool {
        self.preferences.pairs().any(|pair| pair == (self.base(winner), self.base(loser)))
    }

    /// Whether the grammar has `indentation`.
    #[inline(always)]
    pub fn is_indented(&self) -> bool {
        self.newline != END
    }

    /// The number of a token of `indentation`.
    #[inline(always)]
    pub fn line_token(&self, line: Line) -> u32 {
        self.newline + line as u32
    }

    /// Which token of `indentation` this is, if it is one.
    #[inline]
    pub fn line(&self, token: u32) -> Option<Line> {
        let index = token.wrapping_sub(self.newline) as usize;
        if self.is_indented() { Line::ALL.get(index).copied() } else { None }
    }
}

/// The outcome of running one pattern.
#[derive(Clone, Copy)]
pub struct Run {
    /// The end of its longest match, which is the start if it has none.
    pub end: usize,
    /// How far the DFA got.
    pub reach: usize,
}

impl<'t> Lexer<'t> {
    /// Whether the grammar is declared `contextual`.
    #[inline(always)]
    pub const fn is_contextual(&self) -> bool {
        !self.contextual.traits.is_empty()
    }

    /// The table of the guide of a contextual lexer.
    #[inline]
    pub const fn guide(&self) -> GuideTable<'t> {
        self.guide
    }

    /// The bytes of that table. The emitted LR parser shares them.
    pub const fn guide_bytes(&self) -> &'t [u8] {
        let (GuideTable::Lr(bytes) | GuideTable::Earley(bytes)) = self.guide;
        bytes
    }

    /// The state from which the DFA reads the pattern of `token`.
    #[inline]
    pub fn root(&self, token: u32) -> u16 {
        self.contextual.roots.get(self.contextual.base(token) as usize).unwrap_or(START)
    }

    /// Whether the pattern at `root` can start with the character at `at`.
    #[inline]
    pub fn can_start(&self, root: u16, text: &[u8], at: usize) -> bool {
        self.step(root, decode(text, at).0) != DEAD
    }

    /// Runs the pattern at `root`. It stops early where `give_up` says so of a state and an offset.
    #[inline]
    pub fn run_pattern(
        &self,
        root: u16,
        text: &[u8],
        start: usize,
        mut give_up: impl FnMut(u16, usize) -> bool,
    ) -> Run {
        let mut state = root;
        let mut run = Run { end: start, reach: start };
        while run.reach < text.len() {
            let (code, length) = decode(text, run.reach);
            state = self.step(state, code);
            if state == DEAD {
                break;
            }
            run.reach += length;
            if self.accepted(state) != NONE {
                run.end = run.reach;
            }
            if give_up(state, run.reach) {
                break;
            }
        }
        run
    }

    /// Shows `visit` each literal that stands at `start` in a contextual grammar, with its end. One
    /// that is too long for the dictionary counts among the patterns instead.
    #[inline]
    pub fn literals_at(&self, text: &[u8], start: usize, visit: &mut dyn FnMut(u32, usize)) {
        let Contextual { literals, with_apostrophes, .. } = &self.contextual;
        for token in with_apostrophes.iter() {
            if let Some(end) = self.with_other_apostrophes(literals, token, text, start) {
                visit(token, end);
            }
        }
        self.search_all(literals, text, start, visit);
    }

    /// Whether a letter or digit at `end` keeps a literal from matching, unless a `%tight` follows.
    #[inline]
    pub fn lacks_boundary(&self, literal: u32, text: &[u8], end: usize) -> bool {
        self.contextual.has_trait(literal, NEEDS_BOUNDARY)
            && is_word_at(text, end)
            // The words of a class need not all end in a letter.
            && (!self.is_word_class(literal) || Self::splits_word(text, end))
    }

    /// Whether the whole of `text` is read as `token`: by the one lexer of the grammar or, in a
    /// contextual grammar, at a place that allows no other token.
    #[inline]
    pub fn is_text_of(&self, token: u32, text: &str) -> bool {
        match self.is_in_context {
            Some(is_in_context) => is_in_context(self, self.contextual.written(token), text),
            None => self.classify(text) == Some(token),
        }
    }

    /// [`is_text_of`](Self::is_text_of) for a written token of a contextual grammar.
    #[inline]
    pub(super) fn is_text_in_context(&self, token: u32, text: &str) -> bool {
        if self.guard(token).is_some() {
            return self.guarded_word(token, text).is_some();
        } else if let Some((words, class)) = self.word_class(token) {
            return words.key(class, text).is_some();
        }
        let mut is_itself = false;
        let mut is_reserved = false;
        self.literals_at(text.as_bytes(), 0, &mut |literal, end| {
            is_itself |= end == text.len() && literal == token;
            is_reserved |= end == text.len() && self.contextual.is_reserved(literal, token);
        });
        if is_itself || is_reserved || text.is_empty() {
            return is_itself;
        }
        let Run { end, .. } = self.run_pattern(self.root(token), text.as_bytes(), 0, never);
        if self.is_scanned(token) {
            end > 0 && self.scan(token, text) == (token, text.len())
        } else {
            end == text.len()
        }
    }
}
