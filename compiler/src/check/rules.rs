//! Resolving the names in rules, and giving each group and repetition a category of its own.

use super::places::{self, Place};
use super::{Checker, RuleDraft};
use crate::grammar::{
    Action, ActionId, CategoryId, Daughter, Meaning, Pattern, PatternKind, Role, Rule, Shape,
    Symbol, TokenKind,
};
use crate::read::syntax::{self, Alternative, Element, Mention, Primary, Repeat};
use crate::source::{Fragment, Loc, Name};

/// The alternatives of a group that has no variable and no meanings of its own.
fn open_group(daughter: &mut syntax::Daughter) -> Option<&mut Vec<Alternative>> {
    match &mut daughter.primary {
        Primary::Group(alternatives, _) if daughter.name.is_none() && !daughter.head => {
            alternatives
                .iter()
                .all(|alternative| alternative.meaning.is_none() && alternative.facts.is_empty())
                .then_some(alternatives)
        }
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn add_rule(&mut self, mother: CategoryId, alternative: Alternative) {
        let errors = self.context.diagnostics.len();
        let mut rule =
            Rule::new(mother, Vec::with_capacity(alternative.elements.len()), alternative.loc);
        rule.weight = alternative.attributes.weight;
        let (mut draft, mut places) = (RuleDraft::default(), Vec::new());
        for element in self.open_groups(alternative.elements) {
            match element {
                Element::Layout(layout) => rule.layout.push((rule.daughters.len(), layout)),
                Element::NotBefore(mention) => self.restrict(&mut rule, mention),
                Element::Place(name, edge, [before, after]) => {
                    let at = rule.daughters.len();
                    places.push(Place { name, edge, daughters: at - before..at + after });
                }
                Element::Daughter(daughter) if places::edge_of(&daughter).is_some() => {
                    self.context
                        .diagnostics
                        .error(daughter.loc, "a place in the text is only given to a variable")
                        .help("write `name:@span`");
                }
                Element::Daughter(daughter) => {
                    if !std::mem::take(&mut rule.not_before).is_empty() {
                        self.context
                            .diagnostics
                            .error(daughter.loc, "no daughter may follow a `!`")
                            .help("put it at the end of the rule, or of a group");
                    }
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
                    rule.daughters.push(Daughter {
                        name: daughter.name.filter(|name| name.text != "_"),
                        ..Daughter::new(symbol, daughter.loc)
                    });
                }
            }
        }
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

    /// Notes that a token may not follow `rule`.
    fn restrict(&mut self, rule: &mut Rule, mention: Mention) {
        let (loc, symbol) = (mention.loc(), self.symbol(mention));
        match self.keywords.token(symbol) {
            Some(token) => rule.not_before.push(token),
            None => _ = self.context.diagnostics.error(loc, "only a token can stand after `!`"),
        }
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

    pub(super) fn is_stand_in(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if matches!(self.grammar.tokens[token.index()].kind, TokenKind::StandIn))
    }

    /// Splices plain groups with variables or a head into the rule, and lets a group's only variable stand for the group:
    /// `("else" e:block)?` is `e:("else" ^block)?`.
    pub(super) fn open_groups(&mut self, elements: Vec<Element>) -> Vec<Element> {
        let mut opened = self.splice_groups(elements);
        if !self.grammar.has_features {
            places::mark(&mut opened);
        }
        opened
    }

    fn splice_groups(&mut self, elements: Vec<Element>) -> Vec<Element> {
        if !elements.iter().any(|element| {
            matches!(element, Element::Daughter(daughter) if matches!(daughter.primary, Primary::Group(..)))
        }) {
            return elements;
        }
        let mut opened = Vec::new();
        for mut element in elements {
            if let Element::Daughter(daughter) = &mut element
                && let (is_plain, Some(alternatives)) =
                    (daughter.repeat.is_none(), open_group(daughter))
            {
                for alternative in alternatives.iter_mut() {
                    alternative.elements =
                        self.open_groups(std::mem::take(&mut alternative.elements));
                }
                let is_marked = |element: &Element| match element {
                    Element::Daughter(inner) => inner.head || inner.name.is_some(),
                    other => matches!(other, Element::Place(..)),
                };
                if let ([only], true) = (&mut alternatives[..], is_plain)
                    && only.elements.iter().any(is_marked)
                    && !only.elements.iter().any(|element| matches!(element, Element::NotBefore(_)))
                {
                    opened.append(&mut only.elements);
                    continue;
                }
                daughter.name = self.hoist(alternatives);
            }
            opened.push(element);
        }
        opened
    }

    pub(super) fn hoist(&mut self, alternatives: &mut [Alternative]) -> Option<Name> {
        let mut hoisted: Option<Name> = None;
        for element in alternatives.iter_mut().flat_map(|alternative| &mut alternative.elements) {
            let Element::Daughter(daughter) = element else { continue };
            let Some(name) = daughter.name.take() else { continue };
            if hoisted.get_or_insert_with(|| name.clone()).text == name.text {
                daughter.head = true;
            } else {
                let help = "name the whole group instead: it means a tuple, or the pattern that you give it with `<=>`";
                self.context
                    .diagnostics
                    .error(name.loc, "only one variable can be taken out of a group")
                    .help(help);
            }
        }
        hoisted
    }

    pub(super) fn level(&mut self, mention: &Mention) -> Option<crate::grammar::Level> {
        let key = self.keywords.key(mention);
        if let Some(declared) = self.levels.get_mut(&key) {
            declared.used = true;
            return Some(declared.level);
        } else if !self.maybe_defined.contains(&key.1) {
            let mut known: Vec<_> = self
                .levels
                .keys()
                .map(
                    |(is_literal, text)| {
                        if *is_literal { format!("{text:?}") } else { text.clone() }
                    },
                )
                .collect();
            known.sort_unstable();
            let error = self
                .context
                .diagnostics
                .error(mention.loc(), format!("`{}` has no precedence", key.1));
            error
                .help("declare it with `left`, `right` or `nonassoc`")
                .suggest(&format!("{:?}", key.1), known.iter().map(String::as_str))
                .suggest(&key.1, known.iter().map(String::as_str));
        }
        None
    }

    pub(super) fn symbol(&mut self, mention: Mention) -> Symbol {
        match mention {
            Mention::Literal(text) => {
                let folded = self.keywords.folded(&text.value);
                if let Some(&token) = self.literals.get(folded.as_ref().unwrap_or(&text.value)) {
                    return Symbol::Token(token);
                }
                let name = Name { text: text.value, loc: text.loc };
                if name.text.is_empty() {
                    self.context
                        .diagnostics
                        .error(name.loc, "a token cannot be empty")
                        .help("write `()` for a rule with no daughters");
                    return Symbol::Token(self.grammar.add_token(name, TokenKind::StandIn));
                }
                let token = self.grammar.add_token(name.clone(), TokenKind::Literal);
                self.grammar.tokens[token.index()].ignores_case = folded.is_some();
                let key = (true, folded.unwrap_or(name.text));
                self.grammar.tokens[token.index()].level =
                    self.levels.get_mut(&key).map(|declared| {
                        declared.used = true;
                        declared.level
                    });
                self.literals.insert(key.1, token);
                Symbol::Token(token)
            }
            Mention::Name(name) => {
                self.names.get(&name.text).copied().unwrap_or_else(|| self.unknown(name))
            }
        }
    }

    pub(super) fn unknown(&mut self, name: Name) -> Symbol {
        if self.is_nltk(name.loc) && !self.maybe_defined.contains(&name.text) {
            let category = Symbol::Category(self.add_category(name.clone(), Role::Named));
            self.names.insert(name.text, category);
            return category;
        } else if name.text == "error" && !self.maybe_defined.contains(&name.text) {
            let token = Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::Error));
            self.names.insert(name.text, token);
            return token;
        }
        if !self.maybe_defined.contains(&name.text) {
            let categories =
                self.grammar.categories.iter().filter(|category| category.role == Role::Named);
            let tokens = self
                .grammar
                .tokens
                .iter()
                .filter(|token| matches!(token.kind, TokenKind::Pattern(_)));
            let known =
                categories.map(|category| &category.name).chain(tokens.map(|token| &token.name));
            let error = self
                .context
                .diagnostics
                .error(name.loc, format!("unknown category `{}`", name.text));
            error.help(format!(
                "give it a rule, declare it as a `token`, or write \"{}\" for the word itself",
                name.text
            ));
            error.suggest(&name.text, known.map(|name| name.text.as_str()));
        }
        let token = Symbol::Token(self.grammar.add_token(name.clone(), TokenKind::StandIn));
        self.names.insert(name.text, token);
        token
    }

    fn primary(&mut self, primary: Primary) -> Symbol {
        match primary {
            Primary::Symbol(mention) => self.symbol(mention),
            Primary::Instance(..) => unreachable!("reading writes instances out"),
            Primary::Variable(name) => self.symbol(Mention::Name(name)),
            Primary::Group(alternatives, loc) => self.group(loc, |checker, group| {
                alternatives
                    .into_iter()
                    .for_each(|alternative| checker.add_rule(group, alternative))
            }),
        }
    }

    /// A category for a group, named by the rules that `add_rules` gives it.
    pub(super) fn group(
        &mut self,
        loc: Loc,
        add_rules: impl FnOnce(&mut Self, CategoryId),
    ) -> Symbol {
        let (group, first) = (
            self.add_category(Name { text: String::new(), loc }, Role::Group),
            self.grammar.rules.len(),
        );
        add_rules(self, group);
        let show = |rule: &Rule| {
            rule.symbols().map(|symbol| self.grammar.show(symbol)).collect::<Vec<_>>().join(" ")
        };
        let bodies: Vec<_> = self.grammar.rules[first..]
            .iter()
            .filter(|rule| rule.mother == group)
            .map(show)
            .collect();
        self.grammar.categories[group.index()].name.text = format!("({})", bodies.join(" | "));
        Symbol::Category(group)
    }

    /// The symbol for a daughter. Its meaning is `asked` for if it has a variable or is the head.
    fn repeated(
        &mut self,
        primary: Primary,
        repeat: Option<Repeat>,
        asked: bool,
        loc: Loc,
    ) -> Symbol {
        let item = self.primary(primary);
        let Some(repeat) = repeat else { return item };
        let shown = self.grammar.show(item);
        let daughter = |symbol| Daughter::new(symbol, loc);
        let helper = |checker: &mut Self, text, role, bodies: [Vec<Daughter>; 2]| {
            let category = checker.add_category(Name { text, loc }, role);
            checker.categories[category.index()].asked = asked;
            for daughters in bodies {
                let faulty = daughters.iter().any(|daughter| checker.is_stand_in(daughter.symbol));
                checker.push_rule(
                    Rule::new(category, daughters, loc),
                    RuleDraft { head: None, faulty },
                );
            }
            Symbol::Category(category)
        };
        let or_nothing = |symbol| [Vec::new(), vec![daughter(symbol)]];
        let Repeat::List { may_be_empty, separator } = repeat else {
            return helper(self, format!("{shown}?"), Role::Optional, or_nothing(item));
        };
        let separator = separator.map(|separator| self.primary(separator));
        let [star, plus] = ["*", "+"].map(|sign| match separator {
            Some(separator) => format!("{shown} {sign}{sign} {}", self.grammar.show(separator)),
            None => format!("{shown}{sign}"),
        });
        let itself = Symbol::Category(CategoryId::new(self.grammar.categories.len()));
        let next =
            [Some(itself), separator, Some(item)].into_iter().flatten().map(daughter).collect();
        let list = helper(
            self,
            if may_be_empty { star.clone() } else { plus },
            Role::List,
            [vec![daughter(item)], next],
        );
        if may_be_empty { helper(self, star, Role::Star, or_nothing(list)) } else { list }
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
