//! The entry point of `grammar!`.
//!
//! A macro cannot ask whether an option of `cfg` is set. So when the reader needs to know, the
//! macro expands to two calls of itself, of which Rust keeps one. The answers so far go in
//! brackets:
//!
//! ```text
//! #[cfg(unix)]      ::ambigram::__private::grammar!(::ambigram [true]; …);
//! #[cfg(not(unix))] ::ambigram::__private::grammar!(::ambigram [false]; …);
//! ```

use crate::compilation::Compilation;
use crate::syntax::is_punct;
use ambigram_model::context::Package;
use ambigram_model::source::Loc;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};
use std::path::PathBuf;

/// Expands `grammar!`. The input starts with the path of the `ambigram` crate and a `;`.
pub fn expand(input: TokenStream, package: Package) -> TokenStream {
    let call = Call::read(input);
    let base = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    match Compilation::of_tokens(call.body.clone(), package, &base, call.answers.clone()) {
        Ok(mut compilation) => {
            require_name(&mut compilation);
            compilation.to_rust(&call.facade)
        }
        Err(option) => {
            let if_set = call.with_answer(true);
            let if_unset = call.with_answer(false);
            quote! {
                #[cfg(#option)] #if_set
                #[cfg(not(#option))] #if_unset
            }
        }
    }
}

/// The input of the macro: `facade [answers]; body`, where the brackets may be left out.
struct Call {
    /// The path of the package that the user depends on.
    facade: TokenStream,
    /// Whether each option of `cfg` that was asked about is set.
    answers: Vec<bool>,
    /// The grammar.
    body: TokenStream,
}

impl Call {
    fn read(input: TokenStream) -> Self {
        let mut tokens = input.into_iter();
        let mut facade = TokenStream::new();
        let mut answers = Vec::new();
        for token in &mut tokens {
            match token {
                _ if is_punct(&token, ';') => break,
                TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                    for answer in group.stream() {
                        answers.push(answer.to_string() == "true");
                    }
                }
                _ => facade.append(token),
            }
        }
        Self { facade, answers, body: tokens.collect() }
    }

    /// The same call with one more answer.
    fn with_answer(&self, answer: bool) -> TokenStream {
        let Self { facade, answers, body } = self;
        quote! { #facade::__private::grammar!(#facade [#(#answers)* #answer]; #body); }
    }
}

/// Reports a grammar without a `mod` line, unless an error that may have hidden it is reported.
fn require_name(compilation: &mut Compilation) {
    let diagnostics = &mut compilation.context.diagnostics;
    let has_failed = compilation.compiled.is_none() && !diagnostics.is_empty();
    if compilation.checked.module.is_none() && !has_failed {
        diagnostics
            .error(Loc::default(), "the grammar has no name")
            .help("start it with `pub mod name;`");
    }
}
