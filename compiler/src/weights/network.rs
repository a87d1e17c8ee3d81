//! The written rules as networks over the symbols that a tree shows, and the key of each choice.
//!
//! A rule's key is its text without variables, marks or features: `np = det? adj+ noun`. A group or
//! a repetition has keys of its own, such as `det? = ()`, which all that are written alike share.
//! Its arcs are part of each rule that it stands in, as in Thompson's construction.

use super::details::Details;
use ambigram_model::grammar::{CategoryId, Grammar, Role, RuleId, Symbol, TokenId, TokenKind};
use ambigram_model::sets::CollectVec;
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
struct Node {
    arcs: Vec<Arc>,
    /// The key of the rule that it ends, if it does.
    ends: Option<u32>,
    /// If it follows a symbol: the key of its rule, and where that symbol ends in the text.
    dot: (u32, usize),
}

/// The networks and keys of a checked grammar.
#[derive(Default)]
pub struct Network {
    /// The keys. Those of a category are in source order.
    pub keys: Vec<Key>,
    /// The key of each rule, unless it is the only one of a group.
    pub key_of_rule: Vec<Option<u32>>,
    nodes: Vec<Node>,
    /// For each named category, an arc into each of its rules.
    rules: Vec<Vec<Arc>>,
    families: Interner<String>,
    by_text: FastMap<String, u32>,
    tokens: Vec<String>,
}

/// A literal as one word.
pub(super) fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_whitespace() || character.is_control() || character == '\u{FEFF}' => {
                quoted.extend(character.escape_unicode());
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// The form in which texts are compared, which an editor does not change.
pub(super) fn canonical(text: &str) -> String {
    let text = text.split_whitespace().collect_vec().join(" ");
    if text.is_ascii() { text } else { text.nfc().collect() }
}

impl Network {
    pub(super) fn new(grammar: &Grammar, details: &Details) -> Self {
        let token = |token: &ambigram_model::grammar::Token| match token.kind {
            TokenKind::End => "$".into(),
            TokenKind::Literal => quoted(&token.name.text),
            _ => token.name.text.clone(),
        };
        let network = Self {
            key_of_rule: vec![None; grammar.rules.len()],
            rules: vec![Vec::new(); grammar.categories.len()],
            tokens: grammar.tokens.iter().map(token).collect_vec(),
            ..Self::default()
        };
        let by_mother = &grammar.rules_by_mother();
        let mut builder = Builder { grammar, by_mother, network, text: String::new(), sign: 0..0 };
        for category in
            grammar.category_ids().filter(|&it| grammar.category(it).role == Role::Named)
        {
            builder.named(category, details);
        }
        builder.network
    }

    /// What a grammar has, if anything, by which a node of its trees may be no path of its network.
    pub fn blind_spot(grammar: &Grammar) -> Option<&'static str> {
        let inline = grammar.categories.iter().any(|category| category.is_inline);
        let inline = inline.then_some("an `#[inline]` category");
        inline.or((!grammar.orders.is_empty()).then_some("free word order"))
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
        self.nodes[node as usize].ends
    }

    /// How a weights file names a token.
    pub fn token(&self, token: TokenId) -> &str {
        &self.tokens[token.index()]
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn key(&self, text: &str) -> Option<usize> {
        let known = self.by_text.get(text).or_else(|| self.by_text.get(&canonical(text)));
        known.map(|&key| key as usize)
    }

    /// The key of a node's rule, with a dot after the symbol that leads to the node.
    pub(super) fn item(&self, node: u32) -> String {
        let (key, offset) = self.nodes[node as usize].dot;
        let (before, after) = self.keys[key as usize].text.split_at(offset);
        format!("{before} .{after}")
    }

    fn node(&mut self) -> u32 {
        self.nodes.push(Node::default());
        self.nodes.len() as u32 - 1
    }

    fn link(&mut self, from: u32, key: Option<u32>, target: u32) {
        self.nodes[from as usize].arcs.push(Arc { symbol: None, key, target });
    }
}

/// The first and last node of a part of a network.
type Ends = (u32, u32);

struct Builder<'g> {
    grammar: &'g Grammar,
    by_mother: &'g [Vec<RuleId>],
    network: Network,
    /// The text of the rule so far.
    text: String,
    /// Where it has the sign of the list that was added last.
    sign: std::ops::Range<usize>,
}

impl Builder<'_> {
    fn named(&mut self, category: CategoryId, details: &Details) {
        let (name, rules) = (&self.grammar.category(category).name.text, self.by_mother);
        let (rules, mut texts, mut spans) = (&rules[category.index()], Vec::new(), Vec::new());
        let mut uses = FastMap::<_, usize>::default();
        for &rule in rules {
            self.text = format!("{name} = ");
            spans.push((self.row(rule), self.network.nodes.len()));
            *uses.entry(self.text.clone()).or_default() += 1;
            texts.push(std::mem::take(&mut self.text));
        }
        for (text, rule) in texts.iter_mut().zip(rules).filter(|it| uses[&*it.0] > 1) {
            *text += details.of(self.grammar.rules[rule.index()].loc);
        }
        for (key, ((first, last), end)) in self.keys(name, rules, texts).into_iter().zip(spans) {
            let Network { nodes, rules, .. } = &mut self.network;
            nodes[first as usize..end].iter_mut().for_each(|node| node.dot.0 = key);
            nodes[last as usize].ends = Some(key);
            rules[category.index()].push(Arc { symbol: None, key: Some(key), target: first });
        }
    }

    /// The keys of the rules of one category. Those whose texts are alike even so are numbered.
    fn keys(&mut self, mother: &str, rules: &[RuleId], texts: Vec<String>) -> Vec<u32> {
        let Network { keys, key_of_rule, families, by_text, .. } = &mut self.network;
        let family = families.intern(canonical(mother)) as usize;
        let mut uses = FastMap::<_, usize>::default();
        let key = |(rule, mut text): (&RuleId, String)| {
            let count = uses.entry(canonical(&text)).or_default();
            *count += 1;
            if *count > 1 {
                text += &format!(" #{count}");
            }
            let key = *by_text.entry(canonical(&text)).or_insert_with(|| {
                keys.push(Key { text, family, loc: self.grammar.rules[rule.index()].loc });
                keys.len() as u32 - 1
            });
            *key_of_rule[rule.index()].insert(key)
        };
        rules.iter().zip(texts).map(key).collect_vec()
    }

    fn row(&mut self, rule: RuleId) -> Ends {
        let first = self.network.node();
        let (mut last, daughters) = (first, &self.grammar.rules[rule.index()].daughters);
        self.text += if daughters.is_empty() { "()" } else { "" };
        for (index, daughter) in daughters.iter().enumerate() {
            self.text += if index > 0 { " " } else { "" };
            last = self.symbol(daughter.symbol, last, false);
        }
        (first, last)
    }

    /// Adds a symbol after the node `from`, and gives the node after it, from which no arc leads
    /// yet. An operand of a repetition is bracketed unless it is one symbol.
    fn symbol(&mut self, symbol: Symbol, from: u32, is_operand: bool) -> u32 {
        let category = match symbol {
            Symbol::Category(category) => category,
            Symbol::Token(token) => {
                self.text += self.network.token(token);
                return self.leaf(symbol, from);
            }
        };
        let (grammar, rules) = (self.grammar, &self.by_mother[category.index()]);
        let only_daughter = |rule: RuleId| grammar.rules[rule.index()].daughters[0].symbol;
        let (start, last) = (self.text.len(), self.network.nodes.len() as u32);
        // For each rule: the node that chooses it, where that leads, and its text after the `=`.
        let ways = match grammar.category(category).role {
            Role::Named => {
                self.text += &grammar.category(category).name.text;
                return self.leaf(symbol, from);
            }
            Role::Group if rules.len() == 1 => {
                let count = grammar.rules[rules[0].index()].daughters.len();
                let (first, last) = self.bracketed(is_operand && count > 1, |it| it.row(rules[0]));
                self.network.link(from, None, first);
                return last;
            }
            Role::Group | Role::Word | Role::Free => {
                self.bracketed(true, |builder| builder.group(rules, from))
            }
            role @ (Role::Optional | Role::Star) => {
                let [_, inner] = [(); 2].map(|()| self.network.node());
                let end = self.symbol(only_daughter(rules[1]), inner, true);
                self.network.link(end, None, last);
                let ways =
                    vec![(from, last, "()".into()), (from, inner, self.text[start..].into())];
                if role == Role::Star {
                    let stars = self.text[self.sign.clone()].replace('+', "*");
                    self.text.replace_range(self.sign.clone(), &stars);
                } else {
                    self.text.push('?');
                }
                ways
            }
            Role::List => self.list(rules, from),
        };
        let mother = self.text[start..].to_owned();
        let texts = ways.iter().map(|way| format!("{mother} = {}", way.2)).collect_vec();
        for (key, (from, target, _)) in self.keys(&mother, rules, texts).into_iter().zip(ways) {
            self.network.link(from, Some(key), target);
        }
        last
    }

    fn leaf(&mut self, symbol: Symbol, from: u32) -> u32 {
        let (target, nodes) = (self.network.node(), &mut self.network.nodes);
        nodes[target as usize].dot.1 = self.text.len();
        nodes[from as usize].arcs.push(Arc { symbol: Some(symbol), key: None, target });
        target
    }

    fn bracketed<T>(&mut self, is_bracketed: bool, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.text.extend(is_bracketed.then_some('('));
        let outcome = inside(self);
        self.text.extend(is_bracketed.then_some(')'));
        outcome
    }

    /// The ways through a group. The first node that it adds is its last.
    fn group(&mut self, rules: &[RuleId], from: u32) -> Vec<(u32, u32, String)> {
        let last = self.network.node();
        let way = |(index, &rule): (usize, &RuleId)| {
            self.text += if index > 0 { " | " } else { "" };
            let start = self.text.len();
            let (first, end) = self.row(rule);
            self.network.link(end, None, last);
            (from, first, self.text[start..].into())
        };
        rules.iter().enumerate().map(way).collect_vec()
    }

    /// The ways into a list and on to its next item. The first node that it adds is its last.
    fn list(&mut self, rules: &[RuleId], from: u32) -> Vec<(u32, u32, String)> {
        let [last, first, again] = [(); 3].map(|()| self.network.node());
        // The separator is in the middle, whichever way the second rule recurses.
        let [one, more] = [0, 1].map(|index| &self.grammar.rules[rules[index].index()].daughters);
        let (separator, start) = ((more.len() > 2).then(|| more[1].symbol), self.text.len());
        let end = self.symbol(one[0].symbol, first, true);
        let item = self.text[start..].to_owned();
        self.text += if separator.is_some() { " ++ " } else { "+" };
        let after_sign = self.text.len();
        let back = separator.map_or(again, |separator| self.symbol(separator, again, true));
        self.sign = start + item.len()..after_sign;
        self.network.link(back, None, first);
        self.network.link(end, None, last);
        let more = [&self.text[start..], &self.text[after_sign..], &item];
        let more = more.into_iter().filter(|part| !part.is_empty()).collect_vec().join(" ");
        vec![(from, first, item), (end, again, more)]
    }
}
