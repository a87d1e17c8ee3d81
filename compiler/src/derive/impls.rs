//! The implementations that the derive gives a type, and their bounds.
//!
//! ```text
//! impl<T> Meaning for Tree<T> where T: Meaning { … }
//! impl<'__input, T> Borrowing<'__input> for Tree<T> where T: Borrowing<'__input> { … }
//! impl<T> fit::Regular for Tree<T> { const CONSTRUCTORS: … = &[…]; }
//! ```

use super::bodies::Bodies;
use super::constructors::Constructor;
use super::field_types::FieldType;
use ambigram_model::sets::CollectVec;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{DeriveInput, Lifetime};

/// The type that the derive is on.
pub(super) struct Derivation<'a> {
    pub input: &'a DeriveInput,
    pub constructors: &'a [Constructor<'a>],
    /// The path of the runtime.
    pub rt: &'a TokenStream,
    /// Whether the type has errors, so that the implementations need only compile.
    pub is_stand_in: bool,
}

impl Derivation<'_> {
    pub fn implementations(&self) -> TokenStream {
        let meaning = self.meaning();
        let borrowing = self.borrowing();
        let regular = self.regular();
        quote!(#meaning #borrowing #regular)
    }

    /// The implementation of `Meaning`, unless the type borrows. One with a lifetime has it only
    /// where the fields with that lifetime do.
    fn meaning(&self) -> Option<TokenStream> {
        let rt = self.rt;
        let mut bounded = self.bounded_types();
        for ty in &self.field_types() {
            if ty.has_lifetime() {
                if ty.is_recursive() || ty.has_reference() {
                    return None;
                }
                bounded.push(ty.written.clone());
            }
        }
        let name = &self.input.ident;
        let (parameters, arguments, _) = self.input.generics.split_for_impl();
        let written_bounds = self.written_bounds();
        let bodies = Bodies::new(rt, self.constructors, None);
        let Bodies { writer, reader, .. } = &bodies;
        let write = self.write(&bodies);
        let read = self.read(&bodies);
        Some(quote! {
            #[automatically_derived]
            impl #parameters #rt::Meaning for #name #arguments
            where
                #written_bounds
                #(#bounded: #rt::Meaning,)*
            {
                fn write_term(
                    &self,
                    #writer: &mut #rt::Writer,
                ) -> #rt::Result<(), #rt::MeaningError> {
                    #write
                }

                fn read_term(#reader: #rt::Reader<'_>) -> #rt::Result<Self, #rt::MeaningError> {
                    #read
                }
            }
        })
    }

    /// The implementation of `Borrowing`, by which a value may borrow from the text that was
    /// parsed.
    fn borrowing(&self) -> TokenStream {
        let rt = self.rt;
        let generics = &self.input.generics;
        let name = &self.input.ident;
        let (parameters, arguments, _) = generics.split_for_impl();
        let mut parameters = without_angle_brackets(parameters.into_token_stream());
        // The lifetime of the text is the type's first, or else one of our own.
        let first_lifetime = generics.lifetimes().next();
        let text = match first_lifetime {
            Some(first) => first.lifetime.clone(),
            None => Lifetime::new("'__input", Span::call_site()),
        };
        if first_lifetime.is_none() {
            parameters = quote!(#text, #parameters);
        }
        let bounds = self.borrowing_bounds(&text);

        let bodies = Bodies::new(rt, self.constructors, Some(&text));
        let Bodies { writer, reader, strings, .. } = &bodies;
        let write;
        let read;
        if first_lifetime.is_some() || generics.type_params().next().is_some() {
            write = self.write(&bodies);
            read = self.read(&bodies);
        } else {
            write = quote!(#rt::Meaning::write_term(self, #writer));
            read = quote!(#rt::Meaning::read_term(#reader));
        }
        quote! {
            #[automatically_derived]
            impl<#parameters> #rt::Borrowing<#text> for #name #arguments where #bounds {
                #[inline]
                fn lend(
                    &self,
                    #writer: &mut #rt::Writer,
                    #strings: &mut #rt::Strings<#text>,
                ) -> #rt::Result<(), #rt::MeaningError> {
                    #write
                }

                #[inline]
                fn borrow(
                    #reader: #rt::Reader<'_>,
                    #strings: &#rt::Strings<#text>,
                ) -> #rt::Result<Self, #rt::MeaningError> {
                    #read
                }
            }
        }
    }

    fn borrowing_bounds(&self, text: &Lifetime) -> TokenStream {
        let rt = self.rt;
        let mut bounds = self.written_bounds();
        // All the type's lifetimes are that of the text.
        let mut lifetimes = self.input.generics.lifetimes();
        let has_lifetimes = lifetimes.next().is_some();
        for other in lifetimes {
            let other = &other.lifetime;
            bounds.extend(quote!(#other: #text, #text: #other,));
        }
        let mut bounded = self.bounded_types();
        if !has_lifetimes {
            // A field such as `Wrapper<T>` may be a `Meaning` and no more.
            for ty in &self.field_types() {
                if ty.has_parameter() && !ty.is_recursive() {
                    bounded.push(ty.written.clone());
                }
            }
        }
        quote!(#bounds #(#bounded: #rt::Borrowing<#text>,)*)
    }

    /// The implementation of `Regular`, by which a grammar finds the true name of an alias.
    fn regular(&self) -> TokenStream {
        let rt = self.rt;
        let mut constructors = TokenStream::new();
        for Constructor { name, is_unit, fields, .. } in self.constructors {
            if *is_unit {
                continue;
            }
            let mut labels = TokenStream::new();
            for field in fields {
                let label = field.label.as_deref().unwrap_or_default();
                labels.extend(quote!(#label,));
            }
            constructors.extend(quote!(#rt::fit::Constructor { name: #name, fields: &[#labels] },));
        }
        let name = &self.input.ident;
        let (parameters, arguments, clause) = self.input.generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #rt::fit::Regular for #name #arguments #clause {
                const CONSTRUCTORS: &'static [#rt::fit::Constructor] = &[#constructors];
            }
        }
    }

    fn write(&self, bodies: &Bodies<'_>) -> TokenStream {
        let rt = self.rt;
        if self.is_stand_in { quote!(#rt::Ok(())) } else { bodies.write() }
    }

    fn read(&self, bodies: &Bodies<'_>) -> TokenStream {
        bodies.read(&self.input.ident.unraw().to_string())
    }

    /// The predicates of the type's own `where` clause, each with a comma.
    fn written_bounds(&self) -> TokenStream {
        let mut bounds = TokenStream::new();
        if let Some(clause) = &self.input.generics.where_clause {
            for predicate in &clause.predicates {
                bounds.extend(quote!(#predicate,));
            }
        }
        bounds
    }

    /// The types that must be meanings. To ask it of every field's type would send the trait solver
    /// round a recursive type for ever. So it is asked of each parameter, or if the fields use an
    /// associated type of that parameter, of the fields that have the parameter.
    fn bounded_types(&self) -> Vec<TokenStream> {
        let field_types = self.field_types();
        let mut bounded = Vec::new();
        for parameter in self.input.generics.type_params() {
            let parameter = &parameter.ident;
            if !field_types.iter().any(|ty| ty.projects(parameter)) {
                bounded.push(parameter.to_token_stream());
                continue;
            }
            for ty in &field_types {
                if ty.mentions(parameter) && !ty.is_recursive() {
                    bounded.push(ty.written.clone());
                }
            }
        }
        bounded
    }

    fn field_types(&self) -> Vec<&FieldType<'_>> {
        let mut types = Vec::new();
        for constructor in self.constructors {
            for field in &constructor.fields {
                types.push(&field.ty);
            }
        }
        types
    }
}

/// What stands between the `<` and `>` of some `generics`, which may be empty.
fn without_angle_brackets(generics: TokenStream) -> TokenStream {
    match &generics.into_iter().collect_vec()[..] {
        [_, inside @ .., _] => quote!(#(#inside)*),
        _ => TokenStream::new(),
    }
}
