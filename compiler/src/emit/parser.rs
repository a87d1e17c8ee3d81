//! The stacks of meanings, and the code that each shift and reduction runs on them.

use super::{Emitter, daughter, lead, number, table};
use crate::compilation::Compiled;
use crate::grammar::{Grammar, Meaning, Rule, Symbol, TokenId, TypeId};
use crate::sets::FastMap;
use crate::tables::lr::steps::Step;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

/// The field that holds the stack for a type.
pub(super) fn stack(ty: TypeId) -> Ident {
    format_ident!("stack{}", ty.0)
}

impl Emitter<'_> {
    /// A `Result` with the meaning of a token, given its `text`.
    fn convert(&self, grammar: &Grammar, token: TokenId, text: &TokenStream) -> TokenStream {
        let token = &grammar.tokens[token.index()];
        let span = self.at(token.name.loc);
        match token.with.map(|module| self.fragment(module)) {
            Some(module) => quote_spanned!(span=> __rt::outcome(#module::parse(#text))),
            None if token.ty.is_some_and(|ty| self.context.types.is_str(ty)) => {
                quote_spanned!(span=> __rt::Result::<_, __rt::Failure>::Ok(#text))
            }
            None => quote_spanned!(span=> __rt::from_str(#text)),
        }
    }

    /// A statement that takes the meaning of the daughter at `position`, if it has one.
    fn take(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        position: usize,
        converts: bool,
    ) -> Option<TokenStream> {
        let symbol = rule.daughters[position].symbol;
        let (ty, name) = (grammar.type_of(symbol)?, daughter(position, Span::call_site()));
        Some(match symbol {
            Symbol::Token(token) if converts && position + 1 == rule.daughters.len() => {
                let (function, ty) = (format_ident!("__token{}", token.0), self.ty(ty));
                quote!(let #name: #ty = #function(spelling.text())?;)
            }
            _ if grammar.is_list(symbol) => {
                let items = stack(self.context.types.inside(ty, "Vec")?);
                quote!(let #name = self.#items.pop_list(self.counts.pop());)
            }
            _ => {
                let stack = stack(ty);
                quote!(let #name = self.#stack.pop();)
            }
        })
    }

    /// The code that ends `rule`. It is empty if the stacks already are as they should be.
    fn reduce(&self, grammar: &Grammar, rule: &Rule, converts: bool) -> TokenStream {
        let is_list = matches!(rule.meaning, Meaning::FirstItem | Meaning::NextItem);
        let first = usize::from(matches!(rule.meaning, Meaning::NextItem));
        let typed: Vec<_> = (first..rule.daughters.len())
            .filter(|&position| grammar.type_of(rule.daughters[position].symbol).is_some())
            .collect();
        let takes =
            typed.iter().rev().map(|&position| self.take(grammar, rule, position, converts));
        let kept = if is_list { Some(rule.daughters.len() - 1) } else { rule.head() };
        let ty = if is_list {
            rule.symbols().next_back().and_then(|item| grammar.type_of(item))
        } else {
            grammar.category(rule.mother).ty
        };
        let stays = !converts
            && kept.is_some_and(|kept| {
                typed == [kept]
                    && grammar.type_of(rule.daughters[kept].symbol) == ty
                    && !grammar.is_list(rule.daughters[kept].symbol)
            });
        let mut code = match (ty.map(stack), rule.pattern()) {
            _ if stays => TokenStream::new(),
            (Some(stack), Some(pattern)) => {
                let mut uses = vec![0; rule.daughters.len()];
                pattern.variables().into_iter().for_each(|(&position, _)| uses[position] += 1);
                let meaning = self.build(grammar, rule, pattern, &mut uses);
                quote!(#(#takes)* self.#stack.push(#meaning);)
            }
            (Some(stack), None) if is_list => {
                let item = daughter(rule.daughters.len() - 1, Span::call_site());
                quote!(#(#takes)* self.#stack.push(#item);)
            }
            _ => quote!(#(#takes)*),
        };
        match rule.meaning {
            Meaning::FirstItem => code.extend(quote!(self.counts.count_first();)),
            Meaning::NextItem => code.extend(quote!(self.counts.count_next();)),
            _ => {}
        }
        code
    }

    /// A method for each different piece of code that ends a rule, and the method of each step.
    fn step_methods(&self, compiled: &Compiled) -> (TokenStream, Vec<Option<Ident>>) {
        let (grammar, mut methods, mut known) =
            (&compiled.grammar, TokenStream::new(), FastMap::default());
        let mut method = |index: usize, step: Step| {
            let (name, code) = (
                format_ident!("rule{index}"),
                self.reduce(grammar, &grammar.rules[step.rule.index()], step.converts),
            );
            (!code.is_empty()).then(|| {
                methods.extend(quote! {
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn #name(&mut self, spelling: __rt::Spelling<'input>) -> __rt::Result<(), __rt::Fault> {
                        #code
                        __rt::Ok(())
                    }
                });
                name
            })
        };
        let steps = compiled.steps.steps.iter().enumerate();
        let names = steps
            .map(|(index, &(step, _))| {
                known
                    .entry((grammar.rules[step.rule.index()].source, step.converts))
                    .or_insert_with(|| method(index, step))
                    .clone()
            })
            .collect();
        (methods, names)
    }

    /// The `match` arms of the reductions. Steps with one method share an arm, and look up the rest.
    fn reductions(compiled: &Compiled, methods: &[Option<Ident>]) -> TokenStream {
        let mut arms = BTreeMap::<_, Vec<_>>::new();
        for (step, method) in
            methods.iter().enumerate().filter_map(|(step, method)| Some((step, method.as_ref()?)))
        {
            arms.entry(method).or_default().push(step);
        }
        let arm = |(method, steps): (&Ident, Vec<usize>)| {
            let known = number(compiled.steps.steps[steps[0]].1.0);
            let reduction = if steps.len() == 1 {
                quote!(__rt::Reduction(#known))
            } else {
                quote!(__LR.reduction(step))
            };
            let steps = steps.into_iter().map(number);
            quote!(#(#steps)|* => { self.#method(spelling)?; #reduction })
        };
        arms.into_iter().map(arm).collect()
    }

    pub(super) fn parser(&self, compiled: &Compiled) -> TokenStream {
        let grammar = &compiled.grammar;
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
            let (ty, conversion) =
                (self.ty(ty), self.convert(grammar, TokenId::new(index), &quote!(text)));
            conversions.extend(quote! {
                #[inline]
                fn #function<'input>(text: &'input ::core::primitive::str) -> __rt::Result<#ty, __rt::Fault> { #conversion.map_err(__rt::Fault::Token) }
            });
            shifts.extend(quote!(#token => { self.#stack.push(#function(spelling.text())?) }));
        }
        let (methods, names) = self.step_methods(compiled);
        let (tables, reductions, chains) = (
            table("__LR", &quote!(__rt::lr::Tables), &compiled.steps.table),
            Self::reductions(compiled, &names),
            compiled.steps.chains,
        );
        let lead = lead::emit(compiled, &names);
        quote! {
            #tables
            #conversions

            #[derive(::core::default::Default)]
            struct __Meanings<'input> {
                #(#stacks: __rt::Stack<#types>,)*
                counts: __rt::Stack<::core::primitive::usize>,
                input: ::core::marker::PhantomData<&'input ()>,
            }

            impl<'input> __Meanings<'input> { #methods }

            impl<'input> __rt::lr::Build<'input> for __Meanings<'input> {
                type Scanner = __Scanner;
                const DROP_RECURSES: ::core::primitive::bool = __drop_recurses();
                const CHAINS: ::core::primitive::bool = #chains;

                #[inline(always)]
                fn shift(&mut self, token: ::core::primitive::u32, spelling: __rt::Spelling<'input>) -> __rt::Result<(), __rt::Fault> {
                    match token {
                        #shifts
                        _ => {}
                    }
                    __rt::Ok(())
                }

                #lead

                #[inline(always)]
                fn reduce(&mut self, step: ::core::primitive::u32, spelling: __rt::Spelling<'input>) -> __rt::Result<__rt::Reduction, __rt::Fault> {
                    __rt::Ok(match step {
                        #reductions
                        _ => __LR.reduction(step),
                    })
                }
            }

            #[inline]
            fn __parse<'input>(start: ::core::primitive::u16, input: &'input ::core::primitive::str, options: &__rt::Options, meanings: &mut __Meanings<'input>) -> __rt::Result<(), __rt::ParseError> {
                __rt::lr::parse((&__LEXER, &__LR), start, input, options, meanings)
            }
        }
    }
}
