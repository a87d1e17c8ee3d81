//! Making sure that the lexer takes a printed text apart into the tokens that were printed.
//!
//! `-` and `-` side by side may be read as `--`. The compiler marks the tokens that could merge so
//! with what follows, and the lexer reads each of those again in its final setting. If one has grown,
//! the text is rebuilt from the right, where everything after a token is already settled. Each token
//! then gets the first *gap* that works, which is skipped text such as a space. Cost: linear.

use super::Generator;
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::{Lexeme, SKIP, is_checkpoint};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A scan is remembered only once it has run this many bytes past its token and gap. Few do.
const SHORT_OVERRUN: usize = 16;

/// A token in the text.
#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub lexeme: Lexeme,
    /// How many bytes after it are to be skipped.
    pub gap: usize,
}

impl Placed {
    /// The bytes of its gap.
    pub fn gap(&self) -> Range<usize> {
        self.lexeme.end..self.lexeme.end + self.gap
    }
}

/// Makes sure that each of the `tokens` is read from `text` as it was printed. If the text has to
/// change for that, the tokens are moved with it.
pub(super) fn keep_apart(
    generator: Generator<'_>,
    text: &mut String,
    tokens: &mut [Placed],
) -> Result<(), GenerateError> {
    let mut relexer = Relexer::new(generator);
    if !tokens.iter().all(|&token| relexer.confirms(text.as_bytes(), token, 0)) {
        if generator.lexer.is_contextual() {
            // The plain lexer cannot tell whether a space is needed.
            return Err(GenerateError::new(GenerateErrorKind::Inseparable, None, ""));
        }
        *text = rebuild(generator, text, tokens)?;
    }
    Ok(())
}

/// The `old` text, with a gap that works after each of the `tokens`.
#[cold]
fn rebuild(
    generator: Generator<'_>,
    old: &str,
    tokens: &mut [Placed],
) -> Result<String, GenerateError> {
    let separators = generator.tables.separators;
    let mut longest = 0;
    for index in 0..separators.count() {
        longest = longest.max(separators.bytes(index).len());
    }
    let mut text = Backwards::new(old.len() + tokens.len() * longest);
    let mut relexer = Relexer::new(generator);
    // How much of the old text is yet to be copied.
    let mut uncopied = old.len();
    let mut gaps = Vec::new();
    for index in (0..tokens.len()).rev() {
        let lexeme = tokens[index].lexeme;
        let old_gap = tokens[index].gap();
        text.prepend(&old[old_gap.end..uncopied]);
        uncopied = lexeme.start;

        // The gaps to try, the best first. To close up is the last resort, except at the very end.
        gaps.clear();
        gaps.push(&old[old_gap.clone()]);
        if old_gap.end == old.len() {
            gaps.push("");
        }
        for separator in 0..separators.count() {
            gaps.push(separators.at(separator));
        }
        gaps.push("");

        let word = &old[lexeme.span()];
        let Some(placed) = text.prepend_token(lexeme.token, word, &gaps, &mut relexer) else {
            let name = generator.lexer.name(lexeme.token);
            return Err(GenerateError::new(
                GenerateErrorKind::Inseparable,
                Some(word.into()),
                name,
            ));
        };
        tokens[index] = placed;
    }
    text.prepend(&old[..uncopied]);
    for Placed { lexeme, .. } in tokens {
        lexeme.start -= text.start;
        lexeme.end -= text.start;
    }
    Ok(text.into_string())
}

/// Reads tokens in their setting. It remembers how long scans ended, so that all take linear time.
struct Relexer<'t> {
    generator: Generator<'t>,
    /// For an offset and a state, whether the DFA accepts anything further on.
    accepts_later: Map<(usize, u32), bool>,
}

impl<'t> Relexer<'t> {
    fn new(generator: Generator<'t>) -> Self {
        Self { generator, accepts_later: Map::default() }
    }

    /// Whether the lexer finds `placed` in `text`, and then skips exactly its gap. From `settled`
    /// on, the text is the same in every later call.
    #[inline(always)]
    fn confirms(&mut self, text: &[u8], placed: Placed, settled: usize) -> bool {
        let Generator { lexer, tables, .. } = self.generator;
        let lexeme = placed.lexeme;
        // In a grammar with marks, the compiler has reckoned with every way of spacing.
        if tables.has_marks && !tables.may_merge(lexeme.token) {
            return true;
        }
        let gap = placed.gap();
        let remember_after = settled.max(gap.end + SHORT_OVERRUN);
        if lexer.is_unspaced() {
            // Where every cut is parsed, a token cannot be lost to a longer one.
            if !lexer.adjacency.may_end(lexeme.token, text, lexeme.end) {
                return false;
            }
        } else if !lexer.opens_unscanned(lexeme.token, text, lexeme.start)
            && lexeme.start < gap.end
            && self.read(text, lexeme.start, remember_after) != Some(lexeme)
        {
            return false;
        }
        let mut at = gap.start;
        while at < gap.end {
            match self.read(text, at, remember_after) {
                Some(Lexeme { token: SKIP, end, .. }) => at = end,
                _ => return false,
            }
        }
        at == gap.end
    }

    /// The longest token at `start`, or `None` if that is known to end past `remember_after`. Only
    /// offsets past that one are looked up in the memo, or added to it.
    fn read(&mut self, text: &[u8], start: usize, remember_after: usize) -> Option<Lexeme> {
        let lexer = self.generator.lexer;
        // The offsets and states that the scan passes, and that the memo lacks.
        let mut passed = Vec::new();
        let mut runs_on = false;
        let found = lexer.longest(text, start, |state, at| {
            if at <= remember_after || !is_checkpoint(at) {
                return false;
            }
            let key = (at, u32::from(state));
            let known = self.accepts_later.get(key);
            match known {
                Some(accepts_later) => runs_on = accepts_later,
                None => passed.push(key),
            }
            known.is_some()
        });
        let is_literal = found.token < SKIP && lexer.is_literal(found.token);
        for &(at, state) in &passed {
            let ends_later = found.end > at;
            // A literal of the dictionary may end further on than anything that the DFA accepts.
            if !(is_literal && ends_later) {
                self.accepts_later.add((at, state), runs_on || ends_later);
            }
        }
        if runs_on { None } else { Some(Lexeme { token: found.token, start, end: found.end }) }
    }
}

/// A text that is written from its end, so that what is written keeps its offsets.
struct Backwards {
    bytes: Vec<u8>,
    /// Where the text starts. The bytes before it are spare.
    start: usize,
}

impl Backwards {
    fn new(capacity: usize) -> Self {
        Self { bytes: alloc::vec![0; capacity], start: capacity }
    }

    fn prepend(&mut self, text: &str) {
        let end = self.start;
        self.start -= text.len();
        self.bytes[self.start..end].copy_from_slice(text.as_bytes());
    }

    /// Prepends `word` with the first of the `gaps` before which it is read as `token`.
    fn prepend_token(
        &mut self,
        token: u32,
        word: &str,
        gaps: &[&str],
        relexer: &mut Relexer<'_>,
    ) -> Option<Placed> {
        let settled = self.start;
        for gap in gaps {
            self.start = settled;
            self.prepend(gap);
            self.prepend(word);
            let lexeme = Lexeme { token, start: self.start, end: self.start + word.len() };
            let placed = Placed { lexeme, gap: gap.len() };
            if relexer.confirms(&self.bytes, placed, settled) {
                return Some(placed);
            }
        }
        None
    }

    fn into_string(self) -> String {
        let text = str::from_utf8(&self.bytes[self.start..]);
        text.unwrap_or_else(|_| unreachable!("whole strings were written")).into()
    }
}
