//! The code that takes meanings apart to print them (see `ambigram_runtime::generate`).
//!
//! A *part* is a reference to some piece of the user's value that one symbol is to say. A *family*
//! is a set of categories that pass meanings on to each other unchanged, and so have one type. A
//! *pivot* is a rule of a family whose pattern can be matched against a part. The runtime knows
//! parts only through the trait `Part`, which is implemented for an enum with a variant for each
//! family and for each token with a meaning:
//!
//! ```text
//! enum __Part<'value, 'input> {
//!     Family0(&'value __Type1),
//!     Token1(&'value __Type0),
//! }
//! ```
//!
//! | Module | Writes |
//! |---|---|
//! | `forms`, `uses` | the type of reference that each variant holds |
//! | `matching` | a pattern, as statements that take a value apart |
//! | `pivots` | what the next two share |
//! | `saying` | the pivots of a small grammar |
//! | `offers` | the pivots of a large grammar |
//! | `printing` | the text of a token |
//! | `store` | the owner of the parts that conversions give |

mod forms;
mod matching;
mod offers;
mod pivots;
mod printing;
mod saying;
pub mod store;
mod uses;

use super::emitter::Emitter;
use super::size::is_large;
use crate::syntax::number;
use ambigram_format::script::Piece;
use ambigram_model::grammar::{CategoryId, Symbol, TokenId};
use ambigram_tables::Compiled;
use forms::{Form, Forms, Scrutinee};
use pivots::{Pivots, variant};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// The generator's tables, the type `__Part`, and the function `__generator`.
    pub fn generator(&self, compiled: &Compiled) -> TokenStream {
        let forms = Forms::new(compiled, &self.context.types);
        let mut parts = PartType::new(Pivots { emitter: self, compiled, forms: &forms });
        for (kind, &symbol) in symbols_with_parts(compiled).iter().enumerate() {
            if let Some(form) = forms.of(symbol) {
                parts.add_variant(kind, symbol, &form);
            }
        }
        let bytes = Literal::byte_string(&compiled.generator.table);
        let has_scanners = compiled.grammar.is_contextual() && compiled.parsing.steps.is_some();
        let guessing = has_scanners.then(|| quote!(.guessing(<__Scanner as __rt::Scan>::guess)));
        let tables = quote! {
            static __SPEECH: __rt::generate::Tables<'static> = __rt::generate::Tables::read(#bytes) #guessing;
        };
        let functions = parts.functions();
        let definition = parts.definition();
        let store = self.store(compiled);
        quote! {
            #tables
            #store
            #functions

            #[inline]
            fn __generator(entry: ::core::primitive::usize) -> __rt::generate::Generator<'static> {
                __rt::generate::Generator { lexer: &__LEXER, tables: &__SPEECH, entry }
            }

            #definition
        }
    }

    /// The part for the whole `value` of a public category, as that category's module names it.
    pub fn whole_part(&self, compiled: &Compiled, category: CategoryId) -> TokenStream {
        let symbol = Symbol::Category(category);
        let Some(form) = Forms::new(compiled, &self.context.types).of(symbol) else {
            return quote!(*value);
        };
        let variant = variant(compiled, symbol, Span::call_site());
        let part = match compiled.grammar.draft {
            Some(_) => quote!(__rt::template::Subject::new(value.view())),
            None => self.in_form(&form, &quote!(value), Scrutinee::Field, None),
        };
        let store = store::field(compiled, symbol);
        quote!(super::__Part::#variant(#part #store))
    }
}

/// The leader of each family, in order, and then the tokens whose meanings some rule says.
fn symbols_with_parts(compiled: &Compiled) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for family in &compiled.generator.families {
        symbols.push(Symbol::Category(family.leader));
    }
    let mut is_said = vec![false; compiled.generator_grammar().tokens.len()];
    for script in &compiled.generator.scripts {
        for &(piece, _) in script {
            if let Piece::Token(token) = piece {
                is_said[token as usize] = true;
            }
        }
    }
    for (token, &is_said) in is_said.iter().enumerate() {
        if is_said {
            symbols.push(Symbol::Token(TokenId::new(token)));
        }
    }
    symbols
}

/// The type `__Part`, while its variants are added.
struct PartType<'a> {
    pivots: Pivots<'a>,
    is_large: bool,
    variants: TokenStream,
    /// The functions that hold the pivots of the families.
    functions: TokenStream,
    arms: MethodArms,
}

/// The arms of the methods of `Part` that have these names.
#[derive(Default)]
struct MethodArms {
    say: TokenStream,
    print: TokenStream,
    reads_back: TokenStream,
    is_spelt: TokenStream,
    identity: TokenStream,
    describe: TokenStream,
    conversions: TokenStream,
}

impl<'a> PartType<'a> {
    fn new(pivots: Pivots<'a>) -> Self {
        Self {
            pivots,
            is_large: is_large(pivots.compiled.generator_grammar()),
            variants: TokenStream::new(),
            functions: TokenStream::new(),
            arms: MethodArms::default(),
        }
    }

    /// `kind` numbers the variant. For a category it is also the index of the family.
    fn add_variant(&mut self, kind: usize, symbol: Symbol, form: &Form) {
        let Pivots { emitter, compiled, .. } = self.pivots;
        let grammar = compiled.generator_grammar();
        let name = variant(compiled, symbol, Span::call_site());
        let ty = self.pivots.part_type(form);
        let store = store::field(compiled, symbol);
        if store.is_some() {
            self.variants.extend(quote!(#name(#ty, &'value __Store<'input>),));
            self.arms.conversions.extend(quote!(Self::#name(_, store) => store.count(),));
        } else {
            self.variants.extend(quote!(#name(#ty),));
        }

        let arm = |body: &TokenStream| quote!(Self::#name(value #store) => #body,);
        if let Symbol::Token(token) = symbol {
            let printing = emitter.token_printing(grammar, token, form);
            self.arms.print.extend(arm(&printing.print));
            self.arms.reads_back.extend(arm(&printing.reads_back));
            if let Some(is_spelt) = &printing.is_spelt {
                self.arms.is_spelt.extend(arm(is_spelt));
            }
        } else if self.is_large {
            let call = self.pivots.offer_family(kind, form, &mut self.functions);
            self.arms.say.extend(quote!(__Part::#name(value #store) => #call,));
        } else {
            let call = self.pivots.say_family(kind, form, &mut self.functions);
            self.arms.say.extend(arm(&call));
        }

        let kind = number(kind);
        if grammar.draft.is_some() {
            self.arms.identity.extend(arm(&quote!(value.identity(#kind))));
            self.arms.describe.extend(arm(&quote!(__rt::Some(value.describe()))));
        } else {
            self.arms.identity.extend(arm(&form.identity(&kind, 0)));
            self.arms.describe.extend(arm(&quote!(__rt::Probe(&value).describe())));
        }
    }

    /// The functions that the method `say` calls.
    fn functions(&self) -> TokenStream {
        let functions = &self.functions;
        let dispatcher = self.is_large.then(|| offers::dispatcher(&self.arms.say));
        quote!(#functions #dispatcher)
    }

    fn definition(&self) -> TokenStream {
        let variants = &self.variants;
        let MethodArms { say, print, reads_back, is_spelt, identity, describe, conversions } =
            &self.arms;
        let compact = self.pivots.compiled.generator.compact;
        let is_plain = self.pivots.compiled.generator.is_plain;
        let say = if self.is_large {
            quote!(__rt::generate::say_by_scripts(self, __offer, &__SPEECH, speaker, wanted))
        } else {
            quote! {
                match self {
                    #say
                    _ => __rt::Err(__rt::Stop)
                }
            }
        };
        let bool = quote!(::core::primitive::bool);
        let usize = quote!(::core::primitive::usize);
        let converting = (!conversions.is_empty()).then(|| {
            quote! {
                const CONVERTS: #bool = true;

                fn conversions(self) -> #usize {
                    match self {
                        #conversions
                        _ => 0
                    }
                }
            }
        });
        // The variant `Never` uses both lifetimes, which the others may not.
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            enum __Part<'value, 'input: 'value> {
                #variants
                Never(::core::convert::Infallible, ::core::marker::PhantomData<&'value &'input ()>),
            }

            impl<'value, 'input> __rt::generate::Part for __Part<'value, 'input> {
                type Scanner = __Scanner;
                const COMPACT: #bool = #compact;
                const IS_PLAIN: #bool = #is_plain;
                const DROP_RECURSES: #bool = __drop_recurses();
                #converting

                #[inline(always)]
                fn say<S: __rt::Speaker<Self>>(
                    self,
                    speaker: &mut S,
                    wanted: ::core::primitive::u32,
                ) -> __rt::Result<(), __rt::Stop> {
                    #say
                }

                #[inline(always)]
                fn print(self, out: &mut __rt::String) -> #bool {
                    match self {
                        #print
                        _ => false
                    }
                }

                #[inline(always)]
                fn reads_back(self, text: &::core::primitive::str) -> #bool {
                    use __rt::Lacking as _;
                    match self {
                        #reads_back
                        _ => false
                    }
                }

                #[inline]
                fn is_spelt(self, text: &::core::primitive::str) -> #bool {
                    use __rt::Lacking as _;
                    match self {
                        #is_spelt
                        _ => false
                    }
                }

                #[inline]
                fn identity(self) -> (::core::primitive::u32, #usize, #usize) {
                    match self {
                        #identity
                        Self::Never(never, _) => match never {}
                    }
                }

                #[inline]
                fn describe(self) -> ::core::option::Option<__rt::String> {
                    use __rt::Lacking as _;
                    match self {
                        #describe
                        Self::Never(never, _) => match never {}
                    }
                }
            }
        }
    }
}
