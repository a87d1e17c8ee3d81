//! What is left to do with types once they have been inferred.

use super::implicit::Meaningful;
use crate::check::checker::{Checker, RuleDraft};
use crate::types::ReadTypes;
use ambigram_model::grammar::{
    CategoryId, Meaning, Pattern, PatternKind, Role, Rule, Shape, Symbol, Types,
};
use ambigram_model::source::Name;

/// How likely a category with no type is to be why others have none. The likeliest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Blame {
    /// It has a name, and a rule that builds a value.
    Builder,
    Group,
    /// It only passes up or repeats what others mean.
    Other,
}

impl Checker<'_> {
    /// Where meanings are templates, makes every category that has a meaning mean a draft of a term,
    /// or a list of its items if it is the helper for `x+`. Tokens keep their types, by which they
    /// are read and printed.
    pub(super) fn erase_types(&mut self, meaningful: &Meaningful) {
        let Some(draft) = self.grammar.draft else { return };
        for entry in &mut self.grammar.entries {
            let index = entry.category.index();
            let is_written = self.categories[index].typed_at.is_some();
            entry.ty = match self.grammar.categories[index].ty {
                _ if !meaningful.categories.contains(index) => None,
                Some(ty) if is_written && !self.context.types.is_unit(ty) => Some(ty),
                _ => self.untyped,
            };
        }
        for (index, category) in self.grammar.categories.iter_mut().enumerate() {
            category.ty = if meaningful.categories.contains(index) { Some(draft) } else { None };
        }
        for rule in &self.grammar.rules {
            if let Meaning::FirstItem = rule.meaning {
                debug_assert_eq!(self.role(rule.mother), Role::List);
                let item = match rule.daughters[0].symbol {
                    Symbol::Token(token) => self.grammar.tokens[token.index()].ty.unwrap_or(draft),
                    Symbol::Category(_) => draft,
                };
                self.grammar.categories[rule.mother.index()].ty =
                    Some(self.context.types.list(item));
            }
        }
    }

    /// Notes the types of the actions, and reports the types that are needed and were not found.
    pub(super) fn require_types(&mut self, meaningful: &Meaningful) {
        let mut missing = Vec::new();
        for index in 0..self.grammar.rules.len() {
            self.type_action(index);
            let mut needed = self.needing_types(&self.grammar.rules[index]);
            if self.rules[index].has_hook() {
                self.type_hooks(index);
                needed.push(Symbol::Category(self.grammar.rules[index].mother));
            }
            for &symbol in &needed {
                if let Symbol::Category(category) = symbol
                    && meaningful.categories.contains(category.index())
                    && self.grammar.category(category).ty.is_none()
                    && !self.is_tainted(index)
                {
                    missing.push(category);
                }
            }
        }
        // One missing type hides those of the categories above it, so only the likeliest causes are named.
        let mut likeliest = Blame::Other;
        for &category in &missing {
            likeliest = likeliest.min(self.blame(category));
        }
        for &category in &missing {
            if self.blame(category) == likeliest {
                self.report_missing_type(category);
            }
        }
    }

    /// If a rule has an action, gives it the types of its parameters and of its result.
    fn type_action(&mut self, index: usize) {
        let rule = &self.grammar.rules[index];
        let Some(Pattern { kind: PatternKind::Node(Shape::Action(id), parts), .. }) =
            rule.pattern()
        else {
            return;
        };
        self.grammar.actions[id.index()].ty = self.grammar.category(rule.mother).ty;
        for (parameter, part) in parts.iter().enumerate() {
            let ty = match part.kind {
                PatternKind::Variable(position) => {
                    self.grammar.type_of(rule.daughters[position].symbol)
                }
                PatternKind::Node(Shape::Place(edge, _), _) => self.context.types.of_place(edge),
                PatternKind::Node(..) => None,
            };
            let (_, slot) = &mut self.grammar.actions[id.index()].parameters[parameter];
            *slot = ty;
        }
    }

    /// Gives the conversion and the condition of a rule their types.
    fn type_hooks(&mut self, index: usize) {
        let rule = self.grammar.rules[index].clone();
        let ty = self.grammar.category(rule.mother).ty;
        if let Some(condition) = self.rules[index].condition {
            let hook = &mut self.grammar.hooks[condition.index()];
            hook.input = ty;
            hook.output = ty;
        }
        let Some(conversion) = self.rules[index].conversion else { return };
        let parts = self.type_of_parts(&rule);
        let hook = &mut self.grammar.hooks[conversion.index()];
        hook.input = parts;
        hook.output = ty;
        let loc = hook.loc;
        if parts.is_none() && !self.is_tainted(index) {
            self.error(loc, "cannot tell the type of the parts that this converts")
                .help("write a tuple of variables after `<=>`, and give their categories types");
        }
    }

    /// The symbols whose types the code for a rule must spell.
    fn needing_types(&self, rule: &Rule) -> Vec<Symbol> {
        let mut needed = Vec::new();
        match &rule.meaning {
            Meaning::Pattern(
                call @ Pattern { kind: PatternKind::Node(Shape::Action(_), _), .. },
            ) => {
                for &(&position, _) in &call.variables() {
                    needed.push(rule.daughters[position].symbol);
                }
                needed.push(Symbol::Category(rule.mother));
            }
            Meaning::Pattern(_) if self.role(rule.mother) == Role::Named => {
                needed.push(Symbol::Category(rule.mother));
            }
            Meaning::FirstItem => needed.push(rule.daughters[0].symbol),
            _ => {}
        }
        needed
    }

    fn blame(&self, category: CategoryId) -> Blame {
        let builds = |rule: &Rule| {
            rule.mother == category && rule.pattern().is_some() && rule.head().is_none()
        };
        match self.role(category) {
            Role::Named if self.grammar.rules.iter().any(builds) => Blame::Builder,
            Role::Group => Blame::Group,
            _ => Blame::Other,
        }
    }

    fn report_missing_type(&mut self, category: CategoryId) {
        let Name { text, loc } = &self.grammar.category(category).name;
        let help = match self.role(category) {
            Role::Named => format!("write `{text}: Type = …`"),
            _ => "make it a category with a name and a type".into(),
        };
        let error =
            self.context.diagnostics.error(*loc, format!("cannot tell the type of `{text}`"));
        error.help(help);
        if self.context.types.has_too_large() {
            error.note(format!("a type may have {} brackets and operators", Types::MOST_MARKS));
        }
    }

    /// Wraps the items of a list that is asked for, such as `n:"x"*`, in a group that means `()`.
    pub(super) fn wrap_meaningless_items(&mut self) {
        for index in 0..self.rules.len() {
            let rule = &self.grammar.rules[index];
            if !matches!(rule.meaning, Meaning::FirstItem) {
                continue;
            }
            let item = rule.daughters[0].symbol;
            let Some(list_type) = self.grammar.category(rule.mother).ty else { continue };
            let item_type = self.context.types.inside(list_type, "Vec");
            if item_type.is_none() || self.grammar.type_of(item).is_some() {
                continue;
            }
            let loc = rule.loc;
            let daughters = rule.daughters.clone();
            let group = self.add_category(Name { text: self.grammar.show(item), loc }, Role::Group);
            self.grammar.categories[group.index()].ty = item_type;
            // The two rules of a list stand together, and the item is the last daughter of each.
            for rule in &mut self.grammar.rules[index..index + 2] {
                let last = rule.daughters.len() - 1;
                rule.daughters[last].symbol = Symbol::Category(group);
            }
            let mut wrapper = Rule::new(group, daughters, loc);
            wrapper.meaning = Meaning::Pattern(Pattern::node(Shape::Tuple, Vec::new(), loc));
            self.push_rule(wrapper, RuleDraft::default());
        }
    }
}
