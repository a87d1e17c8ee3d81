//! Writing free daughters, which may come in several orders, out as plain rules.
//!
//! Their [`Order`] is a finite automaton, which becomes a right-linear grammar. Each state gets a
//! category, and each move a rule that takes one daughter and then the category of the next state.

use super::Language;
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::index::RuleId;
use ambigram_format::order::Order;
use ambigram_format::table::NONE;
use ambigram_runtime::generate::{Mark, Piece};

/// Some free daughters, each with its marks, and the category that is to stand for them.
pub(super) struct Row {
    category: u32,
    /// The index of their [`Order`] in the generator's tables.
    order: u32,
    daughters: Vec<Vec<Symbol>>,
}

impl Plain {
    /// Pushes the symbols of a script. Each row of free daughters is one, and is noted in `rows`.
    pub(super) fn push_script(
        &mut self,
        mut script: impl Iterator<Item = Piece>,
        rows: &mut Vec<Row>,
    ) {
        while let Some(piece) = script.next() {
            let Piece::Mark(Mark::Free(order)) = piece else {
                if let Some(symbol) = Symbol::of(piece) {
                    self.symbols.push(symbol);
                }
                continue;
            };
            let daughters = read_daughters(&mut script);
            let known = rows.iter().find(|row| row.order == order && row.daughters == daughters);
            let category = match known {
                Some(row) => row.category,
                None => {
                    let category = self.add_category(NONE);
                    rows.push(Row { category, order, daughters });
                    category
                }
            };
            self.symbols.push(Symbol::Category(category));
        }
    }

    /// A category with the rules of an `optional` one, but for that which leaves it out.
    #[inline]
    fn present(&mut self, optional: u32) -> u32 {
        let present = self.add_category(NONE);
        let mut has_dropped_one = false;
        for index in 0..self.rules.len() {
            let rule = self.rules[index];
            if rule.mother != optional {
                continue;
            }
            if rule.start == rule.end && !has_dropped_one {
                has_dropped_one = true;
                continue;
            }
            self.symbols.extend_from_within(rule.start as usize..rule.end as usize);
            self.end_rule(present, rule.origin, rule.weight);
        }
        present
    }

    /// A category for one item of a list. If the list `is_wrapped`, it is a present `x*`, whose only
    /// daughter is the `x+` that has the items.
    #[inline]
    fn one_item(&mut self, list: u32, is_wrapped: bool) -> u32 {
        let single = self.add_category(NONE);
        for index in 0..self.rules.len() {
            let rule = self.rules[index];
            if rule.mother != list {
                continue;
            }
            let mut body = self.body(&rule).to_vec();
            if is_wrapped && let [Symbol::Category(inner)] = &mut body[..] {
                *inner = self.one_item(*inner, false);
            }
            // The rule that adds an item has two daughters, and is left out.
            if body.iter().filter(|&&symbol| !symbol.is_mark()).count() == 1 {
                self.symbols.extend_from_slice(&body);
                self.end_rule(single, rule.origin, rule.weight);
            }
        }
        single
    }

    /// Adds the rules for the category of `row`.
    #[inline]
    pub(super) fn add_row(&mut self, language: Language<'_>, mut row: Row) {
        let order = Order::decode(language.generator.tables.orders.at(row.order as usize));
        // The automaton leaves out optional daughters and repeats scattered ones by itself, so each
        // of its moves is to take exactly one.
        for (index, symbols) in row.daughters.iter_mut().enumerate() {
            for symbol in symbols {
                let Symbol::Category(category) = symbol else { continue };
                let is_optional = order.optional >> index & 1 != 0;
                if is_optional {
                    *category = self.present(*category);
                }
                if order.scattered >> index & 1 != 0 {
                    *category = self.one_item(*category, is_optional);
                }
            }
        }
        let states = order.states(usize::MAX).expect("there is no limit");
        let mut categories = alloc::vec![row.category];
        for _ in 1..states.is_final.len() {
            categories.push(self.add_category(NONE));
        }
        for step in &states.moves {
            self.symbols.extend_from_slice(&row.daughters[step.daughter as usize]);
            self.symbols.push(Symbol::Category(categories[step.to as usize]));
            self.end_rule(categories[step.from as usize], RuleId::NONE, 1.0);
        }
        for (state, &category) in categories.iter().enumerate() {
            if states.is_final[state] {
                self.end_rule(category, RuleId::NONE, 1.0);
            }
        }
    }
}

/// Reads the symbols of each free daughter, up to the mark that ends their row.
fn read_daughters(script: &mut impl Iterator<Item = Piece>) -> Vec<Vec<Symbol>> {
    let mut daughters = Vec::new();
    let mut symbols = Vec::new();
    for piece in script {
        if piece == Piece::Mark(Mark::EndFree) {
            break;
        } else if piece == Piece::Mark(Mark::NextFree) {
            daughters.push(core::mem::take(&mut symbols));
        } else if let Some(symbol) = Symbol::of(piece) {
            symbols.push(symbol);
        }
    }
    daughters.push(symbols);
    daughters
}
