//! The meaning of one tree, as a term.
//!
//! A derivation comes bottom-up and a term is written top-down. So one pass notes the daughters of
//! each rule, and a second writes out the templates from the root. Neither recurses, and the cost is
//! linear in the tree and the term, however lists are spliced.

use super::error::{InputError, InputErrorKind};
use super::order::Gathered;
use super::template::Template;
use super::tokens::Conversion;
use crate::grammar::{Edge, Meaning, Rule, RuleId};
use ambigram_runtime::error::Quoted;
use ambigram_runtime::forest::Step;
use ambigram_runtime::term::{Builder, Term, TermKind};
use std::ops::Range;

/// A variable that is used twice can double a meaning at every level. So only this many cells and
/// bytes may be written for phrases that have been written before.
const MOST_COPIED: usize = 4_000_000;

enum Node<'a> {
    /// A token: its meaning, and the length of its text.
    Token(Option<Term>, usize),
    /// A rule, and where its daughters start in [`Tree::daughters`].
    Phrase(&'a Template<'a>, usize),
}

/// A tree with its tokens converted. The root is the last node.
pub(super) struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    daughters: Vec<usize>,
    /// The span of each node, if a meaning may ask for it.
    spans: Vec<Range<usize>>,
}

/// What a grammar's rules and tokens mean.
pub(super) struct Semantics<'a> {
    pub rules: &'a [Rule],
    pub templates: Vec<Template<'a>>,
    pub conversions: Vec<Conversion>,
    pub has_places: bool,
}

impl Semantics<'_> {
    /// Like emitted code, this converts even the tokens whose meanings are not used.
    pub fn tree(
        &self,
        input: &str,
        derivation: impl Iterator<Item = Step>,
    ) -> Result<Tree<'_>, InputError> {
        let (mut nodes, mut daughters, mut waiting) = (Vec::new(), Vec::new(), Vec::new());
        let mut spans = Vec::<Range<usize>>::new();
        let mut gathered = Gathered::default();
        for step in derivation {
            if let (Step::Token(_, span) | Step::Close(_, span), true) = (&step, self.has_places) {
                let end = spans.last().map_or(0, |last| last.end);
                spans.push(if span.is_empty() { end..end } else { span.clone() });
            }
            let node = match step {
                Step::Open(_) => continue,
                Step::Token(token, span) => {
                    let text = &input[span.clone()];
                    let meaning = self.conversions[token as usize].read(text).map_err(|error| {
                        let message = format!("{error}, in {}", Quoted(text));
                        InputError::new(InputErrorKind::Invalid, message).at(span)
                    })?;
                    Node::Token(meaning, text.len())
                }
                Step::Close(rule, _) => {
                    let count = self.rules[rule as usize].daughters.len();
                    let first = daughters.len();
                    daughters.extend(waiting.drain(waiting.len() - count..));
                    if let Meaning::Gathering(gathering) = &self.rules[rule as usize].meaning {
                        let absent = |rule: RuleId| {
                            nodes.push(Node::Phrase(&self.templates[rule.index()], 0));
                            spans.extend(spans.last().cloned());
                            nodes.len() - 1
                        };
                        daughters.extend(gathered.end_rule(gathering, &daughters[first..], absent));
                    }
                    Node::Phrase(&self.templates[rule as usize], first)
                }
            };
            nodes.push(node);
            waiting.push(nodes.len() - 1);
        }
        Ok(Tree { nodes, daughters, spans })
    }
}

/// Where a part of the term goes.
#[derive(Clone, Copy)]
struct Setting {
    /// Whether it is a list whose items join the one that is open.
    is_spliced: bool,
    /// Whether it is within a phrase that has been written before.
    is_copy: bool,
}

enum Task<'a> {
    Node(usize, Setting),
    /// A template, and the node of its rule.
    Template(&'a Template<'a>, usize, Setting),
    Field(&'a str),
    Close,
}

struct Writer<'a> {
    builder: Builder,
    /// The next is last.
    tasks: Vec<Task<'a>>,
    copied: usize,
}

impl<'a> Tree<'a> {
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The daughters of a phrase, and whatever lies after them.
    fn daughters_of(&self, node: usize) -> &[usize] {
        let Node::Phrase(_, first) = self.nodes[node] else { return &[] };
        &self.daughters[first..]
    }

    fn span(&self, node: usize, positions: Range<usize>) -> Range<usize> {
        if self.spans.is_empty() {
            return 0..0;
        }
        let daughters = &self.daughters_of(node)[..positions.end];
        let end = daughters.last().map_or(self.spans[node].start, |&last| self.spans[last].end);
        let mut spans = daughters[positions.start..].iter().map(|&daughter| &self.spans[daughter]);
        spans.find(|span| !span.is_empty()).map_or(end, |span| span.start)..end
    }

    pub fn meaning(&self) -> Result<Term, InputError> {
        let root = Task::Node(self.nodes.len() - 1, Setting { is_spliced: false, is_copy: false });
        let mut writer = Writer { builder: Builder::new(), tasks: vec![root], copied: 0 };
        let mut written = vec![false; self.nodes.len()];
        while let Some(task) = writer.tasks.pop() {
            match task {
                Task::Node(node, setting) => {
                    let is_copy = std::mem::replace(&mut written[node], true);
                    writer.node(node, &self.nodes[node], Setting { is_copy, ..setting })?;
                }
                Task::Template(&Template::Daughter(position), node, setting) => {
                    writer.tasks.push(Task::Node(self.daughters_of(node)[position], setting));
                }
                Task::Template(Template::Place(edge, positions), node, _) => {
                    writer.place(*edge, self.span(node, positions.clone()));
                }
                Task::Template(template, node, setting) => {
                    writer.template(template, node, setting)?;
                }
                Task::Field(name) => writer.builder.field(name),
                Task::Close => writer.builder.close(),
            }
            if writer.copied > MOST_COPIED {
                let message = "the meaning is too large: its rules repeat variables too often";
                return Err(InputError::new(InputErrorKind::Invalid, message));
            }
        }
        Ok(writer.builder.finish())
    }
}

impl<'a> Writer<'a> {
    fn node(&mut self, index: usize, node: &Node<'a>, setting: Setting) -> Result<(), InputError> {
        match *node {
            Node::Phrase(template, _) => {
                self.copied += usize::from(setting.is_copy);
                self.tasks.push(Task::Template(template, index, setting));
            }
            Node::Token(Some(ref meaning), length) if !setting.is_spliced => {
                self.copied += if setting.is_copy { length } else { 0 };
                self.builder.term(meaning.view());
            }
            Node::Token(..) => return Err(needs_rust()),
        }
        Ok(())
    }

    fn template(
        &mut self,
        template: &'a Template<'a>,
        node: usize,
        setting: Setting,
    ) -> Result<(), InputError> {
        self.copied += usize::from(setting.is_copy);
        let task = |part, is_spliced| Task::Template(part, node, Setting { is_spliced, ..setting });
        let (parts, rest) = match template {
            Template::List(parts, rest) if setting.is_spliced => (parts, *rest),
            _ if setting.is_spliced => return Err(needs_rust()),
            Template::Action | Template::Daughter(_) | Template::Place(..) => {
                return Err(needs_rust());
            }
            Template::Leaf(leaf) => {
                self.builder.term(leaf.view());
                return Ok(());
            }
            Template::Flag(present) => {
                self.builder.term(Term::from(*present).view());
                return Ok(());
            }
            Template::Record(name, fields) => {
                self.open(TermKind::Record(name));
                for (field, part) in fields.iter().rev() {
                    self.tasks.extend([task(part, false), Task::Field(field)]);
                }
                return Ok(());
            }
            Template::Compound(name, parts) => {
                self.open(TermKind::Compound(name));
                (parts, None)
            }
            Template::Tuple(parts) => {
                self.open(TermKind::Tuple);
                (parts, None)
            }
            Template::List(parts, rest) => {
                self.open(TermKind::List);
                (parts, *rest)
            }
        };
        let parts = parts.iter().enumerate().rev();
        self.tasks.extend(parts.map(|(index, part)| task(part, rest == Some(index))));
        Ok(())
    }

    /// Writes an offset, or a span as a pair of them.
    fn place(&mut self, edge: Edge, Range { start, end }: Range<usize>) {
        match edge {
            Edge::Start => self.builder.term(Term::from(start).view()),
            Edge::End => self.builder.term(Term::from(end).view()),
            Edge::Both => {
                self.open(TermKind::Tuple);
                [start, end].map(Term::from).iter().for_each(|at| self.builder.term(at.view()));
            }
        }
    }

    fn open(&mut self, kind: TermKind<'_>) {
        self.builder.open(kind);
        self.tasks.push(Task::Close);
    }
}

/// Actions and modules are found beforehand, so in practice this is a constant or token that is
/// spliced into a list.
fn needs_rust() -> InputError {
    let message = "the meaning needs a value that only Rust code can give, such as a list constant";
    InputError::new(InputErrorKind::Invalid, message)
}
