//! The functions that parse the user's own tokens in an ambiguous grammar. All start alike:
//!
//! ```text
//! let mut kept = super::__own_tokens();
//! let forest = super::__parser().tokens_forest::<…>(0, input, tokens, &mut kept, options);
//! ```
//!
//! They go on as their twins for text do, but take the meanings of tokens from `kept`.

use super::{forest, ranking};
use crate::emit::emitter::Emitter;
use crate::emit::functions::function::{EACH_TREE, Function, Parameter, Target, iterator_of};
use crate::syntax::number;
use ambigram_model::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

const NO_TREE: &str =
    "The first token that does not fit or is an error, and what could have come there.";

impl Emitter<'_> {
    /// The function `__own_tokens`. It is the one place that needs the token type to have `Clone`.
    pub(super) fn stream_machinery(&self, checked: &Grammar) -> Option<TokenStream> {
        let own_tokens = checked.interface.tokens.as_ref().filter(|_| checked.is_ambiguous)?;
        let token = self.ty(own_tokens.ty);
        let new = quote_spanned!(self.at(own_tokens.loc)=> __rt::forest::OwnTokens::new());
        Some(quote! {
            #[inline]
            fn __own_tokens<'input>() -> __rt::forest::OwnTokens<#token> {
                #new
            }
        })
    }

    /// The functions, if the grammar is ambiguous and has `extern`.
    pub(super) fn stream_functions(&self, target: &Target<'_>) -> Vec<Function> {
        let checked = target.checked;
        let Some(own_tokens) = checked.interface.tokens.as_ref().filter(|_| checked.is_ambiguous)
        else {
            return Vec::new();
        };
        let writer = Writer { target, token: self.ty(own_tokens.ty) };
        let mut functions = writer.parsing_functions();
        if checked.has_weights() {
            functions.append(&mut writer.ranking_functions());
        }
        functions
    }
}

/// What these functions have in common.
struct Writer<'a> {
    target: &'a Target<'a>,
    /// The type of the user's tokens.
    token: TokenStream,
}

impl Writer<'_> {
    fn parsing_functions(&self) -> Vec<Function> {
        let meaning = &self.target.meaning;
        let result = quote!(__rt::Result<#meaning, __rt::ParseError>);
        let bodies = forest::parsing(self.target, &quote!(forest), &quote!(kept));
        vec![
            self.function(
                "parse_tokens",
                "The meaning of your own `tokens`. Their spans are bytes of `input`, which serves \
                 only for messages and may be empty.",
                "The first token that does not fit or is an error and what could have come there, \
                 or two meanings if the tokens have several.",
                result.clone(),
                &bodies.one,
            ),
            self.function(
                "parse_tokens_all",
                "The meaning of each tree of your own `tokens`, lazily: actions run only for the \
                 trees that are taken.",
                EACH_TREE,
                iterator_of(&result, &quote!('input, Tokens)),
                &bodies.all,
            ),
            self.function(
                "tokens_forest",
                "All the trees of your own `tokens`, packed, to be counted, listed or walked. No \
                 action is run.",
                NO_TREE,
                quote!(__rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>),
                &quote!(forest),
            ),
        ]
    }

    fn ranking_functions(&self) -> Vec<Function> {
        let ranked = ranking::ranked_result(self.target);
        let only_meaning = forest::only_meaning(self.target, &quote!(kept));
        vec![
            self.function(
                "parse_tokens_best",
                "The meaning and the probability of the most probable tree of your own `tokens`, \
                 or of the first among equals.",
                NO_TREE,
                ranked.clone(),
                &quote!(__rt::rank::best_meaning(&forest?, |forest| { #only_meaning })),
            ),
            self.function(
                "parse_tokens_ranked",
                "The meaning and the probability of each tree of your own `tokens`, from the most \
                 probable down, lazily.",
                EACH_TREE,
                iterator_of(&ranked, &quote!('input, Tokens)),
                &ranking::ranked_meanings(&quote!(forest), &only_meaning),
            ),
        ]
    }

    /// A function that parses its tokens, and then runs `rest`.
    fn function(
        &self,
        name: &'static str,
        docs: &'static str,
        errors: &'static str,
        output: TokenStream,
        rest: &TokenStream,
    ) -> Function {
        let token = &self.token;
        let entry = number(self.target.index);
        let item = quote!(__rt::lr::SpannedToken<super::#token>);
        // The type of the tokens has a name, since an iterator that is returned must list it.
        let generics = quote!('input, Tokens: ::core::iter::IntoIterator<Item: #item>);
        let parameters = vec![Parameter::input(), Parameter::new("tokens", quote!(Tokens))];
        let body = quote! {
            let mut kept = super::__own_tokens();
            let forest = super::__parser().tokens_forest::<super::__Meanings<'input>, super::#token>(
                #entry, input, tokens, &mut kept, options,
            );
            #rest
        };
        Function { name, docs, errors, generics, parameters, output, body }
    }
}
