//! Categories that derive themselves without reading a token.
//!
//! A *sole daughter* of a rule is a category whose sisters can all be empty. The cycles are those of
//! the graph from each mother to her sole daughters.

use super::checker::Checker;
use ambigram_model::grammar::{CategoryId, Daughter, Grammar, Role, Rule, Shortest};
use ambigram_model::sets;
use ambigram_model::source::Name;

/// A rule in a cycle, and the sole daughter that it leads on to.
struct Step<'g> {
    rule: &'g Rule,
    next: CategoryId,
}

impl Checker<'_> {
    /// Reports each set of categories that derive one another. If that is an error, it puts
    /// stand-ins for the rules that join them.
    pub(super) fn check_cycles(&mut self, shortest: &Shortest) {
        let edges = self.grammar.unit_graph(shortest);
        let components = sets::components(&edges);
        for members in &components.members {
            // A cycle that derives nothing has been reported as that.
            if components.is_cyclic(&edges, members[0] as usize)
                && shortest.rule(CategoryId(members[0])).is_some()
            {
                let mut first = members[0];
                for &member in members {
                    first = first.min(member);
                }
                self.report_cycle(CategoryId(first), shortest);
            }
        }
        if self.grammar.is_ambiguous {
            return;
        }
        let mut replaced = 0;
        for index in 0..self.grammar.rules.len() {
            let rule @ &Rule { mother, loc, .. } = &self.grammar.rules[index];
            let mut is_in_cycle =
                self.role(mother) == Role::List && components.is_cyclic(&edges, mother.index());
            for daughter in Grammar::sole_daughters(rule, shortest) {
                is_in_cycle |= components.of[daughter.index()] == components.of[mother.index()];
            }
            if is_in_cycle {
                let symbol = self.add_stand_in(Name { text: format!("cycle {replaced}"), loc });
                self.grammar.rules[index] =
                    Rule::new(mother, vec![Daughter::new(symbol, loc)], loc);
                replaced += 1;
            }
        }
    }

    fn report_cycle(&mut self, start: CategoryId, shortest: &Shortest) {
        let severity = self.derivation_severity();
        let Name { text, loc } = &self.grammar.category(start).name;
        if self.role(start) == Role::List {
            let message = format!("`{text}` repeats something that can be empty");
            let diagnostic = self.context.diagnostics.add(severity, *loc, message);
            diagnostic.note("that is a cycle: any text has endlessly many readings");
            diagnostic.help("make the item read at least one token");
            return;
        }
        let cycle = shortest_cycle(&self.grammar, shortest, start);
        let mut forms = vec![text.clone()];
        for step in &cycle {
            if step.rule.daughters.len() > 1 {
                forms.push(self.show_daughters(step.rule));
            }
            forms.push(self.grammar.category(step.next).name.text.clone());
        }
        let message = format!("`{text}` derives itself without reading a token");
        let diagnostic = self.context.diagnostics.add(severity, cycle[0].rule.loc, message);
        diagnostic.note(format!("the cycle is {}", forms.join(" => ")));
        diagnostic.help("remove one of these rules, or make it read a token");
    }
}

/// A shortest cycle through `start`, by breadth-first search.
fn shortest_cycle<'g>(
    grammar: &'g Grammar,
    shortest: &Shortest,
    start: CategoryId,
) -> Vec<Step<'g>> {
    let by_mother = grammar.rules_by_mother();
    let mut reached_by: Vec<Option<&Rule>> = vec![None; grammar.categories.len()];
    let mut queue = vec![start];
    let mut done = 0;
    while done < queue.len() && reached_by[start.index()].is_none() {
        for id in &by_mother[queue[done].index()] {
            let rule = &grammar.rules[id.index()];
            for daughter in Grammar::sole_daughters(rule, shortest) {
                if reached_by[daughter.index()].is_none() {
                    reached_by[daughter.index()] = Some(rule);
                    queue.push(daughter);
                }
            }
        }
        done += 1;
    }
    // Each link is taken as it is followed, so the walk back ends when it is at `start` again.
    let mut cycle = Vec::new();
    let mut next = start;
    while let Some(rule) = reached_by[next.index()].take() {
        cycle.insert(0, Step { rule, next });
        next = rule.mother;
    }
    cycle
}
