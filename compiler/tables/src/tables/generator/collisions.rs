//! Finding the tokens that could run into what is printed after them.
//!
//! A token is safe if no character that can follow it leads the DFA on from where the token ends,
//! or goes on in a literal of the dictionary. Any other is *doubtful*, and the generator checks it at
//! run time. The sets here are of [`characters`].

use crate::tables::lexer::{LexerTables, characters, ends_as_word};
use ambigram_format::lexer::{DEAD, SKIP, START};
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, TokenId, TokenKind};
use ambigram_model::sets::{self, BitSet};

/// For each token, the characters that can start it and those that could change it by following it.
#[derive(Default)]
struct TokenEdges {
    starting: Vec<BitSet>,
    changing: Vec<BitSet>,
}

fn set_of(text: &str) -> BitSet {
    let mut set = characters::none();
    for character in text.chars() {
        set.insert(characters::member(character));
    }
    set
}

fn token_edges(grammar: &Grammar, lexer: &LexerTables) -> TokenEdges {
    let dfa = &lexer.dfa;
    let mut letters = characters::such_that(&|code| code.is_ascii_alphanumeric());
    letters.insert(characters::NOT_ASCII);
    let backwards = dfa.backwards();
    // Thousands of keywords may end in one state, so its set is worked out only once.
    let mut is_known = BitSet::new(dfa.labels.len());
    let mut onward = lexer.continuations.clone();
    let mut add_onward = |set: &mut BitSet, state: usize| {
        if is_known.insert(state) {
            onward[state].union(&dfa.onward(state as u16, &|next| next != DEAD));
        }
        set.union(&onward[state]);
    };
    let mut edges = TokenEdges::default();
    for id in grammar.token_ids() {
        let token = grammar.token(id);
        let mut starting = characters::none();
        let mut changing = characters::none();
        match token.kind {
            TokenKind::Literal => {
                let text = &token.name.text;
                if let Some(first) = text.chars().next() {
                    starting.insert(characters::member(first));
                }
                add_onward(&mut changing, dfa.run(text).into());
                if ends_as_word(text) {
                    changing.union(&letters);
                }
            }
            // No rule has it, so it is never printed.
            TokenKind::AnyWord => {}
            _ => {
                let ends = dfa.accepting(id);
                for &state in &ends {
                    add_onward(&mut changing, state);
                }
                let on_the_way = sets::reachable(&backwards, ends);
                starting = dfa.onward(START, &|next| on_the_way.contains(next.into()));
            }
        }
        // Nothing is known of where a function ends its token.
        if token.scan.is_some() {
            changing = characters::such_that(&|_| true);
        }
        edges.starting.push(starting);
        edges.changing.push(changing);
    }
    edges
}

/// For each token, the characters that can start the next, of which there are `any` in all.
fn followers(grammar: &Grammar, starting: &[BitSet], any: BitSet) -> Vec<BitSet> {
    // Free daughters are printed in orders that their rules do not show.
    if grammar.rules.iter().any(|rule| rule.layout.iter().any(|(_, mark)| mark.is_order())) {
        return vec![any; grammar.tokens.len()];
    }
    let shortest = Shortest::new(grammar);
    let add = |set: &mut BitSet, token: TokenId| {
        set.union(&starting[token.index()]);
    };
    let first = FirstSets::with(grammar, &shortest, characters::COUNT, &add);
    let mut followers = vec![characters::none(); grammar.tokens.len()];
    first.follow_with(grammar, &shortest, None, &add, &mut followers);
    followers
}

/// The characters that could change a run of up to `longest` `blanks` by following it, if every
/// such run is skipped.
fn after_blanks(lexer: &LexerTables, blanks: &str, longest: usize) -> Option<BitSet> {
    if lexer.continuations[usize::from(START)].intersects(&set_of(blanks)) {
        return None;
    }
    let dfa = &lexer.dfa;
    let mut changing = characters::none();
    let mut seen = BitSet::new(dfa.labels.len());
    // The states that a run of this length is the first to reach.
    let mut states = vec![START];
    let mut length = 0;
    while length < longest && !states.is_empty() {
        for &state in &std::mem::take(&mut states) {
            for blank in blanks.chars() {
                let next = dfa.step(state, blank);
                if next == DEAD || !seen.insert(next.into()) {
                    continue;
                }
                let [SKIP, SKIP] = dfa.labels[usize::from(next)] else { return None };
                changing.union(&dfa.onward(next, &|next| next != DEAD));
                states.push(next);
            }
        }
        length += 1;
    }
    Some(changing)
}

/// For each token, whether it is doubtful.
pub(super) fn may_merge(grammar: &Grammar, lexer: &LexerTables) -> Vec<bool> {
    let mut may_merge = vec![true; grammar.tokens.len()];
    if grammar.adjacency.is_some() || !lexer.is_plain_enough {
        return may_merge;
    }
    let TokenEdges { starting, changing } = token_edges(grammar, lexer);
    let mut any_start = characters::none();
    for set in &starting {
        any_start.union(set);
    }
    // What the generator may print between tokens: one space, or with marks any run of these.
    let has_marks = grammar.has_marks();
    let mut blanks = String::new();
    if lexer.skips_space() {
        blanks.push(' ');
    }
    if has_marks && lexer.separators.iter().any(|text| text == "\n") {
        blanks.push('\n');
    }
    let longest = if has_marks { usize::MAX } else { 1 };
    if after_blanks(lexer, &blanks, longest).is_none_or(|after| after.intersects(&any_start)) {
        return may_merge;
    }
    let blanks = set_of(&blanks);
    let can_touch = !lexer.skips_space()
        || grammar.has_restrictions()
        || grammar.rules.iter().any(|rule| !rule.layout.is_empty());
    let followers = if can_touch { followers(grammar, &starting, any_start) } else { Vec::new() };
    for token in 0..may_merge.len() {
        may_merge[token] = changing[token].intersects(&blanks)
            || (can_touch && changing[token].intersects(&followers[token]));
    }
    may_merge
}
