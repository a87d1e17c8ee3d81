//! Which tokens of a contextual grammar can match at one place.
//!
//! Everything here is about written tokens. Skipped text counts as one more, with the number that is
//! the count of all tokens and copies. A *rival* of a token is another that matches the start of one
//! of its texts, or the whole. So it may be what is read where that token matches but is not allowed.

use super::dictionary::all_cases;
use super::nfa::APOSTROPHES;
use super::roots::{self, BLANK_ROOT, Roots};
use super::{Dfa, LexerTables, ends_as_word};
use ambigram_format::lexer::DEAD;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Token, TokenId, TokenKind};
use ambigram_model::sets::{BitSet, FastSet, MergeSort, empty_lists};

/// Two patterns that match the same text, and that `prefer` does not choose between.
pub(crate) struct Tie {
    pub tokens: [TokenId; 2],
    /// A shortest such text.
    pub text: String,
}

pub(crate) struct Overlaps {
    pub ties: Vec<Tie>,
    /// For each token, its rivals.
    pub rivals: Vec<Vec<u32>>,
    /// For each literal, the patterns that match it.
    pub(super) hosts: Vec<Vec<u32>>,
    /// Pairs of a pattern and a token whose texts it would often take, if a scanner looked for both.
    pub(super) thefts: Vec<[u32; 2]>,
}

/// A token that has a root in the DFA.
#[derive(Clone, Copy)]
struct Rooted {
    token: u32,
    root: u16,
    is_broad: bool,
}

fn accepts(dfa: &Dfa, state: u16) -> bool {
    dfa.labels[usize::from(state)][0] != NONE
}

/// How the texts of two patterns meet.
#[derive(Default)]
struct Meeting {
    /// For each of the two, whether it matches the start of a text of the other.
    starts_other: [bool; 2],
    common_text: Option<String>,
}

/// Runs two patterns side by side on every text, the shortest first. `samples` has a character of
/// each class.
fn meet(dfa: &Dfa, roots: [u16; 2], samples: &[(usize, char)]) -> Meeting {
    let mut meeting = Meeting::default();
    let mut seen = FastSet::default();
    let mut queue = vec![(roots, String::new())];
    let mut done = 0;
    while done < queue.len() && meeting.common_text.is_none() {
        let ([first, second], text) = std::mem::take(&mut queue[done]);
        done += 1;
        meeting.starts_other[0] |= accepts(dfa, first);
        meeting.starts_other[1] |= accepts(dfa, second);
        let rows = [dfa.row(first), dfa.row(second)];
        for &(class, sample) in samples {
            let next = [rows[0][class], rows[1][class]];
            if next[0] != DEAD
                && next[1] != DEAD
                && seen.insert(u32::from(next[0]) << 16 | u32::from(next[1]))
            {
                queue.push((next, format!("{text}{sample}")));
            }
        }
        if accepts(dfa, first) && accepts(dfa, second) {
            meeting.common_text = Some(text);
        }
    }
    meeting
}

/// The states that the spellings of a literal lead to from `root`, and whether any passes a match.
fn follow(dfa: &Dfa, root: u16, literal: &Token) -> (Vec<u16>, bool) {
    let mut states = vec![root];
    let mut has_matched = false;
    for own in literal.name.text.chars() {
        let spellings = match own {
            _ if literal.takes_any_apostrophe && APOSTROPHES.contains(&own) => APOSTROPHES.into(),
            _ if literal.ignores_case => all_cases(own),
            _ => vec![own],
        };
        for &state in &std::mem::take(&mut states) {
            for &spelling in &spellings {
                let next = dfa.step(state, spelling);
                if next != DEAD && !states.contains(&next) {
                    has_matched |= accepts(dfa, next);
                    states.push(next);
                }
            }
        }
        if states.is_empty() {
            break;
        }
    }
    (states, has_matched)
}

impl Overlaps {
    /// There are none unless the grammar is contextual.
    pub fn new(grammar: &Grammar, lexer: &LexerTables) -> Option<Self> {
        let roots = lexer.roots.as_ref()?;
        let skip = grammar.tokens.len();
        let mut overlaps = Self {
            ties: Vec::new(),
            rivals: empty_lists(skip + 1),
            hosts: empty_lists(skip),
            thefts: Vec::new(),
        };
        let mut patterns = vec![Rooted { token: skip as u32, root: BLANK_ROOT, is_broad: false }];
        for (token, &root) in roots.of_tokens.iter().enumerate() {
            if root != DEAD && matches!(grammar.tokens[token].kind, TokenKind::Pattern(_)) {
                let is_broad = roots.broad.contains(token);
                patterns.push(Rooted { token: token as u32, root, is_broad });
            }
        }
        overlaps.compare_patterns(&lexer.dfa, roots, &patterns);
        let literals = roots::literals(grammar);
        for &literal in &literals {
            for &pattern in &patterns {
                overlaps.compare_with_literal(grammar, &lexer.dfa, pattern, literal);
            }
        }
        overlaps.compare_literals(grammar, &literals);
        Some(overlaps)
    }

    /// The first of the `patterns` is the skipped text.
    fn compare_patterns(&mut self, dfa: &Dfa, roots: &Roots, patterns: &[Rooted]) {
        let mut samples = Vec::new();
        let mut has_sample = BitSet::new(dfa.alphabet.size);
        for sample in dfa.alphabet.samples() {
            let class = dfa.alphabet.class(sample);
            if has_sample.insert(class) {
                samples.push((class, sample));
            }
        }
        for later in 1..patterns.len() {
            for earlier in 0..later {
                let pair = [patterns[earlier], patterns[later]];
                let meeting = meet(dfa, [pair[0].root, pair[1].root], &samples);
                let mut is_settled = earlier == 0;
                for side in 0..2 {
                    let own = pair[side];
                    let other = pair[1 - side];
                    if meeting.starts_other[side] {
                        self.rivals[other.token as usize].push(own.token);
                    }
                    if meeting.common_text.is_some()
                        || (meeting.starts_other[side] && other.is_broad)
                    {
                        self.thefts.push([other.token, own.token]);
                    }
                    is_settled |= roots.preferences.prefers(own.token, other.token);
                }
                if let Some(text) = meeting.common_text.filter(|_| !is_settled) {
                    self.ties.push(Tie {
                        tokens: [TokenId(pair[0].token), TokenId(pair[1].token)],
                        text,
                    });
                }
            }
        }
    }

    fn compare_with_literal(&mut self, grammar: &Grammar, dfa: &Dfa, pattern: Rooted, id: TokenId) {
        let literal = grammar.token(id);
        let (states, has_matched) = follow(dfa, pattern.root, literal);
        let is_host = pattern.root != BLANK_ROOT && states.iter().any(|&state| accepts(dfa, state));
        if is_host {
            self.hosts[id.index()].push(pattern.token);
        }
        // A pattern is never read in the place of a literal that is reserved against it.
        let is_barred =
            is_host && !literal.ignores_case && grammar.reserves(id, TokenId(pattern.token));
        if has_matched && !is_barred {
            self.rivals[id.index()].push(pattern.token);
        }
        if states.is_empty() {
            return;
        }
        self.rivals[pattern.token as usize].push(id.0);
        // A name seldom runs on from a keyword, but a string always does from its quote.
        let runs_on = states.iter().any(|&state| dfa.step(state, 'a') != DEAD);
        if pattern.is_broad || (runs_on && !ends_as_word(&literal.name.text)) {
            self.thefts.push([pattern.token, id.0]);
        }
    }

    /// In sorted order, the literals that start another come before it, each after its own.
    fn compare_literals(&mut self, grammar: &Grammar, literals: &[TokenId]) {
        let mut sorted = Vec::new();
        for &literal in literals {
            let folded = grammar.token(literal).name.text.to_uppercase().to_lowercase();
            sorted.push((folded.replace('’', "'"), literal.0));
        }
        sorted.merge_sort_by(|first, second| first.0.as_str().cmp(second.0.as_str()));
        let mut prefixes: Vec<&(String, u32)> = Vec::new();
        for entry in &sorted {
            let (text, literal) = entry;
            while prefixes.last().is_some_and(|(prefix, _)| !text.starts_with(prefix.as_str())) {
                prefixes.pop();
            }
            for (prefix, rival) in &prefixes {
                self.rivals[*literal as usize].push(*rival);
                if prefix == text {
                    self.rivals[*rival as usize].push(*literal);
                }
            }
            prefixes.push(entry);
        }
    }
}
