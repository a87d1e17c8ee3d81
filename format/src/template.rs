//! Templates: the patterns of an untyped grammar, as terms with holes.

/// The kind of a term's root node, with its name or its text, but without its parts.
///
/// ```
/// use ambigram::{Term, TermKind};
///
/// let term: Term = "Add(1, x)".parse()?;
/// assert_eq!(term.view().kind(), TermKind::Compound("Add"));
///
/// let parts: Vec<_> = term.view().parts().map(|part| part.kind()).collect();
/// assert_eq!(parts, [TermKind::Number("1"), TermKind::Variable("x")]);
/// # Ok::<(), ambigram::TermError>(())
/// ```
#[doc(alias = "node kind")]
#[doc(alias = "functor")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TermKind<'t> {
    /// A name alone: `Ann`, `true`, `None`.
    Constant(&'t str),
    /// A name with numbered parts: `CallUp(Ann, Boys)`.
    Compound(&'t str),
    /// A name with named parts: `Call { name: "f" }`.
    Record(&'t str),
    /// `(Ann, Boys)`.
    Tuple,
    /// `[Ann, Boys]`.
    List,
    /// `[Ann, ..rest]`. The last part stands for the rest.
    OpenList,
    /// A string.
    Text(&'t str),
    /// A character.
    Character(char),
    /// A number in decimal, with no exponent and no needless zero; or `inf` or `-inf`. It has a
    /// point if it is a float.
    Number(&'t str),
    /// A variable: `x`, `_`.
    Variable(&'t str),
    /// A formula as NLTK prints it, without the `<` and `>` around it: `\x.bark(x)`.
    Formula(&'t str),
}

/// A term with holes, written out from left to right.
pub type Template<'a> = [Piece<'a>];

/// One piece of a [`Template`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a> {
    /// The hole with this number. It may occur several times.
    Hole(usize),
    /// A hole that holds a list, whose items join the list that is open: `..rest`.
    Splice(usize),
    /// A constant, a string or a character.
    Leaf(TermKind<'a>),
    /// A number, as the grammar spells it.
    Number(&'a str),
    /// Whether something without a meaning is there, as in `"mut"?`.
    Flag(bool),
    /// A term whose parts follow, up to the matching `Close`.
    Open(TermKind<'a>),
    /// The name of the field that the next part of a record fills.
    Field(&'a str),
    /// The end of the innermost open term.
    Close,
}
