//! The statements that end a rule: they pop the meanings of its daughters, and push its own.
//!
//! For `a:expr "+" b:expr <=> Add(a, b)`:
//!
//! ```text
//! let daughter2 = self.stack1.pop();
//! let daughter0 = self.stack1.pop();
//! self.stack1.push(hold(Add(hold(daughter0), hold(daughter2))));
//! ```

use super::stacks::stack;
use crate::emit::emitter::Emitter;
use crate::syntax::daughter;
use ambigram_model::grammar::{Grammar, Meaning, Rule, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The statements that end `rule`. There are none if the stacks already are as they should be.
    /// `converts` is as for [`take`](Self::take).
    pub fn reduce(&self, grammar: &Grammar, rule: &Rule, converts: bool) -> TokenStream {
        let (first, count) = match &rule.meaning {
            Meaning::Gathering(gathering) => {
                return self.gather(grammar, rule, gathering, converts);
            }
            Meaning::FirstItem => (0, quote!(self.counts.count_first();)),
            // The first daughter is the list so far, which stays where it is.
            Meaning::NextItem => (1, quote!(self.counts.count_next();)),
            Meaning::None | Meaning::Pattern(_) => {
                return Reduction::new(self, grammar, rule, 0, converts).of_pattern();
            }
        };
        let item = Reduction::new(self, grammar, rule, first, converts).of_item();
        quote!(#item #count)
    }
}

struct Reduction<'a> {
    emitter: &'a Emitter<'a>,
    grammar: &'a Grammar,
    rule: &'a Rule,
    converts: bool,
    /// The positions of the daughters whose meanings are to be taken.
    taken: Vec<usize>,
    /// For each daughter, how often the new meaning uses it.
    uses: Vec<usize>,
}

impl<'a> Reduction<'a> {
    /// The daughters before the `first` are left alone.
    fn new(
        emitter: &'a Emitter<'a>,
        grammar: &'a Grammar,
        rule: &'a Rule,
        first: usize,
        converts: bool,
    ) -> Self {
        let mut taken = Vec::new();
        for position in first..rule.daughters.len() {
            if grammar.type_of(rule.daughters[position].symbol).is_some() {
                taken.push(position);
            }
        }
        Self { emitter, grammar, rule, converts, taken, uses: vec![0; rule.daughters.len()] }
    }

    /// The statements for a rule that has a pattern, or no meaning.
    fn of_pattern(mut self) -> TokenStream {
        let Self { emitter, grammar, rule, .. } = self;
        let ty = grammar.category(rule.mother).ty;
        if rule.head().is_some_and(|head| self.is_in_place(head, ty)) {
            return TokenStream::new();
        }
        let Some(pattern) = rule.pattern() else { return self.takes() };
        for &(&position, _) in &pattern.variables() {
            self.uses[position] += 1;
        }
        let takes = self.takes();
        let Some(stack) = ty.map(stack) else { return takes };
        if ty == grammar.draft {
            let draft = emitter.build_draft(grammar, rule);
            return quote! {
                #takes
                let meaning = #draft;
                self.#stack.push(meaning);
            };
        }
        let meaning = emitter.build(grammar, rule, pattern, self.uses);
        quote! {
            #takes
            self.#stack.push(#meaning);
        }
    }

    /// The statements for a rule that adds its last daughter to a list. They leave that item on top
    /// of its stack, and drop any separator.
    fn of_item(mut self) -> TokenStream {
        let last = self.rule.daughters.len() - 1;
        let ty = self.grammar.type_of(self.rule.daughters[last].symbol);
        if self.is_in_place(last, ty) {
            return TokenStream::new();
        }
        self.uses[last] = 1;
        let takes = self.takes();
        let Some(stack) = ty.map(stack) else { return takes };
        let item = daughter(last, Span::call_site());
        quote! {
            #takes
            self.#stack.push(#item);
        }
    }

    /// Whether the daughter at `position` is the only one to take, and is on the stack of `ty`.
    fn is_in_place(&self, position: usize, ty: Option<TypeId>) -> bool {
        let symbol = self.rule.daughters[position].symbol;
        !self.converts
            && self.taken == [position]
            && self.grammar.type_of(symbol) == ty
            && !self.grammar.is_list(symbol)
    }

    /// The statements that take the daughters, from the last to the first.
    fn takes(&self) -> TokenStream {
        let mut takes = TokenStream::new();
        for &position in self.taken.iter().rev() {
            let take = self.emitter.take(self.grammar, self.rule, position, self.converts);
            takes.extend(take.unwrap_or_default());
            // The meaning of a category may be too tall for a plain, recursive drop.
            let is_category = self.rule.daughters[position].symbol.category().is_some();
            if is_category && self.uses[position] == 0 {
                let name = daughter(position, Span::call_site());
                takes.extend(quote! { __rt::discard(#name, self.is_tall); });
            }
        }
        takes
    }
}
