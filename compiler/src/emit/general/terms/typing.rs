//! The function that has rustc check the types of a grammar with features, and that resolves its
//! constants and aliases at run time (see the runtime's module `fit`).
//!
//! A *place* is a value without contents that stands for a type, which rustc is to infer. The
//! checks relate places to each other, and are never run. Both jobs are in one function, so that a
//! generic constant gets its type from where it is used:
//!
//! ```text
//! fn __resolve<'input>(__index: u32, __strings: &mut __rt::Strings<'input>) -> … {
//!     let (__place0, __place1) = (__rt::fit::Place::NEW, __rt::fit::Place::NEW);
//!     if false {
//!         __place0.is(Sleeps(__place1.value()));
//!         __rt::fit::Place::<__Type0>::NEW.fit(__place0).peel().peel().check();
//!     }
//!     match __index { 0 => (&__place1.constant(JOHN)).term(__strings), _ => __rt::None }
//! }
//! ```

use crate::emit::emitter::Emitter;
use crate::syntax::{number, numbered_at};
use ambigram_model::grammar::{
    Constraint, Construction, Container, PlaceId, Resolution, Shape, Ty, Typing,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// Each `let` opens a scope, and rustc recurses through those. So one declares several places.
const PLACES_IN_A_LET: usize = 32;

/// The variable of a place.
fn place(id: PlaceId, span: Span) -> Ident {
    numbered_at("__place", id.index(), span)
}

/// The variable that holds the function of the construction at `index`.
fn function(index: usize, span: Span) -> Ident {
    numbered_at("__function", index, span)
}

impl Emitter<'_> {
    /// The function `__resolve`, which is a `Resolver`.
    pub(super) fn resolver(&self, typing: &Typing) -> TokenStream {
        // Only its function tells which variant a name with numbered fields is an alias of.
        let mut functions = TokenStream::new();
        let mut is_held = vec![false; typing.constructions.len()];
        for resolution in &typing.resolutions {
            if let Resolution::Construction(index) = *resolution
                && let Construction { shape: Shape::Positional(path), loc, .. } =
                    &typing.constructions[index]
            {
                let name = function(index, self.at(*loc));
                let path = self.fragment(path.rust);
                functions.extend(quote! { let #name = #path; });
                is_held[index] = true;
            }
        }
        let mut checks = TokenStream::new();
        for (index, construction) in typing.constructions.iter().enumerate() {
            checks.extend(self.construction(construction, is_held[index].then_some(index)));
        }
        for constraint in &typing.constraints {
            checks.extend(self.constraint(constraint));
        }
        let mut arms = TokenStream::new();
        for (index, resolution) in typing.resolutions.iter().enumerate() {
            let index = number(index);
            let term = self.resolution(typing, resolution);
            arms.extend(quote!(#index => #term,));
        }
        let declarations = declarations(typing.places);
        let settlements = settlements(typing);
        quote! {
            fn __resolve<'input>(
                __index: ::core::primitive::u32,
                __strings: &mut __rt::Strings<'input>,
            ) -> ::core::option::Option<__rt::Term> {
                use __rt::fit::{
                    AnyPlace as _, Lenient as _, BorrowingConstant as _, NamedConstant as _,
                    PeelGiven as _, PeelNeeded as _, Range as _, Strict as _,
                };
                #declarations
                #functions
                if false {
                    #checks
                    #settlements
                }
                match __index {
                    #arms
                    _ => __rt::None
                }
            }
        }
    }

    /// An expression for a place of this type.
    fn place_of(&self, ty: Ty, span: Span) -> TokenStream {
        let ty = match ty {
            Ty::Inferred(id) => return place(id, span).into_token_stream(),
            Ty::Written(ty) => self.ty(ty),
            Ty::Integer => quote!(::core::primitive::i32),
            Ty::Float => quote!(::core::primitive::f64),
            Ty::Text => quote!(&::core::primitive::str),
            Ty::Character => quote!(::core::primitive::char),
            Ty::Truth => quote!(::core::primitive::bool),
            Ty::Index => quote!(__rt::Index),
            Ty::Presence => quote!(__rt::fit::Presence),
        };
        quote_spanned!(span=> __rt::fit::Place::<#ty>::NEW)
    }

    /// A statement that relates the place of a construction to those of its fields. `held` is the
    /// index of the construction, if its function is in a variable.
    fn construction(&self, construction: &Construction, held: Option<usize>) -> TokenStream {
        let span = self.at(construction.loc);
        let whole = place(construction.place, span);
        let mut fields = Vec::new();
        for &(field, loc) in &construction.fields {
            let span = self.at(loc);
            let field = place(field, span);
            fields.push(quote_spanned!(span=> #field.value()));
        }
        let value = match (&construction.shape, held) {
            (Shape::Positional(path), _) if path.name().starts_with(char::is_lowercase) => {
                // As an expression a function would pass for a constructor. As a pattern it does
                // not.
                let path = self.fragment(path.rust);
                return quote_spanned! {span=>
                    #whole.is(#path(#(#fields),*));
                    match #whole.value() { #path(..) => {} _ => {} }
                };
            }
            (Shape::Positional(_), Some(index)) => {
                let name = function(index, span);
                self.call(quote!(#name), &fields, construction.loc)
            }
            (Shape::Positional(path), None) => {
                self.call(self.fragment(path.rust), &fields, construction.loc)
            }
            (Shape::Named(path, labels), _) => {
                let path = self.fragment(path.rust);
                let labels = self.idents(labels);
                quote_spanned!(span=> #path { #(#labels: #fields),* })
            }
            // The braces keep out an associated constant, whose name is not its term.
            (Shape::Constant(path), _) if construction.is_variant => {
                let path = self.fragment(path.rust);
                quote_spanned!(span=> #path {})
            }
            (Shape::Constant(path), _) => self.fragment(path.rust),
            _ => return TokenStream::new(),
        };
        quote_spanned!(span=> #whole.is(#value);)
    }

    /// A statement that compiles only if the constraint holds.
    fn constraint(&self, constraint: &Constraint) -> TokenStream {
        match constraint {
            &Constraint::Fits { needed, given, loc } => {
                let span = self.at(loc);
                let needed = self.place_of(needed, span);
                let given = self.place_of(given, span);
                quote_spanned!(span=> #needed.fit(#given).peel().peel().check();)
            }
            &Constraint::Holds { needed, number, loc } => {
                let span = self.at(loc);
                let needed = self.place_of(needed, span);
                // The range is a matter of a lint, which looks only at the user's own tokens.
                let own = self.context.sources.span(loc);
                let sign = (number < 0).then(|| quote_spanned!(own=> -));
                let mut digits = Literal::u128_unsuffixed(number.unsigned_abs());
                digits.set_span(own);
                quote_spanned! {span=>
                    #needed.fit(__rt::fit::Place::<()>::NEW).peel().peel().holds(#sign #digits);
                }
            }
            Constraint::Opens { needed, container, parts, loc } => {
                let span = self.at(*loc);
                let needed = self.place_of(*needed, span);
                let parts = parts.iter().map(|&part| place(part, span));
                let given = match container {
                    Container::List => quote_spanned!(span=> #(#parts)*.list()),
                    Container::Optional => {
                        quote_spanned!(span=> __rt::fit::Place::of(__rt::Some(#(#parts)*.value())))
                    }
                    Container::Tuple(_) => {
                        quote_spanned!(span=> __rt::fit::Place::of((#(#parts.value(),)*)))
                    }
                };
                quote_spanned!(span=> #needed.fit(#given).peel().peel().open();)
            }
            Constraint::Joins(whole, types) => {
                let whole = place(*whole, Span::call_site());
                let joined = self.join(types);
                quote!(#whole.is(#joined.value());)
            }
        }
    }

    /// An expression for the place that all the `types` share. It nests as little as it can.
    fn join(&self, types: &[Ty]) -> TokenStream {
        if let [only] = types {
            return self.place_of(*only, Span::call_site());
        }
        let (first, second) = types.split_at(types.len() / 2);
        let first = self.join(first);
        let second = self.join(second);
        quote!(#first.fit(#second).join())
    }

    /// An expression for what a `Resolver` gives.
    fn resolution(&self, typing: &Typing, resolution: &Resolution) -> TokenStream {
        let index = match resolution {
            Resolution::Construction(index) => *index,
            Resolution::Renamed(name) => return quote!(__rt::Some(__rt::Term::constant(#name))),
            Resolution::Presence(whole, is_there) => {
                let whole = place(*whole, Span::call_site());
                let option = quote!(__rt::fit::Place::<::core::option::Option<()>>::NEW);
                return quote! {
                    __rt::fit::presence(#is_there, #whole.fit(#option).peel().peel().is_same())
                };
            }
        };
        let construction = &typing.constructions[index];
        let span = self.at(construction.loc);
        let whole = place(construction.place, span);
        match &construction.shape {
            Shape::Constant(path) => {
                let path = self.fragment(path.rust);
                quote_spanned!(span=> (&#whole.constant(#path)).term(__strings))
            }
            Shape::Positional(path) => {
                let written = path.name();
                let labels = vec![""; construction.fields.len()];
                let function = function(index, span);
                quote_spanned! {span=>
                    #whole.constructor(
                        #written,
                        &[#(#labels),*],
                        ::core::any::type_name_of_val(&#function)
                    )
                }
            }
            Shape::Named(path, labels) => {
                let written = path.name();
                let labels = labels.iter().map(|label| &label.text);
                quote_spanned!(span=> #whole.constructor(#written, &[#(#labels),*], ""))
            }
            _ => quote!(__rt::None),
        }
    }
}

/// The statements that declare so many places.
fn declarations(count: usize) -> TokenStream {
    let mut statements = TokenStream::new();
    for first in (0..count).step_by(PLACES_IN_A_LET) {
        let mut names = TokenStream::new();
        let mut values = TokenStream::new();
        for index in first..count.min(first + PLACES_IN_A_LET) {
            let name = place(PlaceId::new(index), Span::call_site());
            names.extend(quote!(#name,));
            values.extend(quote!(__rt::fit::Place::NEW,));
        }
        statements.extend(quote! { let (#names) = (#values); });
    }
    statements
}

/// The statements that settle the places whose types nothing else may tell: the fields of generic
/// types, and the parts of containers.
fn settlements(typing: &Typing) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut settle = |id| {
        let name = place(id, Span::call_site());
        statements.extend(quote! { #name.settle(); });
    };
    for construction in &typing.constructions {
        for &(field, _) in &construction.fields {
            settle(field);
        }
    }
    for constraint in &typing.constraints {
        if let Constraint::Opens { parts, .. } = constraint {
            for &part in parts {
                settle(part);
            }
        }
    }
    statements
}
