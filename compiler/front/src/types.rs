//! Reading the Rust types that a grammar names. This needs `syn`, which the later passes do without.

use ambigram_model::grammar::{Edge, TypeId, Types};
use ambigram_model::sets::CollectVec;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

/// Reads a type, unless it is too large.
pub(crate) fn parse(tokens: TokenStream) -> syn::Result<syn::Type> {
    if Types::spells_too_large(&tokens) {
        let message = format!("it has more than {} brackets and operators", Types::MOST_MARKS);
        return Err(syn::Error::new(Span::call_site(), message));
    }
    syn::parse2(tokens)
}

/// The only type argument of a path's segment, unless it has no size.
fn sized_argument(segment: &syn::PathSegment) -> Option<&syn::Type> {
    let syn::PathArguments::AngleBracketed(brackets) = &segment.arguments else { return None };
    let syn::GenericArgument::Type(argument) = brackets.args.first()? else { return None };
    let is_sized = match argument {
        syn::Type::Slice(_) | syn::Type::TraitObject(_) => false,
        syn::Type::Path(path) => !path.path.is_ident("str"),
        _ => true,
    };
    if is_sized && brackets.args.len() == 1 { Some(argument) } else { None }
}

/// Adding types as the user spells them.
pub(crate) trait ReadTypes {
    /// The id of the type that `tokens` spell.
    fn intern(&mut self, tokens: TokenStream) -> syn::Result<TypeId>;

    /// The type of `@span`, `@start` or `@end`.
    fn of_place(&mut self, edge: Edge) -> Option<TypeId>;

    /// The type at a path: one that is known to borrow from the input, the only one that is known
    /// with arguments, or else the bare path. There is none if several with arguments are known.
    fn of_path(&mut self, path: TokenStream) -> Option<TypeId>;

    /// Notes that the type at a path borrows from the input, unless its arguments are known. It
    /// says whether that was not known before.
    fn add_lifetime(&mut self, path: &TokenStream) -> bool;
}

impl ReadTypes for Types {
    fn intern(&mut self, tokens: TokenStream) -> syn::Result<TypeId> {
        // A lifetime that is left to be understood can only be that of the input.
        let tokens = Self::name_lifetimes(tokens, &mut |written| written.unwrap_or("input").into());
        if let Some(known) = self.find(&tokens) {
            return Ok(known);
        }
        let ty = parse(tokens.clone())?;
        let last = match &ty {
            syn::Type::Path(path) => path.path.segments.last(),
            syn::Type::Tuple(tuple) if tuple.elems.len() == 2 => return Ok(self.add_pair(tokens)),
            _ => None,
        };
        let Some(last) = last else { return Ok(self.add_written(tokens, None, None)) };
        let argument = match sized_argument(last) {
            Some(argument) => Some(self.intern(argument.to_token_stream())?),
            None => None,
        };
        Ok(self.add_written(tokens, Some(last.ident.to_string()), argument))
    }

    fn of_place(&mut self, edge: Edge) -> Option<TypeId> {
        let offset = quote!(::core::primitive::usize);
        let ty = if edge == Edge::Both { quote!(::core::ops::Range<#offset>) } else { offset };
        self.intern(ty).ok()
    }

    fn of_path(&mut self, path: TokenStream) -> Option<TypeId> {
        if let Some(borrowing) = self.find(&quote!(#path<'input>)) {
            return Some(borrowing);
        }
        let instances = self.instances(&path).collect_vec();
        match instances[..] {
            [] => self.intern(path).ok(),
            [only] => Some(only),
            _ => None,
        }
    }

    fn add_lifetime(&mut self, path: &TokenStream) -> bool {
        self.instances(path).next().is_none() && self.intern(quote!(#path<'input>)).is_ok()
    }
}
