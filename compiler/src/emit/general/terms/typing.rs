//! The function that has rustc check the types of a grammar with features, and that resolves its
//! constants and aliases at run time (see `ambigram_runtime::convert::fit`).
//!
//! Both are in one function, so that a generic constant gets its type from where it is used.

use crate::emit::{Emitter, number};
use ambigram_model::grammar::{
    Constraint, Construction, Container, PlaceId, Resolution, Shape, Ty, Typing,
};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// Each `let` opens a scope, and rustc recurses through those. So one declares several places.
const PLACES_IN_A_LET: usize = 32;

fn place(id: PlaceId, span: Span) -> Ident {
    format_ident!("__place{}", id.0, span = span)
}

/// The variable that holds the function of the construction at `index`.
fn function(index: usize, span: Span) -> Ident {
    format_ident!("__function{index}", span = span)
}

impl Emitter<'_> {
    /// A function `__resolve`, which is a `Resolver`.
    pub(in crate::emit) fn resolver(&self, typing: &Typing) -> TokenStream {
        let places = (0..typing.places)
            .map(|index| place(PlaceId::new(index), Span::call_site()))
            .collect_vec();
        let declarations = places.chunks(PLACES_IN_A_LET).map(|places| {
            let fresh = places.iter().map(|_| quote!(__rt::fit::Place::NEW));
            quote!(let (#(#places,)*) = (#(#fresh,)*);)
        });

        // Only its function tells which variant a name with numbered fields is an alias of.
        let mut functions = TokenStream::new();
        let mut is_held = vec![false; typing.constructions.len()];
        for resolution in &typing.resolutions {
            if let Resolution::Construction(index) = *resolution
                && let Construction { shape: Shape::Positional(path), loc, .. } =
                    &typing.constructions[index]
            {
                let (name, path) = (function(index, self.at(*loc)), self.fragment(path.rust));
                functions.extend(quote!(let #name = #path;));
                is_held[index] = true;
            }
        }

        let constructions = typing.constructions.iter().enumerate();
        let constructions = constructions
            .map(|(index, own)| self.construction(own, is_held[index].then_some(index)));
        let constraints = typing.constraints.iter().map(|constraint| self.constraint(constraint));
        let arms = typing.resolutions.iter().enumerate().map(|(index, resolution)| {
            let index = number(index);
            let term = self.resolution(typing, resolution);
            quote!(#index => #term,)
        });
        let unsettled = unsettled(typing).map(|id| place(id, Span::call_site()));
        quote! {
            fn __resolve<'input>(__index: ::core::primitive::u32, __strings: &mut __rt::Strings<'input>) -> ::core::option::Option<__rt::Term> {
                use __rt::fit::{AnyPlace as _, Lenient as _, BorrowingConstant as _, NamedConstant as _, PeelGiven as _, PeelNeeded as _, Range as _, Strict as _};
                #(#declarations)*
                #functions
                if false {
                    #(#constructions)*
                    #(#constraints)*
                    #(#unsettled.settle();)*
                }
                match __index { #(#arms)* _ => __rt::None }
            }
        }
    }

    /// An expression for a place of this type.
    fn place_of(&self, ty: Ty, span: Span) -> TokenStream {
        let ty = match ty {
            Ty::Inferred(id) => return quote::ToTokens::into_token_stream(place(id, span)),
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

    /// `held` is the index of the construction if its function is in a variable.
    fn construction(&self, construction: &Construction, held: Option<usize>) -> TokenStream {
        let span = self.at(construction.loc);
        let whole = place(construction.place, span);
        let fields = construction.fields.iter().map(|&(field, loc)| {
            let span = self.at(loc);
            let field = place(field, span);
            quote_spanned!(span=> #field.value())
        });
        let value = match (&construction.shape, held) {
            (Shape::Positional(path), _) if path.name().starts_with(char::is_lowercase) => {
                // As an expression a function would pass for a constructor. As a pattern it does not.
                let path = self.fragment(path.rust);
                return quote_spanned! {span=>
                    #whole.is(#path(#(#fields),*));
                    match #whole.value() { #path(..) => {} _ => {} }
                };
            }
            (Shape::Positional(_), Some(index)) => {
                let name = function(index, span);
                self.call(quote!(#name), fields, construction.loc)
            }
            (Shape::Positional(path), None) => {
                self.call(self.fragment(path.rust), fields, construction.loc)
            }
            (Shape::Named(path, labels), _) => {
                let path = self.fragment(path.rust);
                let labels = labels.iter().map(|label| self.context.sources.ident(label));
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
                let mut digits = proc_macro2::Literal::u128_unsuffixed(number.unsigned_abs());
                digits.set_span(own);
                quote_spanned!(span=> #needed.fit(__rt::fit::Place::<()>::NEW).peel().peel().holds(#sign #digits);)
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
        let (first, second) = (self.join(first), self.join(second));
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
                return quote!(__rt::fit::presence(#is_there, #whole.fit(#option).peel().peel().is_same()));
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
                let labels = construction.fields.iter().map(|_| "");
                let function = function(index, span);
                quote_spanned!(span=> #whole.constructor(#written, &[#(#labels),*], ::core::any::type_name_of_val(&#function)))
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

/// The places whose types nothing may tell: the fields of generic types, and the parts of containers.
fn unsettled(typing: &Typing) -> impl Iterator<Item = PlaceId> {
    let fields = typing.constructions.iter().flat_map(|own| &own.fields).map(|field| &field.0);
    let parts = typing.constraints.iter().flat_map(|constraint| match constraint {
        Constraint::Opens { parts, .. } => &parts[..],
        _ => &[],
    });
    fields.chain(parts).copied()
}
