//! Looking into a term without copying it.

use super::{Builder, Cell, Form, Term, TermKind};
use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

/// A [`Term`] or a subterm of one, borrowed. [`Term::view`] gives the one for a whole term.
///
/// ```
/// use ambigram::{Term, TermKind};
///
/// let term: Term = r#"Call { name: "f", args: [1, 2] }"#.parse()?;
/// let (field, name) = term.view().fields().next().unwrap();
/// assert_eq!(field, "name");
/// assert_eq!(name.kind(), TermKind::Text("f"));
///
/// let numbers = term.view().walk().filter(|part| matches!(part.kind(), TermKind::Number(_)));
/// assert_eq!(numbers.count(), 2);
/// # Ok::<(), ambigram::TermError>(())
/// ```
#[doc(alias = "subterm")]
#[doc(alias = "node")]
#[derive(Clone, Copy)]
pub struct TermRef<'t> {
    term: &'t Term,
    /// The cell of its root.
    index: usize,
}

impl<'t> TermRef<'t> {
    #[inline]
    pub(super) fn new(term: &'t Term, index: usize) -> Self {
        Self { term, index }
    }

    #[inline]
    fn cell(self) -> Cell {
        self.term.cells[self.index]
    }

    /// The kind of its root, with the name or the text of that.
    #[must_use]
    #[inline]
    pub fn kind(self) -> TermKind<'t> {
        let cell = self.cell();
        let text = &self.term.text[cell.start..cell.end];
        match cell.form {
            Form::Constant => TermKind::Constant(text),
            Form::Compound => TermKind::Compound(text),
            Form::Record => TermKind::Record(text),
            Form::Tuple => TermKind::Tuple,
            Form::List => TermKind::List,
            Form::OpenList => TermKind::OpenList,
            Form::Text => TermKind::Text(text),
            Form::Character => TermKind::Character(text.chars().next().unwrap_or_default()),
            Form::Number => TermKind::Number(text),
            Form::Formula => TermKind::Formula(text),
            Form::Variable => TermKind::Variable(text),
        }
    }

    /// Its direct subterms, in order.
    #[doc(alias = "children")]
    #[must_use]
    #[inline]
    pub fn parts(self) -> Parts<'t> {
        Parts { next: Self::new(self.term, self.index + 1), left: self.cell().arity }
    }

    /// The parts of a record, each with the name of its field. Other terms have none.
    #[inline]
    pub fn fields(self) -> impl ExactSizeIterator<Item = (&'t str, Self)> + Clone {
        let mut parts = self.parts();
        if self.cell().form != Form::Record {
            parts.left = 0;
        }
        parts.map(|part| (part.field(), part))
    }

    /// It and everything within it, each term before its parts.
    #[inline]
    pub fn walk(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        (self.index..self.index + self.cell().size).map(move |index| Self::new(self.term, index))
    }

    /// A copy of it.
    #[must_use]
    #[inline]
    pub fn to_term(self) -> Term {
        let mut builder = Builder::new();
        builder.term(self);
        builder.finish()
    }

    /// The index of its cell, which tells it from the other parts of its term.
    #[inline]
    pub(crate) fn position(self) -> usize {
        self.index
    }

    /// The part after it. The result must not be looked into if there is none.
    #[inline]
    pub(crate) fn next_sibling(self) -> Self {
        Self::new(self.term, self.index + self.cell().size)
    }

    /// The part before it, or itself if there is none.
    #[inline]
    pub(crate) fn previous_sibling(self) -> Self {
        Self::new(self.term, self.index - self.cell().previous)
    }

    /// The name of the field that it fills, which is empty outside a record.
    #[inline]
    pub(crate) fn field(self) -> &'t str {
        let from = self.index.checked_sub(1).map_or(0, |before| self.term.cells[before].end);
        &self.term.text[from..self.cell().start]
    }

    /// The key of the cell that lies `offset` after its root.
    #[inline]
    fn key(self, offset: usize) -> CellKey<'t> {
        let part = Self::new(self.term, self.index + offset);
        // The field that the root fills belongs to the term around it.
        let field = if offset == 0 { "" } else { part.field() };
        CellKey { field, kind: part.kind(), arity: part.cell().arity }
    }
}

/// All that tells a cell from another. Terms are compared and hashed as the rows of their keys.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CellKey<'t> {
    field: &'t str,
    kind: TermKind<'t>,
    arity: usize,
}

impl PartialEq for TermRef<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cell().size == other.cell().size && self.cmp(other).is_eq()
    }
}

impl Eq for TermRef<'_> {}

impl PartialOrd for TermRef<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for TermRef<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let size = self.cell().size;
        let other_size = other.cell().size;
        for offset in 0..size.min(other_size) {
            let order = self.key(offset).cmp(&other.key(offset));
            if order.is_ne() {
                return order;
            }
        }
        size.cmp(&other_size)
    }
}

impl Hash for TermRef<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for offset in 0..self.cell().size {
            self.key(offset).hash(state);
        }
    }
}

/// An iterator over the direct subterms of a term, from [`TermRef::parts`].
///
/// ```
/// let term: ambigram::Term = "Add(Neg(1), 2)".parse()?;
/// let parts: Vec<_> = term.view().parts().map(|part| part.to_string()).collect();
/// assert_eq!(parts, ["Neg(1)", "2"]);
/// # Ok::<(), ambigram::TermError>(())
/// ```
#[doc(alias = "children")]
#[doc(alias = "arguments")]
#[derive(Clone, Debug)]
pub struct Parts<'t> {
    /// It points past the parts once none is left.
    next: TermRef<'t>,
    left: usize,
}

impl<'t> Iterator for Parts<'t> {
    type Item = TermRef<'t>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let part = self.next;
        self.next = part.next_sibling();
        Some(part)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Parts<'_> {}

impl FusedIterator for Parts<'_> {}
