//! The functions `generate`, `generate_into` and `generate_all`. The body of the first is:
//!
//! ```text
//! super::__generator(0).generate(super::__Part::Family0(__rt::Holds::held(value)), 0, options)
//! ```

use super::function::{Bodies, Function, Parameter, Target, iterator_of};
use crate::emit::emitter::Emitter;
use crate::emit::generator::store;
use crate::syntax::number;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn generating_functions(&self, target: &Target<'_>) -> Vec<Function> {
        let Target { lifetime, meaning, .. } = target;
        let bodies = match self.general_generating(target) {
            Some(bodies) => bodies,
            None => self.typed_generating(target),
        };
        let value = Parameter::new("value", quote!(&#meaning));
        let out = quote!(&mut (impl ::core::fmt::Write + ?::core::marker::Sized));
        let text = quote!(__rt::Result<__rt::String, __rt::GenerateError>);
        let all_generics = quote!('value, #lifetime);
        vec![
            Function {
                name: "generate",
                docs: "The text that is parsed as `value`, by the first rules that can say it.",
                errors: "The part of `value` that the grammar cannot say.",
                generics: quote!(#lifetime),
                parameters: vec![value.clone()],
                output: text.clone(),
                body: bodies.one,
            },
            Function {
                name: "generate_into",
                docs: "Writes the text of [`generate`] to `out`. Nothing is written unless all of \
                       `value` can be said.",
                errors: "The part of `value` that the grammar cannot say, or that `out` failed.",
                generics: quote!(#lifetime),
                parameters: vec![value, Parameter::new("out", out)],
                output: quote!(__rt::Result<(), __rt::GenerateError>),
                body: quote! {
                    __rt::Ok(::core::fmt::Write::write_str(out, &generate_with(value, options)?)?)
                },
            },
            Function {
                name: "generate_all",
                docs: "Every different text that is parsed as `value`, lazily, without brackets \
                       that are not needed.",
                errors: "If there is none, the only item names the part of `value` that the \
                         grammar cannot say.",
                generics: all_generics.clone(),
                parameters: vec![Parameter::new("value", quote!(&'value #meaning))],
                output: iterator_of(&text, &all_generics),
                body: bodies.all,
            },
        ]
    }

    /// The bodies for a grammar without features.
    fn typed_generating(&self, target: &Target<'_>) -> Bodies {
        let Some(compiled) = target.compiled else { return Bodies::default() };
        let category = compiled.generator_grammar().entries[target.index].category;
        let part = self.whole_part(compiled, category);
        let wanted = number(category.0);
        let entry = number(target.index);
        let one = quote!(super::__generator(#entry).generate(#part, #wanted, options));
        let all = quote!(super::__generator(#entry).generate_all(#part, #wanted, options));
        if !store::is_needed(compiled) {
            return Bodies { one, all };
        }
        let new_store = quote!(<super::__Store<'_> as ::core::default::Default>::default());
        Bodies {
            one: quote! {
                let store = &#new_store;
                #one
            },
            all: quote! {
                let options = ::core::clone::Clone::clone(options);
                __rt::generate::owning((value, #new_store), options, |&(value, ref store), options| {
                    __rt::Box::new(#all)
                })
            },
        }
    }
}
