//! The procedural macros of Ambigram. Use them through the `ambigram` crate.

use proc_macro::TokenStream;

/// Compiles a grammar. `ambigram::grammar!` calls this with its own path first.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ambigram_compiler::expand(input.into()).into()
}
