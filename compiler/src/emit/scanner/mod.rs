//! The lexer: its tables, and a *scanner*, which is the common part of its DFA as straight code.
//!
//! The scanner covers ASCII, and runs that take any other character. It leaves the rest to the
//! tables by answering `UNSURE`: other non-ASCII text, going back to a shorter match, states past a
//! budget, and whatever starts like a literal of the dictionary.
//!
//! `flow` makes a control-flow graph of the DFA, `code` writes that as nested blocks, and
//! `keywords` picks out the literals that a pattern matches too.
//!
//! ```text
//! static __LEXER: __rt::Lexer<'static> = __rt::Lexer::read(b"…");
//!
//! impl __rt::Scan for __Scanner {
//!     fn scan(text: &[u8], mut at: usize) -> __rt::Lexeme { … }
//! }
//! ```

mod code;
mod flow;
mod keywords;

use super::emitter::Emitter;
use crate::syntax::number;
use ambigram_format::table::NONE;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lexer::LexerTables;
use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// The static `__LEXER` and the type `__Scanner`.
    pub fn scanner(&self, compiled: &Compiled) -> TokenStream {
        let bytes = Literal::byte_string(&compiled.lexer.table);
        let scanning = self.scanning(&compiled.grammar);
        let scanner = scanner_type(compiled);
        quote! {
            static __LEXER: __rt::Lexer<'static> = __rt::Lexer::read(#bytes) #scanning;
            #scanner
        }
    }

    /// A method call that gives the lexer the user's own functions for scanning tokens, if any.
    fn scanning(&self, grammar: &Grammar) -> Option<TokenStream> {
        let mut arms = TokenStream::new();
        for (index, token) in grammar.tokens.iter().enumerate() {
            let Some(function) = token.scan else { continue };
            let function = self.fragment(function);
            let span = self.at(token.name.loc);
            let index = number(index);
            arms.extend(quote_spanned!(span=> #index => #function(text),));
        }
        if arms.is_empty() {
            return None;
        }
        Some(quote! {
            .scanning(|token, text| match token {
                #arms
                _ => __rt::None
            })
        })
    }
}

fn scanner_type(compiled: &Compiled) -> TokenStream {
    // Unspaced text is always read by the tables.
    if compiled.grammar.adjacency.is_some() {
        return quote! { type __Scanner = __rt::ByTable; };
    }
    let keyword_functions = keywords::functions(compiled);
    let has_keywords = has_keywords(&compiled.lexer);
    let one_token = code::scan_token(compiled);
    quote! {
        #keyword_functions

        struct __Scanner;

        impl __rt::Scan for __Scanner {
            const HAS_KEYWORDS: ::core::primitive::bool = #has_keywords;
            const MAY_BE_UNSPACED: ::core::primitive::bool = false;

            #[inline(always)]
            fn scan(
                text: &[::core::primitive::u8],
                mut at: ::core::primitive::usize,
            ) -> __rt::Lexeme {
                let start = 'token: loop {
                    let start = at;
                    if at >= text.len() {
                        return __rt::Lexeme { token: __rt::END, start, end: start };
                    }
                    #one_token
                };
                __rt::Lexeme { token: __rt::UNSURE, start, end: start }
            }
        }
    }
}

/// Whether a pattern may take the text of a literal when a letter or digit follows.
fn has_keywords(lexer: &LexerTables) -> bool {
    for &[plain, before_word] in &lexer.dfa.labels {
        if plain != before_word && before_word != NONE {
            return true;
        }
    }
    lexer.has_dictionary() || lexer.keywords.iter().any(|keywords| !keywords.is_empty())
}
