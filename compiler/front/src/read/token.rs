//! The tokens of the notation: Rust's trees laid flat, with operators joined and pieces of Rust
//! kept whole.

use super::tree::{self, DEEPEST, Tree};
use ambigram_model::source::Loc;
use proc_macro2::{Delimiter, TokenTree};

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
    "contextual",
    "prefer",
    "indentation",
    "lexicon",
    "paradigm",
];

/// An operator stands before those that it starts with, so that the longest match wins.
const OPERATORS: &[&str] = &[
    "<=>", "**", "++", "::", "..", "->", "=>", "=", "|", ":", ";", ",", "^", "~", "?", "*", "+",
    "-", "<", ">", "@", "/", "!", "%",
];

/// The attributes that stand among the daughters of a rule, and not before the rule.
const DAUGHTER_ATTRIBUTES: [&str; 4] = ["above", "conjunct", "island", "scattered"];

/// The terminals of `notation.lalrpop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, an operator or a bracket.
    Fixed(&'static str),
    /// `left`, `right` or `nonassoc`.
    Associativity,
    Name,
    String,
    /// Any other literal.
    Literal,
    /// `#[…]` or `#![…]`.
    Attribute,
    /// One of [`DAUGHTER_ATTRIBUTES`].
    DaughterAttribute,
    /// `pub`, with any restriction.
    Visibility,
    /// A `use` declaration, but for its `;`.
    Use,
    /// `=> { … }` or `=>? { … }`.
    Action,
    /// The `with` before the module of a rule.
    Conversion,
    /// The `if` before the condition of a rule.
    Condition,
    /// Punctuation that only a type may hold.
    Other,
}

pub(super) struct Token<'t> {
    pub kind: Kind,
    pub loc: Loc,
    /// The trees that it stands for. An opening bracket has its whole group, a closing one nothing.
    pub trees: &'t [Tree],
}

impl<'t> Token<'t> {
    /// Whether it is this keyword, operator or bracket.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Fixed(own) if own == text)
    }

    /// Whether it is a name or a keyword.
    pub fn is_word(&self) -> bool {
        matches!(self.trees, [only] if only.is_ident())
    }

    /// For an attribute, what stands between its square brackets.
    pub fn inside(&self) -> &'t [Tree] {
        match self.trees {
            [.., brackets] => &brackets.children,
            [] => &[],
        }
    }

    /// For an attribute, whether it has this name.
    pub fn is_attribute(&self, name: &str) -> bool {
        matches!(self.inside(), [first, ..] if first.is_word(name))
    }

    /// Its text, for messages and for the names of instances.
    pub fn spelling(&self) -> String {
        match self.kind {
            Kind::Fixed(text) => text.into(),
            Kind::DaughterAttribute => "#".into(),
            _ => {
                let mut text = String::new();
                for tree in self.trees {
                    text += &tree.token.to_string();
                }
                text
            }
        }
    }
}

/// The tokens of one item.
pub(super) fn flatten(trees: &[Tree]) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    add_tokens(trees, &mut tokens);
    if !declares_token(&tokens) {
        mark_hooks(&mut tokens);
    }
    tokens
}

/// Whether the item is `token name …`, whose `with` is not that of a rule.
fn declares_token(mut tokens: &[Token<'_>]) -> bool {
    while let [Token { kind: Kind::Attribute, .. }, rest @ ..] = tokens {
        tokens = rest;
    }
    matches!(tokens, [first, second, ..] if first.is("token") && second.is_word())
}

/// Tells the `with` and `if` of a conversion or a condition from daughters of those names. They are
/// no daughters after a meaning, or before a path with `::`. The checker decides the other cases.
fn mark_hooks(tokens: &mut [Token<'_>]) {
    // For each open bracket, whether the rule that it stands in has come to its meaning.
    let mut outer = Vec::new();
    let mut is_past_daughters = false;
    for index in 1..tokens.len() {
        match tokens[index].kind {
            Kind::Fixed("(" | "[" | "{") => outer.push(std::mem::take(&mut is_past_daughters)),
            Kind::Fixed(")" | "]" | "}") => is_past_daughters = outer.pop().unwrap_or(false),
            Kind::Fixed("|") => is_past_daughters = false,
            Kind::Fixed("<=>") | Kind::Action => is_past_daughters = true,
            _ => {}
        }
        let Some(kind) = hook_kind(&tokens[index]) else { continue };
        let before = &tokens[index - 1];
        let is_in_path = before.is("<=>")
            || before.is("::")
            || matches!(before.kind, Kind::Conversion | Kind::Condition);
        let has_long_path =
            matches!(&tokens[index + 1..], [name, colons, ..] if name.is_word() && colons.is("::"));
        if !is_in_path && (is_past_daughters || has_long_path) {
            tokens[index].kind = kind;
            is_past_daughters = true;
        }
    }
}

fn hook_kind(token: &Token<'_>) -> Option<Kind> {
    match token.kind {
        Kind::Fixed("with") => Some(Kind::Conversion),
        Kind::Name if token.trees[0].is_word("if") => Some(Kind::Condition),
        _ => None,
    }
}

fn add_tokens<'t>(mut trees: &'t [Tree], tokens: &mut Vec<Token<'t>>) {
    while let Some(first) = trees.first() {
        let TokenTree::Group(group) = &first.token else {
            let (kind, count) = classify(trees);
            let (own, rest) = trees.split_at(count);
            tokens.push(Token { kind, loc: first.loc.to(own[count - 1].loc), trees: own });
            trees = rest;
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
            _ => ("(", ")"),
        };
        let open_loc = Loc { end: first.loc.start + 1, ..first.loc };
        let close_loc = Loc { start: first.loc.end - 1, ..first.loc };
        tokens.push(Token { kind: Kind::Fixed(open), loc: open_loc, trees: &trees[..1] });
        add_tokens(&first.children, tokens);
        tokens.push(Token { kind: Kind::Fixed(close), loc: close_loc, trees: &[] });
        trees = &trees[1..];
    }
}

/// The kind of the token at the front of `trees`, which is no group, and how many trees it takes.
fn classify(trees: &[Tree]) -> (Kind, usize) {
    match &trees[0].token {
        TokenTree::Ident(ident) => classify_word(&ident.to_string(), trees),
        TokenTree::Literal(literal) => match literal.to_string().as_bytes() {
            [b'"' | b'r', ..] => (Kind::String, 1),
            _ => (Kind::Literal, 1),
        },
        _ => classify_punctuation(trees),
    }
}

fn classify_word(word: &str, trees: &[Tree]) -> (Kind, usize) {
    let kind = match word {
        "pub" if has_group_at(trees, 1, Delimiter::Parenthesis) => return (Kind::Visibility, 2),
        "pub" => Kind::Visibility,
        "use" => return (Kind::Use, trees.len()),
        "true" | "false" => Kind::Literal,
        "left" | "right" | "nonassoc" => Kind::Associativity,
        "_" => Kind::Fixed("_"),
        "extern" if is_extern_block(trees) => Kind::Fixed("extern"),
        "says" if starts_fact(&trees[1..]) => Kind::Fixed("says"),
        _ => match KEYWORDS.iter().find(|keyword| **keyword == word) {
            Some(keyword) => Kind::Fixed(keyword),
            None => Kind::Name,
        },
    };
    (kind, 1)
}

fn classify_punctuation(trees: &[Tree]) -> (Kind, usize) {
    if trees[0].is_punct('#') {
        let brackets = skip_punct(trees, 1, '!');
        if has_group_at(trees, brackets, Delimiter::Bracket) {
            let is_for_daughter = brackets == 1 && is_daughter_attribute(&trees[1].children);
            let kind = if is_for_daughter { Kind::DaughterAttribute } else { Kind::Attribute };
            return (kind, brackets + 1);
        }
    }
    let Some(operator) = operator(trees) else { return (Kind::Other, 1) };
    if operator == "=>" {
        let block = skip_punct(trees, operator.len(), '?');
        if has_group_at(trees, block, Delimiter::Brace) {
            return (Kind::Action, block + 1);
        }
    }
    (Kind::Fixed(operator), operator.len())
}

fn has_group_at(trees: &[Tree], index: usize, delimiter: Delimiter) -> bool {
    index < trees.len() && trees[index].is_group(delimiter)
}

/// The index after `index` if this punctuation stands there, and otherwise `index`.
fn skip_punct(trees: &[Tree], index: usize, punct: char) -> usize {
    if index < trees.len() && trees[index].is_punct(punct) { index + 1 } else { index }
}

/// The longest operator that `trees` start with.
fn operator(trees: &[Tree]) -> Option<&'static str> {
    OPERATORS.iter().find(|operator| starts_with_operator(trees, operator)).copied()
}

fn starts_with_operator(trees: &[Tree], operator: &str) -> bool {
    let characters = operator.as_bytes();
    if trees.len() < characters.len() {
        return false;
    }
    for index in 0..characters.len() {
        if !trees[index].is_punct(characters[index].into()) {
            return false;
        }
        // `macro_rules!` passes `<=>`, `**` and `++` on as the Rust tokens that they are made of,
        // which then do not touch.
        if index > 0 && !trees[index - 1].is_joint() && !matches!(operator, "<=>" | "**" | "++") {
            return false;
        }
    }
    true
}

/// Whether `trees` are `extern Type { … }`. Anywhere else, `extern` is a name.
fn is_extern_block(trees: &[Tree]) -> bool {
    has_group_at(trees, trees.len() - 1, Delimiter::Brace) && tree::find_punct(trees, '=').is_none()
}

/// Whether `trees` start with a constructor. Before anything else, `says` is a name.
fn starts_fact(trees: &[Tree]) -> bool {
    let [Tree { token: TokenTree::Ident(name), .. }, rest @ ..] = trees else { return false };
    name.to_string().starts_with(char::is_uppercase)
        || starts_with_operator(rest, "::")
        || has_group_at(rest, 0, Delimiter::Parenthesis)
}

fn is_daughter_attribute(inside: &[Tree]) -> bool {
    let [name, ..] = inside else { return false };
    DAUGHTER_ATTRIBUTES.iter().any(|known| name.is_word(known))
}

/// Where `<` is nested too deeply, if it is. Rust's trees do not count it as a bracket.
pub(super) fn too_many_angles(tokens: &[Token<'_>]) -> Option<Loc> {
    let mut depth = 0;
    for token in tokens {
        if token.is("<") {
            depth += 1;
        } else if token.is(">") && depth > 0 {
            depth -= 1;
        }
        if depth > DEEPEST {
            return Some(token.loc);
        }
    }
    None
}

/// The index of the first of `tokens` that is this keyword, operator or bracket, from `start` on.
pub(super) fn find(tokens: &[Token<'_>], start: usize, text: &str) -> Option<usize> {
    Some(start + tokens[start..].iter().position(|token| token.is(text))?)
}
