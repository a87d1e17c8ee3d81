//! What is emitted for a grammar with features, whose meanings are terms while it parses.
//!
//! The runtime builds and matches those by tables. So there is only code to convert between terms
//! and the user's types, and code that is never run but lets rustc check the grammar.
//!
//! ```text
//! static __GRAMMAR: __rt::unify::Grammar<'static> = __rt::unify::Grammar {
//!     lexer: &__LEXER,
//!     rules: &__RULES,
//!     tables: &__FEATURES,
//!     tokens: &__Tokens,
//! };
//! const _: fn() = || { let _ = Sees(__rt::anything(), __rt::anything()); };
//! ```

mod classes;
mod conversions;
mod typing;

pub(super) use conversions::entry_conversion;

use crate::emit::emitter::Emitter;
use crate::emit::functions::function::Bodies;
use crate::syntax::{number, table};
use ambigram_model::grammar::{Constructor, Grammar, Shape};
use ambigram_tables::Compiled;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The statics that generate, as the module of a category names them.
pub(super) struct GeneratorStatics {
    pub grammar: TokenStream,
    pub tables: TokenStream,
}

impl GeneratorStatics {
    /// With free word order they are not the parser's (see `FeatureGeneratorTables`).
    pub fn new(grammar: &Grammar) -> Self {
        if grammar.orders.is_empty() {
            Self { grammar: quote!(super::__GRAMMAR), tables: quote!(super::__SPEECH) }
        } else {
            Self { grammar: quote!(super::__VOICE), tables: quote!(super::__VOICE_SPEECH) }
        }
    }
}

/// The bodies of `generate` and `generate_all` for the public category at `index`.
pub(super) fn generating(grammar: &Grammar, index: usize) -> Bodies {
    let conversion = entry_conversion(grammar, index);
    let GeneratorStatics { grammar, tables } = GeneratorStatics::new(grammar);
    let entry = number(index);
    let all = quote!(#grammar.say_typed(&#tables, #entry, value, &#conversion, options));
    Bodies { one: quote!(#all.first()), all }
}

/// A static `Grammar` with this `name`, and statics for its tables whose names have this `prefix`.
fn statics(
    name: &str,
    prefix: &str,
    rules: &[u8],
    features: &[u8],
    generator: &[u8],
) -> TokenStream {
    let name = format_ident!("{name}");
    let rules_name = format_ident!("{prefix}RULES");
    let features_name = format_ident!("{prefix}FEATURES");
    let rules = table(&rules_name.to_string(), &quote!(__rt::forest::Rules), rules);
    let features = Literal::byte_string(features);
    let generator = table(&format!("{prefix}SPEECH"), &quote!(__rt::generate::Tables), generator);
    quote! {
        #rules
        static #features_name: __rt::unify::Tables<'static> =
            __rt::unify::Tables::read(#features).resolved_by(__resolve);
        #generator
        static #name: __rt::unify::Grammar<'static> = __rt::unify::Grammar {
            lexer: &__LEXER,
            rules: &#rules_name,
            tables: &#features_name,
            tokens: &__Tokens,
        };
    }
}

impl Emitter<'_> {
    pub(super) fn term_machinery(&self, compiled: &Compiled) -> TokenStream {
        let Compiled { grammar, parsing, generator, feature_generator, .. } = compiled;
        let for_generating = feature_generator
            .as_ref()
            .map(|own| statics("__VOICE", "__VOICE_", &own.rules, &own.features, &own.generator));
        let main = statics("__GRAMMAR", "__", &parsing.rules, &parsing.general, &generator.table);
        let conversions = self.term_conversions(grammar);
        let resolver = self.resolver(&grammar.typing);
        let checks = self.constructor_checks(grammar);
        quote! {
            #for_generating
            #main
            #conversions
            #resolver

            const _: fn() = || { #checks };
        }
    }

    /// Statements by which rustc checks that the constructors exist, and have so many parts. They
    /// are for those that the resolver does not cover.
    fn constructor_checks(&self, grammar: &Grammar) -> TokenStream {
        // If every public category means a `Term`, a name without a path need not be a Rust item.
        let mut is_typed = false;
        for entry in &grammar.entries {
            is_typed |= entry.ty.is_some_and(|ty| self.context.types.name(ty) != Some("Term"));
        }
        let mut checks = TokenStream::new();
        for constructor in &self.context.constructors {
            if grammar.typing.covered.binary_search(&constructor.loc).is_err() {
                checks.extend(self.constructor_check(constructor, is_typed));
            }
        }
        checks
    }

    fn constructor_check(&self, constructor: &Constructor, is_typed: bool) -> TokenStream {
        let Constructor { shape, arity, loc } = constructor;
        let path = match shape {
            Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _)
                if is_typed || path.segments.len() > 1 =>
            {
                self.fragment(path.rust)
            }
            _ => return TokenStream::new(),
        };
        let span = self.at(*loc);
        let parts = vec![quote_spanned!(span=> __rt::anything()); *arity];
        match shape {
            Shape::Positional(_) => quote_spanned!(span=> let _ = #path(#(#parts),*);),
            Shape::Named(_, fields) => {
                let fields = self.idents(fields);
                quote_spanned!(span=> let _ = #path { #(#fields: #parts),* };)
            }
            _ => quote_spanned!(span=> let _ = #path;),
        }
    }
}
