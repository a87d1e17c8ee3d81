//! Small random contextual grammars, whose tokens overlap as much as they can.
//!
//! Every category derives some text and none derives itself alone. The only left recursion is a
//! rule that starts with its own category and then a token.

use fastrand::Rng;
use regex::Regex;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

const PATTERNS: [&str; 9] =
    ["[ab]+", "[ab1]+", "1+", "-?1+", "a[b1]*", "[ab]", "-+", "[a ]+", "a+-b+"];
const LITERALS: [&str; 8] = ["a", "b", "ab", "1", "-", "--", "a-", "-b"];

/// Each of these is all the `skip` items of a grammar.
const SKIPS: [&[&str]; 7] = [&[" +"], &[" +"], &[" +"], &[" "], &[" +", "--1*"], &["-+"], &[""]];

pub struct Token {
    /// How the rules write it.
    pub name: String,
    /// Its pattern, or its text if it is a literal.
    pub source: &'static str,
    pub is_literal: bool,
    /// It matches whole texts only.
    pub regex: Arc<Regex>,
    /// The words that a pattern does not match, as literal tokens.
    pub reserved: Vec<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Symbol {
    Token(usize),
    /// Two literals that are written as one, with a space between them.
    Words(usize, usize),
    Category(usize),
    Tight,
    /// One or more of a token, and the separator between them.
    List(usize, Vec<Symbol>),
}

pub struct Rule {
    pub mother: usize,
    pub symbols: Vec<Symbol>,
    pub not_first: Option<usize>,
    pub not_next: Option<usize>,
}

#[derive(Default)]
pub struct Grammar {
    pub tokens: Vec<Token>,
    pub rules: Vec<Rule>,
    pub skips: Vec<Arc<Regex>>,
    /// The tokens of the `prefer` item.
    pub preferred: Vec<usize>,
    /// A token that loses a tie with skipped text.
    pub yields_to_skip: Option<usize>,
    /// A token that `layout` gives a `%tight` before it, and one that it gives one after it.
    pub tight_before: Option<usize>,
    pub tight_after: Option<usize>,
    pub ignores_case: bool,
    /// The items that declare the tokens and all of the above.
    declarations: String,
}

fn whole(pattern: &str) -> Arc<Regex> {
    // Building a regex takes far longer than anything else here.
    static BUILT: Mutex<BTreeMap<String, Arc<Regex>>> = Mutex::new(BTreeMap::new());
    let build = || Arc::new(Regex::new(&format!("^(?:{pattern})$")).unwrap());
    BUILT.lock().unwrap().entry(pattern.into()).or_insert_with(build).clone()
}

fn one_in(times: u32, rng: &mut Rng) -> bool {
    rng.u32(..times) == 0
}

impl Rule {
    fn without_marks(&self) -> Vec<Symbol> {
        let plain = |symbol: &Symbol| match symbol {
            Symbol::Tight => vec![],
            Symbol::Words(first, second) => vec![Symbol::Token(*first), Symbol::Token(*second)],
            Symbol::List(item, _) => vec![Symbol::List(*item, Vec::new())],
            other => vec![other.clone()],
        };
        self.symbols.iter().flat_map(plain).collect()
    }

    pub fn is_left_recursive(&self) -> bool {
        let first = self.symbols.iter().find(|symbol| **symbol != Symbol::Tight);
        first == Some(&Symbol::Category(self.mother))
    }
}

impl Grammar {
    pub fn random(rng: &mut Rng) -> Self {
        loop {
            let mut grammar = Self::with_random_rules(rng);
            let rules = grammar.text();
            let is_used = |token: &Token| rules.contains(&format!(" {} ", token.name));
            // A declaration may name only the literals that the rules have.
            if grammar.tokens.iter().all(|token| !token.is_literal || is_used(token)) {
                grammar.add_declarations(rng);
                return grammar;
            }
        }
    }

    fn with_random_rules(rng: &mut Rng) -> Self {
        let mut grammar = Self { ignores_case: one_in(6, rng), ..Self::default() };
        grammar.add_skips(rng);
        grammar.add_tokens(rng);
        let categories = rng.usize(1..=3);
        for mother in 0..categories {
            for index in 0..rng.usize(1..=3) {
                let rule = grammar.random_rule(mother, index, categories, rng);
                let is_same = |old: &Rule| old.without_marks() == rule.without_marks();
                if !grammar.rules_of(mother).any(is_same) {
                    grammar.rules.push(rule);
                }
            }
        }
        grammar
    }

    pub fn rules_of(&self, mother: usize) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.mother == mother)
    }

    pub fn has_restrictions(&self) -> bool {
        self.rules.iter().any(|rule| rule.not_first.or(rule.not_next).is_some())
    }

    fn add_tokens(&mut self, rng: &mut Rng) {
        let count = rng.usize(1..=3);
        for (index, source) in rng.choose_multiple(PATTERNS, count).into_iter().enumerate() {
            let name = format!("t{index}");
            self.declarations += &format!("token {name}: String = {source:?};\n");
            let regex = whole(source);
            self.tokens.push(Token { name, source, is_literal: false, regex, reserved: vec![] });
        }
        let count = rng.usize(1..=3);
        for source in rng.choose_multiple(LITERALS, count) {
            let name = format!("{source:?}");
            let regex = whole(&format!("{}{source}", if self.ignores_case { "(?i)" } else { "" }));
            self.tokens.push(Token { name, source, is_literal: true, regex, reserved: vec![] });
        }
    }

    fn pick(&self, is_literal: bool, rng: &mut Rng) -> usize {
        let patterns = self.tokens.iter().filter(|token| !token.is_literal).count();
        if is_literal { rng.usize(patterns..self.tokens.len()) } else { rng.usize(..patterns) }
    }

    fn perhaps_token(&self, times: u32, rng: &mut Rng) -> Option<usize> {
        one_in(times, rng).then(|| rng.usize(..self.tokens.len()))
    }

    /// The first rule of a category has only later categories, so it derives some text. It has
    /// the very next one, so all are used.
    fn random_rule(&self, mother: usize, index: usize, categories: usize, rng: &mut Rng) -> Rule {
        let mut plain = Vec::new();
        // More than one such rule would slow the reader down too much.
        if index == 1 && one_in(3, rng) && !self.rules.iter().any(Rule::is_left_recursive) {
            plain = vec![Symbol::Category(mother), Symbol::Token(rng.usize(..self.tokens.len()))];
        }
        for _ in 0..[0, 1, 1, 1, 2, 2, 3][rng.usize(..7)] {
            let has_token = plain.iter().any(|symbol| !matches!(symbol, Symbol::Category(_)));
            let lowest = if index > 0 && has_token { 0 } else { mother + 1 };
            plain.push(match rng.u8(..14) {
                0..4 if lowest < categories => Symbol::Category(rng.usize(lowest..categories)),
                // A literal stays whole in a grammar that skips nothing.
                4 if !self.skips.is_empty() => {
                    Symbol::Words(self.pick(true, rng), self.pick(true, rng))
                }
                5 => Symbol::List(self.pick(false, rng), self.random_separator(rng)),
                _ => Symbol::Token(rng.usize(..self.tokens.len())),
            });
        }
        if index == 0 && mother + 1 < categories {
            plain.insert(rng.usize(..=plain.len()), Symbol::Category(mother + 1));
        }
        let not_first = self.perhaps_token(20, rng).filter(|_| !plain.is_empty());
        let not_next = self.perhaps_token(20, rng);
        Rule { mother, symbols: with_marks(plain, rng), not_first, not_next }
    }

    fn random_separator(&self, rng: &mut Rng) -> Vec<Symbol> {
        match rng.u8(..3) {
            0 => vec![],
            1 => vec![Symbol::Tight],
            _ => with_marks(vec![Symbol::Token(self.pick(true, rng))], rng),
        }
    }

    fn add_skips(&mut self, rng: &mut Rng) {
        for skip in SKIPS[rng.usize(..SKIPS.len())] {
            self.declarations += &format!("skip {skip:?};\n");
            self.skips.extend((!skip.is_empty()).then(|| whole(skip)));
        }
    }

    fn add_declarations(&mut self, rng: &mut Rng) {
        let mut items = Vec::new();
        if let Some(token) = self.perhaps_token(6, rng).filter(|_| !self.skips.is_empty()) {
            items.push(format!("prefer skip, {}", self.tokens[token].name));
            self.yields_to_skip = Some(token);
        }
        if self.ignores_case {
            items.push("keywords ignore_case".into());
        }
        if self.yields_to_skip.is_none() && one_in(3, rng) {
            let count = rng.usize(2..=3);
            self.preferred = rng.choose_multiple(0..self.tokens.len(), count);
            rng.shuffle(&mut self.preferred);
            let names = self.preferred.iter().map(|&token| self.tokens[token].name.as_str());
            items.push(format!("prefer {}", names.collect::<Vec<_>>().join(", ")));
        }
        if let Some(token) = self.perhaps_token(8, rng) {
            let name = &self.tokens[token].name;
            if rng.bool() {
                items.push(format!("layout %tight {name}"));
                self.tight_before = Some(token);
            } else {
                items.push(format!("layout {name} %tight"));
                self.tight_after = Some(token);
            }
        }
        if one_in(3, rng) {
            items.push(self.reserve_a_word(rng));
        }
        self.declarations.extend(items.iter().map(|item| format!("{item};\n")));
    }

    fn reserve_a_word(&mut self, rng: &mut Rng) -> String {
        let word = self.pick(true, rng);
        if rng.bool() {
            let pattern = self.pick(false, rng);
            self.tokens[pattern].reserved.push(word);
            return format!("keywords not t{pattern} {}", self.tokens[word].name);
        }
        for pattern in self.tokens.iter_mut().filter(|token| !token.is_literal) {
            pattern.reserved.push(word);
        }
        format!("keywords {}", self.tokens[word].name)
    }

    /// The grammar in the notation. Its start is `n0`, and the rule at index 7 means `R7(…)`.
    pub fn text(&self) -> String {
        let rules = self.rules.iter().enumerate().map(|(index, rule)| self.spell_rule(index, rule));
        format!("contextual;\n{}pub {}", self.declarations, rules.collect::<String>())
    }

    fn spell_rule(&self, index: usize, rule: &Rule) -> String {
        let restriction = |token: usize| format!("!{}", self.tokens[token].name);
        let mut parts = Vec::from_iter(rule.not_first.map(restriction));
        let mut fields = vec!["0".to_owned()];
        for (position, symbol) in rule.symbols.iter().enumerate() {
            let has_meaning = match symbol {
                Symbol::Token(token) => !self.tokens[*token].is_literal,
                Symbol::Words(..) | Symbol::Tight => false,
                Symbol::Category(_) | Symbol::List(..) => true,
            };
            if has_meaning {
                parts.push(format!("v{position}:{}", self.spell(symbol)));
                fields.push(format!("v{position}"));
            } else {
                parts.push(self.spell(symbol));
            }
        }
        parts.extend(rule.not_next.map(restriction));
        format!("n{} = {} <=> R{index}({});\n", rule.mother, parts.join(" "), fields.join(", "))
    }

    fn spell(&self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.tokens[*token].name.clone(),
            Symbol::Words(first, second) => {
                format!("\"{} {}\"", self.tokens[*first].source, self.tokens[*second].source)
            }
            Symbol::Category(category) => format!("n{category}"),
            Symbol::Tight => "%tight".into(),
            Symbol::List(item, separator) if separator.is_empty() => format!("t{item}+"),
            Symbol::List(item, separator) => {
                let parts: Vec<_> = separator.iter().map(|part| self.spell(part)).collect();
                format!("t{item} ++ ({})", parts.join(" "))
            }
        }
    }
}

/// The same symbols, with `%tight` before, between and after them at random.
fn with_marks(plain: Vec<Symbol>, rng: &mut Rng) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for symbol in plain {
        symbols.extend(one_in(5, rng).then_some(Symbol::Tight));
        symbols.push(symbol);
    }
    symbols.extend(one_in(8, rng).then_some(Symbol::Tight));
    symbols
}
