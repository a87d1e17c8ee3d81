//! The head link closure: for each wanted category, the best way down through head rules to each
//! rule that has a pattern.
//!
//! A head rule is a *bracket* if it prints something and lies on a cycle of head rules, or if it
//! encloses what its category can also say bare. The best way has the fewest brackets, and among
//! those takes the earliest rules. A way to another variant of the same rule is a *detour*.

use super::{Family, Pivot, rivals};
use ambigram_format::script::Piece;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{CategoryId, Grammar, Role, Rule, RuleId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, FastMap, Interner};

pub(super) struct Links {
    pub families: Vec<Family>,
    pub family_of: Vec<Option<usize>>,
    /// The runtime's tables of the same names.
    pub head_rules: Vec<Vec<u32>>,
    pub brackets: Vec<u32>,
    pub has_rivals: bool,
    pub contested: Vec<u8>,
    pub plans: Vec<Vec<u32>>,
    pub detours: Vec<Vec<u32>>,
    pub links: Interner<[u32; 2]>,
    /// The most daughters that one chain of links puts before its pivot.
    pub widest: usize,
}

struct Graph<'a> {
    grammar: &'a Grammar,
    heads: &'a [Option<(usize, CategoryId)>],
    usable: &'a [Vec<RuleId>],
    scripts: &'a [Vec<(Piece, usize)>],
    /// For each rule, whether it is a bracket.
    is_bracket: Vec<bool>,
}

/// A category that has been reached: by which link, and past how many daughters and brackets.
#[derive(Clone, Copy)]
struct Arrival {
    category: CategoryId,
    link: u32,
    width: usize,
    brackets: usize,
}

impl Graph<'_> {
    fn source(&self, category: CategoryId) -> usize {
        self.grammar.category(category).source.index()
    }

    /// `component` has that of each category as it was written, in the graph of head rules.
    fn find_brackets(&self, component: &[u32]) -> Vec<bool> {
        let grammar = self.grammar;
        let mut dispensable = FastMap::default();
        let is_bracket = |(rule, head): (&Rule, &Option<(usize, CategoryId)>)| match head {
            _ if grammar.has_features => rivals::is_term_bracket(grammar, rule),
            None => false,
            Some((_, head))
                if component[self.source(rule.mother)] == component[self.source(*head)] =>
            {
                rule.daughters.len() > 1
            }
            Some(_) => {
                let judge = || rivals::is_dispensable(grammar, rule, self.heads);
                rivals::is_enclosure(grammar, rule)
                    && *dispensable.entry(rule.source).or_insert_with(judge)
            }
        };
        grammar.rules.iter().zip(self.heads).map(is_bracket).collect_vec()
    }

    /// The usable rules of a variant and of the smaller ones that it is chained to, in source order.
    fn rules(&self, category: CategoryId) -> Vec<RuleId> {
        let mut rules = self.usable[category.index()].clone();
        let source = |rule: &RuleId| self.grammar.rules[rule.index()].source;
        while let Some((_, smaller)) =
            rules.pop_if(|rule| source(rule).is_none()).and_then(|rule| self.heads[rule.index()])
        {
            rules.extend(&self.usable[smaller.index()]);
        }
        rules.merge_sort_by_key(source);
        rules
    }

    /// Shows `visit` each pivot under `wanted` with its link, the best ways first.
    fn descend(
        &self,
        wanted: CategoryId,
        links: &mut Interner<[u32; 2]>,
        mut visit: impl FnMut(RuleId, Arrival),
    ) {
        let mut seen = FastMap::default();
        let mut layer = vec![Arrival { category: wanted, link: NONE, width: 0, brackets: 0 }];
        while !layer.is_empty() {
            let mut open = layer.drain(..).rev().collect_vec();
            while let Some(arrival) = open.pop() {
                if seen.insert(arrival.category, ()).is_some() {
                    continue;
                }
                let base = open.len();
                for rule in self.rules(arrival.category) {
                    let Some((_, category)) = self.heads[rule.index()] else {
                        visit(rule, arrival);
                        continue;
                    };
                    let link = if self.scripts[rule.index()].len() > 1 {
                        links.intern([rule.0, arrival.link])
                    } else {
                        arrival.link
                    };
                    let is_bracket = self.is_bracket[rule.index()];
                    let next = Arrival {
                        brackets: arrival.brackets + usize::from(is_bracket),
                        category,
                        link,
                        width: arrival.width + self.grammar.rules[rule.index()].daughters.len(),
                    };
                    if is_bracket { &mut layer } else { &mut open }.push(next);
                }
                open[base..].reverse();
            }
        }
    }

    /// The categories that are said with a value of their own, and not only as heads.
    fn wanted(&self) -> Vec<CategoryId> {
        let mut wanted = self.grammar.entries.iter().map(|entry| entry.category).collect_vec();
        for piece in self.usable.iter().flatten().flat_map(|rule| &self.scripts[rule.index()]) {
            if let (Piece::Category(category), _) = piece {
                wanted.push(CategoryId(*category));
            }
        }
        // To keep to a restriction, a value may be said afresh within a head rule that prints.
        if self.grammar.has_restrictions() {
            let printing = self
                .grammar
                .rules
                .iter()
                .zip(self.heads)
                .filter(|(rule, _)| rule.daughters.len() > 1);
            wanted.extend(printing.filter_map(|(_, head)| head.map(|head| head.1)));
        }
        wanted.merge_sort();
        wanted.dedup();
        wanted
    }
}

impl Links {
    pub fn new(
        grammar: &Grammar,
        heads: &[Option<(usize, CategoryId)>],
        usable: &[Vec<RuleId>],
        scripts: &[Vec<(Piece, usize)>],
    ) -> Self {
        let count = grammar.categories.len();
        let mut graph = Graph { grammar, heads, usable, scripts, is_bracket: Vec::new() };
        let (mut down, mut both) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (rule, head) in grammar.rules.iter().zip(heads) {
            if let Some((mother, head)) =
                head.map(|head| (graph.source(rule.mother), graph.source(head.1)))
            {
                down[mother].push(head as u32);
                both[mother].push(head as u32);
                both[head].push(mother as u32);
            }
        }
        graph.is_bracket = graph.find_brackets(&sets::components(&down).of);
        let (kin, mut numbers, mut families) =
            (sets::components(&both).of, Interner::default(), Vec::new());
        let mut family = |leader: CategoryId| {
            let number = numbers.intern(kin[graph.source(leader)]) as usize;
            families
                .extend((number == families.len()).then(|| Family { leader, pivots: Vec::new() }));
            number
        };
        let has_family = |id: CategoryId| {
            grammar.category(id).ty.is_some() && grammar.category(id).role != Role::List
        };
        let family_of =
            grammar.category_ids().map(|id| has_family(id).then(|| family(id))).collect_vec();

        let mut links = Self {
            families,
            family_of,
            head_rules: vec![Vec::new(); count],
            brackets: (0..)
                .zip(&graph.is_bracket)
                .filter(|own| *own.1)
                .map(|own| own.0)
                .collect_vec(),
            has_rivals: grammar.has_features && rivals::has_term_rivals(grammar),
            plans: vec![Vec::new(); count],
            contested: Vec::new(),
            detours: vec![Vec::new(); count],
            links: Interner::default(),
            widest: 0,
        };
        let mut pivot_of = FastMap::default();
        let mut all = usable.iter().flatten().copied().collect_vec();
        all.merge_sort();
        for id in all {
            let rule = &grammar.rules[id.index()];
            match (heads[id.index()], links.family_of[rule.mother.index()]) {
                (Some(_), _) => links.head_rules[rule.mother.index()].push(id.0),
                (None, Some(family)) => {
                    let pivots = &mut links.families[family].pivots;
                    pivot_of.entry(rule.source).or_insert_with(|| {
                        pivots.push(Pivot { rules: Vec::new(), plain: true });
                        pivots.len() - 1
                    });
                }
                (None, None) => {}
            }
        }
        let mut contested = Vec::new();
        for wanted in graph.wanted() {
            let Some(family) = links.family_of[wanted.index()] else { continue };
            let pivots = &mut links.families[family].pivots;
            let mut row = vec![[NONE; 2]; pivots.len()];
            // For each pivot, the variants that have been found, and the brackets of the first.
            let mut found = vec![(Vec::new(), 0); pivots.len()];
            graph.descend(wanted, &mut links.links, |rule, arrival| {
                let pivot = pivot_of[&grammar.rules[rule.index()].source];
                let (variants, brackets) = &mut found[pivot];
                let script = &scripts[rule.index()];
                if variants.contains(&script) {
                    return;
                } else if variants.is_empty() {
                    row[pivot] = [rule.0, arrival.link];
                    *brackets = arrival.brackets;
                } else {
                    links.detours[wanted.index()].extend([pivot as u32, rule.0, arrival.link]);
                    contested.extend((arrival.brackets == *brackets).then_some(rule));
                }
                variants.push(script);
                links.widest = links.widest.max(arrival.width);
            });
            for (pivot, &[rule, link]) in pivots.iter_mut().zip(&row) {
                if rule != NONE && !pivot.rules.contains(&RuleId(rule)) {
                    pivot.rules.push(RuleId(rule));
                }
                pivot.plain &= rule != NONE && link == NONE && pivot.rules.len() == 1;
            }
            links.plans[wanted.index()] = row.into_flattened();
        }
        if !links.brackets.is_empty() {
            links.mark_contested(grammar, contested);
        }
        links
    }

    /// Marks every variant of the rules that may have a rival. Some are `known` to.
    fn mark_contested(&mut self, grammar: &Grammar, mut known: Vec<RuleId>) {
        for family in &self.families {
            let pivots = family.pivots.iter().filter_map(|pivot| pivot.rules.first().copied());
            known.extend(rivals::contested(grammar, &pivots.collect_vec()));
        }
        if known.is_empty() {
            return;
        }
        let sources: FastMap<_, _> =
            known.iter().map(|id| (grammar.rules[id.index()].source, ())).collect();
        self.has_rivals = true;
        self.contested = grammar
            .rules
            .iter()
            .map(|rule| sources.contains_key(&rule.source).into())
            .collect_vec();
        // The quick generator must know the rule of such a pivot.
        for pivot in self.families.iter_mut().flat_map(|family| &mut family.pivots) {
            pivot.plain &= pivot.rules.iter().all(|rule| self.contested[rule.index()] == 0);
        }
    }
}
