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

use super::uses::Uses;
use crate::emit::emitter::Emitter;
use crate::emit::parser::is_text;
use crate::syntax::number;
use ambigram_model::grammar::{
    CategoryId, HookKind, Literal, Pattern, PatternKind, Rule, Shape, Symbol, TypeId, Types, View,
};
use ambigram_model::sets;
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
    /// A `char`, by value.
    Char(TypeId),
    /// A `&str` that stands for this `&'input str`.
    Str(TypeId),
    /// A reference to each half of this pair.
    Pair(TypeId),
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

    pub fn deep(types: &Types, ty: TypeId) -> Self {
        match types.view(ty) {
            View::Plain(ty) if types.is_string(ty) => Self::Text,
            View::Plain(ty) => Self::Plain(ty),
            View::Slice(item) => Self::Row(types.pointee(item)),
            View::Optional(inner) => Self::Optional(Box::new(Self::deep(types, inner))),
        }
    }

    /// The form for an item of a list, which a map or a `String` can give too.
    pub fn of_item(types: &Types, ty: TypeId) -> Self {
        match Self::deep(types, ty) {
            Self::Plain(ty) if types.is_pair(ty) => Self::Pair(ty),
            form => form.copied(types),
        }
    }

    /// The form that holds a `char` or a `&str` itself, where this one refers to it.
    pub fn copied(self, types: &Types) -> Self {
        match self {
            Self::Plain(ty) if types.is_char(ty) => Self::Char(ty),
            Self::Plain(ty) if types.is_str(ty) => Self::Str(ty),
            form => form,
        }
    }

    /// Whether a value that is held so can be held as `wanted` too.
    fn converts_to(&self, wanted: &Self) -> bool {
        match (self, wanted) {
            (Self::Optional(own), Self::Optional(wanted)) => own.converts_to(wanted),
            (Self::Plain(_), _)
            | (Self::Text, Self::Text)
            | (Self::Char(_), Self::Char(_))
            | (Self::Str(_), Self::Str(_))
            | (Self::Pair(_), Self::Pair(_))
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
            Self::Char(_) | Self::Str(_) => Scrutinee::Copied,
            Self::Pair(_) => Scrutinee::Pair,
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
            Self::Plain(_) | Self::Text | Self::Str(_) => {
                quote!(__rt::generate::identity(#kind, value))
            }
            Self::Char(_) => quote!((#kind, value as ::core::primitive::usize, 0)),
            Self::Slice(_) => quote!(__rt::generate::slice_identity(#kind, value)),
            Self::Row(_) | Self::Pair(_) => quote!(value.identity(#kind)),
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
    /// A `char` or a `&str`, by value.
    Copied,
    /// A `Pair` of fields.
    Pair,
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
        let uses = Uses::new(compiled);
        for family in &compiled.generator.families {
            let Some(ty) = grammar.type_of(Symbol::Category(family.leader)) else { continue };
            let form = uses.first_form(types, family.leader.index(), ty);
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
            Symbol::Token(token) if grammar.draft.is_none() => {
                let token = grammar.token(token);
                let form = Form::shallow(self.types, token.ty?);
                Some(match form.clone().copied(self.types) {
                    // Any other token's module needs the lifetime of the input.
                    Form::Str(_) if !token.means_text(self.types) => form,
                    copied => copied,
                })
            }
            Symbol::Category(category) if self.deep[category.index()].is_some() => {
                self.deep[category.index()].clone()
            }
            _ => Some(Form::shallow(self.types, grammar.type_of(leader)?)),
        }
    }

    /// Whether a phrase of `category` can hold another.
    pub fn is_recursive(&self, category: CategoryId) -> bool {
        let edges = self.compiled.generator_grammar().uses_graph();
        sets::components(&edges).is_cyclic(&edges, category.index())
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
                if matches!(form, Form::Row(_) | Form::Text)
                    && self.compiled.generator_grammar().is_list(symbol)
                {
                    return true;
                }
                return self.of(symbol).is_none_or(|wanted| form.converts_to(&wanted));
            }
            PatternKind::Node(shape, parts) => (shape, parts),
        };
        match (form, shape) {
            (Form::Text | Form::Char(_), Shape::Hook(hook)) => {
                let is_condition = self.compiled.grammar.hook(*hook).kind == HookKind::Condition;
                !is_condition || self.fits(rule, &parts[0], form)
            }
            (Form::Row(_), Shape::List(Some(rest))) => self.fits(rule, &parts[*rest], form),
            (Form::Optional(inner), Shape::Optional) => {
                parts.iter().all(|part| self.fits(rule, part, inner))
            }
            (Form::Text, Shape::List(_)) => parts.is_empty(),
            (Form::Plain(_), _)
            | (Form::Text | Form::Str(_), Shape::Literal(Literal::Text(_), _))
            | (Form::Char(_), Shape::Literal(Literal::Character(_), _))
            | (Form::Pair(_), Shape::Tuple)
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
            Form::Plain(ty) | Form::Char(ty) | Form::Pair(ty) | Form::Slice(ty) | Form::Row(ty) => {
                self.ty(*ty)
            }
            Form::Text | Form::Str(_) => quote!(::core::primitive::str),
            Form::Optional(inner) => self.form_type(inner),
        };
        match form {
            Form::Plain(_) | Form::Text | Form::Str(_) => quote!(&'value #inner),
            Form::Char(_) => inner,
            Form::Pair(_) => quote!(__rt::Pair<'value, #inner>),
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
            (Scrutinee::Field, Form::Char(ty) | Form::Str(ty)) => {
                let held = self.in_form(&Form::Plain(*ty), value, scrutinee, at);
                quote_spanned!(span=> ::core::clone::Clone::clone(#held))
            }
            (Scrutinee::Field, Form::Pair(ty)) => {
                let held = self.in_form(&Form::Plain(*ty), value, scrutinee, at);
                quote_spanned!(span=> __rt::Halves::halves(#held))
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

    /// An expression that brings the `item` of any collection into `form`.
    pub(super) fn item_in_form(&self, form: &Form, span: Span) -> TokenStream {
        let item = quote_spanned!(span=> item);
        let meaning = match form {
            Form::Char(ty) | Form::Str(ty) | Form::Pair(ty) => self.ty(*ty),
            Form::Text => quote!(__rt::String),
            _ => return self.in_form(form, &item, Scrutinee::Field, Some(span)),
        };
        let held = self.form_type(form);
        quote_spanned!(span=> __rt::ListItem::<#meaning, #held>::part(#item))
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
