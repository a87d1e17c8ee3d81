//! Picking out the *keywords*: the literals that some pattern, their *host*, matches too.
//!
//! A keyword of up to eight bytes is looked up as a number in a perfect hash table, which takes no
//! branch on the text. Longer ones go through a `match`, and so do all if there are few:
//!
//! ```text
//! fn __keyword1(text: &[u8], start: usize, end: usize) -> u32 {
//!     if __rt::Lexer::splits_word(text, end) {
//!         1
//!     } else {
//!         match &text[start..end] { b"if" => 4, b"else" => 5, _ => 1 }
//!     }
//! }
//! ```

use super::source::Source;
use crate::syntax::{number, numbered};
use ambigram_format::lexer::run::{key, slot};
use ambigram_format::table::NONE;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// A host with more keywords than this leaves them to the lexer's tables.
pub(super) const MOST_KEYWORDS: usize = 300;

/// How many bytes fit in a key.
const KEY_BYTES: usize = 8;

/// So few short keywords get no hash table.
const MOST_UNHASHED: usize = 3;

/// The index of a slot has at most so many bits, and so many factors are tried for each size.
const MOST_BITS: u32 = 9;
const TRIES: u64 = 2000;

#[derive(Clone, Copy)]
struct Keyword<'a> {
    text: &'a [u8],
    token: u32,
}

pub(super) fn function_name(source: &Source<'_>, host: usize) -> Ident {
    match source.mode {
        Some(mode) => numbered(&format!("__mode{}_keyword", mode.root), host),
        None => numbered("__keyword", host),
    }
}

/// A function for each host, which gives the token that `text[start..end]` is.
pub(super) fn functions(source: &Source<'_>) -> TokenStream {
    let mut functions = TokenStream::new();
    for (host, tokens) in source.keywords.iter().enumerate() {
        if tokens.is_empty() || tokens.len() > MOST_KEYWORDS || source.form(host as u32) == NONE {
            continue;
        }
        let mut keywords = Vec::new();
        for &token in tokens {
            let text = source.grammar.tokens[token as usize].name.text.as_bytes();
            keywords.push(Keyword { text, token: source.form(token) });
        }
        let name = function_name(source, host);
        let host = number(source.form(host as u32));
        let token = look_up(&keywords, &host);
        functions.extend(quote! {
            #[inline]
            fn #name(
                text: &[::core::primitive::u8],
                start: ::core::primitive::usize,
                end: ::core::primitive::usize,
            ) -> ::core::primitive::u32 {
                if __rt::Lexer::splits_word(text, end) { #host } else { #token }
            }
        });
    }
    functions
}

/// An expression for the token of `text[start..end]`: one of the `keywords`, or else the `host`.
fn look_up(keywords: &[Keyword<'_>], host: &Literal) -> TokenStream {
    let mut short = Vec::new();
    let mut long = Vec::new();
    for &keyword in keywords {
        if keyword.text.len() <= KEY_BYTES { short.push(keyword) } else { long.push(keyword) }
    }
    let Some(short) = by_hash(&short, host) else { return by_match(keywords, host) };
    let long = by_match(&long, host);
    let key_bytes = number(KEY_BYTES);
    quote! { if end - start > #key_bytes { #long } else #short }
}

fn by_match(keywords: &[Keyword<'_>], host: &Literal) -> TokenStream {
    let mut arms = TokenStream::new();
    for keyword in keywords {
        let text = Literal::byte_string(keyword.text);
        let token = number(keyword.token);
        arms.extend(quote!(#text => #token,));
    }
    quote! {
        match &text[start..end] {
            #arms
            _ => #host
        }
    }
}

/// A block that looks up short `keywords`, unless they are few or no perfect hash is found.
fn by_hash(keywords: &[Keyword<'_>], host: &Literal) -> Option<TokenStream> {
    if keywords.len() <= MOST_UNHASHED {
        return None;
    }
    let mut keys = Vec::new();
    for keyword in keywords {
        keys.push(key(keyword.text, 0, keyword.text.len()));
    }
    let PerfectHash { factor, bits } = PerfectHash::find(&keys)?;
    let mut slots = vec![quote!((0, #host)); 1 << bits];
    for (index, &key) in keys.iter().enumerate() {
        let constant = number(key);
        let token = number(keywords[index].token);
        slots[slot(key, factor, bits)] = quote!((#constant, #token));
    }
    let size = number(slots.len());
    let factor = number(factor);
    let bits = number(bits);
    Some(quote! {{
        static SLOTS: [(::core::primitive::u64, ::core::primitive::u32); #size] = [#(#slots),*];
        let key = __rt::run::key(text, start, end);
        let slot = SLOTS[__rt::run::slot(key, #factor, #bits)];
        ::core::hint::select_unpredictable(slot.0 == key, slot.1, #host)
    }})
}

/// The arguments of [`slot`] that give each key a slot of its own.
struct PerfectHash {
    factor: u64,
    bits: u32,
}

impl PerfectHash {
    /// Tries factors, for tables that are at most half full and then for larger ones.
    fn find(keys: &[u64]) -> Option<Self> {
        let fewest_bits = keys.len().next_power_of_two().ilog2() + 1;
        for bits in fewest_bits..MOST_BITS + 1 {
            // With n keys and m slots, about one factor in exp(n² / 2m) works. Past exp(6), that is
            // too rare to look for.
            if keys.len().pow(2) >= 12 << bits {
                continue;
            }
            // Each slot holds the last attempt that took it, so that none needs clearing.
            let mut taken_by = vec![0; 1 << bits];
            for attempt in 1..TRIES {
                let factor = odd_factor(attempt);
                let take_slot = |&key: &u64| {
                    std::mem::replace(&mut taken_by[slot(key, factor, bits)], attempt) != attempt
                };
                if keys.iter().all(take_slot) {
                    return Some(Self { factor, bits });
                }
            }
        }
        None
    }
}

/// An odd number that looks random, and is the same in every build.
fn odd_factor(attempt: u64) -> u64 {
    let mixed = attempt.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
    mixed.wrapping_mul(0xD6E8_FEB8_6659_FD93) | 1
}
