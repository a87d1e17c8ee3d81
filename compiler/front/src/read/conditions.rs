//! `#[cfg(…)]`: deciding which items and rules are left out.
//!
//! A procedural macro cannot see the configuration. So it notes the first option that it needs,
//! and is called again with the answer (see `emit::expand`). Reading is deterministic, so the
//! answers so far, in order, are all that it must be told.

use super::builder::{name_of, string_of};
use super::syntax::Item;
use super::token::{Kind, Token};
use super::tree::Tree;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::source::Loc;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What is known of the configuration. An option is spelt `name` or `name=value`.
#[derive(Default)]
pub struct Conditions {
    /// The options that are known, and whether each is set.
    known: Vec<(String, bool)>,
    /// The answers that are yet to be paired with options, last first.
    answers: Vec<bool>,
    /// The first option that was not known. It was taken as not set.
    pub question: Option<TokenStream>,
    /// Whether any part of the grammar was left out, and so may use what now seems unused.
    pub leaves_out: bool,
}

impl Conditions {
    /// The options that are set, each as `name`, `name=value` or `name="value"`.
    pub fn of_options(options: &[String]) -> Self {
        let spelling = |option: &String| match option.split_once('=') {
            Some((name, value)) => format!("{}={}", name.trim(), value.trim().trim_matches('"')),
            None => option.trim().into(),
        };
        let known = options.iter().map(|option| (spelling(option), true)).collect_vec();
        Self { known, ..Self::default() }
    }

    /// The answers to the questions of earlier calls, in order.
    pub fn of_answers(mut answers: Vec<bool>) -> Self {
        answers.reverse();
        Self { answers, ..Self::default() }
    }

    fn is_set(&mut self, spelling: String, option: &[Tree]) -> bool {
        if let Some(&(_, is_set)) = self.known.iter().find(|known| known.0 == spelling) {
            return is_set;
        }
        let answer = self.answers.pop();
        if answer.is_none() && self.question.is_none() {
            self.question = Some(option.iter().map(|tree| tree.token.clone()).collect());
        }
        self.known.push((spelling, answer == Some(true)));
        answer == Some(true)
    }

    /// The truth of each predicate between some brackets, or where one is malformed.
    fn each(&mut self, brackets: &Tree) -> Result<Vec<bool>, Loc> {
        let predicates = brackets.children.split_inclusive(|tree| tree.is_punct(','));
        predicates.map(|trees| self.predicate(trees)).collect()
    }

    fn only(&mut self, brackets: &Tree) -> Result<bool, Loc> {
        if let [truth] = self.each(brackets)?[..] { Ok(truth) } else { Err(brackets.loc) }
    }

    /// `trees` are not empty, and may end in a comma.
    fn predicate(&mut self, trees: &[Tree]) -> Result<bool, Loc> {
        let (first, last) = (&trees[0], &trees[trees.len() - 1]);
        let trees = &trees[..trees.len() - usize::from(last.is_punct(','))];
        let TokenTree::Ident(_) = first.token else { return Err(first.loc) };
        let name = name_of(first).text;
        match &trees[1..] {
            [] if first.is_word("true") || first.is_word("false") => Ok(name == "true"),
            [] => Ok(self.is_set(name, trees)),
            [equals, value] if equals.is_punct('=') => {
                let value = string_of(value).ok_or(value.loc)?.value;
                Ok(self.is_set(format!("{name}={value}"), trees))
            }
            [brackets] if brackets.is_group(Delimiter::Parenthesis) => match name.as_str() {
                "all" => Ok(!self.each(brackets)?.contains(&false)),
                "any" => Ok(self.each(brackets)?.contains(&true)),
                "not" => Ok(!self.only(brackets)?),
                _ => Err(first.loc),
            },
            rest => Err(rest[0].loc),
        }
    }

    /// Whether every `cfg` among some attributes holds. One that is malformed does.
    pub(super) fn admit<'a, 't: 'a>(
        &mut self,
        attributes: impl IntoIterator<Item = &'a Token<'t>>,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let holds = |attribute: &Token<'_>| {
            let truth = match inside(attribute) {
                [_, brackets] if brackets.is_group(Delimiter::Parenthesis) => self.only(brackets),
                _ => Err(attribute.loc),
            };
            truth.unwrap_or_else(|loc| {
                diagnostics.error(loc, "this is not a predicate of `cfg`").help(
                    "write `name`, `name = \"value\"`, `all(…)`, `any(…)` or `not(…)`, as in Rust",
                );
                true
            })
        };
        let is_admitted = attributes.into_iter().filter(|token| is_cfg(token)).all(holds);
        self.leaves_out |= !is_admitted;
        is_admitted
    }

    /// Takes the `cfg`s off the front of an item, and says whether they hold. Those of the `mod`
    /// line stay, for Rust to heed.
    pub(super) fn admit_item(
        &mut self,
        tokens: &mut Vec<Token<'_>>,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let count = tokens.iter().take_while(|token| token.kind == Kind::Attribute).count();
        let mut kinds = tokens[count..].iter().map(|token| token.kind);
        if kinds.find(|kind| *kind != Kind::Visibility) == Some(Kind::Fixed("mod")) {
            return true;
        }
        let is_admitted = self.admit(&tokens[..count], diagnostics);
        tokens.extract_if(..count, |token| is_cfg(token)).for_each(drop);
        is_admitted
    }
}

/// Drops the private categories whose rules are all left out, as if that were said of them.
pub(super) fn drop_emptied(items: &mut Vec<Item>) {
    let mut kept = FastMap::default();
    for item in items.iter() {
        if let Item::Rules(rules) | Item::Template(_, rules) = item
            && (rules.visibility.is_some() || !rules.alternatives.is_empty())
        {
            kept.insert(rules.name.text.clone(), ());
        }
    }
    items.retain(|item| match item {
        Item::Rules(rules) | Item::Template(_, rules) => kept.contains_key(&rules.name.text),
        _ => true,
    });
}

fn inside<'t>(attribute: &Token<'t>) -> &'t [Tree] {
    attribute.trees.last().map_or(&[], |brackets| &brackets.children)
}

fn is_cfg(attribute: &Token<'_>) -> bool {
    inside(attribute).first().is_some_and(|tree| tree.is_word("cfg"))
}
