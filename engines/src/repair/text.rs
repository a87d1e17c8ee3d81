//! Making edits in the user's text, so that the rest of it stays as it was.
//!
//! The *gap* before a word is what the lexer skipped there. A deletion makes two gaps one, and an
//! insertion needs one more, which follows the grammar's spacing. The result is lexed again, since
//! words that have become neighbours may run together.

use super::edit::Edit;
use super::lattice::{Action, Arc, Lattice};
use super::speller::{Distances, Speller, Spellings, Spelt, WHOLE_WORD};
use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::lexer::END;

/// A word of the repaired text, or its end.
struct Piece<'a> {
    /// An inserted word has none at first.
    gap: Option<Cow<'a, str>>,
    token: u32,
    text: Cow<'a, str>,
    /// Whether an edit has touched either side of the gap.
    is_new: bool,
}

fn is_blank(gap: &str) -> bool {
    gap.chars().all(char::is_whitespace)
}

/// One gap for those around the words that are deleted between two tokens.
fn merge<'a>(
    gaps: &[&'a str],
    (before, after): (u32, u32),
    spellings: &Spellings<'_>,
) -> Cow<'a, str> {
    let breaks = |gap: &&&str| gap.contains(['\n', '\r']);
    let shortest = gaps.iter().min_by_key(|gap| gap.len());
    let chosen = match gaps {
        _ if !gaps.iter().all(|gap| is_blank(gap)) => return gaps.concat().into(),
        [first, ..] if before == END => Some(first),
        [.., last] if after == END => Some(last),
        _ if gaps.iter().any(|gap| breaks(&gap)) => gaps.iter().find(breaks),
        _ if spellings.are_spaced(before, after) => gaps.iter().find(|gap| !gap.is_empty()),
        _ => shortest,
    };
    chosen.copied().unwrap_or_default().into()
}

/// Gives a gap to each inserted word of a `run`, whose last is the user's. That one's gap goes where
/// the grammar would have a space.
fn space_out(run: &mut [Piece<'_>], mut before: u32, spellings: &Spellings<'_>) {
    let (last, is_at_start) = (run.len() - 1, before == END);
    let own = run[last].gap.take().filter(|gap| !gap.is_empty());
    let mut place = last;
    for (index, piece) in run.iter_mut().enumerate() {
        let is_spaced =
            spellings.are_spaced(core::mem::replace(&mut before, piece.token), piece.token);
        (piece.gap, piece.is_new) = (Some(if is_spaced { " " } else { "" }.into()), true);
        place = if is_spaced { index } else { place };
    }
    if let Some(own) = own {
        let place = match own.bytes().all(|byte| byte == b' ') && before != END {
            _ if is_at_start => 0,
            true => place,
            false => last,
        };
        run[place].gap = Some(own);
    }
}

struct Editor<'a> {
    lattice: &'a Lattice<'a>,
    speller: &'a Speller<'a>,
    pieces: Vec<Piece<'a>>,
    edits: Vec<Edit>,
    /// How many words of the input are passed.
    passed: usize,
}

impl<'a> Editor<'a> {
    fn end_before(&self, position: usize) -> Option<usize> {
        position.checked_sub(1).map(|before| self.lattice.words[before].end)
    }

    fn gap(&self, position: usize) -> &'a str {
        &self.lattice.input
            [self.end_before(position).unwrap_or(0)..self.lattice.words[position].start]
    }

    /// Deletes the words before `position`, and puts in a word for the one there.
    fn put(&mut self, position: usize, token: u32, text: Cow<'a, str>, is_new: bool) {
        let lattice = self.lattice;
        let gap = if position == self.passed {
            self.gap(position).into()
        } else {
            let gaps: Vec<_> = (self.passed..=position).map(|at| self.gap(at)).collect();
            let before = self.pieces.last().map_or(END, |piece| piece.token);
            merge(&gaps, (before, token), self.speller.spellings)
        };
        let is_new = is_new
            || position > self.passed
            || self
                .edits
                .last()
                .is_some_and(|edit| Some(edit.span.end) == self.end_before(position));
        self.edits.extend((self.passed..position).map(|at| Edit {
            span: lattice.words[at].span(),
            found: Some(lattice.text(at).into()),
            word: None,
            placeholder: None,
            is_respelling: false,
        }));
        self.pieces.push(Piece { gap: Some(gap), token, text, is_new });
        self.passed = position + 1;
    }

    fn keep(&mut self, position: usize) {
        self.put(
            position,
            self.lattice.words[position].token,
            self.lattice.text(position).into(),
            false,
        );
    }

    fn apply(&mut self, Arc { deleted, position, action }: Arc, token: u32) {
        (self.passed..position - deleted).for_each(|position| self.keep(position));
        let (lattice, word) = (self.lattice, self.lattice.words[position]);
        let (found, span) = match action {
            Action::Keep => return self.keep(position),
            Action::Replace => (Some(lattice.text(position)), word.span()),
            Action::Insert => {
                let at = self.end_before(position).unwrap_or(word.start);
                (None, at..at)
            }
        };
        let Spelt { text, is_made_up } = self.speller.spell(token, found.unwrap_or_default());
        let placeholder = is_made_up.then(|| self.speller.setup.parser.lexer.name(token).into());
        let edit = Edit {
            span,
            found: found.map(String::from),
            word: Some(String::from(&*text)),
            placeholder,
            is_respelling: found.is_some_and(|old| {
                Distances::new(self.speller, old).within(token, WHOLE_WORD - 1).is_some()
            }),
        };
        match action {
            Action::Insert => self.pieces.push(Piece { gap: None, token, text, is_new: true }),
            _ => self.put(position, token, text, true),
        }
        self.edits.push(edit);
    }

    /// The text, with `separator` wherever an edit has left no gap, if it lexes as it should.
    fn print(&self, separator: &str) -> Option<String> {
        let (mut text, mut spans) = (String::new(), Vec::with_capacity(self.pieces.len()));
        for piece in &self.pieces {
            let gap = piece.gap.as_deref().unwrap_or_default();
            let is_cramped =
                piece.is_new && gap.is_empty() && !text.is_empty() && piece.token != END;
            text += if is_cramped { separator } else { gap };
            spans.push((piece.token, text.len()));
            text += &piece.text;
        }
        let words = self.speller.setup.words(&text).ok()?;
        words.iter().map(|word| (word.token, word.start)).eq(spans).then_some(text)
    }
}

/// The text that `choices` make of the input, and their edits, unless its words cannot be kept apart
/// or are a row that has been `seen`.
pub(super) fn apply(
    lattice: &Lattice<'_>,
    speller: &Speller<'_>,
    choices: &[(Arc, u32)],
    seen: &mut BTreeSet<String>,
) -> Option<(String, Vec<Edit>)> {
    let mut editor = Editor { lattice, speller, pieces: Vec::new(), edits: Vec::new(), passed: 0 };
    choices.iter().for_each(|&(arc, token)| editor.apply(arc, token));
    (editor.passed..lattice.words.len()).for_each(|position| editor.keep(position));
    let row = editor.pieces.iter().flat_map(|piece| [&piece.text, "\0"]);
    seen.insert(row.collect()).then_some(())?;
    let mut before = END;
    for run in editor.pieces.split_inclusive_mut(|piece| piece.gap.is_some()) {
        if run.len() > 1 {
            space_out(run, before, speller.spellings);
        }
        before = run[run.len() - 1].token;
    }
    let separators = speller.spellings.separators.iter().map(String::as_str);
    let text = [""].into_iter().chain(separators).find_map(|separator| editor.print(separator))?;
    Some((text, editor.edits))
}
