//! Thompson's construction, over sets of characters.

use super::alphabet::Ranges;
use ambigram_model::grammar::Token;
use ambigram_model::sets::Interner;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// The straight apostrophe and the curly one.
pub(super) const APOSTROPHES: [char; 2] = ['\'', '’'];

/// How many states one pattern may have, once its counted repetitions are written out.
const MOST_STATES: usize = 20_000;

pub(super) enum State {
    /// A character of the set with this number leads to the `next` state.
    Read { set: u32, next: u32 },
    /// Any of these states.
    Fork(Vec<u32>),
    /// The pattern with this index has matched.
    Accept(u32),
}

#[derive(Default)]
pub(super) struct Nfa {
    pub states: Vec<State>,
    /// The first state of each pattern.
    pub starts: Vec<u32>,
    pub sets: Interner<Ranges>,
}

pub(super) fn ranges(class: &Class) -> Ranges {
    let mut ranges = Vec::new();
    match class {
        Class::Unicode(class) => {
            for range in class.ranges() {
                ranges.push((range.start().into(), range.end().into()));
            }
        }
        Class::Bytes(class) => {
            for range in class.ranges() {
                ranges.push((range.start().into(), range.end().into()));
            }
        }
    }
    ranges
}

/// A character in each case. An ASCII letter has only ASCII ones: `k` is not the sign for kelvin.
pub(super) fn cases(character: char) -> Ranges {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    let mut cases = Vec::new();
    for &(first, last) in &ranges(&Class::Unicode(class)) {
        if !character.is_ascii() || last < 0x80 {
            cases.push((first, last));
        }
    }
    cases
}

impl Nfa {
    fn push(&mut self, state: State) -> u32 {
        self.states.push(state);
        self.states.len() as u32 - 1
    }

    /// Adds a pattern, or says why it cannot be one. Either way it takes the next index.
    pub fn add_pattern(&mut self, hir: &Hir) -> Result<(), String> {
        let accept = self.push(State::Accept(self.starts.len() as u32));
        match self.before(hir, accept, self.states.len() + MOST_STATES) {
            Ok(start) => self.starts.push(start),
            Err(reason) => {
                let dead_end = self.push(State::Fork(Vec::new()));
                self.starts.push(dead_end);
                return Err(reason);
            }
        }
        Ok(())
    }

    /// Whether a text of `pattern` can start with `character`.
    pub fn can_start(&self, pattern: usize, character: u8) -> bool {
        let code = u32::from(character);
        let mut open = vec![self.starts[pattern]];
        let mut forks = Vec::new();
        while let Some(state) = open.pop() {
            match &self.states[state as usize] {
                State::Fork(choices) if !forks.contains(&state) => {
                    forks.push(state);
                    open.extend_from_slice(choices);
                }
                State::Read { set, .. } => {
                    for &(first, last) in &self.sets.values[*set as usize] {
                        if first > code {
                            break;
                        } else if code <= last {
                            return true;
                        }
                    }
                }
                _ => {}
            }
        }
        false
    }

    pub fn add_literal(&mut self, literal: &Token) {
        let mut start = self.push(State::Accept(self.starts.len() as u32));
        let is_alike = |own| literal.takes_any_apostrophe && APOSTROPHES.contains(&own);
        for (index, part) in literal.name.text.rsplit(is_alike).enumerate() {
            if index > 0 {
                let set = self.sets.intern(APOSTROPHES.map(|own| (own.into(), own.into())).into());
                start = self.push(State::Read { set, next: start });
            }
            start = self.text_before(part, literal.ignores_case, start);
        }
        self.starts.push(start);
    }

    fn text_before(&mut self, text: &str, ignores_case: bool, mut next: u32) -> u32 {
        for character in text.chars().rev() {
            let set = self.sets.intern(if ignores_case {
                cases(character)
            } else {
                vec![(character.into(), character.into())]
            });
            next = self.push(State::Read { set, next });
        }
        next
    }

    /// The state from which matching `hir` leads to `next`. It fails past `limit` states.
    fn before(&mut self, hir: &Hir, next: u32, limit: usize) -> Result<u32, String> {
        if self.states.len() > limit {
            return Err(format!("it needs more than {MOST_STATES} states"));
        }
        Ok(match hir.kind() {
            HirKind::Empty => self.push(State::Fork(vec![next])),
            HirKind::Literal(literal) => {
                self.text_before(&String::from_utf8_lossy(&literal.0), false, next)
            }
            HirKind::Class(class) => {
                let set = self.sets.intern(ranges(class));
                self.push(State::Read { set, next })
            }
            HirKind::Look(_) => return Err("a token cannot have anchors or word boundaries".into()),
            HirKind::Capture(group) => self.before(&group.sub, next, limit)?,
            HirKind::Concat(parts) => {
                let mut start = next;
                for part in parts.iter().rev() {
                    start = self.before(part, start, limit)?;
                }
                start
            }
            HirKind::Alternation(choices) => {
                let mut starts = Vec::new();
                for choice in choices {
                    starts.push(self.before(choice, next, limit)?);
                }
                self.push(State::Fork(starts))
            }
            HirKind::Repetition(repetition) if !repetition.greedy => {
                return Err("a lazy repetition has no effect, since the longest match is taken; say what cannot be inside, as in `[^*]*`".into());
            }
            HirKind::Repetition(repetition) => {
                // It is built from its end: first the optional rounds, then those that are needed.
                let mut start = next;
                if let Some(most) = repetition.max {
                    for _ in repetition.min..most {
                        let once = self.before(&repetition.sub, start, limit)?;
                        start = self.push(State::Fork(vec![once, next]));
                    }
                } else {
                    start = self.push(State::Fork(Vec::new()));
                    self.states[start as usize] =
                        State::Fork(vec![self.before(&repetition.sub, start, limit)?, next]);
                }
                for _ in 0..repetition.min {
                    start = self.before(&repetition.sub, start, limit)?;
                }
                start
            }
        })
    }
}
