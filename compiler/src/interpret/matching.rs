//! Taking a term apart by a template.

use super::template::Template;
use ambigram_runtime::term::{TermKind, TermRef};

/// A term with the parts of each of its terms side by side, so that a stretch of a list can be
/// named, and reached from either end, in constant time.
pub(super) struct Value<'t> {
    /// Breadth first. Each has the index of its first part.
    terms: Vec<(TermRef<'t>, usize)>,
}

/// What a template is matched against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    /// The term at this index, which is not a list.
    Term(usize),
    /// A list, or a stretch of one.
    Items { first: usize, count: usize },
}

impl<'t> Value<'t> {
    pub fn new(whole: TermRef<'t>) -> Self {
        let mut terms = Vec::with_capacity(whole.walk().len());
        terms.push((whole, 0));
        for index in 0..whole.walk().len() {
            terms[index].1 = terms.len();
            terms.extend(terms[index].0.parts().map(|part| (part, 0)));
        }
        Self { terms }
    }

    pub fn term(&self, index: usize) -> TermRef<'t> {
        self.terms[index].0
    }

    /// The term at `index`; the whole is at 0.
    pub fn subject(&self, index: usize) -> Subject {
        let (term, first) = self.terms[index];
        match term.kind() {
            TermKind::List => Subject::Items { first, count: term.parts().len() },
            _ => Subject::Term(index),
        }
    }

    /// Whether `template` matches. It adds the subject of each daughter's position to `bound`.
    pub fn matches(
        &self,
        template: &Template<'_>,
        subject: Subject,
        bound: &mut Vec<(usize, Subject)>,
    ) -> bool {
        match (template, subject) {
            (&Template::Daughter(position), _) => {
                let earlier = bound.iter().find(|binding| binding.0 == position).copied();
                bound.push((position, subject));
                earlier.is_none_or(|earlier| self.same(earlier.1, subject))
            }
            (Template::Place(..), _) => true,
            (Template::List(parts, None), Subject::Items { first, count }) => {
                parts.len() == count && self.all_match(parts, first, bound)
            }
            (&Template::List(ref parts, Some(rest)), Subject::Items { first, count }) => {
                let Some(count) = count.checked_sub(parts.len() - 1) else { return false };
                let middle = Subject::Items { first: first + rest, count };
                self.all_match(&parts[..rest], first, bound)
                    && self.matches(&parts[rest], middle, bound)
                    && self.all_match(&parts[rest + 1..], first + rest + count, bound)
            }
            (_, Subject::Items { .. }) => false,
            (_, Subject::Term(index)) => self.term_matches(template, index, bound),
        }
    }

    fn term_matches(
        &self,
        template: &Template<'_>,
        index: usize,
        bound: &mut Vec<(usize, Subject)>,
    ) -> bool {
        let (term, first) = self.terms[index];
        let (kind, count) = (term.kind(), term.parts().len());
        // `Debug` prints a constructor without fields as its name alone.
        let is = |wanted, name| kind == wanted || kind == TermKind::Constant(name);
        match template {
            Template::Leaf(leaf) => is_literal(kind, leaf.view().kind()),
            Template::Flag(present) => flag(term) == Some(*present),
            Template::Compound(name, parts) => {
                is(TermKind::Compound(name), name)
                    && parts.len() == count
                    && self.all_match(parts, first, bound)
            }
            Template::Tuple(parts) => {
                kind == TermKind::Tuple
                    && parts.len() == count
                    && self.all_match(parts, first, bound)
            }
            Template::Record(name, fields) => {
                is(TermKind::Record(name), name)
                    && fields.len() == count
                    && fields.iter().all(|(field, part)| {
                        let place = term.fields().position(|found| found.0 == *field);
                        place.is_some_and(|at| self.matches(part, self.subject(first + at), bound))
                    })
            }
            Template::Daughter(_) | Template::List(..) | Template::Place(..) | Template::Action => {
                false
            }
        }
    }

    fn all_match(
        &self,
        parts: &[Template<'_>],
        first: usize,
        bound: &mut Vec<(usize, Subject)>,
    ) -> bool {
        parts.iter().zip(first..).all(|(part, at)| self.matches(part, self.subject(at), bound))
    }

    /// Whether two subjects are one value, with their fields in whatever order.
    fn same(&self, one: Subject, other: Subject) -> bool {
        let terms = |subject| match subject {
            Subject::Term(index) => (false, &self.terms[index..=index]),
            Subject::Items { first, count } => (true, &self.terms[first..first + count]),
        };
        let (one, other) = (terms(one), terms(other));
        if (one.0, one.1.len()) != (other.0, other.1.len()) {
            return false;
        }
        let mut pairs: Vec<_> = one.1.iter().zip(other.1).map(|(a, b)| (a.0, b.0)).collect();
        while let Some((one, other)) = pairs.pop() {
            if (one.kind(), one.parts().len()) != (other.kind(), other.parts().len()) {
                return false;
            } else if !matches!(one.kind(), TermKind::Record(_)) {
                pairs.extend(one.parts().zip(other.parts()));
                continue;
            }
            let [one, other] = [one, other].map(|record| {
                let mut fields: Vec<_> = record.fields().collect();
                fields.sort_by_key(|field| field.0);
                fields
            });
            for (one, other) in one.into_iter().zip(other) {
                if one.0 != other.0 {
                    return false;
                }
                pairs.push((one.1, other.1));
            }
        }
        true
    }
}

fn is_literal(found: TermKind<'_>, literal: TermKind<'_>) -> bool {
    match (found, literal) {
        (TermKind::Number(found), TermKind::Number(float)) if float.contains('.') => {
            found.parse::<f64>() == float.parse()
        }
        _ => found == literal,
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
