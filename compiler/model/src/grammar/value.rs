//! The terms that features hold.

use super::{Literal, Naming};
use crate::diagnostic::Diagnostics;
use crate::source::{Loc, Name};

/// The feature that holds a category's meaning, by the name that NLTK gives it.
pub const MEANING: &str = "SEM";

/// A feature and its value.
#[derive(Clone, Debug)]
pub struct Feature {
    /// Its name.
    pub name: Name,
    /// Its value.
    pub value: Value,
}

impl Feature {
    /// A feature that was not written, or not by this name.
    pub fn new(name: &str, value: Value) -> Self {
        Self { name: Name { text: name.into(), loc: value.loc }, value }
    }
}

/// A category that may be missing where a filler licenses it.
#[derive(Clone, Debug)]
pub struct Gap {
    /// The category.
    pub category: Name,
    /// The features that a missing one must have.
    pub features: Vec<Feature>,
    /// Whether it is a moved head.
    pub is_head: bool,
}

impl Gap {
    /// Whether `slash`, which stands after a `/`, is of this kind.
    pub fn is(&self, slash: &Value) -> bool {
        matches!(&slash.kind, ValueKind::Record(Some(name), _) if name.text == self.category.text)
    }
}

/// A term in a rule. Its variables are known by name, throughout that rule.
#[derive(Clone, Debug)]
pub struct Value {
    /// Its form.
    pub kind: ValueKind,
    /// Where it was written.
    pub loc: Loc,
    /// How its name is taken, if it is a constant or constructor.
    pub naming: Naming,
}

/// The forms of [`Value`].
#[derive(Clone, Debug)]
pub enum ValueKind {
    /// `_`.
    Any,
    /// A variable.
    Variable(String),
    /// A constructor and its parts. It is a constant if there are none.
    Compound(Functor, Vec<Value>),
    /// A string, number, character or truth value.
    Literal(Literal),
    /// Any one of these constants.
    Either(Vec<Name>),
    /// Features, of a category or of nothing in particular. Those left out are unconstrained.
    Record(Option<Name>, Vec<Feature>),
    /// A value that a variable stands for elsewhere in the rule, as NLTK's `(1)[…]` does.
    Shared(String, Box<Value>),
}

/// What is built round the parts of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Functor {
    /// `Name` or `Name(a, b)`.
    Named(String),
    /// `Name { a, b }`, with its fields in the order of the parts.
    Fields(String, Vec<String>),
    /// `(a, b)`.
    Tuple,
    /// `[]`.
    Nil,
    /// `[a, ..b]`.
    Cons,
}

impl Value {
    /// A value whose name, if it has one, is taken as it is written.
    pub fn new(kind: ValueKind, loc: Loc) -> Self {
        Self { kind, loc, naming: Naming::Loose }
    }

    /// A variable.
    pub fn variable(name: impl Into<String>, loc: Loc) -> Self {
        Self::new(ValueKind::Variable(name.into()), loc)
    }

    /// A constructor with its parts.
    pub fn compound(functor: Functor, parts: Vec<Self>, loc: Loc) -> Self {
        Self::new(ValueKind::Compound(functor, parts), loc)
    }

    /// The list of `items` and then `rest`. Each item nests it one deeper, so their number is bounded.
    pub fn list(mut items: Vec<Self>, rest: Self, loc: Loc, diagnostics: &mut Diagnostics) -> Self {
        const MOST_ITEMS: usize = 64;
        if items.len() > MOST_ITEMS {
            diagnostics.error(loc, format!("a list in a rule has at most {MOST_ITEMS} items"));
            items.clear();
        }
        let mut list = rest;
        while let Some(item) = items.pop() {
            list = Self::compound(Functor::Cons, vec![item, list], loc);
        }
        list
    }

    /// Puts `value` for each occurrence of a variable.
    pub fn replace(&mut self, variable: &str, value: &Self) {
        match &mut self.kind {
            ValueKind::Variable(name) if name == variable => *self = value.clone(),
            ValueKind::Compound(_, parts) => {
                for part in parts {
                    part.replace(variable, value);
                }
            }
            ValueKind::Record(_, features) => {
                for feature in features {
                    feature.value.replace(variable, value);
                }
            }
            ValueKind::Shared(_, inner) => inner.replace(variable, value),
            _ => {}
        }
    }

    /// The values directly within it.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Self> {
        let (parts, features): (&[Self], &[Feature]) = match &self.kind {
            ValueKind::Compound(_, parts) => (parts, &[]),
            ValueKind::Record(_, features) => (&[], features),
            ValueKind::Shared(_, value) => (std::slice::from_ref(value), &[]),
            _ => (&[], &[]),
        };
        parts.iter().chain(features.iter().map(|feature| &feature.value))
    }

    /// Shows `visit` this value and all within it, outermost first.
    pub fn walk<'v>(&'v self, visit: &mut dyn FnMut(&'v Self)) {
        visit(self);
        match &self.kind {
            ValueKind::Compound(_, parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            ValueKind::Record(_, features) => {
                for feature in features {
                    feature.value.walk(visit);
                }
            }
            ValueKind::Shared(_, inner) => inner.walk(visit),
            _ => {}
        }
    }

    /// [`walk`](Self::walk), where `visit` may change the values.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match &mut self.kind {
            ValueKind::Compound(_, parts) => {
                for part in parts {
                    part.walk_mut(visit);
                }
            }
            ValueKind::Record(_, features) => {
                for feature in features {
                    feature.value.walk_mut(visit);
                }
            }
            ValueKind::Shared(_, inner) => inner.walk_mut(visit),
            _ => {}
        }
    }

    /// The variable that it is, or that stands for it.
    pub fn as_variable(&self) -> Option<&str> {
        match &self.kind {
            ValueKind::Variable(name) | ValueKind::Shared(name, _) => Some(name),
            _ => None,
        }
    }
}

/// The value of the feature with this name.
pub fn value_of<'f>(features: &'f [Feature], name: &str) -> Option<&'f Value> {
    features.iter().find(|feature| feature.name.text == name).map(|feature| &feature.value)
}
