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

/// One use of a lowered rule or token, which may have no part of its own.
struct Use<'g> {
    rule: Option<&'g Rule>,
    /// The use that it is a daughter of, and at which position.
    mother: Option<(usize, usize)>,
    daughters: Vec<usize>,
    /// Its part, or else the next one after it.
    part: usize,
    /// The nearest part at or above it, and whether the way down from there is by heads alone.
    above: (Option<usize>, bool),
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
        let (grammar, mut nodes) = (&self.interpreter.compiled.grammar, tree.nodes());
        let (mut parts, mut uses, mut open) = (Vec::new(), Vec::<Use<'_>>::new(), Vec::new());
        for step in derivation {
            let (rule, is_shown) = match step {
                Step::Open(rule) => (Some(&grammar.rules[rule.index()]), self.forest.is_node(rule)),
                Step::Token(..) => (None, true),
                Step::Close(..) => {
                    open.pop();
                    continue;
                }
            };
            let (index, part, mut above) = (uses.len(), parts.len(), (None, false));
            let mother = open.last().map(|&mother: &usize| {
                let (outer, position) = (&uses[mother], uses[mother].daughters.len());
                let head = outer.rule.and_then(|rule| rule.term_head.or(rule.head()));
                // A rule that only joins two levels of precedence passes its place on.
                let is_link = outer.rule.is_some_and(|rule| rule.source.is_none());
                above = (outer.above.0, outer.above.1 && (is_link || head == Some(position)));
                uses[mother].daughters.push(index);
                (mother, position)
            });
            if let Some(node) = is_shown.then(|| nodes.next()).flatten() {
                let features = node.features().map(|(name, value)| (name.into(), value.clone()));
                parts.push(Part {
                    label: if node.is_token() { node.text() } else { node.name() }.into(),
                    features: features.collect(),
                    mother: above.0,
                    is_word: node.is_token(),
                    is_head: above.1,
                    is_gap: rule.and_then(gap_slot).is_some(),
                    filler: None,
                });
                above = (Some(part), true);
            }
            open.extend(rule.map(|_| index));
            uses.push(Use { rule, mother, daughters: Vec::new(), part, above });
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

fn variables<'v>(values: impl Iterator<Item = &'v Value>) -> Vec<&'v str> {
    let mut found = Vec::new();
    values.for_each(|value| value.walk(&mut |part| found.extend(part.as_variable())));
    found
}

/// The part that fills the use at `gap`, if that is a gap. It is a daughter of the rule that wrote
/// the slash: the one that shares most with what is missing, then one of its category, then the
/// nearest.
fn filler(grammar: &Grammar, uses: &[Use<'_>], gap: usize) -> Option<usize> {
    let own = uses[gap].rule?;
    let (slot, sort) = (gap_slot(own)?, grammar.category(own.mother).sort());
    let mut ancestors = std::iter::successors(uses[gap].mother, |&(above, _)| uses[above].mother);
    let (site, position, slash) = ancestors.find_map(|(above, position)| {
        let rule = uses[above].rule?;
        let slash = missing(&rule.daughters[position].features, slot)?;
        let is_handed_on = missing(&rule.features, slot).is_some()
            && (slot == SLASH || slash.as_variable() == Some(slot));
        (!is_handed_on).then_some((&uses[above], position, slash))
    })?;
    let shared = variables([slash].into_iter());
    let sisters = site.rule?.daughters.iter().enumerate().filter(|sister| sister.0 != position);
    let ranks = sisters.filter_map(|(at, sister)| {
        let own = variables(sister.features.iter().map(|feature| &feature.value));
        let sharing = own.iter().filter(|variable| shared.contains(variable)).count();
        let is_alike = grammar.category(sister.symbol.category()?).sort() == sort;
        Some((sharing, is_alike, Reverse(at.abs_diff(position)), Reverse(at)))
    });
    let Reverse(best) = ranks.max()?.3;
    Some(uses[site.daughters[best]].part)
}
