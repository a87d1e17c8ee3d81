//! Finding short sentences of one grammar that another refuses.
//!
//! Whether there are any is undecidable. So sentences are listed by length and parsed, and the
//! outcome says up to which length that was done in full. A large lexicon ends that early, so
//! narrower listings then reach further: through the edited rules, and with one word of each class.
//! Random sentences come last, for what only another spelling of a token shows.

use super::edit::Edit;
use crate::arguments::Example;
use crate::console::Console;
use crate::exit::Stop;
use crate::message::Message;
use crate::sentence;
use ambigram_engines::language::Language;
use ambigram_engines::listing::Sentences;
use ambigram_engines::parse::matches::candidates;
use ambigram_engines::sample::Samples;
use ambigram_interpreter::Interpreter;
use ambigram_runtime::error::GenerateErrorKind;
use ambigram_runtime::lexer::{ByTable, Cursor, END, UNKNOWN};
use ambigram_runtime::options::Options;
use rayon::prelude::*;
use std::collections::HashSet;

/// How many sentences are parsed at a time.
const RUN: usize = 128;

/// How many listed sentences a random one counts as, since it is longer.
const SAMPLE_COST: usize = 10;

/// How many trees of an unspaced sentence are looked at for its length.
const TREES: usize = 64;

/// The search for the sentences that the `own` grammar has and the `other` lacks.
pub struct Search<'a> {
    pub own: &'a Interpreter<'static>,
    pub other: &'a Interpreter<'static>,
    pub edit: &'a Edit,
    pub examples: &'a [Example],
    /// How many sentences are wanted.
    pub count: usize,
    pub max_words: usize,
    /// How many sentences each listing may try.
    pub tries: usize,
}

/// Which sentences were all compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// Those with fewer words than this.
    Below(usize),
    All,
}

/// A sentence of the own grammar.
#[derive(Clone)]
pub struct Candidate {
    pub words: usize,
    pub text: String,
}

/// How a listing ended.
struct ListingEnd {
    reach: Reach,
    /// Whether a limit ended it while its sentences were still of use.
    is_cut_short: bool,
}

pub struct Outcome {
    /// Shortest first.
    pub found: Vec<Candidate>,
    /// Whether there are more than were wanted.
    pub has_more: bool,
    pub reach: Reach,
    /// Whether a limit on tries or work ended the full listing.
    pub is_cut_short: bool,
}

/// The state of a [`Search`].
struct Run<'a> {
    search: &'a Search<'a>,
    language: Language<'a>,
    console: &'a mut Console,
    tried: HashSet<String>,
    /// Shortest first.
    found: Vec<Candidate>,
    /// The length of the shortest sentence for which a parser passed its limit.
    undecided: Option<usize>,
}

impl Search<'_> {
    pub fn run(&self, console: &mut Console) -> Result<Outcome, Stop> {
        self.own.with_language(|language, options| {
            let tried = HashSet::new();
            let found = Vec::new();
            Run { search: self, language, console, tried, found, undecided: None }.all(options)
        })
    }

    /// Whether only the own grammar has a text, unless a limit leaves that open.
    fn is_own_alone(&self, text: &str) -> Option<bool> {
        let has = |interpreter| match sentence::read(interpreter, text) {
            Ok(_) => Some(true),
            Err(error) => sentence::is_refusal(&error).then_some(false),
        };
        Some(!has(self.other)? && has(self.own)?)
    }
}

impl Run<'_> {
    /// Goes through all the stages of the search.
    fn all(mut self, options: &Options) -> Result<Outcome, Stop> {
        let &Search { edit, count, examples, .. } = self.search;
        let language = self.language;
        let examples: Vec<_> =
            examples.iter().filter(|it| edit.patterns.contains(&&*it.token)).collect();
        let plain = || Sentences::new(language, options);
        let spelt = || examples.iter().fold(plain(), |all, it| all.examples(&it.token, [&it.text]));
        let edited = || edit.rules.iter().fold(spelt(), |all, rule| all.using_rule(rule));

        // First all the sentences, by length.
        let ListingEnd { reach, is_cut_short } = self.list(spelt())?;
        let reach = self.undecided.map_or(reach, |words| reach.min(Reach::Below(words)));
        let is_cut_short = is_cut_short || self.undecided.is_some();
        // Then longer ones that use the edited rules, and then only one word of each class.
        if is_cut_short && let Reach::Below(words) = reach {
            let needs_narrowing =
                edit.rules.is_empty() || self.list(edited().min_words(words))?.is_cut_short;
            if needs_narrowing {
                self.list(edited().min_words(words).one_word_per_class())?;
            }
        }
        // Then those in which a pattern token is spelt like a keyword of the other grammar.
        let lexer = language.generator.lexer;
        let mut hosts = Vec::new();
        for &word in &edit.keywords {
            let tokens = match lexer.is_contextual() {
                true => candidates(lexer, word, false),
                false => Vec::from_iter(lexer.classify(word)),
            };
            for token in tokens.into_iter().filter(|&it| (it as usize) < lexer.token_count()) {
                let is_taken =
                    edit.patterns.contains(&lexer.name(token)) && !lexer.is_literal(token);
                if is_taken && (language.converts)(token, word) {
                    hosts.push((lexer.name(token), word));
                }
            }
        }
        if !hosts.is_empty() {
            let spelt =
                hosts.iter().fold(plain(), |all, &(token, word)| all.examples(token, [word]));
            self.list(hosts.iter().fold(spelt, |all, (token, _)| all.using_word(token)))?;
        }
        // Last, random ones.
        if edit.has_new_patterns || (self.found.is_empty() && reach != Reach::All) {
            let samples = Samples::new(language, 0, options);
            self.draw(
                examples.iter().fold(samples, |all, it| all.examples(&it.token, [&it.text])),
            )?;
        }
        let has_more = self.found.len() > count;
        self.found.truncate(count);
        Ok(Outcome { found: self.found, has_more, reach, is_cut_short })
    }

    /// How many words a sentence of the own grammar has: if it has several cuts, in the fewest.
    fn words(&self, text: &str) -> usize {
        let lexer = self.language.generator.lexer;
        if lexer.is_unspaced() || lexer.is_contextual() {
            let Ok(readings) = self.search.own.parse(text) else { return 0 };
            let trees = readings.outlines().take(TREES).flatten();
            let words = trees.map(|tree| tree.0.iter().filter(|part| part.is_word).count());
            return words.min().unwrap_or(0);
        }
        let mut cursor = Cursor::new(lexer, text);
        let tokens = std::iter::repeat_with(|| cursor.take::<ByTable>().token);
        tokens.take_while(|&token| token != END && token != UNKNOWN).count()
    }

    /// The length from which a sentence is of no more use.
    fn bound(&self) -> usize {
        let last = self.found.get(self.search.count);
        last.map_or(self.search.max_words.saturating_add(1), |last| last.words)
    }

    /// The end of a listing that has got to sentences of so many `words`.
    fn ended_below(&self, words: usize) -> ListingEnd {
        ListingEnd { reach: Reach::Below(words), is_cut_short: words < self.bound() }
    }

    /// Parses the `candidates` that are new, and keeps those that only the own grammar has.
    fn compare(&mut self, mut candidates: Vec<Candidate>) -> Result<(), Stop> {
        candidates.retain(|candidate| self.tried.insert(candidate.text.clone()));
        let search = self.search;
        let answers: Vec<_> =
            candidates.par_iter().map(|candidate| search.is_own_alone(&candidate.text)).collect();
        for (candidate, is_own_alone) in candidates.into_iter().zip(answers) {
            let words = candidate.words;
            match is_own_alone {
                Some(true) => self.found.push(candidate),
                Some(false) => {}
                None => self.undecided = Some(self.undecided.unwrap_or(words).min(words)),
            }
        }
        self.found.sort_by_key(|found| found.words);
        self.console.flush()
    }

    /// Compares the sentences of a listing.
    fn list(&mut self, listing: Sentences<'_>) -> Result<ListingEnd, Stop> {
        let mut run = Vec::new();
        let mut end = ListingEnd { reach: Reach::All, is_cut_short: false };
        let mut last = 0;
        for (index, text) in listing.enumerate() {
            let text = match text {
                Ok(text) => text,
                Err(error) if *error.kind() == GenerateErrorKind::BadToken => {
                    return Err(Message::error(error).into());
                }
                Err(error) if *error.kind() == GenerateErrorKind::NoExample => {
                    return Err(Message::error(error)
                        .help("`--example TOKEN=TEXT` gives one")
                        .into());
                }
                Err(_) => {
                    end = self.ended_below(last);
                    break;
                }
            };
            last = self.words(&text);
            if last >= self.bound() || index >= self.search.tries {
                end = self.ended_below(last);
                break;
            }
            run.push(Candidate { words: last, text });
            if run.len() == RUN {
                self.compare(std::mem::take(&mut run))?;
            }
        }
        self.compare(run)?;
        Ok(end)
    }

    /// Compares sentences that use every rule, and then random ones, shortest first.
    fn draw(&mut self, samples: Samples<'_>) -> Result<(), Stop> {
        let mut samples = samples.max_words(self.search.max_words);
        let covering = samples.covering().map(|covering| covering.sentences).unwrap_or_default();
        let texts = covering.into_iter().chain(samples.map_while(Result::ok));
        let texts = texts.take(self.search.tries / SAMPLE_COST);
        let mut texts: Vec<_> =
            texts.map(|text| Candidate { words: self.words(&text), text }).collect();
        texts.sort_by_key(|candidate| (candidate.words, candidate.text.len()));
        for run in texts.chunks(RUN) {
            let bound = self.bound();
            self.compare(
                run.iter().filter(|candidate| candidate.words < bound).cloned().collect(),
            )?;
        }
        Ok(())
    }
}
