//! Listing a language by length (Erbach, "A Bottom-Up Algorithm for Parsing and Generation").
//!
//! Phrases are built from shorter ones, as in the paper. But all those of one category and length
//! are one automaton (`sets`), which holds each once however often it is derived, and is often
//! exponentially smaller than their list. A sentence then costs little more than its text (`walk`).

mod lengths;
mod recursion;
mod restrictions;
mod sets;
mod walk;

use crate::language::Language;
use crate::language::patterns::{Controls, Patterns};
use crate::plain::Reach;
use crate::plain::measures::MOST_WORDS;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_runtime::error::GenerateError;
use ambigram_runtime::options::Options;
use core::fmt;
use lengths::Lengths;
use restrictions::{Names, Selection};
use sets::{NOTHING, Set, Sets};
use walk::{Row, Walk, Word};

/// The share of the work limit that is granted once more for the last sentences, when compiling
/// features away has used it all.
const LAST_SHARE: usize = 4;

/// The sentences of a category: shortest first, none twice, and each made when it is asked for.
///
/// Its own methods restrict it, and start it afresh. An error is the last item, so a listing that
/// ends without one is whole.
#[must_use = "iterators are lazy"]
pub struct Sentences<'t> {
    language: Language<'t>,
    settings: Settings,
    listing: Option<Box<Listing<'t>>>,
    is_over: bool,
}

#[derive(Clone, Debug, Default)]
struct Settings {
    options: Options,
    min_words: usize,
    max_words: Option<usize>,
    is_thinned: bool,
    max_recursion: Option<usize>,
    without: Names,
    using: Names,
    examples: Vec<(String, String)>,
}

impl<'t> Sentences<'t> {
    #[doc(hidden)]
    pub fn new(language: Language<'t>, options: &Options) -> Self {
        let settings = Settings { options: options.clone(), ..Settings::default() };
        Self { language, settings, listing: None, is_over: false }
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        Self { listing: None, is_over: false, ..self }
    }

    /// Starts at the sentences of so many tokens.
    pub fn min_words(self, words: usize) -> Self {
        self.with(|settings| settings.min_words = words)
    }

    /// Ends after the sentences of so many tokens.
    pub fn max_words(self, words: usize) -> Self {
        self.with(|settings| settings.max_words = Some(words))
    }

    /// Keeps only the first of like entries: the rules of one category that have the same features
    /// and the same number of literals, and no other daughter.
    pub fn one_word_per_class(self) -> Self {
        self.with(|settings| settings.is_thinned = true)
    }

    /// Lets a phrase lie within at most so many others of its own category, and a list have one
    /// item more than that.
    pub fn max_recursion(self, depth: usize) -> Self {
        self.with(|settings| settings.max_recursion = Some(depth))
    }

    /// Leaves out a rule such as `np = np pp`, or all those of a category such as `pp`.
    pub fn without_rule(self, rule: &str) -> Self {
        self.with(|settings| settings.without.rules.push(rule.into()))
    }

    /// Leaves out a literal, given by its text, or another token, given by its name.
    pub fn without_word(self, word: &str) -> Self {
        self.with(|settings| settings.without.words.push(word.into()))
    }

    /// Lists only the sentences that use this rule or category, or another that is given to this
    /// method or to [`using_word`](Self::using_word).
    pub fn using_rule(self, rule: &str) -> Self {
        self.with(|settings| settings.using.rules.push(rule.into()))
    }

    /// As [`using_rule`](Self::using_rule), for a literal or another token.
    pub fn using_word(self, word: &str) -> Self {
        self.with(|settings| settings.using.words.push(word.into()))
    }

    /// Spells the pattern token with this name in each of these ways, instead of one short one.
    pub fn examples(self, token: &str, texts: impl IntoIterator<Item: Into<String>>) -> Self {
        let examples = texts.into_iter().map(|text| (token.into(), text.into()));
        self.with(|settings| settings.examples.extend(examples))
    }

    /// An error that says why the category has no sentence at all, if that is so. The listing of such
    /// a category is simply empty. The restrictions of this listing play no part.
    ///
    /// It is `None` if there is a sentence, or if a tenth of the work limit does not settle that.
    #[must_use]
    pub fn why_empty(&self) -> Option<GenerateError> {
        let options = &self.settings.options;
        let mut all = Self::new(self.language, &options.clone().work_limit(options.work(0) / 10));
        all.settings.examples.clone_from(&self.settings.examples);
        all.next().is_none().then(|| self.language.no_sentence(options))
    }

    /// The next sentence, whatever it takes.
    #[inline(never)]
    fn search(&mut self, row: Option<Row>) -> Result<Option<String>, GenerateError> {
        let listing = match &mut self.listing {
            Some(listing) => listing,
            None => self.listing.insert(Box::new(Listing::new(self.language, &self.settings)?)),
        };
        listing.search(row, &self.settings).map_err(|halt| match halt {
            Halt::Spent => self.language.spent(listing.overrun.as_ref().unwrap_or(&listing.budget)),
            Halt::Error(error) => error,
        })
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, GenerateError>;

    fn next(&mut self) -> Option<Self::Item> {
        let row = match &mut self.listing {
            Some(listing) => match listing.next_row() {
                Some(Row::Text(text))
                    if self.language.judge().is_none() && listing.given.is_none() =>
                {
                    return Some(Ok(text));
                }
                row => row,
            },
            None if self.is_over => return None,
            None => None,
        };
        let item = self.search(row).transpose();
        if !matches!(item, Some(Ok(_))) {
            (self.listing, self.is_over) = (None, true);
        }
        item
    }
}

impl core::iter::FusedIterator for Sentences<'_> {}

impl fmt::Debug for Sentences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sentences").field(&self.settings).finish()
    }
}

enum Halt {
    Spent,
    Error(GenerateError),
}

impl From<Spent> for Halt {
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

/// A listing under way.
struct Listing<'t> {
    language: Language<'t>,
    without: Selection<'t>,
    using: Selection<'t>,
    patterns: Patterns<'t>,
    /// For each token, the set of its words once that is needed.
    spellings: Vec<Set>,
    words: Vec<Word>,
    sets: Sets,
    /// The phrases, and the length past which they may lack some.
    lengths: Option<(Lengths, Option<u32>)>,
    /// The length to list next.
    length: u32,
    walk: Walk,
    /// In an unspaced grammar, where different words may make one text: the texts so far.
    given: Option<BTreeSet<String>>,
    budget: Budget,
    /// The budget that ran out while features were compiled away. The rules that were made by then
    /// give some sentences of the length at hand, and after those the listing ends in an error.
    overrun: Option<Budget>,
}

impl<'t> Listing<'t> {
    fn new(language: Language<'t>, settings: &Settings) -> Result<Self, GenerateError> {
        Ok(Self {
            language,
            without: Selection::new(language, &settings.without)?,
            using: Selection::new(language, &settings.using)?,
            patterns: Patterns::new(language, &settings.examples, Controls::Avoided)?,
            spellings: alloc::vec![NOTHING; language.generator.lexer.token_count()],
            words: Vec::new(),
            sets: Sets::new(),
            lengths: None,
            length: settings.min_words.min(MOST_WORDS as usize + 1) as u32,
            walk: Walk::default(),
            given: language.generator.lexer.is_unspaced().then(BTreeSet::new),
            budget: Budget::new(settings.options.work(0)),
            overrun: None,
        })
    }

    #[inline]
    fn next_row(&mut self) -> Option<Row> {
        self.walk.next(&self.sets, &self.words, self.language.generator)
    }

    fn search(
        &mut self,
        mut row: Option<Row>,
        settings: &Settings,
    ) -> Result<Option<String>, Halt> {
        // Rows that come to nothing keep no memory, so only those in a run count.
        let mut patience = Budget::new(settings.options.work(0));
        loop {
            match row {
                Some(Row::Text(text)) => {
                    if self.language.accepts(&text, &settings.options)?
                        && self.given.as_mut().is_none_or(|given| given.insert(text.clone()))
                    {
                        return Ok(Some(text));
                    }
                    patience.charge(64 * (1 + self.length as usize))?;
                }
                Some(Row::Skipped) => patience.charge(self.length as usize)?,
                None if self.start_length(settings)? => {}
                None => return Ok(None),
            }
            row = self.next_row();
        }
    }

    /// Starts the walk on the sentences of the next length, unless there are no more.
    fn start_length(&mut self, settings: &Settings) -> Result<bool, Halt> {
        if self.overrun.is_some() {
            return Err(Halt::Spent);
        }
        let most = settings.max_words.unwrap_or(usize::MAX);
        while self.length as usize <= most {
            match &mut self.lengths {
                Some((lengths, None)) if lengths.is_finished() => break,
                Some((lengths, None)) if lengths.next > self.length => self.length = lengths.next,
                _ if self.length > MOST_WORDS => return Err(Halt::Spent),
                Some((lengths, bound)) if bound.is_none_or(|bound| self.length <= bound) => {
                    let mut set = NOTHING;
                    while lengths.next <= self.length {
                        set = lengths.advance(&mut self.sets, &mut self.budget)?;
                    }
                    self.walk.start(&self.sets, set);
                    self.length += 1;
                    return Ok(true);
                }
                _ => self
                    .prepare(settings, most.min((self.length + self.length / 8) as usize) as u32)?,
            }
        }
        Ok(false)
    }

    /// Makes the restricted grammar, for sentences of up to `bound` words at least.
    fn prepare(&mut self, settings: &Settings, bound: u32) -> Result<(), Halt> {
        let language = self.language;
        let mut plain = language.plain(Reach { words: bound, ..Reach::ALL }, &mut self.budget);
        if self.budget.is_spent() {
            let last = Budget::new(settings.options.work(0) / LAST_SHARE);
            self.overrun = Some(core::mem::replace(&mut self.budget, last));
        }
        self.budget.charge(plain.rules.len() / 4)?;
        plain.drop_unspellable(language);
        if !self.without.is_empty() {
            plain.retain(&mut |rule, body| !self.without.has(rule, body));
        }
        if settings.is_thinned {
            restrictions::thin_lexicon(&mut plain, &self.using);
        }
        if let Some(limit) = settings.max_recursion {
            plain = recursion::unfold(language, &plain, (limit, bound), &mut self.budget)?;
        }
        if !self.using.is_empty() {
            restrictions::insist(&mut plain, &self.using);
        }
        let lengths = Lengths::new(&plain, &mut |token| self.spell(token)).map_err(Halt::Error)?;
        self.lengths = Some((lengths, plain.is_partial.then_some(bound)));
        Ok(())
    }

    fn spell(&mut self, token: u32) -> Result<Set, GenerateError> {
        if self.spellings[token as usize] == NOTHING {
            let (generator, start) = (self.language.generator, self.words.len() as u32);
            let texts = if generator.lexer.is_literal(token) {
                alloc::vec![generator.lexer.name(token).into()]
            } else {
                self.patterns.texts(token)?
            };
            let is_doubtful = generator.tables.doubtful[token as usize] != 0;
            for text in texts {
                self.words.push(Word { token, spaced: [" ", &text].concat(), is_doubtful });
            }
            self.spellings[token as usize] = self.sets.words(start..self.words.len() as u32);
        }
        Ok(self.spellings[token as usize])
    }
}
