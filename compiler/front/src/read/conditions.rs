//! `#[cfg(…)]`: deciding which items and rules are left out.
//!
//! A procedural macro cannot see the configuration. So it notes the first option that it needs,
//! and is called again with the answer (see `emit::expand`). Reading is deterministic, so the
//! answers so far, in order, are all that it must be told.

use super::syntax::Item;
use super::token::{Kind, Token};
use super::tree::{self, Tree};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::FastSet;
use ambigram_model::source::Loc;
use proc_macro2::{Delimiter, TokenStream};
use quote::ToTokens;

/// What is known of the configuration. An option is spelt `name` or `name=value`.
#[derive(Default)]
pub struct Conditions {
    /// The options that are known to be set.
    set: Vec<String>,
    /// The options that have been asked about, and are taken as not set.
    unset: Vec<String>,
    /// The answers that are yet to be paired with options, last first.
    answers: Vec<bool>,
    /// The first option that was not known. It was taken as not set.
    pub question: Option<TokenStream>,
    /// Whether any part of the grammar was left out, and so may use what otherwise seems unused.
    pub leaves_out: bool,
}

impl Conditions {
    /// The options that are set, each as `name`, `name=value` or `name="value"`.
    pub fn of_options(options: &[String]) -> Self {
        let mut conditions = Self::default();
        for option in options {
            conditions.set.push(match option.split_once('=') {
                Some((name, value)) => {
                    format!("{}={}", name.trim(), value.trim().trim_matches('"'))
                }
                None => option.trim().into(),
            });
        }
        conditions
    }

    /// The answers to the questions of earlier calls, in order.
    pub fn of_answers(mut answers: Vec<bool>) -> Self {
        answers.reverse();
        Self { answers, ..Self::default() }
    }

    fn is_set(&mut self, spelling: String, option: &[Tree]) -> bool {
        if self.set.contains(&spelling) {
            return true;
        }
        if self.unset.contains(&spelling) {
            return false;
        }
        let answer = self.answers.pop();
        if answer.is_none() && self.question.is_none() {
            let mut question = TokenStream::new();
            for tree in option {
                tree.token.to_tokens(&mut question);
            }
            self.question = Some(question);
        }
        let is_set = answer == Some(true);
        let known = if is_set { &mut self.set } else { &mut self.unset };
        known.push(spelling);
        is_set
    }

    /// The truth of each predicate between some brackets, or where one is malformed.
    fn each(&mut self, brackets: &Tree) -> Result<Vec<bool>, Loc> {
        let mut truths = Vec::new();
        let mut rest = &brackets.children[..];
        while !rest.is_empty() {
            truths.push(self.predicate(tree::take_through(&mut rest, ','))?);
        }
        Ok(truths)
    }

    /// The truth of the one predicate between some brackets.
    fn only(&mut self, brackets: &Tree) -> Result<bool, Loc> {
        match self.each(brackets)?[..] {
            [truth] => Ok(truth),
            _ => Err(brackets.loc),
        }
    }

    /// `trees` are not empty, and may end in a comma.
    fn predicate(&mut self, trees: &[Tree]) -> Result<bool, Loc> {
        let first = &trees[0];
        if !first.is_ident() {
            return Err(first.loc);
        }
        let name = first.name().text;
        let trees = tree::without_last(trees, ',');
        match &trees[1..] {
            [] if first.is_word("true") || first.is_word("false") => Ok(name == "true"),
            [] => Ok(self.is_set(name, trees)),
            [equals, value] if equals.is_punct('=') => match value.string() {
                Some(text) => Ok(self.is_set(format!("{name}={}", text.value), trees)),
                None => Err(value.loc),
            },
            [brackets] if brackets.is_group(Delimiter::Parenthesis) => match name.as_str() {
                "all" => Ok(!self.each(brackets)?.contains(&false)),
                "any" => Ok(self.each(brackets)?.contains(&true)),
                "not" => Ok(!self.only(brackets)?),
                _ => Err(first.loc),
            },
            rest => Err(rest[0].loc),
        }
    }

    /// Whether every `cfg` among some attributes holds. One that is malformed is taken to hold.
    pub(super) fn admit(
        &mut self,
        attributes: &[Token<'_>],
        diagnostics: &mut Diagnostics,
    ) -> bool {
        for attribute in attributes {
            if !attribute.is_attribute("cfg") {
                continue;
            }
            let truth = match attribute.inside() {
                [_, brackets] if brackets.is_group(Delimiter::Parenthesis) => self.only(brackets),
                _ => Err(attribute.loc),
            };
            match truth {
                Ok(true) => {}
                Ok(false) => {
                    self.leaves_out = true;
                    return false;
                }
                Err(loc) => {
                    diagnostics.error(loc, "this is not a predicate of `cfg`").help(
                        "write `name`, `name = \"value\"`, `all(…)`, `any(…)` or `not(…)`, as in Rust",
                    );
                }
            }
        }
        true
    }

    /// Takes the `cfg`s off the front of an item, and says whether they hold. Those of the `mod`
    /// line stay, for Rust to heed.
    pub(super) fn admit_item(
        &mut self,
        tokens: &mut Vec<Token<'_>>,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let mut count = skip(tokens, 0, Kind::Attribute);
        let keyword = skip(tokens, count, Kind::Visibility);
        if keyword < tokens.len() && tokens[keyword].is("mod") {
            return true;
        }
        let is_admitted = self.admit(&tokens[..count], diagnostics);
        while count > 0 {
            count -= 1;
            if tokens[count].is_attribute("cfg") {
                tokens.remove(count);
            }
        }
        is_admitted
    }
}

/// The index of the first token that is not of this `kind`, from `index` on.
fn skip(tokens: &[Token<'_>], mut index: usize, kind: Kind) -> usize {
    while index < tokens.len() && tokens[index].kind == kind {
        index += 1;
    }
    index
}

/// Drops the private categories whose rules are all left out, as if the `cfg` stood before them.
pub(super) fn drop_emptied(items: &mut Vec<Item>) {
    let mut kept = FastSet::default();
    for item in items.iter() {
        if let Item::Rules(rules) | Item::Template(_, rules) = item
            && (rules.visibility.is_some() || !rules.alternatives.is_empty())
        {
            kept.insert(rules.name.text.clone());
        }
    }
    for item in std::mem::take(items) {
        match &item {
            Item::Rules(rules) | Item::Template(_, rules) if !kept.contains(&rules.name.text) => {}
            _ => items.push(item),
        }
    }
}
