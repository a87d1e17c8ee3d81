//! A tree with what only its rules know: which daughters are heads, and what fills each gap.

use crate::{InputError, Readings};
use ambigram_engines::forest::{Derivation, Tree};
use ambigram_engines::packed::Step;
use ambigram_model::grammar::{Feature, Grammar, Literal, Rule, Value, ValueKind, value_of};
use ambigram_terms::term::Term;
use std::cmp::Reverse;

/// The feature that holds what is missing from a category of NLTK's.
const SLASH: &str = "/";

/// The parts of a tree, each before its daughters.
pub struct Outline(pub Vec<Part>);

/// A phrase or a word.
pub struct Part {
    /// The name of the category, or the text of the word.
    pub label: String,
    /// Its features, as the whole tree binds them.
    pub features: Vec<(String, Term)>,
    /// The index of its mother.
    pub mother: Option<usize>,
    /// Whether it is a word.
    pub is_word: bool,
    /// Whether its mother means what it means.
    pub is_head: bool,
    /// Whether it is a missing phrase.
    pub is_gap: bool,
    /// If so, the index of the part that it stands for.
    pub filler: Option<usize>,
}

/// One use of a lowered rule or token. A helper rule has a use, but no part of its own.
struct Use<'g> {
    /// It is `None` for a token.
    rule: Option<&'g Rule>,
    mother: Option<Attachment>,
    daughters: Vec<usize>,
    /// Its part, or else the next one after it.
    part: usize,
    nearest: NearestPart,
}

/// Where a use hangs: the index of the use above it, and its position among that one's daughters.
#[derive(Clone, Copy)]
struct Attachment {
    mother: usize,
    position: usize,
}

/// The nearest part at or above a use.
#[derive(Clone, Copy, Default)]
struct NearestPart {
    index: Option<usize>,
    /// Whether the way down from that part to the use is by heads alone.
    is_by_heads: bool,
}

impl Use<'_> {
    /// The nearest part above its daughter at `position`.
    fn nearest_for_daughter(&self, position: usize) -> NearestPart {
        let head = self.rule.and_then(|rule| rule.term_head.or(rule.head()));
        // A rule that only joins two levels of precedence passes its place on.
        let is_link = self.rule.is_some_and(|rule| rule.source.is_none());
        let is_head = is_link || head == Some(position);
        NearestPart { is_by_heads: self.nearest.is_by_heads && is_head, ..self.nearest }
    }
}

impl Readings<'_> {
    /// The outline of each tree, lazily.
    pub fn outlines(&self) -> impl Iterator<Item = Result<Outline, InputError>> {
        self.forest.trees().zip(self.forest.derivations()).map(|(tree, derivation)| {
            self.check_nesting(derivation.clone())?;
            Ok(self.outline(&tree, derivation))
        })
    }

    fn outline(&self, tree: &Tree<'_>, derivation: Derivation<'_>) -> Outline {
        let grammar = &self.interpreter.compiled.grammar;
        let mut nodes = tree.nodes();
        let mut parts = Vec::new();
        let mut uses: Vec<Use<'_>> = Vec::new();
        // The uses of the rules that have been opened and not yet closed.
        let mut open: Vec<usize> = Vec::new();
        for step in derivation {
            let (rule, is_shown) = match step {
                Step::Open(rule) => (Some(&grammar.rules[rule.index()]), self.forest.is_node(rule)),
                Step::Token(..) => (None, true),
                Step::Close(..) => {
                    open.pop();
                    continue;
                }
            };
            let index = uses.len();
            let part = parts.len();
            let mut mother = None;
            let mut nearest = NearestPart::default();
            if let Some(&above) = open.last() {
                let position = uses[above].daughters.len();
                mother = Some(Attachment { mother: above, position });
                nearest = uses[above].nearest_for_daughter(position);
                uses[above].daughters.push(index);
            }
            if is_shown && let Some(node) = nodes.next() {
                let features = node.features().map(|(name, value)| (name.into(), value.clone()));
                // The tokens of `indentation` have no text, and show as their names.
                let has_text = node.is_token() && !node.text().is_empty();
                parts.push(Part {
                    label: if has_text { node.text() } else { node.name() }.into(),
                    features: features.collect(),
                    mother: nearest.index,
                    is_word: node.is_token(),
                    is_head: nearest.is_by_heads,
                    is_gap: rule.and_then(gap_slot).is_some(),
                    filler: None,
                });
                nearest = NearestPart { index: Some(part), is_by_heads: true };
            }
            if rule.is_some() {
                open.push(index);
            }
            uses.push(Use { rule, mother, daughters: Vec::new(), part, nearest });
        }
        for (index, gap) in uses.iter().enumerate() {
            if let Some(filler) = filler(grammar, &uses, index).filter(|&part| part < parts.len())
                && let Some(part) = parts.get_mut(gap.part)
            {
                part.filler = Some(filler);
            }
        }
        Outline(parts)
    }
}

/// What is missing, if a slot of these features holds anything.
fn missing<'f>(features: &'f [Feature], slot: &str) -> Option<&'f Value> {
    let value = value_of(features, slot)?;
    (!matches!(value.kind, ValueKind::Literal(Literal::Truth(false)))).then_some(value)
}

/// The slot that a gap is handed down in, if this is the rule for one.
fn gap_slot(rule: &Rule) -> Option<&str> {
    let mut slots = rule.features.iter().map(|feature| feature.name.text.as_str());
    let slot = slots.find(|&slot| slot == SLASH || slot.starts_with("$/"))?;
    missing(&rule.features, slot).filter(|_| rule.daughters.is_empty()).map(|_| slot)
}

/// The names of the variables in `values`.
fn variables<'v>(values: impl Iterator<Item = &'v Value>) -> Vec<&'v str> {
    let mut found = Vec::new();
    for value in values {
        value.walk(&mut |part| found.extend(part.as_variable()));
    }
    found
}

/// How well a daughter fits as the filler of a gap. The greatest fits best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fitness {
    /// How many variables it shares with what is missing.
    shared_variables: usize,
    has_same_category: bool,
    /// How far it is from the daughter that has the gap.
    distance: Reverse<usize>,
    position: Reverse<usize>,
}

/// The part that fills the use at `gap`, if that is a gap.
fn filler(grammar: &Grammar, uses: &[Use<'_>], gap: usize) -> Option<usize> {
    let gap_rule = uses[gap].rule?;
    let slot = gap_slot(gap_rule)?;
    let sort = grammar.category(gap_rule.mother).sort();

    // Go up to the rule that wrote the slash, past those that only hand it on.
    let mut ancestors = std::iter::successors(uses[gap].mother, |at| uses[at.mother].mother);
    let (site, slash) = ancestors.find_map(|at| {
        let rule = uses[at.mother].rule?;
        let slash = missing(&rule.daughters[at.position].features, slot)?;
        let is_handed_on = missing(&rule.features, slot).is_some()
            && (slot == SLASH || slash.as_variable() == Some(slot));
        (!is_handed_on).then_some((at, slash))
    })?;

    // The filler is one of that rule's other daughters.
    let wanted = variables([slash].into_iter());
    let mut best = None;
    for (position, sister) in uses[site.mother].rule?.daughters.iter().enumerate() {
        let Some(category) = sister.symbol.category() else { continue };
        if position == site.position {
            continue;
        }
        let own = variables(sister.features.iter().map(|feature| &feature.value));
        best = best.max(Some(Fitness {
            shared_variables: own.iter().filter(|variable| wanted.contains(variable)).count(),
            has_same_category: grammar.category(category).sort() == sort,
            distance: Reverse(position.abs_diff(site.position)),
            position: Reverse(position),
        }));
    }
    let Reverse(position) = best?.position;
    Some(uses[uses[site.mother].daughters[position]].part)
}
