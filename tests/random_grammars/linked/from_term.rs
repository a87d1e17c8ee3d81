//! Building a value from a term. Unlike `ambigram::Meaning`, this serves types that borrow too.

use super::{Map, Offset, Span, Tag};
use ambigram::{Meaning, Term, TermKind, TermRef};
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

/// A term that is never freed, so that values can borrow from it.
pub type Lasting = TermRef<'static>;

/// A type whose values can be built from what their `Debug` prints.
pub trait FromTerm {
    /// It panics unless the term is of this type.
    fn from_term(term: Lasting) -> Self;
}

/// The name of a term's constructor.
pub fn constructor(term: Lasting) -> &'static str {
    match term.kind() {
        TermKind::Constant(name) | TermKind::Compound(name) | TermKind::Record(name) => name,
        _ => misfit(term),
    }
}

/// Stops at a term of the wrong type.
pub fn misfit(term: Lasting) -> ! {
    panic!("`{term}` is of the wrong type")
}

fn part_at(term: Lasting, index: usize) -> Lasting {
    term.parts().nth(index).unwrap_or_else(|| misfit(term))
}

fn part_named(term: Lasting, label: &str) -> Lasting {
    term.fields().find(|field| field.0 == label).unwrap_or_else(|| misfit(term)).1
}

/// The value of a numbered field.
pub fn part<T: FromTerm>(term: Lasting, index: usize) -> T {
    T::from_term(part_at(term, index))
}

/// The value of a named field.
pub fn field<T: FromTerm>(term: Lasting, label: &str) -> T {
    T::from_term(part_named(term, label))
}

macro_rules! conversions {
    ($(<$($parameter:ident),*> $ty:ty = |$term:pat_param| $value:expr;)*) => {$(
        impl<$($parameter: FromTerm),*> FromTerm for $ty {
            fn from_term($term: Lasting) -> Self {
                $value
            }
        }
    )*};
}

fn meaning<T: Meaning>(term: Lasting) -> T {
    T::from_term(term).unwrap_or_else(|_| misfit(term))
}

fn text(term: Lasting) -> &'static str {
    if let TermKind::Text(text) = term.kind() { text } else { misfit(term) }
}

fn list<T: FromTerm>(term: Lasting) -> Vec<T> {
    // An iterator's adapters would be compiled again for each type, which takes longer.
    let mut items = Vec::new();
    for index in 0..term.parts().len() {
        items.push(part(term, index));
    }
    items
}

conversions! {
    <> Term = |term| term.to_term();
    <> bool = |term| meaning(term);
    <> u8 = |term| meaning(term);
    <> u32 = |term| meaning(term);
    <> u64 = |term| meaning(term);
    <> i64 = |term| meaning(term);
    <> f64 = |term| meaning(term);
    <> char = |term| meaning(term);
    <> String = |term| text(term).into();
    <> &'static str = |term| text(term);
    <> Cow<'static, str> = |term| text(term).into();
    <> Box<str> = |term| text(term).into();
    <> Rc<str> = |term| text(term).into();
    <> Arc<str> = |term| text(term).into();
    <> Tag = |term| meaning(term);
    <> Span = |_| Span(0, 0);
    <> Offset = |_| Offset(0);
    <> () = |_| ();
    <A, B> (A, B) = |term| (part(term, 0), part(term, 1));
    <T> Option<T> = |term| if constructor(term) == "Some" { Some(part(term, 0)) } else { None };
    <T> Vec<T> = |term| list(term);
    <T> Map<T> = |term| Map(list::<(u32, T)>(term).into_iter().collect());
    <T> Box<[T]> = |term| list(term).into();
    <T> Rc<[T]> = |term| list(term).into();
    <T> Arc<[T]> = |term| list(term).into();
    <T> Box<T> = |term| Box::new(T::from_term(term));
    <T> Rc<T> = |term| Rc::new(T::from_term(term));
    <T> Arc<T> = |term| Arc::new(T::from_term(term));
}
