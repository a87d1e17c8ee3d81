//! The attribute `#[ambigram(crate = path)]`.

use ambigram_front::facade;
use ambigram_model::context::Package;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, Error, Fields, Path};

/// The path of the package: as the `attributes` of the type give it, or else as the manifest does.
pub(super) fn facade(
    attributes: &[Attribute],
    package: Package,
    errors: &mut TokenStream,
) -> TokenStream {
    match written_path(attributes) {
        Ok(Some(path)) => return path.into_token_stream(),
        Ok(None) => {}
        Err(error) => errors.extend(error.into_compile_error()),
    }
    match syn::parse_str::<Ident>(&facade::name(package)) {
        Ok(name) => quote!(::#name),
        Err(_) => quote!(::ambigram),
    }
}

fn written_path(attributes: &[Attribute]) -> syn::Result<Option<Path>> {
    let mut path = None;
    for attribute in attributes {
        if !is_ours(attribute) {
            continue;
        }
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("crate") {
                return Err(meta.error("the only option is `crate = path`"));
            }
            if path.is_some() {
                return Err(meta.error("the crate is named twice"));
            }
            let value = meta.value()?;
            if value.peek(syn::LitStr) {
                return Err(value.error("write the crate's path without quotes"));
            }
            path = Some(Path::parse_mod_style(value)?);
            Ok(())
        })?;
    }
    Ok(path)
}

/// Reports each of our attributes that is on a variant or a field.
pub(super) fn refuse_inner(data: &Data, errors: &mut TokenStream) {
    match data {
        Data::Struct(data) => refuse_on_fields(&data.fields, errors),
        Data::Enum(data) => {
            for variant in &data.variants {
                refuse(&variant.attrs, errors);
            }
            for variant in &data.variants {
                refuse_on_fields(&variant.fields, errors);
            }
        }
        Data::Union(_) => {}
    }
}

fn refuse_on_fields(fields: &Fields, errors: &mut TokenStream) {
    for field in fields {
        refuse(&field.attrs, errors);
    }
}

fn refuse(attributes: &[Attribute], errors: &mut TokenStream) {
    for attribute in attributes {
        if is_ours(attribute) {
            let error = Error::new_spanned(attribute, "`#[ambigram]` belongs on the type itself");
            errors.extend(error.into_compile_error());
        }
    }
}

fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("ambigram")
}
