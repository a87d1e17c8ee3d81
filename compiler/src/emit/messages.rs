//! Diagnostics as Rust items.

use super::Emitter;
use ambigram_model::diagnostic::{Diagnostic, Severity};
use proc_macro2::TokenStream;
use quote::quote_spanned;

impl Emitter<'_> {
    /// An invocation of `compile_error!` that stretches over the tokens at fault.
    pub(super) fn error(&self, diagnostic: &Diagnostic) -> TokenStream {
        let (first, last) = self.context.sources.ends(diagnostic.loc);
        let mut text = proc_macro2::Literal::string(&diagnostic.to_text(&self.context.sources));
        text.set_span(last);
        let mut tokens = quote_spanned!(first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(last=> { #text }));
        tokens
    }

    /// A stable macro can warn only by using something deprecated.
    fn warning(&self, diagnostic: &Diagnostic) -> TokenStream {
        let text = diagnostic.to_text(&self.context.sources);
        let call = quote_spanned!(self.context.sources.span(diagnostic.loc)=> GRAMMAR_WARNING);
        quote::quote! {
            const _: () = {
                #[deprecated(note = #text)]
                const GRAMMAR_WARNING: () = ();
                #call
            };
        }
    }

    pub(super) fn messages(&self) -> TokenStream {
        let message = |diagnostic: &Diagnostic| match diagnostic.severity {
            Severity::Error => self.error(diagnostic),
            Severity::Warning => self.warning(diagnostic),
        };
        self.context.diagnostics.sorted().into_iter().map(message).collect()
    }
}
