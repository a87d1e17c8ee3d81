//! A syntax tree cut down to what a merge needs.
//!
//! - A rule that only passes up the meaning of one daughter has no node. Its other tokens, such as
//!   brackets, are the *wrapping* of that daughter's node, and the daughter itself is the *core*.
//! - The rules of a list are one node, whose children are the items.
//! - A *blank* token, which is a line end or has no text, counts as white space. So a grammar that
//!   reads line ends is edited like one that skips them.

use crate::generate;
use crate::lexer::Lexer;
use crate::syntax::{Entry, Label, SyntaxTree, Tables};
use alloc::vec::Vec;
use ambigram_format::hash::mix;
use core::cell::OnceCell;
use core::ops::Range;

/// The index of a node.
pub(super) type NodeId = u32;

/// Some bytes of a text.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// It is empty if `end` lies before `start`.
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end.max(start) as u32 }
    }

    #[inline]
    pub fn at(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// From its start to the end of a `later` span. An empty span stretches no other.
    #[inline]
    fn through(self, later: Self) -> Self {
        match (self.is_empty(), later.is_empty()) {
            (_, true) => self,
            (true, false) => later,
            (false, false) => Self { start: self.start, end: later.end },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A token with a fixed text.
    Literal,
    /// Any other token.
    Token,
    Phrase,
    List,
}

/// Tells the symbol of a token from that of a category.
const TOKEN: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    /// The symbol that its parent has for it.
    pub slot: u32,
    /// The symbol of its core.
    pub symbol: u32,
    /// Its text with the wrapping.
    pub span: Span,
    pub core: Span,
    /// For an item, the separator before it.
    pub separator: Span,
    /// Its children, as a range of ids.
    children: Span,
    /// The hash of its core.
    pub exact: u64,
    /// The same without regard to wrappings or to the order of items.
    pub unordered_hash: u64,
    /// The hash of its wrapping, or 0 if it has none.
    pub wrapping: u64,
}

impl Node {
    #[inline]
    fn new(kind: Kind, symbol: u32, span: Span, hash: u64) -> Self {
        Self {
            kind,
            slot: symbol,
            symbol,
            span,
            core: span,
            separator: Span::default(),
            children: Span::default(),
            exact: hash,
            unordered_hash: hash,
            wrapping: 0,
        }
    }

    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        self.exact == other.exact && self.wrapping == other.wrapping
    }

    /// What it shares with the nodes that could stand in its place.
    #[inline]
    pub fn key(&self) -> (u32, u64) {
        (self.symbol, self.exact)
    }
}

/// Folds `word` into `hash`, so that every bit depends on both.
#[inline]
fn fold(hash: u64, word: u64) -> u64 {
    let mixed = mix(hash.wrapping_add(1), word);
    mixed ^ (mixed >> 32)
}

#[inline]
fn hash_of(token: u32, text: &[u8]) -> u64 {
    let mut hash = fold(token.into(), text.len() as u64);
    for chunk in text.chunks(8) {
        hash = fold(hash, chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }
    hash
}

pub(super) struct Outline<'t> {
    pub text: &'t str,
    pub lexer: &'t Lexer<'t>,
    /// The children of each node stand side by side, and the root is the last.
    nodes: Vec<Node>,
    /// The tokens that are not blank, in order.
    pub tokens: Vec<Span>,
    /// Where each line but the first starts.
    lines: OnceCell<Vec<u32>>,
}

/// A rule whose daughters are being read.
struct Open {
    rule: u32,
    /// The index of the first entry after it.
    after: u32,
    /// How many finished nodes were waiting when it was entered.
    base: usize,
    /// How many of its own are items of its first daughter, a shorter list.
    items: usize,
    /// Where the token before it ends, which is its place if it has no text.
    start: u32,
    /// Whether it is such a shorter list.
    is_front: bool,
}

impl<'t> Outline<'t> {
    #[inline]
    pub fn new(tree: &SyntaxTree<'t>, generator: &generate::Tables<'_>) -> Self {
        let entries = tree.entries();
        let tables = tree.syntax.tables;
        let mut outline = Self {
            text: tree.text(),
            lexer: tree.syntax.lexer,
            nodes: Vec::with_capacity(entries.len()),
            tokens: Vec::with_capacity(entries.len() / 2),
            lines: OnceCell::new(),
        };
        let mut open: Vec<Open> = Vec::new();
        // The finished nodes whose parents are open.
        let mut waiting = Vec::new();
        let mut latest_rule = None;
        let mut start = 0;
        for (index, &entry) in entries.iter().enumerate() {
            if let Label::Rule(rule) = entry.label() {
                let is_front = latest_rule.is_some_and(|parent| tables.extends(parent, rule));
                let after = entry.after;
                open.push(Open { rule, after, base: waiting.len(), items: 0, start, is_front });
                latest_rule = Some(rule);
            } else {
                waiting.push(outline.leaf(entry, generator));
                start = entry.end;
                latest_rule = None;
            }
            while let Some(rule) = open.pop_if(|rule| rule.after as usize == index + 1) {
                outline.close(tables, &rule, &mut waiting);
                if let Some(parent) = open.last_mut().filter(|_| rule.is_front) {
                    parent.items = waiting.len() - parent.base;
                }
                latest_rule = None;
            }
        }
        outline.nodes.append(&mut waiting);
        outline
    }

    #[inline]
    fn leaf(&mut self, entry: Entry, generator: &generate::Tables<'_>) -> Node {
        let span = Span::new(entry.start as usize, entry.end as usize);
        let Label::Token(token) = entry.label() else {
            return Node::new(Kind::Token, u32::MAX, span, 0);
        };
        let text = &self.text.as_bytes()[span.range()];
        let ends_line = |text: &[u8]| text.trim_ascii().is_empty() && text.contains(&b'\n');
        if text.is_empty() || (ends_line(text) && ends_line(generator.spelling(token).as_bytes())) {
            return Node::new(Kind::Literal, token | TOKEN, Span::at(span.start()), token.into());
        }
        self.tokens.push(span);
        let kind = if self.lexer.is_literal(token) { Kind::Literal } else { Kind::Token };
        Node::new(kind, token | TOKEN, span, hash_of(token, text))
    }

    /// Puts the node of a `rule` in the place of its daughters, which are the last that are `waiting`.
    #[inline]
    fn close(&mut self, tables: &Tables<'_>, rule: &Open, waiting: &mut Vec<Node>) {
        let symbol = tables.symbol(rule.rule);
        let is_list = tables.is_list(rule.rule);
        if is_list {
            take_item(waiting, rule.base + rule.items);
            if rule.is_front {
                return;
            }
        }
        let daughters = &waiting[rule.base..];
        let node = match tables.head(rule.rule) {
            Some(head) if !is_list && head < daughters.len() => wrap(daughters, head, symbol),
            _ => {
                let kind = if is_list { Kind::List } else { Kind::Phrase };
                let empty = Node::new(kind, symbol, Span::at(rule.start as usize), 0);
                self.adopt(empty, daughters)
            }
        };
        waiting.truncate(rule.base);
        waiting.push(node);
    }

    /// Gives `node` its children. Of one that has neither text nor items, a phrase keeps only the hash.
    #[inline]
    fn adopt(&mut self, mut node: Node, children: &[Node]) -> Node {
        let first = self.nodes.len();
        for child in children {
            node.span = node.span.through(child.span);
            node.exact = fold(node.exact, child.exact ^ child.wrapping.rotate_left(1));
            node.unordered_hash = match node.kind {
                Kind::List => node.unordered_hash.wrapping_add(fold(0, child.unordered_hash)),
                _ => fold(node.unordered_hash, child.unordered_hash),
            };
            let has_items = child.kind == Kind::List
                && self.children(child).first().is_some_and(|item| item.kind != Kind::Literal);
            if node.kind == Kind::List || has_items || !child.span.is_empty() {
                self.nodes.push(*child);
            }
        }
        Node { core: node.span, children: Span::new(first, self.nodes.len()), ..node }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn root_id(&self) -> NodeId {
        self.nodes.len() as NodeId - 1
    }

    #[inline]
    pub fn root(&self) -> &Node {
        self.node(self.root_id())
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    #[inline]
    pub fn children(&self, node: &Node) -> &[Node] {
        &self.nodes[node.children.range()]
    }

    /// The id of the child of `node` with this `index`.
    #[inline]
    pub fn child_id(node: &Node, index: usize) -> NodeId {
        node.children.start + index as NodeId
    }

    #[inline]
    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The white space that starts the line which has this `offset`.
    #[inline]
    pub fn indentation(&self, offset: usize) -> &'t str {
        let lines = self
            .lines
            .get_or_init(|| self.text.match_indices('\n').map(|(at, _)| at as u32 + 1).collect());
        let earlier = lines.partition_point(|&start| start as usize <= offset);
        let start = earlier.checked_sub(1).map_or(0, |line| lines[line] as usize);
        leading_space(&self.text[start..])
    }

    /// The first token that ends after `offset`, as an index.
    #[inline]
    pub fn token_after(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.end() <= offset)
    }
}

#[inline]
pub(super) fn leading_space(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
}

/// Of the nodes that wait from `first` on, keeps the last as an item. The others are its separator.
#[inline]
fn take_item(waiting: &mut Vec<Node>, first: usize) {
    let Some((&item, before)) = waiting[first..].split_last() else { return };
    let separator = before.iter().fold(Span::default(), |span, node| span.through(node.span));
    waiting.truncate(first);
    waiting.push(Node { separator, ..item });
}

/// The daughter at `head`, wrapped in the others.
#[inline]
fn wrap(daughters: &[Node], head: usize, slot: u32) -> Node {
    let mut node = Node { slot, ..daughters[head] };
    let mut span = Span::at(node.span.start());
    for (index, daughter) in daughters.iter().enumerate() {
        span = span.through(daughter.span);
        if index != head && !daughter.span.is_empty() {
            node.wrapping = fold(node.wrapping, daughter.exact);
        }
    }
    if node.core.is_empty() {
        node.core = Span::at(node.core.start().clamp(span.start(), span.end()));
    }
    Node { span, ..node }
}
