//! From a derivation to its text.
//!
//! The search only makes sure that a derivation's meaning unifies with the one given. So its rules
//! are unified once more without that, as a parser would: what they then mean must be all of it.

use super::search::Search;
use crate::unify::cell::{Cell, REFERENCE};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Role;
use ambigram_format::index::RuleId;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::Piece;
use ambigram_runtime::generate::{Orders, Scribe};

impl<'t> Search<'t> {
    pub(super) fn daughter(&self, node: usize, position: usize) -> Option<usize> {
        self.node(Cell::new(REFERENCE, node + 1 + position))
    }

    /// What the derivation at `root` means by its own rules.
    fn own_meaning(&mut self, root: usize) -> Option<Cell> {
        let tables = self.grammar.tables;
        self.store.start_rule();
        let whole = self.store.build(tables.entries.at(self.entry))?;
        let mut open = Vec::with_capacity(16);
        open.push((root, whole));
        while let Some((node, term)) = open.pop() {
            let items = tables.items(RuleId::new(self.store.heap[node].number()));
            self.store.start_rule();
            self.store.work += 4;
            self.store.unify_item(items.end, term).then_some(())?;
            for (position, item) in items.enumerate() {
                match self.daughter(node, position) {
                    Some(token) if tables.layout.is_token(tables.columns.at(item)) => {
                        self.store.unify_item(item, self.store.heap[token + 1]).then_some(())?
                    }
                    Some(daughter) => open.push((daughter, self.store.build_item(item)?)),
                    None => {}
                }
            }
        }
        Some(whole.part(0))
    }

    /// The text of a token's node, unless any will do.
    pub(super) fn text(&self, node: usize) -> Option<&str> {
        self.texts.get(self.store.heap[node].number()).map(String::as_str)
    }

    /// Visits the words, the marks of layout and the daughters that are not yet built, each with
    /// the variable for its node, while `visit` agrees.
    #[inline(always)]
    pub(super) fn each_leaf(&self, mut visit: impl FnMut(Piece, Cell) -> bool) {
        let tables = self.grammar.tables;
        let enter = |node: usize| {
            let rule = RuleId::new(self.store.heap[node].number());
            // Of brackets that are left out, only the daughter between them is visited.
            let only = self.omitted.contains(&node).then_some(node + 2);
            (!tables.has_role(tables.items(rule).end, Role::Moves))
                .then(|| (node + 1, only, self.generator.tables.script(rule.0)))
        };
        let mut open = Vec::with_capacity(16);
        open.extend(self.node(self.root).and_then(enter));
        while let Some((address, only, script)) = open.last_mut() {
            let Some(piece) = script.next() else {
                open.pop();
                continue;
            };
            let variable =
                if piece.is_daughter() { Cell::new(REFERENCE, *address) } else { self.root };
            let is_omitted = only.is_some_and(|only| !piece.is_daughter() || only != *address);
            *address += usize::from(piece.is_daughter());
            if is_omitted {
                continue;
            }
            match self.node(variable) {
                Some(node) if !matches!(piece, Piece::Word(_) | Piece::Glue | Piece::Mark(_)) => {
                    open.extend(enter(node))
                }
                _ if visit(piece, variable) => {}
                _ => return,
            }
        }
    }

    pub(super) fn print(&self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let (generator, mut bad) = (self.generator, None);
        let mut printer = Scribe::new(generator, self.style);
        self.each_leaf(|piece, node| {
            match piece {
                Piece::Word(token) => {
                    let text = self.node(node).map(|node| self.text(node));
                    let example =
                        || self.grammar.tokens.read(token, generator.tables.spelling(token));
                    bad = if text == Some(None) && example().is_err() {
                        let name = generator.lexer.name(token);
                        Some(GenerateError::new(GenerateErrorKind::BadToken, None, name))
                    } else {
                        printer.spell(token, text.flatten()).err()
                    };
                }
                Piece::Glue => printer.glue(),
                Piece::Mark(mark) => printer.mark(mark),
                _ => {}
            }
            bad.is_none()
        });
        bad.map_or_else(|| printer.finish(others), Err)
    }

    /// The text of the derivation that the search has just found. Its other orders are left in
    /// `others`.
    pub(super) fn read(&mut self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let (root, mark) = (self.node(self.root).ok_or_else(|| self.blame())?, self.store.mark());
        if self.grammar.has_meaning(self.entry) {
            self.store.checks_occurrence = false;
            let unsaid =
                self.own_meaning(root).map_or(Some(self.meaning), |own| self.first_difference(own));
            self.store.checks_occurrence = true;
            self.store.undo(mark);
            if let Some(unsaid) = unsaid {
                return Err(self.fault(GenerateErrorKind::NoRule, unsaid, None));
            } else if self.generator.tables.has_rivals {
                self.omit_needless_brackets(root);
            }
        }
        let text = self.print(others);
        self.omitted.clear();
        text
    }
}
