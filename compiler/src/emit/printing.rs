//! The code that prints the meaning of a token, and checks that the text means it.

use super::Emitter;
use super::lenses::{Lens, Subject};
use ambigram_model::grammar::{Grammar, TokenId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

/// The bodies of the methods of `Part` with these names, for a token whose meaning is `value`.
pub(super) struct TokenArms {
    pub print: TokenStream,
    pub reads_back: TokenStream,
    /// It is `None` for a token that has only one spelling.
    pub is_spelt: Option<TokenStream>,
}

impl Emitter<'_> {
    /// The code for a token that the generator looks at through `lens`.
    pub(super) fn token_arms(&self, grammar: &Grammar, id: TokenId, lens: &Lens) -> TokenArms {
        let token = &grammar.tokens[id.index()];
        let span = self.at(token.name.loc);
        let ty = token.ty.expect("only a token with a meaning is printed");
        let with_value = |condition: TokenStream| match grammar.draft {
            Some(_) => self.with_token_value(grammar, id, ty, &condition),
            None => condition,
        };
        if token.means_text(&self.context.types) {
            let print = quote!({
                out.push_str(value);
                true
            });
            return TokenArms {
                print: with_value(print),
                reads_back: quote!(true),
                is_spelt: None,
            };
        }
        let print = match token.with.map(|module| self.fragment(module)) {
            Some(module) => {
                quote_spanned!(span=> ::core::fmt::Result::is_ok(&#module::print(value, out)))
            }
            None => quote_spanned!(span=> __rt::display(value, out)),
        };
        let convert = format_ident!("__token{}", id.0);
        let again = self.look(lens, &quote!(&again), Subject::Field, None);
        let is_equal = match lens {
            Lens::Optional(_) => quote!(__rt::Probe(&value).equals(&#again)),
            _ => quote!(__rt::Probe(value).equals(#again)),
        };
        let read_back =
            |test| with_value(quote!(#convert(text).is_ok_and(|again| #is_equal #test)));
        TokenArms {
            print: with_value(print),
            // A type without `PartialEq` gets the benefit of the doubt for its own spelling only.
            reads_back: match token.is_trusted {
                true => quote!(true),
                false => read_back(quote!(!= __rt::Some(false))),
            },
            is_spelt: token.with.is_none().then(|| read_back(quote!(== __rt::Some(true)))),
        }
    }
}
