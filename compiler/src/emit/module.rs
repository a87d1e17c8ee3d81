//! Putting together the module of a grammar.
//!
//! All goes in an inner module with the user's imports. The modules of the public categories are
//! exported from there under their real names, which thus hide none of the user's names:
//!
//! ```text
//! pub mod calc {
//!     pub use self::__grammar::__category0 as expr;
//!     mod __grammar {
//!         use ::ambigram::__private as __rt;
//!         use super::super::Expr;
//!         pub mod __category0 { pub fn parse(…) … }
//!         static __LEXER: … = …;
//!     }
//! }
//! ```

use super::emitter::{Emitter, TypeSet};
use super::functions::local;
use crate::compilation::Compilation;
use crate::syntax::table;
use ambigram_model::grammar::{FieldOrders, Grammar, Role};
use ambigram_model::sets;
use ambigram_model::source::File;
use ambigram_tables::Compiled;
use proc_macro2::TokenStream;
use quote::quote;

impl Compilation {
    /// The grammar's module, or its errors with stand-ins. `facade` is the path of `ambigram`.
    pub fn to_rust(&self, facade: &TokenStream) -> TokenStream {
        self.module(facade, self.context.sources.files())
    }

    /// A change to one of the `files` rebuilds the module.
    pub(super) fn module(&self, facade: &TokenStream, files: &[File]) -> TokenStream {
        let emitter = self.emitter();
        let messages = emitter.messages();
        let Some(module) = &self.checked.module else { return messages };
        let name = self.context.sources.ident(&module.name);
        // These are the attributes and the visibility that the user wrote before `mod`.
        let prefix = self.context.sources.fragment(module.prefix);
        let mut attributes = TokenStream::new();
        if !module.documented {
            let summary =
                format!("The parser and generator of the grammar `{}`.", module.name.text);
            attributes.extend(quote!(#[doc = #summary]));
        }
        let allow = self.may_leave_imports_unused().then(|| quote!(#[allow(unused_imports)]));
        let dependencies = dependencies(files);
        let exports = emitter.exports(&self.checked);
        let words = emitter.lexicon_items(&self.checked, facade);
        let contents = self.contents(&emitter, facade);

        let inner;
        let mut beside = None;
        if module.is_local {
            let categories = local::category_types(&self.checked);
            let lints = local::lint_attributes(prefix);
            inner = quote! { #[doc(hidden)] pub(super) mod __grammar { #categories } };
            beside = Some(quote! { #allow #lints const _: () = { #contents }; });
        } else {
            inner = quote! { mod __grammar { #contents } };
        }
        quote! {
            #attributes
            #allow
            #prefix mod #name {
                #dependencies
                #messages
                #exports
                #words
                #inner
            }
            #beside
        }
    }

    fn emitter(&self) -> Emitter<'_> {
        let local = match &self.checked.module {
            Some(module) if module.is_local => Some(self.context.sources.ident(&module.name)),
            _ => None,
        };
        let field_orders = match &self.compiled {
            Some(compiled) if self.checked.draft.is_some() => FieldOrders::new(&compiled.grammar),
            _ => FieldOrders::default(),
        };
        Emitter::new(&self.context, local, field_orders)
    }

    /// Whether the emitted code may leave out what the user's imports were for. Stand-ins do, and
    /// so do drafts of terms, which drop the paths of their constructors.
    fn may_leave_imports_unused(&self) -> bool {
        let Some(compiled) = &self.compiled else { return true };
        let has_drafts = !compiled.grammar.has_features && self.checked.draft.is_some();
        has_drafts && !self.checked.uses.is_empty()
    }

    /// The imports, the public functions and the machinery.
    fn contents(&self, emitter: &Emitter<'_>, facade: &TokenStream) -> TokenStream {
        let checked = &self.checked;
        let mut imports = TokenStream::new();
        for &line in &checked.uses {
            let line = emitter.fragment(line);
            imports.extend(quote!(#line;));
        }
        let machinery = self.compiled.as_ref().map(|compiled| emitter.machinery(checked, compiled));
        let functions = emitter.category_modules(checked, self.compiled.as_ref());
        let context_aliases = emitter.contexts(checked, &quote!()).aliases;
        let type_aliases = emitter.alias_definitions();
        quote! {
            use #facade::__private as __rt;
            #imports
            #functions
            #type_aliases
            #context_aliases
            #machinery
        }
    }
}

/// Constants that make rustc, and so Cargo, watch the `files`.
fn dependencies(files: &[File]) -> TokenStream {
    let mut constants = TokenStream::new();
    for file in files {
        if let Some(path) = file.path.to_str() {
            constants.extend(quote! {
                const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
            });
        }
    }
    constants
}

impl Emitter<'_> {
    /// The tables and the code that all public categories share.
    fn machinery(&self, checked: &Grammar, compiled: &Compiled) -> TokenStream {
        let scanner = self.scanner(compiled);
        let general = self.general_machinery(checked, compiled);
        let syntax = table("__SYNTAX", &quote!(__rt::syntax::Tables), &compiled.syntax);
        let syntax = checked.reads_text().then_some(syntax);
        // With features, the runtime builds and matches all meanings by tables alone.
        if compiled.grammar.has_features {
            return quote!(#scanner #syntax #general);
        }
        let drop_recurses = self.drop_recurses(&compiled.grammar);
        let parser = self.parser(compiled);
        let actions = self.actions(checked);
        let hooks = self.hooks(checked);
        let generator = checked.reads_text().then(|| self.generator(compiled));
        quote!(#drop_recurses #scanner #syntax #parser #actions #hooks #generator #general)
    }

    /// A function that says whether dropping a meaning may recurse as deeply as the text nests.
    fn drop_recurses(&self, grammar: &Grammar) -> TokenStream {
        let mut nesting = TypeSet::default();
        if grammar.has_meanings() {
            let edges = grammar.uses_graph();
            let components = sets::components(&edges);
            for (index, category) in grammar.categories.iter().enumerate() {
                // The rules of a list recurse, but its meaning is a flat `Vec`.
                if let Some(ty) = category.ty
                    && category.role != Role::List
                    && components.is_cyclic(&edges, index)
                {
                    nesting.insert(ty);
                }
            }
        }
        let answer = self.any_needs_drop(&nesting);
        quote! {
            const fn __drop_recurses<'input>() -> ::core::primitive::bool {
                #answer
            }
        }
    }
}
