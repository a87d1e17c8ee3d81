//! One function for each conversion and condition, by which the parser runs it.
//!
//! For `with date` and `if is_port`:
//!
//! ```text
//! fn __hook0<'input>(value: __Type2) -> __rt::Result<__Type3, __rt::Failure> {
//!     let parse: fn(__Type2) -> __rt::Result<__Type3, _> = date::parse;
//!     __rt::outcome(parse(value))
//! }
//!
//! fn __hook1<'input>(value: __Type0, is_tall: bool) -> __rt::Result<__Type0, __rt::Failure> {
//!     match __rt::outcome(__rt::Verdict::into_result(is_port(&value), "is_port")) { … }
//! }
//! ```

use super::emitter::Emitter;
use crate::syntax::numbered_at;
use ambigram_model::grammar::{Grammar, Hook, HookId, HookKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The name of the function of a hook.
pub fn function_name(hook: HookId, span: Span) -> Ident {
    numbered_at("__hook", hook.index(), span)
}

impl Emitter<'_> {
    /// The functions of all hooks.
    pub fn hooks(&self, grammar: &Grammar) -> TokenStream {
        let mut functions = TokenStream::new();
        for (index, hook) in grammar.hooks.iter().enumerate() {
            functions.extend(self.hook(grammar, HookId::new(index), hook));
        }
        functions
    }

    fn hook(&self, grammar: &Grammar, id: HookId, hook: &Hook) -> Option<TokenStream> {
        let span = self.at(hook.loc);
        let name = function_name(id, Span::call_site());
        let input = self.ty(hook.input?);
        let output = self.ty(hook.output?);
        let result = quote!(__rt::Result<#output, __rt::Failure>);
        if hook.kind != HookKind::Condition {
            let module = self.fragment(hook.path);
            let body = self.outcome(grammar, &quote_spanned!(span=> parse(value)), span);
            // Naming the type of `parse` keeps rustc from advice on an argument that nobody wrote.
            return Some(quote_spanned! {span=>
                #[inline]
                fn #name<'input>(value: #input) -> #result {
                    let parse: fn(#input) -> __rt::Result<#output, _> = #module::parse;
                    #body
                }
            });
        }
        let verdict =
            self.outcome(grammar, &self.verdict(hook, &quote_spanned!(span=> &value)), span);
        Some(quote_spanned! {span=>
            #[inline]
            fn #name<'input>(value: #input, is_tall: ::core::primitive::bool) -> #result {
                match #verdict {
                    __rt::Ok(()) => __rt::Ok(value),
                    __rt::Err(failure) => {
                        __rt::discard(value, is_tall);
                        __rt::Err(failure)
                    }
                }
            }
        })
    }

    /// A `Result` that says whether a `condition` holds of the reference `value`.
    pub fn verdict(&self, condition: &Hook, value: &TokenStream) -> TokenStream {
        let function = self.fragment(condition.path);
        let name = function.clone().into_iter().last().map(|name| name.to_string());
        quote_spanned! {self.at(condition.loc)=>
            __rt::Verdict::into_result(#function(#value), #name)
        }
    }

    /// The user's `result` with its error as a `Failure`. If the grammar declares an error type,
    /// the failure keeps an error that converts to it.
    pub fn outcome(&self, grammar: &Grammar, result: &TokenStream, span: Span) -> TokenStream {
        let Some(error) = grammar.interface.error else {
            return quote_spanned!(span=> __rt::outcome(#result));
        };
        let error = self.fragment(error);
        quote_spanned! {span=>
            #result.map_err(|error| {
                use __rt::Unkept as _;
                __rt::Kept::<#error, _>(error, ::core::marker::PhantomData).failure()
            })
        }
    }
}
