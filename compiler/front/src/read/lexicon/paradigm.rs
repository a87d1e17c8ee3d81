//! Paradigms, and the patterns by which they change the ending of a lemma.
//!
//! In `"*[^aeiou]y" -> "*ies"`, the `*` on the left is any start of the lemma. The `*` on the right is
//! the *stem*: that start, and all up to the last pair of brackets.

use super::{Collector, composed, features};
use crate::read::syntax::Inflection;
use ambigram_model::grammar::{FeatureCell, Text};
use ambigram_model::source::{Loc, Name};

pub(super) struct Paradigm {
    pub name: Name,
    pub slots: Vec<Slot>,
}

/// One form of a paradigm.
pub(super) struct Slot {
    pub cells: Vec<FeatureCell>,
    /// The first whose pattern fits gives the form.
    changes: Vec<Change>,
}

struct Change {
    /// Whether the pattern starts with `*`.
    is_ending: bool,
    letters: Vec<Letter>,
    result: String,
}

/// What one character of a lemma must be.
enum Letter {
    Just(char),
    Among { ranges: Vec<[char; 2]>, is_negated: bool },
}

impl Letter {
    /// `inside` is what stands between brackets.
    fn among(inside: &str) -> Self {
        let members: Vec<char> = inside.strip_prefix('^').unwrap_or(inside).chars().collect();
        let mut rest = &members[..];
        let mut ranges = Vec::new();
        while let [first, others @ ..] = rest {
            let (last, others) = if let ['-', last, others @ ..] = others {
                (last, others)
            } else {
                (first, others)
            };
            ranges.push([*first, *last]);
            rest = others;
        }
        Self::Among { ranges, is_negated: inside.starts_with('^') }
    }

    fn admits(&self, character: char) -> bool {
        match self {
            Self::Just(own) => *own == character,
            Self::Among { ranges, is_negated } => {
                ranges.iter().any(|&[first, last]| (first..=last).contains(&character))
                    != *is_negated
            }
        }
    }
}

impl Change {
    /// The error says what is wrong with the `pattern`.
    fn new(pattern: &str, result: &str) -> Result<Self, &'static str> {
        let mut rest = pattern.strip_prefix('*').unwrap_or(pattern);
        let mut letters = Vec::new();
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            letters.push(match first {
                '*' => return Err("a `*` stands only at the start of a pattern"),
                '[' => {
                    let (inside, after) = rest.split_once(']').ok_or("this pattern lacks a `]`")?;
                    rest = after;
                    Letter::among(inside)
                }
                _ => Letter::Just(first),
            });
        }
        Ok(Self { is_ending: pattern.starts_with('*'), letters, result: result.into() })
    }

    fn apply(&self, lemma: &str) -> Option<String> {
        let mut start = lemma;
        let mut stem = None;
        for letter in self.letters.iter().rev() {
            if matches!(letter, Letter::Among { .. }) {
                stem.get_or_insert(start);
            }
            start = start.strip_suffix(|last| letter.admits(last))?;
        }
        (self.is_ending || start.is_empty())
            .then(|| self.result.replace('*', stem.unwrap_or(start)))
    }
}

impl Slot {
    /// The form of `lemma`, unless no pattern fits it.
    pub fn form(&self, lemma: &str) -> Option<String> {
        self.changes.iter().find_map(|change| change.apply(lemma))
    }
}

impl Collector<'_, '_> {
    pub(super) fn declare_paradigm(&mut self, name: &Name, inflections: &[Inflection]) {
        if self.paradigms.iter().any(|known| known.name.text == name.text) {
            let message = format!("the paradigm `{}` is defined twice", name.text);
            self.diagnostics.error(name.loc, message);
        }
        let mut slots = Vec::new();
        for inflection in inflections {
            let cells = features::written_cells(&inflection.features, self.diagnostics);
            let mut changes = Vec::new();
            for (pattern, result) in &inflection.changes {
                changes.extend(self.change(pattern.as_ref(), result, &changes));
            }
            slots.push(Slot { cells, changes });
        }
        self.paradigms.push(Paradigm { name: name.clone(), slots });
    }

    fn change(
        &mut self,
        pattern: Option<&Text>,
        result: &Text,
        earlier: &[Change],
    ) -> Option<Change> {
        let loc = pattern.unwrap_or(result).loc;
        if earlier.iter().any(|change| change.is_ending && change.letters.is_empty()) {
            self.diagnostics
                .error(loc, "this is never used, since an earlier form fits every lemma")
                .help("put the most special pattern first, or write `|` before a second form");
        }
        if result.value.trim().is_empty() || result.value.contains(char::is_control) {
            self.diagnostics.error(result.loc, "a form is not empty, and has no control character");
        }
        let pattern = composed(pattern.map_or("*", |text| &text.value).into());
        let change = Change::new(&pattern, &result.value);
        change.map_err(|message| self.diagnostics.error(loc, message)).ok()
    }

    /// The index of the paradigm with a name, unless there is none, which is reported.
    pub(super) fn paradigm(&mut self, name: &str, loc: Loc) -> Option<usize> {
        let paradigms = &self.paradigms;
        let exact = paradigms.iter().position(|own| own.name.text == name);
        let found = exact
            .or_else(|| paradigms.iter().position(|own| own.name.text.eq_ignore_ascii_case(name)));
        if found.is_none() {
            let known: Vec<&str> = paradigms.iter().map(|own| own.name.text.as_str()).collect();
            let message = format!("the grammar has no paradigm `{name}`");
            self.diagnostics.error(loc, message).suggest_among(name, &known);
        }
        found
    }
}
