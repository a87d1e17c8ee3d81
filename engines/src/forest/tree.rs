//! One reading of a text, as a tree of categories and tokens.

use super::{Derivation, Forest};
use crate::engine::Parser;
use crate::packed::Step;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_terms::term::Term;
use core::ops::Range;

/// What a tree stores of one node.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Cell<'a> {
    pub name: &'a str,
    pub span: Range<usize>,
    pub is_token: bool,
    /// How many cells it and all its descendants take.
    pub size: usize,
    pub features: Vec<(String, Term)>,
}

/// One parse tree of a text. [`Forest::trees`] gives them.
///
/// Its nodes are the nonterminals and tokens that the grammar names. Groups and repetitions have no
/// nodes of their own.
///
/// ```
/// ambigram::grammar! {
///     mod english;
///     pub s = np vp;
///     np = "Ann";
///     vp = "sleeps";
/// }
///
/// let forest = english::s::forest("Ann sleeps")?;
/// let tree = forest.tree(0).unwrap();
/// assert_eq!(tree.to_string(), "(s (np Ann) (vp sleeps))");
///
/// let names: Vec<&str> = tree.nodes().map(|node| node.name()).collect();
/// assert_eq!(names, ["s", "np", "Ann", "vp", "sleeps"]);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// `Display` gives the brackets that NLTK's `Tree.fromstring` reads. Features follow the name, as in
/// `np[num=Sg]`. In a word, a round bracket gets a backslash before it, and white space is written
/// as `\u{20}`. In a formula, square brackets and `_` stand for round brackets and spaces:
/// `<all_x.bark[x]>`.
#[doc(alias = "parse tree")]
#[doc(alias = "syntax tree")]
#[doc(alias = "CST")]
#[doc(alias = "derivation")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree<'a> {
    input: &'a str,
    /// In preorder, so that nothing about a tree recurses.
    cells: Vec<Cell<'a>>,
}

/// A nonterminal or token in a [`Tree`].
///
/// ```
/// ambigram::grammar! {
///     mod lists;
///     token number: u32 = "[0-9]+";
///     pub list = "[" number ** "," "]";
/// }
///
/// let forest = lists::list::forest("[1, 23]")?;
/// let tree = forest.tree(0).unwrap();
/// let last = tree.root().daughters().filter(|node| node.name() == "number").last().unwrap();
/// assert!(last.is_token());
/// assert_eq!((last.text(), last.span()), ("23", 4..6));
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "subtree")]
#[doc(alias = "syntax node")]
#[derive(Clone, Copy)]
pub struct Node<'t, 'a> {
    pub(super) input: &'a str,
    /// Its own cell, and then those of its descendants.
    pub(super) cells: &'t [Cell<'a>],
}

impl<'a> Tree<'a> {
    pub(super) fn new(forest: &Forest<'a, 'a>, derivation: Derivation<'_>) -> Self {
        let Parser { lexer, rules, engine } = forest.nodes.parser;
        let input = forest.input();
        // There is a list for each rule that is opened, whether or not it shows, or none at all.
        let mut all_features =
            engine.features(input, forest.entry, &mut derivation.clone()).into_iter();
        let mut cells = Vec::new();
        // The cells of the rules that have been opened and not yet closed.
        let mut unclosed = Vec::new();
        for step in derivation {
            match step {
                Step::Token(token, span) => {
                    let name = lexer.name(token.0);
                    cells.push(Cell { name, span, is_token: true, size: 1, features: Vec::new() });
                }
                Step::Open(rule) => {
                    let features = all_features.next().unwrap_or_default();
                    if rules.shows_as(rule, Showing::Node) {
                        let name = rules.name(rules.mother(rule));
                        unclosed.push(cells.len());
                        cells.push(Cell { name, span: 0..0, is_token: false, size: 1, features });
                    }
                }
                Step::Close(rule, span) => {
                    if rules.shows_as(rule, Showing::Node) {
                        let index = unclosed.pop().unwrap_or_default();
                        cells[index].span = span;
                        cells[index].size = cells.len() - index;
                    }
                }
            }
        }
        Self { input, cells }
    }

    /// The node for the whole text.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'a> {
        Node { input: self.input, cells: &self.cells }
    }

    /// Every node in preorder: each comes before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'a>> {
        self.root().walk()
    }
}

impl<'t, 'a> Node<'t, 'a> {
    /// It and every node under it, each before its daughters.
    pub(crate) fn walk(self) -> impl ExactSizeIterator<Item = Self> {
        self.cells
            .iter()
            .enumerate()
            .map(move |(index, cell)| Node { cells: &self.cells[index..][..cell.size], ..self })
    }

    /// The name of the nonterminal or token. A literal's name is its text.
    #[must_use]
    pub fn name(self) -> &'a str {
        self.cells[0].name
    }

    /// The name and value of each of its features, as the whole tree binds them. A feature that
    /// nothing constrains is left out.
    pub fn features(self) -> impl Iterator<Item = (&'t str, &'t Term)> {
        self.cells[0].features.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The value of one of its [`features`](Self::features).
    #[must_use]
    pub fn feature(self, name: &str) -> Option<&'t Term> {
        self.features().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// Whether it is a token.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.cells[0].is_token
    }

    /// Its bytes in the text, from its first token to its last.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.cells[0].span.clone()
    }

    /// The text in its span, or `""` if a custom lexer's span is not in the input.
    #[must_use]
    pub fn text(self) -> &'a str {
        self.input.get(self.span()).unwrap_or_default()
    }

    /// Its children, from left to right.
    #[doc(alias = "children")]
    pub fn daughters(self) -> impl Iterator<Item = Node<'t, 'a>> {
        let mut rest = &self.cells[1..];
        core::iter::from_fn(move || {
            let size = rest.first()?.size;
            Some(Node { cells: rest.split_off(..size)?, ..self })
        })
    }
}
