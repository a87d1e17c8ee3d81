//! The lexer: its tables, and a *scanner*, which is the common part of its DFA as straight code.
//!
//! The scanner covers ASCII, and runs that take any other character. It leaves the rest to the
//! tables by answering `UNSURE`: other non-ASCII text, going back to a shorter match, states past a
//! budget, and whatever starts like a literal of the dictionary.
//!
//! `flow` makes a control-flow graph of the DFA, `code` writes that as nested blocks, and
//! `keywords` picks out the literals that a pattern matches too. A contextual grammar may have a
//! scanner for each of its modes instead, and a method `guess` that chooses among them.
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
mod source;

use super::emitter::Emitter;
use crate::syntax::{number, numbered};
use ambigram_format::table::NONE;
use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lexer::{LexerTables, Modes};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use source::Source;

impl Emitter<'_> {
    /// The static `__LEXER` and the type `__Scanner`.
    pub fn scanner(&self, compiled: &Compiled) -> TokenStream {
        let bytes = Literal::byte_string(&compiled.lexer.table);
        let scanning = self.scanning(&compiled.grammar);
        let words = self.words();
        let with_words = compiled.grammar.lexicon.as_ref().map(|_| quote!(.with_words(#words)));
        let scanner = scanner_type(compiled);
        quote! {
            static __LEXER: __rt::Lexer<'static> = __rt::Lexer::read(#bytes) #scanning #with_words;
            #scanner
        }
    }

    /// A reference to the words of the grammar's lexicons, from among the machinery.
    pub fn words(&self) -> TokenStream {
        match &self.local {
            Some(module) => quote!(&#module::__WORDS),
            None => quote!(&super::__WORDS),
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
    let lexer = &compiled.lexer;
    let is_contextual = compiled.grammar.is_contextual();
    let has_keywords = has_keywords(lexer);
    let mut functions = TokenStream::new();
    let mut methods = TokenStream::new();
    if lexer.is_plain_enough {
        let source = Source::plain(compiled);
        functions.extend(keywords::functions(&source));
        methods.extend(function(&quote!(#[inline(always)] fn scan), &source));
    }
    if let Some(guesses) = compiled.parsing.steps.as_ref().and_then(|steps| steps.guesses.as_ref())
        && let Some(modes) = Modes::new(&compiled.grammar, lexer, guesses)
        && (modes.all.len() > 1 || !lexer.is_plain_enough)
    {
        methods.extend(guess_method(&compiled.grammar, &modes, &mut functions));
    }
    quote! {
        #functions

        struct __Scanner;

        impl __rt::Scan for __Scanner {
            const HAS_KEYWORDS: ::core::primitive::bool = #has_keywords;
            const MAY_BE_UNSPACED: ::core::primitive::bool = false;
            const IS_CONTEXTUAL: ::core::primitive::bool = #is_contextual;

            #methods
        }
    }
}

/// A function that scans one token. `head` is all that stands before its parameters.
fn function(head: &TokenStream, source: &Source<'_>) -> TokenStream {
    let one_token = code::scan_token(source);
    quote! {
        #head(text: &[::core::primitive::u8], mut at: ::core::primitive::usize) -> __rt::Lexeme {
            let start = 'token: loop {
                let start = at;
                if at >= text.len() {
                    return __rt::Lexeme { token: __rt::END, start, end: start };
                }
                #one_token
            };
            __rt::Lexeme { token: __rt::UNSURE, start, end: at }
        }
    }
}

/// The method that runs the scanner of an LR state's mode. It adds those scanners to `functions`.
fn guess_method(grammar: &Grammar, modes: &Modes, functions: &mut TokenStream) -> TokenStream {
    let mut arms = TokenStream::new();
    for (index, mode) in modes.all.iter().enumerate().rev() {
        let source = Source::of_mode(grammar, modes, mode);
        let name = numbered("__mode", mode.root.into());
        functions.extend(keywords::functions(&source));
        functions.extend(function(&quote!(#[inline] fn #name), &source));
        let pattern = if index == 0 { quote!(_) } else { number(index).into_token_stream() };
        arms.extend(quote!(#pattern => #name(text, at),));
    }
    let of_rows = Literal::byte_string(&modes.of_rows);
    quote! {
        #[inline(always)]
        fn guess(
            state: ::core::primitive::u16,
            text: &[::core::primitive::u8],
            at: ::core::primitive::usize,
        ) -> __rt::Lexeme {
            match #of_rows[state as ::core::primitive::usize] { #arms }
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
