//! Picking the literals out of what a pattern matches.
//!
//! One of up to eight bytes is found as a number in a perfect hash table, which takes no branch on
//! the text. Longer ones go through a `match`.

use super::number;
use ambigram_format::lexer::run::{key, slot};
use ambigram_model::sets::CollectVec;
use ambigram_tables::Compiled;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// A pattern with more literals than this leaves them to the lexer's tables.
pub(super) const MOST_KEYWORDS: usize = 300;

/// The largest hash table has this many bits, and so many factors are tried for each size.
const MOST_BITS: u32 = 9;
const TRIES: u64 = 2000;

/// A factor and a number of bits that give each key a slot of its own.
fn perfect_hash(keys: &[u64]) -> Option<(u64, u32)> {
    let fewest = keys.len().next_power_of_two().ilog2() + 1;
    // Past this load a factor that works is too rare to look for.
    (fewest..=MOST_BITS).filter(|bits| keys.len().pow(2) < 12 << bits).find_map(|bits| {
        let mut taken_by = vec![0; 1 << bits];
        (1..TRIES).find_map(|attempt| {
            let factor = attempt
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .rotate_left(29)
                .wrapping_mul(0xD6E8_FEB8_6659_FD93)
                | 1;
            let is_free = |&key: &u64| {
                std::mem::replace(&mut taken_by[slot(key, factor, bits)], attempt) != attempt
            };
            keys.iter().all(is_free).then_some((factor, bits))
        })
    })
}

/// An expression for the token of `text[start..end]`, if it is one of the `short` literals.
fn by_hash(host: u32, short: &[(&[u8], u32)]) -> Option<TokenStream> {
    let keys = short.iter().map(|(text, _)| key(text, 0, text.len())).collect_vec();
    let (factor, bits) = perfect_hash(&keys).filter(|_| short.len() > 3)?;
    let mut slots = vec![(0, host); 1 << bits];
    for (&key, &(_, token)) in keys.iter().zip(short) {
        slots[slot(key, factor, bits)] = (key, token);
    }
    let (size, factor, bits, host) =
        (number(slots.len()), number(factor), number(bits), number(host));
    let (keys, tokens): (Vec<_>, Vec<_>) =
        slots.into_iter().map(|(key, token)| (number(key), number(token))).unzip();
    Some(quote!({
        static SLOTS: [(::core::primitive::u64, ::core::primitive::u32); #size] = [#((#keys, #tokens)),*];
        let key = __rt::run::key(text, start, end);
        let slot = SLOTS[__rt::run::slot(key, #factor, #bits)];
        ::core::hint::select_unpredictable(slot.0 == key, slot.1, #host)
    }))
}

fn by_match(host: u32, literals: &[(&[u8], u32)]) -> TokenStream {
    let texts = literals.iter().map(|literal| Literal::byte_string(literal.0));
    let (tokens, host) = (literals.iter().map(|literal| number(literal.1)), number(host));
    quote!(match &text[start..end] { #(#texts => #tokens,)* _ => #host })
}

/// A function for each pattern that also matches literals.
pub(super) fn functions(compiled: &Compiled) -> TokenStream {
    let function = |(host, keywords): (u32, &Vec<u32>)| {
        let literal =
            |&token: &u32| (compiled.grammar.tokens[token as usize].name.text.as_bytes(), token);
        let all = keywords.iter().map(literal).collect_vec();
        let (short, long): (Vec<_>, Vec<_>) = all.iter().partition(|literal| literal.0.len() <= 8);
        let token = by_hash(host, &short).map_or_else(
            || by_match(host, &all),
            |short| {
                let long = by_match(host, &long);
                quote!(if end - start > 8 { #long } else #short)
            },
        );
        let (name, host) = (format_ident!("__keyword{host}"), number(host));
        quote! {
            #[inline]
            fn #name(text: &[::core::primitive::u8], start: ::core::primitive::usize, end: ::core::primitive::usize) -> ::core::primitive::u32 {
                if __rt::Lexer::splits_word(text, end) { #host } else { #token }
            }
        }
    };
    let hosts = (0..).zip(&compiled.lexicon.keywords);
    hosts
        .filter(|(_, keywords)| (1..=MOST_KEYWORDS).contains(&keywords.len()))
        .map(function)
        .collect()
}
