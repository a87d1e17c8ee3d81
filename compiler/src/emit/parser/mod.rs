//! The code that builds meanings while a text is parsed.
//!
//! The runtime's engines know nothing of the user's types. They shift tokens and end rules on a
//! `__Meanings`, which has one stack for each type:
//!
//! ```text
//! struct __Meanings<'input> {
//!     stack0: __rt::Stack<__Type0>,
//!     stack1: __rt::Stack<__Type1>,
//!     counts: __rt::Stack<usize>,
//!     …
//! }
//! ```
//!
//! A list has no stack. Its items stay on theirs, and its length is on `counts`, until a rule takes
//! the whole list.
//!
//! | Module | Writes |
//! |---|---|
//! | `stacks` | the expressions that take meanings off the stacks |
//! | `tokens` | the meaning of a token, from its text or from the user's own lexer |
//! | `building`, `drafts` | the meaning of a rule, as a Rust value or as a term |
//! | `collections` | what tells whether a list is kept as a map or a set |
//! | `reductions` | the statements that end a rule |
//! | `methods` | the methods that hold those statements |
//! | `lr`, `branches` | the code by which the LR parser calls them |

mod branches;
mod building;
mod collections;
mod drafts;
mod lr;
mod methods;
mod reductions;
pub mod stacks;
mod tokens;

pub use methods::Methods;
pub use tokens::{conversion_name, is_text};

use super::emitter::{Emitter, TypeSet};
use crate::syntax::table;
use ambigram_model::grammar::{Grammar, Rule};
use ambigram_tables::Compiled;
use ambigram_tables::tables::growth::Growth;
use proc_macro2::TokenStream;
use quote::quote;
use stacks::stack;

impl Emitter<'_> {
    /// The type `__Meanings`, and all that the engines need of it.
    pub fn parser(&self, compiled: &Compiled) -> TokenStream {
        let grammar = &compiled.grammar;
        let conversions = self.token_conversions(grammar);
        let definition = self.meanings_type(grammar);
        let build = self.build_implementation(grammar);
        let receive = self.receive_implementation(grammar);

        // The LR parser and the trees of a forest end rules by the same methods.
        let mut methods = Methods::new(self, grammar);
        let mut lr_table = TokenStream::new();
        let mut lr_parser = TokenStream::new();
        if let Some(steps) = &compiled.parsing.steps {
            lr_table = match grammar.is_contextual() {
                true => quote! {
                    static __LR: __rt::lr::Tables<'static> = __rt::lr::Tables::read(__LEXER.guide_bytes());
                },
                false => table("__LR", &quote!(__rt::lr::Tables), &steps.table),
            };
            lr_parser = self.lr_parser(grammar, steps, &mut methods);
        }
        let forest_interpreter = self.forest_interpreter(compiled, &mut methods);
        let methods = methods.definitions();
        quote! {
            #conversions
            #definition
            #build
            #receive
            #lr_table

            impl<'input> __Meanings<'input> {
                #methods
            }

            #forest_interpreter
            #lr_parser
        }
    }

    fn meanings_type(&self, grammar: &Grammar) -> TokenStream {
        let mut types = TypeSet::default();
        for column in 0..grammar.tokens.len() + grammar.categories.len() {
            let symbol = grammar.symbol(column);
            if let Some(ty) = grammar.type_of(symbol)
                && !grammar.is_list(symbol)
            {
                types.insert(ty);
            }
        }
        let mut stacks = TokenStream::new();
        for &ty in &types.members() {
            let name = stack(ty);
            let ty = self.ty(ty);
            stacks.extend(quote!(#name: __rt::Stack<#ty>,));
        }
        let places = has_places(grammar).then(|| quote!(places: __rt::Places,));
        let drafts = grammar.draft.map(|_| quote!(drafts: __rt::template::Drafts<'static>,));
        quote! {
            #[derive(::core::default::Default)]
            struct __Meanings<'input> {
                #stacks
                counts: __rt::Stack<::core::primitive::usize>,
                #places
                #drafts
                is_tall: ::core::primitive::bool,
                input: ::core::marker::PhantomData<&'input ()>,
            }
        }
    }

    /// The implementation of `Build`, which is what all engines share.
    fn build_implementation(&self, grammar: &Grammar) -> TokenStream {
        // Left recursion can make values of these types too tall to drop, with no deep nesting.
        let mut tall_types = TypeSet::default();
        if grammar.has_meanings() {
            for &ty in &Growth::new(grammar, &self.context.types).tall_types() {
                tall_types.insert(ty);
            }
        }
        let chains = self.any_needs_drop(&tall_types);
        let has_spans = lr::has_spans(grammar);
        let places = has_places(grammar).then(|| {
            quote! {
                #[inline(always)]
                fn places(&mut self) -> ::core::option::Option<&mut __rt::Places> {
                    __rt::Some(&mut self.places)
                }
            }
        });
        let shifts = tokens::shift_arms(grammar);
        quote! {
            impl<'input> __rt::Build<'input> for __Meanings<'input> {
                type Scanner = __Scanner;
                const DROP_RECURSES: ::core::primitive::bool = __drop_recurses();
                const CHAINS: ::core::primitive::bool = #chains;
                const HAS_SPANS: ::core::primitive::bool = #has_spans;

                #places

                fn mark_tall(&mut self) {
                    self.is_tall = true;
                }

                #[inline(always)]
                fn shift(
                    &mut self,
                    token: ::core::primitive::u32,
                    spelling: __rt::Spelling<'input>,
                ) -> __rt::Result<(), __rt::Fault> {
                    match token {
                        #shifts
                        _ => {}
                    }
                    __rt::Ok(())
                }
            }
        }
    }
}

/// Whether any rule asks where in the text its daughters are.
fn has_places(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(Rule::has_places)
}
