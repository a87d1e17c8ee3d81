//! Texts for the tokens that have patterns: the user's examples, or walks through the lexer's DFA.
//!
//! A walk takes only moves after which the token can still be accepted, and once it is long enough
//! only those that bring that nearer. A text that is a keyword or does not convert is drawn again.
//!
//! In a contextual grammar a text may be lost to a *rival*: a literal or a preferred token that has
//! the same text, and is allowed at the same place. Only the printer of the sentence can tell.

use super::Language;
use super::choices::Choices;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::table::NONE;
use ambigram_runtime::error::{GenerateError, GenerateErrorKind};
use ambigram_runtime::lexer::Lexer;

/// How many characters a walk may take before it heads for the end.
const MOST_FREE_STEPS: u32 = 12;
/// How many texts are tried for one token of a sentence, and for a token's first text.
const TRIES: u32 = 8;
const FIRST_TRIES: u32 = 4096;
/// How many are tried for a short text that has no rival.
const RIVAL_TRIES: u32 = 128;

/// A range of characters that all lead to one state.
#[derive(Clone, Copy)]
struct Move {
    first: u32,
    count: u32,
    next: u16,
}

/// Moves to pick from.
#[derive(Clone, Default)]
struct Moves {
    /// Printable ASCII characters, and the state after each.
    common: Vec<(u8, u16)>,
    /// All of them. Picking from these now and then reaches escapes and the rest of Unicode.
    ranges: Vec<Move>,
}

/// The moves from one state.
#[derive(Clone)]
struct StateMoves {
    /// Those after which the token can still be accepted.
    viable: Moves,
    /// Those that bring its end nearer.
    nearer: Moves,
}

/// How to draw one token.
#[derive(Default)]
struct Pattern {
    examples: Vec<String>,
    /// For each state, the fewest characters to an end, or `NONE`.
    distances: Vec<u32>,
    /// The moves from each state that a walk has met.
    moves: Vec<Option<StateMoves>>,
    /// A short text that is known to do.
    short: Option<String>,
}

/// When line ends and other control characters are drawn.
#[derive(Clone, Copy)]
pub(crate) enum Controls {
    /// Only where a token cannot do without them.
    Avoided,
    Allowed,
}

/// Gives texts for the tokens that have patterns.
pub(crate) struct Patterns<'t> {
    pub(super) language: Language<'t>,
    /// By token, as far as any has been asked for.
    patterns: Vec<Pattern>,
    controls: Controls,
    /// Whether the words of the lexicons are among the examples yet.
    has_words: bool,
    /// Whether to draw only texts that have no rival.
    pub avoids_rivals: bool,
    /// The texts that have been found for a token and one of its classes.
    pub(super) of_classes: Vec<((u32, u32), Vec<String>)>,
}

impl<'t> Patterns<'t> {
    /// `examples` are pairs of a token's name and a text for it.
    #[inline]
    pub fn new(
        language: Language<'t>,
        examples: &[(String, String)],
        controls: Controls,
    ) -> Result<Self, GenerateError> {
        let lexer = language.generator.lexer;
        let mut patterns = Self {
            language,
            patterns: Vec::new(),
            controls,
            has_words: false,
            avoids_rivals: false,
            of_classes: Vec::new(),
        };
        for (name, text) in examples {
            let token = (1..lexer.token_count() as u32)
                .filter(|&token| !lexer.is_word_class(token))
                .find(|&token| language.fixed_text(token).is_none() && lexer.name(token) == name)
                .ok_or_else(|| unknown(name, "token with a pattern"))?;
            if !lexer.is_text_of(token, text) || !(language.converts)(token, text) {
                let part = Some(text.clone());
                return Err(GenerateError::new(GenerateErrorKind::BadToken, part, name));
            }
            let known = &mut patterns.of(token).examples;
            if !known.contains(text) {
                known.push(text.clone());
            }
        }
        // The caller's examples overrule the grammar's.
        for token in language.tables.with_examples.iter() {
            let text = language.generator.tables.spellings.at(token as usize);
            let known = &mut patterns.of(token).examples;
            if known.is_empty() && (language.converts)(token, text) {
                known.push(text.into());
            }
        }
        patterns.share_examples();
        Ok(patterns)
    }

    /// Gives each guarded token the examples of its base that it can print.
    #[inline]
    fn share_examples(&mut self) {
        let lexer = self.language.generator.lexer;
        for token in 0..lexer.contextual.written_count() {
            if lexer.guard(token).is_some() {
                let mut examples = self.of(lexer.contextual.base(token)).examples.clone();
                examples.retain(|example| lexer.can_print(token, example));
                self.of(token).examples = examples;
            }
        }
    }

    #[inline]
    fn of(&mut self, token: u32) -> &mut Pattern {
        let token = self.language.generator.lexer.contextual.written(token);
        if self.patterns.len() <= token as usize {
            self.patterns.resize_with(token as usize + 1, Pattern::default);
        }
        &mut self.patterns[token as usize]
    }

    /// Makes the words of each class its examples, when the first class is asked for. One pass
    /// through a lexicon gives them all.
    #[inline]
    fn load_words(&mut self, token: u32) {
        if let Some((words, _)) = self.language.generator.lexer.word_class(token)
            && !core::mem::replace(&mut self.has_words, true)
        {
            words.search(&mut |_| true, &mut |class, form| {
                self.of(class).examples.push(form.into())
            });
            self.share_examples();
        }
    }

    /// The words of a class, or the user's examples of another `token`, or else one short text.
    #[inline]
    pub fn texts(&mut self, token: u32) -> Result<Vec<String>, GenerateError> {
        self.load_words(token);
        match &self.of(token).examples[..] {
            [] => Ok(alloc::vec![self.short(token)?]),
            examples => Ok(examples.to_vec()),
        }
    }

    /// Makes `text` a random text of `token`.
    #[inline]
    pub fn draw(
        &mut self,
        token: u32,
        choices: &mut Choices<'_>,
        text: &mut String,
    ) -> Result<(), GenerateError> {
        self.load_words(token);
        let examples = &self.of(token).examples;
        if !examples.is_empty() {
            text.clone_from(&examples[choices.below(examples.len() as u32) as usize]);
            return Ok(());
        }
        // What fails to convert is most often too long, so each try is shorter.
        let lexer = self.language.generator.lexer;
        for tried in 0..TRIES {
            let free_steps = choices.below((MOST_FREE_STEPS >> (tried / 2)) + 1);
            if self.walk(token, free_steps, choices, text)
                && !(self.avoids_rivals && has_rival(lexer, token, text))
            {
                return Ok(());
            }
        }
        *text = self.short(token)?;
        Ok(())
    }

    /// One short text of `token`: its spelling in the tables if that converts, or else a drawn one.
    /// It has a rival only if no other is found.
    #[cold]
    #[inline]
    fn short(&mut self, token: u32) -> Result<String, GenerateError> {
        if let Some(text) = &self.of(token).short {
            return Ok(text.clone());
        }
        let generator = self.language.generator;
        // The seed is fixed, so the text does not depend on what was drawn before.
        let mut choices = Choices::seeded(0);
        let mut text = String::from(generator.tables.spellings.at(token as usize));
        let is_found = (self.language.converts)(token, &text)
            || (0..FIRST_TRIES).any(|tried| self.walk(token, tried / 128, &mut choices, &mut text));
        if !is_found {
            let name = generator.lexer.name(token);
            return Err(GenerateError::of_language(GenerateErrorKind::NoExample, name));
        }
        let mut other = String::new();
        for tried in 0..RIVAL_TRIES {
            if !has_rival(generator.lexer, token, &text) {
                break;
            } else if self.walk(token, tried / 16, &mut choices, &mut other)
                && !has_rival(generator.lexer, token, &other)
            {
                text.clone_from(&other);
            }
        }
        Ok(self.of(token).short.insert(text).clone())
    }

    /// Draws `text`, heading for its end after `free_steps` characters, and says whether it will do.
    #[inline]
    pub(super) fn walk(
        &mut self,
        token: u32,
        mut free_steps: u32,
        choices: &mut Choices<'_>,
        text: &mut String,
    ) -> bool {
        let language = self.language;
        let lexer = language.generator.lexer;
        let token = lexer.contextual.written(token);
        let controls = self.controls;
        let pattern = self.of(token);
        if pattern.distances.is_empty() {
            pattern.distances = distances(language, lexer.contextual.base(token));
            pattern.moves.resize(pattern.distances.len(), None);
        }
        text.clear();
        let mut state = lexer.root(token);
        while free_steps > 0 || pattern.distances[usize::from(state)] != 0 {
            let moves = pattern.moves[usize::from(state)]
                .get_or_insert_with(|| moves(language, state, &pattern.distances, controls));
            let Moves { common, ranges } =
                if free_steps == 0 { &moves.nearer } else { &moves.viable };
            if ranges.is_empty() {
                break;
            }
            // One choice settles both whether the character is a common one, and which.
            let pick = choices.below((common.len() + common.len() / 8 + 1) as u32);
            if let Some(&(byte, next)) = common.get(pick as usize) {
                text.push(char::from(byte & 0x7F));
                state = next;
            } else {
                let range = ranges[choices.below(ranges.len() as u32) as usize];
                text.extend(char::from_u32(range.first + choices.below(range.count)));
                state = range.next;
            }
            free_steps = free_steps.saturating_sub(1);
        }
        let is_doubtful = lexer.needs_relexing(token) || lexer.is_contextual();
        pattern.distances[usize::from(state)] == 0
            && (!is_doubtful || lexer.can_print(token, text))
            && (language.converts)(token, text)
    }
}

/// Whether some place might read this `text` of `token` as another token, or skip it.
#[inline]
fn has_rival(lexer: &Lexer<'_>, token: u32, text: &str) -> bool {
    if !lexer.is_contextual() {
        return false;
    }
    let tables = &lexer.contextual;
    let token = tables.written(token);
    let mut has_rival = lexer.can_start(tables.blank_root, text.as_bytes(), 0);
    lexer.literals_at(text.as_bytes(), 0, &mut |_, end| has_rival |= end == text.len());
    for other in tables.patterns.iter() {
        has_rival |= tables.prefers(other, token) && lexer.is_text_of(other, text);
    }
    has_rival
}

/// The error for a `name` that is not what was `wanted`.
#[cold]
#[inline]
pub(crate) fn unknown(name: &str, wanted: &str) -> GenerateError {
    GenerateError::new(GenerateErrorKind::UnknownName, Some(name.into()), wanted)
}

/// For each state of the DFA, the fewest characters after which it accepts `token`, or `NONE`. This
/// is a breadth-first search backwards from the accepting states.
#[cold]
#[inline]
fn distances(language: Language<'_>, token: u32) -> Vec<u32> {
    let lexer = language.generator.lexer;
    let count = lexer.state_count();
    let mut backwards = alloc::vec![Vec::new(); count];
    let mut distances = alloc::vec![NONE; count];
    let mut reached = Vec::new();
    for (state, distance) in distances.iter_mut().enumerate().skip(1) {
        for next in lexer.onward(state as u16) {
            backwards[usize::from(next)].push(state);
        }
        if lexer.accepted(state as u16) == token {
            *distance = 0;
            reached.push(state);
        }
    }
    let mut done = 0;
    while let Some(&state) = reached.get(done) {
        for &before in &backwards[state] {
            if distances[before] == NONE {
                distances[before] = distances[state] + 1;
                reached.push(before);
            }
        }
        done += 1;
    }
    distances
}

#[cold]
#[inline]
fn moves(language: Language<'_>, state: u16, distances: &[u32], controls: Controls) -> StateMoves {
    // The first leaves out the surrogates, and the second all that could break a line as well.
    const ALL: &[(u32, u32)] = &[(0, 0xD800), (0xE000, 0x11_0000)];
    const VISIBLE: &[(u32, u32)] =
        &[(0x20, 0x7F), (0xA0, 0x2028), (0x202A, 0xD800), (0xE000, 0x11_0000)];
    // The moves on `allowed` characters to the states that are nearer to an end than `limit`.
    let within = |limit: u32, allowed: &[(u32, u32)]| {
        let mut moves = Moves::default();
        language.generator.lexer.each_move(state, &mut |range, next| {
            if distances[usize::from(next)] >= limit {
                return;
            }
            for code in range.start.max(0x20)..range.end.min(0x7F) {
                moves.common.push((code as u8, next));
            }
            for &(start, end) in allowed {
                let first = range.start.max(start);
                let end = range.end.min(end);
                if first < end {
                    moves.ranges.push(Move { first, count: end - first, next });
                }
            }
        });
        moves
    };
    let distance = distances[usize::from(state)];
    let preferred = match controls {
        Controls::Avoided => VISIBLE,
        Controls::Allowed => ALL,
    };
    // If the token cannot end here and no preferred character leads on, any character must do.
    let or_any = |moves: Moves| {
        if moves.ranges.is_empty() && distance > 0 { within(distance, ALL) } else { moves }
    };
    StateMoves {
        viable: or_any(within(NONE, preferred)),
        nearer: or_any(within(distance, preferred)),
    }
}
