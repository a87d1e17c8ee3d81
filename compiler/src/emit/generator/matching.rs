//! A pattern as statements that take `value` apart, or leave the block `'pivot` if it does not
//! match.
//!
//! A Rust pattern cannot look through a `Box`, so each level has its own statement. For
//! `Neg(Int(n))`:
//!
//! ```text
//! let Neg(field0, ..) = __rt::Holds::held(value) else { break 'pivot };
//! let Int(field1, ..) = __rt::Holds::held(field0) else { break 'pivot };
//! let daughter1 = __rt::Holds::<__Type0>::held(field1);
//! ```

use super::forms::{Form, Scrutinee};
use super::pivots::Pivots;
use super::store;
use crate::emit::emitter::Emitter;
use crate::emit::{hooks, templates};
use crate::syntax::{daughter, number, numbered_at};
use ambigram_model::grammar::{
    Grammar, Hole, HookId, HookKind, Literal, Path, Pattern, PatternKind, Rule, Shape, Template,
};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// The statements for the `pattern` of a `rule`, where `value` is held in `form`.
pub(super) fn pattern(
    pivots: Pivots<'_>,
    rule: &Rule,
    pattern: &Pattern,
    form: &Form,
) -> TokenStream {
    let mut matcher = Matcher {
        emitter: pivots.emitter,
        pivots,
        rule,
        is_bound: vec![false; rule.daughters.len()],
        field_count: 0,
        statements: TokenStream::new(),
        iterators: TokenStream::new(),
    };
    matcher.take_apart(pattern, Ident::new("value", Span::call_site()), form.scrutinee());
    matcher.statements.extend(matcher.iterators);
    matcher.statements
}

/// The one statement for a `rule` whose meaning is a term.
pub(super) fn template(emitter: &Emitter<'_>, grammar: &Grammar, rule: &Rule) -> TokenStream {
    let template = Template::new(grammar, rule, &emitter.field_orders);
    let mut names = Vec::new();
    for hole in &template.holes {
        names.push(match hole {
            Hole::Daughter(position) => daughter(*position, Span::call_site()).into_token_stream(),
            Hole::Place(..) | Hole::Rust => quote!(_),
        });
    }
    let pieces = templates::pieces(&template);
    quote! { let __rt::Some([#(#names),*]) = value.take_apart(#pieces) else { break 'pivot }; }
}

struct Matcher<'a> {
    emitter: &'a Emitter<'a>,
    pivots: Pivots<'a>,
    rule: &'a Rule,
    /// For each daughter, whether it has its variable yet.
    is_bound: Vec<bool>,
    /// How many variables for fields there are so far.
    field_count: usize,
    statements: TokenStream,
    /// The statements that come last, and turn each list into an iterator over its items.
    iterators: TokenStream,
}

impl Matcher<'_> {
    /// Adds the statements that match `pattern` against the variable `value`.
    fn take_apart(&mut self, pattern: &Pattern, mut value: Ident, scrutinee: Scrutinee<'_>) {
        let span = self.emitter.at(pattern.loc);
        value.set_span(span);
        if let PatternKind::Node(Shape::Hook(hook), parts) = &pattern.kind {
            return self.hook(*hook, &parts[0], value, scrutinee);
        }
        let value = value.into_token_stream();
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => return self.bind(*position, value, scrutinee, span),
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        let mut fields = Vec::new();
        for _ in parts {
            fields.push(self.new_field(span));
        }
        match (shape, scrutinee) {
            // A place in the text is not printed, so any will do.
            (Shape::Place(..), _) => return,
            (Shape::Literal(Literal::Text(_), text), _) => {
                let text = self.emitter.fragment(*text);
                let is_equal = quote_spanned! {span=>
                    ::core::convert::AsRef::<::core::primitive::str>::as_ref(#value) == #text
                };
                self.require(&is_equal, span);
            }
            (Shape::Flag(present), Scrutinee::Optional(_)) => {
                self.require(&quote_spanned!(span=> #value.is_some() == #present), span);
            }
            (Shape::Flag(present), _) => {
                self.require(&quote_spanned!(span=> __rt::Flag::flag(#value) == #present), span);
            }
            (Shape::List(_), Scrutinee::Field) if parts.is_empty() => {
                self.require(&quote_spanned!(span=> __rt::Collection::is_empty(#value)), span);
            }
            (Shape::List(_), Scrutinee::Text) => {
                self.require(&quote_spanned!(span=> #value.is_empty()), span);
            }
            (Shape::List(rest), Scrutinee::Row) => self.split_row(&value, &fields, *rest, span),
            _ => self.destructure(shape, &fields, value, scrutinee, span),
        }
        for (index, part) in parts.iter().enumerate() {
            let is_rest = matches!(shape, Shape::List(rest) if *rest == Some(index));
            let inner = match scrutinee {
                Scrutinee::Row if is_rest => Scrutinee::Row,
                _ if is_rest => Scrutinee::Slice,
                Scrutinee::Optional(inner) => inner.scrutinee(),
                _ => Scrutinee::Field,
            };
            self.take_apart(part, fields[index].clone(), inner);
        }
    }

    fn new_field(&mut self, span: Span) -> Ident {
        self.field_count += 1;
        numbered_at("field", self.field_count - 1, span)
    }

    /// Matches `value` against a conversion or a condition, and the `inner` pattern that it is given.
    /// The tests come after that pattern, which mostly costs less.
    fn hook(&mut self, id: HookId, inner: &Pattern, value: Ident, scrutinee: Scrutinee<'_>) {
        let emitter = self.emitter;
        let hook = self.pivots.compiled.grammar.hook(id);
        let span = emitter.at(hook.loc);
        let ty = emitter.context.types.pointee(hook.output.expect("a checked hook has its types"));
        // The form in which the user's function gets the value.
        let form = match scrutinee {
            Scrutinee::Text => Form::Text,
            Scrutinee::Slice => Form::shallow(&emitter.context.types, ty),
            _ => Form::Plain(ty),
        };
        let given = match scrutinee {
            Scrutinee::Copied => quote_spanned!(span=> &#value),
            _ => emitter.in_form(&form, &quote!(#value), scrutinee, Some(span)),
        };
        let HookKind::Conversion { is_trusted } = hook.kind else {
            self.take_apart(inner, value, scrutinee);
            let verdict = emitter.verdict(hook, &given);
            return self.require(&quote_spanned!(span=> #verdict.is_ok()), span);
        };

        let module = emitter.fragment(hook.path);
        let print = quote_spanned!(span=> #module::print(#given));
        let parts = self.new_field(span);
        let arena = store::arena(id);
        let store = quote!(store);
        self.statements.extend(quote_spanned! {span=>
            let __rt::Some(#parts) = #print else { break 'pivot };
            let #parts = #store.#arena.keep(#parts);
        });
        self.take_apart(inner, parts, Scrutinee::Field);
        if is_trusted {
            return;
        }
        // Parsing uses its parts up, so they are printed a second time and need no `Clone`.
        let parse = hooks::function_name(id, span);
        let again =
            emitter.in_form(&form, &quote_spanned!(span=> &again), Scrutinee::Field, Some(span));
        let reads_back = quote_spanned! {span=>
            #print.and_then(|parts| #parse(parts).ok()).is_some_and(|again| {
                use __rt::Lacking as _;
                __rt::Probe(#given).equals(#again) != __rt::Some(false)
            })
        };
        self.require(&reads_back, span);
    }

    /// Binds the daughter at `position` to `value`. If it is bound already, the two must be equal.
    fn bind(&mut self, position: usize, value: TokenStream, scrutinee: Scrutinee<'_>, span: Span) {
        let name = daughter(position, span);
        let symbol = self.rule.daughters[position].symbol;
        let grammar = self.pivots.compiled.generator_grammar();
        if let Some(items) = self.collected_items(position, &value, scrutinee, span) {
            return self.iterators.extend(quote_spanned!(span=> let #name = #items;));
        }
        if grammar.is_list(symbol) && !self.is_bound[position] {
            self.iterators.extend(quote_spanned!(span=> let #name = #name.iter();));
        }
        let part = match self.pivots.forms.of(symbol) {
            Some(form) => self.emitter.in_form(&form, &value, scrutinee, Some(span)),
            None => value,
        };
        if self.is_bound[position] {
            self.require(&quote_spanned!(span=> __rt::same(#name, #part)), span);
        } else {
            self.is_bound[position] = true;
            self.statements.extend(quote_spanned!(span=> let #name = #part;));
        }
    }

    /// An iterator over the items of `value`, if the daughter at `position` is a list and `value`
    /// may be another collection than a slice.
    fn collected_items(
        &self,
        position: usize,
        value: &TokenStream,
        scrutinee: Scrutinee<'_>,
        span: Span,
    ) -> Option<TokenStream> {
        let grammar = self.pivots.compiled.generator_grammar();
        let item = self.emitter.collected_item(grammar, self.rule, position)?;
        let is_item = self.pivots.item_test(self.rule.daughters[position].symbol.category()?, span);
        match scrutinee {
            Scrutinee::Field => {
                let item = self.emitter.ty(item);
                Some(quote_spanned!(span=> __rt::Collects::<#item, _>::items(#value, #is_item)))
            }
            Scrutinee::Text if self.emitter.context.types.is_char(item) => {
                Some(quote_spanned!(span=> __rt::characters(#value)))
            }
            Scrutinee::Text => Some(quote_spanned!(span=> __rt::substrings(#value, &#is_item))),
            _ => None,
        }
    }

    /// Binds the `fields` of a `value` that has this `shape`, by a Rust pattern.
    fn destructure(
        &mut self,
        shape: &Shape,
        fields: &[Ident],
        value: TokenStream,
        scrutinee: Scrutinee<'_>,
        span: Span,
    ) {
        let pattern = match scrutinee {
            Scrutinee::Pair => quote_spanned!(span=> __rt::Pair(#(#fields),*)),
            _ => self.rust_pattern(shape, fields, span),
        };
        let value = match (scrutinee, shape) {
            (Scrutinee::Field, Shape::List(_)) => quote_spanned!(span=> __rt::List::items(#value)),
            (Scrutinee::Field, _) => quote_spanned!(span=> __rt::Holds::held(#value)),
            (Scrutinee::Copied, _) => quote_spanned!(span=> &#value),
            _ => value,
        };
        self.statements.extend(quote_spanned!(span=> let #pattern = #value else { break 'pivot };));
    }

    fn rust_pattern(&self, shape: &Shape, fields: &[Ident], span: Span) -> TokenStream {
        let emitter = self.emitter;
        match shape {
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
                let path = emitter.fragment(path.rust);
                let labels = emitter.idents(labels);
                quote_spanned!(span=> #path { #(#labels: #fields,)* .. })
            }
            Shape::List(rest) => {
                let mut items = Vec::new();
                for (index, field) in fields.iter().enumerate() {
                    let is_rest = *rest == Some(index);
                    items.push(if is_rest {
                        quote_spanned!(span=> #field @ ..)
                    } else {
                        quote!(#field)
                    });
                }
                quote_spanned!(span=> [#(#items),*])
            }
            Shape::Optional if fields.is_empty() => quote_spanned!(span=> __rt::None),
            Shape::Optional => quote_spanned!(span=> __rt::Some(#(#fields)*)),
            Shape::Tuple | Shape::Wildcard | Shape::Action(_) => {
                quote_spanned!(span=> (#(#fields,)*))
            }
            Shape::Place(..) | Shape::Flag(_) | Shape::Hook(_) => {
                unreachable!("it is matched without a pattern")
            }
        }
    }

    /// Binds the `fields` of a list pattern, of which one may be the `rest`, to the items of a
    /// `Row`.
    fn split_row(&mut self, row: &TokenStream, fields: &[Ident], rest: Option<usize>, span: Span) {
        let (front, middle, back) = match rest {
            Some(rest) => (&fields[..rest], fields[rest].clone(), &fields[rest + 1..]),
            None => (fields, Ident::new("rest", span), &[][..]),
        };
        let front_count = number(front.len());
        let back_count = number(back.len());
        self.statements.extend(quote_spanned! {span=>
            let __rt::Some(([#(#front),*], #middle, [#(#back),*])) =
                #row.split::<#front_count, #back_count>()
            else {
                break 'pivot
            };
        });
        if rest.is_none() {
            self.require(&quote_spanned!(span=> #middle.is_empty()), span);
        }
    }

    fn require(&mut self, condition: &TokenStream, span: Span) {
        self.statements.extend(quote_spanned!(span=> if !(#condition) { break 'pivot; }));
    }
}
