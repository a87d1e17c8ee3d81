//! From an encoded formula to its text, as NLTK prints it.
//!
//! A variable keeps its name unless it would capture another. Brackets are added only where
//! NLTK's own text would read back as another formula.

use super::{Binder, Connective, Node, operands};
use crate::term::TermRef;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// The variables that no formula of a term uses, which NLTK calls unique.
#[derive(Default)]
pub(super) struct Uniques {
    taken: BTreeSet<String>,
    count: usize,
    /// The one that each `@x` has become. Without this, an `@x` is printed as it stands.
    given: Option<BTreeMap<String, String>>,
}

impl Uniques {
    pub fn as_written() -> Self {
        Self::default()
    }

    /// For all the formulas of a term, which may share an `@x`.
    pub fn within(term: TermRef<'_>) -> Self {
        let mut uniques = Self { given: Some(BTreeMap::new()), ..Self::default() };
        uniques.avoid(term);
        uniques
    }

    fn avoid(&mut self, term: TermRef<'_>) {
        for node in term.walk().filter_map(Node::of) {
            if let Node::Name(name) | Node::Bind(_, name) = node
                && name.starts_with(['z', 'F', 'e'])
            {
                self.taken.insert(name.into());
            }
        }
    }

    /// A new variable of the same sort: for a function, an event or an individual.
    fn like(&mut self, name: &str) -> String {
        let sort = match name.chars().next() {
            Some('A'..='Z') => "F",
            Some('e') => "e0",
            _ => "z",
        };
        loop {
            self.count += 1;
            let name = format!("{sort}{}", self.count);
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    fn of(&mut self, variable: &str) -> String {
        let Some(given) = &self.given else { return variable.into() };
        let name = given.get(variable).cloned().unwrap_or_else(|| self.like("z"));
        self.given.get_or_insert_default().insert(variable.into(), name.clone());
        name
    }
}

/// For each binder in preorder, whether its name would capture a variable from outside it.
fn capturing(formula: TermRef<'_>) -> Vec<bool> {
    let mut captures = Vec::new();
    // The binders around the node at hand, with their names and ends; and by name, those of them
    // that keep theirs so far.
    let mut around: Vec<(usize, &str, usize)> = Vec::new();
    let mut keeping = BTreeMap::<&str, Vec<usize>>::new();
    for (at, term) in formula.walk().enumerate() {
        while let Some((binder, name, _)) = around.pop_if(|&mut (.., end)| end <= at) {
            keeping.entry(name).or_default().pop_if(|last| *last == binder);
        }
        let (name, own) = match Node::of(term) {
            Some(Node::Bind(_, name)) => {
                around.push((captures.len(), name, at + term.walk().len()));
                keeping.entry(name).or_default().push(captures.len());
                captures.push(false);
                continue;
            }
            Some(Node::Name(name)) => (name, None),
            Some(Node::Bound(index)) => match around.iter().nth_back(index) {
                Some(&(binder, name, _)) if !captures[binder] => (name, Some(binder)),
                _ => continue,
            },
            _ => continue,
        };
        let Some(rivals) = keeping.get_mut(name) else { continue };
        while let Some(rival) = rivals.pop_if(|rival| Some(*rival) > own) {
            captures[rival] = true;
        }
    }
    captures
}

enum Task<'t> {
    /// A formula, and the node that it is a part of.
    Print(TermRef<'t>, Option<Node<'t>>),
    Text(&'static str),
    Unbind,
}

struct Printer<'t, 'u> {
    text: String,
    tasks: Vec<Task<'t>>,
    /// The names of the binders around the node at hand.
    names: Vec<String>,
    captures: vec::IntoIter<bool>,
    uniques: &'u mut Uniques,
}

pub(super) fn text(formula: TermRef<'_>, uniques: &mut Uniques) -> String {
    uniques.avoid(formula);
    let mut printer = Printer {
        text: String::new(),
        tasks: vec![Task::Print(formula, None)],
        names: Vec::new(),
        captures: capturing(formula).into_iter(),
        uniques,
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
fn ends_in_quantifier(mut term: TermRef<'_>) -> bool {
    while let Some(Node::Not | Node::Bind(Binder::Lambda, _)) = Node::of(term) {
        term = operands(term).0;
    }
    matches!(Node::of(term), Some(Node::Bind(..)))
}

/// Whether it is put in brackets where it is applied to something.
fn is_compound(function: TermRef<'_>) -> bool {
    matches!(Node::of(function), Some(Node::Not | Node::Bind(..) | Node::Join(_)))
}

/// Whether it is an application whose arguments would be read as those of a sign or binder before it.
fn starts_in_brackets(term: TermRef<'_>) -> bool {
    let mut function = term;
    while Node::of(function) == Some(Node::Apply) {
        function = operands(function).0;
    }
    Node::of(term) == Some(Node::Apply) && is_compound(function)
}

impl<'t> Printer<'t, '_> {
    fn print(&mut self, term: TermRef<'t>, parent: Option<Node<'t>>) {
        let Some(node) = Node::of(term) else { return self.text += &format!("{term}") };
        let (first, last) = operands(term);
        match node {
            Node::Name(name) => self.text.push_str(name),
            Node::Bound(index) => {
                self.text.extend(self.names.iter().nth_back(index).map(String::as_str));
            }
            Node::Hole(name) if parent == Some(Node::Unique) => self.text += &self.uniques.of(name),
            Node::Hole(name) => self.text.extend(["?", name]),
            Node::Unique => self.operand(first, node, false),
            Node::Apply => self.application(term),
            Node::Not => {
                self.text.push('-');
                self.operand(first, node, starts_in_brackets(first));
            }
            Node::Join(connective) => {
                if parent != Some(node) || !matches!(connective, Connective::And | Connective::Or) {
                    self.text.push('(');
                    self.tasks.push(Task::Text(")"));
                }
                self.operand(last, node, false);
                self.tasks.extend([" ", connective.spelling(), " "].map(Task::Text));
                let is_open = connective == Connective::Equals && ends_in_quantifier(first);
                self.operand(first, node, is_open);
            }
            Node::Bind(binder, name) => {
                let is_alike = |other| matches!(other, Some(Node::Bind(it, _)) if it == binder);
                let name = match self.captures.next() {
                    Some(true) => self.uniques.like(name),
                    _ => name.into(),
                };
                if !is_alike(parent) {
                    let space = if binder == Binder::Lambda { "" } else { " " };
                    self.text.extend([binder.spelling(), space]);
                }
                self.text
                    .extend([name.as_str(), if is_alike(Node::of(first)) { " " } else { "." }]);
                self.names.push(name);
                self.tasks.push(Task::Unbind);
                self.operand(first, node, starts_in_brackets(first));
            }
        }
    }

    fn operand(&mut self, term: TermRef<'t>, parent: Node<'t>, in_brackets: bool) {
        self.tasks.extend(in_brackets.then_some(Task::Text(")")));
        self.tasks.push(Task::Print(term, Some(parent)));
        self.tasks.extend(in_brackets.then_some(Task::Text("(")));
    }

    fn application(&mut self, mut term: TermRef<'t>) {
        let mut after = ")";
        while Node::of(term) == Some(Node::Apply) {
            let (function, argument) = operands(term);
            self.tasks.extend([Task::Text(after), Task::Print(argument, None)]);
            (term, after) = (function, ",");
        }
        self.tasks.push(Task::Text("("));
        self.operand(term, Node::Apply, is_compound(term));
    }
}
