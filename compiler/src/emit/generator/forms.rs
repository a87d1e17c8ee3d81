//! The form in which the generator holds the meaning of each symbol, whatever field it came from.
//!
//! The code for a category is written once, and must serve every field that the category is bound
//! to. One field may be a `Vec<Box<T>>` where another is a `Vec<T>`, or an `Rc<str>` where another
//! is a `String`. So the code takes a form of reference that each of those fields can be turned
//! into:
//!
//! ```text
//! let daughter0 = __rt::Text::text(field0);                    // &str
//! let daughter1 = __rt::Holds::row(__rt::List::items(field1)); // Row<T>
//! ```
//!
//! Each family of categories starts with the *deep* form, which looks as far into its type as it
//! can. It falls back to the *shallow* form if a rule needs the real value, as the `print` of a
//! token's module does. That may make other families fall back, so it is repeated until none does.

use crate::emit::emitter::Emitter;
use crate::emit::parser::is_text;
use crate::syntax::number;
use ambigram_model::grammar::{
    Literal, Pattern, PatternKind, Rule, Shape, Symbol, TypeId, Types, View,
};
use ambigram_tables::Compiled;
use ambigram_tables::tables::generator::Family;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The form in which a meaning is held.
#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// A reference to this type.
    Plain(TypeId),
    /// A `&str`.
    Text,
    /// A slice of these items.
    Slice(TypeId),
    /// A `Row` of these items, which may be behind pointers.
    Row(TypeId),
    /// An `Option` of another form.
    Optional(Box<Form>),
}

impl Form {
    pub fn shallow(types: &Types, ty: TypeId) -> Self {
        match types.view(ty) {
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
    fn converts_to(&self, wanted: &Self) -> bool {
        match (self, wanted) {
            (Self::Optional(own), Self::Optional(wanted)) => own.converts_to(wanted),
            (Self::Plain(_), _)
            | (Self::Text, Self::Text)
            | (Self::Slice(_), Self::Slice(_))
            | (Self::Slice(_) | Self::Row(_), Self::Row(_)) => true,
            _ => false,
        }
    }

    /// What a value that is held so is known to be.
    pub fn scrutinee(&self) -> Scrutinee<'_> {
        match self {
            Self::Plain(_) => Scrutinee::Field,
            Self::Text => Scrutinee::Text,
            Self::Slice(_) => Scrutinee::Slice,
            Self::Row(_) => Scrutinee::Row,
            Self::Optional(inner) => Scrutinee::Optional(inner),
        }
    }

    /// An expression for the `Part::identity` of a `value` that is held so, in the variant `kind`.
    /// Each `None` has the address 0, and is told from the others by the `depth` of `Some`s round
    /// it.
    pub fn identity(&self, kind: &proc_macro2::Literal, depth: usize) -> TokenStream {
        match self {
            Self::Plain(_) | Self::Text => quote!(__rt::generate::identity(#kind, value)),
            Self::Slice(_) => quote!(__rt::generate::slice_identity(#kind, value)),
            Self::Row(_) => quote!(value.identity(#kind)),
            Self::Optional(inner) => {
                let inner = inner.identity(kind, depth + 1);
                let depth = number(depth);
                quote! {
                    match value {
                        __rt::Some(value) => #inner,
                        __rt::None => (#kind, 0, #depth)
                    }
                }
            }
        }
    }
}

/// What is known of a value that is being matched. Unlike a [`Form`], it need not name a type, for
/// the macro cannot see the types of the user's fields.
#[derive(Clone, Copy)]
pub(super) enum Scrutinee<'f> {
    /// A reference to a field of the user's, which may be a pointer.
    Field,
    /// A `&str`.
    Text,
    /// A slice of fields.
    Slice,
    /// A `Row`.
    Row,
    /// An `Option` of this.
    Optional(&'f Form),
}

/// The form of each symbol of the generator's grammar.
pub(super) struct Forms<'a> {
    compiled: &'a Compiled,
    types: &'a Types,
    /// For each category that leads a family, its deep form, unless it has the shallow one.
    deep: Vec<Option<Form>>,
}

impl<'a> Forms<'a> {
    pub fn new(compiled: &'a Compiled, types: &'a Types) -> Self {
        let grammar = compiled.generator_grammar();
        let mut deep = vec![None; grammar.categories.len()];
        for family in &compiled.generator.families {
            let Some(ty) = grammar.type_of(Symbol::Category(family.leader)) else { continue };
            let form = Form::deep(types, ty);
            if form != Form::shallow(types, ty) {
                deep[family.leader.index()] = Some(form);
            }
        }
        let mut forms = Self { compiled, types, deep };
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for family in &compiled.generator.families {
                if !forms.serves(family) {
                    forms.deep[family.leader.index()] = None;
                    has_changed = true;
                }
            }
        }
        forms
    }

    /// It is `None` for a symbol without a meaning.
    pub fn of(&self, symbol: Symbol) -> Option<Form> {
        let grammar = self.compiled.generator_grammar();
        let leader = self.compiled.generator.leader(symbol);
        match leader {
            Symbol::Token(token) if is_text(grammar, self.types, token) => Some(Form::Text),
            Symbol::Category(category) if self.deep[category.index()].is_some() => {
                self.deep[category.index()].clone()
            }
            _ => Some(Form::shallow(self.types, grammar.type_of(leader)?)),
        }
    }

    /// Whether the form of `family` serves all its rules, as a shallow one always does.
    fn serves(&self, family: &Family) -> bool {
        let Some(form) = &self.deep[family.leader.index()] else { return true };
        for pivot in &family.pivots {
            let Some(id) = pivot.rules.first() else { continue };
            let rule = &self.compiled.generator_grammar().rules[id.index()];
            if rule.pattern().is_some_and(|pattern| !self.fits(rule, pattern, form)) {
                return false;
            }
        }
        true
    }

    /// Whether `pattern` can be matched against a value that is held in `form`.
    fn fits(&self, rule: &Rule, pattern: &Pattern, form: &Form) -> bool {
        let (shape, parts) = match &pattern.kind {
            PatternKind::Variable(position) => {
                let symbol = rule.daughters[*position].symbol;
                if matches!(form, Form::Row(_)) && self.compiled.generator_grammar().is_list(symbol)
                {
                    return true;
                }
                return self.of(symbol).is_none_or(|wanted| form.converts_to(&wanted));
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        match (form, shape) {
            (Form::Row(_), Shape::List(Some(rest))) => self.fits(rule, &parts[*rest], form),
            (Form::Optional(inner), Shape::Optional) => {
                parts.iter().all(|part| self.fits(rule, part, inner))
            }
            (Form::Plain(_), _)
            | (Form::Text, Shape::Literal(Literal::Text(_), _))
            | (Form::Row(_), Shape::List(None))
            | (Form::Optional(_), Shape::Flag(_)) => true,
            _ => false,
        }
    }
}

impl Emitter<'_> {
    /// The type of a form, which borrows for `'value`.
    pub(super) fn form_type(&self, form: &Form) -> TokenStream {
        let inner = match form {
            Form::Plain(ty) | Form::Slice(ty) | Form::Row(ty) => self.ty(*ty),
            Form::Text => quote!(::core::primitive::str),
            Form::Optional(inner) => self.form_type(inner),
        };
        match form {
            Form::Plain(_) | Form::Text => quote!(&'value #inner),
            Form::Slice(_) => quote!(&'value [#inner]),
            Form::Row(_) => quote!(__rt::Row<'value, #inner>),
            Form::Optional(_) => quote!(::core::option::Option<#inner>),
        }
    }

    /// An expression that brings `value`, which is a `scrutinee`, into `form`. If it stands for a
    /// variable of a pattern, that variable is `at` this span.
    pub(super) fn in_form(
        &self,
        form: &Form,
        value: &TokenStream,
        scrutinee: Scrutinee<'_>,
        at: Option<Span>,
    ) -> TokenStream {
        let span = at.unwrap_or_else(Span::call_site);
        let items = || quote_spanned!(span=> __rt::List::items(#value));
        let map = |option: &TokenStream, form, scrutinee| {
            let inner = self.in_form(form, &quote_spanned!(span=> inner), scrutinee, at);
            quote_spanned!(span=> #option.map(|inner| #inner))
        };
        match (scrutinee, form) {
            (Scrutinee::Field, Form::Plain(ty)) => {
                let holds = self.holds(*ty, at);
                quote_spanned!(span=> #holds::held(#value))
            }
            (Scrutinee::Field, Form::Text) => quote_spanned!(span=> __rt::Text::text(#value)),
            (Scrutinee::Field, Form::Slice(_)) => items(),
            (Scrutinee::Field, Form::Row(_)) => self.in_form(form, &items(), Scrutinee::Slice, at),
            (Scrutinee::Slice, Form::Row(item)) => {
                let holds = self.holds(*item, at);
                quote_spanned!(span=> #holds::row(#value))
            }
            (Scrutinee::Field, Form::Optional(inner)) if self.is_unit(inner) => {
                quote_spanned!(span=> __rt::Flag::flag(#value).then_some(&()))
            }
            (Scrutinee::Field, Form::Optional(inner)) => {
                let option = quote_spanned! {span=>
                    ::core::option::Option::as_ref(__rt::Holds::held(#value))
                };
                map(&option, inner, Scrutinee::Field)
            }
            (Scrutinee::Optional(own), Form::Optional(inner)) if *own != **inner => {
                map(value, inner, own.scrutinee())
            }
            _ => value.clone(),
        }
    }

    /// The path of the trait that looks through pointers to a `ty`. In a pattern it names the type.
    /// A mismatch then gives the very error that the parser's code gives, and rustc shows only one.
    fn holds(&self, ty: TypeId, at: Option<Span>) -> TokenStream {
        let Some(span) = at else { return quote!(__rt::Holds) };
        let ty = self.ty(ty);
        quote_spanned!(span=> __rt::Holds::<#ty>)
    }

    fn is_unit(&self, form: &Form) -> bool {
        matches!(form, Form::Plain(ty) if self.context.types.is_unit(*ty))
    }
}
