//! The head link closure: for each wanted category, the best way down through head rules to each
//! pivot. That way is the category's *plan* for the pivot.
//!
//! A head rule is a *bracket* if it prints something and lies on a cycle of head rules, or if it
//! encloses what its category can also print bare. The best way has the fewest brackets, and among
//! those takes the earliest rules. A way to another variant of the same rule is a *detour*.

use super::families::Families;
use super::rivals;
use super::scripts::Scripts;
#[cfg(feature = "general")]
use super::term_rivals;
use ambigram_format::script::Piece;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{CategoryId, Grammar, RuleId};
use ambigram_model::sets::{self, BitSet, FastSet, Interner, MergeSort, empty_lists};

/// The runtime's tables of the same names.
#[derive(Default)]
pub(super) struct Links {
    /// For each category, its usable head rules.
    pub head_rules: Vec<Vec<u32>>,
    /// The rules that are brackets.
    pub brackets: Vec<u32>,
    pub has_rivals: bool,
    /// For each rule, whether it may have a rival. It is empty if none has.
    pub contested: Vec<bool>,
    /// For each wanted category, a rule and a link for each pivot of its family.
    pub plans: Vec<Vec<u32>>,
    /// For each wanted category, triples of a pivot, a rule and a link.
    pub detours: Vec<Vec<u32>>,
    /// A *link* is a head rule that prints something, and the link above it or `NONE`.
    pub links: Interner<[u32; 2]>,
    /// The most daughters that one chain of links puts before its pivot.
    pub widest: usize,
}

/// A way down through head rules: its last link, and how many daughters and brackets it has passed.
#[derive(Clone, Copy)]
struct Way {
    /// Where it has arrived.
    category: CategoryId,
    link: u32,
    width: usize,
    brackets: usize,
}

struct HeadGraph<'a> {
    grammar: &'a Grammar,
    scripts: &'a Scripts,
    /// For each rule, whether it is a bracket.
    is_bracket: Vec<bool>,
}

fn find_brackets(grammar: &Grammar, heads: &[Option<CategoryId>]) -> Vec<bool> {
    let mut down = empty_lists(grammar.categories.len());
    for (index, rule) in grammar.rules.iter().enumerate() {
        if let Some(head) = heads[index] {
            down[grammar.source_of(rule.mother).index()].push(grammar.source_of(head).0);
        }
    }
    let components = sets::components(&down).of;
    let component = |category: CategoryId| components[grammar.source_of(category).index()];
    // The variants of one rule get one answer, since it takes a pass over the grammar.
    let mut sources = Interner::default();
    let mut is_dispensable = Vec::new();
    let mut is_bracket = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        is_bracket.push(match heads[index] {
            _ if grammar.has_features => rivals::is_term_bracket(grammar, rule),
            None => false,
            Some(head) if component(head) == component(rule.mother) => rule.daughters.len() > 1,
            Some(_) if !rivals::is_enclosure(grammar, rule) => false,
            Some(_) => {
                let number = sources.intern(rule.source.map_or(NONE, |source| source.0)) as usize;
                if number == is_dispensable.len() {
                    is_dispensable.push(rivals::is_dispensable(grammar, rule, heads));
                }
                is_dispensable[number]
            }
        });
    }
    is_bracket
}

impl HeadGraph<'_> {
    /// The usable rules of a variant and of the smaller ones that it is chained to, in source order.
    fn rules(&self, category: CategoryId) -> Vec<RuleId> {
        let source = |id: RuleId| self.grammar.rule(id).source;
        let mut rules = self.scripts.usable[category.index()].clone();
        // The rule that leads to a smaller variant has no source, and comes last.
        while let Some(&last) = rules.last()
            && source(last).is_none()
        {
            rules.pop();
            let Some(smaller) = self.scripts.heads[last.index()] else { break };
            rules.extend_from_slice(&self.scripts.usable[smaller.index()]);
        }
        rules.merge_sort_by(|&first, &second| source(first).cmp(&source(second)));
        rules
    }

    /// Shows `visit` each pivot under `wanted` with the way to it, the best ways first.
    ///
    /// The search is breadth-first in the brackets, and depth-first in the other head rules.
    fn descend(
        &self,
        wanted: CategoryId,
        links: &mut Interner<[u32; 2]>,
        visit: &mut dyn FnMut(RuleId, Way),
    ) {
        let mut seen = BitSet::new(self.grammar.categories.len());
        let mut past_bracket = vec![Way { category: wanted, link: NONE, width: 0, brackets: 0 }];
        while !past_bracket.is_empty() {
            let mut open = std::mem::take(&mut past_bracket);
            open.reverse();
            while let Some(way) = open.pop() {
                if !seen.insert(way.category.index()) {
                    continue;
                }
                let known = open.len();
                for &rule in &self.rules(way.category) {
                    let Some(category) = self.scripts.heads[rule.index()] else {
                        visit(rule, way);
                        continue;
                    };
                    let prints = self.scripts.all[rule.index()].len() > 1;
                    let link = if prints { links.intern([rule.0, way.link]) } else { way.link };
                    let width = way.width + self.grammar.rule(rule).daughters.len();
                    if self.is_bracket[rule.index()] {
                        past_bracket.push(Way {
                            category,
                            link,
                            width,
                            brackets: way.brackets + 1,
                        });
                    } else {
                        open.push(Way { category, link, width, brackets: way.brackets });
                    }
                }
                // The earliest rule must be on top.
                open[known..].reverse();
            }
        }
    }

    /// The categories that are printed with a value of their own, and not only as heads.
    fn wanted(&self) -> BitSet {
        let grammar = self.grammar;
        let mut wanted = BitSet::new(grammar.categories.len());
        for entry in &grammar.entries {
            wanted.insert(entry.category.index());
        }
        let has_restrictions = grammar.has_restrictions();
        for (index, rule) in grammar.rules.iter().enumerate() {
            if self.scripts.is_usable[index] {
                for &(piece, _) in &self.scripts.all[index] {
                    if let Piece::Category(category) = piece {
                        wanted.insert(category as usize);
                    }
                }
            }
            // To keep to a restriction, a value may be printed afresh within a head rule that prints.
            if let Some(head) = self.scripts.heads[index]
                && has_restrictions
                && rule.daughters.len() > 1
            {
                wanted.insert(head.index());
            }
        }
        wanted
    }
}

impl Links {
    /// Makes the plans, and notes in each pivot of the `families` which rules they use.
    pub fn new(grammar: &Grammar, scripts: &Scripts, families: &mut Families) -> Self {
        let count = grammar.categories.len();
        let mut links = Self {
            head_rules: empty_lists(count),
            plans: empty_lists(count),
            detours: empty_lists(count),
            #[cfg(feature = "general")]
            has_rivals: grammar.has_features && term_rivals::has_rivals(grammar),
            ..Self::default()
        };
        let graph =
            HeadGraph { grammar, scripts, is_bracket: find_brackets(grammar, &scripts.heads) };
        for id in grammar.rule_ids() {
            if graph.is_bracket[id.index()] {
                links.brackets.push(id.0);
            }
            if scripts.is_usable[id.index()] && scripts.heads[id.index()].is_some() {
                links.head_rules[grammar.rule(id).mother.index()].push(id.0);
            }
        }
        let mut contested = Vec::new();
        for wanted in graph.wanted().members() {
            links.plan(&graph, CategoryId::new(wanted), families, &mut contested);
        }
        // Rivals matter only where one may save a bracket.
        if !links.brackets.is_empty() {
            links.mark_contested(grammar, families, contested);
        }
        links
    }

    /// Makes the plans of one category. A detour with no more brackets than its plan is `contested`.
    fn plan(
        &mut self,
        graph: &HeadGraph<'_>,
        wanted: CategoryId,
        families: &mut Families,
        contested: &mut Vec<RuleId>,
    ) {
        let Some(family) = families.of[wanted.index()] else { return };
        let pivots = &mut families.all[family].pivots;
        let scripts = &graph.scripts.all;
        let mut plans = vec![[NONE; 2]; pivots.len()];
        // For each pivot, the variants that have been found, and the brackets before the first.
        let mut variants: Vec<Vec<RuleId>> = empty_lists(pivots.len());
        let mut fewest_brackets = vec![0; pivots.len()];
        graph.descend(wanted, &mut self.links, &mut |rule, way| {
            let pivot = families.pivot_of[rule.index()];
            let known = &mut variants[pivot];
            if known.iter().any(|other| scripts[other.index()] == scripts[rule.index()]) {
                return;
            }
            if known.is_empty() {
                plans[pivot] = [rule.0, way.link];
                fewest_brackets[pivot] = way.brackets;
            } else {
                self.detours[wanted.index()].extend_from_slice(&[pivot as u32, rule.0, way.link]);
                if way.brackets == fewest_brackets[pivot] {
                    contested.push(rule);
                }
            }
            known.push(rule);
            self.widest = self.widest.max(way.width);
        });
        for index in 0..pivots.len() {
            let pivot = &mut pivots[index];
            let [rule, link] = plans[index];
            if rule != NONE && !pivot.rules.contains(&RuleId(rule)) {
                pivot.rules.push(RuleId(rule));
            }
            pivot.plain &= rule != NONE && link == NONE && pivot.rules.len() == 1;
        }
        self.plans[wanted.index()] = plans.as_flattened().to_vec();
    }

    /// Marks every variant of the rules that may have a rival. Some are `known` to.
    fn mark_contested(
        &mut self,
        grammar: &Grammar,
        families: &mut Families,
        mut known: Vec<RuleId>,
    ) {
        for family in &families.all {
            let mut pivots = Vec::new();
            for pivot in &family.pivots {
                if let Some(&rule) = pivot.rules.first() {
                    pivots.push(rule);
                }
            }
            known.append(&mut rivals::contested(grammar, &pivots));
        }
        if known.is_empty() {
            return;
        }
        let mut sources = FastSet::default();
        for &id in &known {
            sources.insert(grammar.rule(id).source);
        }
        self.has_rivals = true;
        for rule in &grammar.rules {
            self.contested.push(sources.contains(&rule.source));
        }
        // The generator's fast path must know the rule of such a pivot.
        for family in &mut families.all {
            for pivot in &mut family.pivots {
                pivot.plain &= !pivot.rules.iter().any(|rule| self.contested[rule.index()]);
            }
        }
    }
}
