//! Cutting off a search as soon as it has put together two words that may not adjoin. The forms of
//! words are chosen last, so otherwise every combination of them would be printed in turn.

use super::search::Search;
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::generate::Piece;

impl Search<'_> {
    /// Whether the words so far have such a pair, which is then kept in `clash`.
    #[cold]
    pub(super) fn has_clash(&mut self) -> bool {
        let (lexer, speech) = (self.grammar.lexer, self.generator.tables);
        let (mut last, mut clash, mut steps) = (None, None, 0);
        self.each_leaf(|piece, node| {
            match piece {
                Piece::Word(token) => {
                    let text = self.node(node).and_then(|node| self.text(node));
                    let text = text.unwrap_or_else(|| speech.spelling(token));
                    if let Some((class, before)) =
                        last.replace((lexer.adjacency.class(token), text))
                        && !lexer.adjacency.allows(class, token)
                    {
                        clash = Some(GenerateError::of_neighbours(
                            [Some(before), Some(text)],
                            lexer.name(token),
                        ));
                    }
                }
                Piece::Glue => {}
                Piece::Mark(mark) if !mark.is_order() => {}
                _ => last = None,
            }
            steps += 1;
            clash.is_none()
        });
        self.store.work += steps / 4;
        clash.map(|clash| self.clash = Some(clash)).is_some()
    }
}
