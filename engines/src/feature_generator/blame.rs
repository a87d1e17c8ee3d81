//! Naming the smallest part of a meaning that cannot be said.

use super::search::Search;
use crate::unify::Grammar;
use crate::unify::cell::Cell;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::features::Kind;
use ambigram_format::index::Column;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind, excerpt};
use ambigram_terms::term::TermKind;

/// A part of the meaning, and where it stands.
#[derive(Clone, Copy)]
struct Part {
    term: Cell,
    /// The index of the part that holds it, and its slot there. Both are 0 for the whole.
    holder: usize,
    slot: usize,
}

impl Search<'_> {
    /// How many parts a resolved term has.
    #[cfg_attr(not(debug_assertions), inline)]
    fn arity_of(&self, term: Cell) -> usize {
        self.store.symbol(term).map_or(0, |symbol| self.store.arity(symbol))
    }

    /// The parts of the meaning, level by level. The first is the whole.
    #[cfg_attr(not(debug_assertions), inline)]
    fn parts(&self) -> Vec<Part> {
        let mut parts = alloc::vec![Part { term: self.meaning, holder: 0, slot: 0 }];
        let mut holder = 0;
        while let Some(&Part { term, .. }) = parts.get(holder) {
            for slot in 0..self.arity_of(term) {
                parts.push(Part { term: self.store.resolve(term.part(slot)), holder, slot });
            }
            holder += 1;
        }
        parts
    }

    /// The way from the whole meaning down to `term`, in words.
    #[cfg_attr(not(debug_assertions), inline)]
    fn path_to(&self, term: Cell) -> Vec<String> {
        let store = &self.store;
        let parts = self.parts();
        let symbol_at = |index: usize| store.symbol(parts[index].term).unwrap_or_default();
        let is = |index: usize, kind| store.is_kind(symbol_at(index), kind);
        let mut path = Vec::new();
        let mut at = parts.iter().position(|part| part.term == term).unwrap_or(0);
        // A list is a chain of pairs, which makes one step. This counts the pairs climbed so far.
        let mut item = 0;
        while at > 0 {
            let Part { holder, slot, .. } = parts[at];
            let symbol = symbol_at(holder);
            if is(holder, Kind::List) {
                let pair = parts[holder];
                let is_tail = pair.slot == 1 && is(pair.holder, Kind::List);
                if is_tail {
                    item += 1;
                } else {
                    path.push(format!("item {item} of a list"));
                    item = 0;
                }
            } else if is(holder, Kind::Tuple) {
                path.push(format!("part {slot} of a tuple"));
            } else if is(holder, Kind::Named) {
                path.push(format!("part {slot} of `{}`", store.name(symbol)));
            } else {
                path.push(format!("`{}` in `{}`", store.label(symbol, slot), store.name(symbol)));
            }
            at = holder;
        }
        path.reverse();
        path
    }

    /// The error for `part`, which was wanted as `column`, or else as the start symbol.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn fault(
        &self,
        kind: GenerateErrorKind,
        part: Cell,
        column: Option<Column>,
    ) -> GenerateError {
        let rules = self.grammar.rules;
        let column = column.unwrap_or(rules.entry_column(self.entry));
        let category = rules.layout.category(column);
        let shown = self.store.export(part, usize::MAX).map(|term| match term.view().kind() {
            TermKind::Text(text) if category.is_none() => excerpt(text),
            _ => excerpt(&term),
        });
        let error = match category {
            Some(category) => {
                // The gaps in a category are no part of what was wanted.
                let name = rules.name(category).split('/').find(|name| !name.is_empty());
                GenerateError::new(kind, shown, name.unwrap_or_default())
            }
            None => GenerateError::new(
                GenerateErrorKind::BadToken,
                shown,
                self.grammar.lexer.name(column.0),
            ),
        };
        error.at(self.path_to(part))
    }

    /// Refuses a meaning with a constructor that no rule has and no token could give.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn check_symbols(&self) -> Result<(), GenerateError> {
        let Grammar { tables, rules, .. } = *self.grammar;
        // A resolved name or a token with a type may stand for a symbol that the tables lack.
        if !self.store.has_new_symbols()
            || !tables.written_names.is_empty()
            || (0..rules.layout.tokens).any(|token| rules.has_meaning(Column(token)))
        {
            return Ok(());
        }
        for part in &self.parts() {
            if self.store.symbol(part.term).is_some_and(|symbol| symbol >= tables.names.count()) {
                return Err(self.fault(GenerateErrorKind::NoRule, part.term, None));
            }
        }
        Ok(())
    }

    /// The deepest part that was tried and never said, and as which column, or else the whole.
    #[cfg_attr(not(debug_assertions), inline)]
    fn unsaid(&self) -> (Cell, Option<Column>) {
        for part in self.parts().iter().rev() {
            if let Some(attempt) = self.attempts.get(part.term.0)
                && !attempt.was_said
            {
                return (part.term, Some(attempt.column));
            }
        }
        (self.meaning, None)
    }

    /// The error after a search that found nothing.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn blame(&mut self) -> GenerateError {
        let (part, column) = self.unsaid();
        let kind = match column {
            Some(column) if self.has_pivot(part, column) => GenerateErrorKind::Disagreement,
            _ => GenerateErrorKind::NoRule,
        };
        self.fault(kind, part, column)
    }

    /// Whether a rule gives `part` as a head of the column, if features are left aside.
    #[cfg_attr(not(debug_assertions), inline)]
    fn has_pivot(&mut self, part: Cell, column: Column) -> bool {
        let tables = self.grammar.tables;
        let Some(category) = tables.layout.category(column) else { return false };
        let heads = tables.heads.at(category.index());
        let mut rules: Vec<_> = self.pivots(part).iter().collect();
        for rule in tables.open_pivots.at(category.index()).iter() {
            if tables.has_resolved_meaning(rule) || self.grammar.class_of_rule(rule).is_some() {
                rules.push(rule);
            }
        }
        for rule in rules {
            let mark = self.store.mark();
            self.store.start_rule();
            let term = self.store.build_item(tables.items(rule).end);
            let fits = term.is_some_and(|term| self.store.unify(term.meaning(), part));
            self.store.undo(mark);
            if fits && heads.position(tables.mother(rule).0).is_some() {
                return true;
            }
        }
        false
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn out_of_budget(&self) -> GenerateError {
        let circling: Vec<String> = self.recent.show(self.grammar);
        let (part, column) = self.unsaid();
        self.fault(GenerateErrorKind::Budget { circling }, part, column)
    }

    /// A part of the meaning that `own`, which unifies with it, leaves open or lacks.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn first_difference(&self, own: Cell) -> Option<Cell> {
        let mut open = Vec::with_capacity(16);
        open.push((self.meaning, own));
        while let Some((given, own)) = open.pop() {
            let given = self.store.resolve(given);
            let own = self.store.resolve(own);
            if self.store.symbol(given) != self.store.symbol(own) && !given.is_reference() {
                return Some(given);
            }
            if given.is_structure() && given != own {
                for slot in 0..self.arity_of(given) {
                    open.push((given.part(slot), own.part(slot)));
                }
            }
        }
        None
    }
}
