//! The LR parser's functions for prefixes, recovery from errors, and the user's own tokens.
//!
//! The last two run the runtime's `RecoveringParse` parser:
//!
//! ```text
//! __rt::lr::RecoveringParse { tables: …, start: 1, input, source: …, recovery: __rt::Some(7) }
//!     .run((), options, |meanings: &mut super::__Meanings<'input>| meanings.stack1.pop())
//! ```

use super::function::{Function, Parameter, Target};
use super::parsing::with_contexts;
use crate::emit::contexts::Contexts;
use crate::emit::emitter::Emitter;
use crate::emit::parser::stacks;
use crate::syntax::number;
use ambigram_tables::tables::lr::steps::LrTables;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

const EVERY_ERROR: &str = "They are in the result, in the order of the text.";

impl Emitter<'_> {
    /// The functions for a grammar that is not ambiguous.
    pub(super) fn deterministic_functions(&self, target: &Target<'_>) -> Vec<Function> {
        let checked = target.checked;
        let contexts = self.contexts(checked, &quote!(super::));
        let lifetimes = &contexts.lifetimes;
        let writer = Writer {
            target,
            contexts: &contexts,
            generics: quote!('input, #(#lifetimes),*),
            start: number(LrTables::start(target.index)),
        };
        let recovers = checked.error_token().is_some();
        let mut functions = Vec::new();
        if checked.reads_text() {
            functions.push(writer.parse_prefix());
            if recovers {
                functions.push(writer.recover());
            }
        }
        if let Some(own_tokens) = &checked.interface.tokens {
            let token = self.ty(own_tokens.ty);
            functions.push(writer.parse_tokens(&token));
            if recovers {
                functions.push(writer.recover_tokens(&token));
            }
        }
        functions
    }
}

/// What these functions have in common. Each method writes the function of its name.
struct Writer<'a> {
    target: &'a Target<'a>,
    contexts: &'a Contexts,
    generics: TokenStream,
    /// The first state of the parser.
    start: Literal,
}

impl Writer<'_> {
    fn parse_prefix(&self) -> Function {
        let start = &self.start;
        let meaning = &self.target.meaning;
        let contexts = &self.contexts.names;
        Function {
            name: "parse_prefix",
            docs: "The meaning of the longest run of tokens at the front of `input` that is of \
                   this category, and the text after it.",
            errors: "Where `input` goes wrong, if no run of its first tokens is of this category.",
            generics: self.generics.clone(),
            parameters: with_contexts(vec![Parameter::input()], self.contexts),
            output: quote! {
                __rt::Result<(#meaning, &'input ::core::primitive::str), __rt::ParseError>
            },
            body: quote! {
                let __parts = input.split_at(
                    __rt::lr::longest_prefix(&super::__LEXER, &super::__LR, #start, input)?
                );
                __rt::Ok((parse_with(__parts.0, #(#contexts,)* options)?, __parts.1))
            },
        }
    }

    fn recover(&self) -> Function {
        let meaning = &self.target.meaning;
        let is_contextual = self.target.checked.is_contextual();
        let tokens = if is_contextual { quote!(LexedInContext) } else { quote!(Lexed) };
        let source = quote!(__rt::lr::#tokens::new(&super::__LEXER, input));
        Function {
            name: "recover",
            docs: "Every error of `input`, and as much of its meaning as the `error` rules can \
                   save.",
            errors: EVERY_ERROR,
            generics: self.generics.clone(),
            parameters: with_contexts(vec![Parameter::input()], self.contexts),
            output: quote!(__rt::Recovered<#meaning>),
            body: self.run_carefully(&source, &self.recovery()),
        }
    }

    /// `token` is the type of the user's tokens, here and below.
    fn parse_tokens(&self, token: &TokenStream) -> Function {
        let meaning = &self.target.meaning;
        let run = self.run_carefully(&token_source(token), &quote!(__rt::None));
        Function {
            name: "parse_tokens",
            docs: "The meaning of your own `tokens`. Their spans are bytes of `input`, which \
                   serves only for messages and may be empty.",
            errors: "The first token that does not fit or is an error, and what could have come \
                     there.",
            generics: self.generics.clone(),
            parameters: self.parameters_with_tokens(token),
            output: quote!(__rt::Result<#meaning, __rt::ParseError>),
            body: quote!(#run.strictly()),
        }
    }

    fn recover_tokens(&self, token: &TokenStream) -> Function {
        let meaning = &self.target.meaning;
        Function {
            name: "recover_tokens",
            docs: "Every error among your own `tokens`, and as much of their meaning as the \
                   `error` rules can save.",
            errors: EVERY_ERROR,
            generics: self.generics.clone(),
            parameters: self.parameters_with_tokens(token),
            output: quote!(__rt::Recovered<#meaning>),
            body: self.run_carefully(&token_source(token), &self.recovery()),
        }
    }

    fn parameters_with_tokens(&self, token: &TokenStream) -> Vec<Parameter> {
        let tokens = quote! {
            impl ::core::iter::IntoIterator<Item = impl __rt::lr::SpannedToken<super::#token>>
        };
        with_contexts(vec![Parameter::input(), Parameter::new("tokens", tokens)], self.contexts)
    }

    /// An `Option` with the number of the token `error`, for a grammar that has it.
    fn recovery(&self) -> TokenStream {
        let error = self.target.checked.error_token().map(|error| number(error.0));
        quote!(__rt::Some(#error))
    }

    /// An expression that parses the tokens of a `source`, and gives a `Recovered`.
    fn run_carefully(&self, source: &TokenStream, recovery: &TokenStream) -> TokenStream {
        let Target { compiled, index, .. } = *self.target;
        let result = compiled.map(|compiled| stacks::result(&compiled.grammar, index));
        let start = &self.start;
        let contexts = &self.contexts.names;
        quote! {
            __rt::lr::RecoveringParse {
                tables: (&super::__LEXER, &super::__LR),
                start: #start,
                input,
                source: #source,
                recovery: #recovery,
            }
            .run((#(#contexts,)*), options, |meanings: &mut super::__Meanings<'input>| #result)
        }
    }
}

fn token_source(token: &TokenStream) -> TokenStream {
    quote!(__rt::lr::Stream::<_, super::#token>::new(tokens))
}
