//! Finding the Rust code, if any, without which a category's meanings cannot be built.

use ambigram_model::grammar::{CategoryId, Grammar, Meaning, Symbol, Token};
use ambigram_model::source::Loc;
use std::fmt;

/// Rust code that a meaning needs, and that only the macro can run.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// A one-way action.
    Action {
        /// The category of its rule.
        category: String,
        /// Its rule.
        loc: Loc,
    },
    /// The conversion or the condition of a rule.
    Hook {
        /// The category of its rule.
        category: String,
        /// Its rule.
        loc: Loc,
    },
    /// The module of a token, or a function that computes its features.
    Module {
        /// The token.
        token: String,
        /// Whether it has no module, but a function that computes a feature.
        is_function: bool,
        /// Its declaration.
        loc: Loc,
    },
}

impl Obstacle {
    /// The obstacle that `token` is, if reading it runs Rust code.
    pub(super) fn of_token(token: &Token) -> Option<Self> {
        token.needs_rust().then(|| Self::Module {
            token: token.name.text.clone(),
            is_function: token.with.is_none(),
            loc: token.name.loc,
        })
    }

    /// Every obstacle on which the meaning of `start` depends, in the order of the grammar.
    ///
    /// The search follows only the daughters whose meanings their rules use.
    pub(super) fn all(grammar: &Grammar, start: CategoryId) -> Vec<Self> {
        let rules = grammar.rules_by_mother();
        let mut is_seen = vec![false; grammar.tokens.len() + grammar.categories.len()];
        let mut needed = vec![Symbol::Category(start)];
        let mut found = Vec::new();
        while let Some(symbol) = needed.pop() {
            if std::mem::replace(&mut is_seen[grammar.column(symbol)], true) {
                continue;
            }
            let category = match symbol {
                Symbol::Category(category) => category,
                Symbol::Token(token) => {
                    found.extend(Self::of_token(&grammar.tokens[token.index()]));
                    continue;
                }
            };
            for id in &rules[category.index()] {
                let rule = &grammar.rules[id.index()];
                match &rule.meaning {
                    Meaning::None | Meaning::Gathering(_) => {}
                    Meaning::Pattern(pattern) if pattern.has_hook() => {
                        found.push(Self::Hook { category: grammar.show(symbol), loc: rule.loc });
                    }
                    Meaning::Pattern(pattern) if pattern.is_reversible() => {
                        for (&position, _) in pattern.variables() {
                            needed.push(rule.daughters[position].symbol);
                        }
                    }
                    Meaning::Pattern(_) => {
                        found.push(Self::Action { category: grammar.show(symbol), loc: rule.loc });
                    }
                    // A list's rule uses its first and last daughter, and not a separator between.
                    Meaning::FirstItem | Meaning::NextItem => {
                        let mut symbols = rule.symbols();
                        needed.extend(symbols.next());
                        needed.extend(symbols.next_back());
                    }
                }
            }
        }
        found.sort_by_key(Self::loc);
        found
    }

    /// As [`all`](Self::all), for a grammar with features. There, the meaning of any token that a
    /// rule binds may reach the meaning of `start`.
    pub(super) fn among_terms(grammar: &Grammar, start: CategoryId) -> Vec<Self> {
        if !grammar.category(start).means {
            return Vec::new();
        }
        let mut is_bound = vec![false; grammar.tokens.len() + grammar.categories.len()];
        for daughter in grammar.rules.iter().flat_map(|rule| &rule.daughters) {
            is_bound[grammar.column(daughter.symbol)] |= !daughter.features.is_empty();
        }
        let bound = grammar.tokens.iter().zip(is_bound).filter(|&(_, is_bound)| is_bound);
        bound.filter_map(|(token, _)| Self::of_token(token)).collect()
    }

    /// Where it stands in the grammar.
    pub fn loc(&self) -> Loc {
        let (Self::Action { loc, .. } | Self::Hook { loc, .. } | Self::Module { loc, .. }) = self;
        *loc
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Action { category, .. } => write!(f, "`{category}` has a one-way Rust action"),
            Self::Hook { category, .. } => {
                write!(f, "`{category}` has a conversion or a condition in Rust")
            }
            Self::Module { token, is_function: true, .. } => {
                write!(f, "a feature of the token `{token}` is computed by a Rust function")
            }
            Self::Module { token, .. } => {
                write!(f, "the token `{token}` is converted by a Rust module")
            }
        }
    }
}
