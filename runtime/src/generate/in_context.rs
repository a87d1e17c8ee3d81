//! Making sure that a contextual lexer reads a printed text as the tokens that were printed.
//!
//! The text is read from the left, with a guide that follows the printed tokens. So each is read
//! as the parser would read it. Where one is misread, a *gap* nearby gets another text: the gap
//! after it if it has run into the next, or the gap before it if it has swallowed that. Then the
//! whole is read again, for a few rounds at most. A gap at a `%tight` or a `newline` is fixed.
//!
//! A *word* here is any token that has a text. [`contextual`](crate::lexer::contextual) defines the
//! copies of tokens.
//!
//! Cost: that of the guide, times the rounds.

use super::gaps::Gaps;
use super::layout::{self, Formatting, LineRule, PlacedMark, Skipped};
use super::printer::Printed;
use super::separation::Placed;
use super::{Generator, Mark};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::guide::Guide;
use crate::lexer::contextual::Line;
use crate::lexer::{Bookmark, END, Lexeme, Reader, UNKNOWN, count_brackets, is_word_at};
use crate::options::Options;
use alloc::string::String;
use alloc::vec::Vec;

/// How often a text is read at most. Each gap has a few texts to try, and may upset a neighbour.
const MOST_ROUNDS: usize = 12;

/// A text with its tokens.
struct Draft<'t> {
    generator: Generator<'t>,
    text: String,
    /// All the tokens, with the tight copy of each that follows a `%tight`.
    tokens: Vec<u32>,
    /// The tokens that have a text, which are all but those of `indentation`.
    words: Vec<Placed>,
    /// For the boundary before each word and for the end, what may stand there.
    rules: Vec<LineRule>,
    /// For the same boundaries, whether a `%tight` stands there.
    is_tight: Vec<bool>,
}

/// The finished text of a contextual grammar.
#[inline]
pub(super) fn finish(printed: Printed<'_>) -> Result<String, GenerateError> {
    finish_with(printed, None)
}

/// The same, or else as the formatter asks.
#[inline(always)]
pub(super) fn finish_with(
    printed: Printed<'_>,
    formatting: Option<Formatting<'_>>,
) -> Result<String, GenerateError> {
    let Generator { lexer, tables, .. } = printed.generator;
    let is_indented = lexer.contextual.is_indented();
    let mut style = printed.style;
    let mut skipped = Skipped::among(tables.separators);
    let Formatting { lay_out, keeps_apart } =
        formatting.unwrap_or(Formatting { lay_out: &layout::lay_out, keeps_apart: true });
    let (mut draft, marks) = Draft::new(printed);
    // The text is checked before the layout, so that lines are measured with the spaces that they need,
    // and again after it. An indented text cannot be read at all until it has its lines.
    if is_indented {
        skipped = Skipped::ALL;
        style.indent = style.indent.max(1);
    } else if keeps_apart {
        draft.keep_apart()?;
    }
    if is_indented || !marks.is_empty() || formatting.is_some() {
        let Draft { text, words, rules, .. } = &mut draft;
        *text = lay_out(text, words, marks, rules, style, skipped);
        if keeps_apart {
            draft.keep_apart()?;
        }
    }
    Ok(draft.text)
}

/// A word that is not read as it was printed.
struct Misreading {
    /// Its index among the words. It is their number if the end of the text is misread.
    word: usize,
    /// What is read in its place.
    found: Lexeme,
}

impl<'t> Draft<'t> {
    /// Closes the tight gaps, and takes the tokens of `indentation` out of the text. It also gives the
    /// marks that may be heeded, at their boundaries among the words that are left.
    #[inline]
    fn new(printed: Printed<'t>) -> (Self, Vec<PlacedMark>) {
        let lexer = printed.generator.lexer;
        let tables = &lexer.contextual;
        let mut draft = Self {
            generator: printed.generator,
            text: String::with_capacity(printed.text.len()),
            tokens: Vec::with_capacity(printed.tokens.len()),
            words: Vec::with_capacity(printed.tokens.len()),
            rules: Vec::with_capacity(printed.tokens.len() + 1),
            is_tight: Vec::with_capacity(printed.tokens.len() + 1),
        };
        // For the boundary before each printed token and for the end, its index among the words.
        let mut boundaries = Vec::with_capacity(printed.tokens.len() + 1);
        let mut tight_marks = printed.tight.iter().peekable();
        let mut rule = LineRule::default();
        let mut brackets = 0;
        let mut gap = "";
        for index in 0..printed.tokens.len() + 1 {
            boundaries.push(draft.words.len());
            let placed = printed.tokens.get(index);
            let token = placed.map_or(END, |placed| placed.lexeme.token);
            let written = tables.written(token);
            let mut is_tight = token != written;
            while tight_marks.next_if_eq(&&index).is_some() {
                is_tight = true;
            }
            if let Some(line) = tables.line(token) {
                rule.note(line);
                draft.tokens.push(token);
                gap = "";
                continue;
            }
            rule.may_break = !is_tight && (!tables.is_indented() || brackets > 0);
            draft.rules.push(rule);
            draft.is_tight.push(is_tight);
            rule.ends_line = false;
            let Some(placed) = placed else { break };
            let form =
                if is_tight { tables.tight_copy(written).unwrap_or(written) } else { written };
            draft.tokens.push(form);
            let word = &printed.text[placed.lexeme.span()];
            let is_capital = lexer.guard(token).is_some_and(|guard| guard.is_capital);
            let capitalised = if is_capital { lexer.cases().capitalise(word) } else { None };
            let text = capitalised.as_deref().unwrap_or(word);
            draft.push_word(if is_tight { "" } else { gap }, form, text);
            gap = &printed.text[placed.gap()];
            brackets = count_brackets(lexer, brackets, token);
        }
        let marks = draft.heeded_marks(&printed.marks, &boundaries);
        (draft, marks)
    }

    /// The `marks` at their new `boundaries`, but for the breaks that the lexer would not skip.
    #[inline]
    fn heeded_marks(&self, marks: &[PlacedMark], boundaries: &[usize]) -> Vec<PlacedMark> {
        let mut heeded = Vec::with_capacity(marks.len());
        for &PlacedMark { boundary, mark } in marks {
            let boundary = boundaries[boundary];
            let rule = self.rules[boundary];
            let is_break = matches!(mark, Mark::Break | Mark::Line | Mark::Blank);
            if !is_break || rule.may_break || rule.ends_line {
                heeded.push(PlacedMark { boundary, mark });
            }
        }
        heeded
    }

    /// Appends a word, with the gap before it unless it is the first.
    #[inline]
    fn push_word(&mut self, gap: &str, token: u32, text: &str) {
        if let Some(before) = self.words.last_mut() {
            before.gap = gap.len();
            self.text.push_str(gap);
        }
        let start = self.text.len();
        self.text.push_str(text);
        self.words.push(Placed { lexeme: Lexeme { token, start, end: self.text.len() }, gap: 0 });
    }

    /// Changes gaps until every word is read as it was printed.
    #[inline]
    fn keep_apart(&mut self) -> Result<(), GenerateError> {
        let mut misreadings = self.misreadings()?;
        let Some(first) = misreadings.first() else { return Ok(()) };
        let mut stubborn = first.word;
        // No gap can help a text that is not its token anywhere.
        if let Some(hopeless) = misreadings.iter().find(|own| !self.is_token(own.word)) {
            return Err(self.blame(hopeless.word, GenerateErrorKind::BadToken));
        }
        let original = self.text.clone();
        let mut gaps = Gaps::new(self.generator, &original, &self.words);
        // What is still misread in a later round was no mere consequence.
        self.drop_consequences(&mut misreadings);
        for _ in 0..MOST_ROUNDS {
            // A gap that is changed for one word may mend the words before it too.
            let mut changed = usize::MAX;
            for misreading in misreadings.iter().rev() {
                let suspects = self.suspects(misreading);
                if suspects.contains(&changed) {
                    continue;
                }
                match gaps.change_one_of(&suspects) {
                    Some(gap) => changed = gap,
                    None => stubborn = misreading.word,
                }
            }
            if changed == usize::MAX {
                break;
            }
            self.rewrite(&gaps);
            misreadings = self.misreadings()?;
            let Some(first) = misreadings.first() else { return Ok(()) };
            stubborn = first.word;
        }
        Err(self.error(stubborn))
    }

    /// Drops each misreading as a tight token that directly follows another misreading. The space
    /// that mends the first may mend the second too.
    #[inline]
    fn drop_consequences(&self, misreadings: &mut Vec<Misreading>) {
        let tables = &self.generator.lexer.contextual;
        let mut next_word = usize::MAX;
        misreadings.retain(|&Misreading { word, found }| {
            let follows = core::mem::replace(&mut next_word, word + 1) == word;
            let is_tight_copy = tables.written(found.token) != found.token;
            !(follows && is_tight_copy)
        });
    }

    /// Reads the text. After a misreading it goes on as if the word had been read well.
    #[inline]
    fn misreadings(&self) -> Result<Vec<Misreading>, GenerateError> {
        let Generator { lexer, entry, .. } = self.generator;
        let most_work = Options::new().work(self.text.len());
        let mut reader = Reader::new(lexer, &self.text);
        let mut guide = Guide::new(lexer, entry);
        let mut place = Bookmark::default();
        let mut misreadings = Vec::new();
        let mut word = 0;
        // Scanners remember no dead ends, so none is run within the text that a wrong guess has covered.
        let mut wary_until = 0;
        for index in 0..self.tokens.len() + 1 {
            let token = self.tokens.get(index).copied().unwrap_or(END);
            let has_text = token != END && lexer.contextual.line(token).is_none();
            let printed = self.words.get(word).map(|placed| placed.lexeme);
            // A guess that the guide allows is what is read.
            if let Some(printed) = printed.filter(|_| has_text && place.at >= wary_until)
                && let Some(guess) = self.guess(place, &guide)
            {
                if guess == printed && guide.advance(&[token]) {
                    place = reader.took(place, printed).next;
                    word += 1;
                    continue;
                }
                wary_until = guess.end;
            }
            reader.limit = printed.map_or(self.text.len(), |printed| printed.end);
            let read = guide.read(&mut reader, place);
            let is_read = reader.ties().contains(&token)
                && (!has_text || printed.is_some_and(|own| own.span() == read.lexeme.span()));
            let fits = match printed {
                _ if is_read => {
                    place = read.next;
                    guide.advance(reader.ties())
                }
                Some(printed) if has_text => {
                    if !lexer.opens_unscanned(token, self.text.as_bytes(), printed.start) {
                        misreadings.push(Misreading { word, found: read.lexeme });
                    }
                    reader.start_line(&mut place);
                    let touches = place.at == printed.start;
                    place = reader.took(place, printed).next;
                    guide.advance_over(token, touches)
                }
                _ => false,
            };
            if guide.work() > most_work {
                let kind = GenerateErrorKind::Budget { circling: Vec::new() };
                return Err(GenerateError::new(kind, None, lexer.name(token)));
            } else if !fits {
                // What follows would tell nothing, until this is mended.
                misreadings.push(Misreading { word, found: read.lexeme });
                break;
            }
            word += usize::from(has_text);
        }
        Ok(misreadings)
    }

    /// What an emitted scanner finds after `place`, if there is one that can tell.
    #[inline]
    fn guess(&self, place: Bookmark, guide: &Guide<'_>) -> Option<Lexeme> {
        let Generator { lexer, tables, .. } = self.generator;
        if place.lines.is_at_margin() {
            return None;
        }
        let mut guess = tables.guess?(guide.lr_state()?, self.text.as_bytes(), place.at);
        // The scanner gives a tight token even after skipped text.
        if guess.token >= lexer.contextual.written_count() && guess.start != place.at {
            guess.token = UNKNOWN;
        }
        Some(guess)
    }

    /// The gaps whose change might mend a misreading, the likeliest first.
    #[inline]
    fn suspects(&self, &Misreading { word, found }: &Misreading) -> Vec<usize> {
        let printed = self.words.get(word).map(|placed| placed.lexeme);
        let mut suspects = match printed {
            Some(printed) => self.gaps_overrun(word, printed, found),
            None => Vec::new(),
        };
        // A token such as `.+` takes the space before it. Where no token is found, though, the reader
        // may blame that space although nothing has taken it.
        let has_swallowed_gap =
            printed.is_none_or(|printed| found.start < printed.start && found.token != UNKNOWN);
        if let Some(before) = word.checked_sub(1) {
            suspects.insert(if has_swallowed_gap { 0 } else { suspects.len() }, before);
        }
        // The literal `if` has taken the text of a name. It would not match if a letter touched it.
        if let Some(next) = self.words.get(word + 1)
            && printed.is_some_and(|printed| printed.span() == found.span())
            && is_word_at(self.text.as_bytes(), next.lexeme.start)
            && !suspects.contains(&word)
        {
            suspects.push(word);
        }
        suspects.retain(|&gap| !self.is_fixed(gap));
        suspects
    }

    /// The gaps that the token which was `found` has run over, as `--` does that between `-` and `-`.
    #[inline]
    fn gaps_overrun(&self, word: usize, printed: Lexeme, found: Lexeme) -> Vec<usize> {
        // A match that ends too soon may be one that the next character has cut short.
        let is_cut_short = found.end < printed.end || is_word_at(self.text.as_bytes(), printed.end);
        let reach = found.end.max(printed.end + usize::from(is_cut_short));
        let mut gaps = Vec::new();
        for index in word..self.words.len() {
            if self.words[index].lexeme.end >= reach {
                break;
            }
            gaps.push(index);
        }
        gaps
    }

    /// Whether a `%tight` or a `newline` stands at `gap`, which is the boundary before the next word.
    #[inline]
    fn is_fixed(&self, gap: usize) -> bool {
        self.is_tight[gap + 1] || self.rules[gap + 1].ends_line
    }

    /// Writes the text again with the present `gaps`.
    #[inline]
    fn rewrite(&mut self, gaps: &Gaps<'_>) {
        let mut text = String::with_capacity(self.text.len() + self.text.len() / 8);
        // The indentation of the first line is no gap, and nor are the comments before a formatted text.
        text.push_str(&self.text[..self.words.first().map_or(0, |first| first.lexeme.start)]);
        for (index, placed) in self.words.iter_mut().enumerate() {
            let start = text.len();
            text.push_str(&self.text[placed.lexeme.span()]);
            placed.lexeme = Lexeme { start, end: text.len(), ..placed.lexeme };
            text.push_str(gaps.text(index));
            placed.gap = text.len() - placed.lexeme.end;
        }
        self.text = text;
    }

    /// Whether the text of a word is its token at a place that allows no other.
    #[inline]
    fn is_token(&self, word: usize) -> bool {
        let lexer = self.generator.lexer;
        let Some(Placed { lexeme, .. }) = self.words.get(word) else { return true };
        // A capital or a function's end is known only in its place.
        lexer.guard(lexeme.token).is_some()
            || lexer.is_scanned(lexeme.token)
            || lexer.is_text_of(lexeme.token, &self.text[lexeme.span()])
    }

    /// The error for a word that no change of gaps has mended.
    #[cold]
    #[inline]
    fn error(&self, word: usize) -> GenerateError {
        let end = self.words.get(word).map_or(usize::MAX, |placed| placed.lexeme.end);
        let misreadings = self.misreadings().unwrap_or_default();
        let runs_on = misreadings.iter().any(|own| own.word == word && own.found.end > end);
        let kind =
            if runs_on { GenerateErrorKind::Inseparable } else { GenerateErrorKind::BadToken };
        self.blame(word, kind)
    }

    /// An error about a word, or about the last one if the end of the text is at fault.
    #[cold]
    #[inline]
    fn blame(&self, word: usize, kind: GenerateErrorKind) -> GenerateError {
        let lexeme = self.words.get(word).or(self.words.last()).map(|placed| placed.lexeme);
        let text = lexeme.map(|lexeme| self.text[lexeme.span()].into());
        GenerateError::new(
            kind,
            text,
            self.generator.lexer.name(lexeme.map_or(END, |own| own.token)),
        )
    }
}

impl LineRule {
    /// Heeds a token of `indentation` that stands at this boundary.
    #[inline]
    fn note(&mut self, line: Line) {
        match line {
            Line::Indent => self.blocks += 1,
            Line::Dedent => self.blocks = self.blocks.saturating_sub(1),
            _ => self.ends_line = true,
        }
    }
}
