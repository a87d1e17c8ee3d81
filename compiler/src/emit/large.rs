//! The code of a grammar with many rules, in a form that is quick to compile.
//!
//! A small grammar gets a method for each rule and a statement for each piece of it, all inlined into
//! a few functions. rustc's time grows faster than the size of a function, so thousands of rules would
//! take it minutes. Here the rules are put in functions of bounded size, with no code but that which
//! needs the user's types. Tables lead to the code of a rule, and say how it is printed.

use super::contexts::Contexts;
use super::generator::{list_item, symbol_of, variant};
use super::lenses::{Lens, Lenses};
use super::{Emitter, daughter, number};
use ambigram_format::script::Piece;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, RuleId};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_tables::tables::lr::steps::Step;
use ambigram_tables::tables::speech::{Family, Pivot};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// A grammar is large if it has more rules than this, before precedence copies them.
const MOST_INLINED: usize = 512;

/// How many rules share a function.
const GROUP: usize = 32;

pub(super) fn is_large(grammar: &Grammar) -> bool {
    let sources: FastMap<_, _> = grammar.rules.iter().map(|rule| (rule.source, ())).collect();
    grammar.has_meanings() && sources.len() > MOST_INLINED
}

impl Emitter<'_> {
    /// The method `end`, which takes the index of one of the `steps`, or that of a rule after those,
    /// and the methods that it calls.
    pub(super) fn grouped_methods(&self, grammar: &Grammar, steps: &[Step]) -> TokenStream {
        let of_rules =
            (0..grammar.rules.len()).map(|rule| Step { rule: RuleId::new(rule), converts: false });
        let mut arms = Vec::new();
        let mut known = FastMap::default();
        let mut arm_of = Vec::new();
        for Step { rule, converts } in steps.iter().copied().chain(of_rules) {
            let rule = &grammar.rules[rule.index()];
            let arm = known.entry((rule.source, converts)).or_insert_with(|| {
                let code = self.reduce(grammar, rule, converts);
                if code.is_empty() {
                    return NONE;
                }
                let arm = number(arms.len());
                arms.push(quote!(#arm => { #code }));
                arms.len() as u32 - 1
            });
            arm_of.push(number(*arm));
        }

        let Contexts { lifetimes, tuple, .. } = self.contexts(grammar, &quote!());
        let signature = quote! {
            <#(#lifetimes),*>(&mut self, index: ::core::primitive::u32, spelling: __rt::Spelling<'input>, context: &mut #tuple) -> __rt::Result<(), __rt::Fault>
        };
        let mut methods = TokenStream::new();
        let mut calls = TokenStream::new();
        for (group, arms) in arms.chunks(GROUP).enumerate() {
            let name = format_ident!("rules{group}");
            let group = number(group);
            methods.extend(quote! {
                #[inline(never)]
                fn #name #signature {
                    match index { #(#arms)* _ => {} }
                    __rt::Ok(())
                }
            });
            calls.extend(quote!(#group => self.#name(arm, spelling, context),));
        }
        let count = number(arm_of.len());
        let size = number(GROUP);
        // A rule with no code has the arm `NONE`, which is in no group.
        quote! {
            #methods

            fn end #signature {
                static ARMS: [::core::primitive::u32; #count] = [#(#arm_of),*];
                let arm = ARMS[index as ::core::primitive::usize];
                match arm / #size { #calls _ => __rt::Ok(()) }
            }
        }
    }

    /// A block that offers the parts of `value` if the pivot at `index` matches it.
    fn offer(
        &self,
        lenses: &Lenses<'_>,
        lens: &Lens,
        index: usize,
        pivot: &Pivot,
    ) -> Option<TokenStream> {
        let compiled = lenses.compiled;
        let id = pivot.rules.first()?.index();
        let rule = &compiled.spoken().rules[id];
        let statements = self.match_pivot(lenses, lens, rule)?;
        // The variants of a pivot say the same daughters in the same order, so the first stands for all.
        let mut parts = Vec::new();
        let mut lists = Vec::new();
        for (place, &(piece, position)) in compiled.speech.scripts[id].iter().enumerate() {
            if let Some(symbol) = symbol_of(piece) {
                let span = self.use_of(rule, position);
                let variant = variant(compiled, symbol, span);
                let name = daughter(position, span);
                parts.push(quote_spanned!(span=> __Part::#variant(#name)));
            } else if let Piece::List(_) = piece {
                lists.push(match list_item(compiled, pivot, place) {
                    Some(item) => self.list_parts(lenses, item, rule, position),
                    None => quote!(::core::iter::empty()),
                });
            }
        }
        let index = number(index);
        let id = number(id);
        let offer = match lists.is_empty() {
            true => quote!(offers.offer(#index, #id, &[#(#parts),*])),
            false => {
                quote!(offers.with_lists(#index, #id, &[#(#parts),*], &mut [#(&mut #lists),*]))
            }
        };
        // The statements leave the block if the pattern does not match.
        Some(quote!('pivot: { #statements if #offer { return true; } }))
    }

    /// The functions that offer the pivots of a family, and an expression that calls them in turn.
    pub(super) fn offering_family(
        &self,
        lenses: &Lenses<'_>,
        name: &Ident,
        family: &Family,
        lens: &Lens,
    ) -> (TokenStream, TokenStream) {
        let ty = self.part_type(lenses.compiled, lens);
        let pivots = family.pivots.iter().enumerate();
        let blocks = pivots
            .filter_map(|(index, pivot)| self.offer(lenses, lens, index, pivot))
            .collect_vec();
        let mut functions = TokenStream::new();
        let mut calls = Vec::new();
        for (group, blocks) in blocks.chunks(GROUP).enumerate() {
            let name = format_ident!("{name}_{group}");
            functions.extend(quote! {
                fn #name<'value, 'input: 'value>(value: #ty, offers: &mut dyn __rt::generate::Offers<__Part<'value, 'input>>) -> ::core::primitive::bool {
                    #(#blocks)*
                    false
                }
            });
            calls.push(quote!(#name(value, offers)));
        }
        (functions, quote!(#(#calls ||)* false))
    }
}
