//! The function that says why a text was refused, which a grammar has if its meanings are terms.

use crate::emit::functions::Function;
use crate::emit::number;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use quote::quote;

/// The function of the entry whose index comes with the tables, if there are tables.
pub(in crate::emit) fn function(
    checked: &Grammar,
    compiled: Option<(&Compiled, usize)>,
) -> Option<Function> {
    let entry = number(compiled.map_or(0, |(_, index)| index));
    let explanation = match checked.has_features {
        true => quote!(super::__GRAMMAR.explain(#entry, input, error, options)),
        false => quote!(__rt::Explanation::new(error, __rt::Vec::new())),
    };
    (checked.has_features || checked.draft.is_some()).then(|| Function {
        name: "explain",
        docs: "Checks that `input` has a tree. If it has none, this parses it again to find the features that clash.",
        errors: "The furthest point that was reached, and the rule, feature and values of each clash.",
        lifetimes: quote!(),
        parameters: vec![(quote!(input), quote!(&::core::primitive::str))],
        output: quote!(__rt::Result<(), __rt::Explanation>),
        body: quote!(match forest_with(input, options) {
            __rt::Ok(_) => __rt::Ok(()),
            __rt::Err(error) => __rt::Err(#explanation),
        }),
    })
}
