//! A listing under way: it builds the set of the sentences of each length in turn, and reads it out.

use super::lengths::PhrasesByLength;
use super::recursion;
use super::restrictions::{self, Selection};
use super::sets::{NOTHING, Set, Sets};
use super::settings::Settings;
use super::walk::{Row, Walk, Word};
use crate::language::Language;
use crate::language::patterns::{Controls, Patterns};
use crate::plain::Reach;
use crate::plain::measures::MOST_WORDS;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::TextSet;
use ambigram_runtime::error::GenerateError;

/// The share of the work limit that is granted once more for the last sentences, when compiling
/// features away has used it all.
const LAST_SHARE: usize = 4;

/// What each word of a text that is refused is charged, for parsing it.
const STEPS_PER_REFUSED_WORD: usize = 64;

/// Why a listing ends early.
pub(super) enum RankError {
    Spent,
    Error(GenerateError),
}

impl From<Spent> for RankError {
    #[inline]
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

/// A listing under way.
pub(super) struct Listing<'t> {
    language: Language<'t>,
    without: Selection<'t>,
    using: Selection<'t>,
    patterns: Patterns<'t>,
    /// For each token, the set of its words once that is needed.
    spellings: Vec<Set>,
    words: Vec<Word>,
    sets: Sets,
    /// The phrases of the restricted grammar, once that is made.
    phrases: Option<PhrasesByLength>,
    /// If that grammar was made only up to some length, the length. It is made again for longer ones.
    exact_up_to: Option<u32>,
    /// The length to list next.
    length: u32,
    walk: Walk,
    /// In an unspaced or contextual grammar, where different words may make one text: the texts so far.
    given: Option<TextSet<String>>,
    budget: Budget,
    /// The budget that ran out while features were compiled away. The rules that were made by then
    /// give some sentences of the length at hand, and after those the listing ends in an error.
    overrun: Option<Budget>,
}

impl<'t> Listing<'t> {
    #[inline]
    pub fn new(language: Language<'t>, settings: &Settings) -> Result<Self, GenerateError> {
        let lexer = language.generator.lexer;
        Ok(Self {
            language,
            without: Selection::new(language, &settings.without)?,
            using: Selection::new(language, &settings.using)?,
            patterns: Patterns::new(language, &settings.examples, Controls::Avoided)?,
            spellings: alloc::vec![NOTHING; lexer.token_count()],
            words: Vec::new(),
            sets: Sets::new(),
            phrases: None,
            exact_up_to: None,
            length: settings.min_words.min(MOST_WORDS as usize + 1) as u32,
            walk: Walk::default(),
            given: (lexer.is_unspaced() || lexer.is_contextual()).then(TextSet::default),
            budget: Budget::new(settings.options.work(0)),
            overrun: None,
        })
    }

    /// Whether each text of the walk is a sentence, and a new one, with no further check.
    #[inline]
    pub fn needs_no_check(&self) -> bool {
        self.language.summarise().is_none() && self.given.is_none()
    }

    /// The error for a listing that has run out of work.
    #[cold]
    #[inline]
    pub fn spent(&self) -> GenerateError {
        self.language.spent(self.overrun.as_ref().unwrap_or(&self.budget))
    }

    /// The next row of the length at hand.
    #[inline]
    pub fn next_row(&mut self) -> Option<Row> {
        self.walk.next(&self.sets, &self.words, self.language.generator)
    }

    /// The next sentence, starting from a `row` that has been taken from the walk already.
    #[inline]
    pub fn search(
        &mut self,
        mut row: Option<Row>,
        settings: &Settings,
    ) -> Result<Option<String>, RankError> {
        // Rows that come to nothing keep no memory, so they are charged to a budget of their own,
        // which starts afresh after each sentence.
        let mut patience = Budget::new(settings.options.work(0));
        loop {
            match row {
                Some(Row::Text(text)) => {
                    if self.language.accepts(&text, &settings.options)?
                        && self.given.as_mut().is_none_or(|given| given.insert(&text))
                    {
                        return Ok(Some(text));
                    }
                    patience.charge(STEPS_PER_REFUSED_WORD * (1 + self.length as usize))?;
                }
                Some(Row::Skipped) => patience.charge(self.length as usize)?,
                None if self.start_length(settings)? => {}
                None => return Ok(None),
            }
            row = self.next_row();
        }
    }

    /// Starts the walk on the sentences of the next length, unless there are no more.
    #[inline]
    fn start_length(&mut self, settings: &Settings) -> Result<bool, RankError> {
        if self.overrun.is_some() {
            return Err(RankError::Spent);
        }
        let most = settings.max_words.unwrap_or(usize::MAX);
        while self.length as usize <= most {
            // The phrases of a whole grammar tell when to stop, and which lengths to skip.
            if let Some(phrases) = &self.phrases
                && self.exact_up_to.is_none()
            {
                if phrases.is_finished() {
                    break;
                }
                if phrases.next > self.length {
                    self.length = phrases.next;
                    continue;
                }
            }
            if self.length > MOST_WORDS {
                return Err(RankError::Spent);
            }
            if let Some(phrases) = &mut self.phrases
                && self.exact_up_to.is_none_or(|bound| self.length <= bound)
            {
                let mut set = NOTHING;
                while phrases.next <= self.length {
                    set = phrases.advance(&mut self.sets, &mut self.budget)?;
                }
                self.walk.start(&self.sets, set);
                self.length += 1;
                return Ok(true);
            }
            // Reaching an eighth further keeps the grammar from being made again for every length.
            let bound = most.min((self.length + self.length / 8) as usize);
            self.prepare(settings, bound as u32)?;
        }
        Ok(false)
    }

    /// Makes the restricted grammar, for sentences of up to `bound` words at least.
    #[inline]
    fn prepare(&mut self, settings: &Settings, bound: u32) -> Result<(), RankError> {
        let language = self.language;
        let mut plain = language.plain(Reach { words: bound, ..Reach::ALL }, &mut self.budget);
        if self.budget.is_spent() {
            let last = Budget::new(settings.options.work(0) / LAST_SHARE);
            self.overrun = Some(core::mem::replace(&mut self.budget, last));
        }
        self.budget.charge(plain.rules.len() / 4)?;
        plain.drop_unspellable(language);
        self.patterns.drop_empty_classes(&mut plain);
        if !self.without.is_empty() {
            plain.retain(&mut |rule, body| !self.without.has(rule, body));
        }
        if settings.is_thinned {
            restrictions::thin_lexicon(&mut plain, &self.using);
        }
        if let Some(limit) = settings.max_recursion {
            plain = recursion::unfold(language, &plain, limit, bound, &mut self.budget)?;
        }
        if !self.using.is_empty() {
            restrictions::require(&mut plain, &self.using);
        }
        let spell = &mut |token, class| match class {
            Some(class) => {
                let texts = self.patterns.texts_in(token, class);
                Ok(self.add_words(token, texts))
            }
            None => self.spell(token, settings),
        };
        let phrases = PhrasesByLength::new(&plain, language, spell);
        self.phrases = Some(phrases.map_err(RankError::Error)?);
        self.exact_up_to = plain.is_partial.then_some(bound);
        Ok(())
    }

    /// The set of the texts of `token`, each as a row of one word.
    #[inline]
    fn spell(&mut self, token: u32, settings: &Settings) -> Result<Set, GenerateError> {
        if self.spellings[token as usize] == NOTHING {
            let texts = match self.language.fixed_text(token) {
                Some(text) => alloc::vec![text.into()],
                None => match self.language.first_word(token).filter(|_| settings.is_thinned) {
                    Some(word) => alloc::vec![word],
                    None => self.patterns.texts(token)?,
                },
            };
            self.spellings[token as usize] = self.add_words(token, texts);
        }
        Ok(self.spellings[token as usize])
    }

    /// The set of these `texts` of `token`.
    #[inline]
    fn add_words(&mut self, token: u32, texts: Vec<String>) -> Set {
        let start = self.words.len() as u32;
        let is_doubtful = self.language.is_doubtful(token);
        for text in texts {
            self.words.push(Word { token, spaced: [" ", &text].concat(), is_doubtful });
        }
        self.sets.words(start..self.words.len() as u32)
    }
}
