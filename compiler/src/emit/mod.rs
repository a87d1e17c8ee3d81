//! Emitting Rust. What is the same for every grammar is in the runtime; this writes the rest.
//!
//! It all goes in one inner module with the user's imports, under names that start with `__`. The
//! modules of the public categories are exported from there, so their names hide none of the user's.

mod actions;
mod building;
mod contexts;
mod deterministic;
mod functions;
#[cfg(feature = "general")]
mod general;
mod generator;
mod invisible;
mod keywords;
mod large;
mod lead;
mod lenses;
mod local;
mod matching;
mod messages;
mod order;
mod parser;
mod printing;
mod reductions;
mod scanner;
mod untyped;

use crate::compilation::Compilation;
use ambigram_model::context::{Context, Package};
use ambigram_model::grammar::{FieldOrders, Grammar, Role, TypeId};
use ambigram_model::sets;
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Fragment, Loc};
use proc_macro2::{Delimiter, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Expands `grammar!`. The input starts with the path of the `ambigram` crate and a `;`.
///
/// To learn an option of `cfg`, it expands to two calls of itself, of which Rust keeps one. Their
/// answers stand in square brackets before the `;`.
pub fn expand(input: TokenStream, package: Package) -> TokenStream {
    let mut input = input.into_iter();
    let mut path: Vec<_> = input
        .by_ref()
        .take_while(|token| !matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';'))
        .collect_vec();
    let base = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let answers: Vec<_> = match path.last() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
            group.stream().into_iter().map(|answer| answer.to_string() == "true").collect_vec()
        }
        _ => Vec::new(),
    };
    path.pop_if(|_| !answers.is_empty());
    let (facade, body) = (quote!(#(#path)*), input.collect::<TokenStream>());
    let mut compilation = match Compilation::of_tokens(
        body.clone(),
        package,
        &base,
        answers.clone(),
    ) {
        Ok(compilation) => compilation,
        Err(option) => {
            let call = |answer| quote!(#facade::__private::grammar!(#facade [#(#answers)* #answer]; #body););
            let (set, unset) = (call(true), call(false));
            return quote!(#[cfg(#option)] #set #[cfg(not(#option))] #unset);
        }
    };
    if compilation.checked.module.is_none()
        && (compilation.compiled.is_some() || compilation.context.diagnostics.len() == 0)
    {
        compilation
            .context
            .diagnostics
            .error(Loc::default(), "the grammar has no name")
            .help("start it with `pub mod name;`");
    }
    compilation.to_rust(&facade)
}

impl Compilation {
    /// The grammar's module, or its errors with stand-ins. `facade` is the path of `ambigram`.
    pub fn to_rust(&self, facade: &TokenStream) -> TokenStream {
        self.module(facade, self.context.sources.files())
    }

    /// The text of a module that needs no file to build. A grammar without a name is given `name`.
    #[cfg(feature = "general")]
    pub fn into_rust_source(mut self, name: &str) -> String {
        let name = ambigram_model::source::Name { text: name.into(), loc: Loc::default() };
        let prefix = self.context.sources.add_fragment(quote!(pub));
        self.checked.module.get_or_insert(ambigram_model::grammar::Module {
            name,
            prefix,
            documented: false,
            is_local: false,
        });
        // Lints pass over what a macro emits, but not over a file.
        let module = self.module(&quote!(::ambigram), &[]);
        quote!(#[allow(unused, clippy::all)] #module).to_string()
    }

    /// A change to one of the `files` rebuilds the module.
    fn module(&self, facade: &TokenStream, files: &[ambigram_model::source::File]) -> TokenStream {
        let local = self.checked.module.as_ref().filter(|module| module.is_local);
        let local = local.map(|module| self.context.sources.ident(&module.name));
        let is_untyped = self.checked.draft.is_some();
        let untyped = self.compiled.as_ref().filter(|_| is_untyped);
        let emitter = Emitter {
            context: &self.context,
            aliases: RefCell::default(),
            local,
            field_orders: untyped.map(|own| FieldOrders::new(&own.grammar)).unwrap_or_default(),
        };
        let messages = emitter.messages();
        let Some(module) = &self.checked.module else { return messages };
        let (name, prefix) = (
            self.context.sources.ident(&module.name),
            self.context.sources.fragment(module.prefix),
        );
        let summary = (!module.documented)
            .then(|| format!("The parser and generator of the grammar `{}`.", module.name.text))
            .into_iter();
        let uses = self.checked.uses.iter().map(|&line| emitter.fragment(line));
        let files = files.iter().filter_map(|file| file.path.to_str());
        let (machinery, allow) = match &self.compiled {
            Some(compiled) if compiled.grammar.has_features => (emitter.scanner(compiled), None),
            Some(compiled) => {
                let (scanner, parser) = (emitter.scanner(compiled), emitter.parser(compiled));
                let (actions, generator) = (
                    emitter.actions(&self.checked),
                    self.checked.reads_text().then(|| emitter.generator(compiled)),
                );
                let drop_recurses = emitter.drop_recurses(&compiled.grammar);
                // Terms drop the paths of their constructors, and with them the use of an import.
                let allow = (is_untyped && !self.checked.uses.is_empty())
                    .then(|| quote!(#[allow(unused_imports)]));
                (quote!(#drop_recurses #scanner #parser #actions #generator), allow)
            }
            None => (TokenStream::new(), Some(quote!(#[allow(unused_imports)]))),
        };
        let (functions, exports) = (
            emitter.functions(&self.checked, self.compiled.as_ref()),
            emitter.exports(&self.checked),
        );
        let general =
            self.compiled.as_ref().map(|own| emitter.general_machinery(&self.checked, own));
        let aliases = emitter.alias_definitions();
        let contexts = emitter.contexts(&self.checked, &quote!()).aliases;
        let body = quote! {
            use #facade::__private as __rt;
            #(#uses;)*
            #functions
            #aliases
            #contexts
            #machinery
            #general
        };
        let (within, beside) = if emitter.local.is_some() {
            let (categories, lints) = (local::categories(&self.checked), local::lints(prefix));
            (
                quote!(#[doc(hidden)] pub(super) mod __grammar { #categories }),
                Some(quote!(#allow #lints const _: () = { #body };)),
            )
        } else {
            (quote!(mod __grammar { #body }), None)
        };
        quote! {
            #(#[doc = #summary])*
            #allow
            #prefix mod #name {
                #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
                #messages
                #exports
                #within
            }
            #beside
        }
    }
}

/// The user's Rust for use one module further in: a path that starts with `super` gets another.
fn inward(tokens: TokenStream) -> TokenStream {
    let (mut moved, mut colons) = (TokenStream::new(), 0);
    for token in tokens {
        match &token {
            TokenTree::Group(group) if group.to_string().contains("super") => {
                let mut inner = proc_macro2::Group::new(group.delimiter(), inward(group.stream()));
                inner.set_span(group.span());
                moved.extend([TokenTree::from(inner)]);
            }
            TokenTree::Ident(ident) if ident == "super" && colons != 2 => {
                moved.extend(quote::quote_spanned!(ident.span()=> #ident::#ident))
            }
            _ => moved.extend([token.clone()]),
        }
        colons = if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') {
            colons + 1
        } else {
            0
        };
    }
    moved
}

struct Emitter<'a> {
    context: &'a Context,
    /// The types that have been named. Each is written out once, so a mistake in it is reported once.
    aliases: RefCell<BTreeSet<TypeId>>,
    /// The name of the module, if the machinery stands in a block beside it.
    local: Option<Ident>,
    /// It is empty unless the grammar builds terms from templates.
    field_orders: FieldOrders<'a>,
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// A `static` that holds a table, read by the runtime type at `path`.
fn table(name: &str, path: &TokenStream, bytes: &[u8]) -> TokenStream {
    let (name, bytes) = (format_ident!("{name}"), Literal::byte_string(bytes));
    quote!(static #name: #path<'static> = #path::read(#bytes);)
}

/// The variable for the daughter at `position`.
fn daughter(position: usize, span: Span) -> Ident {
    format_ident!("daughter{position}", span = span)
}

impl Emitter<'_> {
    fn fragment(&self, fragment: Fragment) -> TokenStream {
        self.moved(self.context.sources.fragment(fragment))
    }

    /// The user's Rust, for use among the machinery.
    fn moved(&self, tokens: &TokenStream) -> TokenStream {
        if self.local.is_some() { tokens.clone() } else { inward(tokens.clone()) }
    }

    /// A span for our own code that makes errors point at the user's, and raises no lints.
    fn at(&self, loc: Loc) -> Span {
        Span::call_site().located_at(self.context.sources.span(loc))
    }

    fn alias(&self, ty: TypeId) -> TokenStream {
        let (name, lifetime) = (
            format_ident!("__Type{}", ty.0),
            self.context.types.borrows(ty).then(|| quote!(<'input>)),
        );
        quote!(#name #lifetime)
    }

    fn ty(&self, ty: TypeId) -> TokenStream {
        self.aliases.borrow_mut().insert(ty);
        self.alias(ty)
    }

    fn alias_definitions(&self) -> TokenStream {
        let define = |&ty: &TypeId| {
            let (alias, tokens) = (self.alias(ty), self.moved(self.context.types.tokens(ty)));
            quote!(type #alias = #tokens;)
        };
        self.aliases.borrow().iter().map(define).collect()
    }

    /// An expression for whether any of the types needs dropping.
    fn any_needs_drop(&self, types: impl Iterator<Item = TypeId>) -> TokenStream {
        let types = types.collect::<BTreeSet<_>>().into_iter().map(|ty| self.ty(ty));
        quote!(false #(|| ::core::mem::needs_drop::<#types>())*)
    }

    /// A constant that says whether dropping a meaning may recurse as deeply as the text nests.
    fn drop_recurses(&self, grammar: &Grammar) -> TokenStream {
        let edges = if grammar.has_meanings() { grammar.uses_graph() } else { Vec::new() };
        let components = sets::components(&edges);
        let recursive =
            grammar.categories.iter().take(edges.len()).enumerate().filter(|&(index, category)| {
                category.role != Role::List && components.is_cyclic(&edges, index)
            });
        let answer = self.any_needs_drop(recursive.filter_map(|(_, category)| category.ty));
        quote!(const fn __drop_recurses<'input>() -> ::core::primitive::bool { #answer })
    }
}

/// `ambigram-lite` has nothing of what the module `general` emits.
#[cfg(not(feature = "general"))]
impl Emitter<'_> {
    fn general_machinery(&self, _: &Grammar, _: &ambigram_tables::Compiled) -> TokenStream {
        TokenStream::new()
    }

    fn general_functions(&self, _: &functions::Target<'_>) -> functions::Functions {
        functions::Functions::default()
    }
}
