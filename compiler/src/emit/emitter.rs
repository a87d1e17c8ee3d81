//! The state that all emitting shares, and the way to the user's own code and types.
//!
//! Each of the user's types is written out once, as an alias, so a mistake in it is reported once:
//!
//! ```text
//! type __Type0 = i64;
//! type __Type3<'input> = Expr<'input>;
//! ```

use crate::syntax::{is_punct, numbered, pointing_at, regrouped};
use ambigram_model::context::Context;
use ambigram_model::grammar::{FieldOrders, TypeId};
use ambigram_model::source::{Fragment, Loc, Name};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};
use std::cell::RefCell;

/// A set of types.
#[derive(Default)]
pub struct TypeSet {
    has: Vec<bool>,
}

impl TypeSet {
    pub fn insert(&mut self, ty: TypeId) {
        while self.has.len() <= ty.index() {
            self.has.push(false);
        }
        self.has[ty.index()] = true;
    }

    /// The types, in the order of their ids.
    pub fn members(&self) -> Vec<TypeId> {
        let mut members = Vec::new();
        for index in 0..self.has.len() {
            if self.has[index] {
                members.push(TypeId::new(index));
            }
        }
        members
    }
}

/// What writes the code of one grammar. Each module adds the methods for its own part.
pub struct Emitter<'a> {
    pub context: &'a Context,
    /// The name of the grammar's module, if the grammar is `#[local]`. The machinery then stands in
    /// a block beside that module, and not in a module within it.
    pub local: Option<Ident>,
    /// It is empty unless the grammar builds terms from templates.
    pub field_orders: FieldOrders<'a>,
    /// The types whose aliases have been used so far.
    aliases: RefCell<TypeSet>,
}

impl<'a> Emitter<'a> {
    pub fn new(context: &'a Context, local: Option<Ident>, field_orders: FieldOrders<'a>) -> Self {
        Self { context, local, field_orders, aliases: RefCell::default() }
    }

    /// A piece of the user's Rust, for use among the machinery.
    pub fn fragment(&self, fragment: Fragment) -> TokenStream {
        self.moved(self.context.sources.fragment(fragment))
    }

    /// The same for the user's `tokens`.
    pub fn moved(&self, tokens: &TokenStream) -> TokenStream {
        if self.local.is_some() { tokens.clone() } else { one_module_deeper(tokens.clone()) }
    }

    /// The user's `names` as identifiers.
    pub fn idents(&self, names: &[Name]) -> Vec<Ident> {
        let mut idents = Vec::new();
        for name in names {
            idents.push(self.context.sources.ident(name));
        }
        idents
    }

    /// A span for our own code that makes errors point at `loc`, and raises no lints.
    pub fn at(&self, loc: Loc) -> Span {
        pointing_at(self.context.sources.span(loc))
    }

    /// The alias of a type.
    pub fn ty(&self, ty: TypeId) -> TokenStream {
        self.aliases.borrow_mut().insert(ty);
        let name = numbered("__Type", ty.index());
        if self.context.types.borrows(ty) { quote!(#name<'input>) } else { quote!(#name) }
    }

    /// The aliases that [`ty`](Self::ty) has given, so this must come after all else is written.
    pub fn alias_definitions(&self) -> TokenStream {
        let types = self.aliases.borrow().members();
        let mut definitions = TokenStream::new();
        for &ty in &types {
            let alias = self.ty(ty);
            let written = self.moved(self.context.types.tokens(ty));
            definitions.extend(quote! { type #alias = #written; });
        }
        definitions
    }

    /// A constant expression for whether any of the types needs dropping.
    pub fn any_needs_drop(&self, types: &TypeSet) -> TokenStream {
        let mut answer = quote!(false);
        for &ty in &types.members() {
            let ty = self.ty(ty);
            answer.extend(quote!(|| ::core::mem::needs_drop::<#ty>()));
        }
        answer
    }
}

/// The user's Rust for use one module further in: a path that starts with `super` gets another.
fn one_module_deeper(tokens: TokenStream) -> TokenStream {
    let mut moved = TokenStream::new();
    // After exactly two colons, a `super` is in the middle of a path.
    let mut colons = 0;
    for token in tokens {
        let is_colon = is_punct(&token, ':');
        match &token {
            TokenTree::Group(group) if group.to_string().contains("super") => {
                moved.append(regrouped(group, one_module_deeper(group.stream())));
            }
            TokenTree::Ident(ident) if ident == "super" && colons != 2 => {
                moved.extend(quote_spanned!(ident.span()=> #ident::#ident));
            }
            _ => moved.append(token),
        }
        colons = if is_colon { colons + 1 } else { 0 };
    }
    moved
}
