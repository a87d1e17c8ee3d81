//! Taking a term apart by a template.

use super::{Piece, Template, inside, number};
use crate::convert::Meaning;
use crate::term::{Builder, Term, TermKind, TermRef};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::quote::excerpt;
use ambigram_format::sort::sort_by;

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

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.count = self.count.checked_sub(1)?;
        let item = self.first;
        self.first = item.next_sibling();
        Some(item)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.count, Some(self.count))
    }
}

impl DoubleEndedIterator for Items<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.count = self.count.checked_sub(1)?;
        let item = self.last;
        self.last = item.previous_sibling();
        Some(item)
    }
}

impl ExactSizeIterator for Items<'_> {}

impl Items<'_> {
    /// A copy of the items, as a list of their own.
    #[inline]
    fn to_term(self) -> Term {
        let mut builder = Builder::new();
        builder.open(TermKind::List);
        for item in self {
            builder.term(item);
        }
        builder.finish()
    }
}

impl<'t> Subject<'t> {
    /// The whole of `term`.
    #[inline]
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
    #[inline]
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
            Self::List(items) => T::from_term(items.to_term().view()).ok(),
        }
    }

    /// Tells it from the other subjects of its term, as `Part::identity` does for `kind`.
    #[inline]
    pub fn identity(self, kind: u32) -> (u32, usize, usize) {
        match self {
            Self::Term(term) => (kind, term.position(), usize::MAX),
            Self::List(items) => (kind, items.first.position(), items.count),
        }
    }

    /// Its start, as a message shows it.
    #[inline]
    pub fn describe(self) -> String {
        match self {
            Self::Term(term) => excerpt(term),
            Self::List(items) => excerpt(items.to_term().view()),
        }
    }

    /// What stands in each of the `N` holes of `template`, if that matches.
    pub fn take_apart<const N: usize>(self, template: &Template<'_>) -> Option<[Self; N]> {
        let mut holes = [None; N];
        self.matches(template, &mut holes).then(|| holes.map(|hole| hole.unwrap_or(self)))
    }

    /// Whether `template` matches. It fills the `holes`, which start empty.
    #[inline]
    pub fn matches(self, template: &Template<'_>, holes: &mut [Option<Self>]) -> bool {
        match (template[0], self) {
            (Piece::Hole(hole) | Piece::Splice(hole), _) => {
                // A variable that is used twice must have the same value in both places.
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
    #[inline]
    fn is_same_value(self, other: Self) -> bool {
        // The pairs that are yet to be compared.
        let mut pairs = Vec::new();
        match (self, other) {
            (Self::Term(one), Self::Term(other)) => pairs.push((one, other)),
            (Self::List(mut one), Self::List(mut other)) if one.len() == other.len() => {
                push_pairs(&mut one, &mut other, &mut pairs);
            }
            _ => return false,
        }
        while let Some((one, other)) = pairs.pop() {
            if one.kind() != other.kind() || one.parts().len() != other.parts().len() {
                return false;
            }
            if !matches!(one.kind(), TermKind::Record(_)) {
                push_pairs(&mut one.parts(), &mut other.parts(), &mut pairs);
                continue;
            }
            let fields = sorted_fields(one);
            let other_fields = sorted_fields(other);
            for index in 0..fields.len() {
                if fields[index].field() != other_fields[index].field() {
                    return false;
                }
                pairs.push((fields[index], other_fields[index]));
            }
        }
        true
    }
}

/// Appends the terms of two rows, paired by their places.
#[inline]
fn push_pairs<'t>(
    ones: &mut dyn Iterator<Item = TermRef<'t>>,
    others: &mut dyn Iterator<Item = TermRef<'t>>,
    pairs: &mut Vec<(TermRef<'t>, TermRef<'t>)>,
) {
    while let (Some(one), Some(other)) = (ones.next(), others.next()) {
        pairs.push((one, other));
    }
}

/// The parts of a record, in the order of the names of their fields.
#[inline]
fn sorted_fields(record: TermRef<'_>) -> Vec<TermRef<'_>> {
    let mut fields = Vec::new();
    for part in record.parts() {
        fields.push(part);
    }
    sort_by(&mut fields, |one, other| one.field() < other.field());
    fields
}

/// Takes the first part off `parts`, which are the [`inside`] of a template. In a record the part
/// starts with its `Field`.
#[inline]
fn take_part<'t, 'a>(parts: &mut &'t Template<'a>) -> Option<&'t Template<'a>> {
    let mut depth = 0;
    for (index, piece) in parts.iter().enumerate() {
        match piece {
            Piece::Open(_) => depth += 1,
            Piece::Close => depth -= 1,
            Piece::Field(_) => continue,
            _ => {}
        }
        if depth == 0 {
            let (part, rest) = parts.split_at(index + 1);
            *parts = rest;
            return Some(part);
        }
    }
    None
}

/// Whether `term` has the root that a template opens with.
#[inline]
fn has_kind(term: TermRef<'_>, wanted: TermKind<'_>) -> bool {
    match (term.kind(), wanted) {
        // `Debug` prints a constructor without fields as its name alone.
        (TermKind::Constant(name), TermKind::Compound(wanted) | TermKind::Record(wanted)) => {
            name == wanted
        }
        (kind, _) => kind == wanted,
    }
}

/// Whether the parts of `term` match those of `template`: by name in a record, and else by place.
#[inline]
fn parts_match<'t>(
    term: TermRef<'t>,
    template: &Template<'_>,
    holes: &mut [Option<Subject<'t>>],
) -> bool {
    // The parts are counted first, since that is quicker than matching any of them.
    let mut uncounted = inside(template);
    let mut count = 0;
    while take_part(&mut uncounted).is_some() {
        count += 1;
    }
    if count != term.parts().len() {
        return false;
    }
    let mut patterns = inside(template);
    for mut part in term.parts() {
        let Some(mut pattern) = take_part(&mut patterns) else { return false };
        if let [Piece::Field(name), value @ ..] = pattern {
            let Some((_, named)) = term.fields().find(|(field, _)| field == name) else {
                return false;
            };
            part = named;
            pattern = value;
        }
        if !Subject::new(part).matches(pattern, holes) {
            return false;
        }
    }
    true
}

/// Whether `items` match the parts of `template`, which is a list and may have a `..rest`.
#[inline]
fn list_matches<'t>(
    mut items: Items<'t>,
    template: &Template<'_>,
    holes: &mut [Option<Subject<'t>>],
) -> bool {
    let mut patterns = inside(template);
    let splice = loop {
        let Some(pattern) = take_part(&mut patterns) else { return items.len() == 0 };
        if let [Piece::Splice(_)] = pattern {
            break pattern;
        }
        if !items.next().is_some_and(|item| Subject::new(item).matches(pattern, holes)) {
            return false;
        }
    };
    // The parts after `..rest` take their items from the end, and it gets what is left.
    let mut after = Vec::new();
    while let Some(pattern) = take_part(&mut patterns) {
        after.push(pattern);
    }
    while let Some(pattern) = after.pop() {
        if !items.next_back().is_some_and(|item| Subject::new(item).matches(pattern, holes)) {
            return false;
        }
    }
    Subject::List(items).matches(splice, holes)
}

/// A float in a pattern also matches the integer of its value.
#[inline]
fn is_number(term: TermRef<'_>, digits: &str) -> bool {
    match (term.kind(), number(digits).view().kind()) {
        (TermKind::Number(found), TermKind::Number(float)) if float.as_bytes().contains(&b'.') => {
            found.parse::<f64>() == float.parse()
        }
        (found, wanted) => found == wanted,
    }
}

/// A flag may be kept as a `bool` or as an `Option<()>`.
#[inline]
fn flag(term: TermRef<'_>) -> Option<bool> {
    let holds_unit = || {
        term.walk().len() == 2 && term.parts().next().map(TermRef::kind) == Some(TermKind::Tuple)
    };
    match term.kind() {
        TermKind::Constant("true") => Some(true),
        TermKind::Compound("Some") if holds_unit() => Some(true),
        TermKind::Constant("false" | "None") => Some(false),
        _ => None,
    }
}
