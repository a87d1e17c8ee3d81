//! A pattern as statements that take a value apart, or leave the block `'pivot` if it does not match.

use super::lenses::{Lenses, Subject};
use super::{Emitter, daughter, number};
use ambigram_model::grammar::{Literal, Path, Pattern, PatternKind, Rule, Shape};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

pub(super) struct Matcher<'a> {
    emitter: &'a Emitter<'a>,
    lenses: &'a Lenses<'a>,
    rule: &'a Rule,
    bound: Vec<usize>,
    fields: usize,
    pub statements: TokenStream,
}

impl<'a> Matcher<'a> {
    pub fn new(emitter: &'a Emitter<'a>, lenses: &'a Lenses<'a>, rule: &'a Rule) -> Self {
        Self { emitter, lenses, rule, bound: Vec::new(), fields: 0, statements: TokenStream::new() }
    }

    fn require(&mut self, condition: &TokenStream, span: Span) {
        self.statements.extend(quote_spanned!(span=> if !(#condition) { break 'pivot; }));
    }

    pub fn take_apart(&mut self, pattern: &Pattern, value: &str, subject: Subject<'_>) {
        let (emitter, span) = (self.emitter, self.emitter.at(pattern.loc));
        let value = &Ident::new(value, span).into_token_stream();
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                let name = daughter(*position, span);
                let lens = self.lenses.of(self.rule.daughters[*position].symbol);
                let part = match lens {
                    Some(lens) => emitter.look(&lens, value, subject, Some(span)),
                    None => value.clone(),
                };
                if self.bound.contains(position) {
                    return self.require(&quote_spanned!(span=> __rt::same(#name, #part)), span);
                }
                self.bound.push(*position);
                return self.statements.extend(quote_spanned!(span=> let #name = #part;));
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let fields = (self.fields..self.fields + parts.len())
            .map(|index| format_ident!("field{index}", span = span))
            .collect_vec();
        self.fields += parts.len();
        let rust = match shape {
            Shape::Literal(Literal::Text(_), text) => {
                let text = emitter.fragment(*text);
                return self.require(&quote_spanned!(span=> ::core::convert::AsRef::<::core::primitive::str>::as_ref(#value) == #text), span);
            }
            Shape::Place(..) => return,
            Shape::Flag(present) if matches!(subject, Subject::Optional(_)) => {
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
                // A missing part is the parser's to report, and `..` keeps it from coming twice.
                quote_spanned!(span=> #path(#(#fields,)* ..))
            }
            Shape::Named(path, labels) => {
                let (path, labels) = (
                    emitter.fragment(path.rust),
                    labels.iter().map(|label| emitter.context.sources.ident(label)),
                );
                quote_spanned!(span=> #path { #(#labels: #fields,)* .. })
            }
            Shape::List(rest) if matches!(subject, Subject::Row) => {
                self.split_row(value, &fields, *rest, span);
                return self.take_parts_apart(shape, parts, &fields, subject);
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
        self.take_parts_apart(shape, parts, &fields, subject);
    }

    /// Binds the `fields` of a list pattern, of which one may be the `rest`, to the items of a `Row`.
    fn split_row(&mut self, row: &TokenStream, fields: &[Ident], rest: Option<usize>, span: Span) {
        let front = &fields[..rest.unwrap_or(fields.len())];
        let back = &fields[rest.map_or(fields.len(), |rest| rest + 1)..];
        let middle = rest.map_or_else(|| Ident::new("rest", span), |rest| fields[rest].clone());
        let counts = [front.len(), back.len()].map(number);
        self.statements.extend(quote_spanned! {span=>
            let __rt::Some(([#(#front),*], #middle, [#(#back),*])) = #row.split::<#(#counts),*>()
            else { break 'pivot };
        });
        if rest.is_none() {
            self.require(&quote_spanned!(span=> #middle.is_empty()), span);
        }
    }

    /// Goes on with the `parts` of a `whole` of this shape, which are bound to `fields`.
    fn take_parts_apart(
        &mut self,
        shape: &Shape,
        parts: &[Pattern],
        fields: &[Ident],
        whole: Subject<'_>,
    ) {
        for (index, (part, field)) in parts.iter().zip(fields).enumerate() {
            let is_rest = matches!(shape, Shape::List(rest) if *rest == Some(index));
            let subject = match whole {
                Subject::Row if is_rest => Subject::Row,
                _ if is_rest => Subject::Slice,
                Subject::Optional(inner) => inner.into(),
                _ => Subject::Field,
            };
            self.take_apart(part, &field.to_string(), subject);
        }
    }
}
