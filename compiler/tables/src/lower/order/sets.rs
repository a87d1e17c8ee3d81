//! Free daughters without features: a category for each set of them that can be past.
//!
//! Their meanings are gathered as the text has them. The rule then has an empty daughter in the
//! place of each, which gives that meaning, so its own pattern is as it was. A scattered list is taken
//! as lists of one item each, which are joined at the end of the row.

use super::{Spreader, replace};
use ambigram_format::order::{Move, States};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Category, CategoryId, Daughter, FreeRow, Gathering, Meaning, Origin, Pattern, Role, Rule,
    RuleId, Slot, Symbol,
};
use ambigram_model::sets::{CollectVec, FastMap};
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

/// The categories of one row, while their rules are made.
struct RowHelper {
    /// The automaton whose states are the sets of daughters that can be past.
    states: States,
    /// For each daughter, its symbol when it is there, and the rule for when it is not.
    present: Vec<Option<Symbol>>,
    absent: Vec<Option<RuleId>>,
    /// The category of each state. The start needs none, so the first is that of the whole row.
    categories: Vec<CategoryId>,
    /// Whether any daughter has a meaning.
    means: bool,
    loc: Loc,
}

impl RowHelper {
    fn meaning(&self, gathering: Gathering) -> Meaning {
        if self.means { Meaning::Gathering(gathering) } else { Meaning::None }
    }

    /// A rule for `mother` that starts with what has led to `state`.
    fn rule_after(&self, state: usize, mother: CategoryId) -> Rule {
        let mut daughters = Vec::new();
        if state > 0 {
            daughters.push(Daughter::new(Symbol::Category(self.categories[state]), self.loc));
        }
        Rule::new(mother, daughters, self.loc)
    }
}

impl Spreader {
    /// Replaces a `row` of `rule` by its helper, unless that would need too many categories.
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
        let symbols = &rows.known[&key];
        let mut daughters = vec![Daughter::new(symbols[0], rule.loc)];
        // The positions of the free daughters that have a meaning.
        let mut typed = Vec::new();
        for position in row.daughters.clone() {
            let daughter = &rule.daughters[position];
            if self.grammar.type_of(daughter.symbol).is_some() {
                typed.push(position);
                daughters.push(Daughter { symbol: symbols[typed.len()], ..daughter.clone() });
            }
        }
        if let Meaning::Pattern(pattern) = &mut rule.meaning {
            let moved = |at: usize| match typed.binary_search(&at) {
                Ok(rank) => row.daughters.start + 1 + rank,
                Err(_) if at < row.daughters.end => at,
                Err(_) => at + daughters.len() - free.len(),
            };
            let boundary = |at| if at < row.daughters.end { at } else { moved(at) };
            *pattern = pattern
                .substitute(&mut |&at, loc| Pattern::variable(moved(at), loc))
                .with_places(&boundary);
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
    fn add_row(&mut self, free: &[Daughter], states: States, loc: Loc) -> Vec<Symbol> {
        let mut row = RowHelper {
            states,
            present: Vec::new(),
            absent: Vec::new(),
            categories: Vec::new(),
            means: false,
            loc,
        };
        for daughter in free {
            let optional = self.split_optional(daughter.symbol);
            row.present.push(optional.map_or(Some(daughter.symbol), |optional| optional.present));
            row.absent.push(optional.map(|optional| optional.absent));
            row.means |= self.grammar.type_of(daughter.symbol).is_some();
        }
        for (index, daughter) in free.iter().enumerate() {
            if daughter.is_scattered {
                let list = row.present[index].and_then(Symbol::category);
                row.present[index] = list.map(|list| self.one_item(list));
            }
        }
        for _ in 0..row.states.is_final.len() {
            let category = self.add_category(String::new(), loc);
            self.grammar.categories[category.index()].means = row.means;
            row.categories.push(category);
        }
        let taken = self.add_taking_rules(&row);

        let mut symbols = vec![Symbol::Category(row.categories[0])];
        let mut slots = Vec::new();
        for (index, &Daughter { symbol, is_scattered, .. }) in free.iter().enumerate() {
            let Some(ty) = self.grammar.type_of(symbol) else { continue };
            let giver = self.add_category(String::new(), loc);
            self.grammar.categories[giver.index()].ty = Some(ty);
            self.add_rule(Rule {
                meaning: row.meaning(Gathering::Give),
                ..Rule::new(giver, Vec::new(), loc)
            });
            symbols.push(Symbol::Category(giver));
            slots.push(Slot {
                index,
                taken: taken[index],
                absent: row.absent[index],
                is_scattered,
            });
        }
        self.add_finishing_rules(&row, &slots.into());
        symbols
    }

    /// Adds a rule for each move, and gives for each daughter a rule that takes it.
    fn add_taking_rules(&mut self, row: &RowHelper) -> Vec<Option<RuleId>> {
        let mut taken = vec![None; row.present.len()];
        for slot in 0..row.present.len() {
            let Some(symbol) = row.present[slot] else { continue };
            // Rules that run the same code stand together, and share their source.
            for &is_first in &[false, true] {
                let source = self.next_rule();
                for &Move { from, daughter, to } in &row.states.moves {
                    if daughter as usize != slot || (from == 0) != is_first {
                        continue;
                    }
                    let mut rule = row.rule_after(from as usize, row.categories[to as usize]);
                    rule.daughters.push(Daughter::new(symbol, row.loc));
                    rule.source = source;
                    rule.origin = Origin::Row(Some(slot));
                    rule.meaning = row.meaning(Gathering::Take { slot, is_first });
                    // Any other daughter that this move puts in the past is left out.
                    let passed = row.states.pasts[to as usize] & !row.states.pasts[from as usize];
                    self.add_leaving_out(rule, passed & !(1 << slot), &row.absent);
                    taken[slot] = source;
                }
            }
        }
        taken
    }

    /// Adds a rule for each state in which the row can end.
    fn add_finishing_rules(&mut self, row: &RowHelper, slots: &Arc<[Slot]>) {
        let mut source = self.next_rule();
        for state in 0..row.categories.len() {
            if !row.states.is_final[state] {
                continue;
            }
            let mut rule = row.rule_after(state, row.categories[0]);
            rule.source = source;
            rule.origin = Origin::Row(None);
            rule.meaning = row.meaning(Gathering::Finish(slots.clone()));
            self.add_leaving_out(rule, !row.states.pasts[state], &row.absent);
            // The rule for an empty row has no daughter, and so runs other code than the rest.
            if state == 0 {
                source = self.next_rule();
            }
        }
    }

    /// Adds a rule that leaves out a set of daughters, with the weights of their being `absent`.
    fn add_leaving_out(&mut self, mut rule: Rule, set: u32, absent: &[Option<RuleId>]) {
        for index in 0..absent.len() {
            if let Some(id) = absent[index]
                && set >> index & 1 != 0
            {
                rule.absorb_weight(self.grammar.rule(id));
            }
        }
        self.grammar.rules.push(rule);
    }

    fn next_rule(&self) -> Option<RuleId> {
        Some(RuleId::new(self.grammar.rules.len()))
    }
}
