//! Large grammars for tests and benchmarks, written out for Ambigram and for yacc.

#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

mod commands;

use fastrand::Rng;

#[derive(Clone, PartialEq)]
pub enum Symbol {
    /// A literal, by its text.
    Literal(String),
    /// The pattern token and the category with these indices.
    Pattern(usize),
    Category(usize),
}

#[derive(Default)]
pub struct Rule {
    pub daughters: Vec<Symbol>,
    /// The token whose level it takes.
    pub precedence: Option<Symbol>,
}

pub struct Level {
    /// `left`, `right` or `nonassoc`.
    pub associativity: String,
    pub tokens: Vec<Symbol>,
}

pub struct Pattern {
    pub regex: String,
    pub example: String,
}

#[derive(Default)]
pub struct Grammar {
    pub patterns: Vec<Pattern>,
    pub levels: Vec<Level>,
    /// The rules of each category. The first category is the start, `c0`.
    pub categories: Vec<Vec<Rule>>,
}

/// What the rules of a grammar mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Meanings {
    None,
    /// Each rule has a constructor of its own.
    Terms,
    /// The same, as a variant of its category's enum in [`Grammar::types`].
    Types,
}

impl Symbol {
    fn in_notation(&self) -> String {
        match self {
            Self::Literal(text) => format!("{text:?}"),
            Self::Pattern(index) => format!("t{index}"),
            Self::Category(index) => format!("c{index}"),
        }
    }

    /// The type of the field that holds it, unless it has no meaning.
    fn field(&self) -> Option<String> {
        match self {
            Self::Literal(_) => None,
            Self::Pattern(_) => Some("String".into()),
            Self::Category(index) => Some(format!("Box<C{index}>")),
        }
    }
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(usize, &T) -> String) -> String {
    let shown: Vec<_> = items.iter().enumerate().map(|(index, item)| show(index, item)).collect();
    shown.join(separator)
}

fn arguments(parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<_> = parts.collect();
    if parts.is_empty() { String::new() } else { format!("({})", parts.join(", ")) }
}

impl Rule {
    /// Whether it only puts its own category in brackets.
    fn is_bracket(&self, mother: usize) -> bool {
        let literal = |text: &str| Symbol::Literal(text.into());
        self.daughters == [literal("("), Symbol::Category(mother), literal(")")]
    }

    fn in_notation(&self, mother: usize, index: usize, meanings: Meanings) -> String {
        let level =
            self.precedence.as_ref().map(|token| format!("#[prec({})] ", token.in_notation()));
        let is_bound = |symbol: &Symbol| meanings != Meanings::None && symbol.field().is_some();
        let daughters = joined(&self.daughters, " ", |place, symbol| match is_bound(symbol) {
            true if self.is_bracket(mother) => format!("^{}", symbol.in_notation()),
            true => format!("v{place}:{}", symbol.in_notation()),
            false => symbol.in_notation(),
        });
        let bound = self.daughters.iter().enumerate().filter(|(_, symbol)| is_bound(symbol));
        let variables = arguments(bound.map(|(place, _)| format!("v{place}")));
        let meaning = match meanings {
            _ if self.is_bracket(mother) => String::new(),
            Meanings::None => String::new(),
            Meanings::Terms => format!(" <=> C{mother}R{index}{variables}"),
            Meanings::Types => format!(" <=> C{mother}::R{index}{variables}"),
        };
        format!("{}{daughters}{meaning}", level.unwrap_or_default())
    }
}

impl Grammar {
    pub fn rule_count(&self) -> usize {
        self.categories.iter().map(Vec::len).sum()
    }

    /// The grammar as a `.gram` file. Its types are taken from the root of the crate.
    pub fn notation(&self, meanings: Meanings) -> String {
        let mut text =
            String::from(if meanings == Meanings::Types { "use crate::*;\n" } else { "" });
        for (index, pattern) in self.patterns.iter().enumerate() {
            let ty = if meanings == Meanings::None { "" } else { ": String" };
            text += &format!("token t{index}{ty} = {:?};\n", pattern.regex);
        }
        for Level { associativity, tokens } in &self.levels {
            text +=
                &format!("{associativity} {};\n", joined(tokens, " ", |_, own| own.in_notation()));
        }
        text += "pub ";
        for (mother, rules) in self.categories.iter().enumerate() {
            let ty =
                if meanings == Meanings::Types { format!(": C{mother}") } else { String::new() };
            let rules =
                joined(rules, "\n  | ", |index, rule| rule.in_notation(mother, index, meanings));
            text += &format!("c{mother}{ty} = {rules};\n");
        }
        text
    }

    /// An enum for each category, with a variant for each rule.
    pub fn types(&self) -> String {
        joined(&self.categories, "\n", |mother, rules| {
            let variants = joined(rules, ", ", |index, rule| {
                format!("R{index}{}", arguments(rule.daughters.iter().filter_map(Symbol::field)))
            });
            format!("pub enum C{mother} {{ {variants} }}")
        })
    }

    /// The grammar as a file for bison, with no actions.
    pub fn yacc(&self) -> String {
        let show = |symbols: &[Symbol]| joined(symbols, " ", |_, symbol| symbol.in_notation());
        let mut text = joined(&self.patterns, "", |index, _| format!("%token t{index}\n"));
        for Level { associativity, tokens } in &self.levels {
            text += &format!("%{associativity} {}\n", show(tokens));
        }
        text += "%%\n";
        for (mother, rules) in self.categories.iter().enumerate() {
            let rules = joined(rules, "\n  | ", |_, rule| match &rule.precedence {
                Some(token) => format!("{} %prec {}", show(&rule.daughters), token.in_notation()),
                None => show(&rule.daughters),
            });
            text += &format!("c{mother}: {rules};\n");
        }
        text
    }

    /// A random sentence, in a grammar where always taking first rules leads to an end.
    pub fn sentence(&self, rng: &mut Rng) -> String {
        const DEEPEST: usize = 6;
        let mut words = Vec::new();
        let mut open = vec![(&Symbol::Category(0), 0)];
        while let Some((symbol, depth)) = open.pop() {
            match symbol {
                Symbol::Literal(text) => words.push(text.as_str()),
                Symbol::Pattern(index) => words.push(&self.patterns[*index].example),
                Symbol::Category(index) => {
                    let rules = &self.categories[*index];
                    let rule = &rules[if depth < DEEPEST { rng.usize(..rules.len()) } else { 0 }];
                    open.extend(rule.daughters.iter().rev().map(|daughter| (daughter, depth + 1)));
                }
            }
        }
        words.join(" ")
    }
}
