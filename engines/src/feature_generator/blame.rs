//! Naming the smallest part of a meaning that cannot be said.

use super::search::Search;
use crate::unify::cell::{Cell, REFERENCE, STRUCTURE};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::index::Column;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, excerpt};
use ambigram_terms::term::TermKind;

/// A part of the meaning, with the index of the part that holds it and its place there.
type Placed = (Cell, usize, usize);

impl Search<'_> {
    /// The parts of the meaning, level by level.
    fn parts(&self) -> Vec<Placed> {
        let (mut parts, mut next) = (alloc::vec![(self.meaning, 0, 0)], 0);
        while let Some(&(part, ..)) = parts.get(next) {
            let arity = self.store.symbol(part).map_or(0, |symbol| self.store.arity(symbol));
            parts.extend((0..arity).map(|slot| (self.store.resolve(part.part(slot)), next, slot)));
            next += 1;
        }
        parts
    }

    /// The error for `part`, which was wanted as a column.
    pub(super) fn fault(
        &self,
        kind: GenerateErrorKind,
        part: Cell,
        column: Option<Column>,
    ) -> GenerateError {
        let (grammar, parts, mut path) = (self.grammar, self.parts(), Vec::new());
        let (mut at, mut item) = (parts.iter().position(|placed| placed.0 == part).unwrap_or(0), 0);
        while at > 0 {
            let (_, holder, slot) = parts[at];
            let symbol = self.store.symbol(parts[holder].0).unwrap_or_default();
            let is = |symbol, kind| self.store.is_kind(symbol, kind);
            let is_tail = holder > 0
                && parts[holder].2 == 1
                && self
                    .store
                    .symbol(parts[parts[holder].1].0)
                    .is_some_and(|symbol| is(symbol, Kind::List));
            match () {
                () if is(symbol, Kind::List) && is_tail => item += 1,
                () if is(symbol, Kind::List) => {
                    path.push(alloc::format!("item {} of a list", core::mem::take(&mut item)))
                }
                () if is(symbol, Kind::Tuple) => {
                    path.push(alloc::format!("part {slot} of a tuple"))
                }
                () if is(symbol, Kind::Named) => {
                    path.push(alloc::format!("part {slot} of `{}`", self.store.name(symbol)))
                }
                () => path.push(alloc::format!(
                    "`{}` in `{}`",
                    self.store.label(symbol, slot),
                    self.store.name(symbol)
                )),
            }
            at = holder;
        }
        path.reverse();
        let shown = self.store.export(part, usize::MAX).map(|term| match term.view().kind() {
            TermKind::Text(text)
                if column.is_some_and(|column| grammar.rules.layout.is_token(column)) =>
            {
                excerpt(text)
            }
            _ => excerpt(&term),
        });
        let column = column.unwrap_or(grammar.rules.entry_column(self.entry));
        match grammar.rules.layout.category(column) {
            // The gaps in a category are no part of what was wanted.
            Some(category) => GenerateError::new(
                kind,
                shown,
                grammar
                    .rules
                    .name(category)
                    .split('/')
                    .find(|name| !name.is_empty())
                    .unwrap_or_default(),
            ),
            None => {
                GenerateError::new(GenerateErrorKind::BadToken, shown, grammar.lexer.name(column.0))
            }
        }
        .at(path)
    }

    /// Refuses a meaning with a constructor that no rule has and no token could give.
    pub(super) fn check_symbols(&self) -> Result<(), GenerateError> {
        let (grammar, known) = (self.grammar, self.grammar.tables.names.count());
        if !self.store.has_new_symbols()
            || !grammar.tables.written_names.is_empty()
            || (0..grammar.rules.layout.tokens)
                .any(|token| grammar.rules.has_meaning(Column(token)))
        {
            return Ok(());
        }
        let is_unknown =
            |placed: &Placed| self.store.symbol(placed.0).is_some_and(|symbol| symbol >= known);
        self.parts()
            .into_iter()
            .find(is_unknown)
            .map_or(Ok(()), |placed| Err(self.fault(GenerateErrorKind::NoRule, placed.0, None)))
    }

    /// The deepest part that was tried and never said, and as which column, or else the whole.
    fn unsaid(&self) -> (Cell, Option<Column>) {
        let unsaid = |placed: Placed| {
            let attempt = self.attempts.get(placed.0.0).filter(|attempt| !attempt.was_said)?;
            Some((placed.0, Some(attempt.column)))
        };
        self.parts().into_iter().rev().find_map(unsaid).unwrap_or((self.meaning, None))
    }

    /// The error after a search that found nothing.
    pub(super) fn blame(&mut self) -> GenerateError {
        let (part, column) = self.unsaid();
        let kind = match column {
            Some(column) if self.has_pivot(part, column) => GenerateErrorKind::Disagreement,
            _ => GenerateErrorKind::NoRule,
        };
        self.fault(kind, part, column)
    }

    /// Whether a rule gives `part` as a head of the column, if features are left aside.
    fn has_pivot(&mut self, part: Cell, column: Column) -> bool {
        let tables = self.grammar.tables;
        let Some(category) = tables.layout.category(column) else { return false };
        let open = tables.open_pivots.at(category.index()).iter();
        let resolved = open.filter(|&rule| tables.has_resolved_meaning(rule));
        self.pivots(part).iter().chain(resolved).any(|rule| {
            let mark = self.store.mark();
            self.store.start_rule();
            let term = self.store.build_item(tables.items(rule).end);
            let fits = term.is_some_and(|term| self.store.unify(term.part(0), part));
            self.store.undo(mark);
            fits && tables
                .heads
                .at(category.index())
                .iter()
                .any(|head| head == tables.mother(rule).0)
        })
    }

    pub(super) fn out_of_budget(&self) -> GenerateError {
        let circling: Vec<String> = self.recent.show(self.grammar);
        let (part, column) = self.unsaid();
        self.fault(GenerateErrorKind::Budget { circling }, part, column)
    }

    /// A part of the meaning that `own`, which unifies with it, leaves open or lacks.
    pub(super) fn first_difference(&self, own: Cell) -> Option<Cell> {
        let mut open = Vec::with_capacity(16);
        open.push((self.meaning, own));
        while let Some((given, own)) = open.pop() {
            let (given, own) = (self.store.resolve(given), self.store.resolve(own));
            if self.store.symbol(given) != self.store.symbol(own) && given.tag() != REFERENCE {
                return Some(given);
            } else if given.tag() == STRUCTURE && given != own {
                open.extend(
                    (0..self.store.symbol(given).map_or(0, |symbol| self.store.arity(symbol)))
                        .map(|slot| (given.part(slot), own.part(slot))),
                );
            }
        }
        None
    }
}
