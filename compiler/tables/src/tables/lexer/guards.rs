//! The conditions and the guarded tokens of a grammar (see `ambigram_format::lexer::guards`).

use super::nfa::Nfa;
use super::patterns::parse;
use super::subsets::Matcher;
use super::{LexerTables, MOST_STATES};
use crate::tables::TableWriter;
use ambigram_format::lexer::capitals::{Cases, capital, small};
use ambigram_format::lexer::guards::{Conditions, Guard, Start};
use ambigram_format::lexer::{DEAD, Lexer};
use ambigram_format::table::{NONE, Sections};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Text, Token, TokenId, TokenKind, Types};
use ambigram_model::sets::{CollectVec, FastMap, empty_lists};

/// How many texts of a pattern are tried that lead to the same states. Some may be reserved words.
const MOST_ALIKE: usize = 8;

/// The DFA of a grammar's conditions.
pub(crate) struct ConditionTable {
    table: Vec<u8>,
    /// Some characters of each class.
    samples: Vec<char>,
}

impl ConditionTable {
    /// There is none if the grammar has no guards.
    pub(super) fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        let patterns = grammar.lexing.conditions.as_ref()?;
        let mut nfa = Nfa::default();
        for Text { value, loc } in patterns {
            if let Err(reason) = add_condition(&mut nfa, value) {
                diagnostics.error(*loc, format!("bad pattern: {reason}"));
            }
        }
        let all = (0..nfa.starts.len() as u32).collect_vec();
        let Matcher { dfa, matches } =
            Matcher::new(&nfa, &[all], MOST_STATES).unwrap_or_else(|| {
                let message = format!("the conditions would need more than {MOST_STATES} states");
                diagnostics.error(patterns[0].loc, message).help("use fewer counted repetitions");
                Matcher::empty(1)
            });
        let bits = |state: usize| matches[state].iter().fold(0, |bits, index| bits | 1 << index);
        let table = TableWriter::default()
            .u32s(&dfa.alphabet.starts)
            .u32s(&dfa.alphabet.classes)
            .number(dfa.alphabet.size)
            .u16s(&dfa.next)
            .u32s_by(matches.len(), &bits)
            .finish();
        Some(Self { table, samples: dfa.alphabet.samples() })
    }

    /// The table of the guarded tokens, which ends with this one.
    pub(super) fn with_guards(&self, grammar: &Grammar) -> Vec<u8> {
        let mut bases = Vec::new();
        let mut guards = Vec::new();
        let mut by_base = empty_lists(grammar.written_tokens());
        for index in 0..grammar.written_tokens() {
            let Some(own) = &grammar.tokens[index].guarded else { continue };
            bases.push(own.base.0);
            guards.push([own.guard.is_capital.into(), own.guard.wanted, own.guard.unwanted]);
            by_base[own.base.index()].push(index as u32);
        }
        let first = grammar.written_tokens() - bases.len();
        let table = TableWriter::default()
            .number(first)
            .u32s(&bases)
            .u32s(guards.as_flattened())
            .lists(&by_base[..first])
            .finish();
        [table, self.table.clone()].concat()
    }
}

fn add_condition(nfa: &mut Nfa, pattern: &str) -> Result<(), String> {
    // A condition is about the start of a word in any case.
    let hir = parse(pattern.strip_prefix('^').unwrap_or(pattern))?;
    nfa.add_pattern(&hir)?;
    if hir.properties().minimum_len() == Some(0) {
        return Err("it can be empty, so every word starts with it".into());
    }
    Ok(())
}

/// Finds the texts of written tokens that guards admit.
pub(crate) struct Examples<'g> {
    grammar: &'g Grammar,
    types: &'g Types,
    tables: &'g LexerTables,
    lexer: Lexer<'g>,
    conditions: Conditions<'g>,
    /// A character of each class that the patterns and the conditions tell apart, at the least.
    samples: Vec<char>,
    found: FastMap<(TokenId, Guard), Option<String>>,
    /// The guards for which the lexicon has been searched.
    searched: Vec<Guard>,
}

impl<'g> Examples<'g> {
    /// There are none if the grammar has no guards.
    pub fn new(grammar: &'g Grammar, types: &'g Types, tables: &'g LexerTables) -> Option<Self> {
        let own = tables.conditions.as_ref()?;
        let lexer = Lexer::read(&tables.table);
        #[cfg(feature = "general")]
        let lexer = match &grammar.lexicon {
            Some(lexicon) => lexer.with_words(&lexicon.table),
            None => lexer,
        };
        let mut samples = Vec::new();
        for sample in ('a'..='z').chain(tables.dfa.alphabet.samples()).chain(own.samples.clone()) {
            for case in [sample, small(sample), capital(sample)] {
                if !samples.contains(&case) {
                    samples.push(case);
                }
            }
        }
        let conditions = Conditions::read(&mut Sections::new(&own.table), Cases::UNICODE);
        let found = FastMap::default();
        Some(Self {
            grammar,
            types,
            tables,
            lexer,
            conditions,
            samples,
            found,
            searched: Vec::new(),
        })
    }

    /// Whether some text of `token` meets the conditions of `guard`. A lexicon may gain such a word.
    pub fn can_meet(&mut self, token: TokenId, guard: Guard) -> bool {
        let own = self.grammar.token(token);
        match own.kind {
            _ if !guard.has_conditions() => true,
            TokenKind::Literal => guard.admits(self.conditions.start_of(&own.name.text)),
            TokenKind::Pattern(_) => {
                self.find(token, Guard { is_capital: false, ..guard }).is_some()
            }
            _ => guard.wanted & guard.unwanted == 0,
        }
    }

    /// The part of `guard` that is left to the lexer, given that `token` can meet it.
    pub fn undecided(&self, token: TokenId, guard: Guard) -> Guard {
        let own = self.grammar.token(token);
        let TokenKind::Literal = own.kind else { return guard };
        let is_capital = guard.is_capital && Cases::UNICODE.capitalise(&own.name.text).is_some();
        Guard { is_capital, ..Guard::default() }
    }

    /// A text of `token` that can be printed under `guard`. It is the usual example if that will do.
    pub fn find(&mut self, token: TokenId, guard: Guard) -> Option<String> {
        let usual = self.tables.examples[token.index()].clone();
        if usual.as_ref().is_some_and(|usual| self.can_print(token, guard, usual)) {
            return usual;
        } else if self.grammar.token(token).is_word_class() {
            self.search_lexicon(guard);
        } else if !self.found.contains_key(&(token, guard)) {
            self.found.insert((token, guard), self.search_pattern(token, guard));
        }
        self.found.get(&(token, guard))?.clone()
    }

    fn can_print(&self, token: TokenId, guard: Guard, word: &str) -> bool {
        guard.admits(self.conditions.start_of(word))
            && guard.reads_back(word, Cases::UNICODE, &|text| self.lexer.is_text_of(token.0, text))
    }

    /// Finds a word of each class at once.
    fn search_lexicon(&mut self, guard: Guard) {
        let Some(words) = self.lexer.words().filter(|_| !self.searched.contains(&guard)) else {
            return;
        };
        self.searched.push(guard);
        let mut found = std::mem::take(&mut self.found);
        let is_wanted = &mut |front: &str| guard.may_admit(self.conditions.start_of(front));
        words.search(is_wanted, &mut |class, form| {
            let key = (TokenId(class), guard);
            if !found.contains_key(&key) && self.can_print(key.0, guard, form) {
                found.insert(key, Some(form.into()));
            }
        });
        self.found = found;
    }

    /// Runs a pattern and the conditions side by side on every text, the shortest first.
    fn search_pattern(&self, token: TokenId, guard: Guard) -> Option<String> {
        let dfa = &self.tables.dfa;
        let mut visits: FastMap<(u16, Start, bool), usize> = FastMap::default();
        let mut queue = vec![(self.lexer.root(token.0), Start::EMPTY, String::new())];
        let mut done = 0;
        while let Some((state, start, text)) = queue.get(done).cloned() {
            done += 1;
            if dfa.labels[usize::from(state)][0] != NONE && self.can_print(token, guard, &text) {
                return Some(text);
            }
            for &sample in &self.samples {
                let next = dfa.step(state, sample);
                let longer = self.conditions.step(start, sample);
                if next == DEAD || !guard.may_admit(longer) {
                    continue;
                }
                let text = format!("{text}{sample}");
                let count = visits
                    .entry((next, longer, Cases::UNICODE.capitalise(&text).is_some()))
                    .or_default();
                *count += 1;
                if *count <= MOST_ALIKE {
                    queue.push((next, longer, text));
                }
            }
        }
        None
    }

    /// Reports a token whose meaning borrows from the text, if it would have to lose a capital.
    pub fn refuse_borrowed_capitals(
        &self,
        guarded: &[Token],
        diagnostics: &mut Diagnostics,
    ) -> Option<()> {
        for token in guarded {
            let Some(own) = token.guarded.as_ref().filter(|own| own.guard.is_capital) else {
                continue;
            };
            if token.ty.is_some_and(|ty| self.types.borrows(ty)) && self.needs_small(own.base) {
                let name = &token.name.text;
                let message = format!("`{name}` borrows its text, so it cannot lose a capital");
                diagnostics
                    .error(token.name.loc, message)
                    .note("it can be the first word after `%capital`")
                    .help(format!("write `token {name}: String`"));
                return None;
            }
        }
        Some(())
    }

    /// Whether a pattern goes on in another way after some small first letter than after its capital.
    fn needs_small(&self, token: TokenId) -> bool {
        let step = |letter| self.tables.dfa.step(self.lexer.root(token.0), letter);
        self.samples.iter().any(|&own| step(own) != DEAD && step(own) != step(capital(own)))
    }
}
