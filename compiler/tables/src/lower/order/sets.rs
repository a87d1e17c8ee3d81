//! Free daughters without features: a category for each set of them that can be past.
//!
//! Their meanings are gathered as the text has them. The rule then has an empty daughter in the
//! place of each, which gives that meaning, so its own pattern is as it was. A scattered list is taken
//! as lists of one item each, which are joined at the end of the row.

use super::{Spreader, replace};
use ambigram_format::order::{Move, States};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Category, CategoryId, Daughter, FreeRow, Gathering, Meaning, Pattern, Role, Rule, RuleId, Slot,
    Symbol,
};
use ambigram_model::sets::{CollectVec, FastMap, empty_lists};
use ambigram_model::source::Loc;
use std::sync::Arc;

/// How many sets one row may have, which is all those of 14 daughters, and how many a grammar may.
const MOST_SETS: usize = 1 << 14;
const MOST_IN_ALL: usize = 3 * MOST_SETS;

/// The daughters that stand for each row that has been met, by its order and symbols.
#[derive(Default)]
pub(super) struct Rows {
    known: FastMap<(usize, Vec<Symbol>), Vec<Symbol>>,
    sets: usize,
}

impl Spreader {
    pub(super) fn spread_by_sets(
        &mut self,
        rule: &mut Rule,
        row: &FreeRow,
        rows: &mut Rows,
        diagnostics: &mut Diagnostics,
    ) -> Option<()> {
        let free = rule.daughters[row.daughters.clone()].to_vec();
        let key = (row.order, free.iter().map(|daughter| daughter.symbol).collect_vec());
        if !rows.known.contains_key(&key) {
            let most = MOST_SETS.min(MOST_IN_ALL - rows.sets);
            let Some(states) = self.grammar.orders[row.order].states(most) else {
                let loc = free[0].loc.min(free[free.len() - 1].loc).to(rule.loc);
                diagnostics
                    .error(loc, format!("these {} daughters are too free", free.len()))
                    .note(format!(
                        "the parser tells apart each set of them that can come first: up to {MOST_SETS} for a \
                         rule, which is enough for any 14 daughters, and {MOST_IN_ALL} for a grammar"
                    ))
                    .help("constrain them with `order`, put some in a group, or read them as a list");
                return None;
            };
            rows.sets += states.is_final.len();
            rows.known.insert(key.clone(), self.add_row(&free, states, rule.loc));
        }
        let typed = row
            .daughters
            .clone()
            .filter(|&at| self.grammar.type_of(rule.daughters[at].symbol).is_some())
            .collect_vec();
        let named = typed.iter().map(|&at| rule.daughters[at].clone());
        let daughters = std::iter::once(Daughter::new(rows.known[&key][0], rule.loc))
            .chain(
                named.zip(&rows.known[&key][1..]).map(|(own, &symbol)| Daughter { symbol, ..own }),
            )
            .collect_vec();
        if let Meaning::Pattern(pattern) = &mut rule.meaning {
            let moved = |at: usize| match typed.binary_search(&at) {
                Ok(rank) => row.daughters.start + 1 + rank,
                Err(_) if at < row.daughters.end => at,
                Err(_) => at + daughters.len() - free.len(),
            };
            let joint = |at| if at < row.daughters.end { at } else { moved(at) };
            *pattern = pattern
                .substitute(&mut |&at, loc| Pattern::variable(moved(at), loc))
                .with_places(&joint);
        }
        replace(rule, row, daughters);
        Some(())
    }

    /// A copy of an `x+`, or of an `x*` that is there, that has just one item.
    fn one_item(&mut self, list: CategoryId) -> Symbol {
        let category = self.grammar.category(list).clone();
        let is_star = category.role != Role::List;
        let mother = CategoryId::new(self.grammar.categories.len());
        self.grammar.categories.push(Category { source: mother, ..category });
        for mut rule in self.rules_of(list) {
            let [only] = &mut rule.daughters[..] else { continue };
            if let Some(inner) = only.symbol.category().filter(|_| is_star) {
                only.symbol = self.one_item(inner);
            }
            self.add_rule(Rule { mother, ..rule });
        }
        Symbol::Category(mother)
    }

    /// A category for the row, and then one that gives each of its meanings.
    fn add_row(&mut self, free: &[Daughter], mut states: States, loc: Loc) -> Vec<Symbol> {
        let symbols = free.iter().map(|daughter| daughter.symbol).collect_vec();
        let split = |&symbol: &Symbol| {
            self.split_optional(symbol).map_or((Some(symbol), None), |own| (own.0, Some(own.1)))
        };
        let (mut present, absent): (Vec<_>, Vec<_>) = symbols.iter().map(split).unzip();
        for (present, _) in present.iter_mut().zip(free).filter(|own| own.1.is_scattered) {
            *present = present.and_then(Symbol::category).map(|list| self.one_item(list));
        }
        let means = symbols.iter().any(|&symbol| self.grammar.type_of(symbol).is_some());
        let meaning = |gathering| if means { Meaning::Gathering(gathering) } else { Meaning::None };

        // The start needs no category, so that number is the row's. Rules that run the same code
        // stand together, and share their source.
        let categories =
            states.is_final.iter().map(|_| self.add_category(String::new(), loc)).collect_vec();
        categories.iter().for_each(|id| self.grammar.categories[id.index()].means = means);
        let past = |state: u32| Daughter::new(Symbol::Category(categories[state as usize]), loc);
        let mut kinds = empty_lists(2 * symbols.len());
        for step in std::mem::take(&mut states.moves) {
            kinds[2 * step.daughter as usize + usize::from(step.from == 0)].push(step);
        }
        let mut taken = vec![None; symbols.len()];
        for (kind, moves) in kinds.into_iter().enumerate() {
            let (slot, is_first, source) = (kind / 2, kind % 2 == 1, self.next_rule());
            let Some(symbol) = present[slot] else { continue };
            for Move { from, to, .. } in moves {
                let own = Daughter::new(symbol, loc);
                let daughters = if is_first { vec![own] } else { vec![past(from), own] };
                let mut rule = Rule::new(categories[to as usize], daughters, loc);
                (rule.source, rule.meaning) = (source, meaning(Gathering::Take { slot, is_first }));
                let passed = states.pasts[to as usize] & !states.pasts[from as usize];
                self.add_leaving_out(rule, passed & !(1 << slot), &absent);
                taken[slot] = source;
            }
        }

        let (mut row, mut slots) = (vec![Symbol::Category(categories[0])], Vec::new());
        for (index, &symbol) in symbols.iter().enumerate() {
            let Some(ty) = self.grammar.type_of(symbol) else { continue };
            let giver = self.add_category(String::new(), loc);
            self.grammar.categories[giver.index()].ty = Some(ty);
            self.add_rule(Rule {
                meaning: meaning(Gathering::Give),
                ..Rule::new(giver, Vec::new(), loc)
            });
            row.push(Symbol::Category(giver));
            let is_scattered = free[index].is_scattered;
            slots.push(Slot { index, taken: taken[index], absent: absent[index], is_scattered });
        }
        let (slots, mut source) = (Arc::<[Slot]>::from(slots), self.next_rule());
        for (state, _) in (0..).zip(states.is_final).filter(|state| state.1) {
            let mut rule =
                Rule::new(categories[0], Vec::from_iter((state > 0).then(|| past(state))), loc);
            (rule.source, rule.meaning) = (source, meaning(Gathering::Finish(slots.clone())));
            self.add_leaving_out(rule, !states.pasts[state as usize], &absent);
            if state == 0 {
                source = self.next_rule();
            }
        }
        row
    }

    /// Adds a rule that leaves out a set of daughters, with the weights of their being `absent`.
    fn add_leaving_out(&mut self, mut rule: Rule, set: u32, absent: &[Option<RuleId>]) {
        let left_out =
            (0..absent.len()).filter(|at| set >> at & 1 != 0).filter_map(|at| absent[at]);
        left_out.for_each(|id| rule.absorb_weight(self.grammar.rule(id)));
        self.grammar.rules.push(rule);
    }

    fn next_rule(&self) -> Option<RuleId> {
        Some(RuleId::new(self.grammar.rules.len()))
    }
}
