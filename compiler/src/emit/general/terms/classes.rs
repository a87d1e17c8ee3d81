//! Reading a token whose features are computed from its meaning.
//!
//! ```text
//! let value = __rt::from_str(text)?;
//! let term = __rt::outcome(__conversion0().write(&value, …))?;
//! let class = 0;
//! let class = class * 2 + match gender_of(&value) { Gender::Masc => 0, Gender::Fem => 1 };
//! __rt::Ok(__rt::unify::with_class(term, __rt::Some(class)))
//! ```

use crate::emit::emitter::Emitter;
use crate::syntax::number;
use ambigram_model::grammar::{Computation, ComputedFeature, Text, Token};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// A block that gives the pair of a token's term and its class. `value` converts its text.
    pub(super) fn read_with_class(
        &self,
        token: &Token,
        value: &TokenStream,
        conversion: &Ident,
    ) -> TokenStream {
        let span = self.at(token.name.loc);
        let mut steps = TokenStream::new();
        for feature in &token.computed {
            let count = number(feature.values.len());
            let index = self.index_of_value(feature, span);
            steps.extend(quote_spanned!(span=> let __class = __class * #count + #index;));
        }
        let ty = token.ty.map(|ty| self.ty(ty));
        quote_spanned! {span=> {
            let __value: #ty = #value?;
            let __term = #conversion().write(&__value, &mut __rt::Strings::default());
            let __term = __rt::outcome(__term)?;
            let __class = 0;
            #steps
            __rt::Ok(__rt::unify::with_class(__term, __rt::Some(__class)))
        }}
    }

    /// An expression for the index of the value that `feature` has, among its values.
    fn index_of_value(&self, feature: &ComputedFeature, span: proc_macro2::Span) -> TokenStream {
        let plural = |kind: TokenStream, locale: &Text| {
            let locale = &locale.value;
            let text = quote!(text);
            quote_spanned! {span=>
                __rt::plurals::index_of(__rt::plurals::Kind::#kind, #locale, __term.view(), #text)
            }
        };
        match &feature.computation {
            Computation::Cardinal(locale) => plural(quote!(Cardinal), locale),
            Computation::Ordinal(locale) => plural(quote!(Ordinal), locale),
            Computation::Function { function, result } => {
                // With this `match`, rustc checks that the variants are the declared values.
                let function = self.fragment(*function);
                let result = self.fragment(*result);
                let mut arms = TokenStream::new();
                for (index, variant) in self.idents(&feature.values).iter().enumerate() {
                    let index = number(index);
                    arms.extend(quote!(#result::#variant => #index,));
                }
                quote_spanned!(span=> match #function(&__value) { #arms })
            }
        }
    }
}
