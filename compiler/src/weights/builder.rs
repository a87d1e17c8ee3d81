//! Making the network of each written rule, and the texts of its keys, in one walk.
//!
//! Checking has made a helper category of each group and repetition. Here those are put back in the
//! rules that they stand in, as in Thompson's construction, and are spelt again as they were
//! written.

use super::details::Details;
use super::network::{Arc, Network, canonical};
use ambigram_model::grammar::{CategoryId, Grammar, Role, RuleId, Symbol};
use ambigram_model::sets::FastMap;
use std::ops::Range;

/// The networks and keys of a checked grammar.
pub(super) fn build(grammar: &Grammar, details: &Details) -> Network {
    let by_mother = &grammar.rules_by_mother();
    let network = Network::new(grammar);
    let mut builder = Builder { grammar, by_mother, network, text: String::new(), sign: 0..0 };
    for category in grammar.category_ids() {
        if grammar.category(category).role == Role::Named {
            builder.named(category, details);
        }
    }
    builder.network
}

/// The first and last node of the network of a row of symbols.
struct Row {
    first: u32,
    last: u32,
}

/// One way through a group or repetition, which stands for a rule of its helper category.
struct Way {
    /// The ends of the arc that chooses it.
    from: u32,
    to: u32,
    /// Its text after the `=`.
    text: String,
}

struct Builder<'g> {
    grammar: &'g Grammar,
    by_mother: &'g [Vec<RuleId>],
    network: Network,
    /// The text of the rule so far.
    text: String,
    /// Where that has the `+` or `++` of the list that was added last.
    sign: Range<usize>,
}

impl Builder<'_> {
    /// Adds the rules of a named category.
    fn named(&mut self, category: CategoryId, details: &Details) {
        let name = &self.grammar.category(category).name.text;
        let rules = &self.by_mother[category.index()];
        let mut rows = Vec::new();
        let mut texts = Vec::new();
        let mut uses = FastMap::<String, u32>::default();
        for &rule in rules {
            self.text = format!("{name} = ");
            rows.push(self.row(rule));
            *uses.entry(self.text.clone()).or_insert(0) += 1;
            texts.push(std::mem::take(&mut self.text));
        }
        for (index, text) in texts.iter_mut().enumerate() {
            if uses[&*text] > 1 {
                *text += details.of(self.grammar.rules[rules[index].index()].loc);
            }
        }
        let keys = self.add_keys(name, rules, texts);
        // The nodes of each rule run up to the first node of the next.
        let network = &mut self.network;
        for (index, &Row { first, last }) in rows.iter().enumerate() {
            let key = keys[index];
            let end = rows.get(index + 1).map_or(network.nodes.len(), |next| next.first as usize);
            for node in &mut network.nodes[first as usize..end] {
                node.rule = key;
            }
            network.nodes[last as usize].is_end = true;
            network.rules[category.index()].push(Arc {
                symbol: None,
                key: Some(key),
                target: first,
            });
        }
    }

    /// The keys of the `rules` of one category. Those whose `texts` are still alike are numbered.
    fn add_keys(&mut self, mother: &str, rules: &[RuleId], texts: Vec<String>) -> Vec<u32> {
        let family = self.network.add_family(mother);
        let mut uses = FastMap::<String, u32>::default();
        let mut keys = Vec::new();
        for (rule, mut text) in rules.iter().zip(texts) {
            let count = uses.entry(canonical(&text)).or_insert(0);
            *count += 1;
            if *count > 1 {
                text += &format!(" #{count}");
            }
            let key = self.network.add_key(text, family, self.grammar.rules[rule.index()].loc);
            self.network.key_of_rule[rule.index()] = Some(key);
            keys.push(key);
        }
        keys
    }

    /// Adds the daughters of a rule.
    fn row(&mut self, rule: RuleId) -> Row {
        let daughters = &self.grammar.rules[rule.index()].daughters;
        if daughters.is_empty() {
            self.text += "()";
        }
        let first = self.network.add_node();
        let mut last = first;
        for (index, daughter) in daughters.iter().enumerate() {
            if index > 0 {
                self.text.push(' ');
            }
            last = self.symbol(daughter.symbol, last, false);
        }
        Row { first, last }
    }

    /// Adds a symbol after the node `from`, and gives the node after it, from which no arc leads
    /// yet. If it `is_operand` of a repetition, it is put in brackets unless it is one symbol.
    fn symbol(&mut self, symbol: Symbol, from: u32, is_operand: bool) -> u32 {
        let category = match symbol {
            Symbol::Category(category) => category,
            Symbol::Token(token) => {
                self.text += self.network.token(token);
                return self.leaf(symbol, from);
            }
        };
        let rules = &self.by_mother[category.index()];
        let role = self.grammar.category(category).role;
        if role == Role::Named {
            self.text += &self.grammar.category(category).name.text;
            return self.leaf(symbol, from);
        }
        if role == Role::Group && rules.len() == 1 {
            return self.only_alternative(rules[0], from, is_operand);
        }

        let start = self.text.len();
        let last = self.network.add_node();
        let ways = match role {
            Role::Optional | Role::Star => self.optional(rules, role, from, last),
            Role::List => self.list(rules, from, last),
            Role::Named | Role::Group | Role::Word | Role::Free => self.group(rules, from, last),
        };
        let mother = self.text[start..].to_owned();
        let mut texts = Vec::new();
        for way in &ways {
            texts.push(format!("{mother} = {}", way.text));
        }
        for (index, &key) in self.add_keys(&mother, rules, texts).iter().enumerate() {
            self.network.link(ways[index].from, Some(key), ways[index].to);
        }
        last
    }

    /// Adds the arc for a token or named category whose name has just been written.
    fn leaf(&mut self, symbol: Symbol, from: u32) -> u32 {
        let target = self.network.add_node();
        let nodes = &mut self.network.nodes;
        nodes[target as usize].dot = self.text.len();
        nodes[from as usize].arcs.push(Arc { symbol: Some(symbol), key: None, target });
        target
    }

    /// Adds a group with one rule, which is no choice and has no key.
    fn only_alternative(&mut self, rule: RuleId, from: u32, is_operand: bool) -> u32 {
        let is_bracketed = is_operand && self.grammar.rules[rule.index()].daughters.len() > 1;
        if is_bracketed {
            self.text.push('(');
        }
        let Row { first, last } = self.row(rule);
        if is_bracketed {
            self.text.push(')');
        }
        self.network.link(from, None, first);
        last
    }

    /// Adds a group between the nodes `from` and `last`, and gives its alternatives.
    fn group(&mut self, rules: &[RuleId], from: u32, last: u32) -> Vec<Way> {
        let mut ways = Vec::new();
        self.text.push('(');
        for &rule in rules {
            if !ways.is_empty() {
                self.text += " | ";
            }
            let start = self.text.len();
            let row = self.row(rule);
            self.network.link(row.last, None, last);
            ways.push(Way { from, to: row.first, text: self.text[start..].into() });
        }
        self.text.push(')');
        ways
    }

    /// The same for `x?`, and for `x*`, which is an optional list. The ways are past it and into
    /// it.
    fn optional(&mut self, rules: &[RuleId], role: Role, from: u32, last: u32) -> Vec<Way> {
        let start = self.text.len();
        let first = self.network.add_node();
        let operand = self.grammar.rules[rules[1].index()].daughters[0].symbol;
        let end = self.symbol(operand, first, true);
        self.network.link(end, None, last);
        let absent = Way { from, to: last, text: "()".into() };
        let present = Way { from, to: first, text: self.text[start..].into() };
        if role == Role::Star {
            let stars = self.text[self.sign.clone()].replace('+', "*");
            let Range { start, end } = self.sign;
            self.text = format!("{}{stars}{}", &self.text[..start], &self.text[end..]);
        } else {
            self.text.push('?');
        }
        vec![absent, present]
    }

    /// The same for `x+` and `x ++ separator`. The ways are into it, and on to its next item.
    fn list(&mut self, rules: &[RuleId], from: u32, last: u32) -> Vec<Way> {
        let item = self.grammar.rules[rules[0].index()].daughters[0].symbol;
        // The separator is in the middle, whichever way the second rule recurses.
        let recursive = &self.grammar.rules[rules[1].index()].daughters;
        let separator = (recursive.len() > 2).then(|| recursive[1].symbol);

        let start = self.text.len();
        let before_item = self.network.add_node();
        let before_separator = self.network.add_node();
        let after_item = self.symbol(item, before_item, true);
        let item_text = self.text[start..].to_owned();
        self.text += if separator.is_some() { " ++ " } else { "+" };
        let sign = start + item_text.len()..self.text.len();
        let mut after_separator = before_separator;
        if let Some(separator) = separator {
            after_separator = self.symbol(separator, before_separator, true);
        }
        self.network.link(after_separator, None, before_item);
        self.network.link(after_item, None, last);

        let whole = &self.text[start..];
        let next_text = match &self.text[sign.end..] {
            "" => format!("{whole} {item_text}"),
            separator => format!("{whole} {separator} {item_text}"),
        };
        self.sign = sign;
        vec![
            Way { from, to: before_item, text: item_text },
            Way { from: after_item, to: before_separator, text: next_text },
        ]
    }
}
