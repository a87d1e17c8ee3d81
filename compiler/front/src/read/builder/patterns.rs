//! The patterns that stand after `<=>`.

use super::Builder;
use ambigram_model::grammar::{Literal, Path, Pattern, PatternKind, Shape};
use ambigram_model::source::{Loc, Name};
use proc_macro2::TokenStream;

/// An entry between the brackets of a pattern.
pub(crate) enum Field {
    Plain(Pattern<Name>),
    /// `name: pattern`.
    Labelled(Name, Pattern<Name>),
    /// `..`, `..name` or `name @ ..`.
    Rest(Option<Name>, Loc),
}

fn leaf(shape: Shape, loc: Loc) -> Pattern<Name> {
    Pattern::node(shape, Vec::new(), loc)
}

impl Builder<'_, '_> {
    pub(super) fn literal(&mut self, start: usize) -> Literal {
        let mut stream = TokenStream::new();
        self.write(start..self.end(), &mut stream);
        match &syn::parse2(stream) {
            Ok(syn::Lit::Str(text)) => Literal::Text(text.value()),
            Ok(syn::Lit::Char(character)) => Literal::Character(character.value()),
            Ok(syn::Lit::Byte(byte)) => Literal::Number(byte.value().to_string()),
            Ok(syn::Lit::Int(number)) => Literal::Number(number.base10_digits().into()),
            Ok(syn::Lit::Float(number)) => {
                // Without its suffix, a float must still not look like an integer.
                let digits = number.base10_digits();
                let fraction = if digits.contains('.') || digits.contains('e') { "" } else { ".0" };
                Literal::Number(format!("{digits}{fraction}"))
            }
            Ok(syn::Lit::Bool(truth)) => Literal::Truth(truth.value),
            _ => {
                let message =
                    "a literal in a meaning is a number, a string, a character or a `bool`";
                self.error(self.loc_from(start), message);
                Literal::Truth(false)
            }
        }
    }

    pub(in crate::read) fn literal_pattern(&mut self, start: usize) -> Pattern<Name> {
        let literal = self.literal(start);
        leaf(Shape::Literal(literal, self.fragment_from(start)), self.loc_from(start))
    }

    /// A variable or a constant. As in Rust's naming, a capital letter tells them apart.
    pub(in crate::read) fn path_pattern(&mut self, start: usize, path: Path) -> Pattern<Name> {
        let loc = self.loc_from(start);
        match path.segments.as_slice() {
            [name] if name == "None" => leaf(Shape::Optional, loc),
            [name] if !name.starts_with(char::is_uppercase) => {
                Pattern::variable(Name { text: name.clone(), loc }, loc)
            }
            _ => leaf(Shape::Constant(path), loc),
        }
    }

    /// The pattern of a field that should have no label.
    fn unlabelled(&mut self, field: Field) -> Pattern<Name> {
        match field {
            Field::Plain(pattern) => pattern,
            Field::Rest(None, loc) => leaf(Shape::Wildcard, loc),
            Field::Rest(Some(name), loc) => {
                self.error(loc, "only a list has a rest");
                Pattern::variable(name, loc)
            }
            Field::Labelled(label, pattern) => {
                self.error(label.loc, "named fields go in braces");
                pattern
            }
        }
    }

    /// `Path(…)`, a tuple, or one pattern in brackets.
    pub(in crate::read) fn positional_pattern(
        &mut self,
        start: usize,
        path: Option<Path>,
        fields: Vec<Field>,
    ) -> Pattern<Name> {
        let mut parts = Vec::new();
        for field in fields {
            parts.push(self.unlabelled(field));
        }
        let shape = match path {
            Some(path) if parts.len() == 1 && path.segments.len() == 1 && path.name() == "Some" => {
                Shape::Optional
            }
            Some(path) => Shape::Positional(path),
            None if parts.len() == 1 && !self.has_trailing_comma() => return parts.swap_remove(0),
            None => Shape::Tuple,
        };
        Pattern::node(shape, parts, self.loc_from(start))
    }

    /// `Path { … }`.
    pub(in crate::read) fn named_pattern(
        &mut self,
        start: usize,
        path: Path,
        fields: Vec<Field>,
    ) -> Pattern<Name> {
        let mut labels = Vec::new();
        let mut parts = Vec::new();
        for field in fields {
            if let Field::Labelled(label, pattern) = field {
                labels.push(label);
                parts.push(pattern);
                continue;
            }
            let label = match &field {
                Field::Plain(Pattern { kind: PatternKind::Variable(name), .. }) => {
                    Some(name.clone())
                }
                Field::Rest(None, loc) => Some(Name { text: "..".into(), loc: *loc }),
                _ => None,
            };
            let pattern = self.unlabelled(field);
            if let Some(label) = label {
                labels.push(label);
            } else {
                self.error(pattern.loc, "this field needs a name").help("write `field: pattern`");
                labels.push(Name { text: "field".into(), loc: pattern.loc });
            }
            parts.push(pattern);
        }
        Pattern::node(Shape::Named(path, labels), parts, self.loc_from(start))
    }

    pub(in crate::read) fn list_pattern(
        &mut self,
        start: usize,
        fields: Vec<Field>,
    ) -> Pattern<Name> {
        let mut rest = None;
        let mut parts = Vec::new();
        for field in fields {
            let Field::Rest(name, loc) = field else {
                parts.push(self.unlabelled(field));
                continue;
            };
            if rest.is_some() {
                self.error(loc, "a list has at most one rest");
            }
            rest = Some(parts.len());
            parts.push(match name {
                Some(name @ Name { loc, .. }) => Pattern::variable(name, loc),
                None => leaf(Shape::Wildcard, loc),
            });
        }
        Pattern::node(Shape::List(rest), parts, self.loc_from(start))
    }
}
