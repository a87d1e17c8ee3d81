//! The actions of `notation.lalrpop` for the values of features.

use super::builder::Builder;
use super::syntax::Features;
use super::token::Kind;
use ambigram_model::grammar::{
    Constructor, Feature, Functor, MEANING, Path, PatternKind, Shape, Value, ValueKind,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};
use std::ops::Range;

/// An entry between brackets.
pub(crate) enum Entry {
    /// Values with `:` between them: a value, perhaps after a feature's name, a meaning, or both.
    Chain(Vec<Value>),
    Rest(Option<Name>, Loc),
}

/// The name that a value is spelt as, if it is a lone one.
fn as_name(value: &Value) -> Option<Name> {
    match &value.kind {
        ValueKind::Variable(text) => Some(Name { text: text.clone(), loc: value.loc }),
        ValueKind::Compound(Functor::Named(text), parts) if parts.is_empty() => {
            Some(Name { text: text.clone(), loc: value.loc })
        }
        _ => None,
    }
}

impl Builder<'_, '_> {
    pub(super) fn literal_value(&mut self, range: Range<usize>) -> Value {
        let pattern = self.literal(range);
        match pattern.kind {
            PatternKind::Node(Shape::Literal(literal, _), _) => {
                Value::new(ValueKind::Literal(literal), pattern.loc)
            }
            _ => Value::new(ValueKind::Any, pattern.loc),
        }
    }

    pub(super) fn either(&mut self, mut choices: Vec<Value>) -> Value {
        if choices.len() == 1 {
            return choices.remove(0);
        }
        let loc = choices[0].loc.to(choices[choices.len() - 1].loc);
        let constant = |choice: &Value| as_name(choice).filter(|_| choice.as_variable().is_none());
        let names: Option<Vec<_>> = choices.iter().map(constant).collect();
        if names.is_none() {
            self.diagnostics.error(loc, "`|` goes between constants, as in `Nom | Acc`");
        }
        Value::new(names.map_or(ValueKind::Any, ValueKind::Either), loc)
    }

    /// A chain of one value, or of a meaning and a category.
    fn single(&mut self, entry: Entry) -> Value {
        let mut chain = match entry {
            Entry::Chain(chain) => chain,
            Entry::Rest(name, loc) => {
                self.diagnostics.error(loc, "`..` goes at the end of a list");
                return name.map_or(Value::new(ValueKind::Any, loc), |name| {
                    Value::variable(name.text, name.loc)
                });
            }
        };
        let mut last = chain.remove(chain.len() - 1);
        match (&chain[..], &mut last.kind) {
            ([], _) => {}
            ([meaning], ValueKind::Record(Some(_), features)) => {
                features.push(Feature::new(MEANING, meaning.clone()))
            }
            ([.., before], _) => {
                _ = self
                    .diagnostics
                    .error(before.loc, "only a category has a meaning before it, as in `x:np[]`")
                    .help("features go in `[…]` after a category, or in `{…}`")
            }
        }
        last
    }

    pub(super) fn features(&mut self, entries: Vec<Entry>) -> Vec<Feature> {
        let mut features: Vec<Feature> = Vec::new();
        for entry in entries {
            let name = if let Entry::Chain(chain) = &entry {
                as_name(&chain[0]).filter(|_| chain.len() > 1)
            } else {
                None
            };
            match (name, entry) {
                (Some(name), Entry::Chain(mut chain)) => {
                    if features.iter().any(|known| known.name.text == name.text) {
                        self.diagnostics.error(name.loc, format!("`{}` is given twice", name.text));
                    }
                    features.push(Feature {
                        name,
                        value: self.single(Entry::Chain(chain.split_off(1))),
                    });
                }
                (_, entry) => {
                    let loc = self.single(entry).loc;
                    self.diagnostics
                        .error(loc, "this needs the name of a feature")
                        .help("write `name: value`");
                }
            }
        }
        features
    }

    /// What stands after `/`: categories, which may go without brackets.
    pub(super) fn gaps(&mut self, entries: Vec<Entry>) -> Vec<Value> {
        let gap = |mut entry| {
            if let Entry::Chain(chain) = &mut entry
                && let Some(last) = chain.last_mut()
                && let Some(name) = as_name(last)
            {
                last.kind = ValueKind::Record(Some(name), Vec::new());
            }
            let value = self.single(entry);
            if !matches!(value.kind, ValueKind::Record(Some(_), _)) {
                self.diagnostics
                    .error(value.loc, "expected the category that is missing, as in `s/(x:np[])`");
                return None;
            }
            Some(value)
        };
        entries.into_iter().filter_map(gap).collect_vec()
    }

    /// A `dependent` line, whose first entry has been read apart.
    pub(super) fn dependents(
        &mut self,
        first: Name,
        value: Option<Value>,
        mut entries: Vec<Entry>,
    ) -> Features {
        entries.push(Entry::Chain(
            [Some(Value::variable(first.text, first.loc)), value]
                .into_iter()
                .flatten()
                .collect_vec(),
        ));
        let (marks, categories) = entries
            .into_iter()
            .partition(|entry| matches!(entry, Entry::Chain(chain) if chain.len() > 1));
        Features::Dependent(self.gaps(categories), self.features(marks))
    }

    pub(super) fn category_value(
        &mut self,
        path: &Path,
        entries: Vec<Entry>,
        name: Range<usize>,
        end: usize,
    ) -> Value {
        let (loc, name) = (
            self.loc(name.start..end),
            Name { text: path.segments.join("::"), loc: self.loc(name) },
        );
        Value::new(ValueKind::Record(Some(name), self.features(entries)), loc)
    }

    fn note_constructor(&mut self, path: &Path, shape: Shape, arity: usize, loc: Loc) {
        if path.segments.len() > 1 {
            self.sources.constructors.push(Constructor { shape, arity, loc });
        }
    }

    pub(super) fn name_value(&mut self, path: &Path, range: Range<usize>) -> Value {
        let loc = self.loc(range);
        if path.segments.len() == 1 && !path.name().starts_with(char::is_uppercase) {
            return Value::variable(path.name(), loc);
        }
        self.note_constructor(path, Shape::Constant(path.clone()), 0, loc);
        Value::compound(Functor::Named(path.name().into()), Vec::new(), loc)
    }

    pub(super) fn positional_value(
        &mut self,
        path: Option<&Path>,
        entries: Vec<Entry>,
        range: Range<usize>,
    ) -> Value {
        let (mut parts, loc): (Vec<_>, _) = (
            entries.into_iter().map(|entry| self.single(entry)).collect_vec(),
            self.loc(range.clone()),
        );
        match path {
            Some(path) => {
                self.note_constructor(path, Shape::Positional(path.clone()), parts.len(), loc);
                Value::compound(Functor::Named(path.name().into()), parts, loc)
            }
            None if parts.len() == 1 && self.tokens[range.end - 2].kind != Kind::Fixed(",") => {
                parts.remove(0)
            }
            None => Value::compound(Functor::Tuple, parts, loc),
        }
    }

    /// `Name { … }`, or a nested structure.
    pub(super) fn braced_value(
        &mut self,
        path: Option<&Path>,
        mut entries: Vec<Entry>,
        range: Range<usize>,
    ) -> Value {
        for entry in entries.iter_mut().filter(|_| path.is_some()) {
            if let Entry::Chain(chain) = entry
                && chain.len() == 1
                && chain[0].as_variable().is_some()
            {
                chain.push(chain[0].clone());
            }
        }
        let (features, loc) = (self.features(entries), self.loc(range));
        let Some(path) = path else { return Value::new(ValueKind::Record(None, features), loc) };
        let (names, parts): (Vec<_>, Vec<_>) =
            features.into_iter().map(|feature| (feature.name, feature.value)).unzip();
        self.note_constructor(path, Shape::Named(path.clone(), names.clone()), parts.len(), loc);
        Value::compound(
            Functor::Fields(
                path.name().into(),
                names.into_iter().map(|name| name.text).collect_vec(),
            ),
            parts,
            loc,
        )
    }

    /// A list, or a nested structure if some entry can only be a feature.
    pub(super) fn bracketed_value(
        &mut self,
        mut entries: Vec<Entry>,
        range: Range<usize>,
    ) -> Value {
        let is_feature = |entry: &Entry| matches!(entry, Entry::Chain(chain) if chain.len() > 2 || (chain.len() == 2 && !matches!(chain[1].kind, ValueKind::Record(Some(_), _))));
        if entries.iter().any(is_feature) {
            return self.braced_value(None, entries, range);
        }
        let loc = self.loc(range);
        let rest = match entries.pop_if(|last| matches!(last, Entry::Rest(..))) {
            Some(Entry::Rest(Some(name), _)) => Value::variable(name.text, name.loc),
            Some(_) => Value::new(ValueKind::Any, loc),
            None => Value::compound(Functor::Nil, Vec::new(), loc),
        };
        let items = entries.into_iter().map(|entry| self.single(entry)).collect_vec();
        Value::list(items, rest, loc, self.diagnostics)
    }
}
