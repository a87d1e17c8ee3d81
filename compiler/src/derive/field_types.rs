//! What the spelling of a field's type tells. A macro has no more than that to go by.

use crate::syntax::{is_punct, is_word};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{DeriveInput, Type};

/// The type of a field of the `owner`, which is the type that the derive is on.
pub(super) struct FieldType<'i> {
    owner: &'i DeriveInput,
    pub written: TokenStream,
    /// Its tokens at every depth, without the brackets.
    flat: Vec<TokenTree>,
}

impl<'i> FieldType<'i> {
    pub fn new(ty: &Type, owner: &'i DeriveInput) -> Self {
        let written = ty.to_token_stream();
        let mut flat = Vec::new();
        flatten(written.clone(), &mut flat);
        Self { owner, written, flat }
    }

    /// Whether it has this name anywhere.
    pub fn mentions(&self, name: &Ident) -> bool {
        self.has_word(&name.to_string())
    }

    pub fn mentions_self(&self) -> bool {
        self.has_word("Self")
    }

    /// Whether it names its owner.
    pub fn is_recursive(&self) -> bool {
        self.mentions(&self.owner.ident) || self.mentions_self()
    }

    /// Whether it has a type parameter of its owner.
    pub fn has_parameter(&self) -> bool {
        for parameter in self.owner.generics.type_params() {
            if self.mentions(&parameter.ident) {
                return true;
            }
        }
        false
    }

    /// Whether it has a lifetime parameter of its owner.
    pub fn has_lifetime(&self) -> bool {
        self.any_suffix(&|tokens| {
            matches!(tokens, [tick, name, ..] if is_punct(tick, '\'') && self.is_own_lifetime(name))
        })
    }

    pub fn has_reference(&self) -> bool {
        self.any_suffix(&|tokens| is_punct(&tokens[0], '&'))
    }

    /// Whether it has a reference other than a `&'a str`, where its owner declares `'a`.
    pub fn borrows_more_than_text(&self) -> bool {
        self.any_suffix(&|tokens| match tokens {
            [first, ..] if !is_punct(first, '&') => false,
            [_, _, lifetime, target, ..] => {
                !(self.is_own_lifetime(lifetime) && is_word(target, "str"))
            }
            _ => true,
        })
    }

    /// Whether it has `T::Item` or `<T as Trait>::Item` for this `parameter` `T`.
    pub fn projects(&self, parameter: &Ident) -> bool {
        let parameter = parameter.to_string();
        self.any_suffix(&|tokens| match tokens {
            [name, next, ..] => {
                is_word(name, &parameter) && (is_punct(next, ':') || is_word(next, "as"))
            }
            _ => false,
        })
    }

    fn has_word(&self, word: &str) -> bool {
        self.any_suffix(&|tokens| is_word(&tokens[0], word))
    }

    /// Whether the tokens from some place on pass a `test`, which is given at least one.
    fn any_suffix(&self, test: &dyn Fn(&[TokenTree]) -> bool) -> bool {
        (0..self.flat.len()).any(|start| test(&self.flat[start..]))
    }

    fn is_own_lifetime(&self, name: &TokenTree) -> bool {
        for parameter in self.owner.generics.lifetimes() {
            if is_word(name, &parameter.lifetime.ident.to_string()) {
                return true;
            }
        }
        false
    }
}

fn flatten(tokens: TokenStream, flat: &mut Vec<TokenTree>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => flatten(group.stream(), flat),
            _ => flat.push(token),
        }
    }
}
