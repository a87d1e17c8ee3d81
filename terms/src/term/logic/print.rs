//! From an encoded formula to its text, as NLTK prints it.
//!
//! Brackets are added only where NLTK's own text would read back as another formula.

use super::names::{FreshNames, capturing};
use super::{Binder, Connective, Node, operands};
use crate::term::TermRef;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

/// What is left to print.
enum Task<'t> {
    /// A formula, and the node that it is a part of.
    Print(TermRef<'t>, Option<Node<'t>>),
    Text(&'static str),
    /// The end of the innermost binder.
    Unbind,
}

struct Printer<'t, 'n> {
    text: String,
    /// The next task is the last, so the parts of a node are pushed from right to left.
    tasks: Vec<Task<'t>>,
    /// The names of the binders around the node at hand, the innermost last.
    names: Vec<String>,
    /// For each binder in preorder, whether it needs a fresh name.
    captures: Vec<bool>,
    /// How many binders have been printed.
    binders: usize,
    fresh_names: &'n mut FreshNames,
}

/// The text of an encoded formula.
#[inline]
pub(super) fn text(formula: TermRef<'_>, fresh_names: &mut FreshNames) -> String {
    fresh_names.avoid(formula);
    let mut printer = Printer {
        text: String::new(),
        tasks: vec![Task::Print(formula, None)],
        names: Vec::new(),
        captures: capturing(formula),
        binders: 0,
        fresh_names,
    };
    while let Some(task) = printer.tasks.pop() {
        match task {
            Task::Print(term, parent) => printer.print(term, parent),
            Task::Text(text) => printer.text.push_str(text),
            Task::Unbind => drop(printer.names.pop()),
        }
    }
    printer.text
}

/// Whether a `=` after it would fall within a quantifier.
#[inline]
fn ends_in_quantifier(mut term: TermRef<'_>) -> bool {
    while let Some(Node::Not | Node::Bind(Binder::Lambda, _)) = Node::of(term) {
        (term, _) = operands(term);
    }
    matches!(Node::of(term), Some(Node::Bind(..)))
}

/// Whether it is put in brackets where it is applied to something.
#[inline]
fn is_compound(function: TermRef<'_>) -> bool {
    matches!(Node::of(function), Some(Node::Not | Node::Bind(..) | Node::Join(_)))
}

/// Whether it is an application whose arguments would be read as those of a sign or binder before it.
#[inline]
fn starts_in_brackets(term: TermRef<'_>) -> bool {
    let mut function = term;
    while Node::of(function) == Some(Node::Apply) {
        (function, _) = operands(function);
    }
    Node::of(term) == Some(Node::Apply) && is_compound(function)
}

impl<'t> Printer<'t, '_> {
    /// Prints the start of `term`, and leaves the rest as tasks.
    #[inline]
    fn print(&mut self, term: TermRef<'t>, parent: Option<Node<'t>>) {
        let Some(node) = Node::of(term) else {
            self.text.push_str(&term.to_string());
            return;
        };
        let (first, last) = operands(term);
        match node {
            Node::Name(name) => self.text.push_str(name),
            Node::Bound(index) => {
                if index < self.names.len() {
                    self.text.push_str(&self.names[self.names.len() - 1 - index]);
                }
            }
            Node::Hole(name) if parent == Some(Node::Unique) => {
                self.text.push_str(self.fresh_names.of_unique(name));
            }
            Node::Hole(name) => {
                self.text.push('?');
                self.text.push_str(name);
            }
            Node::Unique => self.operand(first, node, false),
            Node::Apply => self.application(term),
            Node::Not => {
                self.text.push('-');
                self.operand(first, node, starts_in_brackets(first));
            }
            Node::Join(connective) => {
                // A chain of `&`, or of `|`, has one pair of brackets round the whole.
                let is_associative = matches!(connective, Connective::And | Connective::Or);
                if !(is_associative && parent == Some(node)) {
                    self.text.push('(');
                    self.tasks.push(Task::Text(")"));
                }
                self.operand(last, node, false);
                self.tasks.push(Task::Text(" "));
                self.tasks.push(Task::Text(connective.spelling()));
                self.tasks.push(Task::Text(" "));
                let is_open = connective == Connective::Equals && ends_in_quantifier(first);
                self.operand(first, node, is_open);
            }
            Node::Bind(binder, name) => {
                self.bind(binder, name, parent, Node::of(first));
                self.operand(first, node, starts_in_brackets(first));
            }
        }
    }

    /// Prints a binder and its variable. Like binders in a row are merged, as in `all x y.`.
    #[inline]
    fn bind(
        &mut self,
        binder: Binder,
        name: &str,
        parent: Option<Node<'t>>,
        body: Option<Node<'t>>,
    ) {
        let is_alike = |node| matches!(node, Some(Node::Bind(other, _)) if other == binder);
        let captures = self.captures.get(self.binders) == Some(&true);
        self.binders += 1;
        let name = if captures { self.fresh_names.like(name) } else { name.into() };
        if !is_alike(parent) {
            self.text.push_str(binder.spelling());
            if binder != Binder::Lambda {
                self.text.push(' ');
            }
        }
        self.text.push_str(&name);
        self.text.push(if is_alike(body) { ' ' } else { '.' });
        self.names.push(name);
        self.tasks.push(Task::Unbind);
    }

    /// Leaves a part of `parent` as the next task.
    #[inline]
    fn operand(&mut self, term: TermRef<'t>, parent: Node<'t>, in_brackets: bool) {
        if in_brackets {
            self.tasks.push(Task::Text(")"));
        }
        self.tasks.push(Task::Print(term, Some(parent)));
        if in_brackets {
            self.tasks.push(Task::Text("("));
        }
    }

    /// Leaves the curried `f(a)(b)` as tasks that print `f(a,b)`.
    #[inline]
    fn application(&mut self, mut term: TermRef<'t>) {
        let mut after = ")";
        while Node::of(term) == Some(Node::Apply) {
            let (function, argument) = operands(term);
            self.tasks.push(Task::Text(after));
            self.tasks.push(Task::Print(argument, None));
            term = function;
            after = ",";
        }
        self.tasks.push(Task::Text("("));
        self.operand(term, Node::Apply, is_compound(term));
    }
}
