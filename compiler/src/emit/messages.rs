//! Diagnostics as Rust items.
//!
//! An error is a call of `compile_error!`. A macro on stable Rust can warn only by using something
//! that is deprecated:
//!
//! ```text
//! const _: () = {
//!     #[deprecated(note = "the message")]
//!     const GRAMMAR_WARNING: () = ();
//!     GRAMMAR_WARNING
//! };
//! ```

use super::emitter::Emitter;
use ambigram_model::diagnostic::{Diagnostic, Severity};
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// All the diagnostics, in source order.
    pub fn messages(&self) -> TokenStream {
        let mut messages = TokenStream::new();
        for diagnostic in &self.context.diagnostics.sorted() {
            messages.extend(match diagnostic.severity {
                Severity::Error => self.error(diagnostic),
                Severity::Warning => self.warning(diagnostic),
            });
        }
        messages
    }

    /// The first error alone, if there is any.
    pub fn first_error(&self) -> Option<TokenStream> {
        for diagnostic in &self.context.diagnostics.sorted() {
            if diagnostic.severity == Severity::Error {
                return Some(self.error(diagnostic));
            }
        }
        None
    }

    /// Stable Rust cannot join spans, but rustc underlines a call from its first token to its last.
    /// So those two get the spans of the first and last token at fault.
    fn error(&self, diagnostic: &Diagnostic) -> TokenStream {
        let (first, last) = self.context.sources.ends(diagnostic.loc);
        let mut text = Literal::string(&diagnostic.to_text(&self.context.sources));
        text.set_span(last);
        let mut tokens = quote_spanned!(first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(last=> { #text }));
        tokens
    }

    fn warning(&self, diagnostic: &Diagnostic) -> TokenStream {
        let text = diagnostic.to_text(&self.context.sources);
        let usage = quote_spanned!(self.context.sources.span(diagnostic.loc)=> GRAMMAR_WARNING);
        quote! {
            const _: () = {
                #[deprecated(note = #text)]
                const GRAMMAR_WARNING: () = ();
                #usage
            };
        }
    }
}
