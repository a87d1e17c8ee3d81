//! Building a term bottom-up, as a parser ends its rules.
//!
//! A [`Term`] is flat and written top-down, so wrapping one in another would copy it. Instead each
//! rule only notes its template and what fills the holes, and the whole is written out once at the
//! end. Nothing recurses, and the cost is linear in the term, however its lists are spliced.

use super::{Piece, Template, inside, number};
use crate::term::{Builder, Term, TermKind};
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A variable that is used twice can double a meaning at every level. So a term may be only this
/// much larger than all the drafts together.
const MOST_COPIED: usize = 4_000_000;

/// A term that is not yet written out. It belongs to the [`Drafts`] that made it.
#[derive(Clone, Copy)]
pub struct Draft(usize);

/// What a draft is made of.
enum Node<'a> {
    /// A finished term, such as the meaning of a token.
    Term(Term),
    /// A template, and where its holes start in [`Drafts::parts`].
    Filled(&'a Template<'a>, usize),
    /// A list, and its items in [`Drafts::parts`].
    List(Range<usize>),
}

/// A draft's node, and its size once it is written out, in pieces and bytes.
struct Entry<'a> {
    node: Node<'a>,
    size: usize,
}

/// The drafts of one tree.
#[derive(Default)]
pub struct Drafts<'a> {
    entries: Vec<Entry<'a>>,
    /// The drafts that fill the holes of templates, and the items of lists.
    parts: Vec<Draft>,
    /// The size of all nodes, each without its parts. Only a term with copies can be larger.
    total_size: usize,
}

/// Why a template could not be filled.
#[derive(Clone, Copy, Debug)]
pub enum FillError {
    /// Repeated variables have made the term too large.
    TooLarge,
    /// What follows `..` in a list is no list.
    NoList,
}

impl fmt::Display for FillError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "the meaning is too large: its rules repeat variables too often",
            Self::NoList => "a pattern has `..` before a meaning that is no list",
        })
    }
}

/// What is left to write. The next task is the last.
enum Task<'a> {
    Draft(Draft),
    /// The items of a draft that is a list.
    Items(Draft),
    /// The rest of a template, and where its holes start.
    Pieces(&'a Template<'a>, usize),
}

impl<'a> Drafts<'a> {
    #[inline]
    fn add(&mut self, node: Node<'a>, own_size: usize, size_of_parts: usize) -> Draft {
        self.total_size += own_size;
        self.entries.push(Entry { node, size: own_size.saturating_add(size_of_parts) });
        Draft(self.entries.len() - 1)
    }

    #[inline]
    fn node(&self, draft: Draft) -> &Node<'a> {
        &self.entries[draft.0].node
    }

    #[inline]
    fn size(&self, draft: Draft) -> usize {
        self.entries[draft.0].size
    }

    /// The draft of a finished term.
    #[inline]
    pub fn term(&mut self, term: Term) -> Draft {
        let size = term.size();
        self.add(Node::Term(term), size, 0)
    }

    /// The draft of a span, as a pair of offsets.
    #[inline]
    pub fn span(&mut self, span: Range<usize>) -> Draft {
        let mut builder = Builder::new();
        builder.open(TermKind::Tuple);
        builder.leaf(TermKind::Number(&span.start.to_string()));
        builder.leaf(TermKind::Number(&span.end.to_string()));
        self.term(builder.finish())
    }

    /// The draft of a list, of whose items `draft` makes drafts.
    pub fn list<T, E>(
        &mut self,
        items: Vec<T>,
        mut draft: impl FnMut(&mut Self, T) -> Result<Draft, E>,
    ) -> Result<Draft, E> {
        // Making a draft may add to `parts`, where the items must be neighbours. So they wait here.
        let mut drafts = Vec::with_capacity(items.len());
        for item in items {
            drafts.push(draft(self, item)?);
        }
        Ok(self.list_of(&drafts))
    }

    #[inline]
    fn list_of(&mut self, items: &[Draft]) -> Draft {
        let first = self.parts.len();
        let mut size = 0_usize;
        for &item in items {
            size = size.saturating_add(self.size(item));
            self.parts.push(item);
        }
        self.add(Node::List(first..self.parts.len()), 1, size)
    }

    /// The draft of `template` with these drafts in its `holes`.
    #[inline]
    pub fn fill(
        &mut self,
        template: &'a Template<'a>,
        holes: &[Draft],
    ) -> Result<Draft, FillError> {
        if let [Piece::Hole(hole)] = *template {
            return Ok(holes[hole]);
        }
        let mut size_of_parts = 0_usize;
        for &piece in template {
            let (Piece::Hole(hole) | Piece::Splice(hole)) = piece else { continue };
            if matches!(piece, Piece::Splice(_)) && !self.is_list(holes[hole]) {
                return Err(FillError::NoList);
            }
            size_of_parts = size_of_parts.saturating_add(self.size(holes[hole]));
        }
        if size_of_parts > self.total_size + MOST_COPIED {
            return Err(FillError::TooLarge);
        }
        let node = Node::Filled(template, self.parts.len());
        self.parts.extend_from_slice(holes);
        Ok(self.add(node, template.len(), size_of_parts))
    }

    /// The list of the items of `earlier` and then those of `later`.
    #[inline]
    pub fn concatenate(&mut self, earlier: Draft, later: Draft) -> Result<Draft, FillError> {
        const BOTH: &Template<'_> =
            &[Piece::Open(TermKind::List), Piece::Splice(0), Piece::Splice(1), Piece::Close];
        self.fill(BOTH, &[earlier, later])
    }

    #[inline]
    fn is_list(&self, draft: Draft) -> bool {
        match self.node(draft) {
            Node::Term(term) => term.view().kind() == TermKind::List,
            Node::Filled(template, _) => template[0] == Piece::Open(TermKind::List),
            Node::List(_) => true,
        }
    }

    /// Writes a draft out.
    #[inline]
    pub fn finish(&self, whole: Draft) -> Term {
        let mut builder = Builder::new();
        let mut tasks = alloc::vec![Task::Draft(whole)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Draft(draft) => match self.node(draft) {
                    Node::Term(term) => builder.term(term.view()),
                    &Node::Filled(template, holes) => tasks.push(Task::Pieces(template, holes)),
                    Node::List(_) => {
                        builder.open(TermKind::List);
                        tasks.push(Task::Pieces(&[Piece::Close], 0));
                        tasks.push(Task::Items(draft));
                    }
                },
                Task::Items(list) => match self.node(list) {
                    Node::Term(term) => {
                        for item in term.view().parts() {
                            builder.term(item);
                        }
                    }
                    &Node::Filled(template, holes) => {
                        tasks.push(Task::Pieces(inside(template), holes));
                    }
                    Node::List(items) => {
                        for index in items.clone().rev() {
                            tasks.push(Task::Draft(self.parts[index]));
                        }
                    }
                },
                Task::Pieces([], _) => {}
                Task::Pieces([piece, rest @ ..], holes) => {
                    tasks.push(Task::Pieces(rest, holes));
                    match *piece {
                        Piece::Hole(hole) => tasks.push(Task::Draft(self.parts[holes + hole])),
                        Piece::Splice(hole) => tasks.push(Task::Items(self.parts[holes + hole])),
                        Piece::Leaf(kind) => builder.leaf(kind),
                        Piece::Number(digits) => builder.term(number(digits).view()),
                        Piece::Flag(is_there) => builder.term(Term::from(is_there).view()),
                        Piece::Open(kind) => builder.open(kind),
                        Piece::Field(name) => builder.field(name),
                        Piece::Close => builder.close(),
                    }
                }
            }
        }
        builder.finish()
    }
}
