//! The function that says why a text was refused, which a grammar has if its meanings are terms.

use crate::emit::functions::function::{Function, Parameter, Target};
use crate::syntax::number;
use quote::quote;

/// The function `explain`.
pub(super) fn function(target: &Target<'_>) -> Function {
    let entry = number(target.index);
    let explanation = if target.checked.has_features {
        quote!(super::__GRAMMAR.explain(#entry, input, error, options))
    } else {
        quote!(__rt::Explanation::new(error, __rt::Vec::new()))
    };
    Function {
        name: "explain",
        docs: "Checks that `input` has a tree. If it has none, this parses it again to find the \
               features that clash.",
        errors: "The furthest point that was reached, and the rule, feature and values of each \
                 clash.",
        generics: quote!(),
        parameters: vec![Parameter::text("input")],
        output: quote!(__rt::Result<(), __rt::Explanation>),
        body: quote! {
            match forest_with(input, options) {
                __rt::Ok(_) => __rt::Ok(()),
                __rt::Err(error) => __rt::Err(#explanation),
            }
        },
    }
}
