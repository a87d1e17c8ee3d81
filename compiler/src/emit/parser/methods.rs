//! The methods of `__Meanings` that end rules.
//!
//! The copies that lowering makes of a rule all end alike, and share one *body*. In a small grammar
//! each body is a method, and all are inlined into the parser:
//!
//! ```text
//! fn rule3(&mut self, spelling: __rt::Spelling<'input>) -> __rt::Result<(), __rt::Fault> { … }
//! ```
//!
//! But rustc's time grows faster than the size of a function, so thousands of rules would take it
//! minutes. A large grammar has its bodies in functions of bounded size, which a table leads to:
//!
//! ```text
//! fn end(&mut self, index: u32, …) -> … {
//!     static ARMS: [u32; 900] = [0, 1, 1, …];
//!     let arm = ARMS[index as usize];
//!     match arm / 32 { 0 => self.rules0(arm, spelling, context), … }
//! }
//! ```

use crate::emit::contexts::Contexts;
use crate::emit::emitter::Emitter;
use crate::emit::size::{GROUP, is_large};
use crate::syntax::{number, numbered};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, RuleId};
use ambigram_model::sets::FastMap;
use ambigram_tables::tables::lr::steps::Step;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The statements that some steps share.
struct Body {
    /// The index of the first of those steps.
    first_step: usize,
    code: TokenStream,
}

/// The methods for the steps that the engines have asked for so far.
pub struct Methods<'a> {
    emitter: &'a Emitter<'a>,
    grammar: &'a Grammar,
    has_meanings: bool,
    /// Whether the bodies are reached through `end`, by the index of a step, and have no names.
    pub is_grouped: bool,
    bodies: Vec<Body>,
    /// For each step, the index of its body, unless it has nothing to do.
    body_of_step: Vec<Option<usize>>,
    /// The same by the source of the step's rule, and whether it converts.
    known: FastMap<(Option<RuleId>, bool), Option<usize>>,
}

impl<'a> Methods<'a> {
    pub(super) fn new(emitter: &'a Emitter<'a>, grammar: &'a Grammar) -> Self {
        Self {
            emitter,
            grammar,
            has_meanings: grammar.has_meanings(),
            is_grouped: is_large(grammar),
            bodies: Vec::new(),
            body_of_step: Vec::new(),
            known: FastMap::default(),
        }
    }

    /// How many steps there are, which is the index that the next will have.
    pub fn step_count(&self) -> usize {
        self.body_of_step.len()
    }

    /// Adds a step, and gives the index of its body unless it has nothing to do.
    pub fn add(&mut self, step: Step) -> Option<usize> {
        let body = if self.has_meanings { self.find_or_write(step) } else { None };
        self.body_of_step.push(body);
        body
    }

    fn find_or_write(&mut self, Step { rule, converts }: Step) -> Option<usize> {
        let rule = &self.grammar.rules[rule.index()];
        if let Some(&body) = self.known.get(&(rule.source, converts)) {
            return body;
        }
        let code = self.emitter.reduce(self.grammar, rule, converts);
        let mut body = None;
        if !code.is_empty() {
            body = Some(self.bodies.len());
            self.bodies.push(Body { first_step: self.step_count(), code });
        }
        self.known.insert((rule.source, converts), body);
        body
    }

    /// The name of the method of a body.
    pub fn name(&self, body: usize) -> Ident {
        debug_assert!(!self.is_grouped);
        numbered("rule", self.bodies[body].first_step)
    }

    /// The name of the method of the step at `index`, unless it has nothing to do.
    pub(super) fn name_of_step(&self, index: usize) -> Option<Ident> {
        Some(self.name(self.body_of_step[index]?))
    }

    /// The definitions of the methods.
    pub(super) fn definitions(&self) -> TokenStream {
        let contexts = self.emitter.contexts(self.grammar, &quote!());
        if self.is_grouped { self.grouped(&contexts) } else { self.inlined(&contexts) }
    }

    fn inlined(&self, Contexts { lifetimes, names, tuple, .. }: &Contexts) -> TokenStream {
        let context = (!names.is_empty()).then(|| quote!(context: &mut #tuple));
        let mut methods = TokenStream::new();
        for (index, Body { code, .. }) in self.bodies.iter().enumerate() {
            let name = self.name(index);
            methods.extend(quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #name<#(#lifetimes),*>(
                    &mut self,
                    spelling: __rt::Spelling<'input>,
                    #context
                ) -> __rt::Result<(), __rt::Fault> {
                    #code
                    __rt::Ok(())
                }
            });
        }
        methods
    }

    fn grouped(&self, Contexts { lifetimes, tuple, .. }: &Contexts) -> TokenStream {
        let signature = quote! {
            <#(#lifetimes),*>(
                &mut self,
                index: ::core::primitive::u32,
                spelling: __rt::Spelling<'input>,
                context: &mut #tuple,
            ) -> __rt::Result<(), __rt::Fault>
        };
        let mut methods = TokenStream::new();
        let mut calls = TokenStream::new();
        for group in 0..self.bodies.len().div_ceil(GROUP) {
            let name = numbered("rules", group);
            let arms = self.arms_of_group(group);
            methods.extend(quote! {
                #[inline(never)]
                fn #name #signature {
                    match index {
                        #arms
                        _ => {}
                    }
                    __rt::Ok(())
                }
            });
            let group = number(group);
            calls.extend(quote!(#group => self.#name(arm, spelling, context),));
        }
        // A step with nothing to do has the arm `NONE`, which is in no group.
        let mut arm_of_step = Vec::new();
        for body in &self.body_of_step {
            arm_of_step.push(number(body.unwrap_or(NONE as usize)));
        }
        let count = number(self.step_count());
        let size = number(GROUP);
        quote! {
            #methods

            fn end #signature {
                static ARMS: [::core::primitive::u32; #count] = [#(#arm_of_step),*];
                let arm = ARMS[index as ::core::primitive::usize];
                match arm / #size {
                    #calls
                    _ => __rt::Ok(())
                }
            }
        }
    }

    fn arms_of_group(&self, group: usize) -> TokenStream {
        let mut arms = TokenStream::new();
        for index in group * GROUP..self.bodies.len().min((group + 1) * GROUP) {
            let code = &self.bodies[index].code;
            let index = number(index);
            arms.extend(quote!(#index => { #code }));
        }
        arms
    }
}
