//! Entering a rule: its daughters, and the variables of its meaning.

use super::operands::Pending;
use super::places::Place;
use super::{Checker, RuleDraft};
use crate::read::syntax::{self, Alternative, Element};
use ambigram_model::grammar::{
    Action, ActionId, CategoryId, Daughter, Meaning, Pattern, PatternKind, Rule, Shape,
};
use ambigram_model::source::{Fragment, Loc, Name};

impl Checker<'_> {
    pub(super) fn add_rule(&mut self, mother: CategoryId, alternative: Alternative) {
        let errors = self.context.diagnostics.len();
        let mut rule =
            Rule::new(mother, Vec::with_capacity(alternative.elements.len()), alternative.loc);
        rule.weight = alternative.attributes.weight;
        let (mut draft, mut places) = (RuleDraft::default(), Vec::new());
        let mut pending = Pending::default();
        for element in self.open_groups(alternative.elements) {
            match element {
                Element::Layout(layout) => rule.layout.push((rule.daughters.len(), layout)),
                Element::NotBefore(mention) => pending.forbidden.push(mention),
                Element::Above(mention) => pending.above.push(mention),
                Element::Attribute(attribute, loc) => pending.attributes.push((attribute, loc)),
                Element::Place(name, edge, [before, after]) => {
                    let at = rule.daughters.len();
                    places.push(Place { name, edge, daughters: at - before..at + after });
                }
                Element::Daughter(daughter)
                    if crate::read::survey::edge_of(&daughter).is_some() =>
                {
                    self.context
                        .diagnostics
                        .error(daughter.loc, "a place in the text is only given to a variable")
                        .help("write `name:@span`");
                }
                Element::Daughter(daughter) => {
                    self.note_head(&mut draft, &daughter, rule.daughters.len());
                    if let Some(name) = &daughter.name
                        && rule.daughters.iter().any(|other| {
                            other.name.as_ref().is_some_and(|other| other.text == name.text)
                        })
                    {
                        self.context
                            .diagnostics
                            .error(name.loc, format!("two daughters are named `{}`", name.text));
                    }
                    let symbol = self.repeated(
                        daughter.primary,
                        daughter.repeat,
                        daughter.head || daughter.name.is_some(),
                        daughter.loc,
                    );
                    let daughter = Daughter {
                        name: daughter.name.filter(|name| name.text != "_"),
                        ..Daughter::new(symbol, daughter.loc)
                    };
                    self.push_daughter(&mut rule, daughter, &mut pending);
                }
            }
        }
        self.end_daughters(&mut rule, pending);
        for (index, Place { name, .. }) in places.iter().enumerate() {
            let daughters = rule.daughters.iter().filter_map(|daughter| daughter.name.as_ref());
            let mut others = daughters.chain(places[..index].iter().map(|place| &place.name));
            if others.any(|other| other.text == name.text) {
                self.context
                    .diagnostics
                    .error(name.loc, format!("two variables are named `{}`", name.text));
            }
        }
        if let Some(mention) = &alternative.attributes.precedence {
            rule.level = self.level(mention);
        }
        let sound = self.context.diagnostics.len() == errors;
        if let Some(meaning) = alternative.meaning {
            self.refuse_head(&mut draft, &rule);
            rule.meaning = Meaning::Pattern(match meaning {
                syntax::Meaning::Pattern(pattern) => self.pattern(&pattern, &rule, &places, sound),
                syntax::Meaning::Action { code, fallible, loc } => {
                    self.action(code, fallible, loc, &rule, &places)
                }
            });
        } else {
            places.iter().for_each(|place| self.unused(&place.name));
        }
        draft.faulty = self.context.diagnostics.len() > errors
            || rule.symbols().any(|symbol| self.is_stand_in(symbol));
        self.push_rule(rule, draft);
    }

    pub(super) fn note_head(
        &mut self,
        draft: &mut RuleDraft,
        daughter: &syntax::Daughter,
        position: usize,
    ) {
        if daughter.head && draft.head.replace(position).is_some() {
            self.context
                .diagnostics
                .error(daughter.loc, "a rule has one head, and this is a second")
                .help("remove a `^`");
        }
    }

    /// Reports the head of a rule that has a meaning of its own.
    pub(super) fn refuse_head(&mut self, draft: &mut RuleDraft, rule: &Rule) {
        if let Some(head) = draft.head.take() {
            let help =
                "`^` makes the rule mean what that daughter means; remove it, or the meaning";
            self.context
                .diagnostics
                .error(
                    rule.daughters[head].loc,
                    "this rule has both a head and a meaning of its own",
                )
                .help(help);
        }
    }

    pub(super) fn push_rule(&mut self, rule: Rule, draft: RuleDraft) {
        self.grammar.rules.push(rule);
        self.rules.push(draft);
    }

    /// Resolves a pattern's variables. Unused ones are reported only if all else is `sound`.
    fn pattern(
        &mut self,
        pattern: &Pattern<Name>,
        rule: &Rule,
        places: &[Place],
        mut sound: bool,
    ) -> Pattern {
        let diagnostics = &mut self.context.diagnostics;
        pattern.walk(&mut |part| {
            if let PatternKind::Node(Shape::Wildcard, _) = part.kind {
                diagnostics
                    .error(part.loc, "the parser could not build this part")
                    .help("spell out the whole value");
                sound = false;
            }
        });
        let names = || {
            let daughters = rule.daughters.iter().filter_map(|daughter| daughter.name.as_ref());
            daughters.chain(places.iter().map(|place| &place.name))
        };
        let was_sound = sound;
        let resolved = pattern.substitute(&mut |variable, loc| {
            if let Some(place) = places.iter().find(|place| place.name.text == variable.text) {
                return place.pattern(loc);
            }
            let is_named = |daughter: &Daughter| {
                daughter.name.as_ref().is_some_and(|name| name.text == variable.text)
            };
            rule.daughters.iter().position(is_named).map_or_else(
                || {
                    if std::mem::take(&mut sound) || was_sound {
                        let error = diagnostics
                            .error(loc, format!("no daughter is named `{}`", variable.text));
                        error.help(format!("name one, as in `{}:category`", variable.text));
                        error.suggest(&variable.text, names().map(|name| name.text.as_str()));
                    }
                    Pattern::node(Shape::Wildcard, Vec::new(), loc)
                },
                |position| Pattern::variable(position, loc),
            )
        });
        let used = pattern.variables();
        for name in names()
            .filter(|name| sound && used.iter().all(|(variable, _)| variable.text != name.text))
        {
            self.unused(name);
        }
        resolved
    }

    pub(super) fn unused(&mut self, name: &Name) {
        if !name.text.starts_with('_') {
            let error = self
                .context
                .diagnostics
                .error(name.loc, format!("the variable `{}` is not used", name.text));
            error.help(format!("use it in the rule's meaning, or remove `{}:`", name.text));
        }
    }

    fn action(
        &mut self,
        code: Fragment,
        fallible: bool,
        loc: Loc,
        rule: &Rule,
        places: &[Place],
    ) -> Pattern {
        let (mut parameters, mut parts) = (Vec::new(), Vec::new());
        let daughters = rule.daughters.iter().enumerate().filter_map(|(position, daughter)| {
            daughter.name.as_ref().map(|name| (name, Pattern::variable(position, name.loc)))
        });
        let places = places.iter().map(|place| (&place.name, place.pattern(place.name.loc)));
        for (name, part) in daughters.chain(places) {
            if self.context.sources.mentions(code, &name.text) {
                parameters.push((name.clone(), None));
                parts.push(part);
            } else {
                self.unused(name);
            }
        }
        self.grammar.actions.push(Action { code, fallible, parameters, ty: None });
        Pattern::node(Shape::Action(ActionId::new(self.grammar.actions.len() - 1)), parts, loc)
    }
}
