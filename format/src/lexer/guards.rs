//! The tokens that `%capital`, `#[before]` and `#[not_before]` are lowered to.
//!
//! A *condition* is the pattern of a `#[before]` or `#[not_before]`, and a word *meets* it if it starts
//! with a match. A *guard* is all that the marks before a word ask of it. A *guarded token* stands in
//! the rules for its *base*, a token that the user wrote, wherever a guard holds. No automaton has it:
//! it is found by its base. The guarded tokens are the last of those that count as written, so each
//! may have a tight copy.

use super::capitals::Cases;
use super::{DEAD, Lexeme, Lexer, START, never};
use crate::table::{Lists, Sections, U16s, U32s};
use alloc::borrow::Cow;
use alloc::vec::Vec;

/// A literal or a word of a lexicon is read with a capital if it has at most so many bytes.
const LONGEST_WORD: usize = 256;

/// What is asked of a word. The default asks nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Guard {
    /// Whether it is printed with a capital, and may be read with one.
    pub is_capital: bool,
    /// A bit for each condition that it must meet.
    pub wanted: u32,
    /// A bit for each condition that it must not meet.
    pub unwanted: u32,
}

impl Guard {
    /// How many conditions a grammar may have.
    pub const MOST_CONDITIONS: usize = u32::BITS as usize;

    /// The guard that asks what both do.
    #[must_use]
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self {
            is_capital: self.is_capital || other.is_capital,
            wanted: self.wanted | other.wanted,
            unwanted: self.unwanted | other.unwanted,
        }
    }

    /// Whether it asks anything but a capital.
    #[inline]
    pub fn has_conditions(self) -> bool {
        self.wanted | self.unwanted != 0
    }

    /// Whether its conditions hold of a word that starts so.
    #[inline]
    pub fn admits(self, start: Start) -> bool {
        self.wanted & !start.met == 0 && self.unwanted & start.met == 0
    }

    /// Whether they might, if more letters were added.
    #[inline]
    pub fn may_admit(self, start: Start) -> bool {
        self.unwanted & start.met == 0 && (start.is_open() || self.admits(start))
    }

    /// The word that `text` stands for: itself if it `is_word`, or else itself without a capital.
    #[inline]
    pub fn read<'a>(
        self,
        text: &'a str,
        cases: Cases,
        is_word: &dyn Fn(&str) -> bool,
    ) -> Option<Cow<'a, str>> {
        if is_word(text) {
            return Some(text.into());
        }
        cases.uncapitalise(text).filter(|word| self.is_capital && is_word(word)).map(Cow::Owned)
    }

    /// Whether `word` is read back from what is printed for it.
    #[inline]
    pub fn reads_back(self, word: &str, cases: Cases, is_word: &dyn Fn(&str) -> bool) -> bool {
        let capitalised = cases.capitalise(word).filter(|_| self.is_capital);
        self.read(capitalised.as_deref().unwrap_or(word), cases, is_word)
            .is_some_and(|read| read == word)
    }
}

/// How the start of a word stands with the conditions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Start {
    /// A bit for each condition that is met.
    met: u32,
    /// The states that it leads to with a small first letter, and with a capital.
    states: [u16; 2],
}

impl Start {
    /// That of the empty word.
    pub const EMPTY: Self = Self { met: 0, states: [START; 2] };

    /// Whether further letters might meet further conditions.
    #[inline]
    fn is_open(self) -> bool {
        self.states != [DEAD; 2]
    }
}

/// One DFA for all the conditions of a grammar.
pub struct Conditions<'t> {
    /// Where each range of characters starts, and its class.
    range_starts: U32s<'t>,
    range_classes: U32s<'t>,
    /// How many classes there are.
    width: usize,
    /// A row for each state, with a column for each class.
    next: U16s<'t>,
    /// For each state, a bit for each condition that has a match there.
    matches: U32s<'t>,
    cases: Cases,
}

impl<'t> Conditions<'t> {
    /// Reads the DFA.
    pub const fn read(sections: &mut Sections<'t>, cases: Cases) -> Self {
        Self {
            range_starts: sections.u32s(),
            range_classes: sections.u32s(),
            width: sections.number() as usize,
            next: sections.u16s(),
            matches: sections.u32s(),
            cases,
        }
    }

    /// How a word starts that has one more `letter`.
    #[inline]
    pub fn step(&self, mut start: Start, letter: char) -> Start {
        let Cases { small, capital } = self.cases;
        let is_first = start == Start::EMPTY;
        let cases = if is_first { [small(letter), capital(small(letter))] } else { [letter; 2] };
        for (state, letter) in start.states.iter_mut().zip(cases) {
            let class = self.range_classes.at(self.range_starts.count_up_to(letter.into()) - 1);
            *state = self.next.at(usize::from(*state) * self.width + class as usize);
            start.met |= self.matches.at(usize::from(*state));
        }
        start
    }

    /// How `word` starts.
    #[inline]
    pub fn start_of(&self, word: &str) -> Start {
        let mut start = Start::EMPTY;
        for letter in word.chars() {
            if !start.is_open() {
                break;
            }
            start = self.step(start, letter);
        }
        start
    }
}

/// The guarded tokens of a grammar.
pub struct Guards<'t> {
    /// Whether the grammar has a `%capital` or a condition. It may still need no guarded token.
    pub are_used: bool,
    /// The number of the first guarded token.
    first: u32,
    /// The base of each.
    bases: U32s<'t>,
    /// Three numbers for each, which are the fields of its [`Guard`].
    guards: U32s<'t>,
    /// For each token before the `first`, those whose base it is.
    by_base: Lists<'t>,
    conditions: Conditions<'t>,
}

impl<'t> Guards<'t> {
    pub(super) const fn read(table: &'t [u8]) -> Self {
        // A table of zeros reads as sections that are all empty.
        let mut sections = Sections::new(if table.is_empty() { &[0; 48] } else { table });
        let cases = if table.is_empty() { Cases::UNUSED } else { Cases::UNICODE };
        Self {
            are_used: !table.is_empty(),
            first: sections.number(),
            bases: sections.u32s(),
            guards: sections.u32s(),
            by_base: sections.lists(),
            conditions: Conditions::read(&mut sections, cases),
        }
    }

    /// Whether there is no guarded token.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bases.is_empty()
    }

    /// The index of a written token among the guarded ones.
    #[inline]
    fn index(&self, written: u32) -> Option<usize> {
        Some(written.wrapping_sub(self.first) as usize).filter(|&index| index < self.bases.len())
    }

    /// The base of a written token, which is the token itself unless it is guarded.
    #[inline]
    pub fn base(&self, written: u32) -> u32 {
        self.index(written).map_or(written, |index| self.bases.at(index))
    }

    /// The guard of a written token, if it has one.
    #[inline]
    pub fn of(&self, written: u32) -> Option<Guard> {
        let start = 3 * self.index(written)?;
        let field = |offset| self.guards.at(start + offset);
        Some(Guard { is_capital: field(0) != 0, wanted: field(1), unwanted: field(2) })
    }

    /// Whether the conditions of a written token might hold of a word that starts with `front`.
    #[inline]
    pub fn may_admit(&self, written: u32, front: &str) -> bool {
        self.of(written).is_none_or(|guard| guard.may_admit(self.conditions.start_of(front)))
    }
}

impl Lexer<'_> {
    /// How the case of a letter is changed after `%capital`.
    #[inline]
    pub fn cases(&self) -> Cases {
        self.contextual.guards.conditions.cases
    }

    /// The guard of a token, or of the one that it is a copy of.
    #[inline]
    pub fn guard(&self, token: u32) -> Option<Guard> {
        self.contextual.guards.of(self.contextual.written(token))
    }

    /// The text of its base that the `text` of a token stands for, if it is one.
    #[inline]
    pub(super) fn guarded_word<'a>(&self, token: u32, text: &'a str) -> Option<Cow<'a, str>> {
        let guard = self.guard(token)?;
        let base = self.contextual.base(token);
        let word = guard.read(text, self.cases(), &|word| self.is_text_of(base, word))?;
        guard.admits(self.contextual.guards.conditions.start_of(text)).then_some(word)
    }

    /// What is converted for the `text` of a token: that text, less a capital that is not its own.
    #[inline]
    pub fn uncapitalised<'a>(&self, token: u32, text: &'a str) -> Cow<'a, str> {
        self.guarded_word(token, text).unwrap_or(text.into())
    }

    /// Whether `word` is a text of `token`, and is read back from what is printed for it.
    #[inline]
    pub fn can_print(&self, token: u32, word: &str) -> bool {
        let is_word = |text: &str| self.is_text_of(self.contextual.base(token), text);
        self.is_text_of(token, word)
            && self.guard(token).is_none_or(|guard| guard.reads_back(word, self.cases(), &is_word))
    }

    /// Shows `visit` each word of a lexicon that starts with `front`, with its class. Then it shows the
    /// word as each guarded token of that class prints it, where the guard admits it.
    #[inline]
    pub fn words_starting_with(&self, front: &str, visit: &mut dyn FnMut(u32, &str)) {
        let Some(words) = self.words() else { return };
        let guards = &self.contextual.guards;
        let mut visit_guarded = |class: u32, form: &str, has_lost_capital: bool| {
            if !has_lost_capital {
                visit(class, form);
            }
            if guards.is_empty() {
                return;
            }
            for token in guards.by_base.at(class as usize).iter() {
                let is_capital = guards.of(token).is_some_and(|guard| guard.is_capital);
                if (is_capital || !has_lost_capital) && self.is_text_of(token, form) {
                    // A word that is begun with a small letter goes on so.
                    let takes_capital = is_capital && (has_lost_capital || front.is_empty());
                    visit(
                        token,
                        self.cases()
                            .capitalise(form)
                            .filter(|_| takes_capital)
                            .as_deref()
                            .unwrap_or(form),
                    );
                }
            }
        };
        words.starting_with(front, &mut |class, form| visit_guarded(class, form, false));
        if let Some(front) = self.cases().uncapitalise(front).filter(|_| !guards.is_empty()) {
            words.starting_with(&front, &mut |class, form| visit_guarded(class, form, true));
        }
    }

    /// The guarded tokens that stand at `start` and that are `allowed`. Those that are read without a
    /// capital which the text has come first.
    #[inline]
    pub fn guarded_at(
        &self,
        text: &str,
        start: usize,
        allowed: &mut dyn FnMut(u32) -> bool,
    ) -> Vec<Lexeme> {
        let by_base = self.contextual.guards.by_base;
        let mut found: Vec<Lexeme> = Vec::new();
        let Some(first) = text[start..].chars().next() else { return found };
        let mut patterns = Vec::new();
        for pattern in self.contextual.patterns.iter() {
            // A pattern that is not allowed may match all the rest, so it is not run.
            if by_base.at(pattern as usize).iter().any(&mut *allowed) {
                patterns.push(pattern);
            }
        }
        let letters = [(self.cases().small)(first), first];
        for &letter in &letters[usize::from(letters[0] == first)..] {
            for (base, end) in self.bases_at(text, start, letter, &patterns) {
                for token in by_base.at(base as usize).iter() {
                    let is_read = allowed(token)
                        && (self.guarded_word(token, &text[start..end]))
                            .is_some_and(|word| word.starts_with(letter));
                    let lexeme = Lexeme { token, start, end };
                    if is_read && !found.contains(&lexeme) {
                        found.push(lexeme);
                    }
                }
            }
        }
        found
    }

    /// The tokens that might stand at `start` if `letter` took the place of the character there, each
    /// with its end. They are the literals, the words of lexicons and these `patterns`.
    #[inline]
    fn bases_at(
        &self,
        text: &str,
        start: usize,
        letter: char,
        patterns: &[u32],
    ) -> Vec<(u32, usize)> {
        let second = start + super::decode(text.as_bytes(), start).1;
        let mut stop = text.len().min(second + LONGEST_WORD);
        while !text.is_char_boundary(stop) {
            stop -= 1;
        }
        let window = [&*letter.encode_utf8(&mut [0; 4]), &text[second..stop]].concat();
        let mut bases = Vec::new();
        let mut add = |base, end| bases.push((base, second + end - letter.len_utf8()));
        self.literals_at(window.as_bytes(), 0, &mut add);
        if let Some(words) = self.words() {
            words.tokens_at(&window, 0, &mut add);
        }
        for &pattern in patterns {
            let state = self.step(self.root(pattern), letter.into());
            bases.push((pattern, self.run_pattern(state, text.as_bytes(), second, never).end));
        }
        bases
    }
}
