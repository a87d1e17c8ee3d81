//! A language of commands in the shape of PostgreSQL's, at any size.
//!
//! What makes the tables of such a grammar large is that most keywords can also be names, so every
//! state that expects a name or an expression reads hundreds of tokens. It has no conflict: the rules
//! of a clause start with different keywords, and a keyword follows whatever could go on.

use super::{Grammar, Level, Pattern, Rule, Symbol};
use fastrand::Rng;

/// The categories that every such grammar has. The clauses come after them.
const SCRIPT: Symbol = Symbol::Category(0);
const COMMAND: Symbol = Symbol::Category(1);
const NAME: Symbol = Symbol::Category(2);
const LABEL: Symbol = Symbol::Category(3);
const UNRESERVED: Symbol = Symbol::Category(4);
const EXPRESSION: Symbol = Symbol::Category(5);
const EXPRESSIONS: Symbol = Symbol::Category(6);

const IDENTIFIER: Symbol = Symbol::Pattern(0);
const NUMBER: Symbol = Symbol::Pattern(1);

/// The infix operators, the loosest first.
const OPERATORS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["=", "<>"],
    &["<", ">", "<=", ">="],
    &["|", "&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["^"],
];

/// How many tokens are not keywords: the operators, `!`, five of punctuation, and the patterns.
const OTHER_TOKENS: usize = 18 + 1 + 5 + 2;

fn literal(text: &str) -> Symbol {
    Symbol::Literal(text.into())
}

fn rule<const N: usize>(daughters: [Symbol; N]) -> Rule {
    Rule { daughters: daughters.into(), precedence: None }
}

/// The rules of an expression, with a special form for each of `functions`.
fn expression(functions: &[Symbol]) -> Vec<Rule> {
    let mut rules = vec![
        rule([NUMBER]),
        rule([NAME]),
        rule([NAME, literal("."), LABEL]),
        rule([NAME, literal("("), EXPRESSIONS, literal(")")]),
        rule([literal("("), EXPRESSION, literal(")")]),
        rule([literal("!"), EXPRESSION]),
    ];
    rules.extend(
        OPERATORS.concat().into_iter().map(|own| rule([EXPRESSION, literal(own), EXPRESSION])),
    );
    let call = |own: &Symbol| rule([own.clone(), literal("("), EXPRESSION, literal(")")]);
    rules.extend(functions.iter().map(call));
    rules
}

/// The rules of a clause, which may hold any of the `earlier` ones.
fn clause(keywords: &[Symbol], earlier: &[Symbol], rng: &mut Rng) -> Vec<Rule> {
    let first = rng.usize(..keywords.len());
    let mut rules = Vec::new();
    for keyword in keywords.iter().cycle().skip(first).take(rng.usize(1..=5)) {
        let mut daughters = vec![keyword.clone()];
        loop {
            daughters.extend(match rng.u8(..20) {
                0..8 => Some(NAME),
                8..10 => Some(EXPRESSION),
                10 => Some(EXPRESSIONS),
                11..15 => rng.choice(earlier).cloned(),
                _ => None,
            });
            if rng.u8(..4) > 0 {
                break;
            }
            daughters.extend(rng.choice(keywords).cloned());
        }
        rules.push(Rule { daughters, precedence: None });
    }
    rules
}

impl Grammar {
    /// A grammar with so many `tokens`, and so many `rules` or up to five more. There must be 100
    /// tokens or more, and from three to twenty times as many rules.
    pub fn of_commands(rules: usize, tokens: usize, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let keyword = |index| {
            let stem: String = (0..rng.usize(2..7)).map(|_| rng.lowercase()).collect();
            Symbol::Literal(format!("{stem}{index}"))
        };
        let keywords: Vec<_> = (0..tokens - OTHER_TOKENS).map(keyword).collect();
        let (reserved, unreserved) = keywords.split_at(keywords.len() / 4);
        let each_alone = |words: &[Symbol]| words.iter().map(|word| rule([word.clone()])).collect();
        let mut labels: Vec<_> = each_alone(reserved);
        labels.push(rule([NAME]));
        let pattern =
            |regex: &str, example: &str| Pattern { regex: regex.into(), example: example.into() };
        let level = |operators: &&[&str]| Level {
            associativity: "left".into(),
            tokens: operators.iter().copied().map(literal).collect(),
        };
        let mut grammar = Self {
            patterns: vec![pattern("[a-z][a-z0-9]*", "x"), pattern("[0-9]+", "1")],
            levels: OPERATORS.iter().chain([&&["!"][..]]).map(level).collect(),
            categories: vec![
                vec![rule([COMMAND]), rule([SCRIPT, literal(";"), COMMAND])],
                Vec::new(),
                vec![rule([IDENTIFIER]), rule([UNRESERVED])],
                labels,
                each_alone(unreserved),
                expression(&reserved[..reserved.len() / 2]),
                vec![rule([EXPRESSION]), rule([EXPRESSIONS, literal(","), EXPRESSION])],
            ],
        };
        let mut clauses = Vec::new();
        while grammar.rule_count() < rules {
            let own = Symbol::Category(grammar.categories.len());
            grammar.categories.push(clause(&keywords, &clauses, &mut rng));
            // Each clause has a command, which two keywords tell from the others.
            let verb = keywords[clauses.len() % 20].clone();
            let noun = keywords[clauses.len() / 20].clone();
            grammar.categories[1].push(rule([verb, noun, own.clone()]));
            clauses.push(own);
        }
        grammar
    }
}
