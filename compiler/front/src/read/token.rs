//! The tokens of the notation: Rust's trees laid flat, with operators joined and pieces of Rust
//! kept whole.

use super::tree::{DEEPEST, Tree};
use ambigram_model::source::Loc;
use proc_macro2::{Delimiter, Spacing, TokenTree};

/// The words that start or continue a declaration. Anywhere else they are names.
const KEYWORDS: &[&str] = &[
    "scan",
    "context",
    "error",
    "keywords",
    "display",
    "mod",
    "skip",
    "token",
    "with",
    "layout",
    "left",
    "right",
    "nonassoc",
    "include",
    "ambiguous",
    "feature",
    "gap",
    "island",
    "dependent",
    "order",
    "unspaced",
    "adjoin",
    "never",
];

/// Longest first.
const OPERATORS: &[&str] = &[
    "<=>", "**", "++", "::", "..", "->", "=>", "=", "|", ":", ";", ",", "^", "~", "?", "*", "+",
    "-", "<", ">", "@", "/", "!", "%",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, an operator or a bracket.
    Fixed(&'static str),
    Name,
    String,
    /// Any other literal.
    Literal,
    /// `#[…]` or `#![…]`.
    Attribute,
    /// `pub`, with any restriction.
    Visibility,
    /// A `use` declaration, but for its `;`.
    Use,
    /// `=> { … }` or `=>? { … }`.
    Action,
    /// Punctuation that only a type may hold.
    Other,
}

pub(super) struct Token<'t> {
    pub kind: Kind,
    pub loc: Loc,
    /// The trees that it stands for. An opening bracket has its whole group, a closing one nothing.
    pub trees: &'t [Tree],
}

fn operator(trees: &[Tree]) -> Option<&'static str> {
    OPERATORS.iter().copied().find(|operator| {
        let is_joint = |tree: &Tree| matches!(&tree.token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        trees.len() >= operator.len()
            && operator.chars().zip(trees).all(|(character, tree)| tree.is_punct(character))
            // `macro_rules!` passes `<=>`, `**` and `++` on as the Rust tokens that they are made of.
&& (matches!(*operator, "<=>" | "**" | "++") || trees[..operator.len() - 1].iter().all(is_joint))

    })
}

/// Whether `trees` start with a constructor. Before anything else, `says` is a name.
fn starts_fact(trees: &[Tree]) -> bool {
    let Some(TokenTree::Ident(name)) = trees.first().map(|tree| &tree.token) else { return false };
    name.to_string().starts_with(char::is_uppercase)
        || operator(&trees[1..]) == Some("::")
        || trees.get(1).is_some_and(|next| next.is_group(Delimiter::Parenthesis))
}

/// Whether `trees` start with one of the attributes that stand among daughters.
fn is_daughter_attribute(trees: &[Tree]) -> bool {
    const NAMES: [&str; 4] = ["above", "conjunct", "island", "scattered"];
    let [hash, brackets, ..] = trees else { return false };
    let is_known = |name: &Tree| NAMES.iter().any(|known| name.is_word(known));
    hash.is_punct('#')
        && brackets.is_group(Delimiter::Bracket)
        && brackets.children.first().is_some_and(is_known)
}

/// The kind of the token at the front of `trees`, which is no group, and how many trees it takes.
fn classify(trees: &[Tree]) -> (Kind, usize) {
    let is_at =
        |index: usize, delimiter| trees.get(index).is_some_and(|tree| tree.is_group(delimiter));
    let skip = |index: usize, punct| {
        index + usize::from(trees.get(index).is_some_and(|tree| tree.is_punct(punct)))
    };
    match &trees[0].token {
        TokenTree::Ident(ident) => match ident.to_string().as_str() {
            "pub" => (Kind::Visibility, 1 + usize::from(is_at(1, Delimiter::Parenthesis))),
            "use" => (Kind::Use, trees.len()),
            "true" | "false" => (Kind::Literal, 1),
            "_" => (Kind::Fixed("_"), 1),
            "extern"
                if is_at(trees.len() - 1, Delimiter::Brace)
                    && !trees.iter().any(|tree| tree.is_punct('=')) =>
            {
                (Kind::Fixed("extern"), 1)
            }
            "says" if starts_fact(&trees[1..]) => (Kind::Fixed("says"), 1),
            word => (
                KEYWORDS
                    .iter()
                    .copied()
                    .find(|keyword| *keyword == word)
                    .map_or(Kind::Name, Kind::Fixed),
                1,
            ),
        },
        TokenTree::Literal(literal) if literal.to_string().starts_with(['"', 'r']) => {
            (Kind::String, 1)
        }
        TokenTree::Literal(_) => (Kind::Literal, 1),
        _ if is_daughter_attribute(trees) => (Kind::Fixed("#"), 2),
        _ if trees[0].is_punct('#') && is_at(skip(1, '!'), Delimiter::Bracket) => {
            (Kind::Attribute, skip(1, '!') + 1)
        }
        _ => match operator(trees) {
            Some("=>") if is_at(skip(2, '?'), Delimiter::Brace) => (Kind::Action, skip(2, '?') + 1),
            Some(operator) => (Kind::Fixed(operator), operator.len()),
            None => (Kind::Other, 1),
        },
    }
}

/// Where `<` is nested too deeply, if it is. Rust's trees do not count it as a bracket.
pub(super) fn too_many_angles(tokens: &[Token<'_>]) -> Option<Loc> {
    let mut depth = 0_usize;
    let is_too_deep = |token: &&Token<'_>| {
        depth += usize::from(token.kind == Kind::Fixed("<"));
        depth = depth.saturating_sub((token.kind == Kind::Fixed(">")).into());
        depth > DEEPEST
    };
    tokens.iter().find(is_too_deep).map(|token| token.loc)
}

pub(super) fn flatten<'t>(mut trees: &'t [Tree], tokens: &mut Vec<Token<'t>>) {
    while let Some(first) = trees.first() {
        let mut count = 1;
        if let TokenTree::Group(group) = &first.token {
            let (open, close) = match group.delimiter() {
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                _ => ("(", ")"),
            };
            let loc = first.loc;
            tokens.push(Token {
                kind: Kind::Fixed(open),
                loc: Loc { end: loc.start + 1, ..loc },
                trees: &trees[..1],
            });
            flatten(&first.children, tokens);
            tokens.push(Token {
                kind: Kind::Fixed(close),
                loc: Loc { start: loc.end - 1, ..loc },
                trees: &[],
            });
        } else {
            let kind;
            (kind, count) = classify(trees);
            tokens.push(Token {
                kind,
                loc: first.loc.to(trees[count - 1].loc),
                trees: &trees[..count],
            });
        }
        trees = &trees[count..];
    }
}
