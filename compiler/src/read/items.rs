//! Parsing trees into items. Each item is parsed alone, so one syntax error hides no other.

use super::Conditions;
use super::builder::{Builder, name_of};
use super::notation::ItemParser;
use super::syntax::{Item, Rules};
use super::token::{self, Kind, Token};
use super::tree::{self, Tree};
use crate::diagnostic::{Diagnostics, listed};
use crate::source::Sources;
use lalrpop_util::ParseError;
use proc_macro2::TokenTree;

pub(super) fn parse(
    trees: &[Tree],
    sources: &mut Sources,
    conditions: &mut Conditions,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    let mut items = Vec::new();
    for trees in trees.split_inclusive(|tree| tree.is_punct(';')) {
        let last = &trees[trees.len() - 1];
        let body = &trees[..trees.len() - usize::from(last.is_punct(';'))];
        let mut tokens = Vec::new();
        token::flatten(body, &mut tokens);
        if tokens.iter().all(|token| token.kind == Kind::Attribute)
            || !conditions.admit_item(&mut tokens, diagnostics)
        {
            continue;
        }
        if let Some(loc) = token::too_many_angles(&tokens) {
            tree::too_deep(loc, diagnostics);
            items.push(Item::Unread);
            continue;
        }
        match parse_item(&tokens, sources, conditions, diagnostics) {
            Ok(item) => {
                if !last.is_punct(';') {
                    diagnostics.error(last.loc, "expected `;` after this");
                }
                items.push(item);
            }
            Err(error) => {
                report(error, &tokens, last, diagnostics);
                let names = body.iter().filter(|tree| matches!(tree.token, TokenTree::Ident(_)));
                let equals = tokens.iter().position(|token| token.kind == Kind::Fixed("="));
                let header = match equals
                    .map(|equals| parse_item(&tokens[..=equals], sources, conditions, diagnostics))
                {
                    Some(Ok(Item::Rules(rules))) => {
                        Some(Rules { alternatives: Vec::new(), ..rules })
                    }
                    _ => None,
                };
                items.push(Item::Broken { names: names.map(name_of).collect(), header });
            }
        }
    }
    items
}

fn parse_item(
    tokens: &[Token<'_>],
    sources: &mut Sources,
    conditions: &mut Conditions,
    diagnostics: &mut Diagnostics,
) -> Result<Item, ParseError<usize, Kind, ()>> {
    let kinds = tokens.iter().enumerate().map(|(index, token)| Ok((index, token.kind, index + 1)));
    ItemParser::new().parse(&mut Builder { tokens, sources, conditions, diagnostics }, kinds)
}

fn report(
    error: ParseError<usize, Kind, ()>,
    tokens: &[Token<'_>],
    last: &Tree,
    diagnostics: &mut Diagnostics,
) {
    let (index, expected) = match error {
        ParseError::UnrecognizedToken { token, expected } => (token.0, expected),
        ParseError::UnrecognizedEof { expected, .. } => (tokens.len(), expected),
        ParseError::ExtraToken { token } => (token.0, Vec::new()),
        ParseError::InvalidToken { location } => (location, Vec::new()),
        ParseError::User { .. } => (0, Vec::new()),
    };
    let mut expected: Vec<_> = expected.iter().map(|name| name.trim_matches('"')).collect();
    if expected.contains(&"a name") {
        expected.retain(|name| !name.chars().all(char::is_alphabetic));
    }
    let shown = expected
        .iter()
        .map(|name| if name.contains(' ') { (*name).to_owned() } else { format!("`{name}`") });
    let expected = if expected.is_empty() { "`;`".into() } else { listed(shown, "or") };
    let Some(found) = tokens.get(index) else {
        diagnostics.error(last.loc, format!("expected {expected} here"));
        return;
    };
    let text = match found.kind {
        Kind::Fixed(text) => text.into(),
        Kind::Action => "=>".into(),
        _ => found.trees[0].token.to_string(),
    };
    let is_second_definition = text == "="
        && tokens[..index]
            .iter()
            .any(|token| token.kind != Kind::Name && token.kind != Kind::Attribute);
    if found.kind == Kind::Fixed("=>") {
        diagnostics
            .error(found.loc, "an action is a block")
            .help("write `=> { … }`, or `<=> pattern` for a meaning that can be generated too");
    } else if found.kind == Kind::Literal && text.starts_with('\'') {
        diagnostics.error(found.loc, "a literal token is written in double quotes");
    } else if is_second_definition || found.kind == Kind::Visibility {
        diagnostics
            .error(found.loc, format!("unexpected `{text}`"))
            .help("a `;` may be missing at the end of the item before");
    } else {
        diagnostics.error(found.loc, format!("expected {expected}, found `{text}`"));
    }
}
