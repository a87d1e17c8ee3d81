//! Writing out a page, with the remarks that end its lines and with the line ends of its source.

use super::page::Page;
use super::source::Source;
use crate::generate::Placed;
use crate::lexer::{Lexeme, SKIP};
use crate::syntax::is_line_end;
use alloc::string::String;

/// The text of a `page`. The `words` are moved to their places in it, with their remarks in their gaps.
/// If it `keeps_gaps`, each gap that has a remark is copied from the source.
#[inline]
pub(super) fn write(
    source: &Source<'_>,
    page: &Page<'_>,
    words: &mut [Placed],
    keeps_gaps: bool,
) -> String {
    let original = source.tree.text();
    let line_end = source.line_end();
    let mut text = String::with_capacity(page.text.len().max(original.len()) + original.len() / 8);
    let mut items = page.items.iter().peekable();
    let mut last_remarks = page.last_remarks.iter().peekable();
    let mut remarks = source.remarks.iter().peekable();
    // What stands on the page after the latest item.
    let mut space = "";
    for index in 0..words.len() + 1 {
        let gap_start = text.len();
        if let Some((_, remark)) = last_remarks.next_if(|(word, _)| word + 1 == index) {
            text.push_str(page.space);
            text.push_str(source.remark(remark));
        }
        push_space(&mut text, space, line_end);
        while let Some(remark) = items.next_if(|item| item.lexeme.token == SKIP) {
            text.push_str(&page.text[remark.lexeme.span()]);
            push_space(&mut text, &page.text[remark.gap()], line_end);
        }
        let word = items.next();
        if word.is_none_or(|word| page.text.as_bytes()[word.lexeme.start] == b'\n') {
            keep_line_end(&mut text, source, index, line_end);
        }
        if keeps_gaps {
            let mut is_kept =
                text[gap_start..].contains(|character: char| !character.is_whitespace());
            while remarks.next_if(|remark| remark.boundary == index).is_some() {
                is_kept = true;
            }
            if is_kept {
                text.replace_range(gap_start.., &original[source.gap(index)]);
            }
        }

        if let Some(before) = words.get_mut(index.wrapping_sub(1)) {
            before.gap = text.len() - gap_start;
        }
        let Some(word) = word else { break };
        let start = text.len();
        text.push_str(&page.text[word.lexeme.span()]);
        words[index].lexeme = Lexeme { start, end: text.len(), ..word.lexeme };
        space = &page.text[word.gap()];
    }
    text
}

/// Appends white `space` of the layout, whose line ends are all `\n`.
#[inline(always)]
fn push_space(text: &mut String, space: &str, line_end: &str) {
    if line_end == "\n" {
        return text.push_str(space);
    }
    for character in space.chars() {
        if character == '\n' { text.push_str(line_end) } else { text.push(character) }
    }
}

/// Appends what the layout does not know of the gap at a `boundary`: a line end after the last line,
/// or a skipped `\r` before a `\n` that is a token.
#[inline]
fn keep_line_end(text: &mut String, source: &Source<'_>, boundary: usize, line_end: &str) {
    let gap = &source.tree.text()[source.gap(boundary)];
    if boundary < source.words.len() {
        if gap.ends_with('\r') && source.word(boundary).starts_with('\n') {
            text.push('\r');
        }
    } else if gap[gap.trim_end().len()..].contains(is_line_end)
        && !text.is_empty()
        && !text.ends_with(is_line_end)
    {
        text.push_str(line_end);
    }
}
