//! A pattern as an expression that builds its value.

use super::{Emitter, actions, daughter, number};
use crate::grammar::{Edge, Grammar, Literal, Pattern, PatternKind, Rule, Shape, Symbol, TokenId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// Whether a token means a `String`, which may be kept as any owner of a `str`.
    pub(super) fn is_text(&self, grammar: &Grammar, token: TokenId) -> bool {
        let token = &grammar.tokens[token.index()];
        token.with.is_none() && token.ty.is_some_and(|ty| self.context.types.is_string(ty))
    }

    /// An expression for `pattern`, of whatever type its place needs. `uses` counts how often each
    /// daughter is still to be used, since all but the last use are clones.
    pub(super) fn build(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        pattern: &Pattern,
        uses: &mut [usize],
    ) -> TokenStream {
        let span = self.at(pattern.loc);
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                uses[*position] -= 1;
                let name = daughter(*position, span);
                let value = if uses[*position] > 0 {
                    quote_spanned!(span=> ::core::clone::Clone::clone(&#name))
                } else {
                    quote_spanned!(span=> #name)
                };
                return self.lift(grammar, rule.daughters[*position].symbol, &value, span);
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let parts: Vec<_> =
            parts.iter().map(|part| self.build(grammar, rule, part, uses)).collect();
        let value = match shape {
            Shape::Literal(Literal::Text(_), text) => {
                let text = self.fragment(*text);
                return quote_spanned!(span=> ::core::convert::From::from(#text));
            }
            Shape::Flag(present) => return quote_spanned!(span=> __rt::Flag::from_flag(#present)),
            Shape::Place(edge, daughters) => {
                let [count, from, to] =
                    [rule.daughters.len(), daughters.start, daughters.end].map(number);
                let field = match edge {
                    Edge::Both => quote!(),
                    Edge::Start => quote!(.start),
                    Edge::End => quote!(.end),
                };
                return quote_spanned!(span=> ::core::convert::From::from(self.places.of(#count, #from..#to) #field));
            }
            Shape::List(None) => {
                return quote_spanned!(span=> __rt::List::from_items(::core::convert::From::from([#(#parts),*])));
            }
            Shape::List(Some(rest)) => {
                let (before, middle, after) = (&parts[..*rest], &parts[*rest], &parts[rest + 1..]);
                return quote_spanned!(span=> __rt::List::from_items(__rt::splice([#(#before),*], #middle, [#(#after),*])));
            }
            Shape::Literal(_, tokens) => self.fragment(*tokens),
            Shape::Constant(path) => self.fragment(path.rust),
            Shape::Positional(path) => {
                let path = self.fragment(path.rust);
                quote_spanned!(span=> #path(#(#parts),*))
            }
            Shape::Named(path, fields) => {
                let (path, fields) = (
                    self.fragment(path.rust),
                    fields.iter().map(|field| self.context.sources.ident(field)),
                );
                quote_spanned!(span=> #path { #(#fields: #parts),* })
            }
            Shape::Tuple | Shape::Wildcard => quote_spanned!(span=> (#(#parts,)*)),
            Shape::Optional if parts.is_empty() => quote_spanned!(span=> __rt::None),
            Shape::Optional => quote_spanned!(span=> __rt::Some(#(#parts)*)),
            Shape::Action(action) => {
                let (name, question) = (
                    Ident::new(&actions::name(*action).to_string(), span),
                    grammar.actions[action.index()].fallible.then(|| quote_spanned!(span=> ?)),
                );
                let contexts = self.contexts_of(grammar, &grammar.actions[action.index()]);
                let contexts = contexts.map(|(index, _)| syn::Index::from(index));
                quote_spanned!(span=> #name((#(#parts,)*), #(context.#contexts),*) #question)
            }
        };
        quote_spanned!(span=> __rt::Holds::hold(#value))
    }

    /// Adds whatever pointers the place needs to `value`, the meaning of `symbol`.
    fn lift(
        &self,
        grammar: &Grammar,
        symbol: Symbol,
        value: &TokenStream,
        span: Span,
    ) -> TokenStream {
        let types = &self.context.types;
        let inside = |wrapper| grammar.type_of(symbol).and_then(|ty| types.inside(ty, wrapper));
        match (symbol, inside("Vec"), inside("Option")) {
            (Symbol::Token(token), ..) if self.is_text(grammar, token) => {
                quote_spanned!(span=> __rt::Text::from_text(#value))
            }
            (_, Some(item), _) if types.inside(item, "Box").is_some() => {
                quote_spanned!(span=> __rt::List::from_items(__rt::rebox_all(#value)))
            }
            _ if inside("Box").is_some() => quote_spanned!(span=> __rt::Holds::rebox(#value)),
            (_, Some(_), _) => {
                quote_spanned!(span=> __rt::List::from_items(__rt::Holds::hold_all(#value)))
            }
            (_, _, Some(inner)) if types.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::from_flag(#value.is_some()))
            }
            (_, _, Some(_)) => {
                quote_spanned!(span=> __rt::Holds::hold(#value.map(__rt::Holds::hold)))
            }
            _ => quote_spanned!(span=> __rt::Holds::hold(#value)),
        }
    }
}
