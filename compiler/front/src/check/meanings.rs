//! Deciding which categories have a meaning, and spelling out the meaning of each of their rules.
//!
//! A category has one if it is given a type, a pattern or an action. Otherwise it has one only if
//! each of its rules passes one up from a daughter, so a grammar that just recognises needs no types.

use super::{Checker, RuleDraft};
use ambigram_model::grammar::{
    CategoryId, Daughter, Meaning, Pattern, Role, Rule, RuleId, Shape, Symbol,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};

/// Which categories have a meaning.
pub(super) struct Meaningful {
    pub categories: BitSet,
    /// Those that are given one in so many words.
    pub explicit: BitSet,
    /// For a category that would have one but for some rule, that rule.
    pub spoilers: Vec<Option<RuleId>>,
}

impl Checker<'_> {
    pub(super) fn settle_meanings(&mut self) {
        let count = self.grammar.categories.len();
        let mut meaningful = Meaningful {
            categories: BitSet::new(count),
            explicit: BitSet::new(count),
            spoilers: vec![None; count],
        };
        for rule in self.grammar.rules.iter().filter(|rule| rule.pattern().is_some()) {
            meaningful.explicit.insert(rule.mother.index());
        }
        for (index, category) in self.grammar.categories.iter_mut().enumerate() {
            if category.ty.is_some_and(|ty| !self.context.types.is_unit(ty))
                || self.categories[index].asked
            {
                meaningful.explicit.insert(index);
            } else if category.ty.take_if(|_| !meaningful.explicit.contains(index)).is_some() {
                meaningful.spoilers[index] = self
                    .grammar
                    .rules
                    .iter()
                    .position(|rule| rule.mother.index() == index)
                    .map(RuleId::new);
            }
        }
        if meaningful.explicit.members().is_empty()
            && self.grammar.tokens.iter().all(|token| token.ty.is_none())
        {
            return self.check_variables(&meaningful);
        }
        let patterns = loop {
            self.find_meaningful(&mut meaningful);
            let patterns =
                (0..self.rules.len()).map(|index| self.implied(index, &meaningful)).collect_vec();
            match self.infer_types(&patterns, &meaningful) {
                Some(rule) => {
                    meaningful.spoilers[self.grammar.rules[rule.index()].mother.index()] =
                        Some(rule)
                }
                None => break patterns,
            }
        };
        for (index, meaning) in patterns.into_iter().enumerate() {
            if matches!(meaning, Meaning::None)
                && meaningful.categories.contains(self.grammar.rules[index].mother.index())
            {
                self.report_meaningless(index, &meaningful);
            }
            self.grammar.rules[index].meaning = meaning;
        }
        self.check_variables(&meaningful);
        self.erase_types(&meaningful);
        self.require_types(&meaningful);
        self.count_bare_items();
        self.warn_of_lost_meanings(&meaningful.categories.members());
    }

    /// Warns where `parse` gives `()` only because a rule has several meanings to choose from.
    /// `meaningful` lists the categories that have a meaning, in order.
    pub(super) fn warn_of_lost_meanings(&mut self, meaningful: &[usize]) {
        let grammar = &self.grammar;
        if self.context.diagnostics.error_count() > 0 || grammar.has_facts() {
            return;
        }
        let means = |symbol| match symbol {
            Symbol::Token(token) => grammar.tokens[token.index()].ty.is_some(),
            Symbol::Category(category) => meaningful.binary_search(&category.index()).is_ok(),
        };
        let is_silent = |category: &CategoryId| {
            !means(Symbol::Category(*category))
                && self.categories[category.index()].typed_at.is_none()
        };
        let by_mother = grammar.rules_by_mother();
        let mut seen = BitSet::new(grammar.categories.len());
        let mut open = grammar.entries.iter().map(|entry| entry.category).collect_vec();
        while let Some(category) = open.pop() {
            if !is_silent(&category) || !seen.insert(category.index()) {
                continue;
            }
            let rules = by_mother[category.index()].iter().map(|rule| &grammar.rules[rule.index()]);
            let is_unnamed = |own: &&Daughter| own.name.is_none() && means(own.symbol);
            let count = |rule: &Rule| rule.daughters.iter().filter(is_unnamed).count();
            let crowded = rules.clone().find(|rule| count(rule) > 1 && !self.is_nltk(rule.loc));
            if let Some(rule) = crowded.filter(|_| grammar.category(category).role == Role::Named) {
                let name = &grammar.category(category).name.text;
                let count = count(rule);
                let message = format!(
                    "`{name}` means `()`, since {count} daughters of this rule have a meaning"
                );
                self.context.diagnostics.warning(rule.loc, message).help(format!(
                    "put them in `( … )` for a tuple, mark one with `^`, or add `<=> pattern`; \
                     if `()` is meant, write `{name}: ()`"
                ));
                continue;
            }
            // A rule with one category in it would have passed that one's meaning up.
            for rule in rules.filter(|rule| count(rule) == 0) {
                let mut phrases = rule.symbols().filter_map(Symbol::category);
                open.extend(phrases.next().filter(|_| phrases.next().is_none()));
            }
        }
    }

    pub(super) fn has_meaning(&self, symbol: Symbol, meaningful: &Meaningful) -> bool {
        match symbol {
            Symbol::Token(token) => self.grammar.tokens[token.index()].ty.is_some(),
            Symbol::Category(category) => meaningful.categories.contains(category.index()),
        }
    }

    /// The positions of the daughters from which a rule without a pattern could take its meaning.
    fn candidates(&self, index: usize) -> std::ops::Range<usize> {
        let rule = &self.grammar.rules[index];
        let count = rule.daughters.len();
        match (self.rules[index].head, self.grammar.category(rule.mother).role) {
            (Some(head), _) => head..head + 1,
            (None, Role::List) => count - 1..count,
            _ => 0..count,
        }
    }

    fn sources(&self, index: usize, meaningful: &Meaningful) -> Vec<usize> {
        let daughters = &self.grammar.rules[index].daughters;
        self.candidates(index)
            .filter(|&position| self.has_meaning(daughters[position].symbol, meaningful))
            .collect_vec()
    }

    fn find_meaningful(&self, meaningful: &mut Meaningful) {
        let order = sets::components(&self.grammar.uses_graph()).of;
        loop {
            let (mut passes_to, mut roots) =
                (vec![Vec::new(); order.len()], meaningful.explicit.members());
            for (index, rule) in self.grammar.rules.iter().enumerate() {
                for daughter in rule.daughters[self.candidates(index)]
                    .iter()
                    .filter(|_| meaningful.spoilers[rule.mother.index()].is_none())
                {
                    match daughter.symbol {
                        Symbol::Category(category) => {
                            passes_to[category.index()].push(rule.mother.0)
                        }
                        Symbol::Token(token) => roots.extend(
                            self.grammar.tokens[token.index()].ty.map(|_| rule.mother.index()),
                        ),
                    }
                }
            }
            meaningful.categories = sets::reachable(&passes_to, roots);

            // A rule with too many meanings may lose one yet, so the others go first, and then the lowest.
            let mut spoilers = Vec::new();
            for (index, rule) in self.grammar.rules.iter().enumerate() {
                let mother = rule.mother.index();
                if self.rules[index].head.is_some() && !self.sources(index, meaningful).is_empty() {
                    continue;
                } else if meaningful.categories.contains(mother)
                    && !meaningful.explicit.contains(mother)
                    && !self.is_tainted(index)
                    && matches!(self.implied(index, meaningful), Meaning::None)
                {
                    spoilers.push((
                        if self.sources(index, meaningful).is_empty() {
                            0
                        } else {
                            order[mother] + 1
                        },
                        index,
                    ));
                }
            }
            let Some(lowest) = spoilers.iter().map(|spoiler| spoiler.0).min() else { return };
            for (_, index) in spoilers.into_iter().filter(|spoiler| spoiler.0 == lowest) {
                meaningful.spoilers[self.grammar.rules[index].mother.index()]
                    .get_or_insert(RuleId::new(index));
            }
        }
    }

    /// The meaning of a rule, as written or as understood.
    fn implied(&self, index: usize, meaningful: &Meaningful) -> Meaning {
        let rule = &self.grammar.rules[index];
        let category = self.grammar.category(rule.mother);
        if rule.pattern().is_some() || !meaningful.categories.contains(rule.mother.index()) {
            return rule.meaning.clone();
        }
        let variable = |position: usize| Pattern::variable(position, rule.daughters[position].loc);
        let node = |shape, parts| Meaning::Pattern(Pattern::node(shape, parts, rule.loc));
        let has_item =
            || self.item_of(rule.mother).is_some_and(|item| self.has_meaning(item, meaningful));
        match (category.role, &self.sources(index, meaningful)[..]) {
            (Role::List, _) if rule.daughters.len() == 1 => Meaning::FirstItem,
            (Role::List, _) => Meaning::NextItem,
            (Role::Star, []) => node(Shape::List(None), Vec::new()),
            (Role::Optional, _) if !has_item() => {
                node(Shape::Flag(!rule.daughters.is_empty()), Vec::new())
            }
            (Role::Optional, sources) => {
                node(Shape::Optional, sources.iter().copied().map(variable).collect_vec())
            }
            _ if category.ty.is_some_and(|ty| self.context.types.is_unit(ty))
                && self.categories[rule.mother.index()].typed_at.is_some() =>
            {
                node(Shape::Tuple, Vec::new())
            }
            (_, &[head]) => Meaning::Pattern(variable(head)),
            (Role::Group, sources @ [_, ..]) => {
                node(Shape::Tuple, sources.iter().copied().map(variable).collect_vec())
            }
            _ => Meaning::None,
        }
    }

    /// What a helper for `?`, `*` or `+` repeats: for `x*`, that is the helper for `x+`.
    pub(super) fn item_of(&self, helper: CategoryId) -> Option<Symbol> {
        let loc = self.grammar.category(helper).name.loc;
        let own =
            self.grammar.rules.iter().rfind(|rule| rule.mother == helper && rule.loc == loc)?;
        own.symbols().next_back()
    }

    /// Whether a rule has an error, or uses something with one, that may explain what else is amiss.
    pub(super) fn is_tainted(&self, index: usize) -> bool {
        let rule = &self.grammar.rules[index];
        let is_faulty = |category: CategoryId| {
            self.categories[category.index()].faulty
                || (self.grammar.category(category).ty.is_none()
                    && (0..self.rules.len()).any(|other| {
                        self.rules[other].faulty && self.grammar.rules[other].mother == category
                    }))
        };
        self.context.diagnostics.len() > 0
            && (self.rules[index].faulty
                || self.categories[rule.mother.index()].faulty
                || rule.symbols().filter_map(Symbol::category).any(|category| {
                    is_faulty(category)
                        || (self.grammar.category(category).role == Role::Star
                            && self
                                .item_of(category)
                                .and_then(Symbol::category)
                                .is_some_and(is_faulty))
                }))
    }

    fn report_meaningless(&mut self, index: usize, meaningful: &Meaningful) {
        if self.is_tainted(index) {
            return;
        }
        let rule = &self.grammar.rules[index];
        let category = self.grammar.category(rule.mother);
        let ty = category.ty.filter(|_| self.untyped.is_none());
        let has = ty.map_or("has one in its other rules".into(), |ty| {
            format!("means `{}`", self.context.types.text(ty))
        });
        let (loc, help) = match (self.rules[index].head, self.sources(index, meaningful).len()) {
            (Some(head), _) => (
                rule.daughters[head].loc,
                format!(
                    "its head `{}` has none; write `<=> pattern` instead",
                    self.grammar.show(rule.daughters[head].symbol)
                ),
            ),
            (None, 0) => (rule.loc, "add `<=> pattern`".into()),
            (None, count) => (
                rule.loc,
                format!(
                    "{count} of its daughters have one: mark the head with `^`, or add `<=> pattern`"
                ),
            ),
        };
        self.context
            .diagnostics
            .error(loc, format!("this rule has no meaning, but `{}` {has}", category.name.text))
            .help(help);
        self.rules[index].faulty = true;
    }

    /// Reports variables that name nothing, or that no meaning uses.
    fn check_variables(&mut self, meaningful: &Meaningful) {
        for index in 0..self.rules.len() {
            if self.grammar.rules[index].daughters.iter().all(|daughter| daughter.name.is_none())
                || self.is_tainted(index)
            {
                continue;
            }
            let rule = self.grammar.rules[index].clone();
            let used = rule.pattern().map(Pattern::variables).unwrap_or_default();
            for (position, daughter) in rule.daughters.iter().enumerate() {
                let Some(name) = &daughter.name else { continue };
                if used.iter().all(|&(&variable, _)| variable != position) {
                    self.unused(name);
                } else if !self.has_meaning(daughter.symbol, meaningful) {
                    self.report_empty_variable(daughter, meaningful);
                    self.rules[index].faulty = true;
                }
            }
        }
    }

    fn report_empty_variable(&mut self, daughter: &Daughter, meaningful: &Meaningful) {
        let shown = self.grammar.show(daughter.symbol);
        let help = match daughter.symbol {
            Symbol::Token(_) if shown.starts_with('"') => {
                format!("give it one in a group, as in `({shown} <=> pattern)`")
            }
            Symbol::Token(_) => format!("give it a type, as in `token {shown}: String = …`"),
            Symbol::Category(category) => match meaningful.spoilers[category.index()] {
                Some(rule) => format!(
                    "give it a type, and `{}` a pattern",
                    self.grammar.show_rule(&self.grammar.rules[rule.index()])
                ),
                None => "give its rules meanings with `<=> pattern`".into(),
            },
        };
        self.context
            .diagnostics
            .error(daughter.loc, format!("`{shown}` has no meaning for this variable to name"))
            .help(help);
    }

    /// Wraps the items of a list that is asked for, such as `n:"x"*`, in a group that means `()`.
    fn count_bare_items(&mut self) {
        for index in 0..self.rules.len() {
            let Rule { mother: list, meaning: Meaning::FirstItem, daughters, loc, .. } =
                self.grammar.rules[index].clone()
            else {
                continue;
            };
            let Some(item_type) =
                self.grammar.category(list).ty.and_then(|ty| self.context.types.inside(ty, "Vec"))
            else {
                continue;
            };
            if self.grammar.type_of(daughters[0].symbol).is_none() {
                let name = ambigram_model::source::Name {
                    text: self.grammar.show(daughters[0].symbol),
                    loc,
                };
                let group = self.add_category(name, Role::Group);
                self.grammar.categories[group.index()].ty = Some(item_type);
                for rule in &mut self.grammar.rules[index..=index + 1] {
                    rule.daughters
                        .iter_mut()
                        .next_back()
                        .into_iter()
                        .for_each(|item| item.symbol = Symbol::Category(group));
                }
                let meaning = Meaning::Pattern(Pattern::node(Shape::Tuple, Vec::new(), loc));
                self.push_rule(
                    Rule { meaning, ..Rule::new(group, daughters, loc) },
                    RuleDraft::default(),
                );
            }
        }
    }
}
