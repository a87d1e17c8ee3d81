//! The stacks of meanings, and the code by which each engine drives them.

use super::contexts::Contexts;
use super::{Emitter, large, lead, number, table};
use ambigram_model::context::Package;
use ambigram_model::grammar::{Grammar, Rule, RuleId, Symbol, TokenId, TypeId};
use ambigram_model::sets::CollectVec;
use ambigram_tables::Compiled;
use ambigram_tables::tables::growth::Growth;
use ambigram_tables::tables::lr::steps::{Step, Steps};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// The code that ends rules.
struct Endings {
    /// The methods of `__Meanings` that the rest calls.
    methods: TokenStream,
    /// The bodies of `Reduce::reduce` and `Interpret::end_rule`.
    reduce: TokenStream,
    end_rule: TokenStream,
    /// The method `Reduce::lead`.
    lead: Option<TokenStream>,
}

/// The field that holds the stack for a type.
pub(super) fn stack(ty: TypeId) -> Ident {
    format_ident!("stack{}", ty.0)
}

/// An expression that takes the meaning of the entry at `index` from `meanings`.
pub(super) fn result(grammar: &Grammar, index: usize) -> TokenStream {
    let ty = grammar.category(grammar.entries[index].category).ty;
    ty.map_or(quote!(()), |ty| latest(grammar, ty))
}

/// An expression that takes the latest meaning of a type from `meanings`, as a user gets it.
pub(super) fn latest(grammar: &Grammar, ty: TypeId) -> TokenStream {
    let stack = stack(ty);
    match grammar.draft == Some(ty) {
        true => quote!(meanings.drafts.finish(meanings.#stack.pop())),
        false => quote!(meanings.#stack.pop()),
    }
}

/// Whether the parse of a sound text has to keep spans.
fn has_spans(grammar: &Grammar) -> bool {
    let error = grammar.error_token().map(Symbol::Token);
    grammar
        .rules
        .iter()
        .any(|rule| rule.has_places() && rule.symbols().all(|own| Some(own) != error))
}

impl Emitter<'_> {
    /// A `Result` with the meaning of a token, given its `text`.
    pub(super) fn convert(
        &self,
        grammar: &Grammar,
        token: TokenId,
        text: &TokenStream,
    ) -> TokenStream {
        let token = &grammar.tokens[token.index()];
        let span = self.at(token.name.loc);
        if let (Some(error), Some(ty)) = (grammar.interface.error, token.ty)
            && (token.with.is_some() || !self.context.types.is_str(ty))
        {
            let (error, ty) = (self.fragment(error), self.ty(ty));
            let parse = match token.with.map(|module| self.fragment(module)) {
                Some(module) => quote_spanned!(span=> #module::parse),
                None => quote_spanned!(span=> <#ty as ::core::str::FromStr>::from_str),
            };
            return quote_spanned!(span=> #parse(#text).map_err(|error| {
                use __rt::Unkept as _;
                __rt::Kept::<#error, _>(error, ::core::marker::PhantomData).failure()
            }));
        }
        match token.with.map(|module| self.fragment(module)) {
            Some(module) => quote_spanned!(span=> __rt::outcome(#module::parse(#text))),
            None if token.ty.is_some_and(|ty| self.context.types.is_str(ty)) => {
                quote_spanned!(span=> __rt::Result::<_, __rt::Failure>::Ok(#text))
            }
            None => quote_spanned!(span=> __rt::from_str(#text)),
        }
    }

    /// How a small grammar ends the `steps` of its LR table, and the rules of a tree.
    fn inlined_endings(&self, grammar: &Grammar, steps: &Steps) -> Endings {
        let context = (!grammar.interface.contexts.is_empty()).then(|| quote!(context));
        let runs = if context.is_none() { runs(grammar) } else { Vec::new() };
        let all = steps.steps.iter().map(|step| step.0).chain(runs.iter().map(first_step));
        let (methods, mut names) = self.step_methods(grammar, all);
        let of_runs = names.split_off(steps.steps.len().min(names.len()));
        // Steps with one method share an arm, and look up their mothers.
        let arms = by_method(&names).map(|(method, indices)| {
            let known = number(steps.steps[indices[0]].1.0);
            let reduction = if indices.len() == 1 {
                quote!(__rt::Reduction(#known))
            } else {
                quote!(__LR.reduction(step))
            };
            let indices = indices.into_iter().map(number);
            quote!(#(#indices)|* => { self.#method(spelling, #context)?; states.pop(__rt::Reduction(#known)); #reduction })
        });
        let reduce = quote! {
            __rt::Ok(match step {
                #(#arms)*
                _ => { states.pop(__LR.reduction(step)); __LR.reduction(step) }
            })
        };
        let has_lead = context.is_none() && !has_spans(grammar);
        let lead = has_lead.then(|| lead::emit(grammar, steps, &names)).flatten();
        Endings { methods, reduce, end_rule: end_rule(&runs, &of_runs), lead }
    }

    /// The same for a large grammar.
    fn grouped_endings(&self, grammar: &Grammar, steps: &[Step]) -> Endings {
        let first_rule = number(steps.len());
        Endings {
            methods: self.grouped_methods(grammar, steps),
            reduce: quote! {
                self.end(step, spelling, context)?;
                states.pop(__LR.reduction(step));
                __rt::Ok(__LR.reduction(step))
            },
            end_rule: quote!(self.end(#first_rule + rule, spelling, &mut ())),
            lead: None,
        }
    }

    /// The code by which the LR parser builds meanings.
    fn deterministic(&self, grammar: &Grammar, steps: &Steps) -> TokenStream {
        let Endings { methods, reduce, end_rule, lead } = if large::is_large(grammar) {
            let steps = steps.steps.iter().map(|step| step.0).collect_vec();
            self.grouped_endings(grammar, &steps)
        } else {
            self.inlined_endings(grammar, steps)
        };
        // The trees of a lattice come from a forest, and share the methods. It has no contexts to give.
        let interpret = (self.context.package == Package::Full
            && grammar.interface.contexts.is_empty())
        .then(|| interpret(&end_rule, None));
        let tables = table("__LR", &quote!(__rt::lr::Tables), &steps.table);
        let Contexts { lifetimes, tuple, .. } = self.contexts(grammar, &quote!());
        let (discard, receive) = (self.discard(grammar), self.receive(grammar));
        let is_dense = steps.dense.is_some();
        quote! {
            #tables

            impl<'input> __Meanings<'input> { #methods }

            #interpret
            #receive

            impl<'input, #(#lifetimes),*> __rt::lr::Reduce<'input, #tuple> for __Meanings<'input> {
                const IS_DENSE: ::core::primitive::bool = #is_dense;

                #[inline(always)]
                fn reduce(&mut self, step: ::core::primitive::u32, spelling: __rt::Spelling<'input>, states: &mut impl __rt::lr::Pop, context: &mut #tuple) -> __rt::Result<__rt::Reduction, __rt::Fault> {
                    #reduce
                }

                #lead
                #discard
            }

            #[inline]
            fn __parse<'input, #(#lifetimes),*>(start: ::core::primitive::u16, input: &'input ::core::primitive::str, options: &__rt::Options, meanings: &mut __Meanings<'input>, context: #tuple) -> __rt::Result<(), __rt::ParseError> {
                __rt::lr::parse((&__LEXER, &__LR), start, input, options, meanings, context)
            }
        }
    }

    /// The code by which the trees of a forest are given meanings.
    fn forest_endings(&self, grammar: &Grammar) -> TokenStream {
        let (methods, end_rule) = if large::is_large(grammar) {
            let Endings { methods, end_rule, .. } = self.grouped_endings(grammar, &[]);
            (methods, end_rule)
        } else {
            let runs = runs(grammar);
            let (methods, names) = self.step_methods(grammar, runs.iter().map(first_step));
            (methods, end_rule(&runs, &names))
        };
        let interpret = interpret(&end_rule, Some(equality(grammar)));
        quote!(impl<'input> __Meanings<'input> { #methods } #interpret)
    }

    pub(super) fn parser(&self, compiled: &Compiled) -> TokenStream {
        let (grammar, parsing) = (&compiled.grammar, &compiled.parsing);
        let symbols = (0..grammar.tokens.len() + grammar.categories.len())
            .map(|column| grammar.symbol(column));
        let types: BTreeSet<_> = symbols
            .filter(|&symbol| !grammar.is_list(symbol))
            .filter_map(|symbol| grammar.type_of(symbol))
            .collect();
        let (stacks, types): (Vec<_>, Vec<_>) =
            types.into_iter().map(|ty| (stack(ty), self.ty(ty))).unzip();
        let (mut conversions, mut shifts) = (TokenStream::new(), TokenStream::new());
        for (index, ty) in
            grammar.tokens.iter().enumerate().filter_map(|(index, token)| Some((index, token.ty?)))
        {
            let (function, token, stack) =
                (format_ident!("__token{index}"), number(index), stack(ty));
            let conversion = match grammar.reads_text()
                || grammar.tokens[index].means_text(&self.context.types)
            {
                true => self.convert(grammar, TokenId::new(index), &quote!(text)),
                false => {
                    quote!(__rt::Result::Err(__rt::Failure::from("this grammar reads no text")))
                }
            };
            let ty = self.ty(ty);
            conversions.extend(quote! {
                #[inline]
                fn #function<'input>(text: &'input ::core::primitive::str) -> __rt::Result<#ty, __rt::Fault> { #conversion.map_err(__rt::Fault::Token) }
            });
            shifts.extend(quote!(#token => self.#stack.push(#function(spelling.text())?),));
        }
        let building = parsing.steps.as_ref().map_or_else(
            || self.forest_endings(grammar),
            |steps| self.deterministic(grammar, steps),
        );
        let tall =
            grammar.has_meanings().then(|| Growth::new(grammar, &self.context.types).tall_types());
        let chains = self.any_needs_drop(tall.into_iter().flatten());
        let (has_spans, places) = (has_spans(grammar), grammar.rules.iter().any(Rule::has_places));
        let (places, places_method) = places
            .then(|| {
                (
                    quote!(places: __rt::Places,),
                    quote! {
                        #[inline(always)]
                        fn places(&mut self) -> ::core::option::Option<&mut __rt::Places> {
                            __rt::Some(&mut self.places)
                        }
                    },
                )
            })
            .unzip();
        let drafts = grammar.draft.map(|_| quote!(drafts: __rt::template::Drafts<'static>,));
        quote! {
            #conversions

            #[derive(::core::default::Default)]
            struct __Meanings<'input> {
                #(#stacks: __rt::Stack<#types>,)*
                counts: __rt::Stack<::core::primitive::usize>,
                #places
                #drafts
                is_tall: ::core::primitive::bool,
                input: ::core::marker::PhantomData<&'input ()>,
            }

            impl<'input> __rt::Build<'input> for __Meanings<'input> {
                type Scanner = __Scanner;
                const DROP_RECURSES: ::core::primitive::bool = __drop_recurses();
                const CHAINS: ::core::primitive::bool = #chains;
                const HAS_SPANS: ::core::primitive::bool = #has_spans;

                #places_method

                fn mark_tall(&mut self) {
                    self.is_tall = true;
                }

                #[inline(always)]
                fn shift(&mut self, token: ::core::primitive::u32, spelling: __rt::Spelling<'input>) -> __rt::Result<(), __rt::Fault> {
                    match token {
                        #shifts
                        _ => {}
                    }
                    __rt::Ok(())
                }
            }

            #building
        }
    }
}

/// Each method with the indices that have it.
fn by_method(methods: &[Option<Ident>]) -> impl Iterator<Item = (&Ident, Vec<usize>)> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, method) in
        methods.iter().enumerate().filter_map(|(index, method)| Some((index, method.as_ref()?)))
    {
        groups.entry(method).or_default().push(index);
    }
    groups.into_iter()
}

/// The runs of rules that have one source, and so end alike.
fn runs(grammar: &Grammar) -> Vec<RangeInclusive<usize>> {
    let (alike, mut next) = (grammar.rules.chunk_by(|own, next| own.source == next.source), 0);
    alike
        .map(|run| {
            next += run.len();
            next - run.len()..=next - 1
        })
        .collect_vec()
}

fn first_step(run: &RangeInclusive<usize>) -> Step {
    Step { rule: RuleId::new(*run.start()), converts: false }
}

/// The code that ends any rule of a tree, given the method of each run.
fn end_rule(runs: &[RangeInclusive<usize>], methods: &[Option<Ident>]) -> TokenStream {
    let arms = by_method(methods).map(|(method, indices)| {
        let rules = indices.into_iter().map(|index| match runs[index].clone().into_inner() {
            (first, last) if first == last => number(first).into_token_stream(),
            (first, last) => {
                let (first, last) = (number(first), number(last));
                quote!(#first..=#last)
            }
        });
        quote!(#(#rules)|* => self.#method(spelling),)
    });
    quote!(match rule { #(#arms)* _ => __rt::Ok(()) })
}

/// The method of `Interpret` by which `parse` compares two readings of one phrase. Drafts of terms
/// need none, since the forest already merges those that are equal.
fn equality(grammar: &Grammar) -> TokenStream {
    let mut by_type = std::collections::BTreeMap::<_, Vec<_>>::new();
    for (index, category) in grammar.categories.iter().enumerate() {
        if let Some(ty) = category.ty.filter(|&ty| grammar.draft != Some(ty))
            && matches!(
                category.role,
                ambigram_model::grammar::Role::Named | ambigram_model::grammar::Role::Group
            )
        {
            by_type.entry(ty).or_default().push(number(index));
        }
    }
    let arms = by_type.into_iter().map(|(ty, categories)| {
        let stack = stack(ty);
        quote! {
            #(#categories)|* => __rt::Some(|first, second| {
                use __rt::Lacking as _;
                let meaning = first.#stack.pop();
                let is_equal = __rt::Probe(&meaning).equals(&second.#stack.pop());
                first.#stack.push(meaning);
                is_equal
            }),
        }
    });
    quote! {
        #[inline]
        fn equality(category: ::core::primitive::u32) -> ::core::option::Option<__rt::forest::Equality<Self>> {
            match category { #(#arms)* _ => __rt::None }
        }
    }
}

/// The code by which a forest has meanings built.
fn interpret(end_rule: &TokenStream, equality: Option<TokenStream>) -> TokenStream {
    quote! {
        impl<'input> __rt::forest::Interpret<'input> for __Meanings<'input> {
            #equality

            #[inline]
            fn end_rule(&mut self, rule: ::core::primitive::u32, spelling: __rt::Spelling<'input>) -> __rt::Result<(), __rt::Fault> {
                #end_rule
            }
        }
    }
}
