//! The meaning of a rule as a term, in a grammar with neither types nor features.
//!
//! The stacks are those of a typed grammar, and hold *drafts*: handles to terms in the making,
//! which are kept in `self.drafts`. A rule fills its template with the drafts of its daughters:
//!
//! ```text
//! let drafts = &mut self.drafts;
//! let holes = [Ok(daughter0)?, Ok(daughter2)?];
//! __rt::outcome(drafts.fill(&[…], &holes))?
//! ```

use crate::emit::emitter::Emitter;
use crate::emit::templates;
use crate::syntax::{daughter, number};
use ambigram_model::grammar::{Edge, Grammar, Hole, Rule, Template, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    /// An expression for the draft of a `rule` whose daughters are in variables.
    pub(super) fn build_draft(&self, grammar: &Grammar, rule: &Rule) -> TokenStream {
        let template = Template::new(grammar, rule, &self.field_orders);
        let mut holes = Vec::new();
        for hole in &template.holes {
            holes.push(self.draft_of_hole(grammar, rule, hole));
        }
        let pieces = templates::pieces(&template);
        quote! {{
            let drafts = &mut self.drafts;
            let holes = [#(#holes),*];
            __rt::outcome(drafts.fill(#pieces, &holes))?
        }}
    }

    fn draft_of_hole(&self, grammar: &Grammar, rule: &Rule, hole: &Hole) -> TokenStream {
        match hole {
            Hole::Daughter(position) => {
                let ty = grammar.type_of(rule.daughters[*position].symbol);
                let ty = ty.expect("a variable names a meaning");
                let name = daughter(*position, Span::call_site());
                let draft = self.draft_of_value(grammar, ty, &quote!(#name));
                quote!(#draft?)
            }
            Hole::Place(edge, daughters) => {
                let count = number(rule.daughters.len());
                let from = number(daughters.start);
                let to = number(daughters.end);
                let span = quote!(self.places.of(#count, #from..#to));
                match edge {
                    Edge::Both => quote!(drafts.span(#span)),
                    Edge::Start => quote!(drafts.term(__rt::Term::from(#span.start))),
                    Edge::End => quote!(drafts.term(__rt::Term::from(#span.end))),
                }
            }
            // There are no actions, so this follows a `..`, where filling the template refuses it.
            Hole::Rust => quote!(drafts.term(__rt::Term::tuple([]))),
        }
    }

    /// A `Result` with the draft of `value`, which is of the type `ty`.
    fn draft_of_value(&self, grammar: &Grammar, ty: TypeId, value: &TokenStream) -> TokenStream {
        let types = &self.context.types;
        let ok = |draft: &TokenStream| quote!(__rt::Result::<_, __rt::Failure>::Ok(#draft));
        if grammar.draft == Some(ty) {
            return ok(value);
        }
        if let Some(item) = types.inside(ty, "Vec") {
            let item = self.draft_of_value(grammar, item, &quote!(item));
            return quote!(drafts.list(#value, |drafts, item| #item));
        }
        if types.is_str(ty) {
            return ok(&quote!(drafts.term(__rt::Term::text(#value))));
        }
        let span = self.token_with_type(grammar, ty);
        let term = quote_spanned!(span=> __rt::Meaning::to_term(&#value));
        quote!(__rt::outcome(#term).map(|term| drafts.term(term)))
    }
}
