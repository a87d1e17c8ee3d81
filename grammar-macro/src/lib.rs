//! The procedural macros of Ambigram. Use them through the `ambigram` crate.

use proc_macro::TokenStream;

/// Compiles a grammar. `ambigram::grammar!` calls this with its own path first.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ambigram_compiler::expand(input.into()).into()
}

/// Lets an enum or a struct flow through features, by implementing the trait `Meaning`.
///
/// Every field must be a `Meaning` too. If the `ambigram` crate goes by another name, give its path
/// with `#[ambigram(crate = path)]` on the type.
#[proc_macro_derive(Meaning, attributes(ambigram))]
pub fn derive_meaning(input: TokenStream) -> TokenStream {
    ambigram_compiler::derive_meaning(input.into()).into()
}
