//! From the text of a formula to its encoding, by operator precedence.
//!
//! The precedences are NLTK's. A lambda or a negation takes the least that it can, so
//! `\x.P(x) & Q` is a conjunction and `\x.P(x)(a)` a redex. A quantifier also takes an equation.

use super::scan::{self, Token};
use super::scopes::Scopes;
use super::{Binder, Connective, Node};
use crate::term::{Builder, Term};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use ambigram_format::quote::Quoted;
use core::ops::Range;

/// Why a text is not a formula.
#[derive(Debug)]
pub struct FormulaError {
    /// The bytes at fault.
    pub span: Range<usize>,
    /// What is wrong with them.
    pub message: String,
}

/// A lower level binds more tightly.
type Level = u8;

const TIGHTEST: Level = 0;
const APPLICATION: Level = 1;
const QUANTIFIER: Level = 3;
const LOOSEST: Level = Level::MAX;

#[inline]
fn level(connective: Connective) -> Level {
    match connective {
        Connective::Equals => 2,
        Connective::And => 4,
        Connective::Or => 5,
        Connective::Implies => 6,
        Connective::Iff => 7,
    }
}

/// The index of a node in [`Reader::nodes`].
type Id = usize;

/// What waits for the formula that is being read.
#[derive(Clone, Copy)]
enum Waiting<'t> {
    /// An operator with its level, and its left operand if it is an infix one.
    Operator(Level, Node<'t>, Option<Id>),
    /// A `(` that groups.
    Bracket,
    /// A function, after its `(` or a `,`.
    ArgumentOf(Id),
}

/// An operator-precedence parser, whose stack is `waiting`.
struct Reader<'t> {
    text: &'t str,
    /// The lookahead, and its place.
    token: Token<'t>,
    span: Range<usize>,
    /// The tree so far: each node with its left and right parts. A sole part is a right one.
    nodes: Vec<(Node<'t>, [Option<Id>; 2])>,
    waiting: Vec<Waiting<'t>>,
}

/// Encodes a formula in NLTK's syntax, given without `<` and `>`.
///
/// `?x` becomes the variable `x`, and `@x` holds the variable `@x`.
///
/// # Errors
///
/// If the text is no formula.
#[inline]
pub fn encode(text: &str) -> Result<Term, FormulaError> {
    let (token, span) = scan::token(text, 0);
    let mut reader = Reader { text, token, span, nodes: Vec::new(), waiting: Vec::new() };
    loop {
        let operand = reader.operand()?;
        if let Some(root) = reader.after(operand)? {
            return Ok(reader.term(root));
        }
    }
}

impl<'t> Reader<'t> {
    #[inline]
    fn advance(&mut self) {
        let (token, span) = scan::token(self.text, self.span.end);
        self.token = token;
        self.span = span;
    }

    /// The error for a lookahead that is not what is `wanted`.
    #[inline]
    fn expected(&self, wanted: &str) -> FormulaError {
        let message = match &self.text[self.span.clone()] {
            "" => format!("expected {wanted}, found the end of the formula"),
            found => format!("expected {wanted}, found {}", Quoted(found)),
        };
        FormulaError { span: self.span.clone(), message }
    }

    #[inline]
    fn add(&mut self, node: Node<'t>, parts: [Option<Id>; 2]) -> Id {
        self.nodes.push((node, parts));
        self.nodes.len() - 1
    }

    /// Reads prefix operators and opening brackets, up to a name that takes no arguments.
    #[inline]
    fn operand(&mut self) -> Result<Id, FormulaError> {
        loop {
            match self.token {
                Token::Not => self.waiting.push(Waiting::Operator(TIGHTEST, Node::Not, None)),
                Token::Open => self.waiting.push(Waiting::Bracket),
                Token::Binder(binder) => {
                    self.variables(binder)?;
                    // The dot after the variables may be left out.
                    if self.token != Token::Dot {
                        continue;
                    }
                }
                Token::Name("?" | "@") => return Err(self.expected("a variable with a name")),
                Token::Name(name) => {
                    let name = self.name(name);
                    self.advance();
                    if self.token != Token::Open {
                        return Ok(name);
                    }
                    self.waiting.push(Waiting::ArgumentOf(name));
                }
                _ => return Err(self.expected("a formula")),
            }
            self.advance();
        }
    }

    /// Adds the node for a name, a `?x` or an `@x`.
    #[inline]
    fn name(&mut self, name: &'t str) -> Id {
        if name.starts_with("@") {
            let variable = self.add(Node::Hole(name), [None; 2]);
            return self.add(Node::Unique, [None, Some(variable)]);
        }
        self.add(name.strip_prefix("?").map_or(Node::Name(name), Node::Hole), [None; 2])
    }

    /// Reads a binder and its variables, each of which becomes an operator of its own.
    #[inline]
    fn variables(&mut self, binder: Binder) -> Result<(), FormulaError> {
        let level = if binder == Binder::Lambda { TIGHTEST } else { QUANTIFIER };
        self.advance();
        loop {
            match self.token {
                Token::Name(name) if scan::is_variable(name) => {
                    self.waiting.push(Waiting::Operator(level, Node::Bind(binder, name), None));
                }
                _ => return Err(self.expected("a variable to bind, such as `x`, `P` or `e1`")),
            }
            self.advance();
            if !matches!(self.token, Token::Name(_)) {
                return Ok(());
            }
        }
    }

    /// Gives `formula` to each waiting operator that binds at least as tightly as `level`.
    #[inline]
    fn settle(&mut self, mut formula: Id, level: Level) -> Id {
        while let Some(&Waiting::Operator(own, node, left)) = self.waiting.last()
            && own <= level
        {
            self.waiting.pop();
            formula = self.add(node, [left, Some(formula)]);
        }
        formula
    }

    /// Reads on until another operand is due, or gives the whole formula.
    #[inline]
    fn after(&mut self, mut formula: Id) -> Result<Option<Id>, FormulaError> {
        let waiting = loop {
            let connective = match self.token {
                Token::Open => break Waiting::ArgumentOf(self.settle(formula, APPLICATION)),
                Token::Connective(connective) => Some(connective),
                Token::Differs => Some(Connective::Equals),
                _ => None,
            };
            if let Some(connective) = connective {
                let level = level(connective);
                let left = self.settle(formula, level);
                // `a != b` is `-(a = b)`.
                if self.token == Token::Differs {
                    self.waiting.push(Waiting::Operator(level, Node::Not, None));
                }
                break Waiting::Operator(level, Node::Join(connective), Some(left));
            }
            // Any other token must close the innermost bracket, or end the text.
            formula = self.settle(formula, LOOSEST);
            match (self.waiting.pop(), self.token) {
                (None, Token::End) => return Ok(Some(formula)),
                (None, _) => return Err(self.expected("the end of the formula")),
                (Some(Waiting::ArgumentOf(function)), Token::Close | Token::Comma) => {
                    formula = self.add(Node::Apply, [Some(function), Some(formula)]);
                    if self.token == Token::Comma {
                        break Waiting::ArgumentOf(formula);
                    }
                }
                (Some(Waiting::ArgumentOf(_)), _) => return Err(self.expected("`,` or `)`")),
                (Some(_), Token::Close) => {}
                (Some(_), _) => return Err(self.expected("`)`")),
            }
            self.advance();
        };
        self.waiting.push(waiting);
        self.advance();
        Ok(None)
    }

    /// Writes the nodes in preorder, with an index for each name that is bound.
    #[inline]
    fn term(&self, root: Id) -> Term {
        enum Task<'t> {
            Enter(Id),
            Leave(Node<'t>),
        }
        let mut builder = Builder::new();
        let mut tasks = vec![Task::Enter(root)];
        // How many binders are around the node at hand, and that number for each of them.
        let mut depth = 0;
        let mut scopes = Scopes::default();
        while let Some(task) = tasks.pop() {
            let (mut node, [left, right]) = match task {
                Task::Enter(id) => self.nodes[id],
                Task::Leave(node) => {
                    if let Node::Bind(_, name) = node {
                        scopes.of(name).pop();
                        depth -= 1;
                    }
                    builder.close();
                    continue;
                }
            };
            if let Node::Bind(_, name) = node {
                depth += 1;
                scopes.of(name).push(depth);
            } else if let Node::Name(name) = node
                && let Some(binder_depth) = scopes.of(name).last()
            {
                node = Node::Bound(depth - binder_depth);
            }
            node.write(&mut builder);
            if let Some(right) = right {
                tasks.push(Task::Leave(node));
                tasks.push(Task::Enter(right));
            }
            if let Some(left) = left {
                tasks.push(Task::Enter(left));
            }
        }
        builder.finish()
    }
}
