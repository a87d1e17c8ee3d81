//! The names under which the variables of a formula are printed.
//!
//! A bound variable keeps the name that it was written with, unless it would capture another: in
//! `\x.see(x, x)`, the second `x` may have come from outside. Such a variable, and each `@x`, gets a
//! fresh name of the kind that NLTK gives.

use super::Node;
use super::scopes::Scopes;
use crate::term::TermRef;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::TextSet;

/// A supply of variables that no formula of a term uses, which NLTK calls unique.
#[derive(Default)]
pub(super) struct FreshNames {
    /// The names in use that a fresh one might be.
    taken: TextSet<String>,
    /// The number in the latest fresh name.
    count: usize,
    /// Whether an `@x` gets a fresh name. If not, it is printed as it stands.
    renames_uniques: bool,
    /// Each `@x` that has been met, and by its number, the name that it has become.
    uniques: TextSet<String>,
    unique_names: Vec<String>,
}

impl FreshNames {
    /// For a formula whose `@x` are to be printed as they stand.
    #[inline]
    pub fn as_written() -> Self {
        Self::default()
    }

    /// For all the formulas of a term, which may share an `@x`.
    #[inline]
    pub fn within(term: TermRef<'_>) -> Self {
        let mut names = Self { renames_uniques: true, ..Self::default() };
        names.avoid(term);
        names
    }

    /// Keeps the names in `term` from being given out.
    #[inline]
    pub fn avoid(&mut self, term: TermRef<'_>) {
        for part in term.walk() {
            // Every fresh name starts with one of these letters.
            if let Some(Node::Name(name) | Node::Bind(_, name)) = Node::of(part)
                && let [b'z' | b'F' | b'e', ..] = name.as_bytes()
            {
                self.taken.add(name.into());
            }
        }
    }

    /// A new variable of the same sort as `name`: for a function, an event or an individual.
    #[inline]
    pub fn like(&mut self, name: &str) -> String {
        let sort = match name.as_bytes() {
            [b'A'..=b'Z', ..] => "F",
            [b'e', ..] => "e0",
            _ => "z",
        };
        loop {
            self.count += 1;
            let name = format!("{sort}{}", self.count);
            if self.taken.find(&name).is_none() {
                return name;
            }
        }
    }

    /// The name for an `@x`, which is the same each time.
    #[inline]
    pub fn of_unique<'a>(&'a mut self, variable: &'a str) -> &'a str {
        if !self.renames_uniques {
            return variable;
        }
        let number = self.uniques.add(variable.into());
        if number == self.unique_names.len() {
            let name = self.like("z");
            self.unique_names.push(name);
        }
        &self.unique_names[number]
    }
}

/// A binder around the node at hand.
#[derive(Clone, Copy)]
struct Enclosing<'t> {
    /// Its number among all the binders, in preorder.
    number: usize,
    name: &'t str,
    /// The position after its last node.
    end: usize,
}

/// For each binder in preorder, whether its name would capture a variable from outside it.
#[inline]
pub(super) fn capturing(formula: TermRef<'_>) -> Vec<bool> {
    let mut captures = Vec::new();
    let mut around: Vec<Enclosing<'_>> = Vec::new();
    // The numbers of those binders of `around` that keep their names so far.
    let mut keeping = Scopes::default();
    for term in formula.walk() {
        while let Some(&left) = around.last()
            && left.end <= term.position()
        {
            around.pop();
            let namesakes = keeping.of(left.name);
            if namesakes.last() == Some(&left.number) {
                namesakes.pop();
            }
        }
        // The name that is printed here, and the binder that it must refer to, if any.
        let (name, binder) = match Node::of(term) {
            Some(Node::Bind(_, name)) => {
                let number = captures.len();
                around.push(Enclosing { number, name, end: term.position() + term.walk().len() });
                keeping.of(name).push(number);
                captures.push(false);
                continue;
            }
            Some(Node::Name(name)) => (name, None),
            Some(Node::Bound(index)) if index < around.len() => {
                let Enclosing { number, name, .. } = around[around.len() - 1 - index];
                if captures[number] {
                    // Its binder gets a fresh name, which nothing can capture.
                    continue;
                }
                (name, Some(number))
            }
            _ => continue,
        };
        // Each binder of that name between there and here would capture it.
        let namesakes = keeping.of(name);
        while let Some(&inner) = namesakes.last()
            && binder.is_none_or(|binder| inner > binder)
        {
            namesakes.pop();
            captures[inner] = true;
        }
    }
    captures
}
