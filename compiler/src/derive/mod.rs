//! `derive(Meaning)`: the conversions between a Rust type and its terms.
//!
//! | Module | Has |
//! |---|---|
//! | `attributes` | the reading of `#[ambigram(…)]` |
//! | `field_types` | what the spelling of a field's type tells |
//! | `constructors` | a struct or the variants of an enum, in one form |
//! | `bodies` | the code that writes and reads terms |
//! | `impls` | the three implementations, and their bounds |

mod attributes;
mod bodies;
mod constructors;
mod field_types;
mod impls;

use ambigram_model::context::Package;
use impls::Derivation;
use proc_macro2::TokenStream;
use quote::quote;
use syn::DeriveInput;

/// Expands `derive(Meaning)`.
pub fn derive_meaning(input: TokenStream, package: Package) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = TokenStream::new();
    let facade = attributes::facade(&input.attrs, package, &mut errors);
    let mut constructors = constructors::read(&input, &mut errors);
    attributes::refuse_inner(&input.data, &mut errors);
    // A stand-in without constructors keeps the type's users from raising errors of their own.
    let is_stand_in = !errors.is_empty();
    if is_stand_in {
        constructors.clear();
    }
    let runtime = quote!(#facade::__private);
    let derivation =
        Derivation { input: &input, constructors: &constructors, rt: &runtime, is_stand_in };
    let implementations = derivation.implementations();
    quote!(#implementations #errors)
}
