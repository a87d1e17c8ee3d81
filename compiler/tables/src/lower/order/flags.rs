//! Free daughters with features: one category, with a flag for each daughter that is past and a
//! slot for each variable that they share. So there is a rule for each daughter, and the chart finds
//! only those sets of them that the text has. `scattered` has the rules for a list whose items stand apart.

use super::scattered::Lists;
use super::{Spreader, replace};
use ambigram_format::order::PAST;
use ambigram_model::grammar::{
    CategoryId, Daughter, Feature, FreeRow, Functor, Layout, MEANING, Rule, RuleId, Symbol, Value,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::Loc;

/// The slot in which the meaning of a daughter that is left out is bound.
const ABSENT_MEANING: &str = "$meaning";

fn variables<'v>(values: impl Iterator<Item = &'v Value>) -> Vec<&'v str> {
    let mut names = Vec::new();
    values.for_each(|value| value.walk(&mut |part| names.extend(part.as_variable())));
    names
}

/// The flag of the daughter at `index`. If it is not known, it is a variable.
pub(super) fn flag(index: usize, is_past: Option<bool>, loc: Loc) -> Feature {
    let name = format!("{PAST}{index}");
    let constant = |is_past| Functor::Named(if is_past { "$Past" } else { "$Ahead" }.into());
    let value = is_past.map_or_else(
        || Value::variable(&name, loc),
        |is_past| Value::compound(constant(is_past), Vec::new(), loc),
    );
    Feature::new(&name, value)
}

/// The chart packs phrases whatever they mean, so a meaning that may be left open needs another slot.
fn with_meaning_aside(features: &[Feature], flag: Feature) -> Vec<Feature> {
    let aside = |own: &Feature| match own.name.text.as_str() {
        MEANING => Feature::new(ABSENT_MEANING, own.value.clone()),
        _ => own.clone(),
    };
    std::iter::once(flag).chain(features.iter().map(aside)).collect_vec()
}

impl Spreader {
    /// A category whose slots are its own.
    fn add_sort(&mut self, name: String, loc: Loc) -> CategoryId {
        let id = self.add_category(name, loc);
        self.grammar.categories[id.index()].sort = Some(format!("$free{}", id.0));
        id
    }

    /// An empty daughter that is as `absent` makes the one at `index`, unless that is past.
    fn unless_past(&mut self, index: usize, daughter: &Daughter, absent: RuleId) -> Daughter {
        let (loc, absent) = (daughter.loc, self.grammar.rules[absent.index()].clone());
        let mother = self.add_sort(String::new(), loc);
        let features = with_meaning_aside(&absent.features, flag(index, Some(false), loc));
        self.add_rule(Rule { mother, features, source: None, ..absent });
        let features = vec![flag(index, Some(true), loc)];
        self.add_rule(Rule { features, ..Rule::new(mother, Vec::new(), loc) });
        let features = with_meaning_aside(&daughter.features, flag(index, None, loc));
        Daughter { features, ..Daughter::new(Symbol::Category(mother), loc) }
    }

    pub(super) fn spread_by_flags(&mut self, rule: &mut Rule, row: &FreeRow) {
        let (loc, order) = (rule.loc, self.grammar.orders[row.order].clone());
        let (free, marks) = (&rule.daughters[row.daughters.clone()], row.marks_by_daughter(rule));
        let splits = free.iter().map(|daughter| self.split_optional(daughter.symbol)).collect_vec();
        let required =
            (0..free.len()).fold(0_u32, |set, at| set | u32::from(splits[at].is_none()) << at);

        let (everywhere, mut shared) = (variables(rule.values()), Vec::<Feature>::new());
        for daughter in free {
            let is_shared = |own: &&Feature| !daughter.is_scattered || own.name.text != MEANING;
            let own = variables(daughter.features.iter().filter(is_shared).map(|own| &own.value));
            for name in &own {
                let count = |names: &[&str]| names.iter().filter(|other| *other == name).count();
                if count(&own) < count(&everywhere)
                    && shared.iter().all(|known| known.value.as_variable() != Some(name))
                {
                    // A gap is handed on in a slot with the name of its variable.
                    let slot =
                        if name.starts_with("$/") { (*name).into() } else { format!("${name}") };
                    shared.push(Feature::new(&slot, Value::variable(*name, loc)));
                }
            }
        }
        let names = free.iter().map(|own| self.grammar.show(own.symbol)).collect_vec();
        let helper = self.add_sort(format!("(#[free] {})", names.join(" ")), loc);
        self.grammar.categories[helper.index()].depends =
            self.grammar.category(rule.mother).depends;
        let lists = Lists::new(free, loc);
        shared.extend(lists.passed_on());
        let state = |is_past: &dyn Fn(usize) -> Option<bool>| {
            let flags = (0..free.len()).map(|at| flag(at, is_past(at), loc));
            let features = flags.chain(shared.iter().cloned()).collect_vec();
            Daughter { features, ..Daughter::new(Symbol::Category(helper), loc) }
        };

        let flags = (0..free.len()).map(|at| flag(at, Some(false), loc));
        let features = flags.chain(lists.at_start()).collect_vec();
        self.add_rule(Rule { features, ..Rule::new(helper, Vec::new(), loc) });
        let mut daughters = vec![state(&|at| (required >> at & 1 != 0).then_some(true))];
        lists.bind(&mut daughters[0]);
        for (index, (daughter, split)) in free.iter().zip(splits).enumerate() {
            daughters.extend(split.map(|(_, absent)| self.unless_past(index, daughter, absent)));
            let Some(symbol) = split.map_or(Some(daughter.symbol), |split| split.0) else {
                continue;
            };
            let needed = order.before[index] & required | order.needs[index] & !required;
            let before = |at: usize| match at == index || order.before[at] >> index & 1 != 0 {
                true => Some(false),
                false => (needed >> at & 1 != 0).then_some(true),
            };
            let features = state(&|at| if at == index { Some(true) } else { before(at) }).features;
            let layout: Vec<(_, Layout)> =
                marks[index].iter().map(|&(side, mark)| (1 + side, mark)).collect_vec();
            let own = vec![state(&before), Daughter { symbol, ..daughter.clone() }];
            let step = Rule { features, layout, ..Rule::new(helper, own, loc) };
            if daughter.is_scattered {
                self.add_item_steps(&step, index);
            } else {
                self.add_rule(step);
            }
        }
        // Two rows of one rule have flags of their own.
        for feature in daughters.iter_mut().flat_map(|daughter| &mut daughter.features) {
            if feature.name.text.starts_with(PAST) && feature.value.as_variable().is_some() {
                feature.value = Value::variable(format!("{}.{}", feature.name.text, helper.0), loc);
            }
        }
        rule.term_head = rule.term_head.filter(|head| !row.daughters.contains(head)).map(|head| {
            if head < row.daughters.start {
                head
            } else {
                head + daughters.len() - row.daughters.len()
            }
        });
        replace(rule, row, daughters);
    }
}
