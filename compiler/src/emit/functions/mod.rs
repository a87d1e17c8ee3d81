//! The module of each public category, which has the functions that users call.
//!
//! ```text
//! /// Reads and writes the category `expr`.
//! pub mod __category0 {
//!     use super::__rt;
//!     pub fn parse(input: &str) -> __rt::Result<super::__Type1, __rt::ParseError> { … }
//!     pub fn parse_with(input: &str, options: &__rt::Options) -> … { … }
//!     …
//! }
//! ```
//!
//! A grammar with errors has no tables. Its functions are still emitted, as *stand-ins* with the
//! right signatures, so that the code that calls them raises no errors of its own.

mod deterministic;
mod exports;
pub mod function;
mod generating;
mod keeping;
pub mod local;
mod parsing;
mod updating;

use super::emitter::Emitter;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use exports::module_name;
use function::Target;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The modules of all public categories.
    pub fn category_modules(&self, checked: &Grammar, compiled: Option<&Compiled>) -> TokenStream {
        let mut modules = TokenStream::new();
        for index in 0..checked.entries.len() {
            modules.extend(self.category_module(checked, compiled, index));
        }
        modules
    }

    fn category_module(
        &self,
        checked: &Grammar,
        compiled: Option<&Compiled>,
        index: usize,
    ) -> TokenStream {
        let entry = &checked.entries[index];
        let category = checked.category(entry.category);
        let mut private = TokenStream::new();
        let mut lifetime = None;
        let meaning = if let Some(ty) = entry.ty.or(category.ty) {
            lifetime = self.context.types.borrows(ty).then(|| quote!('input));
            let alias = self.ty(ty);
            quote!(super::#alias)
        } else if let Some(error) = self.first_error() {
            // A type that is itself an error silences all that follows from it.
            private.extend(quote! { type Unknown = #error; });
            quote!(Unknown)
        } else if category.means {
            quote!(__rt::Term)
        } else {
            quote!(())
        };

        // These constants keep what the grammar names from being reported as dead code.
        if checked.reads_text() {
            private.extend(quote! { const _: () = { let _ = (parse, generate); }; });
        } else if compiled.is_some_and(|compiled| compiled.parsing.steps.is_none()) {
            private.extend(
                quote! { const _: ::core::option::Option<&super::__Meanings<'_>> = __rt::None; },
            );
        } else if compiled.is_some() {
            private.extend(quote! { const _: () = { let _ = super::__parse; }; });
        }
        let functions = self.functions(&Target { checked, compiled, index, meaning, lifetime });
        let public = quote! {
            #functions
            #[doc(hidden)]
            pub const __USED: () = ();
        };

        let name = module_name(entry);
        if let Some(module) = &self.local {
            return local::category_block(module, &name, private, public);
        }
        let mut docs = TokenStream::new();
        for &line in &entry.docs {
            docs.extend(self.fragment(line));
        }
        if entry.docs.is_empty() {
            let summary = format!("Reads and writes the category `{}`.", category.name.text);
            docs = quote!(#[doc = #summary]);
        }
        quote! {
            #docs
            pub mod #name {
                use super::__rt;
                #private
                #public
            }
        }
    }

    fn functions(&self, target: &Target<'_>) -> TokenStream {
        let mut list = Vec::new();
        // Without a pattern for each token there is no text to read or write.
        if target.checked.reads_text() {
            list.append(&mut self.parsing_functions(target));
            list.append(&mut self.generating_functions(target));
            list.append(&mut keeping::functions(target));
            list.extend(self.update_function(target));
        }
        let mut general = self.general_functions(target);
        list.append(&mut general.list);
        if !target.checked.is_ambiguous {
            list.append(&mut self.deterministic_functions(target));
        }
        let mut code = TokenStream::new();
        for function in &list {
            code.extend(function.definitions(target));
        }
        code.extend(general.others);
        code
    }
}
