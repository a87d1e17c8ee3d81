//! The code that gathers the meanings of free daughters (see `lower::order`).
//!
//! Each stays on its stack, and its index goes on that of the counts, doubled, with 1 added for the
//! first. At the end of the row all are taken off, and put back in their written order.

use super::parser::stack;
use super::{Emitter, daughter, number};
use ambigram_model::grammar::{Gathering, Grammar, Rule, Slot};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// The code that ends `rule`, which `converts` its last token if it was not yet shifted.
    pub(super) fn gather(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        gathering: &Gathering,
        converts: bool,
    ) -> TokenStream {
        match gathering {
            Gathering::Give => TokenStream::new(),
            &Gathering::Take { slot, is_first } => {
                let (code, last) =
                    (number(2 * slot + usize::from(is_first)), rule.daughters.len() - 1);
                let shift =
                    grammar.type_of(rule.daughters[last].symbol).filter(|_| converts).map(|ty| {
                        let (take, stack) = (self.take(grammar, rule, last, true), stack(ty));
                        let name = daughter(last, Span::call_site());
                        quote!(#take self.#stack.push(#name);)
                    });
                quote!(#shift self.counts.push(#code);)
            }
            Gathering::Finish(slots) => self.finish_row(grammar, slots, rule.daughters.is_empty()),
        }
    }

    fn finish_row(&self, grammar: &Grammar, slots: &[Slot], is_empty: bool) -> TokenStream {
        let [mut variables, mut arms, mut pushes] = [(); 3].map(|()| TokenStream::new());
        for &Slot { index, taken, absent, is_scattered } in slots {
            let absent = absent.map(|id| self.reduce(grammar, &grammar.rules[id.index()], false));
            let Some(rule) = taken.filter(|_| !is_empty).map(|id| &grammar.rules[id.index()])
            else {
                pushes.extend(quote!({ #absent }));
                continue;
            };
            let (slot, last) = (format_ident!("slot{index}"), rule.daughters.len() - 1);
            let (take, name) =
                (self.take(grammar, rule, last, false), daughter(last, Span::call_site()));
            let (index, stack) =
                (number(index), grammar.type_of(rule.daughters[last].symbol).map(stack));
            if is_scattered {
                // Its lists of one item come off the stacks last first.
                variables.extend(quote!(let mut #slot = __rt::Vec::new();));
                arms.extend(quote!(#index => { #take #slot.push(#name); }));
                let join = match grammar.type_of(rule.daughters[last].symbol) == grammar.draft {
                    true => quote!(whole = __rt::outcome(self.drafts.concatenate(whole, next))?;),
                    false => quote!(::core::iter::Extend::extend(&mut whole, next);),
                };
                pushes.extend(quote!(match #slot.pop() {
                    __rt::Some(mut whole) => {
                        while let __rt::Some(next) = #slot.pop() { #join }
                        self.#stack.push(whole)
                    }
                    __rt::None => { #absent }
                }));
                continue;
            }
            variables.extend(quote!(let mut #slot = __rt::None;));
            arms.extend(quote!(#index => { #take #slot = __rt::Some(#name); }));
            pushes.extend(quote!(match #slot { __rt::Some(own) => self.#stack.push(own), __rt::None => { #absent } }));
        }
        let takes = (!is_empty).then(|| {
            quote!(loop {
                let code = self.counts.pop();
                match code / 2 { #arms _ => {} }
                if code % 2 == 1 { break; }
            })
        });
        quote!(#variables #takes #pushes)
    }
}
