//! The module of a grammar as the text of a Rust file, for `ambigram expand`.

use crate::compilation::Compilation;
use ambigram_model::grammar::Module;
use ambigram_model::source::{Loc, Name};
use quote::quote;

impl Compilation {
    /// The text of a module that needs no file to build. A grammar without a name is given `name`.
    pub fn into_rust_source(mut self, name: &str) -> String {
        if self.checked.module.is_none() {
            self.checked.module = Some(Module {
                name: Name { text: name.into(), loc: Loc::default() },
                prefix: self.context.sources.add_fragment(quote!(pub)),
                documented: false,
                is_local: false,
            });
        }
        let module = self.module(&quote!(::ambigram), &[]);
        // Lints pass over what a macro emits, but not over a file.
        quote!(#[allow(unused, clippy::all)] #module).to_string()
    }
}
