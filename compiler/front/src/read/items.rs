//! Parsing trees into items. Each item is parsed alone, so one syntax error hides no other.

use super::Conditions;
use super::builder::{Builder, name_of};
use super::notation::ItemParser;
use super::slips::{self, Trial};
use super::syntax::{Item, Rules};
use super::token::{self, Kind, Token};
use super::tree::{self, Tree};
use ambigram_model::diagnostic::{Diagnostics, listed};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::Sources;
use lalrpop_util::ParseError;
use proc_macro2::TokenTree;

/// How many missing `;`s in a row are each reported. Each takes a few parses of all that follows.
const MOST_MISSING: usize = 16;

pub(super) fn parse(
    trees: &[Tree],
    sources: &mut Sources,
    conditions: &mut Conditions,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    let mut reader = ItemReader { items: Vec::new(), sources, conditions, diagnostics };
    for mut trees in trees.split_inclusive(|tree| tree.is_punct(';')) {
        for missing in 0.. {
            let Some(second) = reader.read(trees, missing < MOST_MISSING) else { break };
            reader.read(&trees[..second], false);
            trees = &trees[second..];
        }
    }
    reader.items
}

struct ItemReader<'r> {
    items: Vec<Item>,
    sources: &'r mut Sources,
    conditions: &'r mut Conditions,
    diagnostics: &'r mut Diagnostics,
}

/// The index of the token at which a parse of `count` tokens went wrong.
fn fault(error: &ParseError<usize, Kind, ()>, count: usize) -> usize {
    match error {
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token.0,
        ParseError::UnrecognizedEof { .. } => count,
        ParseError::InvalidToken { location } => *location,
        ParseError::User { .. } => 0,
    }
}

/// The index of the tree that holds the token at `index`.
fn tree_of(trees: &[Tree], tokens: &[Token<'_>], index: usize) -> usize {
    let holds = |token: &Token<'_>| trees.iter().position(|tree| tree.loc.end > token.loc.start);
    tokens.get(index).and_then(holds).unwrap_or(trees.len())
}

impl ItemReader<'_> {
    /// Reads an item, with its `;` if it has one. If it `may_split` and finds two items, it reads
    /// neither, and gives the index at which the second starts.
    fn read(&mut self, trees: &[Tree], may_split: bool) -> Option<usize> {
        let last = &trees[trees.len() - 1];
        let body = &trees[..trees.len() - usize::from(last.is_punct(';'))];
        let mut tokens = Vec::new();
        token::flatten(body, &mut tokens);
        if tokens.iter().all(|token| token.kind == Kind::Attribute)
            || !self.conditions.admit_item(&mut tokens, self.diagnostics)
        {
            return None;
        }
        if let Some(loc) = token::too_many_angles(&tokens) {
            tree::too_deep(loc, self.diagnostics);
            self.items.push(Item::Unread);
            return None;
        }
        match parse_item(&tokens, self.sources, self.conditions, self.diagnostics) {
            Ok(item) => {
                let is_use = may_split && matches!(item, Item::Use(_));
                if let Some(second) = is_use.then(|| slips::end_of_use(body)).flatten() {
                    return Some(second);
                }
                if !last.is_punct(';') {
                    self.diagnostics.error(last.loc, "expected `;` after this");
                }
                slips::report_calls(&tokens, self.diagnostics);
                self.items.push(item);
            }
            Err(error) => {
                let fault = tree_of(body, &tokens, fault(&error, tokens.len()));
                let attempt = &mut |trees: &[Tree]| self.attempt(trees);
                let second = may_split.then(|| slips::second_item(body, fault, attempt)).flatten();
                if second.is_some() {
                    return second;
                }
                report(error, &tokens, last, self.diagnostics);
                self.add_broken(body, &tokens);
            }
        }
        None
    }

    /// Parses `trees` as an item, and reports nothing.
    fn attempt(&mut self, trees: &[Tree]) -> Trial {
        let mut tokens = Vec::new();
        token::flatten(trees, &mut tokens);
        match parse_item(&tokens, self.sources, self.conditions, &mut Diagnostics::default()) {
            Ok(_) => Trial::Whole,
            Err(error) => Trial::FailsAt(tree_of(trees, &tokens, fault(&error, tokens.len()))),
        }
    }

    /// Keeps what can be told of an item with a syntax error, so that nothing else is blamed for it.
    fn add_broken(&mut self, body: &[Tree], tokens: &[Token<'_>]) {
        let names = body.iter().filter(|tree| matches!(tree.token, TokenTree::Ident(_)));
        let equals = tokens.iter().position(|token| token.kind == Kind::Fixed("="));
        let header = equals.map(|equals| {
            parse_item(&tokens[..=equals], self.sources, self.conditions, self.diagnostics)
        });
        let header = match header {
            Some(Ok(Item::Rules(rules))) => Some(Rules { alternatives: Vec::new(), ..rules }),
            _ => None,
        };
        self.items.push(Item::Broken { names: names.map(name_of).collect_vec(), header });
    }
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
    let index = fault(&error, tokens.len());
    if slips::report_angle_brackets(tokens, index, diagnostics).is_some() {
        return;
    }
    let expected = match error {
        ParseError::UnrecognizedToken { expected, .. }
        | ParseError::UnrecognizedEof { expected, .. } => expected,
        _ => Vec::new(),
    };
    let mut expected = expected.iter().map(|name| name.trim_matches('"')).collect_vec();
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
