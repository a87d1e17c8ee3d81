//! The code by which the LR parser ends rules.
//!
//! The table names a *step*: a rule, and whether its last daughter is still to be converted. For
//! each step `reduce` runs the rule's method and pops the states of its daughters:
//!
//! ```text
//! match step {
//!     3 => {
//!         self.rule3(spelling)?;
//!         states.pop(__rt::Reduction(…));
//!         __rt::Reduction(…)
//!     }
//!     …
//! }
//! ```

use super::branches;
use super::methods::Methods;
use crate::emit::arms::Arms;
use crate::emit::contexts::Contexts;
use crate::emit::emitter::Emitter;
use crate::syntax::number;
use ambigram_model::grammar::{Grammar, Symbol};
use ambigram_tables::tables::lr::steps::LrTables;
use proc_macro2::TokenStream;
use quote::quote;

/// Whether the parse of a text without errors has to keep spans.
pub(super) fn has_spans(grammar: &Grammar) -> bool {
    let error = grammar.error_token().map(Symbol::Token);
    for rule in &grammar.rules {
        if rule.has_places() && rule.daughters.iter().all(|own| Some(own.symbol) != error) {
            return true;
        }
    }
    false
}

impl Emitter<'_> {
    /// The implementations that the LR parser needs, and the function `__parse` that runs it.
    pub(super) fn lr_parser(
        &self,
        grammar: &Grammar,
        steps: &LrTables,
        methods: &mut Methods<'_>,
    ) -> TokenStream {
        debug_assert_eq!(methods.step_count(), 0, "the table and the methods number steps alike");
        let mut by_body = Arms::default();
        for (index, &(step, _)) in steps.steps.iter().enumerate() {
            if let Some(body) = methods.add(step)
                && !methods.is_grouped
            {
                by_body.add(body, index);
            }
        }
        let Contexts { lifetimes, names, tuple, .. } = self.contexts(grammar, &quote!());
        let has_contexts = !names.is_empty();
        let reduce = if methods.is_grouped {
            quote! {
                self.end(step, spelling, context)?;
                states.pop(__LR.reduction(step));
                __rt::Ok(__LR.reduction(step))
            }
        } else {
            inlined_reduce(steps, &by_body, methods, has_contexts)
        };
        // The method `lead` is given no contexts.
        let mut lead = None;
        if !methods.is_grouped && !has_contexts {
            lead = branches::lead_method(grammar, steps, methods);
        }
        let discard = self.discard_method(grammar);
        let is_dense = steps.dense.is_some();
        let generics = quote!(<'input, #(#lifetimes),*>);
        quote! {

            impl #generics __rt::lr::Reduce<'input, #tuple> for __Meanings<'input> {
                const IS_DENSE: ::core::primitive::bool = #is_dense;

                #[inline(always)]
                fn reduce(
                    &mut self,
                    step: ::core::primitive::u32,
                    spelling: __rt::Spelling<'input>,
                    states: &mut impl __rt::lr::Pop,
                    context: &mut #tuple,
                ) -> __rt::Result<__rt::Reduction, __rt::Fault> {
                    #reduce
                }

                #lead
                #discard
            }

            #[inline]
            fn __parse #generics(
                start: ::core::primitive::u16,
                input: &'input ::core::primitive::str,
                options: &__rt::Options,
                meanings: &mut __Meanings<'input>,
                context: #tuple,
            ) -> __rt::Result<(), __rt::ParseError> {
                __rt::lr::parse((&__LEXER, &__LR), start, input, options, meanings, context)
            }
        }
    }

    /// The method by which recovery drops the meaning of a daughter, if the grammar has `error`.
    fn discard_method(&self, grammar: &Grammar) -> Option<TokenStream> {
        grammar.error_token()?;
        let mut alike = Arms::default();
        for column in 0..grammar.tokens.len() + grammar.categories.len() {
            let symbol = grammar.symbol(column);
            // Each type has two keys, since a list is not popped as another `Vec` is.
            if let Some(ty) = grammar.type_of(symbol) {
                alike.add(2 * ty.index() + usize::from(grammar.is_list(symbol)), column);
            }
        }
        let mut arms = TokenStream::new();
        for arm in alike.all() {
            if let Some(pop) = self.pop(grammar, grammar.symbol(arm.cases[0])) {
                let columns = arm.pattern();
                arms.extend(quote!(#columns => __rt::discard(#pop, self.is_tall),));
            }
        }
        Some(quote! {
            #[inline]
            fn discard(&mut self, column: ::core::primitive::u32) {
                match column {
                    #arms
                    _ => {}
                }
            }
        })
    }
}

/// The body of `reduce` for a small grammar.
fn inlined_reduce(
    steps: &LrTables,
    by_body: &Arms,
    methods: &Methods<'_>,
    has_contexts: bool,
) -> TokenStream {
    let context = has_contexts.then(|| quote!(context));
    let mut arms = TokenStream::new();
    for arm in by_body.all() {
        let indices = arm.pattern();
        let method = methods.name(arm.key);
        let (_, first) = steps.steps[arm.cases[0]];
        let first = number(first.0);
        let first = quote!(__rt::Reduction(#first));
        // The steps of one arm pop as many states as each other, but their mothers may differ.
        let reduction = if arm.cases.len() == 1 { &first } else { &quote!(__LR.reduction(step)) };
        arms.extend(quote! {
            #indices => {
                self.#method(spelling, #context)?;
                states.pop(#first);
                #reduction
            }
        });
    }
    quote! {
        __rt::Ok(match step {
            #arms
            _ => {
                states.pop(__LR.reduction(step));
                __LR.reduction(step)
            }
        })
    }
}
