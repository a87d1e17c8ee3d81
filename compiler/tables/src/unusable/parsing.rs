//! The rules that can never be parsed, because two of their daughters always run together.
//!
//! Skipped text keeps any two tokens apart, so this concerns only a grammar that skips nothing.
//! The sets here are of [`characters`].

use super::derivable::derivable;
use super::{Direction, Unusable};
use crate::tables::lexer::{Dfa, LexerTables, characters, ends_as_word};
use ambigram_format::lexer::START;
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Daughter, FirstSets, Grammar, Rule, Shortest, Symbol, Token, TokenId, TokenKind,
};
use ambigram_model::sets::{self, BitSet};

/// The characters that can start a token, and those that can come straight after it.
struct Edges {
    first: BitSet,
    next: BitSet,
}

/// The characters that do not always make a longer token of a text that leads to `state`.
fn may_follow(dfa: &Dfa, state: u16) -> BitSet {
    let accepts_anywhere = |state: u16| dfa.labels[usize::from(state)][1] != NONE;
    let mut set = characters::such_that(&|_| true);
    set.subtract(&dfa.onward(state, &accepts_anywhere));
    // It stands for many characters, of which some may well not.
    set.insert(characters::NOT_ASCII);
    set
}

fn literal_edges(token: &Token, dfa: &Dfa) -> Edges {
    let text = &token.name.text;
    let initial = text.chars().next().unwrap_or_default();
    let mut first = characters::none();
    first.insert(characters::member(initial));
    if token.ignores_case {
        first.insert(characters::member(initial.to_ascii_lowercase()));
        first.insert(characters::member(initial.to_ascii_uppercase()));
    }
    let mut next = may_follow(dfa, dfa.run(text));
    if ends_as_word(text) {
        next.subtract(&characters::such_that(&|code| code.is_ascii_alphanumeric()));
    }
    Edges { first, next }
}

fn edges(grammar: &Grammar, dfa: &Dfa) -> Vec<Edges> {
    let backwards = dfa.backwards();
    let any = characters::such_that(&|_| true);
    let mut all = Vec::new();
    for id in grammar.token_ids() {
        let token = grammar.token(id);
        all.push(match token.kind {
            TokenKind::Literal => literal_edges(token, dfa),
            TokenKind::Pattern(_) if token.scan.is_none() => {
                let ends = dfa.accepting(id);
                let mut next = characters::none();
                for &state in &ends {
                    next.union(&may_follow(dfa, state as u16));
                }
                let on_the_way = sets::reachable(&backwards, ends);
                Edges { first: dfa.onward(START, &|state| on_the_way.contains(state.into())), next }
            }
            _ => Edges { first: any.clone(), next: any.clone() },
        });
    }
    all
}

/// The [`Edges`] of every symbol.
struct SymbolEdges {
    shortest: Shortest,
    tokens: Vec<Edges>,
    first: FirstSets,
    next: FirstSets,
}

impl SymbolEdges {
    fn new(grammar: &Grammar, lexer: &LexerTables) -> Self {
        let shortest = Shortest::new(grammar);
        let tokens = edges(grammar, &lexer.dfa);
        let add_first = |set: &mut BitSet, token: TokenId| {
            set.union(&tokens[token.index()].first);
        };
        let first = FirstSets::with(grammar, &shortest, characters::COUNT, &add_first);
        // What a category ends with is what it starts with when the rules are read backwards.
        let mut mirrored = grammar.clone();
        for rule in &mut mirrored.rules {
            rule.daughters.reverse();
        }
        let add_next = |set: &mut BitSet, token: TokenId| {
            set.union(&tokens[token.index()].next);
        };
        let next = FirstSets::with(&mirrored, &shortest, characters::COUNT, &add_next);
        Self { shortest, tokens, first, next }
    }

    fn run_together(&self, before: Symbol, after: Symbol) -> bool {
        let next = match before {
            Symbol::Token(token) => &self.tokens[token.index()].next,
            Symbol::Category(category) => &self.next.0[category.index()],
        };
        let first = match after {
            Symbol::Token(token) => &self.tokens[token.index()].first,
            Symbol::Category(category) => &self.first.0[category.index()],
        };
        let has_text = |symbol| matches!(self.shortest.length(symbol), Some(1..));
        has_text(before) && has_text(after) && !first.is_empty() && !next.intersects(first)
    }

    /// The first two neighbours in `rule` that always run together.
    fn clash<'r>(&self, rule: &'r Rule) -> Option<[&'r Daughter; 2]> {
        let mut rest = &rule.daughters[..];
        while let [before, after, ..] = rest {
            if self.run_together(before.symbol, after.symbol) {
                return Some([before, after]);
            }
            rest = &rest[1..];
        }
        None
    }
}

fn reason(grammar: &Grammar, before: &Daughter, after: &Daughter) -> String {
    format!("`{}` always runs into `{}`", grammar.show(before.symbol), grammar.show(after.symbol))
}

pub(super) fn find(
    grammar: &Grammar,
    lexer: &LexerTables,
    diagnostics: &mut Diagnostics,
) -> Vec<Unusable> {
    // Unspaced text is cut in every way. Gaps and free order give daughters other neighbours.
    let is_as_written =
        grammar.adjacency.is_none() && grammar.gaps.is_empty() && grammar.orders.is_empty();
    if !lexer.separators.is_empty() || !is_as_written || grammar.is_contextual() {
        return Vec::new();
    }
    let symbol_edges = SymbolEdges::new(grammar, lexer);
    for rule in &grammar.rules {
        let Some([before, after]) = symbol_edges.clash(rule) else { continue };
        let reason = reason(grammar, before, after);
        let warning =
            diagnostics.warning(after.loc, format!("this rule can never be parsed: {reason}"));
        warning.note(
            "nothing is skipped, the longest token wins, and a literal that ends in a letter or \
             digit does not match before another",
        );
        warning.help("add `contextual;`, so that only the tokens which can come are tried; or make one token of the two");
    }
    let parsable = derivable(grammar, &|rule| match symbol_edges.clash(rule) {
        Some(_) => None,
        None => Some(rule.categories()),
    });
    let uses = grammar.uses_graph();
    let mut found = Vec::new();
    for entry in &grammar.entries {
        let category = entry.category;
        if parsable.contains(category.index()) {
            continue;
        }
        let mut suspects = sets::reachable(&uses, vec![category.index()]);
        suspects.subtract(&parsable);
        for rule in &grammar.rules {
            if suspects.contains(rule.mother.index())
                && let Some([before, after]) = symbol_edges.clash(rule)
            {
                let name = &grammar.category(category).name.text;
                let message =
                    format!("`{name}` can never be parsed: {}", reason(grammar, before, after));
                found.push(Unusable {
                    category,
                    direction: Direction::Parse,
                    message,
                    loc: after.loc,
                });
                break;
            }
        }
    }
    found
}
