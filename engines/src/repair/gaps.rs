//! Fitting the gaps of a repaired text to a contextual lexer.
//!
//! The chart has taken each of the user's words for any token that matches it, tight or not, so it is
//! still open where a space must or must not stand. The text is read as the parser would read it.
//! Where a word is misread, a gap next to it is opened or closed, if the reading then gets further.
//! A gap that no edit has touched is only ever closed, and that is an edit of its own.

use super::edit::Edit;
use super::speller::Speller;
use super::text::{EditedText, Piece};
use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_runtime::lexer::END;

/// How many gaps are changed in one text at most. Each change takes a few readings of it.
const MOST_CHANGES: usize = 8;

/// The text of `pieces`, unless no change of their gaps has them read as they are.
#[inline]
pub(super) fn fit(
    speller: &Speller<'_>,
    mut pieces: Vec<Piece<'_>>,
    mut edits: Vec<Edit>,
) -> Option<EditedText> {
    let tables = &speller.setup.parser.lexer.contextual;
    for piece in &mut pieces {
        if tables.written(piece.token) != piece.token && is_free(speller, piece) {
            piece.gap = None;
        }
    }
    // A token of `indentation` is deleted only along with the words of its line.
    edits.retain(|edit| edit.found() != Some("") || edit.word.is_some());
    let mut reading = read(speller, &pieces)?;
    for _ in 0..MOST_CHANGES {
        let Some(stop) = reading.misread else { break };
        let mut suspects = [stop, stop + 1, stop.saturating_sub(1)].into_iter();
        reading =
            suspects.find_map(|index| try_change(speller, &mut pieces, index, stop, &mut edits))?;
    }
    reading.misread.is_none().then_some(EditedText { text: reading.text, edits })
}

/// A text, and the index of the first piece that is not read as one word in its place.
struct Reading {
    text: String,
    misread: Option<usize>,
}

/// Whether the gap before `piece` may be changed: it has no comment, and no line end that counts.
#[inline]
fn is_free(speller: &Speller<'_>, piece: &Piece<'_>) -> bool {
    let gap = piece.gap.as_deref().unwrap_or_default();
    let is_indented = speller.setup.parser.lexer.contextual.is_indented();
    gap.chars().all(char::is_whitespace) && !(is_indented && gap.contains('\n'))
}

/// Opens or closes the gap of the piece at `index`, if the text is then read past `stop`.
#[inline]
fn try_change(
    speller: &Speller<'_>,
    pieces: &mut [Piece<'_>],
    index: usize,
    stop: usize,
    edits: &mut Vec<Edit>,
) -> Option<Reading> {
    let piece = pieces.get_mut(index).filter(|piece| is_free(speller, piece))?;
    let is_open = piece.gap.as_ref().is_some_and(|gap| !gap.is_empty());
    let new = match speller.spellings.separators.first() {
        _ if is_open => None,
        Some(separator) if piece.is_touched => Some(Cow::Owned(separator.clone())),
        _ => return None,
    };
    let old = core::mem::replace(&mut piece.gap, new);
    let reading = read(speller, pieces).filter(|own| own.misread.is_none_or(|next| next > stop));
    let piece = &mut pieces[index];
    if reading.is_none() {
        piece.gap = old;
    } else if !piece.is_touched {
        let found = String::from(old.unwrap_or_default());
        let span = piece.offset - found.len()..piece.offset;
        let place = edits.partition_point(|edit| edit.span.start <= span.start);
        let found = Some(found);
        edits.insert(
            place,
            Edit { span, found, word: None, placeholder: None, is_respelling: false },
        );
        piece.is_touched = true;
    }
    reading
}

/// Writes the `pieces` out and reads them. It gives `None` if that is too much work.
#[inline]
fn read(speller: &Speller<'_>, pieces: &[Piece<'_>]) -> Option<Reading> {
    let setup = speller.setup;
    let mut text = String::new();
    let mut spans = Vec::with_capacity(pieces.len());
    for piece in pieces {
        text += piece.gap.as_deref().unwrap_or_default();
        spans.push(text.len()..text.len() + piece.text.len());
        text += &piece.text;
    }
    let (words, mut guide) =
        setup.parser.read_in_context(setup.entry, &text, &setup.options).ok()?;
    // Tokens that tie are one word. One of `indentation` is known by its token, and not its place.
    let mut found = words.all;
    found.dedup_by(|next, word| word.start < word.end && word.start == next.start);
    let is_read = |index: usize| {
        found.get(index).is_some_and(|word| match spans[index].is_empty() {
            true => word.token.0 == pieces[index].token,
            false => word.lexeme().span() == spans[index],
        })
    };
    let last = pieces.len() - 1;
    let is_sentence = found.len() == last && words.last.token == END && guide.allows(END);
    let misread = (0..last).find(|&index| !is_read(index)).or((!is_sentence).then_some(last));
    Some(Reading { text, misread })
}
