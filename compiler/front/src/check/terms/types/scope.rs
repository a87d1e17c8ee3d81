//! What the walk over the rules is given, and what it leaves to be settled.

use super::flow::NodeId;
use super::imports::{Imports, Referent};
use ambigram_model::grammar::{
    Constraint, Functor, Gap, Grammar, Path, Shape, Symbol, Ty, Types, Value, ValueKind,
};
use ambigram_model::sets::{CollectVec, FastMap, FastSet};
use ambigram_model::source::{self, Loc};

/// Where in a rule a value stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// In the meaning of its mother, which it gives.
    Meaning,
    /// In a feature, which it may give or take.
    Feature,
    Fact,
}

/// The most parts of a tuple that is a `Meaning`.
pub(super) const LARGEST_TUPLE: usize = 8;

/// The name of a constant or constructor, and its number of parts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Name {
    pub text: String,
    pub arity: usize,
}

impl Name {
    pub fn of(value: &Value) -> Option<Self> {
        match &value.kind {
            ValueKind::Compound(Functor::Named(name) | Functor::Fields(name, _), parts) => {
                Some(Self { text: name.clone(), arity: parts.len() })
            }
            _ => None,
        }
    }
}

/// A variable that stands where a type is needed.
pub(super) struct Demand {
    pub needed: Ty,
    pub node: NodeId,
    /// The meanings of the rules that can surely be the daughter that it names.
    pub certain: Vec<NodeId>,
    pub position: Position,
    pub loc: Loc,
}

/// A constraint, or a demand that gives some once the flow is known.
pub(super) enum Step {
    Known(Constraint),
    Variable(Demand),
}

/// What is known of a grammar before its rules are walked.
pub(super) struct Scope<'a> {
    pub grammar: &'a Grammar,
    pub types: &'a Types,
    pub names: &'a FastMap<String, Symbol>,
    pub imports: Imports,
    pub declared_features: Vec<String>,
    pub gaps: Vec<&'a Gap>,
    /// The constructors that are surely Rust, by where they stand.
    pub shapes: FastMap<Loc, Shape>,
    /// The names that some pattern has without a path, which are the same Rust in a feature.
    pub in_patterns: FastSet<Name>,
    /// A path for each name in a feature or fact that may be Rust, by where it stands.
    pub doubtful: FastMap<Loc, Path>,
}

impl Scope<'_> {
    /// The path and fields of a value, if it is a Rust constant or constructor.
    pub fn shape(&self, value: &Value, is_fact: bool, promoted: &FastSet<Name>) -> Option<Shape> {
        let name = Name::of(value)?;
        if let Some(shape) = self.shapes.get(&value.loc) {
            return Some(shape.clone());
        }
        let path = self.doubtful.get(&value.loc)?.clone();
        let is_variant = || self.imports.referent(&path, true) != Referent::Unknown;
        let is_rust = self.in_patterns.contains(&name)
            || promoted.contains(&name)
            || (is_fact && is_variant());
        if !is_rust {
            return None;
        }
        Some(match &value.kind {
            ValueKind::Compound(Functor::Fields(_, fields), _) => {
                let label = |text: &String| source::Name { text: text.clone(), loc: value.loc };
                Shape::Named(path, fields.iter().map(label).collect_vec())
            }
            _ if name.arity == 0 => Shape::Constant(path),
            _ => Shape::Positional(path),
        })
    }
}
