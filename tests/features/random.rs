//! Small random grammars with finite features, and their expansions into plain rules.
//!
//! A rule leads back to its own category or an earlier one only if it has a word and that daughter
//! is not its head. So a text has finitely many trees, and a meaning finitely many texts.

use ambigram::{TermKind, TermRef};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

pub const WORDS: [&str; 2] = ["a", "b"];
const CATEGORIES: usize = 3;
/// The name of each feature and of its values.
const FEATURES: [(&str, &[&str]); 2] = [("f", &["A", "B", "C"]), ("g", &["X", "Y"])];
/// How many variables a rule has for each feature.
const VARIABLES: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Value {
    Absent,
    /// A bit for each value.
    OneOf(u8),
    Variable(usize),
}

#[derive(Clone, Copy, PartialEq)]
struct Category {
    index: usize,
    values: [Value; 2],
}

#[derive(Clone, PartialEq)]
enum Daughter {
    Word(&'static str),
    Phrase(Category),
}

#[derive(Clone, PartialEq)]
struct Rule {
    mother: Category,
    daughters: Vec<Daughter>,
    head: Option<usize>,
    /// Rules share constructors, so that there are synonyms.
    constructor: usize,
}

/// What the rules mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Meanings {
    /// Their heads and constructors.
    Shared,
    /// Each its own constructor, so that there are as many meanings as trees.
    Trees,
}

/// A category with a value for each feature.
type Plain = (usize, [usize; 2]);

pub struct Grammar {
    rules: Vec<Rule>,
    /// Without declarations there are no disjunctions.
    is_declared: bool,
    /// The plain rules for each rule.
    instances: Vec<BTreeSet<Vec<Plain>>>,
}

impl Category {
    fn random(index: usize, is_declared: bool, rng: &mut Rng) -> Self {
        let values = FEATURES.map(|(_, values)| match rng.u8(..8) {
            0 | 1 => Value::Absent,
            2 if is_declared => Value::OneOf(rng.u8(1..1 << values.len())),
            2..=4 => Value::OneOf(1 << rng.usize(..values.len())),
            other => Value::Variable(usize::from(other == 7)),
        });
        Self { index, values }
    }

    fn text(&self) -> String {
        let features = FEATURES.iter().zip(self.values).filter_map(|((name, values), value)| {
            let value = match value {
                Value::Absent => return None,
                Value::Variable(variable) => format!("_{name}{variable}"),
                Value::OneOf(bits) => {
                    let chosen = (0..values.len()).filter(|bit| bits >> bit & 1 == 1);
                    chosen.map(|bit| values[bit]).collect::<Vec<_>>().join(" | ")
                }
            };
            Some(format!("{name}: {value}"))
        });
        format!("n{}[{}]", self.index, features.collect::<Vec<_>>().join(", "))
    }

    fn instances(&self, bindings: &[[usize; 2]; VARIABLES]) -> Vec<Plain> {
        let fits = |values: &[usize; 2]| {
            (0..2).all(|feature| match self.values[feature] {
                Value::Absent => true,
                Value::OneOf(bits) => bits >> values[feature] & 1 == 1,
                Value::Variable(variable) => bindings[variable][feature] == values[feature],
            })
        };
        all_values().filter(fits).map(|values| (self.index, values)).collect()
    }
}

fn all_values() -> impl Iterator<Item = [usize; 2]> {
    (0..FEATURES[0].1.len()).flat_map(|f| (0..FEATURES[1].1.len()).map(move |g| [f, g]))
}

fn plain_name((index, [f, g]): Plain) -> String {
    format!("n{index}_{f}_{g}")
}

impl Rule {
    fn random(index: usize, is_declared: bool, rng: &mut Rng) -> Self {
        let words = [0, 1, 1, 1][rng.usize(..4)];
        let lowest = if words == 0 { index + 1 } else { 0 };
        let phrases = if lowest == CATEGORIES { 0 } else { [0, 0, 1, 1, 2][rng.usize(..5)] };
        let mut daughters = vec![Daughter::Word(WORDS[rng.usize(..WORDS.len())]); words];
        for _ in 0..phrases {
            let category = Category::random(rng.usize(lowest..CATEGORIES), is_declared, rng);
            daughters.push(Daughter::Phrase(category));
        }
        rng.shuffle(&mut daughters);
        let head = daughters.iter().position(
            |daughter| matches!(daughter, Daughter::Phrase(phrase) if phrase.index > index),
        );
        let head = head.filter(|_| phrases == 1 && rng.u8(..4) > 0);
        let constructor = if head.is_some() { 0 } else { rng.usize(..2) };
        Self { mother: Category::random(index, is_declared, rng), daughters, head, constructor }
    }

    fn phrases(&self) -> impl Iterator<Item = &Category> {
        self.daughters.iter().filter_map(|daughter| match daughter {
            Daughter::Phrase(category) => Some(category),
            Daughter::Word(_) => None,
        })
    }

    /// The plain rules that it stands for, each as its mother and then its phrases.
    fn instances(&self, productive: &BTreeSet<Plain>) -> BTreeSet<Vec<Plain>> {
        let mut all = BTreeSet::new();
        for bindings in all_values().flat_map(|one| all_values().map(move |two| [one, two])) {
            let mothers = self.mother.instances(&bindings);
            let mut rows: Vec<_> = mothers.into_iter().map(|mother| vec![mother]).collect();
            for phrase in self.phrases() {
                let choices = phrase.instances(&bindings);
                let choices = choices.iter().filter(|choice| productive.contains(choice));
                rows = choices
                    .flat_map(|&choice| rows.iter().map(move |row| [row, &[choice][..]].concat()))
                    .collect();
            }
            all.extend(rows);
        }
        all
    }

    /// What follows `=`, given the names of its phrases.
    fn body(
        &self,
        number: usize,
        meanings: Meanings,
        mut phrases: impl Iterator<Item = String>,
    ) -> String {
        let head = self.head.filter(|_| meanings == Meanings::Shared);
        let (mut row, mut parts) = (Vec::new(), Vec::new());
        for (place, daughter) in self.daughters.iter().enumerate() {
            row.push(match daughter {
                Daughter::Word(word) => format!("{word:?}"),
                Daughter::Phrase(_) if head.is_some() => format!("^{}", phrases.next().unwrap()),
                Daughter::Phrase(_) => {
                    parts.push(format!("x{place}"));
                    format!("x{place}:{}", phrases.next().unwrap())
                }
            });
        }
        let name = match meanings {
            Meanings::Shared => format!("C{}of{}", self.constructor, parts.len()),
            Meanings::Trees => format!("R{number}"),
        };
        match (head, parts.is_empty()) {
            (Some(_), _) => row.join(" "),
            (None, true) => format!("{} <=> {name}", row.join(" ")),
            (None, false) => format!("{} <=> {name}({})", row.join(" "), parts.join(", ")),
        }
    }
}

impl Grammar {
    /// It is `None` if the start derives nothing. Rules that can never be used are left out.
    pub fn random(rng: &mut Rng) -> Option<Self> {
        let mut grammar =
            Self { rules: Vec::new(), is_declared: rng.u8(..4) > 0, instances: Vec::new() };
        for index in (0..CATEGORIES).flat_map(|index| [index; 4]) {
            let rule = Rule::random(index, grammar.is_declared, rng);
            if !grammar.rules.contains(&rule) {
                grammar.rules.push(rule);
            }
        }
        let productive = grammar.productive();
        grammar.rules.retain(|rule| !rule.instances(&productive).is_empty());
        grammar.instances = grammar.rules.iter().map(|rule| rule.instances(&productive)).collect();
        productive.iter().any(|&(index, _)| index == 0).then_some(grammar)
    }

    fn productive(&self) -> BTreeSet<Plain> {
        let mut known = BTreeSet::new();
        loop {
            let rows = self.rules.iter().flat_map(|rule| rule.instances(&known));
            let next: BTreeSet<_> = rows.map(|row| row[0]).collect();
            if next == known {
                return known;
            }
            known = next;
        }
    }

    /// The grammar with its features.
    pub fn text(&self, meanings: Meanings) -> String {
        let mut text = String::from("pub s = ^n0;\n");
        for (name, values) in FEATURES.iter().filter(|_| self.is_declared) {
            text += &format!("feature {name}: {};\n", values.join(" | "));
        }
        for (number, rule) in self.rules.iter().enumerate() {
            let body = rule.body(number, meanings, rule.phrases().map(Category::text));
            text += &format!("{} = {body};\n", rule.mother.text());
        }
        text
    }

    /// The grammar with a category for each choice of values.
    pub fn expansion(&self, meanings: Meanings) -> String {
        let productive = self.productive();
        let starts = productive.iter().filter(|(index, _)| *index == 0);
        let starts: Vec<_> = starts.map(|&start| format!("^{}", plain_name(start))).collect();
        let mut text = format!("ambiguous chart;\npub s: T = {};\n", starts.join(" | "));
        let mut typed = BTreeSet::new();
        for (number, rule) in self.rules.iter().enumerate() {
            for row in &self.instances[number] {
                let body = rule.body(number, meanings, row[1..].iter().copied().map(plain_name));
                let ty = if typed.insert(row[0]) { ": T" } else { "" };
                text += &format!("{}{ty} = {body};\n", plain_name(row[0]));
            }
        }
        text
    }

    /// Every text for a meaning made of shared constructors, by the plain rules. The generator for
    /// plain grammars would go through every choice of values for each text, which takes too long.
    pub fn texts(&self, meaning: TermRef<'_>) -> BTreeSet<String> {
        let starts = self.phrases(meaning).into_iter().filter(|((index, _), _)| *index == 0);
        starts.flat_map(|(_, texts)| texts).map(|words| words.join(" ")).collect()
    }

    fn phrases(&self, meaning: TermRef<'_>) -> BTreeMap<Plain, BTreeSet<Vec<&'static str>>> {
        let (TermKind::Constant(name) | TermKind::Compound(name)) = meaning.kind() else {
            panic!("{meaning} has no constructor")
        };
        let parts: Vec<_> = meaning.parts().map(|part| self.phrases(part)).collect();
        let mut found = BTreeMap::<_, BTreeSet<_>>::new();
        // Backwards, since a head is of a later category than its mother.
        for (rule, rows) in self.rules.iter().zip(&self.instances).rev() {
            let constructor = format!("C{}of{}", rule.constructor, rule.phrases().count());
            for row in rows.iter().filter(|_| rule.head.is_some() || constructor == name) {
                let (mut texts, mut places) = (vec![Vec::new()], 0..);
                for daughter in &rule.daughters {
                    let endings = match daughter {
                        Daughter::Word(word) => [vec![*word]].into(),
                        Daughter::Phrase(_) => {
                            let place = places.next().unwrap();
                            let known = if rule.head.is_some() { &found } else { &parts[place] };
                            known.get(&row[place + 1]).cloned().unwrap_or_default()
                        }
                    };
                    texts = endings
                        .iter()
                        .flat_map(|ending| {
                            texts.iter().map(move |text| [&text[..], ending].concat())
                        })
                        .collect();
                }
                found.entry(row[0]).or_default().extend(texts);
            }
        }
        found
    }
}
