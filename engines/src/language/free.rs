//! Writing free daughters out as plain rules: a category for each state, which takes one daughter
//! and then the rest.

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
                self.symbols.extend(Symbol::of(piece));
                continue;
            };
            let pieces: Vec<_> =
                script.by_ref().take_while(|&piece| piece != Piece::Mark(Mark::EndFree)).collect();
            let daughters = pieces.split(|&piece| piece == Piece::Mark(Mark::NextFree));
            let daughters: Vec<Vec<_>> =
                daughters.map(|own| own.iter().copied().filter_map(Symbol::of).collect()).collect();
            let known = rows.iter().find(|row| row.order == order && row.daughters == daughters);
            let category = known.map(|row| row.category).unwrap_or_else(|| {
                let category = self.add_category(NONE);
                rows.push(Row { category, order, daughters });
                category
            });
            self.symbols.push(Symbol::Category(category));
        }
    }

    /// A category with the rules of an `optional` one, but for that which leaves it out.
    fn present(&mut self, optional: u32) -> u32 {
        let present = self.add_category(NONE);
        let mut rules: Vec<_> =
            self.rules.iter().filter(|rule| rule.mother == optional).copied().collect();
        rules.iter().position(|rule| rule.start == rule.end).map(|absent| rules.remove(absent));
        for rule in rules {
            self.symbols.extend_from_within(rule.start as usize..rule.end as usize);
            self.end_rule(present, rule.origin, rule.weight);
        }
        present
    }

    /// A category for one item of a list. If it `is_wrapped`, it is the `x+` of a present `x*`.
    fn one_item(&mut self, list: u32, is_wrapped: bool) -> u32 {
        let single = self.add_category(NONE);
        let rules: Vec<_> = self.rules.iter().filter(|rule| rule.mother == list).copied().collect();
        for rule in rules {
            let mut body = self.body(&rule).to_vec();
            if let (true, [Symbol::Category(inner)]) = (is_wrapped, &mut body[..]) {
                *inner = self.one_item(*inner, false);
            }
            // The rule that adds an item has two daughters.
            if body.iter().filter(|&&symbol| symbol != Symbol::Glue).count() == 1 {
                self.symbols.extend(body);
                self.end_rule(single, rule.origin, rule.weight);
            }
        }
        single
    }

    pub(super) fn add_row(&mut self, language: Language<'_>, mut row: Row) {
        let order = Order::decode(language.generator.tables.orders.at(row.order as usize));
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
        categories.extend(states.is_final[1..].iter().map(|_| self.add_category(NONE)));
        for step in states.moves {
            self.symbols.extend_from_slice(&row.daughters[step.daughter as usize]);
            self.symbols.push(Symbol::Category(categories[step.to as usize]));
            self.end_rule(categories[step.from as usize], RuleId::NONE, 1.0);
        }
        for (category, _) in categories.into_iter().zip(states.is_final).filter(|state| state.1) {
            self.end_rule(category, RuleId::NONE, 1.0);
        }
    }
}
