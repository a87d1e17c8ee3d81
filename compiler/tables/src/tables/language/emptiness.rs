//! Why a public category derives nothing. Lowering drops its rules, so the runtime cannot tell.

use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{CategoryId, Grammar, Role, RuleId, Shortest};
use ambigram_model::sets::{self, BitSet, CollectVec};

/// For each entry, the reason, or an empty text if it derives something. `lowered` is from `checked`.
pub(super) fn reasons(checked: &Grammar, lowered: &Grammar) -> Vec<String> {
    let mut has_rules = vec![false; lowered.categories.len()];
    for rule in &lowered.rules {
        has_rules[rule.mother.index()] = true;
    }
    // Nearly every grammar has sentences, and should not pay for the analysis.
    let mut analysis = None;
    let mut reasons = vec![String::new(); checked.entries.len()];
    for entry in 0..reasons.len() {
        if !has_rules[lowered.entries[entry].category.index()] {
            let analysis = analysis.get_or_insert_with(|| Analysis::new(checked));
            reasons[entry] = analysis.reason(checked.entries[entry].category);
        }
    }
    reasons
}

struct Analysis<'g> {
    grammar: &'g Grammar,
    shortest: Shortest,
    rules: Vec<Vec<RuleId>>,
    /// For each category, the daughters of its rules that derive nothing.
    needs: Vec<Vec<u32>>,
}

impl<'g> Analysis<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let mut needs = grammar.uses_graph();
        for needed in &mut needs {
            needed.retain(|&category| shortest.rule(CategoryId(category)).is_none());
        }
        Self { grammar, shortest, rules: grammar.rules_by_mother(), needs }
    }

    fn reason(&self, entry: CategoryId) -> String {
        if self.shortest.rule(entry).is_some() {
            return match self.grammar.gaps.is_empty() {
                true => "precedence, `!` or `order` rules out each way to derive it".into(),
                false => "no way to derive it has a gap for each filler, and no other".into(),
            };
        }
        let needed = sets::reachable(&self.needs, [entry.index()]);
        let is_undefined = |id: &CategoryId| self.rules[id.index()].is_empty();
        let all_needed = self.grammar.category_ids().filter(|id| needed.contains(id.index()));
        match &all_needed.filter(is_undefined).collect_vec()[..] {
            [] => format!("the recursion of {} never ends", self.names(&self.cycle(entry), "and")),
            [only] if *only == entry => "it has no rules".into(),
            only @ [_] => format!("it needs {}, which has no rules", self.names(only, "or")),
            several => format!("it needs {}, which have no rules", self.names(several, "or")),
        }
    }

    /// The named categories on a cycle that `entry` needs. Each category on the way must have rules,
    /// so that it needs another.
    fn cycle(&self, entry: CategoryId) -> Vec<CategoryId> {
        let mut path = Vec::new();
        let mut seen = BitSet::new(self.needs.len());
        let mut next = entry;
        while !seen.contains(next.index()) {
            seen.insert(next.index());
            path.push(next);
            next = CategoryId(self.needs[next.index()][0]);
        }
        let cycle = path.into_iter().skip_while(|&category| category != next);
        cycle.filter(|&category| self.grammar.category(category).role == Role::Named).collect_vec()
    }

    fn names(&self, categories: &[CategoryId], conjunction: &str) -> String {
        let name = |&id: &CategoryId| format!("`{}`", self.grammar.category(id).name.text);
        listed(categories.iter().map(name), conjunction)
    }
}
