//! The values of features.
//!
//! One token of lookahead cannot tell the feature `x: np[]` from the category `np[]` with the meaning
//! `x`, nor a list from a structure. So the grammar reads any [`Entry`] between brackets, and the
//! actions here decide what it is.

use super::Builder;
use crate::read::syntax::Features;
use ambigram_model::grammar::{
    Constructor, Feature, Functor, MEANING, Path, Shape, Value, ValueKind,
};
use ambigram_model::source::{Loc, Name};

/// An entry between brackets.
pub(crate) enum Entry {
    /// Values with `:` between them: a value, perhaps after a feature's name, a meaning, or both.
    /// It is never empty.
    Chain(Vec<Value>),
    /// `..` or `..name`.
    Rest(Option<Name>, Loc),
}

/// The name that a value is spelt as, if it is a lone one.
fn as_name(value: &Value) -> Option<Name> {
    let text = match &value.kind {
        ValueKind::Variable(text) => text,
        ValueKind::Compound(Functor::Named(text), parts) if parts.is_empty() => text,
        _ => return None,
    };
    Some(Name { text: text.clone(), loc: value.loc })
}

fn is_category(value: &Value) -> bool {
    matches!(value.kind, ValueKind::Record(Some(_), _))
}

/// The value of the `..` or `..name` in a list.
fn rest_value(name: Option<Name>, loc: Loc) -> Value {
    match name {
        Some(name) => Value::new(ValueKind::Variable(name.text), name.loc),
        None => Value::new(ValueKind::Any, loc),
    }
}

impl Builder<'_, '_> {
    pub(in crate::read) fn literal_value(&mut self, start: usize) -> Value {
        Value::new(ValueKind::Literal(self.literal(start)), self.loc_from(start))
    }

    /// One value, or several constants with `|` between them.
    pub(in crate::read) fn either(&mut self, mut choices: Vec<Value>) -> Value {
        if choices.len() == 1 {
            return choices.remove(0);
        }
        let loc = choices[0].loc.to(choices[choices.len() - 1].loc);
        let mut names = Vec::new();
        for choice in &choices {
            match as_name(choice) {
                Some(name) if choice.as_variable().is_none() => names.push(name),
                _ => {
                    self.error(loc, "`|` goes between constants, as in `Nom | Acc`");
                    return Value::new(ValueKind::Any, loc);
                }
            }
        }
        Value::new(ValueKind::Either(names), loc)
    }

    /// An entry that should be one value, or a meaning and a category.
    fn value(&mut self, entry: Entry) -> Value {
        let mut chain = match entry {
            Entry::Chain(chain) => chain,
            Entry::Rest(name, loc) => {
                self.error(loc, "`..` goes at the end of a list");
                return rest_value(name, loc);
            }
        };
        let mut last = chain.remove(chain.len() - 1);
        if chain.len() == 1
            && let ValueKind::Record(Some(_), features) = &mut last.kind
        {
            features.push(Feature::new(MEANING, chain.remove(0)));
        } else if let Some(before) = chain.last() {
            self.error(before.loc, "only a category has a meaning before it, as in `x:np[]`")
                .help("features go in `[…]` after a category, or in `{…}`");
        }
        last
    }

    fn values(&mut self, entries: Vec<Entry>) -> Vec<Value> {
        let mut values = Vec::new();
        for entry in entries {
            values.push(self.value(entry));
        }
        values
    }

    /// Entries that should each be `name: value`.
    pub(in crate::read) fn features(&mut self, entries: Vec<Entry>) -> Vec<Feature> {
        let mut features: Vec<Feature> = Vec::new();
        for mut entry in entries {
            if let Entry::Chain(chain) = &mut entry
                && chain.len() > 1
                && let Some(name) = as_name(&chain[0])
            {
                chain.remove(0);
                if features.iter().any(|known| known.name.text == name.text) {
                    self.error(name.loc, &format!("`{}` is given twice", name.text));
                }
                features.push(Feature { name, value: self.value(entry) });
            } else {
                let loc = self.value(entry).loc;
                self.error(loc, "this needs the name of a feature").help("write `name: value`");
            }
        }
        features
    }

    /// Adds to `gaps` what stands after `/`: categories, which may go without square brackets.
    pub(in crate::read) fn add_gaps(
        &mut self,
        mut gaps: Vec<Value>,
        entries: Vec<Entry>,
    ) -> Vec<Value> {
        for mut entry in entries {
            if let Entry::Chain(chain) = &mut entry
                && let Some(last) = chain.last_mut()
                && let Some(name) = as_name(last)
            {
                last.kind = ValueKind::Record(Some(name), Vec::new());
            }
            let value = self.value(entry);
            if is_category(&value) {
                gaps.push(value);
            } else {
                self.error(value.loc, "expected the category that is missing, as in `s/(x:np[])`");
            }
        }
        gaps
    }

    /// A `dependent` line, whose first entry has been read apart.
    pub(in crate::read) fn dependents(
        &mut self,
        first: Name,
        value: Option<Value>,
        mut entries: Vec<Entry>,
    ) -> Features {
        let mut chain = vec![Value::new(ValueKind::Variable(first.text), first.loc)];
        if let Some(value) = value {
            chain.push(value);
        }
        entries.push(Entry::Chain(chain));
        let mut categories = Vec::new();
        let mut features = Vec::new();
        for entry in entries {
            match &entry {
                Entry::Chain(chain) if chain.len() > 1 => features.push(entry),
                _ => categories.push(entry),
            }
        }
        Features::Dependent(self.add_gaps(Vec::new(), categories), self.features(features))
    }

    /// `name[…]`, whose name ends at the index `name_end`.
    pub(in crate::read) fn category_value(
        &mut self,
        start: usize,
        path: Path,
        name_end: usize,
        entries: Vec<Entry>,
    ) -> Value {
        let name = Name { text: path.segments.join("::"), loc: self.loc(start..name_end) };
        Value::new(ValueKind::Record(Some(name), self.features(entries)), self.loc_from(start))
    }

    /// Notes a constructor for rustc to check, if it has a path and so is surely Rust's.
    fn note_constructor(&mut self, path: &Path, shape: Shape, arity: usize, loc: Loc) {
        if path.segments.len() > 1 {
            self.context.constructors.push(Constructor { shape, arity, loc });
        }
    }

    /// A variable or a constant.
    pub(in crate::read) fn path_value(&mut self, start: usize, path: Path) -> Value {
        let loc = self.loc_from(start);
        let name = path.name().to_owned();
        if path.segments.len() == 1 && !name.starts_with(char::is_uppercase) {
            return Value::new(ValueKind::Variable(name), loc);
        }
        self.note_constructor(&path, Shape::Constant(path.clone()), 0, loc);
        Value::compound(Functor::Named(name), Vec::new(), loc)
    }

    /// `Path(…)`, a tuple, or one value in brackets.
    pub(in crate::read) fn positional_value(
        &mut self,
        start: usize,
        path: Option<Path>,
        entries: Vec<Entry>,
    ) -> Value {
        let loc = self.loc_from(start);
        let mut parts = self.values(entries);
        match &path {
            Some(path) => {
                self.note_constructor(path, Shape::Positional(path.clone()), parts.len(), loc);
                Value::compound(Functor::Named(path.name().into()), parts, loc)
            }
            None if parts.len() == 1 && !self.has_trailing_comma() => parts.remove(0),
            None => Value::compound(Functor::Tuple, parts, loc),
        }
    }

    /// `Path { … }`.
    pub(in crate::read) fn named_value(
        &mut self,
        start: usize,
        path: Path,
        mut entries: Vec<Entry>,
    ) -> Value {
        // As in Rust, `x` is short for `x: x`.
        for entry in &mut entries {
            if let Entry::Chain(chain) = entry
                && chain.len() == 1
                && chain[0].as_variable().is_some()
            {
                chain.push(chain[0].clone());
            }
        }
        let mut names = Vec::new();
        let mut labels = Vec::new();
        let mut parts = Vec::new();
        for feature in self.features(entries) {
            labels.push(feature.name.text.clone());
            names.push(feature.name);
            parts.push(feature.value);
        }
        let loc = self.loc_from(start);
        self.note_constructor(&path, Shape::Named(path.clone(), names), parts.len(), loc);
        Value::compound(Functor::Fields(path.name().into(), labels), parts, loc)
    }

    /// A nested feature structure.
    pub(in crate::read) fn record_value(&mut self, start: usize, entries: Vec<Entry>) -> Value {
        Value::new(ValueKind::Record(None, self.features(entries)), self.loc_from(start))
    }

    /// A list, or a nested feature structure if some entry can only be a feature.
    pub(in crate::read) fn bracketed_value(
        &mut self,
        start: usize,
        mut entries: Vec<Entry>,
    ) -> Value {
        for entry in &entries {
            if let Entry::Chain(chain) = entry
                && (chain.len() > 2 || (chain.len() == 2 && !is_category(&chain[1])))
            {
                return self.record_value(start, entries);
            }
        }
        let loc = self.loc_from(start);
        let mut rest = Value::compound(Functor::Nil, Vec::new(), loc);
        if let Some(Entry::Rest(name, _)) = entries.last_mut() {
            rest = rest_value(name.take(), loc);
            entries.pop();
        }
        let items = self.values(entries);
        Value::list(items, rest, loc, &mut self.context.diagnostics)
    }
}
