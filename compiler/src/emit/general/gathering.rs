//! The code that gathers the meanings of daughters whose order is free (see `lower::order`).
//!
//! Each meaning stays on its stack, and a *code* goes on the stack of counts. That is twice the
//! daughter's index in its row, plus 1 for the daughter that came first in the text. At the end of
//! the row all are taken off, and put back in the order in which the rule has them:
//!
//! ```text
//! let mut slot0 = __rt::None;
//! loop {
//!     let code = self.counts.pop();
//!     match code / 2 {
//!         0 => { let daughter1 = self.stack0.pop(); slot0 = __rt::Some(daughter1); }
//!         …
//!     }
//!     if code % 2 == 1 { break; }
//! }
//! match slot0 { __rt::Some(own) => self.stack0.push(own), __rt::None => { … } }
//! ```

use crate::emit::emitter::Emitter;
use crate::emit::parser::stacks::stack;
use crate::syntax::{daughter, number, numbered};
use ambigram_model::grammar::{Gathering, Grammar, Rule, Slot};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// The parts of the code that ends a row.
#[derive(Default)]
struct RowEnd {
    /// A variable for each slot.
    variables: TokenStream,
    /// The arms that take a meaning off the stacks, into its variable.
    takes: TokenStream,
    /// The statements that put the meanings back.
    pushes: TokenStream,
}

impl Emitter<'_> {
    /// The statements that end `rule`. `converts` is as for [`take`](Self::take).
    pub fn gather(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        gathering: &Gathering,
        converts: bool,
    ) -> TokenStream {
        match gathering {
            Gathering::Give => TokenStream::new(),
            &Gathering::Take { slot, is_first } => {
                let code = number(2 * slot + usize::from(is_first));
                let shift = if converts { self.shift_last(grammar, rule) } else { None };
                quote! {
                    #shift
                    self.counts.push(#code);
                }
            }
            Gathering::Finish(slots) => self.end_row(grammar, slots, rule.daughters.is_empty()),
        }
    }

    /// The statements that put the last daughter of `rule`, which is a token, on its stack.
    fn shift_last(&self, grammar: &Grammar, rule: &Rule) -> Option<TokenStream> {
        let last = rule.daughters.len() - 1;
        let stack = stack(grammar.type_of(rule.daughters[last].symbol)?);
        let take = self.take(grammar, rule, last, true);
        let name = daughter(last, Span::call_site());
        Some(quote! {
            #take
            self.#stack.push(#name);
        })
    }

    fn end_row(&self, grammar: &Grammar, slots: &[Slot], is_empty: bool) -> TokenStream {
        let mut end = RowEnd::default();
        for slot in slots {
            let absent =
                slot.absent.map(|id| self.reduce(grammar, &grammar.rules[id.index()], false));
            let absent = quote!({ #absent });
            match slot.taken {
                Some(id) if !is_empty => {
                    self.add_slot(grammar, slot, &grammar.rules[id.index()], &absent, &mut end);
                }
                _ => end.pushes.extend(absent),
            }
        }
        let RowEnd { variables, takes, pushes } = end;
        if is_empty {
            return pushes;
        }
        quote! {
            #variables
            loop {
                let code = self.counts.pop();
                match code / 2 {
                    #takes
                    _ => {}
                }
                if code % 2 == 1 {
                    break;
                }
            }
            #pushes
        }
    }

    /// Adds the code for a `slot` that is the last daughter of `rule`. The block `absent` pushes
    /// its meaning if the text left it out.
    fn add_slot(
        &self,
        grammar: &Grammar,
        slot: &Slot,
        rule: &Rule,
        absent: &TokenStream,
        end: &mut RowEnd,
    ) {
        let last = rule.daughters.len() - 1;
        let ty = grammar.type_of(rule.daughters[last].symbol);
        let stack = ty.map(stack);
        let take = self.take(grammar, rule, last, false);
        let name = daughter(last, Span::call_site());
        let variable = numbered("slot", slot.index);
        let index = number(slot.index);
        if !slot.is_scattered {
            end.variables.extend(quote! { let mut #variable = __rt::None; });
            end.takes.extend(quote!(#index => { #take #variable = __rt::Some(#name); }));
            end.pushes.extend(quote! {
                match #variable {
                    __rt::Some(own) => self.#stack.push(own),
                    __rt::None => #absent
                }
            });
            return;
        }
        // A scattered list was taken as lists of one item, which come off the stacks last first.
        let join = if ty == grammar.draft {
            quote! { whole = __rt::outcome(self.drafts.concatenate(whole, next))?; }
        } else {
            quote! { ::core::iter::Extend::extend(&mut whole, next); }
        };
        end.variables.extend(quote! { let mut #variable = __rt::Vec::new(); });
        end.takes.extend(quote!(#index => { #take #variable.push(#name); }));
        end.pushes.extend(quote! {
            match #variable.pop() {
                __rt::Some(mut whole) => {
                    while let __rt::Some(next) = #variable.pop() {
                        #join
                    }
                    self.#stack.push(whole)
                }
                __rt::None => #absent
            }
        });
    }
}
