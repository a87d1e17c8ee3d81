//! The values that each feature can come to have.
//!
//! A *site* is the name of a feature, or a part of a constructor. Sites that share a variable in any
//! rule are taken to hold the same values, which are all those that are written at one of them.

use ambigram_model::grammar::{Feature, Functor, Grammar, Value, ValueKind};
use ambigram_model::sets::{self, FastMap, Interner};
use ambigram_model::source::Loc;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Site {
    Feature(String),
    Part(Functor, usize),
    /// The meaning of a token, which may be anything.
    Token,
}

#[derive(Default)]
pub(super) struct Domains {
    sites: Interner<Site>,
    /// For each site, those that it shares a variable with, and the values that are written at it.
    links: Vec<Vec<u32>>,
    values: Vec<Vec<Value>>,
    /// The first site of each variable in the rule at hand.
    variables: FastMap<String, u32>,
}

pub(super) fn constant(name: &str, loc: Loc) -> Value {
    Value::compound(Functor::Named(name.into()), Vec::new(), loc)
}

/// Whether two values, whose parts are left open, are the same.
fn is_same(first: &Value, second: &Value) -> bool {
    match (&first.kind, &second.kind) {
        (ValueKind::Literal(first), ValueKind::Literal(second)) => first == second,
        (
            ValueKind::Compound(Functor::Fields(own, _), _),
            ValueKind::Compound(Functor::Fields(other, _), _),
        ) => own == other,
        (ValueKind::Compound(own, first), ValueKind::Compound(other, second)) => {
            own == other && first.len() == second.len()
        }
        (ValueKind::Record(own, _), ValueKind::Record(other, _)) => {
            own.as_ref().map(|name| &name.text) == other.as_ref().map(|name| &name.text)
        }
        _ => false,
    }
}

impl Domains {
    /// `named` has the features that the constraints themselves give values.
    pub fn new<'f>(grammar: &Grammar, named: impl Iterator<Item = &'f Feature>) -> Self {
        let mut domains = Self::default();
        named.for_each(|feature| domains.add_features(std::slice::from_ref(feature)));
        for gap in &grammar.gaps {
            domains.add_features(&gap.features);
        }
        for rule in &grammar.rules {
            domains.variables.clear();
            domains.add_features(&rule.features);
            for daughter in &rule.daughters {
                for slash in &daughter.gaps {
                    domains.add_parts(slash);
                }
                if daughter.symbol.category().is_some() {
                    domains.add_features(&daughter.features);
                } else {
                    daughter
                        .features
                        .iter()
                        .for_each(|meaning| domains.add(Site::Token, &meaning.value));
                }
            }
        }
        domains
    }

    /// Each value of the feature with this name once, with its parts left open. It is `None` if the
    /// feature may hold the meaning of a token.
    pub fn of(&self, name: &str) -> Option<Vec<&Value>> {
        let site = Site::Feature(name.into());
        let root = self.sites.values.iter().position(|known| *known == site);
        let mut domain = Vec::<&Value>::new();
        for site in sets::reachable(&self.links, root).members() {
            if self.sites.values[site] == Site::Token {
                return None;
            }
            for value in &self.values[site] {
                if !domain.iter().any(|known| is_same(known, value)) {
                    domain.push(value);
                }
            }
        }
        Some(domain)
    }

    fn add_features(&mut self, features: &[Feature]) {
        for feature in features {
            self.add(Site::Feature(feature.name.text.clone()), &feature.value);
        }
    }

    fn add_parts(&mut self, value: &Value) {
        match &value.kind {
            ValueKind::Record(_, features) => self.add_features(features),
            ValueKind::Compound(functor, parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let site = match functor {
                        Functor::Fields(_, names) => Site::Feature(names[index].clone()),
                        _ => Site::Part(functor.clone(), index),
                    };
                    self.add(site, part);
                }
            }
            _ => {}
        }
    }

    fn add(&mut self, site: Site, value: &Value) {
        let index = self.sites.intern(site.clone()) as usize;
        self.links.resize(self.sites.len(), Vec::new());
        self.values.resize(self.sites.len(), Vec::new());
        if let Some(variable) = value.as_variable() {
            let first = *self.variables.entry(variable.into()).or_insert(index as u32);
            self.links[index].push(first);
            self.links[first as usize].push(index as u32);
        }
        let loc = value.loc;
        let own = &mut self.values[index];
        match &value.kind {
            ValueKind::Any | ValueKind::Variable(_) => {}
            ValueKind::Shared(_, inner) => self.add(site, inner),
            ValueKind::Either(names) => {
                own.extend(names.iter().map(|name| constant(&name.text, loc)))
            }
            ValueKind::Literal(_) => own.push(value.clone()),
            ValueKind::Compound(functor, parts) => {
                let open = vec![Value::new(ValueKind::Any, loc); parts.len()];
                own.push(Value::compound(functor.clone(), open, loc));
            }
            ValueKind::Record(name, _) => {
                own.push(Value::new(ValueKind::Record(name.clone(), Vec::new()), loc))
            }
        }
        self.add_parts(value);
    }
}
