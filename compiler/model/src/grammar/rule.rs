//! Rules: their daughters, marks and meanings.

use super::{
    CategoryId, Feature, Gathering, Level, Pattern, PatternKind, RuleId, Symbol, TokenId, TypeId,
    Value,
};
use crate::source::{Fragment, Loc, Name};
use std::ops::Range;

/// A daughter of a rule.
#[derive(Clone, Debug)]
pub struct Daughter {
    /// What it is.
    pub symbol: Symbol,
    /// Its variable.
    pub name: Option<Name>,
    /// Where it stands.
    pub loc: Loc,
    /// Its features, its meaning among them.
    pub features: Vec<Feature>,
    /// The categories that are missing from it, until gaps are threaded.
    pub gaps: Vec<Value>,
    /// If it is the antecedent of a moved head, the variable that has its words.
    pub words_variable: Option<String>,
    /// The level given by `#[above]`: its operators must bind more tightly than this.
    pub above: Option<Level>,
    /// `#[island]`: no gap is threaded into it, though it may be one.
    pub is_island: bool,
    /// `#[conjunct]`: a gap is threaded into all such daughters of its rule, or into none.
    pub is_conjunct: bool,
    /// `#[scattered]`: it is a free list, whose items may stand between its sisters.
    pub is_scattered: bool,
    /// If it is a token with [computed features](super::ComputedFeature), the class that it must have.
    pub class: Option<u32>,
}

impl Daughter {
    /// A daughter with no variable, features or attributes.
    pub fn new(symbol: Symbol, loc: Loc) -> Self {
        Self {
            symbol,
            name: None,
            loc,
            features: Vec::new(),
            gaps: Vec::new(),
            words_variable: None,
            above: None,
            is_island: false,
            is_conjunct: false,
            is_scattered: false,
            class: None,
        }
    }
}

/// `!token` at the start of a rule, or of a group that has been written out in a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StartRestriction {
    /// The positions of the daughters whose text it is about.
    pub daughters: Range<usize>,
    /// The token that their text does not start with.
    pub token: TokenId,
}

/// A mark between daughters, which only the generator heeds, unless it is `%tight` or a guard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// `~`.
    Glue,
    /// One that starts with `%`.
    Mark(ambigram_format::script::Mark),
    /// `%capital`, or at the end of a rule its `#[before]` or `#[not_before]`.
    Guard(ambigram_format::lexer::guards::Guard),
}

/// What a rule means.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// Nothing.
    None,
    /// A pattern over its daughters. A lone variable makes that daughter the head.
    Pattern(Pattern),
    /// A list of its only daughter.
    FirstItem,
    /// Its first daughter, a list, with its last one added.
    NextItem,
    /// A step in gathering the meanings of free daughters.
    Gathering(Gathering),
}

/// What a lowered rule stands for. By this the rules of a syntax tree get their marks of layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The rule with this index among those of its mother, once groups have been written out.
    Alternative(usize),
    /// The free daughters of a row so far, and then the one with this index, if any.
    Row(Option<usize>),
    /// Nothing that has a text or marks of its own.
    None,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The category that it is for.
    pub mother: CategoryId,
    /// Its daughters.
    pub daughters: Vec<Daughter>,
    /// Marks, each with the number of daughters before it.
    pub layout: Vec<(usize, Layout)>,
    /// What it means.
    pub meaning: Meaning,
    /// The level given by `#[prec]`.
    pub level: Option<Level>,
    /// The tokens that it may not start with, until lowering has turned them into categories.
    pub not_first: Vec<StartRestriction>,
    /// The tokens that may not follow it.
    pub not_before: Vec<TokenId>,
    /// The places of the rules that were written out in it.
    pub inlined: Vec<Loc>,
    /// Its weight, if it was given one.
    pub weight: Option<f64>,
    /// For training and probabilistic LR: its key in a weights file, and then those of the helpers
    /// that were written out in it.
    pub keys: Vec<u32>,
    /// Where its daughters were written.
    pub loc: Loc,
    /// A number that it shares with the other variants that precedence made of one rule. They build
    /// their meanings by the same code. It is `None` if it only joins two variants of a category.
    pub source: Option<RuleId>,
    /// What it stands for.
    pub origin: Origin,
    /// The features of its mother. Where meanings are terms, the mother's is among them.
    pub features: Vec<Feature>,
    /// The facts that it expresses itself.
    pub facts: Vec<Value>,
    /// Where meanings are terms, the position of its head.
    pub term_head: Option<usize>,
    /// If it is the gap of a moved head, the variable that has the head's words.
    pub words_variable: Option<String>,
}

impl Rule {
    /// A rule with no meaning, marks or attributes.
    pub fn new(mother: CategoryId, daughters: Vec<Daughter>, loc: Loc) -> Self {
        Self {
            mother,
            daughters,
            layout: Vec::new(),
            meaning: Meaning::None,
            level: None,
            not_first: Vec::new(),
            not_before: Vec::new(),
            inlined: Vec::new(),
            weight: None,
            keys: Vec::new(),
            loc,
            source: None,
            origin: Origin::None,
            features: Vec::new(),
            facts: Vec::new(),
            term_head: None,
            words_variable: None,
        }
    }

    /// Takes on the weight of a rule that is written out in it.
    pub fn absorb_weight(&mut self, inner: &Self) {
        if let Some(factor) = inner.weight {
            self.weight = Some(self.weight.unwrap_or(1.0) * factor);
        }
        self.keys.extend_from_slice(&inner.keys);
    }

    /// Whether it has a `!token` or an `#[above]`.
    pub fn is_restricted(&self) -> bool {
        !self.not_first.is_empty()
            || !self.not_before.is_empty()
            || self.daughters.iter().any(|daughter| daughter.above.is_some())
    }

    /// The symbols of its daughters.
    pub fn symbols(
        &self,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone + '_ {
        self.daughters.iter().map(|daughter| daughter.symbol)
    }

    /// The daughters that are categories, from the left.
    pub fn categories(&self) -> Vec<CategoryId> {
        let mut categories = Vec::new();
        for daughter in &self.daughters {
            if let Symbol::Category(category) = daughter.symbol {
                categories.push(category);
            }
        }
        categories
    }

    /// The values of the features of its mother and daughters, and its facts.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.features
            .iter()
            .chain(self.daughters.iter().flat_map(|daughter| &daughter.features))
            .map(|feature| &feature.value)
            .chain(&self.facts)
    }

    /// Whether its meaning can be matched, which that of a one-way action cannot.
    pub fn is_reversible(&self) -> bool {
        self.pattern().is_none_or(Pattern::is_reversible)
    }

    /// Whether it has a conversion or a condition.
    pub fn has_hook(&self) -> bool {
        self.pattern().is_some_and(Pattern::has_hook)
    }

    /// Whether its meaning runs the user's code: an action, a conversion or a condition.
    pub fn runs_rust(&self) -> bool {
        !self.is_reversible() || self.has_hook()
    }

    /// Its pattern, if it has one.
    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.meaning {
            Meaning::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }

    /// Whether its meaning holds a place in the text.
    pub fn has_places(&self) -> bool {
        self.pattern().is_some_and(Pattern::has_places)
    }

    /// The position of the daughter whose meaning is the rule's.
    pub fn head(&self) -> Option<usize> {
        match self.pattern()?.kind {
            PatternKind::Variable(position) => Some(position),
            PatternKind::Node(..) => None,
        }
    }
}

/// A one-way action.
#[derive(Clone, Debug)]
pub struct Action {
    /// Its block.
    pub code: Fragment,
    /// Whether it gives a `Result`.
    pub fallible: bool,
    /// Its variables and their types.
    pub parameters: Vec<(Name, Option<TypeId>)>,
    /// The type of what it gives.
    pub ty: Option<TypeId>,
}
