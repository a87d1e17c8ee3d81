//! The conversions between terms and the types of tokens and of public categories.
//!
//! ```text
//! fn __conversion0<'input>() -> __rt::Conversion<'input, __Type0> {
//!     __rt::Conversion::owned()
//! }
//!
//! impl __rt::unify::Tokens for __Tokens {
//!     fn read<'input>(&self, token: u32, text: &'input str) -> … {
//!         match token {
//!             1 => __rt::outcome(__conversion0().write(&__rt::from_str(text)?, …)),
//!             _ => __rt::Ok(__rt::Term::text(text)),
//!         }
//!     }
//!     …
//! }
//! ```

use crate::emit::emitter::{Emitter, TypeSet};
use crate::syntax::{number, numbered, pointing_at};
use ambigram_model::grammar::{Grammar, TokenId, TypeId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The name of the function that gives the `Conversion` of a type.
fn conversion_name(ty: TypeId) -> Ident {
    numbered("__conversion", ty.index())
}

/// An expression for the `Conversion` of the public category at `index`, in its own module.
pub fn entry_conversion(grammar: &Grammar, index: usize) -> TokenStream {
    match grammar.entries[index].ty.map(conversion_name) {
        Some(function) => quote!(super::#function()),
        None => quote!(__rt::Conversion::owned()),
    }
}

impl Emitter<'_> {
    /// The type `__Tokens`, and a function for each type that is converted.
    pub(super) fn term_conversions(&self, grammar: &Grammar) -> TokenStream {
        let mut types = TypeSet::default();
        for entry in &grammar.entries {
            if let Some(ty) = entry.ty {
                types.insert(ty);
            }
        }
        for token in &grammar.tokens {
            if let Some(ty) = token.ty.filter(|_| !token.is_word_class()) {
                types.insert(ty);
            }
        }
        let mut code = self.tokens_type(grammar);
        for &ty in &types.members() {
            code.extend(self.conversion_function(ty));
        }
        code
    }

    /// If the type is no `Meaning`, this alone fails to compile, where the type was written.
    fn conversion_function(&self, ty: TypeId) -> TokenStream {
        let types = &self.context.types;
        let first_token = types.tokens(ty).clone().into_iter().next();
        let span = first_token.map_or(Span::call_site(), |token| pointing_at(token.span()));
        let body = if types.borrows(ty) {
            quote_spanned!(span=> __rt::Conversion::borrowing())
        } else {
            quote_spanned!(span=> __rt::Conversion::owned())
        };
        let name = conversion_name(ty);
        let ty = self.ty(ty);
        quote! {
            #[inline]
            fn #name<'input>() -> __rt::Conversion<'input, #ty> {
                #body
            }
        }
    }

    fn tokens_type(&self, grammar: &Grammar) -> TokenStream {
        let mut read_arms = TokenStream::new();
        let mut print_arms = TokenStream::new();
        let mut lend_arms = TokenStream::new();
        for (index, token) in grammar.tokens.iter().enumerate() {
            let Some(ty) = token.ty.filter(|_| !token.is_word_class()) else { continue };
            let span = self.at(token.name.loc);
            let constant = number(index);
            let conversion = conversion_name(ty);
            let value = self.convert(grammar, TokenId::new(index));
            let print = self.print_token(token, &quote!(&value));
            let read = if token.computed.is_empty() {
                quote_spanned! {span=>
                    __rt::outcome(#conversion().write(&#value?, &mut __rt::Strings::default()))
                }
            } else {
                self.read_with_class(token, &value, &conversion)
            };
            read_arms.extend(quote_spanned!(span=> #constant => #read,));
            print_arms.extend(quote_spanned! {span=>
                #constant => #conversion().read_in_place(meaning).is_ok_and(|value| #print),
            });
            if self.context.types.borrows(ty) {
                lend_arms.extend(quote_spanned! {span=>
                    #constant => _ = #value.map(|value| #conversion().write(&value, strings)),
                });
            }
        }
        if grammar.lexicon.is_some() {
            let words = self.words();
            let is_word = quote!(_ if __LEXER.is_word_class(token));
            let class = quote!(#words, __LEXER.contextual.base(token));
            read_arms.extend(quote!(#is_word => __rt::lexicon::read(#class, &__LEXER.uncapitalised(token, text)),));
            print_arms.extend(quote!(#is_word => __rt::lexicon::print(#class, meaning, out),));
        }
        quote! {
            struct __Tokens;

            impl __rt::unify::Tokens for __Tokens {
                fn read<'input>(
                    &self,
                    token: ::core::primitive::u32,
                    text: &'input ::core::primitive::str,
                ) -> __rt::Result<__rt::Term, __rt::Failure> {
                    match token {
                        #read_arms
                        _ => __rt::Ok(__rt::Term::text(text))
                    }
                }

                fn print<'input>(
                    &self,
                    token: ::core::primitive::u32,
                    meaning: __rt::TermRef<'input>,
                    out: &mut __rt::String,
                ) -> ::core::primitive::bool {
                    match token {
                        #print_arms
                        _ => false
                    }
                }

                fn lend<'input>(
                    &self,
                    token: ::core::primitive::u32,
                    text: &'input ::core::primitive::str,
                    strings: &mut __rt::Strings<'input>,
                ) {
                    match token {
                        #lend_arms
                        _ => strings.add(text)
                    }
                }
            }
        }
    }
}
