//! The table from which syntax trees are built and formatted (see `ambigram_runtime::syntax`).

use super::TableWriter;
use super::layouts::{self, Layouts};
use super::lr::shortcuts::only_renames;
use super::lr::steps::LrTables;
use ambigram_format::forest::Showing;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Role, Rule};
use ambigram_model::sets::{MergeSort, empty_lists};

/// How a rule appears in a tree.
pub(super) fn showing(grammar: &Grammar, rule: &Rule) -> Showing {
    match grammar.category(rule.mother).role {
        _ if rule.source.is_none() => Showing::Chain,
        Role::Named => Showing::Node,
        Role::Free => Showing::Part,
        _ => Showing::Helper,
    }
}

/// The rules that the LR table may pass over, and which a tree must show all the same.
#[derive(Default)]
struct Renamings {
    /// For each category, in order, the categories that it leads to through such a rule.
    targets: Vec<Vec<u32>>,
    /// For each of those, the first such rule on the way.
    rules: Vec<Vec<u32>>,
}

impl Renamings {
    fn new(grammar: &Grammar) -> Self {
        // For each category, the rules that rename another to it, each with that other.
        let mut below: Vec<Vec<(u32, usize)>> = empty_lists(grammar.categories.len());
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            if only_renames(grammar, rule)
                && let Some(daughter) = rule.daughters[0].symbol.category()
            {
                let shown = if rule.source.is_some() { id.0 } else { NONE };
                below[rule.mother.index()].push((shown, daughter.index()));
            }
        }
        let mut renamings = Self::default();
        // For each category, the latest one from which it was reached.
        let mut reached_from = vec![usize::MAX; below.len()];
        for wanted in 0..below.len() {
            let mut found = Vec::new();
            let mut open = vec![(NONE, wanted)];
            while let Some((first_shown, category)) = open.pop() {
                if std::mem::replace(&mut reached_from[category], wanted) == wanted {
                    continue;
                } else if first_shown != NONE {
                    found.push((category as u32, first_shown));
                }
                for &(shown, daughter) in &below[category] {
                    open.push((if first_shown == NONE { shown } else { first_shown }, daughter));
                }
            }
            found.merge_sort_by(|first, second| first.0.cmp(&second.0));
            renamings.push(&found);
        }
        renamings
    }

    fn push(&mut self, found: &[(u32, u32)]) {
        let mut targets = Vec::new();
        let mut rules = Vec::new();
        for &(target, rule) in found {
            targets.push(target);
            rules.push(rule);
        }
        self.targets.push(targets);
        self.rules.push(rules);
    }
}

/// For each rule, the category of each daughter, or `NONE` for a token.
fn daughters(grammar: &Grammar) -> Vec<Vec<u32>> {
    let mut all = Vec::new();
    for rule in &grammar.rules {
        let mut categories = Vec::with_capacity(rule.daughters.len());
        for daughter in &rule.daughters {
            categories.push(daughter.symbol.category().map_or(NONE, |category| category.0));
        }
        all.push(categories);
    }
    all
}

/// The daughter whose meaning `rule` passes up, or `NONE`.
fn head(rule: &Rule) -> u32 {
    rule.head().map_or(NONE, |head| head as u32)
}

/// The table for the parser's `grammar`. `lr` is its deterministic parser, if it has one.
pub(crate) fn write(grammar: &Grammar, lr: Option<&LrTables>, layouts: &Layouts) -> Vec<u8> {
    let Grammar { rules, categories, entries, .. } = grammar;
    let mut showings = Vec::new();
    for rule in rules {
        showings.push(showing(grammar, rule) as u8);
    }
    let mut lists = Vec::new();
    for category in categories {
        lists.push(u8::from(category.role == Role::List));
    }
    let steps = lr.map_or(&[][..], |lr| &lr.steps);
    let renamings = if lr.is_some() { Renamings::new(grammar) } else { Renamings::default() };
    TableWriter::default()
        .number(grammar.error_token().map_or(NONE, |token| token.0) as usize)
        .u32s_by(entries.len(), &|entry| entries[entry].category.0)
        .u32s_by(steps.len(), &|step| steps[step].0.rule.0)
        .u32s_by(rules.len(), &|rule| rules[rule].mother.0)
        .lists(&daughters(grammar))
        .bytes(&showings)
        .u32s_by(rules.len(), &|rule| head(&rules[rule]))
        .bytes(&lists)
        .u32s_by(categories.len(), &|category| categories[category].source.0)
        .texts_by(categories.len(), &|category| &categories[category].name.text)
        .lists(&renamings.targets)
        .lists(&renamings.rules)
        .u32s_by(rules.len(), &|rule| layouts::encode(rules[rule].origin))
        .u32s(&layouts.entries)
        .lists(&layouts.scripts)
        .flag(layouts.breaks_lines)
        .finish()
}
