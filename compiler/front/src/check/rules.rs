//! Entering a rule: its daughters, and the variables of its meaning.

use super::checker::{Checker, RuleDraft};
use super::operands::Pending;
use crate::read::syntax::{self, Alternative, Element};
use ambigram_model::grammar::{
    Action, ActionId, CategoryId, Daughter, Meaning, Pattern, PatternKind, Rule, Shape,
};
use ambigram_model::source::{Fragment, Loc, Name};

/// A variable of a rule, which names a daughter or a place in the text.
struct Variable {
    name: Name,
    /// What it stands for in a resolved pattern.
    value: PatternKind,
}

fn find<'v>(variables: &'v [Variable], name: &Name) -> Option<&'v Variable> {
    variables.iter().find(|variable| variable.name.text == name.text)
}

impl Checker<'_> {
    pub(super) fn add_rules(&mut self, mother: CategoryId, alternatives: Vec<Alternative>) {
        for alternative in alternatives {
            self.add_rule(mother, alternative);
        }
    }

    fn add_rule(&mut self, mother: CategoryId, alternative: Alternative) {
        let Alternative { attributes, elements, meaning, loc, .. } = alternative;
        let earlier = self.context.diagnostics.len();
        let mut rule = Rule::new(mother, Vec::with_capacity(elements.len()), loc);
        rule.weight = attributes.weight;
        let mut draft = RuleDraft::default();
        let mut variables = Vec::new();
        let places = self.add_elements(&mut rule, &mut draft, elements, &mut variables);
        if let Some(mention) = &attributes.precedence {
            rule.level = self.level(mention);
        }

        let is_sound = self.context.diagnostics.len() == earlier;
        if meaning.is_some() {
            self.refuse_head(&mut draft, &rule);
        }
        match &meaning {
            Some(syntax::Meaning::Pattern(pattern)) => {
                rule.meaning = Meaning::Pattern(self.pattern(pattern, &variables, is_sound));
            }
            Some(syntax::Meaning::Action { code, fallible, loc }) => {
                rule.meaning = Meaning::Pattern(self.action(*code, *fallible, *loc, &variables));
            }
            // An implicit meaning may yet use a daughter, but never a place.
            None => {
                for place in &variables[variables.len() - places..] {
                    self.unused(&place.name);
                }
            }
        }
        let has_action = matches!(meaning, Some(syntax::Meaning::Action { .. }));
        self.add_hooks(&mut draft, &attributes, has_action);
        draft.faulty = self.context.diagnostics.len() > earlier || self.has_stand_in(&rule);
        self.push_rule(rule, draft);
    }

    /// Adds `elements` to a rule. It adds to `variables` those of the daughters and then those of
    /// the places, and gives the number of places.
    fn add_elements(
        &mut self,
        rule: &mut Rule,
        draft: &mut RuleDraft,
        elements: Vec<Element>,
        variables: &mut Vec<Variable>,
    ) -> usize {
        let mut places = Vec::new();
        let mut pending = Pending::default();
        for element in self.open_groups(elements) {
            let position = rule.daughters.len();
            match element {
                Element::Place { name, edge, before, after } => {
                    let shape = Shape::Place(edge, position - before..position + after);
                    places.push(Variable { name, value: PatternKind::Node(shape, Vec::new()) });
                }
                Element::Daughter(written) if written.edge().is_some() => {
                    self.error(written.loc, "a place in the text is only given to a variable")
                        .help("write `name:@span`");
                }
                Element::Daughter(written) => {
                    self.note_head(draft, &written, position);
                    let syntax::Daughter { name, head, primary, repeat, loc, .. } = *written;
                    if let Some(name) = &name
                        && find(variables, name).is_some()
                    {
                        self.error(name.loc, format!("two daughters are named `{}`", name.text));
                    }
                    let symbol = self.repeated(primary, repeat, head || name.is_some(), loc);
                    let mut daughter = Daughter::new(symbol, loc);
                    if let Some(name) = name
                        && name.text != "_"
                    {
                        daughter.name = Some(name.clone());
                        variables.push(Variable { name, value: PatternKind::Variable(position) });
                    }
                    self.push_daughter(rule, daughter, &mut pending);
                }
                other => pending.add(other, rule),
            }
        }
        self.end_daughters(rule, &pending);

        let first_place = variables.len();
        variables.append(&mut places);
        for index in first_place..variables.len() {
            let name = &variables[index].name;
            if find(&variables[..index], name).is_some() {
                self.error(name.loc, format!("two variables are named `{}`", name.text));
            }
        }
        variables.len() - first_place
    }

    pub(super) fn note_head(
        &mut self,
        draft: &mut RuleDraft,
        daughter: &syntax::Daughter,
        position: usize,
    ) {
        if !daughter.head {
            return;
        }
        if draft.head.is_some() {
            self.error(daughter.loc, "a rule has one head, and this is a second")
                .help("remove a `^`");
        }
        draft.head = Some(position);
    }

    /// Reports the head of a rule that has a meaning of its own.
    pub(super) fn refuse_head(&mut self, draft: &mut RuleDraft, rule: &Rule) {
        let Some(head) = draft.head.take() else { return };
        self.error(rule.daughters[head].loc, "this rule has both a head and a meaning of its own")
            .help("`^` makes the rule mean what that daughter means; remove it, or the meaning");
    }

    /// Resolves a pattern's variables. One mistake often makes a variable seem unknown or unused,
    /// so that is reported only if all else `is_sound`.
    fn pattern(
        &mut self,
        pattern: &Pattern<Name>,
        variables: &[Variable],
        mut is_sound: bool,
    ) -> Pattern {
        pattern.walk(&mut |part| {
            if let PatternKind::Node(Shape::Wildcard, _) = part.kind {
                self.error(part.loc, "the parser could not build this part")
                    .help("spell out the whole value");
                is_sound = false;
            }
        });
        let mut has_unknown = false;
        let resolved = pattern.substitute(&mut |name, loc| {
            if let Some(variable) = find(variables, name) {
                return Pattern { kind: variable.value.clone(), loc };
            }
            has_unknown = true;
            if is_sound {
                self.report_unknown_variable(&name.text, loc, variables);
            }
            Pattern::node(Shape::Wildcard, Vec::new(), loc)
        });
        if is_sound && !has_unknown {
            let used = pattern.variables();
            for Variable { name, .. } in variables {
                if !used.iter().any(|(other, _)| other.text == name.text) {
                    self.unused(name);
                }
            }
        }
        resolved
    }

    fn report_unknown_variable(&mut self, text: &str, loc: Loc, variables: &[Variable]) {
        let mut known = Vec::new();
        for variable in variables {
            known.push(variable.name.text.as_str());
        }
        self.error(loc, format!("no daughter is named `{text}`"))
            .help(format!("name one, as in `{text}:category`"))
            .suggest_among(text, &known);
    }

    /// Reports a variable that is not used, unless its name says that it need not be.
    pub(super) fn unused(&mut self, Name { text, loc }: &Name) {
        if !text.starts_with('_') {
            self.error(*loc, format!("the variable `{text}` is not used"))
                .help(format!("use it in the rule's meaning, or remove `{text}:`"));
        }
    }

    /// Enters an action, and gives the pattern that calls it with the variables that it mentions.
    fn action(
        &mut self,
        code: Fragment,
        fallible: bool,
        loc: Loc,
        variables: &[Variable],
    ) -> Pattern {
        let mut parameters = Vec::new();
        let mut parts = Vec::new();
        for Variable { name, value } in variables {
            if self.context.sources.mentions(code, &name.text) {
                parameters.push((name.clone(), None));
                parts.push(Pattern { kind: value.clone(), loc: name.loc });
            } else {
                self.unused(name);
            }
        }
        let id = ActionId::new(self.grammar.actions.len());
        self.grammar.actions.push(Action { code, fallible, parameters, ty: None });
        Pattern::node(Shape::Action(id), parts, loc)
    }
}
