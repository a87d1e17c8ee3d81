//! Slips that are common enough to have a message of their own: a missing `;`, and habits from
//! lalrpop and from Rust's expressions.

use super::token::{Kind, Token};
use super::tree::Tree;
use ambigram_model::diagnostic::Diagnostics;
use proc_macro2::TokenTree;

/// How many trees of an item can stand before the first that shows it to be a new item.
const LONGEST_HEADER: usize = 64;

/// How a row of trees fares as one item.
pub(super) enum Trial {
    Whole,
    /// It goes wrong at the tree with this index.
    FailsAt(usize),
}

/// Where another item starts after a `use` line, whose path nothing else reads.
pub(super) fn end_of_use(trees: &[Tree]) -> Option<usize> {
    let start = trees.iter().position(|tree| tree.is_word("use"))?;
    (start + 2..trees.len()).find(|&at| {
        let (before, next) = (&trees[at - 1], &trees[at]);
        let can_end = !before.is_punct(':') && !before.is_word("as");
        let is_name = matches!(next.token, TokenTree::Ident(_)) && !next.is_word("as");
        can_end && (is_name || next.is_punct('#'))
    })
}

/// Where a second item starts in `trees`, which go wrong as one at the index `fault`.
///
/// The earliest place wins, since `token n: u8 = "1"` ends in what could be a rule.
pub(super) fn second_item(
    trees: &[Tree],
    fault: usize,
    attempt: &mut dyn FnMut(&[Tree]) -> Trial,
) -> Option<usize> {
    let can_start =
        |&at: &usize| matches!(trees[at].token, TokenTree::Ident(_)) || trees[at].is_punct('#');
    let places = fault.saturating_sub(LONGEST_HEADER).max(1)..trees.len().min(fault + 1);
    places.filter(can_start).find(|&at| {
        let is_item = match attempt(&trees[at..]) {
            Trial::Whole => true,
            // An item that gets past its `=` has a mistake of its own, such as no `;` either.
            Trial::FailsAt(later) => {
                at + later > fault && trees[at..at + later].iter().any(|tree| tree.is_punct('='))
            }
        };
        is_item && matches!(attempt(&trees[..at]), Trial::Whole)
    })
}

fn spelling(tokens: &[Token<'_>]) -> String {
    let spell = |token: &Token<'_>| match token.kind {
        Kind::Fixed(text) => text.into(),
        _ => token.trees.iter().map(|tree| tree.token.to_string()).collect::<String>(),
    };
    tokens.iter().map(spell).collect()
}

/// Reports lalrpop's `<name:symbol>` or `<symbol>`, if the token at `fault` is in one.
pub(super) fn report_angle_brackets(
    tokens: &[Token<'_>],
    fault: usize,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let is = |at: usize, text| tokens.get(at).is_some_and(|token| token.kind == Kind::Fixed(text));
    // After a name, `<` may open its arguments, so the fault shows only at the `:`.
    let open = (fault.saturating_sub(3)..=fault).rfind(|&at| is(at, "<"))?;
    let close = (open..tokens.len()).find(|&at| is(at, ">"))?;
    let colon = (open..close.min(open + 4)).find(|&at| is(at, ":"));
    let is_in_rule = (0..open).any(|at| is(at, "="));
    if !is_in_rule || close < fault || close == open + 1 || (open < fault && colon.is_none()) {
        return None;
    }
    let help = match colon {
        Some(colon) => format!("write `{}`", spelling(&tokens[colon - 1..close])),
        None => {
            format!("write `^{}` to give the rule its meaning", spelling(&tokens[open + 1..close]))
        }
    };
    let loc = tokens[open].loc.to(tokens[close].loc);
    diagnostics.error(loc, "a daughter is not written in angle brackets").help(help);
    Some(())
}

/// Reports the calls of functions such as `Box::new`, where only a constructor can stand.
pub(super) fn report_calls(tokens: &[Token<'_>], diagnostics: &mut Diagnostics) {
    for call in tokens.windows(4) {
        if (call[1].kind, call[3].kind) != (Kind::Fixed("::"), Kind::Fixed("(")) {
            continue;
        }
        let (owner, function) = (spelling(&call[..1]), spelling(&call[2..3]));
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
        diagnostics.error(call[0].loc.to(call[2].loc), message).help(help);
    }
}
