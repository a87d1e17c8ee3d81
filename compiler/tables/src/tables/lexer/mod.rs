//! The lexer's tables: patterns → NFA → DFA over classes of characters, a hash table for the literals
//! that a pattern also matches, and a dictionary for the other literals if they are many.

mod alphabet;
mod dfa;
mod dictionary;
mod equivalence;
mod labels;
mod nfa;
mod patterns;

pub(crate) use dfa::Dfa;

use super::Blob;
use ambigram_format::lexer::{
    CASELESS, DEAD, HOST, LITERAL, Lexer, PLAIN, SCANNED, SKIP, SKIPPED, START,
};
use ambigram_format::quote::Quoted;
use ambigram_format::{hash, table::NONE};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Adjacency, Grammar, Text, Token, TokenKind, Types};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::{self, BitSet};
use ambigram_model::source::Name;
use dictionary::{Dictionary, LONGEST_LISTED, Overlap};
use patterns::{Candidate, Rank};

/// How many states the patterns may need together.
const MOST_STATES: usize = 4096;

/// What a state accepts, and what it accepts before a letter or digit: a token, [`SKIP`] or [`NONE`].
pub(crate) type Accepts = [u32; 2];

pub struct Lexicon {
    pub dfa: Dfa<Accepts>,
    /// For each token, the literals that its pattern also matches.
    pub keywords: Vec<Vec<u32>>,
    /// For each state, the characters by which a text that leads there may go on in a literal of the
    /// dictionary. The sets are like those of [`onward`](Self::onward).
    pub continuations: Vec<BitSet>,
    /// For each token, a shortest text that is read as it.
    pub examples: Vec<Option<String>>,
    /// Short texts that are skipped, the plainest first.
    pub separators: Vec<String>,
    pub table: Vec<u8>,
    /// The length of the table without its display names.
    unlabelled: usize,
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
        let mut rivals = matched
            .iter()
            .map(|&index| &candidates[index as usize])
            .filter(|rival| !matches!(rival.rank, Rank::DefaultSkip | Rank::AnyWord))
            .collect_vec();
        if rivals.iter().any(|rival| rival.rank == Rank::Opening) {
            rivals.retain(|rival| rival.token != SKIP);
        }
        rivals.dedup_by_key(|rival| rival.token);
        rivals.windows(2).map(|pair| (pair[0], pair[1])).collect_vec()
    };
    if dfa.labels.iter().all(|matched| ties(matched).is_empty()) {
        return;
    }
    let mut reported = Vec::new();
    dfa.search(1, |text, matched| {
        for (first, second) in ties(matched)
            .into_iter()
            .filter(|pair| !reported.contains(&(pair.0.token, pair.1.token)))
            .collect_vec()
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

/// Makes the opening of what a function scans beat any longer match of a plain `skip`, as that of a
/// long comment must beat the comment to the end of the line.
fn favour_openings(grammar: &Grammar, dfa: &mut Dfa<Accepts>) {
    let is_opening =
        |token: u32| grammar.tokens.get(token as usize).is_some_and(|own| own.scan.is_some());
    let openings =
        (0..dfa.labels.len()).filter(|&state| is_opening(dfa.labels[state][0])).collect_vec();
    if openings.is_empty() {
        return;
    }
    let accepting =
        (0..dfa.labels.len()).filter(|&state| !matches!(dfa.labels[state][0], SKIP | NONE));
    let (leads_to_token, size) = (sets::reachable(&dfa.backwards(), accepting), dfa.alphabet.size);
    for state in openings {
        let row = dfa.next[state * size..][..size].iter_mut();
        row.filter(|next| !leads_to_token.contains((**next).into())).for_each(|next| *next = DEAD);
    }
}

impl Lexicon {
    pub fn new(grammar: &Grammar, types: &Types, diagnostics: &mut Diagnostics) -> Self {
        let errors = diagnostics.error_count();
        let (mut nfa, mut candidates) = patterns::read(grammar, diagnostics);
        let too_large = |diagnostics: &mut Diagnostics, loc, most, help: &str| {
            diagnostics
                .error(loc, format!("the lexer would need more than {most} states"))
                .help(help);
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
            let help = "use fewer counted repetitions, or split a token into rules";
            too_large(diagnostics, blamed, MOST_STATES, help)
        });
        report_ties(grammar, &dfa, &candidates, diagnostics);

        let (mut keywords, mut room) = (vec![Vec::new(); grammar.tokens.len()], dfa.labels.len());
        let mut unhosted = Vec::new();
        for (index, token) in grammar
            .tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| matches!(token.kind, TokenKind::Literal))
        {
            let text = &token.name.text;
            if let Some(hosted) = keywords
                .get_mut(
                    winner(&candidates, &dfa.labels[usize::from(dfa.run(text))], |_| true) as usize
                )
                .filter(|_| !token.ignores_case)
            {
                hosted.push(index as u32);
            } else if grammar.adjacency.is_none() || token.ignores_case {
                unhosted.push(index as u32);
            }
        }
        let dictionary = Dictionary::take_from(&mut unhosted, grammar);
        let mut longest: Option<&Name> = None;
        for index in unhosted {
            let Token { name, ignores_case, .. } = &grammar.tokens[index as usize];
            let is_word = name.text.ends_with(char::is_alphanumeric);
            let rank = if is_word { Rank::Word } else { Rank::Literal };
            candidates.push(Candidate { token: index, rank, loc: name.loc });
            nfa.add_literal(&name.text, *ignores_case);
            room += name.text.len() * if *ignores_case { 8 } else { 1 };
            longest = longest.filter(|known| known.text.len() >= name.text.len()).or(Some(name));
        }
        if let Some(literal) = longest {
            let most = (room + 1).min(u16::MAX.into());
            dfa = Dfa::new(&nfa, most).unwrap_or_else(|| {
                let help = match literal.text.len() > LONGEST_LISTED {
                    true => {
                        format!("split each literal of over {LONGEST_LISTED} bytes into several")
                    }
                    false => {
                        "use fewer counted repetitions, or fewer literals that ignore case".into()
                    }
                };
                too_large(diagnostics, literal.loc, most, &help)
            });
        }
        let mut dfa = dfa.minimise(|matched| {
            [
                winner(&candidates, matched, |_| true),
                winner(&candidates, matched, |rank| rank != Rank::Word),
            ]
        });
        // A `skip` may match nothing, which is not a match.
        dfa.labels[usize::from(START)] = [NONE; 2];

        favour_openings(grammar, &mut dfa);

        let Overlap { continuations, mut hosted } = dictionary.overlap(&dfa);
        hosted.iter_mut().zip(&keywords).for_each(|(count, own)| *count += own.len());
        let table = dictionary.write(write(grammar, types, &dfa, &keywords, &hosted)).0;
        let (examples, separators, unlabelled) = (Vec::new(), Vec::new(), table.len());
        let mut lexicon =
            Self { dfa, keywords, continuations, examples, separators, table, unlabelled };
        lexicon.label(&Grammar::default());
        lexicon.find_examples(grammar, hosted.into_iter().max().unwrap_or(0));
        lexicon.take_examples(grammar, diagnostics);
        for (token, example) in grammar.tokens.iter().zip(&lexicon.examples) {
            if let (TokenKind::Pattern(pattern), None, None, true) =
                (&token.kind, example, token.scan, diagnostics.error_count() == errors)
                && !token.name.text.starts_with('_')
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

    /// Whether any literal is in the dictionary.
    pub fn has_dictionary(&self) -> bool {
        self.continuations[usize::from(START)].len() > 0
    }

    /// Puts the display names of the `lowered` grammar in the table.
    pub fn label(&mut self, lowered: &Grammar) {
        self.table.truncate(self.unlabelled);
        self.table = labels::write(Blob(std::mem::take(&mut self.table)), lowered).0;
    }

    /// Takes the examples that the user gave, where they are texts of their tokens.
    fn take_examples(&mut self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        // The functions cannot be run here, so whatever follows an opening is taken on trust.
        let lexer = Lexer::read(&self.table).scanning(|_, text| Some(text.len()));
        for (index, token) in grammar.tokens.iter().enumerate() {
            let Some(Text { value, loc }) = &token.example else { continue };
            if lexer.classify(value) == Some(index as u32) {
                self.examples[index] = Some(value.clone());
            } else {
                diagnostics.error(*loc, format!("this text is not read as `{}`", token.name.text));
            }
        }
    }

    /// No pattern matches more than `hosted` literals.
    fn find_examples(&mut self, grammar: &Grammar, hosted: usize) {
        let lexer = Lexer::read(&self.table);
        let literal = |token: &Token| {
            matches!(token.kind, TokenKind::Literal).then(|| token.name.text.clone())
        };
        self.examples = grammar.tokens.iter().map(literal).collect_vec();
        self.separators = [" ", "\n", "\t"]
            .into_iter()
            .filter(|text| lexer.classify(text) == Some(SKIP))
            .map(String::from)
            .collect_vec();
        let mut missing = grammar
            .tokens
            .iter()
            .filter(|token| matches!(token.kind, TokenKind::Pattern(_)) && token.scan.is_none())
            .count();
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

/// The table as far as the dictionary. `hosted` says how many literals each token's pattern matches.
fn write(
    grammar: &Grammar,
    types: &Types,
    dfa: &Dfa<Accepts>,
    keywords: &[Vec<u32>],
    hosted: &[usize],
) -> Blob {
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
            let own = &grammar.tokens[token as usize];
            u8::from(own.scan.is_some()) * SCANNED
                + u8::from(matches!(own.kind, TokenKind::Skipped(_))) * SKIPPED
                + u8::from(own.ty.is_none() || own.means_text(types)) * PLAIN
                + u8::from(is_literal(token)) * LITERAL
                + u8::from(own.ignores_case) * CASELESS
                + u8::from(hosted[token as usize] > 0) * HOST
        })
        .collect_vec();
    let is_unseen = |token: u32| {
        matches!(grammar.tokens[token as usize].kind, TokenKind::Error | TokenKind::Skipped(_))
    };
    let mut listing = tokens.clone().filter(|&token| !is_unseen(token)).collect_vec();
    listing.sort_by_cached_key(|&token| (token == 0, !is_literal(token), name(token)));
    let (starts, classes): (Vec<u32>, Vec<u16>) =
        dfa.alphabet.wide().into_iter().map(|(start, class)| (start, class as u16)).unzip();
    let ascii = ('\0'..='\x7F').map(|character| dfa.alphabet.class(character) as u16).collect_vec();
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
    let bytes = |flags: &[bool]| flags.iter().map(|&flag| u8::from(flag)).collect_vec();
    let Adjacency { classes, is_open, pairs } = grammar.adjacency.clone().unwrap_or_default();
    let blob = equivalence::write(blob.number(any_word), grammar);
    blob.u32s(&classes).bytes(&bytes(&is_open)).bytes(&bytes(&pairs))
}
