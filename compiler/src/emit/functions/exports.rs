//! The lines that give the module of each public category its name:
//!
//! ```text
//! #[doc(inline)]
//! pub use self::__grammar::__category0 as expr;
//! const _: () = expr::__USED;
//! ```
//!
//! The constant keeps the export from being reported as unused.

use crate::emit::emitter::Emitter;
use crate::syntax::{numbered, pointing_at, respanned};
use ambigram_model::grammar::{Entry, Grammar};
use ambigram_model::source::Name;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The name that the module of a public category has among the machinery.
pub(super) fn module_name(entry: &Entry) -> Ident {
    numbered("__category", entry.category.index())
}

impl Emitter<'_> {
    /// The exports of all public categories.
    pub fn exports(&self, checked: &Grammar) -> TokenStream {
        let mut exports = TokenStream::new();
        for entry in &checked.entries {
            let name = &checked.category(entry.category).name;
            exports.extend(self.export(entry, name));
            if let Some(lower) = lower_case_alias(checked, name) {
                exports.extend(self.export(entry, &lower));
            }
        }
        exports
    }

    fn export(&self, entry: &Entry, name: &Name) -> TokenStream {
        let sources = &self.context.sources;
        let visibility = match entry.visibility {
            Some(written) => sources.fragment(written),
            None => &quote!(pub),
        };
        let module = module_name(entry);
        let name = sources.ident(name);
        let lines = quote! {
            #[doc(inline)]
            #visibility use self::__grammar::#module as #name;
            const _: () = #name::__USED;
        };
        // Our own span keeps lints about these lines out of the user's crate.
        respanned(lines, &pointing_at)
    }
}

/// NLTK names its categories in capitals, and Rust its modules in lower case. So the category of an
/// NLTK file is exported in lower case too, unless that name would stand for two.
fn lower_case_alias(checked: &Grammar, name: &Name) -> Option<Name> {
    if !checked.splits_on_space {
        return None;
    }
    let text = name.text.to_lowercase();
    let mut namesakes = 0;
    for entry in &checked.entries {
        if checked.category(entry.category).name.text.to_lowercase() == text {
            namesakes += 1;
        }
    }
    (namesakes == 1 && text != name.text).then_some(Name { text, loc: name.loc })
}
