//! Judging from the tokens of a fallible action whether rustc can infer its error type.
//!
//! Unless the grammar declares the type, an action may give any error that can be shown, and so
//! the type is left to inference. But that fails for `{ Ok(1) }` or `{ Err("no".into()) }`, where
//! nothing *fixes* the type. For those it must be written out as `Failure`. A macro has no types to
//! go by, so this looks at the shape of the expressions that the action can end in.

use crate::syntax::{is_punct, is_word, regrouped};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

/// Whether there is a `?` at any depth.
pub(super) fn has_question_mark(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| is_punct(token, '?') || has_question_mark(&inside(token)))
}

/// Whether the expression at the end of `tokens` has an error type of its own on some path.
pub(super) fn end_fixes_error(tokens: &[TokenTree]) -> bool {
    let mut start = tokens.len();
    while start > 0 && !is_punct(&tokens[start - 1], ';') {
        start -= 1;
    }
    match &tokens[start..] {
        [] => false,
        [first, ..] if is_word(first, "return") => false,
        [.., name, _] if is_word(name, "Ok") => false,
        [.., name, argument] if is_word(name, "Err") && is_converted(argument) => false,
        // This is a macro, which may be one like `todo!()` that has any type.
        [.., bang, _] if is_punct(bang, '!') => false,
        [front @ .., block] if is_block(block) => {
            block_fixes_error(&inside(block)) || earlier_branch_fixes_error(front)
        }
        _ => true,
    }
}

/// The same for the contents of a block, which may be the arms of a `match`.
fn block_fixes_error(contents: &[TokenTree]) -> bool {
    let mut has_arms = false;
    for index in 1..contents.len() {
        if is_punct(&contents[index - 1], '=') && is_punct(&contents[index], '>') {
            has_arms = true;
            if end_fixes_error(first_expression(&contents[index + 1..])) {
                return true;
            }
        }
    }
    !has_arms && end_fixes_error(contents)
}

/// The same for the branches before an `else`, given the tokens in `front` of the last block.
fn earlier_branch_fixes_error(front: &[TokenTree]) -> bool {
    let Some(block) = front.iter().rposition(is_block) else { return false };
    let has_else = front.get(block + 1).is_some_and(|next| is_word(next, "else"));
    has_else && end_fixes_error(&front[..=block])
}

/// Whether some `return`, at any depth, gives a value with an error type of its own.
pub(super) fn return_fixes_error(tokens: &[TokenTree]) -> bool {
    for (index, token) in tokens.iter().enumerate() {
        if is_word(token, "return") && end_fixes_error(first_expression(&tokens[index + 1..])) {
            return true;
        }
        if return_fixes_error(&inside(token)) {
            return true;
        }
    }
    false
}

/// Makes each `return Err(error)` convert its error, as `?` does.
pub(super) fn convert_returns(tokens: &[TokenTree]) -> TokenStream {
    let mut converted = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            converted.append(token.clone());
            continue;
        };
        let mut contents = convert_returns(&inside(token));
        if let [.., keyword, name] = &tokens[..index]
            && is_word(keyword, "return")
            && is_word(name, "Err")
            && !is_converted(token)
        {
            contents = quote!(::core::convert::From::from(#contents));
        }
        converted.append(regrouped(group, contents));
    }
    converted
}

/// The expression at the start of `tokens`, which follow the `=>` of an arm or a `return`.
fn first_expression(tokens: &[TokenTree]) -> &[TokenTree] {
    if tokens.first().is_some_and(is_block) {
        return &tokens[..1];
    }
    let end = tokens.iter().position(|token| is_punct(token, ',') || is_punct(token, ';'));
    &tokens[..end.unwrap_or(tokens.len())]
}

/// Whether the bracketed argument of an `Err` ends in `.into()`, and so may have any type.
fn is_converted(argument: &TokenTree) -> bool {
    matches!(&inside(argument)[..], [.., method, _] if is_word(method, "into"))
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The contents of a group. Any other token has none.
fn inside(token: &TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) => group.stream().into_iter().collect_vec(),
        _ => Vec::new(),
    }
}
