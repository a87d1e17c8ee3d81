//! Making edits in the user's text, so that the rest of it stays as it was.
//!
//! The *gap* before a word is what the lexer skipped there. A deletion makes two gaps one, and an
//! insertion needs one more, which follows the grammar's spacing. The result is lexed again, since
//! words that have become neighbours may run together.

use super::arcs::{Action, Choice};
use super::cost::WHOLE_WORD;
use super::distances::Distances;
use super::edit::Edit;
use super::lattice::EditLattice;
use super::speller::{Speller, Spellings, Spelt};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::TextSet;
use ambigram_runtime::lexer::END;

/// How many mixes of examples are tried for the new words that have computed features.
const MOST_MIXES: usize = 512;

/// A text that may be a repair, and the edits that lead to it.
pub(super) struct EditedText {
    pub text: String,
    pub edits: Vec<Edit>,
}

/// Makes the edits of `choices` in the input. It gives `None` if the words cannot be kept apart, or
/// if they are a row that has been `seen`.
#[inline]
pub(super) fn apply(
    lattice: &EditLattice<'_>,
    speller: &Speller<'_>,
    choices: &[Choice],
    seen: &mut TextSet<String>,
) -> Option<EditedText> {
    // The chart lets a new word have any meaning, and so any of the features that are computed from
    // it. Only the parser can tell which text of it agrees, so each mix of examples is tried.
    let of_classes = &speller.spellings.of_classes;
    let examples = |choice: &Choice| {
        let token = choice.token;
        of_classes.iter().filter(move |known| known.0 == token).map(|known| known.1.as_str())
    };
    let mut mixes = 1_usize;
    for choice in choices {
        mixes = mixes.saturating_mul(1 + examples(choice).count());
    }
    let setup = speller.setup;
    for mix in 0..mixes.min(MOST_MIXES) {
        let mut rest = mix;
        let mut spelt = Vec::new();
        for choice in choices {
            // The first way to spell a word is the speller's own.
            let ways = 1 + examples(choice).count();
            let example = (rest % ways).checked_sub(1).and_then(|way| examples(choice).nth(way));
            spelt.push((*choice, example));
            rest /= ways;
        }
        let Some(edited) = apply_spelt(lattice, speller, &spelt, seen) else { continue };
        let options = || setup.options.clone().with_rough_errors();
        if mixes == 1 || setup.parser.forest(setup.entry, &edited.text, &options()).is_ok() {
            return Some(edited);
        }
    }
    None
}

/// [`apply`], where each choice comes with the text of its word unless the speller is to choose.
#[inline]
fn apply_spelt<'a>(
    lattice: &'a EditLattice<'a>,
    speller: &'a Speller<'a>,
    choices: &[(Choice, Option<&'a str>)],
    seen: &mut TextSet<String>,
) -> Option<EditedText> {
    let mut editor = Editor { lattice, speller, pieces: Vec::new(), edits: Vec::new(), passed: 0 };
    for &(choice, example) in choices {
        editor.apply(choice, example);
    }
    editor.keep_until(lattice.words.len());

    // Different edits may give the same words, as when either of two equal words is deleted.
    let tables = &speller.setup.parser.lexer.contextual;
    let mut row = String::new();
    for piece in &editor.pieces {
        row += &piece.text;
        // With a tight copy in the place of its token, the words have other spaces.
        row.push(if tables.written(piece.token) == piece.token { '\0' } else { '\x01' });
    }
    if !seen.insert(&row) {
        return None;
    }

    let mut before = END;
    for run in editor.pieces.split_inclusive_mut(|piece| piece.gap.is_some()) {
        if run.len() > 1 {
            space_out(run, before, tables.line(before).is_some(), speller.spellings);
        }
        before = run[run.len() - 1].token;
    }
    if speller.setup.parser.lexer.is_contextual() {
        return super::gaps::fit(speller, editor.pieces, editor.edits);
    }
    let separators = &speller.spellings.separators;
    let text = editor.print("").or_else(|| separators.iter().find_map(|own| editor.print(own)))?;
    Some(EditedText { text, edits: editor.edits })
}

/// A word of the repaired text, or its end.
pub(super) struct Piece<'a> {
    /// The gap before it. An inserted word has none at first.
    pub gap: Option<Cow<'a, str>>,
    pub token: u32,
    pub text: Cow<'a, str>,
    /// Whether an edit has touched either side of the gap, so that a separator may go there.
    pub is_touched: bool,
    /// Where its gap ends in the input.
    pub offset: usize,
}

/// Makes the edits from left to right.
struct Editor<'a> {
    lattice: &'a EditLattice<'a>,
    speller: &'a Speller<'a>,
    pieces: Vec<Piece<'a>>,
    edits: Vec<Edit>,
    /// How many words of the input are passed.
    passed: usize,
}

impl<'a> Editor<'a> {
    /// The end of the word before the one at `position`, if there is such a word.
    #[inline]
    fn end_before(&self, position: usize) -> Option<usize> {
        position.checked_sub(1).map(|before| self.lattice.words[before].end)
    }

    /// The gap before the word at `position`.
    #[inline]
    fn gap(&self, position: usize) -> &'a str {
        let start = self.end_before(position).unwrap_or(0);
        &self.lattice.input[start..self.lattice.words[position].start]
    }

    /// Deletes the words before `position` that are not passed, and puts a word for the one there.
    #[inline]
    fn put(&mut self, position: usize, token: u32, text: Cow<'a, str>, is_replaced: bool) {
        let follows_edit =
            self.edits.last().is_some_and(|edit| Some(edit.span.end) == self.end_before(position));
        let is_touched = is_replaced || position > self.passed || follows_edit;
        let offset = self.lattice.words[position].start;
        let gap = if position == self.passed {
            self.gap(position).into()
        } else {
            self.delete_until(position, token)
        };
        self.pieces.push(Piece { gap: Some(gap), token, text, is_touched, offset });
        self.passed = position + 1;
    }

    /// Notes the deletion of the words up to `position`, and gives the gap for the `next` token.
    #[inline]
    fn delete_until(&mut self, position: usize, next: u32) -> Cow<'a, str> {
        let mut gaps = Vec::new();
        for deleted in self.passed..position {
            gaps.push(self.gap(deleted));
            self.edits.push(Edit {
                span: self.lattice.words[deleted].span(),
                found: Some(self.lattice.text(deleted).into()),
                word: None,
                placeholder: None,
                is_respelling: false,
            });
        }
        gaps.push(self.gap(position));
        let before = self.pieces.last().map_or(END, |piece| piece.token);
        // With `indentation` the last line break leads to the line of the next token.
        if self.speller.setup.parser.lexer.contextual.is_indented()
            && let Some(last) = gaps.iter().rposition(|gap| gap.contains('\n'))
            && gaps[..last].iter().all(|gap| gap.trim().is_empty())
        {
            gaps.drain(..last);
        }
        merge_gaps(&gaps, before, next, self.speller.spellings)
    }

    #[inline]
    fn keep(&mut self, position: usize) {
        let token = self.lattice.words[position].token;
        self.put(position, token, self.lattice.text(position).into(), false);
    }

    #[inline]
    fn keep_until(&mut self, end: usize) {
        for position in self.passed..end {
            self.keep(position);
        }
    }

    #[inline]
    fn apply(&mut self, Choice { arc, token }: Choice, example: Option<&'a str>) {
        self.keep_until(arc.start());
        let position = arc.position;
        let word = self.lattice.words[position];
        let (found, span) = match arc.action {
            Action::Keep => return self.keep(position),
            Action::Replace => (Some(self.lattice.text(position)), word.span()),
            Action::Insert => {
                let place = self.end_before(position).unwrap_or(word.start);
                (None, place..place)
            }
        };
        let Spelt { text, is_made_up } = match example {
            Some(example) => Spelt { text: example.into(), is_made_up: true },
            None => self.speller.spell(token, found.unwrap_or_default()),
        };
        let is_respelling = found.is_some_and(|old| {
            Distances::new(self.speller, old).within(token, WHOLE_WORD - 1).is_some()
        });
        let edit = Edit {
            span,
            found: found.map(String::from),
            word: Some(String::from(&*text)),
            placeholder: is_made_up.then(|| self.speller.setup.parser.lexer.name(token).into()),
            is_respelling,
        };
        if arc.action == Action::Insert {
            self.pieces.push(Piece {
                gap: None,
                token,
                text,
                is_touched: true,
                offset: word.start,
            });
        } else {
            self.put(position, token, text, true);
        }
        // This comes last, since `put` notes the deletions before the word.
        self.edits.push(edit);
    }

    /// The text, with `separator` wherever an edit has left no gap, if it lexes as it should.
    #[inline]
    fn print(&self, separator: &str) -> Option<String> {
        let mut text = String::new();
        let mut starts = Vec::with_capacity(self.pieces.len());
        for piece in &self.pieces {
            let gap = piece.gap.as_deref().unwrap_or_default();
            let is_between_words = !text.is_empty() && piece.token != END;
            text += if piece.is_touched && gap.is_empty() && is_between_words {
                separator
            } else {
                gap
            };
            starts.push(text.len());
            text += &piece.text;
        }
        let words = self.speller.setup.words(&text).ok()?;
        if words.len() != self.pieces.len() {
            return None;
        }
        for (index, word) in words.iter().enumerate() {
            if word.token != self.pieces[index].token || word.start != starts[index] {
                return None;
            }
        }
        Some(text)
    }
}

/// One gap for all the `gaps` around the words that are deleted between two tokens.
#[inline]
fn merge_gaps<'a>(
    gaps: &[&'a str],
    before: u32,
    after: u32,
    spellings: &Spellings<'_>,
) -> Cow<'a, str> {
    // A gap that is not blank has a comment, which must not be lost.
    if !gaps.iter().all(|gap| gap.chars().all(char::is_whitespace)) {
        return gaps.concat().into();
    }
    let chosen = if before == END {
        gaps.first()
    } else if after == END {
        gaps.last()
    } else if let Some(line_break) = gaps.iter().find(|gap| gap.contains(['\n', '\r'])) {
        Some(line_break)
    } else if spellings.are_spaced(before, after) {
        gaps.iter().find(|gap| !gap.is_empty())
    } else {
        gaps.iter().min_by_key(|gap| gap.len())
    };
    chosen.copied().unwrap_or_default().into()
}

/// Gives gaps to a `run` of inserted words and the one piece of the user's after them. The token
/// `before` the run is [`END`] at the start of the text. It `starts_line` if that token is one of
/// `indentation`.
#[inline]
fn space_out(run: &mut [Piece<'_>], before: u32, starts_line: bool, spellings: &Spellings<'_>) {
    let last = run.len() - 1;
    let users_gap = run[last].gap.take().unwrap_or_default();
    let mut last_spaced = last;
    let mut previous = before;
    for (index, piece) in run.iter_mut().enumerate() {
        let is_spaced = spellings.are_spaced(previous, piece.token);
        piece.gap = Some(if is_spaced { " " } else { "" }.into());
        piece.is_touched = true;
        if is_spaced {
            last_spaced = index;
        }
        previous = piece.token;
    }
    if users_gap.is_empty() {
        return;
    }
    // The user's gap stays at the start of the text if it was there. Plain spaces within the text go
    // where the grammar has a space. A line break, a comment or a final gap stays where it was.
    let is_plain = users_gap.bytes().all(|byte| byte == b' ');
    let place = if before == END || starts_line {
        0
    } else if is_plain && run[last].token != END {
        last_spaced
    } else {
        last
    };
    run[place].gap = Some(users_gap);
}
