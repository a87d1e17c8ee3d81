//! How the generator holds the meaning of each symbol, whatever the field that keeps it.
//!
//! The code for a category is written once, and must serve every field that the category is bound
//! to. One field may be a `Vec<Box<T>>` where another is a `Vec<T>`, or an `Rc<str>` where another is
//! a `String`. So the code takes a lens, which each of those fields can be turned into.
//!
//! Each family of categories starts with the lens that looks as deep into its type as it can. It
//! falls back to the shallow one if a rule needs the real value, as the `print` of a token's module
//! does. That may make other families fall back, so it is repeated until none does.

use super::building::is_text;
use super::{Emitter, number};
use ambigram_model::grammar::{
    Literal, Pattern, PatternKind, Rule, Shape, Symbol, TypeId, Types, View,
};
use ambigram_model::sets::FastMap;
use ambigram_tables::Compiled;
use ambigram_tables::tables::speech::Family;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The form in which a meaning is held.
#[derive(Clone, PartialEq)]
pub(super) enum Lens {
    /// A reference to this type.
    Plain(TypeId),
    /// A `&str`.
    Text,
    /// A slice of these items.
    Slice(TypeId),
    /// A `Row` of these items, which may be behind pointers.
    Row(TypeId),
    /// An `Option` of another lens.
    Optional(Box<Lens>),
}

impl Lens {
    pub fn shallow(view: View) -> Self {
        match view {
            View::Plain(ty) => Self::Plain(ty),
            View::Slice(item) => Self::Slice(item),
            View::Optional(inner) => Self::Optional(Box::new(Self::Plain(inner))),
        }
    }

    fn deep(types: &Types, ty: TypeId) -> Self {
        match types.view(ty) {
            View::Plain(ty) if types.is_string(ty) => Self::Text,
            View::Plain(ty) => Self::Plain(ty),
            View::Slice(item) => Self::Row(types.pointee(item)),
            View::Optional(inner) => Self::Optional(Box::new(Self::deep(types, inner))),
        }
    }

    /// Whether a value that is held so can be held as `wanted` too.
    fn gives(&self, wanted: &Self) -> bool {
        match (self, wanted) {
            (Self::Optional(own), Self::Optional(wanted)) => own.gives(wanted),
            (Self::Plain(_), _)
            | (Self::Text, Self::Text)
            | (Self::Slice(_), Self::Slice(_))
            | (Self::Slice(_) | Self::Row(_), Self::Row(_)) => true,
            _ => false,
        }
    }
}

/// What an expression is known to be.
#[derive(Clone, Copy)]
pub(super) enum Subject<'l> {
    /// A reference to a field of the user's, perhaps a pointer.
    Field,
    /// A `&str`.
    Text,
    /// A slice of fields.
    Slice,
    /// A `Row`.
    Row,
    /// An `Option` of this.
    Optional(&'l Lens),
}

impl<'l> From<&'l Lens> for Subject<'l> {
    fn from(lens: &'l Lens) -> Self {
        match lens {
            Lens::Plain(_) => Self::Field,
            Lens::Text => Self::Text,
            Lens::Slice(_) => Self::Slice,
            Lens::Row(_) => Self::Row,
            Lens::Optional(inner) => Self::Optional(inner),
        }
    }
}

/// The lens of each symbol of the generator's grammar.
pub(super) struct Lenses<'a> {
    pub compiled: &'a Compiled,
    types: &'a Types,
    /// The lenses that are not shallow, by the leaders of their families.
    deep: FastMap<Symbol, Lens>,
}

impl<'a> Lenses<'a> {
    pub fn new(compiled: &'a Compiled, types: &'a Types) -> Self {
        let mut lenses = Self { compiled, types, deep: FastMap::default() };
        for family in &compiled.speech.families {
            let leader = Symbol::Category(family.leader);
            let deep = compiled.spoken().type_of(leader).map(|ty| Lens::deep(types, ty));
            if deep != lenses.of(leader) {
                lenses.deep.extend(deep.map(|lens| (leader, lens)));
            }
        }
        loop {
            let count = lenses.deep.len();
            for family in &compiled.speech.families {
                if !lenses.serves(family) {
                    lenses.deep.remove(&Symbol::Category(family.leader));
                }
            }
            if lenses.deep.len() == count {
                return lenses;
            }
        }
    }

    /// It is `None` for a symbol without a meaning.
    pub fn of(&self, symbol: Symbol) -> Option<Lens> {
        let grammar = self.compiled.spoken();
        match self.compiled.speech.leader(symbol) {
            Symbol::Token(token) if is_text(grammar, self.types, token) => Some(Lens::Text),
            leader => {
                self.deep.get(&leader).cloned().or_else(|| {
                    grammar.type_of(leader).map(|ty| Lens::shallow(self.types.view(ty)))
                })
            }
        }
    }

    /// Whether the lens of `family` serves all its rules, as a shallow one always does.
    fn serves(&self, family: &Family) -> bool {
        let Some(lens) = self.deep.get(&Symbol::Category(family.leader)) else { return true };
        let pivots = family.pivots.iter().filter_map(|pivot| pivot.rules.first());
        let mut rules = pivots.map(|id| &self.compiled.spoken().rules[id.index()]);
        rules.all(|rule| rule.pattern().is_none_or(|pattern| self.fits(rule, pattern, lens)))
    }

    /// Whether `pattern` can be matched against a value that is held as `lens`.
    fn fits(&self, rule: &Rule, pattern: &Pattern, lens: &Lens) -> bool {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                let symbol = rule.daughters[*position].symbol;
                let is_row = matches!(lens, Lens::Row(_));
                return (is_row && self.compiled.spoken().is_list(symbol))
                    || self.of(symbol).is_none_or(|wanted| lens.gives(&wanted));
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        match (lens, shape) {
            (Lens::Row(_), Shape::List(Some(rest))) => self.fits(rule, &parts[*rest], lens),
            (Lens::Optional(inner), Shape::Optional) => {
                parts.iter().all(|part| self.fits(rule, part, inner))
            }
            (Lens::Plain(_), _)
            | (Lens::Text, Shape::Literal(Literal::Text(_), _))
            | (Lens::Row(_), Shape::List(None))
            | (Lens::Optional(_), Shape::Flag(_)) => true,
            _ => false,
        }
    }
}

impl Emitter<'_> {
    /// The type of a lens, which borrows for `'value`.
    pub(super) fn lens_type(&self, lens: &Lens) -> TokenStream {
        let inner = match lens {
            Lens::Plain(ty) | Lens::Slice(ty) | Lens::Row(ty) => self.ty(*ty),
            Lens::Text => quote!(::core::primitive::str),
            Lens::Optional(inner) => self.lens_type(inner),
        };
        match lens {
            Lens::Plain(_) | Lens::Text => quote!(&'value #inner),
            Lens::Slice(_) => quote!(&'value [#inner]),
            Lens::Row(_) => quote!(__rt::Row<'value, #inner>),
            Lens::Optional(_) => quote!(::core::option::Option<#inner>),
        }
    }

    /// `value`, which is a `subject`, held as `lens`. `at` locates it in a pattern.
    pub(super) fn look(
        &self,
        lens: &Lens,
        value: &TokenStream,
        subject: Subject<'_>,
        at: Option<Span>,
    ) -> TokenStream {
        let span = at.unwrap_or_else(Span::call_site);
        let within = |lens, subject| self.look(lens, &quote_spanned!(span=> inner), subject, at);
        // With the type spelt out, a mismatch gives the parser's error again, which rustc drops.
        let holds = |ty: &TypeId| {
            let ty = at.map(|_| self.ty(*ty)).into_iter();
            quote_spanned!(span=> __rt::Holds #(::<#ty>)*)
        };
        match (subject, lens) {
            (Subject::Field, Lens::Plain(ty)) => {
                let holds = holds(ty);
                quote_spanned!(span=> #holds::held(#value))
            }
            (Subject::Field, Lens::Text) => quote_spanned!(span=> __rt::Text::text(#value)),
            (Subject::Field, Lens::Slice(_)) => quote_spanned!(span=> __rt::List::items(#value)),
            (Subject::Field, Lens::Row(item)) => {
                let holds = holds(item);
                quote_spanned!(span=> #holds::row(__rt::List::items(#value)))
            }
            (Subject::Slice, Lens::Row(item)) => {
                let holds = holds(item);
                quote_spanned!(span=> #holds::row(#value))
            }
            (Subject::Field, Lens::Optional(inner)) if self.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::flag(#value).then_some(&()))
            }
            (Subject::Field, Lens::Optional(inner)) => {
                let inner = within(inner, Subject::Field);
                quote_spanned!(span=> ::core::option::Option::as_ref(__rt::Holds::held(#value)).map(|inner| #inner))
            }
            (Subject::Optional(own), Lens::Optional(inner)) if *own != **inner => {
                let inner = within(inner, own.into());
                quote_spanned!(span=> #value.map(|inner| #inner))
            }
            _ => value.clone(),
        }
    }

    fn is_unit(&self, lens: &Lens) -> bool {
        matches!(lens, Lens::Plain(ty) if self.context.types.is_unit(*ty))
    }
}

/// An expression for the `Part::identity` of `value`, which is held as `lens`.
pub(super) fn identity(lens: &Lens, kind: &proc_macro2::Literal) -> TokenStream {
    identity_within(lens, kind, 0)
}

/// Each `None` has the address 0, and is told from the others by the `depth` of `Some`s round it.
fn identity_within(lens: &Lens, kind: &proc_macro2::Literal, depth: usize) -> TokenStream {
    match lens {
        Lens::Plain(_) | Lens::Text => quote!(__rt::generate::identity(#kind, value)),
        Lens::Slice(_) => quote!(__rt::generate::slice_identity(#kind, value)),
        Lens::Row(_) => quote!(value.identity(#kind)),
        Lens::Optional(inner) => {
            let inner = identity_within(inner, kind, depth + 1);
            let depth = number(depth);
            quote!(match value { __rt::Some(value) => #inner, __rt::None => (#kind, 0, #depth) })
        }
    }
}
