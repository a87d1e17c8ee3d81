//! One reading of a text, as a tree of categories and tokens.

use super::{Derivation, Forest};
use crate::packed::Step;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_terms::term::Term;
use core::fmt::{self, Write};
use core::ops::Range;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Cell<'a> {
    name: &'a str,
    span: Range<usize>,
    /// How many cells it and all under it take, or 0 for a token.
    size: usize,
    features: Vec<(String, Term)>,
}

/// One reading of a text. Groups and repetitions have no nodes of their own.
///
/// `Display` gives the brackets that NLTK's `Tree.fromstring` reads: `(s (np Ann) (vp sleeps))`.
/// Features follow the name, as in `np[num=Sg]`.
/// In a word, a round bracket gets a backslash before it and white space is written as `\u{20}`.
/// A formula has square brackets and `_` in their place: `<all_x.bark[x]>`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree<'a> {
    input: &'a str,
    /// In preorder, so that nothing about a tree recurses.
    cells: Vec<Cell<'a>>,
}

/// A category or token in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t, 'a> {
    input: &'a str,
    cells: &'t [Cell<'a>],
}

impl<'a> Tree<'a> {
    pub(super) fn new(forest: &Forest<'a, 'a>, derivation: Derivation<'_>) -> Self {
        let (lexer, rules) = (forest.nodes.parser.lexer, forest.nodes.parser.rules);
        let (mut cells, mut open) = (Vec::new(), Vec::new());
        let mut features = forest
            .nodes
            .parser
            .engine
            .features(forest.input(), forest.entry, &mut derivation.clone())
            .into_iter();
        for step in derivation {
            let features = matches!(step, Step::Open(_))
                .then(|| features.next())
                .flatten()
                .unwrap_or_default();
            match step {
                Step::Token(token, span) => cells.push(Cell {
                    name: lexer.name(token.0),
                    span,
                    size: 0,
                    features: Vec::new(),
                }),
                Step::Open(rule) | Step::Close(rule, _) if !rules.shows_as(rule, Showing::Node) => {
                }
                Step::Open(rule) => {
                    open.push(cells.len());
                    cells.push(Cell {
                        name: rules.name(rules.mother(rule)),
                        span: 0..0,
                        size: 1,
                        features,
                    });
                }
                Step::Close(_, span) => {
                    let index = open.pop().unwrap_or_default();
                    (cells[index].span, cells[index].size) = (span, cells.len() - index);
                }
            }
        }
        Self { input: forest.nodes.input, cells }
    }

    /// The node for the whole text.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'a> {
        Node { input: self.input, cells: &self.cells }
    }

    /// Every node, each before its daughters.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'a>> {
        self.root().walk()
    }
}

impl<'t, 'a> Node<'t, 'a> {
    /// It and every node under it, each before its daughters.
    pub(crate) fn walk(self) -> impl ExactSizeIterator<Item = Self> {
        self.cells.iter().enumerate().map(move |(index, cell)| Node {
            cells: &self.cells[index..][..cell.size.max(1)],
            ..self
        })
    }

    /// The name of the category or token. A literal's name is its text.
    #[must_use]
    pub fn name(self) -> &'a str {
        self.cells[0].name
    }

    /// Its features as the whole tree binds them, but for those that nothing constrains.
    pub fn features(self) -> impl Iterator<Item = (&'t str, &'t Term)> {
        self.cells[0].features.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The value of one of its [`features`](Self::features).
    #[must_use]
    pub fn feature(self, name: &str) -> Option<&'t Term> {
        self.features().find(|feature| feature.0 == name).map(|feature| feature.1)
    }

    /// Whether it is a token.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.cells[0].size == 0
    }

    /// Its bytes in the text, from its first token to its last.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.cells[0].span.clone()
    }

    /// The text in its span.
    #[must_use]
    pub fn text(self) -> &'a str {
        &self.input[self.span()]
    }

    /// Its daughters in order.
    pub fn daughters(self) -> impl Iterator<Item = Node<'t, 'a>> {
        let mut rest = &self.cells[1..];
        core::iter::from_fn(move || {
            Some(Node { cells: rest.split_off(..rest.first()?.size.max(1))?, ..self })
        })
    }
}

fn write_word(f: &mut fmt::Formatter<'_>, word: &str) -> fmt::Result {
    word.chars().try_for_each(|character| match character {
        '(' | ')' => write!(f, "\\{character}"),
        _ if character.is_whitespace() || character.is_control() => {
            write!(f, "{}", character.escape_unicode())
        }
        _ => f.write_char(character),
    })
}

/// Writes a term as one word, without the spaces that only set its parts apart.
fn write_value(f: &mut fmt::Formatter<'_>, value: &str) -> fmt::Result {
    let (mut is_quoted, mut previous, mut word) = (false, ' ', String::new());
    let mut is_formula = false;
    for (character, next) in value.chars().zip(value.chars().skip(1).chain([' '])) {
        is_quoted ^= character == '"' && previous != '\\';
        let is_loose = character == ' '
            && !is_quoted
            && !(previous.is_alphanumeric() && next.is_alphanumeric());
        is_formula = match character {
            '<' => !is_quoted,
            '>' => is_formula && previous == '-',
            _ => is_formula,
        };
        word.extend((!is_loose).then_some(match character {
            '(' if is_formula => '[',
            ')' if is_formula => ']',
            ' ' if is_formula => '_',
            _ => character,
        }));
        previous = character;
    }
    write_word(f, &word)
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ends = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            f.write_str(if index > 0 { " " } else { "" })?;
            let word = if cell.size == 0 { &self.input[cell.span.clone()] } else { cell.name };
            if cell.size > 0 {
                f.write_char('(')?;
                ends.push(index + cell.size);
            }
            write_word(f, word)?;
            for (index, (name, value)) in cell.features.iter().enumerate() {
                write!(f, "{}{name}=", if index == 0 { '[' } else { ',' })?;
                write_value(f, &value.to_string())?;
                f.write_str(if index + 1 == cell.features.len() { "]" } else { "" })?;
            }
            // NLTK prints an empty node so, and would take a bracket after a backslash for text.
            if ends.last() == Some(&(index + 1)) && (cell.size == 1 || word.ends_with('\\')) {
                f.write_char(' ')?;
            }
            while ends.pop_if(|end| *end == index + 1).is_some() {
                f.write_char(')')?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
