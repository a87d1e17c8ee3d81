//! The code by which the runtime gives a meaning to one tree of a forest.
//!
//! It walks the tree, and ends each rule on the stacks by the same methods as the LR parser:
//!
//! ```text
//! impl<'input> __rt::forest::Interpret<'input> for __Meanings<'input> {
//!     fn end_rule(&mut self, rule: u32, spelling: __rt::Spelling<'input>) -> … {
//!         match rule {
//!             0..=2 | 7 => self.rule0(spelling),
//!             _ => __rt::Ok(()),
//!         }
//!     }
//! }
//! ```

use crate::emit::arms::Arms;
use crate::emit::emitter::Emitter;
use crate::emit::parser::Methods;
use crate::emit::parser::stacks::stack;
use crate::syntax::number;
use ambigram_model::context::Package;
use ambigram_model::grammar::{Grammar, Role, RuleId, TypeId};
use ambigram_tables::Compiled;
use ambigram_tables::tables::lr::steps::Step;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The implementation of `Interpret`. The steps that it needs are added to `methods`.
    pub fn forest_interpreter(
        &self,
        compiled: &Compiled,
        methods: &mut Methods<'_>,
    ) -> TokenStream {
        let grammar = &compiled.grammar;
        // A grammar for the LR parser has forests too, for its lattices and fragments. But what
        // reads those has no contexts to give the actions.
        let is_lr = compiled.parsing.steps.is_some();
        let has_contexts = !grammar.interface.contexts.is_empty();
        if self.context.package == Package::Lite || (is_lr && has_contexts) {
            return TokenStream::new();
        }
        let may_refuse =
            if grammar.hooks.is_empty() { self.refuses_duplicates(grammar) } else { quote!(true) };
        let equality = (!is_lr).then(|| equality_method(grammar));
        let end_rule = if methods.is_grouped {
            end_by_table(grammar, methods)
        } else {
            end_by_match(grammar, methods)
        };
        quote! {
            impl<'input> __rt::forest::Interpret<'input> for __Meanings<'input> {
                #equality

                #[inline]
                fn may_refuse() -> ::core::primitive::bool {
                    #may_refuse
                }

                #[inline]
                fn end_rule(
                    &mut self,
                    rule: ::core::primitive::u32,
                    spelling: __rt::Spelling<'input>,
                ) -> __rt::Result<(), __rt::Fault> {
                    #end_rule
                }
            }
        }
    }
}

/// The step that ends the rule at `index` in a tree, where every token has been shifted.
fn step(index: usize) -> Step {
    Step { rule: RuleId::new(index), converts: false }
}

/// The body of `end_rule` for a large grammar. Each rule is a step, after those of the LR parser.
fn end_by_table(grammar: &Grammar, methods: &mut Methods<'_>) -> TokenStream {
    let first = number(methods.step_count());
    for index in 0..grammar.rules.len() {
        methods.add(step(index));
    }
    quote!(self.end(#first + rule, spelling, &mut ()))
}

/// The body of `end_rule` for a small grammar.
fn end_by_match(grammar: &Grammar, methods: &mut Methods<'_>) -> TokenStream {
    // A run of rules that have one source end alike, and are matched as a range.
    let mut runs = Vec::new();
    let mut runs_by_body = Arms::default();
    let mut start = 0;
    for run in grammar.rules.chunk_by(|own, next| own.source == next.source) {
        if let Some(body) = methods.add(step(start)) {
            let first = number(start);
            let last = number(start + run.len() - 1);
            runs_by_body.add(body, runs.len());
            runs.push(if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) });
        }
        start += run.len();
    }
    let mut arms = TokenStream::new();
    for arm in runs_by_body.all() {
        let rules = arm.cases.iter().map(|&run| &runs[run]);
        let method = methods.name(arm.key);
        arms.extend(quote!(#(#rules)|* => self.#method(spelling),));
    }
    quote! {
        match rule {
            #arms
            _ => __rt::Ok(())
        }
    }
}

/// The method by which `parse` compares two readings of one phrase. Drafts of terms need none,
/// since the forest already merges those that are equal.
fn equality_method(grammar: &Grammar) -> TokenStream {
    let mut by_type = Arms::default();
    for (index, category) in grammar.categories.iter().enumerate() {
        if let Some(ty) = category.ty
            && grammar.draft != Some(ty)
            && matches!(category.role, Role::Named | Role::Group)
        {
            by_type.add(ty.index(), index);
        }
    }
    let mut arms = TokenStream::new();
    for arm in by_type.all() {
        let categories = arm.pattern();
        let stack = stack(TypeId::new(arm.key));
        arms.extend(quote! {
            #categories => __rt::Some(|first, second| {
                use __rt::Lacking as _;
                let meaning = first.#stack.pop();
                let is_equal = __rt::Probe(&meaning).equals(&second.#stack.pop());
                first.#stack.push(meaning);
                is_equal
            }),
        });
    }
    quote! {
        #[inline]
        fn equality(
            category: ::core::primitive::u32,
        ) -> ::core::option::Option<__rt::forest::Equality<Self>> {
            match category {
                #arms
                _ => __rt::None
            }
        }
    }
}
