//! The procedural macros of Ambigram. Use them through the `ambigram` crate.

mod page;

use ambigram_compiler::Package;
use proc_macro::{Literal, TokenStream, TokenTree};
use std::path::PathBuf;

/// Compiles a grammar. `ambigram::grammar!` calls this with its own path first.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    ambigram_compiler::expand(input.into(), Package::Full).into()
}

/// The same for `ambigram_lite::grammar!`.
#[proc_macro]
pub fn lite_grammar(input: TokenStream) -> TokenStream {
    ambigram_compiler::expand(input.into(), Package::Lite).into()
}

/// It implements the trait `Meaning`.
///
/// Every field must be a `Meaning` too. If `ambigram` is reached through another crate, give its
/// path with `#[ambigram(crate = path)]` on the type. A name given in the manifest needs nothing.
#[proc_macro_derive(Meaning, attributes(ambigram))]
pub fn derive_meaning(input: TokenStream) -> TokenStream {
    ambigram_compiler::derive_meaning(input.into(), Package::Full).into()
}

/// It implements the trait `Meaning`.
///
/// Every field must be a `Meaning` too. If `ambigram-lite` is reached through another crate, give
/// its path with `#[ambigram(crate = path)]` on the type. A name given in the manifest needs
/// nothing.
#[proc_macro_derive(LiteMeaning, attributes(ambigram))]
pub fn derive_lite_meaning(input: TokenStream) -> TokenStream {
    ambigram_compiler::derive_meaning(input.into(), Package::Lite).into()
}

/// The page of the manual at this path from the manifest, as a string for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn page(path: TokenStream) -> TokenStream {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path = folder.join(path.to_string().trim_matches('"'));
    let page = page::for_rustdoc(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    TokenTree::from(Literal::string(&page)).into()
}
