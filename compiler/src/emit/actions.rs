//! One function for each one-way action, however many forms its rule has.
//!
//! A fallible action may give any error that can be shown, so rustc is left to infer its type.
//! Where nothing in the action would fix that type, it is `Failure`. All that is moot where the grammar
//! declares the type.

use super::{Emitter, invisible};
use ambigram_model::grammar::{Action, ActionId, Grammar};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

pub(super) fn name(action: ActionId) -> Ident {
    format_ident!("__action{}", action.0)
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn inside(token: &TokenTree) -> Vec<TokenTree> {
    if let TokenTree::Group(group) = token {
        group.stream().into_iter().collect_vec()
    } else {
        Vec::new()
    }
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn has_question(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| is(token, "?") || has_question(&inside(token)))
}

/// Whether the argument of an `Err` is converted to whatever type is needed.
fn is_converted(argument: &TokenTree) -> bool {
    matches!(&inside(argument)[..], [.., method, _] if is(method, "into"))
}

/// Whether the expression at the end of `tokens` has an error type of its own on some path.
fn end_fixes_error(tokens: &[TokenTree]) -> bool {
    let last_statement = tokens.rsplit(|token| is(token, ";")).next().unwrap_or_default();
    match last_statement {
        [] => false,
        [first, ..] if is(first, "return") => false,
        [.., name, argument] if is(name, "Ok") || (is(name, "Err") && is_converted(argument)) => {
            false
        }
        [.., bang, _] if is(bang, "!") => false,
        [front @ .., block] if is_block(block) => {
            let within = inside(block);
            let arrows = (1..within.len())
                .filter(|&index| is(&within[index - 1], "=") && is(&within[index], ">"));
            let arms = arrows.map(|index| arm(&within[index + 1..])).collect_vec();
            let earlier_branch = front
                .iter()
                .rposition(is_block)
                .filter(|&index| front.get(index + 1).is_some_and(|next| is(next, "else")));
            (if arms.is_empty() {
                end_fixes_error(&within)
            } else {
                arms.into_iter().any(end_fixes_error)
            }) || earlier_branch.is_some_and(|index| end_fixes_error(&front[..=index]))
        }
        _ => true,
    }
}

/// The expression at the start of `tokens`, which ends a `match` arm or follows `return`.
fn arm(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [block, ..] if is_block(block) => &tokens[..1],
        _ => tokens.split(|token| is(token, ",") || is(token, ";")).next().unwrap_or_default(),
    }
}

fn return_fixes_error(tokens: &[TokenTree]) -> bool {
    let fixes = |(index, token)| {
        (is(token, "return") && end_fixes_error(arm(&tokens[index + 1..])))
            || return_fixes_error(&inside(token))
    };
    tokens.iter().enumerate().any(fixes)
}

/// Makes each `return Err(error)` convert its error, as `?` does.
fn convert_returns(tokens: &[TokenTree]) -> TokenStream {
    let convert = |(index, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        let mut stream = convert_returns(&inside(token));
        if matches!(&tokens[..index], [.., keyword, name] if is(keyword, "return") && is(name, "Err"))
            && !is_converted(token)
        {
            stream = quote!(::core::convert::From::from(#stream));
        }
        let mut converted = Group::new(group.delimiter(), stream);
        converted.set_span(group.span());
        converted.into()
    };
    tokens.iter().enumerate().map(convert).collect()
}

impl Emitter<'_> {
    pub(super) fn actions(&self, grammar: &Grammar) -> TokenStream {
        grammar
            .actions
            .iter()
            .enumerate()
            .map(|(index, action)| self.action(grammar, ActionId::new(index), action))
            .collect()
    }

    fn action(&self, grammar: &Grammar, id: ActionId, action: &Action) -> TokenStream {
        let code = invisible::written_out(self.context.sources.fragment(action.code).clone());
        let (name, code) = (name(id), self.moved(&code));
        let ty = |ty: Option<_>| ty.map_or(quote!(()), |ty| self.ty(ty));
        let (names, types): (Vec<_>, Vec<_>) = action
            .parameters
            .iter()
            .map(|(name, id)| (self.context.sources.ident(name), ty(*id)))
            .unzip();
        let (output, tokens): (_, Vec<_>) = (ty(action.ty), code.clone().into_iter().collect_vec());
        let all = self.contexts(grammar, &quote!());
        let (contexts, context_types): (Vec<_>, Vec<_>) = (self.contexts_of(grammar, action))
            .map(|(index, _)| (&all.names[index], &all.types[index]))
            .unzip();
        let lifetimes = &all.lifetimes;
        let (output, body) = if let (true, Some(error)) = (action.fallible, grammar.interface.error)
        {
            let error = self.fragment(error);
            (
                quote!(__rt::Result<#output, __rt::Failure>),
                quote!((|| -> __rt::Result<#output, #error> #code)().map_err(__rt::Failure::keeping)),
            )
        } else if action.fallible {
            let span = Span::call_site()
                .located_at(tokens.first().map_or_else(Span::call_site, TokenTree::span));
            // `?` must leave a function whose error is known; `return` one whose error may be any.
            let converts = has_question(&tokens);
            let is_fixed = end_fixes_error(&tokens) || (!converts && return_fixes_error(&tokens));
            let error = if is_fixed { quote!(_) } else { quote!(__rt::Failure) };
            let result = if converts {
                convert_returns(&tokens)
            } else {
                quote!((|| -> __rt::Result<#output, #error> #code)())
            };
            (
                quote!(__rt::Result<#output, __rt::Failure>),
                quote_spanned!(span=> __rt::outcome::<#output, #error>(#result)),
            )
        } else {
            (output, tokens.iter().flat_map(inside).collect())
        };
        // Borrowing each variable keeps `mut` from being reported where the action does not need it.
        quote! {
            #[inline]
            fn #name<'input, #(#lifetimes),*>((#(mut #names,)*): (#(#types,)*), #(#contexts: #context_types),*) -> #output {
                let _ = (#(&mut #names,)* #(&#contexts,)*);
                #body
            }
        }
    }
}
