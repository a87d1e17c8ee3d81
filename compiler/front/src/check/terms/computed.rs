//! Features that are computed from the meaning of a token.
//!
//! The token's name goes to a category, which has one rule for each [class](ComputedFeature). To the
//! engines, the token means a pair of its value and the number of its class, so unification picks
//! the rule. `token n[num: cardinal("en")]: u32` becomes:
//!
//! ```text
//! n[num: One]   = (x, 0):token <=> x;
//! n[num: Other] = (x, 1):token <=> x;
//! ```

use crate::check::checker::{Checker, RuleDraft};
use crate::read::syntax::Features;
use ambigram_model::context::Package;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{
    CategoryId, Computation, ComputedFeature, Daughter, Feature, Functor, Literal, MEANING, Role,
    Rule, Symbol, Text, TokenId, Value, ValueKind,
};
use ambigram_model::source::Name;

/// How many classes one token may have. Each is a rule, which the generator may have to try.
const MOST_CLASSES: usize = 256;

impl Checker<'_> {
    /// Finds the values of each computed feature, and gives each token that has any its category.
    pub(in crate::check) fn declare_computed(&mut self) {
        if self.context.package == Package::Lite {
            // Reading has refused such tokens already.
            return;
        }
        for index in 0..self.grammar.tokens.len() {
            if self.grammar.tokens[index].computed.is_empty() {
                continue;
            }
            let token = TokenId::new(index);
            let name = self.grammar.token(token).name.clone();
            let is_sound = self.settle_features(token, &name);
            if !is_sound || self.is_stand_in(Symbol::Token(token)) {
                // A stand-in may be given any features, so no rule is blamed as well.
                for feature in std::mem::take(&mut self.grammar.tokens[index].computed) {
                    self.maybe_defined.insert(feature.name.text);
                }
                let stand_in = self.add_stand_in(name.clone());
                self.names.insert(name.text, stand_in);
                continue;
            }
            let category = self.add_category(name.clone(), Role::Named);
            self.names.insert(name.text, Symbol::Category(category));
            self.computed.push((token, category));
        }
    }

    /// Fills in the values of the features of `token`, and says whether all is well with them.
    fn settle_features(&mut self, token: TokenId, name: &Name) -> bool {
        let errors = self.context.diagnostics.error_count();
        let mut features = self.grammar.token(token).computed.clone();
        for index in 0..features.len() {
            let own = &features[index].name;
            if own.text == MEANING {
                self.error(own.loc, format!("`{MEANING}` is the meaning, and cannot be computed"));
            } else if features[..index].iter().any(|earlier| earlier.name.text == own.text) {
                self.error(own.loc, format!("the feature `{}` is given twice", own.text));
            }
            features[index].values = self.values_of(&features[index]);
        }
        if self.grammar.token(token).ty.is_none() && !self.is_stand_in(Symbol::Token(token)) {
            self.error(name.loc, "a token with features needs a type to compute them from")
                .help(format!("write `token {}[…]: Type = …`", name.text));
        }
        if ComputedFeature::class_count(&features) > MOST_CLASSES {
            let message = format!("these features have more than {MOST_CLASSES} values together");
            self.error(name.loc, message).help("compute fewer features, or give them fewer values");
        }
        self.grammar.tokens[token.index()].computed = features;
        self.context.diagnostics.error_count() == errors
    }

    /// The values that a `feature` line gives the feature with this name, if there is such a line.
    fn declared_values(&self, name: &Name) -> Option<Vec<Name>> {
        for declaration in &self.declarations {
            if let Features::Values(own, values) = declaration
                && own.text == name.text
            {
                return Some(values.clone());
            }
        }
        None
    }

    /// The values that `feature` can be computed to have. They are none after an error.
    fn values_of(&mut self, feature: &ComputedFeature) -> Vec<Name> {
        let ComputedFeature { name, computation, .. } = feature;
        let declared = self.declared_values(name);
        let (Computation::Cardinal(locale) | Computation::Ordinal(locale)) = computation else {
            if declared.is_none() {
                let message = format!("the values of the feature `{}` are not declared", name.text);
                self.error(name.loc, message).help(format!(
                    "add `feature {}: A | B;`, with the variants of the function's enum",
                    name.text
                ));
            }
            return declared.unwrap_or_default();
        };
        let mut values = Vec::new();
        for category in self.plural_categories(computation, locale) {
            values.push(Name { text: category.into(), loc: name.loc });
        }
        if let Some(declared) = declared {
            self.check_cover(name, locale, &declared, &values);
        }
        values
    }

    /// Reports the `categories` of a locale that are not among the `declared` values of a feature.
    fn check_cover(&mut self, name: &Name, locale: &Text, declared: &[Name], categories: &[Name]) {
        let mut all = Vec::new();
        for value in declared {
            all.push(value.text.as_str());
        }
        let mut missing = Vec::new();
        for category in categories {
            if !all.contains(&category.text.as_str()) {
                all.push(&category.text);
                missing.push(format!("`{}`", category.text));
            }
        }
        if !missing.is_empty() {
            let message = format!(
                "the feature `{}` lacks {}, which numbers have in the locale `{}`",
                name.text,
                listed(missing, "and"),
                locale.value,
            );
            let line = format!("feature {}: {};", name.text, all.join(" | "));
            self.error(name.loc, message).help(format!("declare it as `{line}`"));
        }
    }

    #[cfg(feature = "plurals")]
    fn plural_categories(&mut self, computation: &Computation, locale: &Text) -> Vec<&'static str> {
        use ambigram_plurals::{Kind, Plurals};
        let is_ordinal = matches!(computation, Computation::Ordinal(_));
        let kind = if is_ordinal { Kind::Ordinal } else { Kind::Cardinal };
        let Some(plurals) = Plurals::new(kind, &locale.value) else {
            let message = format!("no plural rules are known for the locale `{}`", locale.value);
            self.error(locale.loc, message)
                .help("write a language tag such as `en`, `ru` or `pt-PT`")
                .note("for any other language, compute the feature with `function -> Enum`");
            return Vec::new();
        };
        plurals.categories()
    }

    #[cfg(not(feature = "plurals"))]
    fn plural_categories(&mut self, _: &Computation, locale: &Text) -> Vec<&'static str> {
        self.error(locale.loc, "the plural rules of a locale need the Cargo feature `plurals`")
            .help("run `cargo add ambigram --features plurals`");
        Vec::new()
    }

    /// Adds the rules of the categories that stand for tokens.
    pub(super) fn add_class_rules(&mut self) {
        for index in 0..self.computed.len() {
            let (token, category) = self.computed[index];
            for class in 0..ComputedFeature::class_count(&self.grammar.token(token).computed) {
                let rule = self.class_rule(token, category, class);
                self.push_rule(rule, RuleDraft::default());
            }
        }
    }

    /// The rule for one class, which so far only passes up the meaning of the token.
    fn class_rule(&self, token: TokenId, category: CategoryId, class: usize) -> Rule {
        let written = self.grammar.token(token);
        let loc = written.name.loc;
        let mut daughter = Daughter::new(Symbol::Token(token), loc);
        daughter.class = Some(class as u32);
        let mut rule = Rule::new(category, vec![daughter], loc);
        let mut rest = class;
        for ComputedFeature { name, values, .. } in written.computed.iter().rev() {
            let constant = Functor::Named(values[rest % values.len()].text.clone());
            let value = Value::compound(constant, Vec::new(), name.loc);
            rule.features.insert(0, Feature { name: name.clone(), value });
            rest /= values.len();
        }
        rule
    }

    /// Makes each token with a class mean a pair. It comes last, so the types that are checked are
    /// those that the user wrote.
    pub(super) fn pair_with_classes(&mut self) {
        for rule in &mut self.grammar.rules {
            let [Daughter { class: Some(class), features, loc, .. }] = &mut rule.daughters[..]
            else {
                continue;
            };
            let number = Value::new(ValueKind::Literal(Literal::Number(class.to_string())), *loc);
            let value = match features.pop() {
                Some(meaning) => meaning.value,
                None => Value::new(ValueKind::Any, *loc),
            };
            let pair = Value::compound(Functor::Tuple, vec![value, number], *loc);
            features.push(Feature::new(MEANING, pair));
            self.grammar.categories[rule.mother.index()].role = Role::Word;
        }
    }
}
