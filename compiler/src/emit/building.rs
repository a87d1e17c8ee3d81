//! A pattern as an expression that builds its value.

use super::{Emitter, actions, daughter, number};
use ambigram_model::grammar::{
    Edge, Grammar, Literal, Pattern, PatternKind, Rule, Shape, Symbol, TokenId, TypeId, Types,
};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Whether a token means a `String`, which may be kept as any owner of a `str`.
pub(super) fn is_text(grammar: &Grammar, types: &Types, token: TokenId) -> bool {
    let token = &grammar.tokens[token.index()];
    token.with.is_none() && token.ty.is_some_and(|ty| types.is_string(ty))
}

impl Emitter<'_> {
    /// A call of the constructor that is written at `loc`. Its brackets are the user's, so that
    /// rustc's advice on a missing or extra part can be followed.
    pub(super) fn call(
        &self,
        mut constructor: TokenStream,
        parts: impl IntoIterator<Item = TokenStream>,
        loc: ambigram_model::source::Loc,
    ) -> TokenStream {
        let parts = parts.into_iter();
        let brackets = Span::call_site().located_at(self.context.sources.last_brackets(loc));
        constructor.extend(quote_spanned!(brackets=> (#(#parts),*)));
        constructor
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
        let parts = parts.iter().map(|part| self.build(grammar, rule, part, uses)).collect_vec();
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
            Shape::Positional(path) => self.call(self.fragment(path.rust), parts, pattern.loc),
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
        match (symbol, grammar.type_of(symbol)) {
            (Symbol::Token(token), _) if is_text(grammar, &self.context.types, token) => {
                quote_spanned!(span=> __rt::Text::from_text(#value))
            }
            (_, Some(ty)) => self.lift_type(ty, value, span),
            (_, None) => quote_spanned!(span=> __rt::Holds::hold(#value)),
        }
    }

    /// The same for a `value` of the type `ty`, as deep as the generator's lenses look.
    fn lift_type(&self, ty: TypeId, value: &TokenStream, span: Span) -> TokenStream {
        let types = &self.context.types;
        match (types.inside(ty, "Vec"), types.inside(ty, "Option")) {
            _ if types.is_string(ty) => quote_spanned!(span=> __rt::Owns::own(#value)),
            _ if types.inside(ty, "Box").is_some() => {
                quote_spanned!(span=> __rt::Holds::rebox(#value))
            }
            (Some(item), _) if types.inside(item, "Box").is_some() => {
                quote_spanned!(span=> __rt::List::from_items(__rt::rebox_all(#value)))
            }
            (Some(_), _) => {
                quote_spanned!(span=> __rt::List::from_items(__rt::Holds::hold_all(#value)))
            }
            (_, Some(inner)) if types.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::from_flag(#value.is_some()))
            }
            (_, Some(inner)) => {
                let inner = self.lift_type(inner, &quote_spanned!(span=> inner), span);
                quote_spanned!(span=> __rt::Holds::hold(#value.map(|inner| #inner)))
            }
            _ => quote_spanned!(span=> __rt::Holds::hold(#value)),
        }
    }
}
