//! What the parser and the generator share where a grammar has neither types nor features.
//!
//! The meanings of such a grammar are terms. In the place of a Rust pattern, each rule has a
//! *template*: its term as a row of pieces, with holes for the daughters (see
//! `ambigram_format::template`). The parser fills templates, and the generator matches them. For
//! `Add(a, b)`:
//!
//! ```text
//! &[Piece::Open(TermKind::Compound("Add")), Piece::Hole(0), Piece::Hole(1), Piece::Close]
//! ```

use super::emitter::Emitter;
use ambigram_format::template::{Piece, TermKind};
use ambigram_model::grammar::{Grammar, Template, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// A constant expression for the pieces of `template`.
pub fn pieces(template: &Template<'_>) -> TokenStream {
    let mut variants = Vec::new();
    for &piece in &template.pieces {
        variants.push(match piece {
            Piece::Hole(hole) => quote!(Hole(#hole)),
            Piece::Splice(hole) => quote!(Splice(#hole)),
            Piece::Number(digits) => quote!(Number(#digits)),
            Piece::Flag(is_there) => quote!(Flag(#is_there)),
            Piece::Field(name) => quote!(Field(#name)),
            Piece::Close => quote!(Close),
            Piece::Leaf(leaf) => {
                let leaf = term_kind(leaf);
                quote!(Leaf(#leaf))
            }
            Piece::Open(node) => {
                let node = term_kind(node);
                quote!(Open(#node))
            }
        });
    }
    quote!(&[#(__rt::template::Piece::#variants),*])
}

fn term_kind(kind: TermKind<'_>) -> TokenStream {
    let variant = match kind {
        TermKind::Constant(name) => quote!(Constant(#name)),
        TermKind::Compound(name) => quote!(Compound(#name)),
        TermKind::Record(name) => quote!(Record(#name)),
        TermKind::Text(text) => quote!(Text(#text)),
        TermKind::Character(character) => quote!(Character(#character)),
        TermKind::Tuple => quote!(Tuple),
        TermKind::List => quote!(List),
        _ => unreachable!("no pattern builds a {kind:?}"),
    };
    quote!(__rt::TermKind::#variant)
}

impl Emitter<'_> {
    /// The span of the first token that has the type `ty`, for the error if that is no `Meaning`.
    pub fn token_with_type(&self, grammar: &Grammar, ty: TypeId) -> Span {
        for token in &grammar.tokens {
            if token.ty == Some(ty) {
                return self.at(token.name.loc);
            }
        }
        Span::call_site()
    }
}
