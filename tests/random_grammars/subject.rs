//! What the checks see of a grammar, be it run by the macro's code or by the command.

use crate::linked::{Function, Layout};
use crate::writer::Grammar;
use ambigram::{Term, TermKind, TermRef};
use std::collections::BTreeMap;

/// The meanings or texts that a function gave, or the messages of its errors.
pub type Results = Vec<Result<Term, String>>;

/// A fault, with the input that shows it.
pub type Fault = String;

pub trait Subject {
    fn grammar(&self) -> &Grammar;

    /// Calls a function with a text or a value. A panic or a hang is a fault.
    fn call(&self, function: Function, argument: &Term, layout: Layout) -> Result<Results, Fault>;

    /// Calls a function that takes a text.
    fn read(&self, function: Function, text: &str) -> Result<Results, Fault> {
        self.call(function, &Term::text(text), Layout::OneLine)
    }
}

pub fn text_of(term: &Term) -> &str {
    if let TermKind::Text(text) = term.view().kind() { text } else { "" }
}

/// A copy of `term` in which `replace` has had its say on each part, from the leaves up. Named
/// fields are sorted, since their order says nothing.
fn rewrite(term: TermRef<'_>, replace: &dyn Fn(TermKind<'_>, &[Term]) -> Option<Term>) -> Term {
    let parts: Vec<_> = term.parts().map(|part| rewrite(part, replace)).collect();
    replace(term.kind(), &parts).unwrap_or_else(|| match term.kind() {
        TermKind::Compound(name) => Term::compound(name, parts),
        TermKind::Record(name) => {
            let fields: BTreeMap<_, _> = term.fields().map(|field| field.0).zip(parts).collect();
            Term::record(name, fields)
        }
        TermKind::Tuple => Term::tuple(parts),
        TermKind::List => Term::list(parts),
        _ => term.to_term(),
    })
}

pub fn with_sorted_fields(value: &Term) -> Term {
    rewrite(value.view(), &|_, _| None)
}

/// A value with all its places at 0, since the law does not hold for them.
pub fn without_places(value: &Term) -> Term {
    rewrite(value.view(), &|kind, parts| match kind {
        TermKind::Compound(name @ ("Span" | "Offset")) => {
            Some(Term::compound(name, parts.iter().map(|_| 0.into())))
        }
        _ => None,
    })
}

/// A value as the command has it, which knows no Rust constant and no type of the crate `linked`.
pub fn without_rust(value: &Term) -> Term {
    rewrite(value.view(), &|kind, parts| match kind {
        TermKind::Compound("Tag" | "Offset") => Some(parts[0].clone()),
        TermKind::Compound("Span") => Some(Term::tuple(parts.to_vec())),
        TermKind::Number(digits) if digits.parse() == Ok(u64::MAX) => Some(Term::constant("MAX")),
        _ => None,
    })
}

/// A value in which an optional word is a `bool`, as it is wherever no type says otherwise.
pub fn with_flags(value: &Term) -> Term {
    rewrite(value.view(), &|kind, parts| match kind {
        TermKind::Compound("Some") if parts == [Term::tuple([])] => Some(true.into()),
        TermKind::Constant("None") => Some(false.into()),
        _ => None,
    })
}
