//! What is emitted in the place of Rust patterns where a grammar without features means terms.
//!
//! The engines and the stacks are those of a typed grammar. The parser keeps drafts of terms on the
//! stacks, and the generator matches templates (see `ambigram_format::template`).

use super::lenses::{Lens, Subject};
use super::{Emitter, daughter, number};
use ambigram_format::template::Piece;
use ambigram_format::template::TermKind;
use ambigram_model::grammar::{Edge, Grammar, Hole, Rule, Template, TokenId, TypeId};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

fn kind(kind: TermKind<'_>) -> TokenStream {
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

/// A constant expression for the pieces of `template`.
fn pieces(template: &Template<'_>) -> TokenStream {
    let variants = template.pieces.iter().map(|&piece| match piece {
        Piece::Hole(hole) => quote!(Hole(#hole)),
        Piece::Splice(hole) => quote!(Splice(#hole)),
        Piece::Number(digits) => quote!(Number(#digits)),
        Piece::Flag(is_there) => quote!(Flag(#is_there)),
        Piece::Field(name) => quote!(Field(#name)),
        Piece::Close => quote!(Close),
        Piece::Leaf(leaf) => {
            let leaf = kind(leaf);
            quote!(Leaf(#leaf))
        }
        Piece::Open(node) => {
            let node = kind(node);
            quote!(Open(#node))
        }
    });
    quote!(&[#(__rt::template::Piece::#variants),*])
}

impl Emitter<'_> {
    /// A `Result` with the draft of `value`, which is of the type `ty`. It is made in `drafts`.
    fn draft_of(&self, grammar: &Grammar, ty: TypeId, value: &TokenStream) -> TokenStream {
        let types = &self.context.types;
        if grammar.draft == Some(ty) {
            return quote!(__rt::Result::<_, __rt::Failure>::Ok(#value));
        }
        if let Some(item) = types.inside(ty, "Vec") {
            let item = self.draft_of(grammar, item, &quote!(item));
            return quote!(drafts.list(#value, |drafts, item| #item));
        }
        if types.is_str(ty) {
            return quote!(__rt::Result::<_, __rt::Failure>::Ok(drafts.term(__rt::Term::text(#value))));
        }
        let span = self.token_with_type(grammar, ty);
        let term = quote_spanned!(span=> __rt::Meaning::to_term(&#value));
        quote!(__rt::outcome(#term).map(|term| drafts.term(term)))
    }

    /// Where a token has the type `ty`, for the error if that is no `Meaning`.
    fn token_with_type(&self, grammar: &Grammar, ty: TypeId) -> Span {
        let token = grammar.tokens.iter().find(|token| token.ty == Some(ty));
        token.map_or_else(Span::call_site, |token| self.at(token.name.loc))
    }

    /// An expression for the draft of a `rule` whose daughters have been taken off the stacks.
    pub(super) fn build_draft(&self, grammar: &Grammar, rule: &Rule) -> TokenStream {
        let template = Template::new(grammar, rule, &self.field_orders);
        let holes = template.holes.iter().map(|hole| match hole {
            Hole::Daughter(position) => {
                let ty = grammar.type_of(rule.daughters[*position].symbol);
                let ty = ty.expect("a variable names a meaning");
                let name = daughter(*position, Span::call_site());
                let draft = self.draft_of(grammar, ty, &quote!(#name));
                quote!(#draft?)
            }
            Hole::Place(edge, daughters) => {
                let [count, from, to] =
                    [rule.daughters.len(), daughters.start, daughters.end].map(number);
                let span = quote!(self.places.of(#count, #from..#to));
                match edge {
                    Edge::Both => quote!(drafts.span(#span)),
                    Edge::Start => quote!(drafts.term(__rt::Term::from(#span.start))),
                    Edge::End => quote!(drafts.term(__rt::Term::from(#span.end))),
                }
            }
            // There are no actions, so this follows a `..`, where filling the template refuses it.
            Hole::Rust => quote!(drafts.term(__rt::Term::tuple([]))),
        });
        let pieces = pieces(&template);
        quote!({
            let drafts = &mut self.drafts;
            let holes = [#(#holes),*];
            __rt::outcome(drafts.fill(#pieces, &holes))?
        })
    }

    /// A statement that binds the daughters of `rule` to their parts of the subject `value`, or
    /// leaves the block `'pivot` if the rule does not match.
    pub(super) fn match_template(&self, grammar: &Grammar, rule: &Rule) -> TokenStream {
        let template = Template::new(grammar, rule, &self.field_orders);
        let names = template.holes.iter().map(|hole| match hole {
            Hole::Daughter(position) => {
                let name = daughter(*position, Span::call_site());
                quote!(#name)
            }
            Hole::Place(..) | Hole::Rust => quote!(_),
        });
        let pieces = pieces(&template);
        quote!(let __rt::Some([#(#names),*]) = value.take_apart(#pieces) else { break 'pivot };)
    }

    /// A condition that the subject `value` fits `ty`, the type of a token, and that `condition`
    /// then holds. In it `value` is what it would be in a typed grammar.
    pub(super) fn with_token_value(
        &self,
        grammar: &Grammar,
        token: TokenId,
        ty: TypeId,
        condition: &TokenStream,
    ) -> TokenStream {
        let (owned, part) = if grammar.tokens[token.index()].means_text(&self.context.types) {
            (quote!(__rt::String), quote!(&value))
        } else if self.context.types.is_str(ty) {
            (quote!(__rt::String), quote!(&value.as_str()))
        } else {
            let lens = Lens::shallow(self.context.types.view(ty));
            (self.ty(ty), self.look(&lens, &quote!(&value), Subject::Field, None))
        };
        let span = self.token_with_type(grammar, ty);
        let converted = quote_spanned!(span=> value.value::<#owned>());
        quote!(#converted.is_some_and(|value| { let value = #part; #condition }))
    }
}
