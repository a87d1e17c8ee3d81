//! The function `update`, which is made of `parse`, `generate` and `syntax`:
//!
//! ```text
//! let __old = parse_with(input, options)?;
//! __rt::update::Update { text: input, old: generate_with(&__old, options).ok(), … }
//!     .finish(generate_with(value, options))
//! ```

use super::function::{Function, Parameter, Target};
use super::parsing::with_contexts;
use crate::emit::emitter::Emitter;
use quote::quote;

impl Emitter<'_> {
    /// There is none if a context borrows from the input, since it could not be lent to the parser
    /// for the updated text too.
    pub(super) fn update_function(&self, target: &Target<'_>) -> Option<Function> {
        let contexts = self.contexts(target.checked, &quote!(super::));
        if contexts.borrows_input {
            return None;
        }
        let Target { meaning, lifetime, .. } = target;
        let names = &contexts.names;
        let lifetimes = &contexts.lifetimes;
        let input = if lifetime.is_some() { Parameter::input() } else { Parameter::text("input") };
        let is_taken = names.iter().any(|name| name == "value");
        let parameter =
            Parameter::new(if is_taken { "__value" } else { "value" }, quote!(&#meaning));
        let value = parameter.name.clone();
        // A value that borrows from another text may be of another type to rustc.
        let is_equal = match lifetime {
            Some(_) => quote!(false),
            None => quote!(__equals(&__own)),
        };
        let body = quote! {
            use __rt::Lacking as _;
            let __old = parse_with(input, #(#names,)* options)?;
            let __equals = |own: &#meaning| __rt::Probe(own).equals(#value) == __rt::Some(true);
            __rt::update::Update {
                text: input,
                old: generate_with(&__old, options).ok(),
                is_equal: &|| __equals(&__old),
                parser: options,
                syntax: |options, text| syntax_with(text, options),
                read: &mut |__text, __request| match parse_with(__text, #(#names,)* options) {
                    __rt::Ok(__own) if __request == __rt::update::Request::Compare => {
                        __rt::update::Reading::Compared(#is_equal)
                    }
                    __rt::Ok(__own) => __rt::update::Reading::Generated(generate_with(&__own, options).ok()),
                    __rt::Err(_) => __rt::update::Reading::Failed,
                },
                tables: &super::__SPEECH,
                options,
            }
            .finish(generate_with(#value, options))
        };
        Some(Function {
            name: "update",
            docs: "`input`, changed as little as possible so that it is parsed as `value`. The \
                   parts that stay keep their spelling, their layout and their comments.",
            errors: "Where `input` goes wrong, or the part of `value` that the grammar cannot say.",
            generics: quote!(#(#lifetimes,)* #lifetime),
            parameters: with_contexts(vec![input, parameter], &contexts),
            output: quote!(__rt::Result<__rt::String, __rt::UpdateError>),
            body,
        })
    }
}
