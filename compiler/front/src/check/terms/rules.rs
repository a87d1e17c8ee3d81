//! Resolving the rules of a grammar with features.

use crate::check::checker::{Checker, RuleDraft};
use crate::check::operands::Pending;
use crate::read::survey::add_nested;
use crate::read::syntax::{self, Alternative, Element, Meaning, Primary, Repeat};
use ambigram_model::grammar::{
    CategoryId, Constructor, Daughter, Feature, Functor, MEANING, Pattern, PatternKind, Role, Rule,
    Shape, Symbol, TokenId, Value, ValueKind,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};
use std::collections::BTreeMap;

/// The feature that keeps the variable of an `@` daughter, whose symbol is a placeholder.
pub(super) const CHOSEN_BY: &str = "@";

/// The occurrences of variables in one alternative itself, each with whether it names a daughter.
fn own_variables<'a>(alternative: &'a Alternative, found: &mut Vec<(&'a str, Loc, bool)>) {
    let add = |found: &mut Vec<_>, value: &'a Value| {
        value.walk(&mut |part| found.extend(part.as_variable().map(|name| (name, part.loc, false))))
    };
    alternative.features.iter().for_each(|feature| add(found, &feature.value));
    alternative.facts.iter().for_each(|fact| add(found, fact));
    if let Some(Meaning::Pattern(pattern)) = &alternative.meaning {
        found.extend(
            pattern.variables().into_iter().map(|(name, loc)| (name.text.as_str(), loc, false)),
        );
    }
    for element in &alternative.elements {
        let Element::Daughter(daughter) = element else { continue };
        let name = daughter.name.iter().filter(|name| !name.text.starts_with(char::is_uppercase));
        // A head's variable is also the rule's meaning.
        found.extend(
            name.cycle()
                .take(1 + usize::from(daughter.head))
                .map(|name| (name.text.as_str(), name.loc, true)),
        );
        daughter
            .features
            .iter()
            .map(|feature| &feature.value)
            .chain(&daughter.gaps)
            .for_each(|value| add(found, value));
        if let Primary::Variable(name) = &daughter.primary {
            found.push((&name.text, name.loc, false));
        }
    }
}

fn all_variables(alternative: &Alternative) -> Vec<(&str, Loc, bool)> {
    let mut found = Vec::new();
    let mut nested = Vec::new();
    add_nested(alternative, &mut nested);
    for inner in nested {
        own_variables(inner, &mut found);
    }
    found
}

/// How often each variable occurs in a whole rule, and whether it does outside all groups.
struct Scope(Vec<(String, bool)>);

impl Scope {
    /// The variables that a daughter shares with the rest of the rule, as features for its helpers.
    fn shared_with(&self, daughter: &syntax::Daughter) -> Vec<Feature> {
        let elements =
            vec![Element::Daughter(Box::new(syntax::Daughter { name: None, ..daughter.clone() }))];
        let alone = Alternative {
            attributes: syntax::Attributes::default(),
            features: Vec::new(),
            elements,
            meaning: None,
            facts: Vec::new(),
            loc: daughter.loc,
        };
        let (inside, mut shared) = (all_variables(&alone), Vec::<Feature>::new());
        for &(name, loc, _) in &inside {
            let (own, all) = (
                inside.iter().filter(|other| other.0 == name),
                self.0.iter().filter(|other| other.0 == name),
            );
            let is_local = own.clone().any(|other| other.2) && !all.clone().any(|other| other.1);
            if own.count() < all.count()
                && !is_local
                && shared.iter().all(|known| known.value.as_variable() != Some(name))
            {
                shared.push(Feature::new(&format!("${name}"), Value::variable(name, loc)));
            }
        }
        shared
    }
}

impl Checker<'_> {
    pub(super) fn add_term_rules(
        &mut self,
        mother: CategoryId,
        mut alternatives: Vec<Alternative>,
    ) {
        // A variable of a shared left side needs a partner in only one alternative.
        let mut is_paired = BTreeMap::new();
        for alternative in &mut alternatives {
            if !self.is_nltk(alternative.loc) {
                alternative.elements = self.open_groups(std::mem::take(&mut alternative.elements));
                let all = all_variables(alternative);
                for &(name, loc, _) in all.iter().filter(|own| !own.0.starts_with('_')) {
                    *is_paired.entry((loc, name.to_owned())).or_insert(false) |=
                        all.iter().filter(|other| other.0 == name).count() > 1;
                }
            }
        }
        for ((loc, name), _) in is_paired.into_iter().filter(|(_, is_paired)| !is_paired) {
            let mut letters = name.chars();
            let constant: String =
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            let error = self
                .context
                .diagnostics
                .error(loc, format!("the variable `{name}` occurs only once in its rule"));
            error.help(format!("write `{constant}` for a constant, or `_` for anything"));
        }
        for alternative in alternatives {
            let mut scope = Scope(Vec::new());
            if !self.is_nltk(alternative.loc) {
                let (all, mut outermost) = (all_variables(&alternative), Vec::new());
                own_variables(&alternative, &mut outermost);
                scope.0 =
                    all.iter().map(|own| (own.0.into(), outermost.contains(own))).collect_vec();
            }
            self.term_rule(mother, alternative, &scope);
        }
    }

    fn term_rule(&mut self, mother: CategoryId, alternative: Alternative, scope: &Scope) {
        let errors = self.context.diagnostics.len();
        let mut rule = Rule {
            features: alternative.features,
            facts: alternative.facts,
            weight: alternative.attributes.weight,
            ..Rule::new(mother, Vec::new(), alternative.loc)
        };
        let mut draft = RuleDraft::default();
        let mut pending = Pending::default();
        for element in self.open_groups(alternative.elements) {
            match element {
                Element::Daughter(daughter) => {
                    self.note_head(&mut draft, &daughter, rule.daughters.len());
                    let daughter = self.term_daughter(*daughter, scope);
                    self.push_daughter(&mut rule, daughter, &mut pending);
                }
                other => pending.add(other, &mut rule),
            }
        }
        self.end_daughters(&mut rule, &pending);
        rule.level = alternative.attributes.precedence.and_then(|mention| self.level(&mention));
        if alternative.meaning.is_some() {
            self.refuse_head(&mut draft, &rule);
        }
        match alternative.meaning {
            Some(Meaning::Pattern(pattern)) => {
                rule.features.push(Feature::new(MEANING, self.value_of_pattern(&pattern)))
            }
            Some(Meaning::Action { loc, .. }) => {
                let error = self
                    .context
                    .diagnostics
                    .error(loc, "a grammar whose meanings are terms has no actions");
                error.help("write `<=> pattern`, and compute from the parsed meaning");
            }
            None => {}
        }
        draft.faulty = self.context.diagnostics.len() > errors
            || rule.symbols().any(|symbol| self.is_stand_in(symbol));
        self.push_rule(rule, draft);
    }

    fn value_of_pattern(&mut self, pattern: &Pattern<Name>) -> Value {
        let (loc, (shape, parts)) = match &pattern.kind {
            PatternKind::Variable(name) => return Value::variable(&name.text, pattern.loc),
            PatternKind::Node(shape, parts) => (pattern.loc, (shape, parts)),
        };
        let mut parts = parts.iter().map(|part| self.value_of_pattern(part)).collect_vec();
        let functor = match shape {
            Shape::Constant(path) | Shape::Positional(path) => Functor::Named(path.name().into()),
            Shape::Named(path, fields) => Functor::Fields(
                path.name().into(),
                fields.iter().map(|field| field.text.clone()).collect_vec(),
            ),
            Shape::Optional => {
                Functor::Named(if parts.is_empty() { "None" } else { "Some" }.into())
            }
            Shape::Tuple => Functor::Tuple,
            Shape::Literal(literal, _) => {
                return Value::new(ValueKind::Literal(literal.clone()), loc);
            }
            Shape::List(rest) => {
                if rest.is_some_and(|rest| rest + 1 < parts.len()) {
                    self.context
                        .diagnostics
                        .error(loc, "where meanings are terms, `..` goes at the end of a list");
                }
                let tail = parts.pop_if(|_| rest.is_some()).unwrap_or(Value::compound(
                    Functor::Nil,
                    Vec::new(),
                    loc,
                ));
                return Value::list(parts, tail, loc, &mut self.context.diagnostics);
            }
            Shape::Wildcard | Shape::Flag(_) | Shape::Action(_) | Shape::Place(..) => {
                return Value::new(ValueKind::Any, loc);
            }
        };
        if let Shape::Constant(_) | Shape::Positional(_) | Shape::Named(..) = shape {
            self.context.constructors.push(Constructor {
                shape: shape.clone(),
                arity: parts.len(),
                loc,
            });
        }
        Value::compound(functor, parts, loc)
    }

    /// One occurrence of a token, category or group.
    fn term_item(
        &mut self,
        primary: Primary,
        mut features: Vec<Feature>,
        shared: &[Feature],
        scope: &Scope,
        loc: Loc,
    ) -> Daughter {
        let symbol = match primary {
            Primary::Symbol(mention) => self.symbol(&mention),
            Primary::Instance(..) => unreachable!("reading writes instances out"),
            Primary::Variable(name) => {
                features.push(Feature::new(CHOSEN_BY, Value::variable(name.text, name.loc)));
                Symbol::Token(TokenId::END)
            }
            Primary::Group(alternatives, loc) => {
                features = shared.to_vec();
                self.group(loc, |checker, group| {
                    alternatives.into_iter().for_each(|inner| {
                        checker.term_rule(
                            group,
                            Alternative { features: shared.to_vec(), ..inner },
                            scope,
                        )
                    });
                })
            }
        };
        if matches!(symbol, Symbol::Token(token) if token != TokenId::END)
            && !features.is_empty()
            && !self.is_stand_in(symbol)
        {
            self.context.diagnostics.error(
                loc,
                format!("`{}` is a token, and has no features", self.grammar.show(symbol)),
            );
            features.clear();
        }
        Daughter { features, ..Daughter::new(symbol, loc) }
    }

    fn term_daughter(&mut self, daughter: syntax::Daughter, scope: &Scope) -> Daughter {
        let is_simple =
            daughter.repeat.is_none() && !matches!(daughter.primary, Primary::Group(..));
        let shared = if is_simple { Vec::new() } else { scope.shared_with(&daughter) };
        let syntax::Daughter { name, head, primary, features, gaps, repeat, loc } = daughter;
        let item = Daughter { gaps, ..self.term_item(primary, features, &shared, scope, loc) };
        let shown = self.grammar.show(item.symbol);
        let helper = |checker: &mut Self,
                      text: String,
                      role,
                      bodies: &dyn Fn(Daughter) -> [Vec<Daughter>; 2]| {
            let category = checker.add_category(Name { text, loc }, role);
            checker.categories[category.index()].asked = head || name.is_some();
            let itself = Daughter {
                features: shared.clone(),
                ..Daughter::new(Symbol::Category(category), loc)
            };
            for daughters in bodies(itself.clone()) {
                checker.push_rule(
                    Rule { features: shared.clone(), ..Rule::new(category, daughters, loc) },
                    RuleDraft::default(),
                );
            }
            itself
        };
        let mut whole = match repeat {
            None => item,
            Some(Repeat::Optional) => helper(self, format!("{shown}?"), Role::Optional, &|_| {
                [Vec::new(), vec![item.clone()]]
            }),
            Some(Repeat::List { may_be_empty, separator }) => {
                let separator = separator
                    .map(|separator| self.term_item(separator, Vec::new(), &shared, scope, loc));
                // A list of terms is built from its end.
                let bodies = |rest| {
                    [
                        vec![item.clone()],
                        [Some(item.clone()), separator.clone(), Some(rest)]
                            .into_iter()
                            .flatten()
                            .collect_vec(),
                    ]
                };
                let list = helper(self, format!("{shown}+"), Role::List, &bodies);
                if may_be_empty {
                    helper(self, format!("{shown}*"), Role::Star, &|_| {
                        [Vec::new(), vec![list.clone()]]
                    })
                } else {
                    list
                }
            }
        };
        if let Some(Name { text, loc }) = name.clone().filter(|name| name.text != "_") {
            let meaning = if text.starts_with(char::is_uppercase) {
                Value::compound(Functor::Named(text), Vec::new(), loc)
            } else {
                Value::variable(text, loc)
            };
            whole.features.push(Feature::new(MEANING, meaning));
        }
        Daughter { name, ..whole }
    }
}
