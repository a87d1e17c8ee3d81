//! The written rules as networks over the symbols that a tree shows, and the key of each choice.
//!
//! A rule's key is its text without variables, marks or features: `np = det? adj+ noun`. A group or
//! a repetition has keys of its own, such as `det? = ()`, which all that are written alike share.
//! The keys that are alternatives to each other are a *family*.

use ambigram_model::grammar::{CategoryId, Grammar, Symbol, TokenId, TokenKind};
use ambigram_model::sets::{FastMap, Interner};
use ambigram_model::source::Loc;
use unicode_normalization::UnicodeNormalization;

/// One choice that has a weight: a rule, or a way through a group or repetition.
pub struct Key {
    /// How a weights file names it.
    pub text: String,
    /// A number that it shares with the keys that it is chosen from.
    pub family: usize,
    /// Where it was written first.
    pub loc: Loc,
}

/// A step from one node of a network to another.
#[derive(Clone, Copy)]
pub struct Arc {
    /// The token or named category that it passes, if any.
    pub symbol: Option<Symbol>,
    /// The choice that it makes, if any.
    pub key: Option<u32>,
    /// Where it leads.
    pub target: u32,
}

#[derive(Default)]
pub(super) struct Node {
    pub arcs: Vec<Arc>,
    /// The key of the named category's rule that it is part of.
    pub rule: u32,
    /// Whether it is the end of that rule.
    pub is_end: bool,
    /// If it follows a symbol, where that symbol ends in the text of the key.
    pub dot: usize,
}

/// The networks and keys of a checked grammar.
#[derive(Default)]
pub struct Network {
    /// The keys. Those of a category are in source order.
    pub keys: Vec<Key>,
    /// The key of each rule, unless it is the only one of a group.
    pub key_of_rule: Vec<Option<u32>>,
    pub(super) nodes: Vec<Node>,
    /// For each named category, an arc into each of its rules.
    pub(super) rules: Vec<Vec<Arc>>,
    /// The canonical text before the `=` of each family.
    families: Interner<String>,
    /// The keys, by their canonical texts.
    by_text: FastMap<String, u32>,
    /// How a weights file names each token.
    tokens: Vec<String>,
}

/// A literal in quotes, with its white space escaped so that it is one word.
pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => {
                quoted.push('\\');
                quoted.push(character);
            }
            _ if character.is_whitespace() || character.is_control() || character == '\u{FEFF}' => {
                quoted += &character.escape_unicode().to_string();
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// The words of a text, with one space between each two.
pub(super) fn evenly_spaced(text: &str) -> String {
    let mut spaced = String::new();
    for word in text.split_whitespace() {
        if !spaced.is_empty() {
            spaced.push(' ');
        }
        spaced += word;
    }
    spaced
}

/// The form in which texts are compared. An editor may change their spaces, or their normal form
/// in Unicode, and this stays the same.
pub(super) fn canonical(text: &str) -> String {
    let text = evenly_spaced(text);
    if text.is_ascii() { text } else { text.nfc().collect() }
}

impl Network {
    /// One without any rules yet.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut tokens = Vec::new();
        for token in &grammar.tokens {
            tokens.push(match token.kind {
                TokenKind::End => "$".into(),
                TokenKind::Literal => quoted(&token.name.text),
                _ => token.name.text.clone(),
            });
        }
        Self {
            key_of_rule: vec![None; grammar.rules.len()],
            rules: vec![Vec::new(); grammar.categories.len()],
            tokens,
            ..Self::default()
        }
    }

    /// What in a grammar, if anything, lets its trees have nodes whose daughters are no path
    /// through the network. It is a phrase for a message.
    pub fn blind_spot(grammar: &Grammar) -> Option<&'static str> {
        if grammar.categories.iter().any(|category| category.is_inline) {
            Some("an `#[inline]` category")
        } else if !grammar.orders.is_empty() {
            Some("free word order")
        } else {
            None
        }
    }

    /// How many families of keys there are.
    pub fn family_count(&self) -> usize {
        self.families.len()
    }

    /// An arc into each rule of a named category, which has the rule's key.
    pub fn rules(&self, category: CategoryId) -> &[Arc] {
        &self.rules[category.index()]
    }

    /// The arcs from a node.
    pub fn arcs(&self, node: u32) -> &[Arc] {
        &self.nodes[node as usize].arcs
    }

    /// The key of the rule that a node is the end of.
    pub fn ending(&self, node: u32) -> Option<u32> {
        let node = &self.nodes[node as usize];
        node.is_end.then_some(node.rule)
    }

    /// How a weights file names a token.
    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token.index()]
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The index of the key that a file names by this text.
    pub(super) fn key(&self, text: &str) -> Option<usize> {
        let known = self.by_text.get(text).or_else(|| self.by_text.get(&canonical(text)));
        known.map(|&key| key as usize)
    }

    /// The key of a node's rule, with a dot after the symbol that leads to the node.
    pub(super) fn item(&self, node: u32) -> String {
        let Node { rule, dot, .. } = self.nodes[node as usize];
        let (before, after) = self.keys[rule as usize].text.split_at(dot);
        format!("{before} .{after}")
    }

    /// The key with this `text`, which is added unless an earlier one has it.
    pub(super) fn add_key(&mut self, text: String, family: usize, loc: Loc) -> u32 {
        let next = self.keys.len() as u32;
        let key = *self.by_text.entry(canonical(&text)).or_insert(next);
        if key == next {
            self.keys.push(Key { text, family, loc });
        }
        key
    }

    /// The family of the keys that have this text before their `=`.
    pub(super) fn add_family(&mut self, mother: &str) -> usize {
        self.families.intern(canonical(mother)) as usize
    }

    pub(super) fn add_node(&mut self) -> u32 {
        self.nodes.push(Node::default());
        self.nodes.len() as u32 - 1
    }

    /// Adds an arc that passes no symbol.
    pub(super) fn link(&mut self, from: u32, key: Option<u32>, target: u32) {
        self.nodes[from as usize].arcs.push(Arc { symbol: None, key, target });
    }
}
