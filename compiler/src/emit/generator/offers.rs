//! The pivots of a large grammar, in a form that is quick to compile.
//!
//! There is no code here but that which needs the user's types. A pivot that matches only *offers*
//! its parts to the runtime, which prints them by the script in its tables:
//!
//! ```text
//! 'pivot: {
//!     let Add(field0, field1, ..) = __rt::Holds::held(value) else { break 'pivot };
//!     …
//!     if offers.offer(0, 7, &[__Part::Family0(daughter0), __Part::Family0(daughter2)]) {
//!         return true;
//!     }
//! }
//! ```

use super::forms::Form;
use super::pivots::{Pivots, item_of, symbol_of};
use super::store;
use crate::emit::size::GROUP;
use crate::syntax::{number, numbered};
use ambigram_format::script::Piece;
use ambigram_tables::tables::generator::Pivot;
use proc_macro2::TokenStream;
use quote::quote;

/// The function `__offer`, given an arm for each family.
pub(super) fn dispatcher(arms: &TokenStream) -> TokenStream {
    let offers = offers_type();
    quote! {
        fn __offer<'value, 'input: 'value>(
            part: __Part<'value, 'input>,
            offers: #offers,
        ) -> ::core::primitive::bool {
            match part {
                #arms
                _ => false
            }
        }
    }
}

fn offers_type() -> TokenStream {
    quote!(&mut dyn __rt::generate::Offers<__Part<'value, 'input>>)
}

impl Pivots<'_> {
    /// Adds the functions of a family to `functions`, each for a group of its pivots. It gives an
    /// expression that calls them in turn, until an offer is taken.
    pub fn offer_family(
        &self,
        family: usize,
        form: &Form,
        functions: &mut TokenStream,
    ) -> TokenStream {
        let mut blocks = Vec::new();
        for (index, pivot) in self.compiled.generator.families[family].pivots.iter().enumerate() {
            if let Some(block) = self.offer_pivot(index, pivot, form) {
                blocks.push(block);
            }
        }
        let ty = self.part_type(form);
        let offers = offers_type();
        let parameter = store::parameter(self.compiled);
        let store = parameter.as_ref().map(|_| quote!(, store));
        let mut calls = TokenStream::new();
        for (group, blocks) in blocks.chunks(GROUP).enumerate() {
            let name = numbered(&format!("__offer{family}_"), group);
            functions.extend(quote! {
                fn #name<'value, 'input: 'value>(
                    value: #ty #parameter,
                    offers: #offers,
                ) -> ::core::primitive::bool {
                    #(#blocks)*
                    false
                }
            });
            calls.extend(quote!(#name(value #store, offers) ||));
        }
        quote!(#calls false)
    }

    fn offer_pivot(&self, index: usize, pivot: &Pivot, form: &Form) -> Option<TokenStream> {
        let id = pivot.rules.first()?.index();
        let rule = &self.compiled.generator_grammar().rules[id];
        let matching = self.match_rule(rule, form)?;
        let mut parts = TokenStream::new();
        let mut lists = TokenStream::new();
        for (place, &(piece, position)) in self.compiled.generator.scripts[id].iter().enumerate() {
            if let Some(symbol) = symbol_of(piece) {
                let part = self.part(symbol, rule, position);
                parts.extend(quote!(#part,));
            } else if let Piece::List(_) = piece {
                let items = match item_of(&self.lists(pivot, place)) {
                    Some(item) => self.list_parts(item, rule, position),
                    None => quote!(::core::iter::empty()),
                };
                lists.extend(quote!(&mut #items,));
            }
        }
        let index = number(index);
        let id = number(id);
        let is_taken = if lists.is_empty() {
            quote!(offers.offer(#index, #id, &[#parts]))
        } else {
            quote!(offers.with_lists(#index, #id, &[#parts], &mut [#lists]))
        };
        Some(quote! {
            'pivot: {
                #matching
                if #is_taken {
                    return true;
                }
            }
        })
    }
}
