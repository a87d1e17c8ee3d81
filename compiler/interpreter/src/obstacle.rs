//! Finding the Rust code, if any, without which a category's meanings cannot be built.

use ambigram_model::grammar::{CategoryId, Grammar, Meaning, Symbol};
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
    /// The module of a token.
    Module {
        /// The token.
        token: String,
        /// Its declaration.
        loc: Loc,
    },
}

impl Obstacle {
    /// Every one on which the meaning of `start` depends.
    pub(super) fn all(grammar: &Grammar, start: CategoryId) -> Vec<Self> {
        let rules = grammar.rules_by_mother();
        let mut seen = vec![false; grammar.tokens.len() + grammar.categories.len()];
        let (mut needed, mut found) = (vec![Symbol::Category(start)], Vec::new());
        while let Some(symbol) = needed.pop() {
            match symbol {
                _ if std::mem::replace(&mut seen[grammar.column(symbol)], true) => {}
                Symbol::Token(token) => {
                    let token = &grammar.tokens[token.index()];
                    let (name, loc) = (&token.name.text, token.name.loc);
                    found.extend(token.with.map(|_| Self::Module { token: name.clone(), loc }));
                }
                Symbol::Category(category) => {
                    for rule in rules[category.index()].iter().map(|id| &grammar.rules[id.index()])
                    {
                        match &rule.meaning {
                            Meaning::None | Meaning::Gathering(_) => {}
                            Meaning::Pattern(pattern) if pattern.is_reversible() => {
                                let positions = pattern.variables().into_iter();
                                needed.extend(positions.map(|(&at, _)| rule.daughters[at].symbol));
                            }
                            Meaning::Pattern(_) => {
                                found.push(Self::Action {
                                    category: grammar.show(symbol),
                                    loc: rule.loc,
                                });
                            }
                            Meaning::FirstItem | Meaning::NextItem => {
                                let mut symbols = rule.symbols();
                                needed
                                    .extend(symbols.next().into_iter().chain(symbols.next_back()));
                            }
                        }
                    }
                }
            }
        }
        found.sort_by_key(Self::loc);
        found
    }

    /// The same for a grammar with features, where the meaning of any token may reach any other.
    pub(super) fn among_terms(grammar: &Grammar, start: CategoryId) -> Vec<Self> {
        let daughters = grammar.rules.iter().flat_map(|rule| &rule.daughters);
        let mut is_used = vec![false; grammar.tokens.len() + grammar.categories.len()];
        for daughter in daughters.filter(|daughter| !daughter.features.is_empty()) {
            is_used[grammar.column(daughter.symbol)] = grammar.category(start).means;
        }
        (grammar.tokens.iter().zip(is_used))
            .filter(|(token, is_used)| *is_used && token.with.is_some())
            .map(|(token, _)| Self::Module { token: token.name.text.clone(), loc: token.name.loc })
            .collect()
    }

    /// Where it stands in the grammar.
    pub fn loc(&self) -> Loc {
        let (Self::Action { loc, .. } | Self::Module { loc, .. }) = self;
        *loc
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Action { category, .. } => write!(f, "`{category}` has a one-way Rust action"),
            Self::Module { token, .. } => {
                write!(f, "the token `{token}` is converted by a Rust module")
            }
        }
    }
}
