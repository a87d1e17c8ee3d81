//! Completion in a contextual grammar, where the rules cut the prefix into words.

use super::unfinished::each_token_ahead;
use super::{Completer, Completion, LastWord};
use crate::parse::contextual::Words;
use crate::parse::{Cuts, Expectation};
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::{Bookmark, END, Lexeme, Lexer, Reader};

/// Stands for the first token of a line that has only its indentation so far.
const PLACEHOLDER: &str = "\0";

impl<'t> Completer<'t> {
    #[inline]
    pub(super) fn run_in_context(
        &self,
        prefix: &str,
        last_word: LastWord,
    ) -> Result<Completion<'t>, ParseError> {
        let words = self.words_in_context(prefix)?;
        let cuts = Cuts::of_words(prefix, &words, &self.options)?;
        let viable = self.viable.as_deref();
        let options = self.options.clone().with_rough_errors();
        let is_sentence = self.parser.forest(self.entry, prefix, &options).is_ok();
        let choose =
            |frontier| self.choose_in_context(prefix, &words, last_word, is_sentence, frontier);
        let completion =
            self.parser.choose_at_frontier(self.entry, cuts, viable, &self.options, choose)?;
        Ok(Completion { is_sentence, ..completion })
    }

    /// The words of `prefix`, as they are read if the text goes on. So the end of the prefix neither
    /// ends its line nor closes its blocks, and the indentation of a new line counts.
    #[inline]
    fn words_in_context(&self, prefix: &str) -> Result<Words, ParseError> {
        let tables = &self.parser.lexer.contextual;
        let is_at_margin =
            tables.is_indented() && prefix.trim_end_matches([' ', '\t']).ends_with('\n');
        let text = [prefix, if is_at_margin { PLACEHOLDER } else { "" }].concat();
        let (mut words, mut guide) =
            self.parser.read_in_context(self.entry, &text, &self.options)?;
        let end = prefix.len() as u32;
        while let Some(word) = words.all.last()
            && word.start >= end
            && !(is_at_margin && word.end == end)
        {
            words.all.pop();
            words.places.pop();
        }
        for word in &mut words.all {
            word.end = word.end.min(end);
        }
        words.last.end = words.last.end.min(prefix.len());
        // Skipped text is refused at the end of a sentence that ends in `%tight`, but more may come.
        let mut rest =
            Reader::new(self.parser.lexer, prefix.get(words.last.start..).unwrap_or_default());
        let is_blank =
            guide.allows(END) && rest.read_plainly(Bookmark::default()).lexeme.token == END;
        if is_blank || words.last.start >= prefix.len() {
            words.last = Lexeme { token: END, start: prefix.len(), end: prefix.len() };
        }
        Ok(words)
    }

    /// The tokens after the whole prefix, or else those that its shortest unfinished word can become.
    /// The `frontier` has the furthest place first.
    #[inline]
    fn choose_in_context(
        &self,
        prefix: &str,
        words: &Words,
        last_word: LastWord,
        is_sentence: bool,
        frontier: Vec<Expectation>,
    ) -> Option<Completion<'t>> {
        let mut after_all = None;
        for expectation in &frontier {
            let completion = self.completion_at(prefix, words, expectation);
            let has_tokens = completion.allowed.contains(&true);
            if expectation.start < prefix.len() {
                if has_tokens {
                    return Some(completion);
                }
            } else if after_all.is_none() && (has_tokens || is_sentence) {
                after_all = Some(completion);
                if last_word == LastWord::MayBeWhole {
                    break;
                }
            }
        }
        after_all
    }

    /// The written tokens that are expected at a place, and can start with all that follows it.
    #[inline]
    fn completion_at(
        &self,
        prefix: &str,
        words: &Words,
        expectation: &Expectation,
    ) -> Completion<'t> {
        let lexer = self.parser.lexer;
        let tables = &lexer.contextual;
        let Expectation { place, start, allowed: expected } = expectation;
        let before = words.places.partition_point(|own| own < place).checked_sub(1);
        let touches = before.map_or(0, |word| words.all[word].end as usize) == *start;
        let mut allowed = alloc::vec![false; expected.len()];
        let mut tight = Vec::new();
        let front = &prefix[*start..];
        let classes = word_classes(lexer, front);
        for token in END + 1..tables.written_count() {
            let is_loose = expected[token as usize];
            let is_tight = tables.tight_copy(token).is_some_and(|copy| expected[copy as usize]);
            let fits = || match lexer.is_word_class(token) {
                true => classes[token as usize],
                false => can_become(lexer, front, token),
            };
            if (is_loose || (is_tight && touches)) && fits() {
                allowed[token as usize] = true;
                if !is_loose {
                    tight.push(token);
                }
            }
        }
        let span = *start..prefix.len();
        Completion {
            lexer,
            allowed,
            tight,
            front: front.into(),
            span,
            is_sentence: false,
            is_exact: false,
        }
    }
}

/// For each written token, whether it is a class of which some word starts with `front`.
#[inline]
fn word_classes(lexer: &Lexer<'_>, front: &str) -> Vec<bool> {
    let Some(words) = lexer.words() else { return Vec::new() };
    let mut has_word = Vec::new();
    for token in 0..lexer.contextual.written_count() {
        let class = lexer.word_class(token).filter(|_| front.is_empty());
        has_word.push(class.is_some_and(|(_, class)| words.example(class).is_some()));
    }
    if !front.is_empty() {
        lexer.words_starting_with(front, &mut |token, _| has_word[token as usize] = true);
    }
    has_word
}

/// Whether some text of `token` starts with `front`.
#[inline]
fn can_become(lexer: &Lexer<'_>, front: &str, token: u32) -> bool {
    if front.is_empty() {
        return true;
    } else if let Some(guard) = lexer.guard(token) {
        let is_front = |front: &str| can_become(lexer, front, lexer.contextual.base(token));
        return guard.read(front, lexer.cases(), &is_front).is_some()
            && lexer.contextual.guards.may_admit(token, front);
    } else if lexer.is_literal(token) {
        return lexer.literal_starts_with(token, front);
    } else if lexer.contextual.line(token).is_some() {
        return false;
    }
    let mut state_after = None;
    lexer.run_pattern(lexer.root(token), front.as_bytes(), 0, |state, at| {
        state_after = (at == front.len()).then_some(state);
        false
    });
    let mut can_become = lexer.is_text_of(token, front);
    if let Some(state) = state_after {
        each_token_ahead(lexer, state, &mut |ahead| can_become |= ahead == token);
    }
    can_become
}
