//! The code that ends each rule on the stacks of meanings.

use super::contexts::Contexts;
use super::parser::stack;
use super::{Emitter, daughter};
use ambigram_model::grammar::{Grammar, Meaning, Rule, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_tables::tables::lr::steps::Step;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// A statement that takes the meaning of the daughter at `position`, if it has one.
    pub(super) fn take(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        position: usize,
        converts: bool,
    ) -> Option<TokenStream> {
        let symbol = rule.daughters[position].symbol;
        let (ty, name) = (grammar.type_of(symbol)?, daughter(position, Span::call_site()));
        match symbol {
            Symbol::Token(token) if converts && position + 1 == rule.daughters.len() => {
                let (function, ty) = (format_ident!("__token{}", token.0), self.ty(ty));
                Some(quote!(let #name: #ty = #function(spelling.text())?;))
            }
            _ => self.pop(grammar, symbol).map(|pop| quote!(let #name = #pop;)),
        }
    }

    /// An expression that takes the latest meaning of `symbol` off the stacks, if it has any.
    pub(super) fn pop(&self, grammar: &Grammar, symbol: Symbol) -> Option<TokenStream> {
        let ty = grammar.type_of(symbol)?;
        Some(if grammar.is_list(symbol) {
            let items = stack(self.context.types.inside(ty, "Vec")?);
            quote!(self.#items.pop_list(self.counts.pop()))
        } else {
            let stack = stack(ty);
            quote!(self.#stack.pop())
        })
    }

    /// The code that ends `rule`. It is empty if the stacks already are as they should be.
    pub(super) fn reduce(&self, grammar: &Grammar, rule: &Rule, converts: bool) -> TokenStream {
        if let Meaning::Gathering(gathering) = &rule.meaning {
            return self.gather(grammar, rule, gathering, converts);
        }
        let is_list = matches!(rule.meaning, Meaning::FirstItem | Meaning::NextItem);
        let first = usize::from(matches!(rule.meaning, Meaning::NextItem));
        let typed = (first..rule.daughters.len())
            .filter(|&position| grammar.type_of(rule.daughters[position].symbol).is_some())
            .collect_vec();
        let used = rule.pattern().map(|pattern| pattern.variables()).unwrap_or_default();
        let takes = typed.iter().rev().map(|&position| {
            let is_used = used.iter().any(|variable| *variable.0 == position)
                || (is_list && position + 1 == rule.daughters.len());
            let (take, name) = (
                self.take(grammar, rule, position, converts),
                daughter(position, Span::call_site()),
            );
            if is_used || rule.daughters[position].symbol.category().is_none() {
                quote!(#take)
            } else {
                quote!(#take __rt::discard(#name, self.is_tall);)
            }
        });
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
            (Some(stack), Some(_)) if ty == grammar.draft => {
                let meaning = self.build_draft(grammar, rule);
                quote!(#(#takes)* let meaning = #meaning; self.#stack.push(meaning);)
            }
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
    pub(super) fn step_methods(
        &self,
        grammar: &Grammar,
        steps: impl Iterator<Item = Step>,
    ) -> (TokenStream, Vec<Option<Ident>>) {
        let (mut methods, mut known) = (TokenStream::new(), FastMap::default());
        let Contexts { lifetimes, tuple, .. } = self.contexts(grammar, &quote!());
        let context =
            (!grammar.interface.contexts.is_empty()).then(|| quote!(context: &mut #tuple));
        let mut method = |index: usize, step: Step| {
            let code = self.reduce(grammar, &grammar.rules[step.rule.index()], step.converts);
            (!code.is_empty()).then(|| {
                let name = format_ident!("rule{index}");
                methods.extend(quote! {
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    fn #name<#(#lifetimes),*>(&mut self, spelling: __rt::Spelling<'input>, #context) -> __rt::Result<(), __rt::Fault> {
                        #code
                        __rt::Ok(())
                    }
                });
                name
            })
        };
        let has_meanings = grammar.has_meanings();
        let names = steps.filter(|_| has_meanings).enumerate().map(|(index, step)| {
            known
                .entry((grammar.rules[step.rule.index()].source, step.converts))
                .or_insert_with(|| method(index, step))
                .clone()
        });
        let names = names.collect_vec();
        (methods, names)
    }
}
