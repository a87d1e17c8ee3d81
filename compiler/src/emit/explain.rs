//! The function that says why a text was refused, which a grammar with features has.

use super::functions::Function;
use super::number;
use crate::compilation::Compiled;
use crate::grammar::Grammar;
use quote::quote;

/// The function of the entry whose index comes with the tables, if there are tables.
pub(super) fn function(
    checked: &Grammar,
    compiled: Option<(&Compiled, usize)>,
) -> Option<Function> {
    let entry = number(compiled.map_or(0, |(_, index)| index));
    checked.has_features.then(|| Function {
        name: "explain",
        docs: "Checks that `input` has a tree. If it has none, this parses it again to find the features that clash.",
        errors: "The furthest point that was reached, and the rule, feature and values of each clash.",
        lifetimes: quote!(),
        parameters: vec![(quote!(input), quote!(&::core::primitive::str))],
        output: quote!(__rt::Result<(), __rt::Explanation>),
        body: quote!(match forest_with(input, options) {
            __rt::Ok(_) => __rt::Ok(()),
            __rt::Err(error) => __rt::Err(super::__GRAMMAR.explain(#entry, input, error, options)),
        }),
    })
}
