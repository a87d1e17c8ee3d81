//! The arguments that `context` declares, on their way from the emitted functions to the actions.

use super::Emitter;
use ambigram_model::grammar::{Action, ContextArgument, Grammar, Types};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

/// The contexts as emitted code passes them.
pub(super) struct Contexts {
    /// Their lifetimes, but for that of the input, and whether they have that.
    pub lifetimes: Vec<Lifetime>,
    pub borrows_input: bool,
    pub names: Vec<Ident>,
    pub types: Vec<TokenStream>,
    /// The type of all of them.
    pub tuple: TokenStream,
    pub aliases: TokenStream,
}

fn lifetime(name: &str) -> Lifetime {
    Lifetime::new(&format!("'{name}"), Span::call_site())
}

impl Emitter<'_> {
    /// A context's type with all its lifetimes named, and their names. Each that was left out is
    /// its own, so that a `&mut` need not last as long as what is borrowed from the input.
    fn context_type(&self, index: usize, own: &ContextArgument) -> (TokenStream, Vec<String>) {
        let mut names = Vec::new();
        let ty = Types::name_lifetimes(self.fragment(own.ty), &mut |written| {
            let name =
                written.map_or_else(|| format!("context{index}_{}", names.len()), String::from);
            names.extend((name != "static" && !names.contains(&name)).then(|| name.clone()));
            name
        });
        (ty, names)
    }

    /// The contexts, for code from which the machinery is at `path`.
    pub(super) fn contexts(&self, grammar: &Grammar, path: &TokenStream) -> Contexts {
        let (mut all, mut types, mut aliases) = (Vec::new(), Vec::new(), TokenStream::new());
        for (index, own) in grammar.interface.contexts.iter().enumerate() {
            let ((ty, names), alias) =
                (self.context_type(index, own), format_ident!("__Context{index}"));
            let lifetimes = names.iter().map(|name| lifetime(name)).collect_vec();
            aliases.extend(quote!(type #alias<#(#lifetimes),*> = #ty;));
            types.push(quote!(#path #alias<#(#lifetimes),*>));
            all.extend(names);
        }
        all.merge_sort();
        all.dedup();
        let name = |own: &ContextArgument| self.context.sources.ident(&own.name);
        Contexts {
            lifetimes: all
                .iter()
                .filter(|name| *name != "input")
                .map(|name| lifetime(name))
                .collect_vec(),
            borrows_input: all.iter().any(|name| name == "input"),
            names: grammar.interface.contexts.iter().map(name).collect_vec(),
            tuple: quote!((#(#types,)*)),
            types,
            aliases,
        }
    }

    /// The contexts that an action mentions and does not hide by a variable, each with its index.
    pub(super) fn contexts_of<'g>(
        &'g self,
        grammar: &'g Grammar,
        action: &'g Action,
    ) -> impl Iterator<Item = (usize, &'g ContextArgument)> {
        grammar.interface.contexts.iter().enumerate().filter(|(_, own)| {
            action.parameters.iter().all(|(name, _)| name.text != own.name.text)
                && self.context.sources.mentions(action.code, &own.name.text)
        })
    }
}
