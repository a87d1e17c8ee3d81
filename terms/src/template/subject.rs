//! Taking a term apart by a template.

use super::{Piece, Template, inside, number};
use crate::convert::Meaning;
use crate::term::{TermKind, TermRef};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::quote::excerpt;

/// What a template is matched against.
#[derive(Clone, Copy)]
pub enum Subject<'t> {
    /// A term that is not a list.
    Term(TermRef<'t>),
    /// A list, or a stretch of one.
    List(Items<'t>),
}

/// Neighbouring items of a list. Either end is reached in constant time, so that a recursive rule
/// such as `[..rest, last]` takes a list apart in linear time.
#[derive(Clone, Copy)]
pub struct Items<'t> {
    /// These two are not looked at if `count` is 0.
    first: TermRef<'t>,
    last: TermRef<'t>,
    count: usize,
}

impl<'t> Iterator for Items<'t> {
    type Item = TermRef<'t>;

    fn next(&mut self) -> Option<Self::Item> {
        self.count = self.count.checked_sub(1)?;
        let item = self.first;
        self.first = item.next_sibling();
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }
}

impl DoubleEndedIterator for Items<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.count = self.count.checked_sub(1)?;
        let item = self.last;
        self.last = item.previous_sibling();
        Some(item)
    }
}

impl ExactSizeIterator for Items<'_> {}

impl<'t> Subject<'t> {
    /// The whole of `term`.
    pub fn new(term: TermRef<'t>) -> Self {
        if term.kind() != TermKind::List {
            return Self::Term(term);
        }
        Self::List(Items {
            first: term.parts().next().unwrap_or(term),
            last: term.parts().last().unwrap_or(term),
            count: term.parts().len(),
        })
    }

    /// Its items, of which it has none unless it is a list.
    pub fn items(self) -> impl ExactSizeIterator<Item = Self> {
        let items = match self {
            Self::Term(term) => Items { first: term, last: term, count: 0 },
            Self::List(items) => items,
        };
        items.map(Self::new)
    }

    /// The value of a token's type that it stands for, if it fits that type.
    pub fn value<T: Meaning>(self) -> Option<T> {
        match self {
            Self::Term(term) => T::from_term(term).ok(),
            Self::List(items) => {
                T::from_term(crate::term::Term::list(items.map(TermRef::to_term)).view()).ok()
            }
        }
    }

    /// Tells it from the other subjects of its term, as `Part::identity` does for `kind`.
    pub fn identity(self, kind: u32) -> (u32, usize, usize) {
        match self {
            Self::Term(term) => (kind, term.position(), usize::MAX),
            Self::List(items) => (kind, items.first.position(), items.count),
        }
    }

    /// Its start, as a message shows it.
    pub fn describe(self) -> String {
        match self {
            Self::Term(term) => excerpt(term),
            Self::List(items) => excerpt(format_args!("{:?}", items.collect::<Vec<_>>())),
        }
    }

    /// What stands in each of the `N` holes of `template`, if that matches.
    pub fn take_apart<const N: usize>(self, template: &Template<'_>) -> Option<[Self; N]> {
        let mut holes = [None; N];
        self.matches(template, &mut holes).then(|| holes.map(|hole| hole.unwrap_or(self)))
    }

    /// Whether `template` matches. It fills the `holes`, which start empty.
    pub fn matches(self, template: &Template<'_>, holes: &mut [Option<Self>]) -> bool {
        match (template[0], self) {
            (Piece::Hole(hole) | Piece::Splice(hole), _) => {
                holes[hole].replace(self).is_none_or(|earlier| earlier.is_same_value(self))
            }
            (Piece::Open(TermKind::List), Self::List(items)) => {
                list_matches(items, template, holes)
            }
            (_, Self::List(_)) | (Piece::Field(_) | Piece::Close, _) => false,
            (Piece::Leaf(kind), Self::Term(term)) => term.kind() == kind,
            (Piece::Number(digits), Self::Term(term)) => is_number(term, digits),
            (Piece::Flag(is_there), Self::Term(term)) => flag(term) == Some(is_there),
            (Piece::Open(kind), Self::Term(term)) => {
                has_kind(term, kind) && parts_match(term, template, holes)
            }
        }
    }

    /// Whether two subjects are one value, with their fields in whatever order.
    fn is_same_value(self, other: Self) -> bool {
        let mut pairs: Vec<_> = match (self, other) {
            (Self::Term(one), Self::Term(other)) => alloc::vec![(one, other)],
            (Self::List(one), Self::List(other)) if one.len() == other.len() => {
                one.zip(other).collect()
            }
            _ => return false,
        };
        while let Some((one, other)) = pairs.pop() {
            if one.kind() != other.kind() || one.parts().len() != other.parts().len() {
                return false;
            }
            if !matches!(one.kind(), TermKind::Record(_)) {
                pairs.extend(one.parts().zip(other.parts()));
                continue;
            }
            for (one, other) in sorted_fields(one).into_iter().zip(sorted_fields(other)) {
                if one.0 != other.0 {
                    return false;
                }
                pairs.push((one.1, other.1));
            }
        }
        true
    }
}

fn sorted_fields(record: TermRef<'_>) -> Vec<(&str, TermRef<'_>)> {
    let mut fields: Vec<_> = record.fields().collect();
    fields.sort_by_key(|field| field.0);
    fields
}

/// The parts of a template that starts with `Open`. In a record each starts with its `Field`.
fn parts<'t, 'a>(template: &'t Template<'a>) -> impl Iterator<Item = &'t Template<'a>> {
    let mut depth = 0;
    inside(template).split_inclusive(move |piece| {
        match piece {
            Piece::Open(_) => depth += 1,
            Piece::Close => depth -= 1,
            _ => {}
        }
        depth == 0 && !matches!(piece, Piece::Field(_))
    })
}

fn has_kind(term: TermRef<'_>, wanted: TermKind<'_>) -> bool {
    match (term.kind(), wanted) {
        // `Debug` prints a constructor without fields as its name alone.
        (TermKind::Constant(name), TermKind::Compound(wanted) | TermKind::Record(wanted)) => {
            name == wanted
        }
        (kind, _) => kind == wanted,
    }
}

fn parts_match<'t>(
    term: TermRef<'t>,
    template: &Template<'_>,
    holes: &mut [Option<Subject<'t>>],
) -> bool {
    let part_matches = |(part, in_order): (&Template<'_>, TermRef<'t>)| match part {
        [Piece::Field(name), value @ ..] => term
            .fields()
            .find(|field| field.0 == *name)
            .is_some_and(|field| Subject::new(field.1).matches(value, holes)),
        _ => Subject::new(in_order).matches(part, holes),
    };
    parts(template).count() == term.parts().len()
        && parts(template).zip(term.parts()).all(part_matches)
}

fn list_matches<'t>(
    mut items: Items<'t>,
    template: &Template<'_>,
    holes: &mut [Option<Subject<'t>>],
) -> bool {
    let mut parts = parts(template);
    while let Some(part) = parts.next() {
        if let [Piece::Splice(_)] = part {
            // The parts after `..rest` take their items from the end, and it gets what is left.
            let after: Vec<_> = parts.collect();
            let ends_match = after.iter().rev().all(|part| {
                items.next_back().is_some_and(|item| Subject::new(item).matches(part, holes))
            });
            return ends_match && Subject::List(items).matches(part, holes);
        }
        if !items.next().is_some_and(|item| Subject::new(item).matches(part, holes)) {
            return false;
        }
    }
    items.len() == 0
}

/// A float in a pattern also matches the integer of its value.
fn is_number(term: TermRef<'_>, digits: &str) -> bool {
    match (term.kind(), number(digits).view().kind()) {
        (TermKind::Number(found), TermKind::Number(float)) if float.contains('.') => {
            found.parse::<f64>() == float.parse()
        }
        (found, wanted) => found == wanted,
    }
}

/// A flag may be kept as a `bool` or as an `Option<()>`.
fn flag(term: TermRef<'_>) -> Option<bool> {
    let mut inner = term.walk().skip(1).map(TermRef::kind);
    match (term.kind(), inner.next(), inner.next()) {
        (TermKind::Constant("true"), ..)
        | (TermKind::Compound("Some"), Some(TermKind::Tuple), None) => Some(true),
        (TermKind::Constant("false" | "None"), ..) => Some(false),
        _ => None,
    }
}
