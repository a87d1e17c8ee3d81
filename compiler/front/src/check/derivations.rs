//! Categories that derive nothing, that derive themselves, or that nothing uses.

use super::Checker;
use ambigram_model::diagnostic::{Severity, listed};
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, Role, Rule, Shortest, Symbol, TokenKind,
};
use ambigram_model::sets;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use std::collections::VecDeque;

impl Checker<'_> {
    pub(super) fn check_derivations(&mut self) {
        let is_sound = self.context.diagnostics.error_count() == 0;
        if self.grammar.entries.is_empty() && self.maybe_defined.is_empty() {
            let first = self.grammar.categories.first().map(|category| &category.name);
            let loc = first
                .or(self.grammar.module.as_ref().map(|module| &module.name))
                .map(|name| name.loc);
            let error = self
                .context
                .diagnostics
                .error(loc.unwrap_or_default(), "the grammar has no `pub` category");
            error.help(format!(
                "write `pub {} = …` for each category to parse or generate",
                first.map_or("name", |name| &name.text)
            ));
        } else if is_sound && !self.context.has_left_out {
            self.warn_of_unused();
        }
        self.check_defined();
        let shortest = self.check_productive();
        self.check_empty_trees(&shortest);
        // Features may end what would be a cycle without them.
        if !self.grammar.has_features {
            self.check_cycles(&shortest);
        }
    }

    /// Reports the categories that have no rules.
    fn check_defined(&mut self) {
        let mut is_defined = self.categories.iter().map(|draft| draft.faulty).collect_vec();
        self.grammar.rules.iter().for_each(|rule| is_defined[rule.mother.index()] = true);
        let categories = self.grammar.categories.iter().zip(&is_defined);
        for (index, (category, _)) in
            categories.clone().enumerate().filter(|(_, (_, is_defined))| !**is_defined)
        {
            let (name, diagnostics) = (&category.name, &mut self.context.diagnostics);
            let is_public =
                self.grammar.entries.iter().any(|entry| entry.category.index() == index);
            let diagnostic = match is_public {
                _ if self.maybe_defined.contains(&name.text) => continue,
                true => diagnostics.error(name.loc, format!("`{}` has no rules", name.text)),
                false => diagnostics
                    .warning(name.loc, format!("`{}` is used but never defined", name.text)),
            };
            diagnostic.suggest(
                &name.text,
                categories.clone().filter(|other| *other.1).map(|other| other.0.name.text.as_str()),
            );
        }
        self.categories
            .iter_mut()
            .zip(is_defined)
            .for_each(|(draft, is_defined)| draft.faulty |= !is_defined);
    }

    /// In an NLTK file only a start that was left to be understood is worth a word.
    fn warn_of_guessed_starts(&mut self, reachable: &sets::BitSet) {
        for (start, _) in self.nltk_starts.iter().filter(|(_, is_declared)| !is_declared) {
            let lost = self.grammar.categories.iter().enumerate().filter(|(index, category)| {
                category.name.loc.file == start.loc.file && !reachable.contains(*index)
            });
            let lost = listed(lost.map(|(_, category)| format!("`{}`", category.name.text)), "and");
            if !lost.is_empty() {
                let message = format!(
                    "the first rule makes `{}` the start, which leaves the rules of {lost} unreachable",
                    start.text
                );
                self.context
                    .diagnostics
                    .warning(start.loc, message)
                    .help("name the start with `%start`");
            }
        }
    }

    fn warn_of_unused(&mut self) {
        let reachable = self.grammar.reachable();
        self.warn_of_guessed_starts(&reachable);
        let is_nltk = |loc: ambigram_model::source::Loc| {
            self.nltk_starts.iter().any(|(start, _)| start.loc.file == loc.file)
        };
        let (grammar, diagnostics) = (&self.grammar, &mut self.context.diagnostics);
        for (index, category) in grammar.categories.iter().enumerate() {
            if category.role == Role::Named
                && !reachable.contains(index)
                && !is_nltk(category.name.loc)
                && !category.name.text.starts_with('_')
            {
                let message = format!(
                    "the rules of `{}` are unreachable: no `pub` category uses it",
                    category.name.text
                );
                diagnostics.warning(category.name.loc, message);
            }
        }
        let mut used = vec![false; grammar.tokens.len()];
        for symbol in grammar.rules.iter().flat_map(Rule::symbols) {
            if let Symbol::Token(token) = symbol {
                used[token.index()] = true;
            }
        }
        // A literal is declared by its first mention, so a misspelt one after `!` is a new token.
        for rule in &grammar.rules {
            let at_start = rule.not_first.iter().map(|restriction| restriction.token);
            for id in at_start.chain(rule.not_before.iter().copied()) {
                let token = &grammar.tokens[id.index()];
                if matches!(token.kind, TokenKind::Literal) && !used[id.index()] {
                    let name = &token.name.text;
                    let message = format!("no rule reads `{name:?}`, so its `!` has no effect");
                    let read = grammar.tokens.iter().zip(&used).filter(|(_, used)| **used);
                    let words = read.map(|(token, _)| token.name.text.as_str());
                    let is_word = name.contains(char::is_alphanumeric);
                    diagnostics
                        .warning(token.name.loc, message)
                        .suggest(name, words.filter(|_| is_word));
                    used[id.index()] = true;
                }
            }
        }
        for (token, used) in grammar.tokens.iter().zip(used) {
            if matches!(token.kind, TokenKind::Pattern(_))
                && !used
                && !token.name.text.starts_with('_')
            {
                diagnostics.warning(
                    token.name.loc,
                    format!("no rule uses the token `{}`", token.name.text),
                );
            }
        }
        for ((_, name), declared) in self.levels.iter().filter(|(_, declared)| !declared.used) {
            diagnostics.warning(
                declared.loc,
                format!(
                    "the precedence of `{name}` is not used: no token or `#[prec]` has that name"
                ),
            );
        }
    }

    /// Reports the categories that derive nothing through no fault of another, and gives each a rule.
    fn check_productive(&mut self) -> Shortest {
        loop {
            let shortest = Shortest::new(&self.grammar);
            let is_barren = |category: u32| shortest.rule(CategoryId(category)).is_none();
            if !(0..self.grammar.categories.len() as u32).any(is_barren) {
                return shortest;
            }
            let mut needs = self.grammar.uses_graph();
            needs.iter_mut().for_each(|needed| needed.retain(|&category| is_barren(category)));
            let components = sets::components(&needs);
            for (index, members) in components.members.iter().enumerate() {
                let is_root = members
                    .iter()
                    .flat_map(|&member| &needs[member as usize])
                    .all(|&needed| components.of[needed as usize] as usize == index);
                if is_root && is_barren(members[0]) {
                    self.report_barren(members);
                }
            }
            if self.grammar.is_ambiguous {
                return shortest;
            }
        }
    }

    fn report_barren(&mut self, members: &[u32]) {
        let mut named = members.iter().map(|&member| CategoryId(member)).collect_vec();
        named.retain(|&category| self.grammar.category(category).role == Role::Named);
        named.merge_sort();
        let first = named.first().copied().unwrap_or(CategoryId(members[0]));
        let name = self.grammar.category(first).name.clone();
        if !named.iter().any(|category| self.categories[category.index()].faulty) {
            let others = listed(
                named
                    .iter()
                    .map(|&category| format!("`{}`", self.grammar.category(category).name.text)),
                "or",
            );
            let severity =
                if self.grammar.is_ambiguous { Severity::Warning } else { Severity::Error };
            let error = self.context.diagnostics.add(
                severity,
                name.loc,
                format!("`{}` derives nothing", name.text),
            );
            error
                .note(format!("each of its rules needs {others} again"))
                .help("add a rule that ends the recursion");
        }
        if self.grammar.is_ambiguous {
            return;
        }
        let daughter = Daughter::new(
            Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::StandIn)),
            name.loc,
        );
        self.grammar.rules.push(Rule::new(first, vec![daughter], name.loc));
    }

    /// Reports each set of categories that derive one another, and puts stand-ins for the rules that join them.
    fn check_cycles(&mut self, shortest: &Shortest) {
        let severity = if self.grammar.is_ambiguous { Severity::Warning } else { Severity::Error };
        let edges = self.grammar.unit_graph(shortest);
        let components = sets::components(&edges);
        for members in components.members.iter().filter(|members| {
            components.is_cyclic(&edges, members[0] as usize)
                && shortest.rule(CategoryId(members[0])).is_some()
        }) {
            let start = members.iter().copied().min().map_or(CategoryId(0), CategoryId);
            let cycle = shortest_cycle(&self.grammar, shortest, start);
            let category = self.grammar.category(start);
            let diagnostics = &mut self.context.diagnostics;
            if category.role == Role::List {
                let error = diagnostics.add(
                    severity,
                    category.name.loc,
                    format!("`{}` repeats something that can be empty", category.name.text),
                );
                error
                    .note("that is a cycle: any text has endlessly many readings")
                    .help("make the item read at least one token");
            } else {
                let mut steps = vec![category.name.text.clone()];
                for &(rule, next) in &cycle {
                    steps.extend((rule.daughters.len() > 1).then(|| {
                        rule.symbols()
                            .map(|symbol| self.grammar.show(symbol))
                            .collect_vec()
                            .join(" ")
                    }));
                    steps.push(self.grammar.category(next).name.text.clone());
                }
                let error = diagnostics.add(
                    severity,
                    cycle[0].0.loc,
                    format!("`{}` derives itself without reading a token", category.name.text),
                );
                error
                    .note(format!("the cycle is {}", steps.join(" => ")))
                    .help("remove one of these rules, or make it read a token");
            }
        }
        if self.grammar.is_ambiguous {
            return;
        }
        let stand_in = self.grammar.tokens.len();
        for index in 0..self.grammar.rules.len() {
            let rule = &self.grammar.rules[index];
            let mother = rule.mother.index();
            let joins =
                |daughter: CategoryId| components.of[daughter.index()] == components.of[mother];
            let repeats_nothing = self.grammar.categories[mother].role == Role::List
                && components.is_cyclic(&edges, mother);
            if repeats_nothing || Grammar::sole_daughters(rule, shortest).any(joins) {
                let (loc, text) =
                    (rule.loc, format!("cycle {}", self.grammar.tokens.len() - stand_in));
                let symbol = Symbol::Token(
                    self.grammar
                        .add_token(ambigram_model::source::Name { text, loc }, TokenKind::StandIn),
                );
                let mother = self.grammar.rules[index].mother;
                self.grammar.rules[index] =
                    Rule::new(mother, vec![Daughter::new(symbol, loc)], loc);
            }
        }
    }
}

/// The rules of a shortest cycle through `start`, each with the daughter that it leads on to.
fn shortest_cycle<'g>(
    grammar: &'g Grammar,
    shortest: &Shortest,
    start: CategoryId,
) -> Vec<(&'g Rule, CategoryId)> {
    let rules = grammar.rules_by_mother();
    let mut reached_by: Vec<Option<&Rule>> = vec![None; grammar.categories.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(category) = queue.pop_front().filter(|_| reached_by[start.index()].is_none()) {
        for rule in rules[category.index()].iter().map(|rule| &grammar.rules[rule.index()]) {
            for daughter in Grammar::sole_daughters(rule, shortest) {
                if reached_by[daughter.index()].is_none() {
                    reached_by[daughter.index()] = Some(rule);
                    queue.push_back(daughter);
                }
            }
        }
    }
    let (mut cycle, mut at) = (Vec::new(), start);
    while let Some(rule) = reached_by[at.index()].take() {
        cycle.push((rule, at));
        at = rule.mother;
    }
    cycle.reverse();
    cycle
}
