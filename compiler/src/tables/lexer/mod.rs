//! The lexer's tables: patterns → NFA → DFA over classes of characters, and a hash table for the
//! literals that a pattern also matches.

mod alphabet;
mod dfa;
mod equivalence;
mod nfa;
mod patterns;

pub(crate) use dfa::Dfa;

use super::Blob;
use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, TokenKind};
use crate::sets::BitSet;
use ambigram_runtime::error::Quoted;
use ambigram_runtime::lexer::{HOST, LITERAL, Lexer, SKIP};
use ambigram_runtime::{hash, table::NONE};
use patterns::{Candidate, Rank};

/// How many states the patterns may need together.
const MOST_STATES: usize = 4096;

/// What a state accepts, and what it accepts before a letter or digit: a token, [`SKIP`] or [`NONE`].
pub(crate) type Accepts = [u32; 2];

pub(crate) struct Lexicon {
    pub dfa: Dfa<Accepts>,
    /// For each token, the literals that its pattern also matches.
    pub keywords: Vec<Vec<u32>>,
    /// For each token, a shortest text that is read as it.
    pub examples: Vec<Option<String>>,
    /// Short texts that are skipped, the plainest first.
    pub separators: Vec<String>,
    pub table: Vec<u8>,
}

fn winner(candidates: &[Candidate], matched: &[u32], allowed: impl Fn(Rank) -> bool) -> u32 {
    let matched = matched.iter().map(|&index| &candidates[index as usize]);
    matched
        .filter(|candidate| allowed(candidate.rank))
        .min_by_key(|candidate| candidate.rank)
        .map_or(NONE, |candidate| candidate.token)
}

fn report_ties(
    grammar: &Grammar,
    dfa: &Dfa<Vec<u32>>,
    candidates: &[Candidate],
    diagnostics: &mut Diagnostics,
) {
    let ties = |matched: &[u32]| {
        let mut rivals: Vec<_> = matched
            .iter()
            .map(|&index| &candidates[index as usize])
            .filter(|rival| !matches!(rival.rank, Rank::DefaultSkip | Rank::AnyWord))
            .collect();
        rivals.dedup_by_key(|rival| rival.token);
        rivals.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()
    };
    if dfa.labels.iter().all(|matched| ties(matched).is_empty()) {
        return;
    }
    let mut reported = Vec::new();
    dfa.search(1, |text, matched| {
        for (first, second) in ties(matched)
            .into_iter()
            .filter(|pair| !reported.contains(&(pair.0.token, pair.1.token)))
            .collect::<Vec<_>>()
        {
            reported.push((first.token, second.token));
            let name = |token: u32| {
                grammar.tokens.get(token as usize).map_or("skip", |token| &token.name.text)
            };
            let message = format!(
                "`{}` and `{}` both match {}",
                name(first.token),
                name(second.token),
                Quoted(text)
            );
            diagnostics
                .error(first.loc.max(second.loc), message)
                .help("only a literal wins a tie; narrow one of the patterns");
        }
        true
    });
}

impl Lexicon {
    pub fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let errors = diagnostics.error_count();
        let (mut nfa, mut candidates) = patterns::read(grammar, diagnostics);
        let too_large = |diagnostics: &mut Diagnostics, loc, most| {
            diagnostics
                .error(loc, format!("the lexer would need more than {most} states"))
                .help("use fewer counted repetitions, or split a token into rules");
            Dfa::new(&nfa::Nfa::default(), 2).expect("an empty lexer has two states")
        };
        let blamed = candidates
            .iter()
            .max_by_key(|candidate| {
                grammar.tokens.get(candidate.token as usize).map(|token| match &token.kind {
                    TokenKind::Pattern(pattern) => {
                        (pattern.value.contains('{'), pattern.value.len())
                    }
                    _ => (false, 0),
                })
            })
            .map(|candidate| candidate.loc)
            .unwrap_or_default();
        let mut dfa = Dfa::new(&nfa, MOST_STATES).unwrap_or_else(|| {
            (nfa, candidates) = Default::default();
            too_large(diagnostics, blamed, MOST_STATES)
        });
        report_ties(grammar, &dfa, &candidates, diagnostics);

        let (mut keywords, mut room) = (vec![Vec::new(); grammar.tokens.len()], dfa.labels.len());
        let patterns = candidates.len();
        for (index, token) in grammar
            .tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| matches!(token.kind, TokenKind::Literal))
        {
            let text = &token.name.text;
            if let Some(hosted) = keywords.get_mut(winner(
                &candidates,
                &dfa.labels[usize::from(dfa.run(text))],
                |_| true,
            ) as usize)
            {
                hosted.push(index as u32);
            } else {
                let rank =
                    if text.ends_with(char::is_alphanumeric) { Rank::Word } else { Rank::Literal };
                candidates.push(Candidate { token: index as u32, rank, loc: token.name.loc });
                nfa.add_literal(text);
                room += text.len();
            }
        }
        if let Some(literal) = candidates.get(patterns) {
            let most = (room + 1).min(u16::MAX.into());
            dfa = Dfa::new(&nfa, most).unwrap_or_else(|| too_large(diagnostics, literal.loc, most));
        }
        let mut dfa = dfa.minimise(|matched| {
            [
                winner(&candidates, matched, |_| true),
                winner(&candidates, matched, |rank| rank != Rank::Word),
            ]
        });
        // A `skip` may match nothing, which is not a match.
        dfa.labels[usize::from(ambigram_runtime::lexer::START)] = [NONE; 2];

        let table = write(grammar, &dfa, &keywords);
        let mut lexicon =
            Self { dfa, keywords, examples: Vec::new(), separators: Vec::new(), table };
        lexicon.find_examples(grammar);
        for (token, example) in grammar.tokens.iter().zip(&lexicon.examples) {
            if let (TokenKind::Pattern(pattern), None, true) =
                (&token.kind, example, diagnostics.error_count() == errors)
            {
                diagnostics.warning(
                    pattern.loc,
                    format!(
                        "no text is read as `{}`: a literal takes all that it matches",
                        token.name.text
                    ),
                );
            }
        }
        lexicon
    }

    fn find_examples(&mut self, grammar: &Grammar) {
        let lexer = Lexer::read(&self.table);
        let literal = |token: &crate::grammar::Token| {
            matches!(token.kind, TokenKind::Literal).then(|| token.name.text.clone())
        };
        self.examples = grammar.tokens.iter().map(literal).collect();
        self.separators = [" ", "\n", "\t"]
            .into_iter()
            .filter(|text| lexer.classify(text) == Some(SKIP))
            .map(String::from)
            .collect();
        let mut missing = grammar
            .tokens
            .iter()
            .filter(|token| matches!(token.kind, TokenKind::Pattern(_)))
            .count();
        let hosted = self.keywords.iter().map(Vec::len).max().unwrap_or(0);
        if missing > 0 || self.separators.is_empty() {
            self.dfa.search(hosted.min(255) + 1, |text, accepts| {
                if accepts[0] == SKIP && self.separators.is_empty() {
                    self.separators.push(text.into());
                } else if let Some(example @ None) = self.examples.get_mut(accepts[0] as usize)
                    && lexer.classify(text) == Some(accepts[0])
                {
                    *example = Some(text.into());
                    missing -= 1;
                }
                missing > 0 || self.separators.is_empty()
            });
        }
    }

    /// The characters that lead on from `state`, as a set of 128: ASCII, with DEL standing for
    /// all the rest too.
    pub fn onward(&self, state: u16, leads: impl Fn(u16) -> bool) -> BitSet {
        let (alphabet, row, mut set) = (&self.dfa.alphabet, self.dfa.row(state), BitSet::new(128));
        for (index, (&start, &class)) in alphabet.starts.iter().zip(&alphabet.classes).enumerate() {
            if leads(row[class as usize]) {
                let end = alphabet.starts.get(index + 1).map_or(128, |&end| end.min(128));
                (start.min(127)..end).for_each(|code| _ = set.insert(code as usize));
            }
        }
        set
    }
}

fn write(grammar: &Grammar, dfa: &Dfa<Accepts>, keywords: &[Vec<u32>]) -> Vec<u8> {
    let name = |token: u32| grammar.tokens[token as usize].name.text.as_str();
    let is_literal = |token: u32| matches!(grammar.tokens[token as usize].kind, TokenKind::Literal);
    let mut slots =
        vec![NONE; (keywords.iter().map(Vec::len).sum::<usize>() * 3 + 1).next_power_of_two()];
    for &keyword in keywords.iter().flatten() {
        let mut slot = hash::of_bytes(name(keyword).as_bytes()) as usize % slots.len();
        while slots[slot] != NONE {
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = keyword;
    }
    let tokens = 0..grammar.tokens.len() as u32;
    let flags: Vec<_> = tokens
        .clone()
        .map(|token| {
            u8::from(is_literal(token)) * LITERAL
                + u8::from(!keywords[token as usize].is_empty()) * HOST
        })
        .collect();
    let mut listing: Vec<_> = tokens.clone().collect();
    listing.sort_by_cached_key(|&token| (token == 0, !is_literal(token), name(token)));
    let (starts, classes): (Vec<u32>, Vec<u16>) =
        dfa.alphabet.wide().into_iter().map(|(start, class)| (start, class as u16)).unzip();
    let ascii: Vec<_> =
        ('\0'..='\x7F').map(|character| dfa.alphabet.class(character) as u16).collect();
    let blob = Blob::default()
        .number(dfa.alphabet.size)
        .u16s(&ascii)
        .u32s(&starts)
        .u16s(&classes)
        .u16s(&dfa.next);
    let any_word = grammar
        .tokens
        .iter()
        .position(|token| matches!(token.kind, TokenKind::AnyWord))
        .unwrap_or(NONE as usize);
    let blob = blob
        .u32s(dfa.labels.as_flattened())
        .u32s(&slots)
        .bytes(&flags)
        .texts(tokens.map(name))
        .u32s(&listing);
    equivalence::write(blob.number(any_word), grammar).0
}
