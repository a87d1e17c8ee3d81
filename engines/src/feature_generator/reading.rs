//! From a derivation to its text.
//!
//! The search only makes sure that a derivation's meaning unifies with the one given. So its rules
//! are unified once more without that, as a parser would: what they then mean must be all of it.

use super::node::Node;
use super::search::Search;
use crate::unify::cell::Cell;
use crate::unify::replay::Replay;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Role;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::generate::{Orders, Piece, RecordingPrinter};

/// The work that is counted for each rule that is unified again, besides its terms.
const REPLAY_WORK: usize = 4;

/// The position of the daughter that a rule of brackets encloses.
const BRACKETED: usize = 1;

/// A rule whose pieces are being visited.
struct Visit<S> {
    node: Node,
    /// The pieces that are left, and the position of the next daughter among them.
    script: S,
    position: usize,
    omits_brackets: bool,
}

impl<'t> Search<'t> {
    /// What the derivation at `root` means by its own rules.
    #[cfg_attr(not(debug_assertions), inline)]
    fn own_meaning(&mut self, root: Node) -> Option<Cell> {
        let tables = self.grammar.tables;
        let store = &mut self.store;
        let mut replay = Replay::new(store, self.entry)?;
        let mut whole = None;
        // The nodes that are yet to come, the next one last, each with whether it is a token's.
        let mut open = Vec::with_capacity(16);
        open.push((Some(root), false));
        while let Some((node, is_token)) = open.pop() {
            if let Some(node) = node.filter(|_| !is_token) {
                let rule = node.rule(store);
                store.work += REPLAY_WORK;
                let category = replay.rule(store, rule)?;
                whole.get_or_insert(category);
                for (position, item) in tables.items(rule).enumerate().rev() {
                    let daughter = Node::bound_to(store, node.daughter(position));
                    open.push((daughter, tables.layout.is_token(tables.columns.at(item))));
                }
            } else if let (Some(wanted), Some(token)) = (replay.token(), node)
                && !store.unify(wanted, token.token_meaning(store))
            {
                return None;
            }
        }
        whole.map(Cell::meaning)
    }

    /// The text of a token's node, unless any will do.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn text(&self, node: Node) -> Option<&str> {
        self.texts.get(node.text_index(&self.store)).map(String::as_str)
    }

    /// Visits the words, the marks of layout and the daughters that are not yet built, each with
    /// the variable for its node, while `visit` agrees. The variable of a mark means nothing.
    #[inline(always)]
    pub(super) fn each_leaf(&self, mut visit: impl FnMut(Piece, Cell) -> bool) {
        let tables = self.grammar.tables;
        let enter = |open: &mut Vec<Visit<_>>, node: Node| {
            let rule = node.rule(&self.store);
            // The words of a moved head are visited at its antecedent.
            if !tables.has_role(tables.items(rule).end, Role::Moves) {
                let script = self.generator.tables.script(rule.0);
                let omits_brackets = self.omitted.contains(&node);
                open.push(Visit { node, script, position: 0, omits_brackets });
            }
        };
        let mut open = Vec::with_capacity(16);
        if let Some(root) = self.node(self.root) {
            enter(&mut open, root);
        }
        while let Some(rule) = open.last_mut() {
            let Some(piece) = rule.script.next() else {
                open.pop();
                continue;
            };
            let is_daughter = piece.is_daughter();
            let variable = if is_daughter { rule.node.daughter(rule.position) } else { self.root };
            let is_omitted = rule.omits_brackets && !(is_daughter && rule.position == BRACKETED);
            rule.position += usize::from(is_daughter);
            if is_omitted {
                continue;
            }
            let is_phrase = !matches!(piece, Piece::Word(_) | Piece::Glue | Piece::Mark(_));
            if is_phrase && let Some(node) = self.node(variable) {
                enter(&mut open, node);
            } else if !visit(piece, variable) {
                return;
            }
        }
    }

    /// The text of the current derivation. Its other orders are left in `others`.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn print(&self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let generator = self.generator;
        let mut printer = RecordingPrinter::new(generator, self.style);
        let mut failure = None;
        self.each_leaf(|piece, variable| {
            match piece {
                Piece::Word(token) => {
                    let node = self.node(variable);
                    let text = node.and_then(|node| self.text(node));
                    // A token with a type and no text takes its example, which must convert.
                    let takes_example = node.is_some() && text.is_none();
                    let example =
                        || self.grammar.tokens.read(token, generator.tables.spelling(token));
                    failure = if takes_example && example().is_err() {
                        let name = generator.lexer.name(token);
                        Some(GenerateError::new(GenerateErrorKind::BadToken, None, name))
                    } else {
                        printer.spell(token, text).err()
                    };
                }
                Piece::Glue => printer.glue(),
                Piece::Mark(mark) => printer.mark(mark),
                _ => {}
            }
            failure.is_none()
        });
        match failure {
            Some(error) => Err(error),
            None => printer.finish(others),
        }
    }

    /// The text of the derivation that the search has just found, if that says all of the meaning.
    /// Its other orders are left in `others`.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn read(&mut self, others: &mut Orders<'t>) -> Result<String, GenerateError> {
        let Some(root) = self.node(self.root) else { return Err(self.blame()) };
        if self.grammar.has_meaning(self.entry) {
            let mark = self.store.mark();
            self.store.checks_occurrence = false;
            let unsaid = match self.own_meaning(root) {
                Some(own) => self.first_difference(own),
                None => Some(self.meaning),
            };
            self.store.checks_occurrence = true;
            self.store.undo(mark);
            if let Some(unsaid) = unsaid {
                return Err(self.fault(GenerateErrorKind::NoRule, unsaid, None));
            }
            if self.generator.tables.has_rivals {
                self.omit_needless_brackets(root);
            }
        }
        let text = self.print(others);
        self.omitted.clear();
        text
    }
}
