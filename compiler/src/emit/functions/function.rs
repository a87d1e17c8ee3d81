//! The description of a public function, from which it is written twice:
//!
//! ```text
//! pub fn parse(input: &str) -> … {
//!     parse_with(input, &__rt::Options::new())
//! }
//!
//! pub fn parse_with(input: &str, options: &__rt::Options) -> … { … }
//! ```

use ambigram_model::grammar::Grammar;
use ambigram_tables::Compiled;
use ambigram_tables::unusable::{Direction, Unusable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// The errors of a function that gives a result for each tree.
pub const EACH_TREE: &str = "A tree on which an action fails gives that error. If there is no \
                             tree, the only item says why.";

/// The public category whose functions are being written.
pub struct Target<'a> {
    pub checked: &'a Grammar,
    /// The tables. Without them the grammar has errors, and the functions are stand-ins.
    pub compiled: Option<&'a Compiled>,
    /// Its index among the public categories.
    pub index: usize,
    /// The type of its meaning.
    pub meaning: TokenStream,
    /// `'input`, if the meaning borrows from the text.
    pub lifetime: Option<TokenStream>,
}

/// A public function, which comes with and without options.
pub struct Function {
    pub name: &'static str,
    /// The first paragraph of its documentation, and the section on errors.
    pub docs: &'static str,
    pub errors: &'static str,
    /// What stands between its angle brackets.
    pub generics: TokenStream,
    pub parameters: Vec<Parameter>,
    pub output: TokenStream,
    /// The body of the form with `options`. A stand-in does not use it.
    pub body: TokenStream,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    pub ty: TokenStream,
}

/// Some functions of a public category.
#[derive(Default)]
pub struct Functions {
    pub list: Vec<Function>,
    /// The code of those that have another form than a [`Function`].
    pub others: TokenStream,
}

/// The bodies of `parse` and `parse_all`, or of `generate` and `generate_all`.
#[derive(Default)]
pub struct Bodies {
    pub one: TokenStream,
    pub all: TokenStream,
}

/// The type of an iterator over `item`s that captures these `generics`.
pub fn iterator_of(item: &TokenStream, generics: &TokenStream) -> TokenStream {
    quote!(impl ::core::iter::Iterator<Item = #item> + use<#generics>)
}

impl Parameter {
    pub fn new(name: &str, ty: TokenStream) -> Self {
        Self { name: Ident::new(name, Span::call_site()), ty }
    }

    /// A `&str` that the result does not borrow from.
    pub fn text(name: &str) -> Self {
        Self::new(name, quote!(&::core::primitive::str))
    }

    /// `input: &'input str`.
    pub fn input() -> Self {
        Self::new("input", quote!(&'input ::core::primitive::str))
    }
}

impl Function {
    /// Both forms of the function.
    pub(super) fn definitions(&self, target: &Target<'_>) -> TokenStream {
        let Self { name, docs, generics, output, .. } = self;
        let plain = format_ident!("{name}");
        let with = format_ident!("{name}_with");
        // The brackets tell the function `format` from the macro.
        let with_docs = format!("[`{name}`]({name}()) within the limits of `options`.");
        let errors = match self.why_unusable(target) {
            Some(Unusable { message, .. }) => format!("# Errors\n\nIt always fails. {message}."),
            None => format!("# Errors\n\n{}", self.errors),
        };
        let mut parameters = TokenStream::new();
        let mut arguments = TokenStream::new();
        for Parameter { name, ty } in &self.parameters {
            parameters.extend(quote!(#name: #ty,));
            arguments.extend(quote!(#name,));
        }
        let body = match target.compiled {
            Some(_) => &self.body,
            // An opaque type must be inferred from something that is an iterator.
            None if output.to_string().starts_with("impl") => &quote!(::core::iter::empty()),
            None => &quote!(::core::unreachable!()),
        };
        // Being inline, a function that is never called is never compiled to machine code.
        let attributes = quote! {
            #[doc = ""]
            #[doc = #errors]
            #[inline]
        };
        quote! {
            #[doc = #docs]
            #attributes
            pub fn #plain<#generics>(#parameters) -> #output {
                #with(#arguments &__rt::Options::new())
            }

            #[doc = #with_docs]
            #attributes
            pub fn #with<#generics>(#parameters options: &__rt::Options) -> #output {
                #body
            }
        }
    }

    /// Why the category can never be parsed or generated, if that is what this function does.
    fn why_unusable<'a>(&self, target: &Target<'a>) -> Option<&'a Unusable> {
        let direction = if self.name.starts_with("parse") {
            Direction::Parse
        } else if self.name.starts_with("generate") {
            Direction::Generate
        } else {
            return None;
        };
        let category = target.checked.entries[target.index].category;
        let all = &target.compiled?.unusable;
        all.iter().find(|own| own.category == category && own.direction == direction)
    }
}
