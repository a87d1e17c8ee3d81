//! A *plain* grammar: context-free rules in memory, with no features and no meanings.
//!
//! Unlike the tables, it can be rewritten. Listing, sampling and completion each make one to suit the
//! call. Its categories are its own, and each may be a *kind* of a lowered category, as when features
//! split `np` into a singular and a plural one.

pub(crate) mod graph;
pub(crate) mod measures;

use crate::packed::Rules;
use alloc::vec::Vec;
use ambigram_format::index::{Column, RuleId};
use ambigram_runtime::generate::{Mark, Piece};

/// A daughter, or the mark between two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    /// The mark `~`, which leaves no space between its neighbours.
    Glue,
    /// The mark `%tight`.
    Tight,
    Token(u32),
    Category(u32),
}

impl Symbol {
    /// Listed and sampled sentences stand on one line, so they heed no mark but `~` and `%tight`.
    pub fn of(piece: Piece) -> Option<Self> {
        Some(match piece {
            Piece::Mark(Mark::Tight) => Self::Tight,
            Piece::Mark(_) => return None,
            Piece::Glue => Self::Glue,
            Piece::Word(token) | Piece::Token(token) => Self::Token(token),
            Piece::Head(id) | Piece::Filler(id) | Piece::Category(id) | Piece::List(id) => {
                Self::Category(id)
            }
        })
    }

    /// Whether it is a mark, and so no daughter.
    #[inline(always)]
    pub fn is_mark(self) -> bool {
        matches!(self, Self::Glue | Self::Tight)
    }

    /// The index of its category, if it is one.
    #[inline]
    pub fn category(self) -> Option<usize> {
        if let Self::Category(category) = self { Some(category as usize) } else { None }
    }
}

/// A rule of a [`Plain`] grammar.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub mother: u32,
    /// The lowered rule that it completes, or `NONE` if it only builds a part of one.
    pub origin: RuleId,
    pub weight: f64,
    /// Its body is `start..end` in [`Plain::symbols`].
    pub start: u32,
    pub end: u32,
}

/// Rules without features.
#[derive(Clone, Default)]
pub struct Plain {
    pub(crate) rules: Vec<Rule>,
    /// The bodies of all the rules, one after another.
    pub(crate) symbols: Vec<Symbol>,
    /// For each category, the lowered one that it is a kind of, or `NONE`.
    pub(crate) kinds: Vec<u32>,
    /// The start symbol.
    pub(crate) root: u32,
    /// Whether it may lack sentences, for being made up to a length or within a budget.
    pub(crate) is_partial: bool,
    /// Whether it may have too many, for leaving out parts of features.
    pub(crate) is_loose: bool,
}

impl Plain {
    /// The parser's rules for the public category with the index `entry`, with no marks or weights.
    pub(crate) fn of_parser(rules: &Rules<'_>, entry: usize) -> Self {
        let kinds = (0..rules.category_count() as u32).collect();
        let mut plain = Self { root: rules.entries.at(entry).0, kinds, ..Self::default() };
        let symbol = |column: Column| match rules.layout.category(column) {
            Some(category) => Symbol::Category(category.0),
            None => Symbol::Token(column.0),
        };
        for rule in rules.all() {
            for column in rules.daughters(rule).iter() {
                plain.symbols.push(symbol(column));
            }
            plain.end_rule(rules.mother(rule).0, rule, 1.0);
        }
        plain
    }

    /// A grammar with no categories yet, that is as exact as this one.
    pub(crate) fn emptied(&self) -> Self {
        Self { is_partial: self.is_partial, is_loose: self.is_loose, ..Self::default() }
    }

    /// Adds a category of this `kind`, and gives its number.
    pub(crate) fn add_category(&mut self, kind: u32) -> u32 {
        self.kinds.push(kind);
        self.kinds.len() as u32 - 1
    }

    /// Makes a rule of the symbols that were pushed since the last.
    pub(crate) fn end_rule(&mut self, mother: u32, origin: RuleId, weight: f64) {
        let start = self.rules.last().map_or(0, |last| last.end);
        let end = self.symbols.len() as u32;
        self.rules.push(Rule { mother, origin, weight, start, end });
    }

    /// The right-hand side of `rule`.
    #[inline]
    pub(crate) fn body(&self, rule: &Rule) -> &[Symbol] {
        &self.symbols[rule.start as usize..rule.end as usize]
    }

    /// Keeps the rules that `is_kept` picks.
    pub(crate) fn retain(&mut self, is_kept: &mut dyn FnMut(&Rule, &[Symbol]) -> bool) {
        let rules = core::mem::take(&mut self.rules);
        let symbols = core::mem::take(&mut self.symbols);
        for &rule in &rules {
            let body = &symbols[rule.start as usize..rule.end as usize];
            if is_kept(&rule, body) {
                self.symbols.extend_from_slice(body);
                self.end_rule(rule.mother, rule.origin, rule.weight);
            }
        }
    }
}

/// How much of a grammar with features is to be made plain.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The length of the longest sentence that is needed.
    pub(crate) words: u32,
    /// How many structures within each other are kept of a feature's value.
    pub(crate) depth: u32,
}

impl Reach {
    /// All that is ever made plain.
    pub(crate) const ALL: Self = Self { words: measures::MOST_WORDS, depth: 16 };
}
