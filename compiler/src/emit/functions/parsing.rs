//! The functions `parse` and `parse_all`. With the LR parser, the body of the first is:
//!
//! ```text
//! let (__contexts, mut meanings) = ((), Default::default());
//! super::__parse(1, input, options, &mut meanings, __contexts)?;
//! __rt::Ok(meanings.stack1.pop())
//! ```

use super::function::{Bodies, EACH_TREE, Function, Parameter, Target, iterator_of};
use crate::emit::contexts::Contexts;
use crate::emit::emitter::Emitter;
use crate::emit::parser::stacks;
use crate::syntax::number;
use ambigram_tables::tables::lr::steps::LrTables;
use proc_macro2::Ident;
use quote::quote;

/// The `parameters` of a function that runs actions, and after them one for each context.
pub(super) fn with_contexts(mut parameters: Vec<Parameter>, contexts: &Contexts) -> Vec<Parameter> {
    for (index, name) in contexts.names.iter().enumerate() {
        parameters.push(Parameter { name: name.clone(), ty: contexts.types[index].clone() });
    }
    parameters
}

impl Emitter<'_> {
    pub(super) fn parsing_functions(&self, target: &Target<'_>) -> Vec<Function> {
        let contexts = self.contexts(target.checked, &quote!(super::));
        let bodies = match self.general_parsing(target) {
            Some(bodies) => bodies,
            None => lr_bodies(target, &contexts.names),
        };
        let lifetimes = &contexts.lifetimes;
        let meaning = &target.meaning;
        let result = quote!(__rt::Result<#meaning, __rt::ParseError>);
        let all_generics = quote!('input, #(#lifetimes),*);
        let (generics, input) = if target.lifetime.is_some() || contexts.borrows_input {
            (quote!(#(#lifetimes,)* 'input), Parameter::input())
        } else {
            (quote!(#(#lifetimes),*), Parameter::text("input"))
        };
        vec![
            Function {
                name: "parse",
                docs: "The meaning of `input`, all of which must be of this category.",
                errors: "Where `input` goes wrong and what could have come there, or two of its \
                         meanings if it has several.",
                generics,
                parameters: with_contexts(vec![input], &contexts),
                output: result.clone(),
                body: bodies.one,
            },
            Function {
                name: "parse_all",
                docs: "The meaning of each tree of `input`, lazily: actions run only for the trees \
                       that are taken.",
                errors: EACH_TREE,
                generics: all_generics.clone(),
                parameters: with_contexts(vec![Parameter::input()], &contexts),
                output: iterator_of(&result, &all_generics),
                body: bodies.all,
            },
        ]
    }
}

fn lr_bodies(target: &Target<'_>, contexts: &[Ident]) -> Bodies {
    let Some(compiled) = target.compiled else { return Bodies::default() };
    let start = number(LrTables::start(target.index));
    let result = stacks::result(&compiled.grammar, target.index);
    let contexts = quote!(#(#contexts,)*);
    // One `let` binds both, so that `meanings` cannot hide a context of that name.
    let one = quote! {
        let (__contexts, mut meanings) = ((#contexts), ::core::default::Default::default());
        super::__parse(#start, input, options, &mut meanings, __contexts)?;
        __rt::Ok(#result)
    };
    let all = quote! {
        let options = options.clone();
        ::core::iter::once_with(move || parse_with(input, #contexts &options))
    };
    Bodies { one, all }
}
