//! Resolving the rules of a grammar with features.

use super::variables::RuleVariables;
use crate::check::checker::{Checker, RuleDraft};
use crate::check::operands::Pending;
use crate::read::syntax::{self, Alternative, Element, Meaning, Primary, Repeat};
use ambigram_model::grammar::{
    CategoryId, Constructor, Daughter, Feature, Functor, MEANING, Pattern, PatternKind, Role, Rule,
    Shape, Symbol, TokenId, Value, ValueKind,
};
use ambigram_model::source::{Loc, Name};

/// The feature that keeps the variable of an `@` daughter, whose symbol is a placeholder.
pub(super) const CHOSEN_BY: &str = "@";

/// What the helpers for one written daughter have in common.
struct Helpers<'a> {
    variables: &'a RuleVariables,
    /// The features by which they pass variables to and from the rest of the rule.
    shared: Vec<Feature>,
    /// Whether the daughter has a variable or is the head.
    is_asked: bool,
    loc: Loc,
}

impl Checker<'_> {
    pub(super) fn add_term_rules(
        &mut self,
        mother: CategoryId,
        mut alternatives: Vec<Alternative>,
    ) {
        for alternative in &mut alternatives {
            if !self.is_nltk(alternative.loc) {
                alternative.elements = self.open_groups(std::mem::take(&mut alternative.elements));
            }
        }
        self.report_singletons(&alternatives);
        for alternative in alternatives {
            // A rule of NLTK's has no groups to share variables with.
            let variables = if self.is_nltk(alternative.loc) {
                RuleVariables::default()
            } else {
                RuleVariables::of(&alternative)
            };
            self.term_rule(mother, alternative, &variables);
        }
    }

    fn term_rule(
        &mut self,
        mother: CategoryId,
        alternative: Alternative,
        variables: &RuleVariables,
    ) {
        let earlier = self.context.diagnostics.len();
        let mut rule = Rule::new(mother, Vec::new(), alternative.loc);
        rule.features = alternative.features;
        rule.facts = alternative.facts;
        rule.weight = alternative.attributes.weight;
        let mut draft = RuleDraft::default();
        let mut pending = Pending::default();
        for element in self.open_groups(alternative.elements) {
            match element {
                Element::Daughter(daughter) => {
                    self.note_head(&mut draft, &daughter, rule.daughters.len());
                    let daughter = self.term_daughter(*daughter, variables);
                    self.push_daughter(&mut rule, daughter, &mut pending);
                }
                other => pending.add(other, &mut rule),
            }
        }
        self.end_daughters(&mut rule, &pending);
        if let Some(mention) = &alternative.attributes.precedence {
            rule.level = self.level(mention);
        }
        if alternative.meaning.is_some() {
            self.refuse_head(&mut draft, &rule);
        }
        match &alternative.meaning {
            Some(Meaning::Pattern(pattern)) => {
                rule.features.push(Feature::new(MEANING, self.value_of_pattern(pattern)));
            }
            Some(Meaning::Action { loc, .. }) => {
                self.error(*loc, "a grammar whose meanings are terms has no actions")
                    .help("write `<=> pattern`, and compute from the parsed meaning");
            }
            None => {}
        }
        if let Some(loc) = alternative.attributes.hooks.loc() {
            self.error(loc, "a rule of a grammar with features has no `with` or `if`")
                .help("put `with` on a token, or convert and test the parsed meaning");
        }
        draft.faulty = self.context.diagnostics.len() > earlier || self.has_stand_in(&rule);
        self.push_rule(rule, draft);
    }

    fn value_of_pattern(&mut self, pattern: &Pattern<Name>) -> Value {
        let loc = pattern.loc;
        let (shape, written_parts) = match &pattern.kind {
            PatternKind::Variable(name) => return Value::variable(&name.text, loc),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let mut parts = Vec::new();
        for part in written_parts {
            parts.push(self.value_of_pattern(part));
        }
        let functor = match shape {
            Shape::Constant(path) | Shape::Positional(path) => Functor::Named(path.name().into()),
            Shape::Named(path, fields) => {
                let mut labels = Vec::new();
                for field in fields {
                    labels.push(field.text.clone());
                }
                Functor::Fields(path.name().into(), labels)
            }
            Shape::Optional if parts.is_empty() => Functor::Named("None".into()),
            Shape::Optional => Functor::Named("Some".into()),
            Shape::Tuple => Functor::Tuple,
            Shape::Literal(literal, _) => {
                return Value::new(ValueKind::Literal(literal.clone()), loc);
            }
            Shape::List(rest) => return self.list_value(parts, *rest, loc),
            Shape::Wildcard
            | Shape::Flag(_)
            | Shape::Action(_)
            | Shape::Hook(_)
            | Shape::Place(..) => {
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

    /// `rest` is the position of the part that stands after `..`.
    fn list_value(&mut self, mut parts: Vec<Value>, rest: Option<usize>, loc: Loc) -> Value {
        let mut tail = Value::compound(Functor::Nil, Vec::new(), loc);
        if let Some(rest) = rest {
            if rest + 1 < parts.len() {
                self.error(loc, "where meanings are terms, `..` goes at the end of a list");
            }
            tail = parts.remove(parts.len() - 1);
        }
        Value::list(parts, tail, loc, &mut self.context.diagnostics)
    }

    /// One occurrence of a token, category or group.
    fn term_item(
        &mut self,
        primary: Primary,
        mut features: Vec<Feature>,
        helpers: &Helpers<'_>,
    ) -> Daughter {
        let symbol = match primary {
            Primary::Symbol(mention) => self.symbol(&mention),
            Primary::Instance(..) => unreachable!("reading writes instances out"),
            Primary::Variable(name) => {
                features.push(Feature::new(CHOSEN_BY, Value::variable(name.text, name.loc)));
                Symbol::Token(TokenId::END)
            }
            Primary::Group(alternatives, loc) => {
                features = helpers.shared.clone();
                self.group(loc, |checker, group| {
                    for mut inner in alternatives {
                        inner.features = helpers.shared.clone();
                        checker.term_rule(group, inner, helpers.variables);
                    }
                })
            }
        };
        let is_token = matches!(symbol, Symbol::Token(token) if token != TokenId::END);
        if is_token && !features.is_empty() && !self.is_stand_in(symbol) {
            let shown = self.grammar.show(symbol);
            self.error(helpers.loc, format!("`{shown}` is a token, and has no features"));
            features.clear();
        }
        Daughter { features, ..Daughter::new(symbol, helpers.loc) }
    }

    fn term_daughter(&mut self, daughter: syntax::Daughter, variables: &RuleVariables) -> Daughter {
        let has_helper =
            daughter.repeat.is_some() || matches!(daughter.primary, Primary::Group(..));
        let shared = if has_helper { variables.shared_with(&daughter) } else { Vec::new() };
        let syntax::Daughter { name, head, primary, features, gaps, repeat, loc } = daughter;
        let helpers = Helpers { variables, shared, is_asked: head || name.is_some(), loc };
        let mut whole = self.term_item(primary, features, &helpers);
        whole.gaps = gaps;
        if let Some(repeat) = repeat {
            whole = self.term_repetition(whole, repeat, &helpers);
        }
        if let Some(Name { text, loc }) = name.clone()
            && text != "_"
        {
            let meaning = if text.starts_with(char::is_uppercase) {
                Value::compound(Functor::Named(text), Vec::new(), loc)
            } else {
                Value::variable(text, loc)
            };
            whole.features.push(Feature::new(MEANING, meaning));
        }
        whole.name = name;
        whole
    }

    /// Makes the helpers that repeat `item`, and gives the daughter that stands for them.
    fn term_repetition(
        &mut self,
        item: Daughter,
        repeat: Repeat,
        helpers: &Helpers<'_>,
    ) -> Daughter {
        let shown = self.grammar.show(item.symbol);
        let Repeat::List { may_be_empty, separator } = repeat else {
            return self.term_helper(
                format!("{shown}?"),
                Role::Optional,
                Vec::new(),
                vec![item],
                helpers,
            );
        };
        let mut longer = vec![item.clone()];
        if let Some(separator) = separator {
            longer.push(self.term_item(separator, Vec::new(), helpers));
        }
        let list = self.term_helper(format!("{shown}+"), Role::List, vec![item], longer, helpers);
        if !may_be_empty {
            return list;
        }
        self.term_helper(format!("{shown}*"), Role::Star, Vec::new(), vec![list], helpers)
    }

    /// Makes a helper with a `shorter` and a `longer` rule, and gives a daughter for it.
    fn term_helper(
        &mut self,
        text: String,
        role: Role,
        shorter: Vec<Daughter>,
        mut longer: Vec<Daughter>,
        helpers: &Helpers<'_>,
    ) -> Daughter {
        let category = self.add_category(Name { text, loc: helpers.loc }, role);
        self.categories[category.index()].asked = helpers.is_asked;
        let mut itself = Daughter::new(Symbol::Category(category), helpers.loc);
        itself.features = helpers.shared.clone();
        // A list of terms is built from its end, so its rule is right-recursive.
        if role == Role::List {
            longer.push(itself.clone());
        }
        for daughters in [shorter, longer] {
            let mut rule = Rule::new(category, daughters, helpers.loc);
            rule.features = helpers.shared.clone();
            self.push_rule(rule, RuleDraft::default());
        }
        itself
    }
}
