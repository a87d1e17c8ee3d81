//! The arguments that `context` declares, on their way from the public functions to the actions.
//!
//! The type of each gets an alias in which every lifetime has a name. The parser passes them all as
//! one tuple. For a context of the type `&mut Names`:
//!
//! ```text
//! type __Context0<'context0_0> = &'context0_0 mut Names;
//! ```

use super::emitter::Emitter;
use crate::syntax::numbered;
use ambigram_model::grammar::{Action, Grammar, Types};
use ambigram_model::sets::MergeSort;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// The contexts as emitted code passes them.
#[derive(Default)]
pub struct Contexts {
    /// Their lifetimes, other than `'input`.
    pub lifetimes: Vec<Lifetime>,
    /// Whether any of them has the lifetime `'input`.
    pub borrows_input: bool,
    pub names: Vec<Ident>,
    pub types: Vec<TokenStream>,
    /// The type of the tuple of all of them.
    pub tuple: TokenStream,
    /// The definitions of the aliases that `types` name.
    pub aliases: TokenStream,
}

impl Emitter<'_> {
    /// The contexts, for code from which the machinery is at `path`.
    pub fn contexts(&self, grammar: &Grammar, path: &TokenStream) -> Contexts {
        let mut contexts = Contexts::default();
        let mut all_lifetimes = Vec::new();
        for (index, context) in grammar.interface.contexts.iter().enumerate() {
            let (ty, names) = name_lifetimes(self.fragment(context.ty), index);
            let mut lifetimes = Vec::new();
            for name in &names {
                lifetimes.push(lifetime(name));
                if !all_lifetimes.contains(name) {
                    all_lifetimes.push(name.clone());
                }
            }
            let name = numbered("__Context", index);
            let alias = quote!(#name<#(#lifetimes),*>);
            contexts.aliases.extend(quote! { type #alias = #ty; });
            contexts.types.push(quote!(#path #alias));
            contexts.names.push(self.context.sources.ident(&context.name));
        }
        all_lifetimes.merge_sort();
        for name in &all_lifetimes {
            if name == "input" {
                contexts.borrows_input = true;
            } else {
                contexts.lifetimes.push(lifetime(name));
            }
        }
        let types = &contexts.types;
        contexts.tuple = quote!((#(#types,)*));
        contexts
    }

    /// The indices of the contexts that an action mentions and does not hide by a variable.
    pub fn contexts_of(&self, grammar: &Grammar, action: &Action) -> Vec<usize> {
        let mut indices = Vec::new();
        for (index, context) in grammar.interface.contexts.iter().enumerate() {
            let name = &context.name.text;
            let is_hidden = action.parameters.iter().any(|(variable, _)| variable.text == *name);
            if !is_hidden && self.context.sources.mentions(action.code, name) {
                indices.push(index);
            }
        }
        indices
    }
}

/// The type of the context at `index` with all its lifetimes named, and their names.
///
/// Each lifetime that was left out gets a name of its own, so that a `&mut` need not last as long
/// as what is borrowed from the input.
fn name_lifetimes(ty: TokenStream, index: usize) -> (TokenStream, Vec<String>) {
    let mut names = Vec::new();
    let ty = Types::name_lifetimes(ty, &mut |written| {
        let name = match written {
            Some(name) => name.to_owned(),
            None => format!("context{index}_{}", names.len()),
        };
        if name != "static" && !names.contains(&name) {
            names.push(name.clone());
        }
        name
    });
    (ty, names)
}

fn lifetime(name: &str) -> Lifetime {
    Lifetime::new(&format!("'{name}"), Span::call_site())
}
