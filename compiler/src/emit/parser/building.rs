//! A pattern as an expression that builds its value.
//!
//! The macro cannot see the types of the user's fields, so it does not know where a `Box` or an
//! `Rc` is needed. Each part goes through a trait of the runtime, and rustc picks the
//! implementation that adds the right pointer. For `Add(a, b)`:
//!
//! ```text
//! __rt::Holds::hold(Add(__rt::Holds::hold(daughter0), __rt::Holds::hold(daughter2)))
//! ```

use super::tokens::is_text;
use crate::emit::emitter::Emitter;
use crate::emit::{actions, hooks};
use crate::syntax::{daughter, number, pointing_at};
use ambigram_model::grammar::{
    ActionId, Edge, Grammar, HookId, HookKind, Literal, Pattern, PatternKind, Rule, Shape, Symbol,
    TypeId,
};
use ambigram_model::source::Loc;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::ops::Range;

impl Emitter<'_> {
    /// An expression for the `pattern` of a `rule` whose daughters are in variables. `uses` says
    /// how often the pattern has each daughter.
    pub(super) fn build(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        pattern: &Pattern,
        uses: Vec<usize>,
    ) -> TokenStream {
        Builder { emitter: self, grammar, rule, uses_left: uses, probed: None }.pattern(pattern)
    }

    /// An expression like that of `build`, which is never run. It has `place.value()` for the list
    /// at `position`, and leaves out all that does not lead there.
    #[cfg(feature = "general")]
    pub(super) fn build_round(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        pattern: &Pattern,
        position: usize,
    ) -> TokenStream {
        let uses_left = Vec::new();
        Builder { emitter: self, grammar, rule, uses_left, probed: Some(position) }.pattern(pattern)
    }

    /// A call of the constructor that is written at `loc`. Its brackets are the user's, so that
    /// rustc's advice on a missing or extra part can be followed.
    pub fn call(
        &self,
        mut constructor: TokenStream,
        parts: &[TokenStream],
        loc: Loc,
    ) -> TokenStream {
        let brackets = pointing_at(self.context.sources.last_brackets(loc));
        constructor.extend(quote_spanned!(brackets=> (#(#parts),*)));
        constructor
    }
}

struct Builder<'a> {
    emitter: &'a Emitter<'a>,
    grammar: &'a Grammar,
    rule: &'a Rule,
    /// How often each daughter is still to be used. All but the last use are clones.
    uses_left: Vec<usize>,
    /// If the code is only there to find the type of a list's place, the position of that list.
    probed: Option<usize>,
}

impl Builder<'_> {
    /// An expression for `pattern`, of whatever type its place needs.
    fn pattern(&mut self, pattern: &Pattern) -> TokenStream {
        let emitter = self.emitter;
        let span = emitter.at(pattern.loc);
        if let Some(list) = self.probed {
            if pattern.variables().iter().all(|&(&position, _)| position != list) {
                return quote_spanned!(span=> __rt::anything());
            }
            if let PatternKind::Variable(_) = pattern.kind {
                return quote_spanned!(span=> place.value());
            }
        }
        let (shape, inner) = match &pattern.kind {
            PatternKind::Variable(position) => return self.variable(*position, span),
            PatternKind::Node(shape, inner) => (shape, inner),
        };
        let mut parts = Vec::new();
        for part in inner {
            parts.push(self.pattern(part));
        }
        // The shapes that return at once make any type that they can by a trait of their own.
        let value = match shape {
            Shape::Literal(Literal::Text(_), text) => {
                let text = emitter.fragment(*text);
                return quote_spanned!(span=> ::core::convert::From::from(#text));
            }
            Shape::Flag(present) => return quote_spanned!(span=> __rt::Flag::from_flag(#present)),
            Shape::Place(edge, daughters) => return self.place(edge, daughters, span),
            Shape::Hook(hook) => return self.hook(*hook, &parts[0], span),
            Shape::List(_) if parts.is_empty() => {
                return quote_spanned!(span=> __rt::Collection::empty());
            }
            Shape::List(rest) => return list(&parts, *rest, span),
            Shape::Literal(_, tokens) => emitter.fragment(*tokens),
            Shape::Constant(path) => emitter.fragment(path.rust),
            Shape::Positional(path) => {
                emitter.call(emitter.fragment(path.rust), &parts, pattern.loc)
            }
            Shape::Named(path, fields) => {
                let path = emitter.fragment(path.rust);
                let fields = emitter.idents(fields);
                quote_spanned!(span=> #path { #(#fields: #parts),* })
            }
            Shape::Tuple | Shape::Wildcard => quote_spanned!(span=> (#(#parts,)*)),
            Shape::Optional if parts.is_empty() => quote_spanned!(span=> __rt::None),
            Shape::Optional => quote_spanned!(span=> __rt::Some(#(#parts)*)),
            Shape::Action(action) => self.action(*action, &parts, span),
        };
        hold(&value, span)
    }

    fn variable(&mut self, position: usize, span: Span) -> TokenStream {
        self.uses_left[position] -= 1;
        let name = daughter(position, span);
        let value = if self.uses_left[position] > 0 {
            quote_spanned!(span=> ::core::clone::Clone::clone(&#name))
        } else {
            quote_spanned!(span=> #name)
        };
        if self.emitter.collected_item(self.grammar, self.rule, position).is_some() {
            return quote_spanned!(span=> __rt::Collects::collect(#value)?);
        }
        let symbol = self.rule.daughters[position].symbol;
        if let Symbol::Token(token) = symbol
            && is_text(self.grammar, &self.emitter.context.types, token)
        {
            return quote_spanned!(span=> __rt::Text::from_text(#value));
        }
        match self.grammar.type_of(symbol) {
            Some(ty) => self.add_pointers(ty, &value, span),
            None => hold(&value, span),
        }
    }

    /// Adds whatever pointers the place needs to a `value` of the type `ty`. It looks as deep into
    /// the type as the generator does (see `generator::forms`).
    fn add_pointers(&self, ty: TypeId, value: &TokenStream, span: Span) -> TokenStream {
        let types = &self.emitter.context.types;
        if types.is_string(ty) {
            return quote_spanned!(span=> __rt::Owns::own(#value));
        }
        if types.inside(ty, "Box").is_some() {
            return quote_spanned!(span=> __rt::Holds::rebox(#value));
        }
        if let Some(item) = types.inside(ty, "Vec") {
            let items = match types.inside(item, "Box") {
                Some(_) => quote_spanned!(span=> __rt::rebox_all(#value)),
                None => quote_spanned!(span=> __rt::Holds::hold_all(#value)),
            };
            return quote_spanned!(span=> __rt::List::from_items(#items));
        }
        match types.inside(ty, "Option") {
            Some(inner) if types.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::from_flag(#value.is_some()))
            }
            Some(inner) => {
                let inner = self.add_pointers(inner, &quote_spanned!(span=> inner), span);
                hold(&quote_spanned!(span=> #value.map(|inner| #inner)), span)
            }
            None => hold(value, span),
        }
    }

    /// An expression for where some `daughters` are in the text, or for one `edge` of that.
    fn place(&self, edge: &Edge, daughters: &Range<usize>, span: Span) -> TokenStream {
        let count = number(self.rule.daughters.len());
        let from = number(daughters.start);
        let to = number(daughters.end);
        let field = match edge {
            Edge::Both => quote!(),
            Edge::Start => quote!(.start),
            Edge::End => quote!(.end),
        };
        quote_spanned! {span=>
            ::core::convert::From::from(self.places.of(#count, #from..#to) #field)
        }
    }

    /// A call of the function of a conversion or a condition, which is given `input`.
    fn hook(&self, id: HookId, input: &TokenStream, span: Span) -> TokenStream {
        let hook = self.grammar.hook(id);
        let name = hooks::function_name(id, span);
        let is_tall = match hook.kind {
            HookKind::Conversion { .. } => TokenStream::new(),
            HookKind::Condition if self.probed.is_some() => quote!(false),
            HookKind::Condition => quote!(self.is_tall),
        };
        let output = quote_spanned!(span=> #name(#input, #is_tall)?);
        self.add_pointers(hook.output.expect("a checked hook has its types"), &output, span)
    }

    /// A call of the function of an action, whose variables are the `parts`.
    fn action(&self, id: ActionId, parts: &[TokenStream], span: Span) -> TokenStream {
        let action = &self.grammar.actions[id.index()];
        let name = actions::function_name(id, span);
        let mut contexts = Vec::new();
        for &index in &self.emitter.contexts_of(self.grammar, action) {
            contexts.push(number(index));
        }
        let question = action.fallible.then(|| quote_spanned!(span=> ?));
        quote_spanned!(span=> #name((#(#parts,)*), #(context.#contexts),*) #question)
    }
}

/// An expression for a list of `parts`, of which the one at `rest` is itself a list to splice in.
fn list(parts: &[TokenStream], rest: Option<usize>, span: Span) -> TokenStream {
    let array = |items: &[TokenStream]| quote_spanned!(span=> [#(#items),*]);
    let items = match rest {
        None => {
            let all = array(parts);
            quote_spanned!(span=> ::core::convert::From::from(#all))
        }
        Some(rest) => {
            let before = array(&parts[..rest]);
            let middle = &parts[rest];
            let after = array(&parts[rest + 1..]);
            quote_spanned!(span=> __rt::splice(#before, #middle, #after))
        }
    };
    quote_spanned!(span=> __rt::List::from_items(#items))
}

/// `value`, behind a pointer if its place needs one.
fn hold(value: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> __rt::Holds::hold(#value))
}
