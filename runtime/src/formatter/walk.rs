//! Giving the tokens of a tree to a printer, with the marks that the generator would give it.
//!
//! Each rule of the tree is followed along its *script*, which has its marks and a piece for each
//! daughter. One rule of the parser may stand for several that differ in their marks, so the script
//! depends on where the rule is used. The scripts for one place stand in a *run*, and a piece names the
//! run for its daughter. `ambigram_tables::tables::layouts` writes them.

use crate::generate::{Piece, Printer};
use crate::syntax::{Entry, Label, SyntaxTree, Tables};
use alloc::vec::Vec;
use ambigram_format::table::U32s;

/// A rule whose script is being followed.
struct Frame<'t> {
    script: U32s<'t>,
    /// How many of the pieces have been followed.
    done: usize,
    /// The index of the first entry after the rule's daughters.
    after: usize,
    /// Whether one of its daughters so far was a literal.
    has_literal: bool,
}

impl<'t> Frame<'t> {
    #[inline(always)]
    fn new(tables: &Tables<'t>, script: u32, entry: Entry) -> Self {
        let script = tables.scripts.at(script as usize);
        Self { script, done: 0, after: entry.after as usize, has_literal: false }
    }
}

/// How an entry finds its script.
#[derive(Clone, Copy)]
enum Origin {
    /// It is a token. A list has a script for a token that has marks, and the parser no rule.
    Token(u32),
    /// It is a rule, whose script has this index in its run.
    Rule(u32),
    /// The same for a rule that takes free daughters, which a row need not have.
    Row(u32),
    /// It is an empty rule that lowering has added, and has no piece in the script above.
    Added,
}

impl Origin {
    #[inline(always)]
    fn of(tables: &Tables<'_>, entry: Entry) -> Self {
        match entry.label() {
            Label::Token(token) => Self::Token(token),
            Label::Rule(rule) => match tables.origins.some(rule as usize) {
                Some(code) if code & 1 == 0 => Self::Rule(code >> 1),
                Some(code) => Self::Row(code >> 1),
                None => Self::Added,
            },
            Label::Error => unreachable!("a text with errors is not formatted"),
        }
    }
}

/// The walk over one tree.
struct Walk<'a, 'p> {
    tree: &'a SyntaxTree<'a>,
    printer: &'a mut Printer<'p>,
    frame: Frame<'a>,
    /// The frames around that one, the innermost last.
    outer: Vec<Frame<'a>>,
    /// The index of the next entry.
    next: usize,
    closers: Vec<bool>,
}

/// Prints the tree. It says for each word whether it is a *closer*: a closing bracket, or a literal
/// that ends a rule which has had another, as `end` does.
#[inline]
pub(super) fn print(tree: &SyntaxTree<'_>, printer: &mut Printer<'_>) -> Vec<bool> {
    let tables = tree.syntax.tables;
    let root = tree.entries()[0];
    let Origin::Rule(index) = Origin::of(tables, root) else {
        unreachable!("the root is a written rule")
    };
    let frame = Frame::new(tables, tables.entry_runs.at(tree.syntax.entry) + index, root);
    let mut walk = Walk { tree, printer, frame, outer: Vec::new(), next: 1, closers: Vec::new() };
    loop {
        while walk.frame.done < walk.frame.script.len() {
            walk.frame.done += 1;
            match Piece::decode(walk.frame.script.at(walk.frame.done - 1)) {
                Piece::Glue => walk.printer.glue(),
                Piece::Mark(mark) => walk.printer.mark(mark),
                piece => walk.daughter(piece),
            }
        }
        walk.next = walk.frame.after;
        let Some(above) = walk.outer.pop() else { return walk.closers };
        walk.frame = above;
    }
}

impl Walk<'_, '_> {
    /// Prints or enters the daughter that a `piece` stands for.
    #[inline(always)]
    fn daughter(&mut self, piece: Piece) {
        while self.next < self.frame.after {
            let entry = self.tree.entries()[self.next];
            match (piece, Origin::of(self.tree.syntax.tables, entry)) {
                (_, Origin::Added) => {
                    self.next = entry.after as usize;
                    continue;
                }
                (Piece::Word(_), Origin::Token(token)) => self.token(token, entry),
                (Piece::Category(run), Origin::Token(_)) => self.enter(run, entry),
                (Piece::Category(run), Origin::Rule(index))
                | (Piece::List(run), Origin::Row(index)) => {
                    self.next += 1;
                    self.enter(run + index, entry);
                }
                // The first free daughter of a row has no others before it.
                _ => {}
            }
            return;
        }
    }

    #[inline(always)]
    fn enter(&mut self, script: u32, entry: Entry) {
        let inner = Frame::new(self.tree.syntax.tables, script, entry);
        self.outer.push(core::mem::replace(&mut self.frame, inner));
    }

    #[inline(always)]
    fn token(&mut self, token: u32, entry: Entry) {
        let text = &self.tree.text()[entry.span()];
        let is_literal = self.tree.syntax.lexer.is_literal(token);
        self.next += 1;
        if !text.is_empty() {
            let ends_rule = is_literal && self.frame.has_literal && self.next == self.frame.after;
            self.closers.push(ends_rule || matches!(text, ")" | "]" | "}"));
        }
        self.frame.has_literal |= is_literal;
        // Every token is to be noted, as one that may merge is.
        self.printer.word(token, text, true, false);
    }
}
