//! The messages for syntax errors. Habits from lalrpop and from Rust's expressions, and some other
//! common mistakes, have messages of their own.

use super::token::{self, Kind, Token};
use ambigram_model::diagnostic::{Diagnostics, listed};
use ambigram_model::source::Loc;

/// Where the parse of an item went wrong.
pub(super) struct SyntaxError {
    /// The index of the token, or the number of tokens if the item ended too soon.
    pub index: usize,
    /// The terminals that could have stood there, as `notation.lalrpop` spells them.
    pub expected: Vec<String>,
}

impl SyntaxError {
    /// `end` is the place of the item's `;`, or else of its last tree.
    pub fn report(&self, tokens: &[Token<'_>], end: Loc, diagnostics: &mut Diagnostics) {
        if let Some(Advice { loc, message, help }) = self.advice(tokens) {
            diagnostics.error(loc, message).help(help);
            return;
        }
        let expected = self.expectation();
        let Some(found) = tokens.get(self.index) else {
            diagnostics.error(end, format!("expected {expected} here"));
            return;
        };
        let text = match found.kind {
            Kind::Fixed(text) => text.into(),
            Kind::Action => "=>".into(),
            _ => found.trees[0].token.to_string(),
        };
        let is_of_header = |token: &Token<'_>| matches!(token.kind, Kind::Name | Kind::Attribute);
        let is_second_definition = text == "=" && !tokens[..self.index].iter().all(is_of_header);
        if found.is("=>") {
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

    /// What was expected, in words.
    fn expectation(&self) -> String {
        let takes_name = self.expected.iter().any(|quoted| quoted == "\"a name\"");
        let mut shown = Vec::new();
        for quoted in &self.expected {
            let terminal = &quoted[1..quoted.len() - 1];
            // These may end any rule, and are too rare to be what was meant.
            if matches!(terminal, "conversion" | "condition") {
                continue;
            }
            if terminal.contains(' ') {
                shown.push(terminal.to_owned());
            } else if !(takes_name && terminal.as_bytes()[0].is_ascii_alphabetic()) {
                // Where any name may stand, the keywords are not listed too.
                shown.push(format!("`{terminal}`"));
            }
        }
        if shown.is_empty() { "`;`".into() } else { listed(shown, "or") }
    }

    fn advice(&self, tokens: &[Token<'_>]) -> Option<Advice> {
        // These mistakes are all made among the daughters of a rule.
        let equals = token::find(tokens, 0, "=")?;
        let tokens = &tokens[equals..];
        let fault = self.index.checked_sub(equals)?;
        if let Some(advice) = angle_brackets(tokens, fault) {
            return Some(advice);
        }
        if let Some(advice) = attribute_after_variable(tokens, fault) {
            return Some(advice);
        }
        if let Some(advice) = misshapen_condition(tokens, fault) {
            return Some(advice);
        }
        negated_group(tokens, fault)
    }
}

/// The error for a mistake that has been recognised.
struct Advice {
    loc: Loc,
    message: &'static str,
    help: String,
}

fn spelling(tokens: &[Token<'_>]) -> String {
    let mut text = String::new();
    for token in tokens {
        text += &token.spelling();
    }
    text
}

/// lalrpop's `<name:symbol>` or `<symbol>`, if the token at `fault` is in one.
fn angle_brackets(tokens: &[Token<'_>], fault: usize) -> Option<Advice> {
    // After a name, `<` may open its arguments, so the fault shows only at the `:` of `<mut name:`.
    const FARTHEST_COLON: usize = 3;
    let nearby = fault.saturating_sub(FARTHEST_COLON)..tokens.len().min(fault + 1);
    let open = nearby.rev().find(|&at| tokens[at].is("<"))?;
    let close = token::find(tokens, open, ">")?;
    if close < fault || close == open + 1 {
        return None;
    }
    let front = &tokens[..close.min(open + FARTHEST_COLON + 1)];
    let help = match token::find(front, open, ":") {
        Some(colon) => format!("write `{}`", spelling(&tokens[colon - 1..close])),
        None if open < fault => return None,
        None => {
            format!("write `^{}` to give the rule its meaning", spelling(&tokens[open + 1..close]))
        }
    };
    let loc = tokens[open].loc.to(tokens[close].loc);
    Some(Advice { loc, message: "a daughter is not written in angle brackets", help })
}

/// `name:#[above(level)] symbol`, if the token at `fault` is its attribute.
fn attribute_after_variable(tokens: &[Token<'_>], fault: usize) -> Option<Advice> {
    let [.., variable, colon, attribute] = tokens.get(..fault + 1)? else { return None };
    if attribute.kind != Kind::DaughterAttribute || !colon.is(":") {
        return None;
    }
    let mut inside = String::new();
    for tree in attribute.inside() {
        inside += &tree.token.to_string();
    }
    let help = format!("write `#[{inside}] {}:…`", variable.spelling());
    Some(Advice { loc: attribute.loc, message: "an attribute goes before the variable", help })
}

/// An `if` with an expression, or with a `with` after it, if the token at `fault` is where the path
/// of its function starts or ends.
fn misshapen_condition(tokens: &[Token<'_>], fault: usize) -> Option<Advice> {
    let found = tokens.get(fault)?;
    let is_if = |token: &Token<'_>| token.spelling() == "if";
    let mut before = &tokens[..fault];
    while let [earlier @ .., last] = before
        && !is_if(last)
        && (last.is("::") || last.is_word())
    {
        before = earlier;
    }
    // Before anything but an operator of Rust's, a lone `if` may well be a symbol.
    let is_operator = found.kind == Kind::Other || found.is(">") || found.is("::");
    let keyword = before.last().filter(|keyword| is_if(keyword))?;
    if keyword.kind != Kind::Condition && !is_operator {
        return None;
    }
    let (message, help) = match found.kind {
        Kind::Conversion => ("`with` comes before `if`", "the condition tests the converted value"),
        _ => (
            "a condition is the path of a function, and ends its rule",
            "write `if crate::is_valid`, for a function that takes a reference to the rule's value",
        ),
    };
    Some(Advice { loc: found.loc, message, help: help.into() })
}

/// `!("a" | "b")`, if the token at `fault` is its opening bracket.
fn negated_group(tokens: &[Token<'_>], fault: usize) -> Option<Advice> {
    let [.., bang, open] = tokens.get(..fault + 1)? else { return None };
    if !bang.is("!") || !open.is("(") {
        return None;
    }
    let group = &open.trees[0];
    // The user's own tokens are shown only if they are a plain choice.
    let mut is_choice = group.children.len() % 2 == 1;
    let mut negated = Vec::new();
    for (index, tree) in group.children.iter().enumerate() {
        if index % 2 == 1 {
            is_choice &= tree.is_punct('|');
        } else {
            is_choice &= tree.is_ident() || tree.string().is_some();
            negated.push(format!("!{}", tree.token));
        }
    }
    let example = if is_choice { negated.join(" ") } else { "!\"a\" !\"b\"".into() };
    let help = format!("give each token a `!` of its own, as in `{example}`");
    Some(Advice { loc: group.loc, message: "only a token can stand after `!`", help })
}

/// Reports the calls of functions such as `Box::new`, where only a constructor can stand.
pub(super) fn report_calls(tokens: &[Token<'_>], diagnostics: &mut Diagnostics) {
    for start in 0..tokens.len() {
        let [first, colons, last, open, ..] = &tokens[start..] else { break };
        if !colons.is("::") || !open.is("(") {
            continue;
        }
        let owner = first.spelling();
        let function = last.spelling();
        let help = match (owner.as_str(), function.as_str()) {
            ("Box" | "Rc" | "Arc", "new" | "from") => {
                format!("leave out `{owner}::{function}`: the pointer is added where it is needed")
            }
            ("Vec", "new" | "from") => "write a list in square brackets, as in `[]`".into(),
            ("String", "new" | "from") => "write the string alone, as in `\"text\"`".into(),
            (_, "new" | "default") if owner.starts_with(char::is_uppercase) => {
                "spell out the value, or give it a name with `const`".into()
            }
            _ => continue,
        };
        let message =
            format!("a pattern cannot call `{owner}::{function}`, since it is also matched");
        diagnostics.error(first.loc.to(last.loc), message).help(help);
    }
}
