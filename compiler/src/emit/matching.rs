//! A pattern as statements that take a value apart, or leave the block `'pivot` if it does not match.

use super::{Emitter, daughter};
use crate::compilation::Compiled;
use crate::grammar::{Grammar, Literal, Path, Pattern, PatternKind, Rule, Shape, Symbol, View};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// What an expression is known to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// A reference to a field of the user's, perhaps a pointer.
    Field,
    /// A slice.
    Slice,
    /// An `Option` of a reference.
    Optional,
}

impl From<View> for Subject {
    fn from(view: View) -> Self {
        match view {
            View::Plain(_) => Self::Field,
            View::Slice(_) => Self::Slice,
            View::Optional(_) => Self::Optional,
        }
    }
}

pub(super) struct Matcher<'a> {
    emitter: &'a Emitter<'a>,
    compiled: &'a Compiled,
    rule: &'a Rule,
    bound: Vec<usize>,
    fields: usize,
    pub statements: TokenStream,
}

impl Emitter<'_> {
    /// The type of a view, which borrows for `'value`.
    pub(super) fn view_type(&self, view: View) -> TokenStream {
        let (View::Plain(ty) | View::Slice(ty) | View::Optional(ty)) = view;
        let ty = self.ty(ty);
        match view {
            View::Plain(_) => quote!(&'value #ty),
            View::Slice(_) => quote!(&'value [#ty]),
            View::Optional(_) => quote!(::core::option::Option<&'value #ty>),
        }
    }

    /// `value` as the generator looks at the meaning of `symbol`. `at` locates it in a pattern.
    pub(super) fn look(
        &self,
        grammar: &Grammar,
        symbol: Symbol,
        value: &TokenStream,
        subject: Subject,
        at: Option<Span>,
    ) -> TokenStream {
        let (is_inside, span) = (at.is_some(), at.unwrap_or_else(Span::call_site));
        let types = &self.context.types;
        match (symbol, grammar.type_of(symbol).map(|ty| types.view(ty))) {
            (Symbol::Token(token), _) if self.is_text(grammar, token) => {
                quote_spanned!(span=> __rt::Text::text(#value))
            }
            _ if subject != Subject::Field => value.clone(),
            (_, Some(View::Slice(_))) => quote_spanned!(span=> __rt::List::items(#value)),
            (_, Some(View::Optional(inner))) if types.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::flag(#value).then_some(&()))
            }
            (_, Some(View::Optional(_))) => {
                quote_spanned!(span=> ::core::option::Option::as_ref(__rt::Holds::held(#value)).map(__rt::Holds::held))
            }
            // With the type spelt out, a mismatch gives the parser's error again, which rustc drops.
            (_, Some(View::Plain(ty))) if is_inside => {
                let ty = self.ty(ty);
                quote_spanned!(span=> __rt::Holds::<#ty>::held(#value))
            }
            _ => quote_spanned!(span=> __rt::Holds::held(#value)),
        }
    }
}

impl<'a> Matcher<'a> {
    pub fn new(emitter: &'a Emitter<'a>, compiled: &'a Compiled, rule: &'a Rule) -> Self {
        Self {
            emitter,
            compiled,
            rule,
            bound: Vec::new(),
            fields: 0,
            statements: TokenStream::new(),
        }
    }

    fn require(&mut self, condition: &TokenStream, span: Span) {
        self.statements.extend(quote_spanned!(span=> if !(#condition) { break 'pivot; }));
    }

    pub fn take_apart(&mut self, pattern: &Pattern, value: &str, subject: Subject) {
        let (emitter, span) = (self.emitter, self.emitter.at(pattern.loc));
        let value = &Ident::new(value, span).into_token_stream();
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                let (name, part) = (
                    daughter(*position, span),
                    emitter.look(
                        self.compiled.spoken(),
                        self.compiled.speech.leader(self.rule.daughters[*position].symbol),
                        value,
                        subject,
                        Some(span),
                    ),
                );
                if self.bound.contains(position) {
                    return self.require(&quote_spanned!(span=> __rt::same(#name, #part)), span);
                }
                self.bound.push(*position);
                return self.statements.extend(quote_spanned!(span=> let #name = #part;));
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let fields: Vec<_> = (self.fields..self.fields + parts.len())
            .map(|index| format_ident!("field{index}", span = span))
            .collect();
        self.fields += parts.len();
        let rust = match shape {
            Shape::Literal(Literal::Text(_), text) => {
                let text = emitter.fragment(*text);
                return self.require(&quote_spanned!(span=> ::core::convert::AsRef::<::core::primitive::str>::as_ref(#value) == #text), span);
            }
            Shape::Place(..) => return,
            Shape::Flag(present) if subject == Subject::Optional => {
                return self.require(&quote_spanned!(span=> #value.is_some() == #present), span);
            }
            Shape::Flag(present) => {
                return self
                    .require(&quote_spanned!(span=> __rt::Flag::flag(#value) == #present), span);
            }
            Shape::Literal(_, tokens) | Shape::Constant(Path { rust: tokens, .. }) => {
                let tokens = emitter.fragment(*tokens);
                quote_spanned!(span=> &#tokens)
            }
            Shape::Positional(path) => {
                let path = emitter.fragment(path.rust);
                quote_spanned!(span=> #path(#(#fields),*))
            }
            Shape::Named(path, labels) => {
                let (path, labels) = (
                    emitter.fragment(path.rust),
                    labels.iter().map(|label| emitter.context.sources.ident(label)),
                );
                quote_spanned!(span=> #path { #(#labels: #fields,)* .. })
            }
            Shape::List(rest) => {
                let item = |(index, field)| {
                    if *rest == Some(index) {
                        quote_spanned!(span=> #field @ ..)
                    } else {
                        quote!(#field)
                    }
                };
                let items = fields.iter().enumerate().map(item);
                quote_spanned!(span=> [#(#items),*])
            }
            Shape::Optional if parts.is_empty() => quote_spanned!(span=> __rt::None),
            Shape::Optional => quote_spanned!(span=> __rt::Some(#(#fields)*)),
            Shape::Tuple | Shape::Wildcard | Shape::Action(_) => {
                quote_spanned!(span=> (#(#fields,)*))
            }
        };
        let scrutinee = match (subject, shape) {
            (Subject::Field, Shape::List(_)) => quote_spanned!(span=> __rt::List::items(#value)),
            (Subject::Field, _) => quote_spanned!(span=> __rt::Holds::held(#value)),
            _ => value.clone(),
        };
        self.statements
            .extend(quote_spanned!(span=> let #rust = #scrutinee else { break 'pivot };));
        for (index, (part, field)) in parts.iter().zip(fields).enumerate() {
            let is_rest = matches!(shape, Shape::List(rest) if *rest == Some(index));
            self.take_apart(
                part,
                &field.to_string(),
                if is_rest { Subject::Slice } else { Subject::Field },
            );
        }
    }
}
