//! A struct, or the variants of an enum, in one form.

use super::field_types::FieldType;
use crate::syntax::numbered_at;
use ambigram_model::sets::FastMap;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Member};

/// A struct, or a variant of an enum.
pub(super) struct Constructor<'i> {
    /// Its name in terms.
    pub name: String,
    /// `Self` or `Self::Variant`.
    pub path: TokenStream,
    /// Whether it is written without any brackets.
    pub is_unit: bool,
    pub fields: Vec<Field<'i>>,
}

pub(super) struct Field<'i> {
    /// Its name or number in Rust.
    pub member: Member,
    /// Its name in terms, unless it is numbered.
    pub label: Option<String>,
    /// The variable that emitted code holds it in.
    pub variable: Ident,
    pub ty: FieldType<'i>,
    /// The type of the first field whose type is spelt alike. Conversions name the type by those
    /// tokens, so that rustc reports a type that is no `Meaning` once.
    pub first_spelling: TokenStream,
}

/// The constructors of a type. What it cannot have as a meaning is added to `errors`.
pub(super) fn read<'i>(input: &'i DeriveInput, errors: &mut TokenStream) -> Vec<Constructor<'i>> {
    let mut reader = Reader { input, errors, first_spellings: FastMap::default() };
    let mut constructors = Vec::new();
    match &input.data {
        Data::Struct(data) => {
            constructors.push(reader.constructor(&input.ident, quote!(Self), &data.fields));
        }
        Data::Enum(data) => {
            for variant in &data.variants {
                let name = &variant.ident;
                constructors.push(reader.constructor(name, quote!(Self::#name), &variant.fields));
            }
        }
        Data::Union(data) => {
            let message = "a union cannot be a meaning, since nothing tells which field it holds; \
                           use an enum";
            errors.extend(Error::new(data.union_token.span, message).into_compile_error());
        }
    }
    constructors
}

struct Reader<'i, 'e> {
    input: &'i DeriveInput,
    errors: &'e mut TokenStream,
    /// The first tokens that were met for each type, by their text.
    first_spellings: FastMap<String, TokenStream>,
}

impl<'i> Reader<'i, '_> {
    fn constructor(
        &mut self,
        name: &Ident,
        path: TokenStream,
        written: &Fields,
    ) -> Constructor<'i> {
        let mut fields = Vec::new();
        for (field, member) in written.iter().zip(written.members()) {
            let ty = FieldType::new(&field.ty, self.input);
            if ty.borrows_more_than_text() {
                let message = "a meaning can borrow only a `&str`, with a lifetime of its type; \
                               use an owned type such as `String`, `Box` or `Vec`";
                self.errors.extend(Error::new_spanned(&field.ty, message).into_compile_error());
            }
            let known = self.first_spellings.entry(ty.written.to_string());
            fields.push(Field {
                member,
                label: field.ident.as_ref().map(|name| name.unraw().to_string()),
                variable: numbered_at("__part", fields.len(), Span::mixed_site()),
                first_spelling: known.or_insert(ty.written.clone()).clone(),
                ty,
            });
        }
        let is_unit = matches!(written, Fields::Unit);
        Constructor { name: name.unraw().to_string(), path, is_unit, fields }
    }
}
