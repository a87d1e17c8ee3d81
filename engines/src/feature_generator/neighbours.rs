//! Cutting off a search as soon as it has put together two words that may not adjoin. The forms of
//! words are chosen last, so otherwise every combination of them would be printed in turn.

use super::search::Search;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::generate::Piece;

/// So many leaves that are visited count as one unit of work.
const LEAVES_PER_WORK: usize = 4;

impl Search<'_> {
    /// Whether the words so far have such a pair, which is then kept in `clash`.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn has_clash(&mut self) -> bool {
        let lexer = self.grammar.lexer;
        // The class and the text of the last word, if the next is sure to follow it directly.
        let mut last = None;
        let mut clash = None;
        let mut leaves = 0;
        self.each_leaf(|piece, node| {
            match piece {
                Piece::Word(token) => {
                    let text = self.node(node).and_then(|node| self.text(node));
                    let text = text.unwrap_or_else(|| self.generator.tables.spelling(token));
                    if let Some((class, before)) = last
                        && !lexer.adjacency.allows(class, token)
                    {
                        let words = [Some(before), Some(text)];
                        clash = Some(GenerateError::of_neighbours(words, lexer.name(token)));
                    }
                    last = Some((lexer.adjacency.class(token), text));
                }
                Piece::Glue => {}
                Piece::Mark(mark) if !mark.is_order() => {}
                // A hole may be filled with words, and free daughters may change places.
                _ => last = None,
            }
            leaves += 1;
            clash.is_none()
        });
        self.store.work += leaves / LEAVES_PER_WORK;
        if clash.is_none() {
            return false;
        }
        self.clash = clash;
        true
    }
}
