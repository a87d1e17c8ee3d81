//! Finding the tokens that could run into what is printed after them.
//!
//! A token is safe if no character that can follow it leads the DFA on from where the token ends,
//! or goes on in a literal of the dictionary. Sets of characters are those of [`Lexicon::onward`].

use crate::tables::lexer::Lexicon;
use ambigram_format::lexer::{DEAD, SKIP, START};
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, TokenKind};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};
use std::collections::VecDeque;

fn set_of(characters: impl IntoIterator<Item = char>) -> BitSet {
    let mut set = BitSet::new(128);
    characters.into_iter().for_each(|character| _ = set.insert((character as usize).min(127)));
    set
}

/// For each token, the characters that can start it and those that could change it by following it.
fn edges(grammar: &Grammar, lexicon: &Lexicon) -> (Vec<BitSet>, Vec<BitSet>) {
    let dfa = &lexicon.dfa;
    let letters = set_of(
        ('\0'..='\u{80}').filter(|character| character.is_alphanumeric() || !character.is_ascii()),
    );
    let backwards = dfa.backwards();
    let mut onward = vec![None; dfa.labels.len()];
    let mut onward = |state: usize| {
        onward[state]
            .get_or_insert_with(|| {
                let mut onward = lexicon.onward(state as u16, |next| next != DEAD);
                onward.union(&lexicon.continuations[state]);
                onward
            })
            .clone()
    };
    let mut edges = (Vec::new(), Vec::new());
    for (index, token) in grammar.tokens.iter().enumerate() {
        let text = &token.name.text;
        let (first, mut last) = (set_of(text.chars().take(1)), BitSet::new(128));
        if let TokenKind::Literal = token.kind {
            last.union(&onward(dfa.run(text).into()));
            if text.ends_with(char::is_alphanumeric) {
                last.union(&letters);
            }
            edges.0.push(first);
        } else if let TokenKind::AnyWord = token.kind {
            // No rule has it, so it is never printed.
            edges.0.push(BitSet::new(128));
        } else {
            let ends = (0..dfa.labels.len())
                .filter(|&state| dfa.labels[state].contains(&(index as u32)))
                .collect_vec();
            ends.iter().for_each(|&state| _ = last.union(&onward(state)));
            let on_the_way = sets::reachable(&backwards, ends);
            edges.0.push(lexicon.onward(START, |next| on_the_way.contains(next.into())));
        }
        if token.scan.is_some() {
            last = set_of('\0'..='\u{7F}');
        }
        edges.1.push(last);
    }
    edges
}

/// For each token, the characters that can start the next.
fn followers(grammar: &Grammar, firsts: &[BitSet]) -> Vec<BitSet> {
    // Free daughters are said in orders that their rules do not show.
    if grammar.rules.iter().flat_map(|rule| &rule.layout).any(|mark| mark.1.is_order()) {
        let mut any = BitSet::new(128);
        firsts.iter().for_each(|first| _ = any.union(first));
        return vec![any; grammar.tokens.len()];
    }
    let shortest = Shortest::new(grammar);
    let add = |set: &mut BitSet, token: usize| _ = set.union(&firsts[token]);
    let mut followers = vec![BitSet::new(128); grammar.tokens.len()];
    FirstSets::with(grammar, &shortest, 128, &add).follow(
        grammar,
        &shortest,
        None,
        &add,
        &mut followers,
    );
    followers
}

/// The characters that could change a run of up to `longest` `blanks` by following it, if every
/// such run is skipped.
fn after_blanks(lexicon: &Lexicon, blanks: &[char], longest: usize) -> Option<BitSet> {
    if lexicon.continuations[usize::from(START)].intersects(&set_of(blanks.iter().copied())) {
        return None;
    }
    let (dfa, mut after) = (&lexicon.dfa, BitSet::new(128));
    let (mut seen, mut open) = (BitSet::new(dfa.labels.len()), VecDeque::from([(START, 0)]));
    while let Some((state, length)) = open.pop_front().filter(|run| run.1 < longest) {
        for next in blanks.iter().map(|&blank| dfa.row(state)[dfa.alphabet.class(blank)]) {
            if next != DEAD && seen.insert(next.into()) {
                (dfa.labels[usize::from(next)] == [SKIP; 2]).then_some(())?;
                after.union(&lexicon.onward(next, |next| next != DEAD));
                open.push_back((next, length + 1));
            }
        }
    }
    Some(after)
}

pub(super) fn doubtful(grammar: &Grammar, lexicon: &Lexicon) -> Vec<bool> {
    if grammar.adjacency.is_some() {
        return vec![true; grammar.tokens.len()];
    }
    let (firsts, lasts) = edges(grammar, lexicon);
    let is_spaced = lexicon.separators.first().is_some_and(|first| first == " ");
    let has_lines = grammar.has_marks() && lexicon.separators.iter().any(|text| text == "\n");
    let blanks =
        is_spaced.then_some(' ').into_iter().chain(has_lines.then_some('\n')).collect_vec();
    let longest = if grammar.has_marks() { usize::MAX } else { 1 };
    let after_space = after_blanks(lexicon, &blanks, longest);
    if after_space.is_none_or(|after| firsts.iter().any(|first| first.intersects(&after))) {
        return vec![true; grammar.tokens.len()];
    }
    let space = set_of(blanks);
    let can_touch = !is_spaced
        || grammar.has_restrictions()
        || grammar.rules.iter().any(|rule| !rule.layout.is_empty());
    let followers = can_touch.then(|| followers(grammar, &firsts));
    let is_doubtful = |(token, last): (usize, &BitSet)| {
        last.intersects(&space)
            || followers.as_ref().is_some_and(|followers| last.intersects(&followers[token]))
    };
    lasts.iter().enumerate().map(is_doubtful).collect_vec()
}
