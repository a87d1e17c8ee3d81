//! The parts of a value, and for each family of categories the code that offers its pivots.

use super::lenses::{self, Lens, Lenses, Subject};
use super::matching::Matcher;
use super::printing::TokenArms;
use super::{Emitter, daughter, large, number, table};
use ambigram_format::script::{Mark, Piece};
use ambigram_model::grammar::{CategoryId, Rule, Symbol, TokenId};
use ambigram_model::sets::CollectVec;
use ambigram_tables::Compiled;
use ambigram_tables::tables::speech::{Family, List, Pivot};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;

/// The variant of `__Part` that holds the meaning of `symbol`.
pub(super) fn variant(compiled: &Compiled, symbol: Symbol, span: Span) -> Ident {
    match symbol {
        Symbol::Token(token) => format_ident!("Token{}", token.0, span = span),
        Symbol::Category(category) => format_ident!(
            "Family{}",
            compiled.speech.family_of[category.index()].unwrap_or_default(),
            span = span
        ),
    }
}

pub(super) fn symbol_of(piece: Piece) -> Option<Symbol> {
    match piece {
        Piece::Token(token) => Some(Symbol::Token(TokenId(token))),
        Piece::Category(category) => Some(Symbol::Category(CategoryId(category))),
        _ => None,
    }
}

/// The lists that the variants of a pivot have as the piece at `index`.
fn lists<'c>(
    compiled: &'c Compiled,
    pivot: &'c Pivot,
    index: usize,
) -> impl Iterator<Item = &'c List> + Clone {
    let speech = &compiled.speech;
    pivot.rules.iter().filter_map(move |rule| match speech.scripts[rule.index()][index].0 {
        Piece::List(list) => speech.lists[list as usize].as_ref(),
        _ => None,
    })
}

/// What the items of those lists are, if any can be said.
pub(super) fn list_item(compiled: &Compiled, pivot: &Pivot, index: usize) -> Option<Symbol> {
    lists(compiled, pivot, index).flat_map(|list| list.items).flatten().find_map(symbol_of)
}

/// The statement for a piece that says no part. `wanted` is its category, if it has one.
fn fixed(compiled: &Compiled, piece: Piece, wanted: Option<TokenStream>) -> TokenStream {
    match piece {
        Piece::Word(token) => {
            let (text, doubtful) = (
                compiled.lexicon.examples[token as usize].as_deref(),
                compiled.speech.doubtful[token as usize],
            );
            let token = number(token);
            quote!(speaker.word(#token, #text, #doubtful);)
        }
        Piece::Filler(category) => {
            let category = number(category);
            let wanted = wanted.unwrap_or(quote!(#category));
            quote!(speaker.filler(#wanted);)
        }
        Piece::Mark(Mark::NotBefore(token)) => {
            let token = number(token);
            quote!(speaker.mark(__rt::generate::Mark::NotBefore(#token));)
        }
        Piece::Mark(mark) if mark.is_order() => TokenStream::new(),
        Piece::Mark(mark) => {
            let mark = format_ident!("{}", format!("{mark:?}"));
            quote!(speaker.mark(__rt::generate::Mark::#mark);)
        }
        _ => quote!(speaker.glue();),
    }
}

impl Emitter<'_> {
    /// The part for the whole `value` of a public category, as its module names it.
    pub(super) fn whole(
        &self,
        compiled: &Compiled,
        category: CategoryId,
        value: &TokenStream,
    ) -> TokenStream {
        let (symbol, span) = (Symbol::Category(category), Span::call_site());
        let variant = variant(compiled, symbol, span);
        let Some(lens) = Lenses::new(compiled, &self.context.types).of(symbol) else {
            return quote!(*#value);
        };
        let part = match compiled.grammar.draft {
            Some(_) => quote!(__rt::template::Subject::new(#value.view())),
            None => self.look(&lens, value, Subject::Field, None),
        };
        quote!(super::__Part::#variant(#part))
    }

    /// Where the pattern of `rule` uses the daughter at `position`.
    pub(super) fn use_of(&self, rule: &Rule, position: usize) -> Span {
        let variable = rule.pattern().and_then(|pattern| {
            pattern.variables().into_iter().find(|variable| *variable.0 == position)
        });
        variable.map_or_else(Span::call_site, |variable| self.at(variable.1))
    }

    /// An iterator over the parts for the list of `item`s at `position` in `rule`.
    pub(super) fn list_parts(
        &self,
        lenses: &Lenses<'_>,
        item: Symbol,
        rule: &Rule,
        position: usize,
    ) -> TokenStream {
        let span = self.use_of(rule, position);
        let name = daughter(position, span);
        let variant = variant(lenses.compiled, item, span);
        if lenses.compiled.grammar.draft.is_some() {
            return quote!(#name.items().map(__Part::#variant));
        }
        let field = quote_spanned!(span=> item);
        let lens = lenses.of(item).expect("the item of a list that is said has a meaning");
        let part = self.look(&lens, &field, Subject::Field, Some(span));
        quote_spanned!(span=> #name.iter().map(|item| __Part::#variant(#part)))
    }

    /// Statements that bind the daughters of `rule` to their parts of `value`, or leave the block
    /// `'pivot`. There are none for a rule without a pattern.
    pub(super) fn match_pivot(
        &self,
        lenses: &Lenses<'_>,
        lens: &Lens,
        rule: &Rule,
    ) -> Option<TokenStream> {
        let grammar = lenses.compiled.spoken();
        let pattern = rule.pattern()?;
        if grammar.draft.is_some() {
            return Some(self.match_template(grammar, rule));
        }
        let mut matcher = Matcher::new(self, lenses, rule);
        matcher.take_apart(pattern, "value", lens.into());
        Some(matcher.statements)
    }

    /// The statement for the piece at `index`, which may differ between the variants of the rule.
    fn piece(&self, lenses: &Lenses<'_>, pivot: &Pivot, index: usize) -> TokenStream {
        let compiled = lenses.compiled;
        let (grammar, speech) = (compiled.spoken(), &compiled.speech);
        let (piece, position) = speech.scripts[pivot.rules[0].index()][index];
        let variants = || pivot.rules.iter().map(|rule| speech.scripts[rule.index()][index].0);
        let (Piece::Token(id) | Piece::Category(id) | Piece::List(id) | Piece::Filler(id)) = piece
        else {
            return fixed(compiled, piece, None);
        };
        let wanted = if variants().all(|other| other == piece) {
            let constant = number(id);
            quote!(#constant)
        } else {
            let index = number(index);
            quote!(speaker.wanted(plan, #index))
        };

        let rule = &grammar.rules[pivot.rules[0].index()];
        let span = self.use_of(rule, position);
        let name = daughter(position, span);
        if let Some(symbol) = symbol_of(piece) {
            let variant = variant(compiled, symbol, span);
            let part = quote_spanned!(span=> __Part::#variant(#name));
            return match speech.doubtful.get(id as usize).filter(|_| symbol.category().is_none()) {
                Some(doubtful) => quote!(speaker.token(#part, #wanted, #doubtful)?;),
                None => quote!(speaker.category(#part, #wanted)?;),
            };
        }
        let lists = lists(compiled, pivot, index);
        let places = lists.clone().flat_map(|list| list.items).collect_vec();
        let Some(item) = list_item(compiled, pivot, index) else {
            return fixed(compiled, piece, Some(wanted));
        };
        let items = match item {
            _ if places.iter().any(|place| *place != places[0]) => {
                quote!(__rt::Items::ByPlace(#wanted))
            }
            Symbol::Token(token) => {
                let (doubtful, token) = (speech.doubtful[token.index()], number(token.0));
                quote!(__rt::Items::Token(#token, #doubtful))
            }
            Symbol::Category(category) => {
                let category = number(category.0);
                quote!(__rt::Items::Category(#category))
            }
        };
        let separator = lists
            .map(|list| &list.separator)
            .max_by_key(|separator| separator.len())
            .into_iter()
            .flatten()
            .map(|&piece| fixed(compiled, piece, None));
        let parts = self.list_parts(lenses, item, rule, position);
        quote!(speaker.list(#parts, #items, |speaker| { #(#separator)* })?;)
    }

    fn pivot(
        &self,
        lenses: &Lenses<'_>,
        lens: &Lens,
        index: usize,
        pivot: &Pivot,
    ) -> Option<TokenStream> {
        let compiled = lenses.compiled;
        let (grammar, id, index) = (compiled.spoken(), pivot.rules.first()?.index(), number(index));
        let statements = self.match_pivot(lenses, lens, &grammar.rules[id])?;
        let open = match pivot.plain {
            true => quote!(let plan = speaker.open_plain(#index);),
            false => {
                quote!(let __rt::Some(plan) = speaker.open(wanted, #index) else { break 'pivot };)
            }
        };
        let pieces =
            (0..compiled.speech.scripts[id].len()).map(|piece| self.piece(lenses, pivot, piece));
        Some(quote! {
            'pivot: {
                #statements
                #open
                #(#pieces)*
                if speaker.close(plan) { return __rt::Ok(()); }
            }
        })
    }

    /// The type by which the generator holds a part that it looks at through `lens`.
    pub(super) fn part_type(&self, compiled: &Compiled, lens: &Lens) -> TokenStream {
        match compiled.grammar.draft {
            Some(_) => quote!(__rt::template::Subject<'value>),
            None => self.lens_type(lens),
        }
    }

    fn family(
        &self,
        lenses: &Lenses<'_>,
        name: &Ident,
        family: &Family,
        lens: &Lens,
    ) -> TokenStream {
        let ty = self.part_type(lenses.compiled, lens);
        let pivots = family
            .pivots
            .iter()
            .enumerate()
            .filter_map(|(index, pivot)| self.pivot(lenses, lens, index, pivot));
        quote! {
            #[inline]
            fn #name<'value, 'input: 'value>(speaker: &mut impl __rt::Speaker<__Part<'value, 'input>>, value: #ty, wanted: ::core::primitive::u32) -> __rt::Result<(), __rt::Stop> {
                #(#pivots)*
                __rt::Err(__rt::Stop)
            }
        }
    }

    pub(super) fn generator(&self, compiled: &Compiled) -> TokenStream {
        let (grammar, speech) = (compiled.spoken(), &compiled.speech);
        let said = speech
            .scripts
            .iter()
            .flatten()
            .filter_map(|piece| symbol_of(piece.0))
            .filter(|symbol| symbol.category().is_none());
        let leaders = speech.families.iter().map(|family| Symbol::Category(family.leader));
        let [
            mut variants,
            mut says,
            mut prints,
            mut checks,
            mut spellings,
            mut identities,
            mut descriptions,
            mut functions,
        ] = [(); 8].map(|()| TokenStream::new());
        let lenses = Lenses::new(compiled, &self.context.types);
        let is_large = large::is_large(grammar);
        for (kind, symbol) in leaders.chain(said.collect::<BTreeSet<_>>()).enumerate() {
            let Some(lens) = lenses.of(symbol) else { continue };
            let name = variant(compiled, symbol, Span::call_site());
            let ty = self.part_type(compiled, &lens);
            if let Symbol::Token(token) = symbol {
                let TokenArms { print, reads_back, is_spelt } =
                    self.token_arms(grammar, token, &lens);
                prints.extend(quote!(Self::#name(value) => #print,));
                checks.extend(quote!(Self::#name(value) => #reads_back,));
                spellings.extend(is_spelt.map(|test| quote!(Self::#name(value) => #test,)));
            } else if is_large {
                let function = format_ident!("__offer{kind}");
                let (own, call) =
                    self.offering_family(&lenses, &function, &speech.families[kind], &lens);
                functions.extend(own);
                says.extend(quote!(__Part::#name(value) => #call,));
            } else {
                let function = format_ident!("__say{kind}");
                functions.extend(self.family(&lenses, &function, &speech.families[kind], &lens));
                says.extend(quote!(Self::#name(value) => #function(speaker, value, wanted),));
            }
            let kind = number(kind);
            let identity = match grammar.draft {
                Some(_) => quote!(value.identity(#kind)),
                None => lenses::identity(&lens, &kind),
            };
            let description = match grammar.draft {
                Some(_) => quote!(__rt::Some(value.describe())),
                None => quote!(__rt::Probe(&value).describe()),
            };
            variants.extend(quote!(#name(#ty),));
            identities.extend(quote!(Self::#name(value) => #identity,));
            descriptions.extend(quote!(Self::#name(value) => #description,));
        }
        let (compact, is_plain) = (speech.compact, speech.is_plain);
        let say = if is_large {
            functions.extend(quote! {
                fn __offer<'value, 'input: 'value>(part: __Part<'value, 'input>, offers: &mut dyn __rt::generate::Offers<__Part<'value, 'input>>) -> ::core::primitive::bool {
                    match part { #says _ => false }
                }
            });
            quote!(__rt::generate::say_by_scripts(self, __offer, &__SPEECH, speaker, wanted))
        } else {
            quote!(match self { #says _ => __rt::Err(__rt::Stop) })
        };
        let tables = table("__SPEECH", &quote!(__rt::generate::Tables), &speech.table);
        quote! {
            #tables
            #functions

            #[inline]
            fn __generator() -> __rt::generate::Generator<'static> {
                __rt::generate::Generator { lexer: &__LEXER, tables: &__SPEECH }
            }

            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            enum __Part<'value, 'input: 'value> {
                #variants
                Never(::core::convert::Infallible, ::core::marker::PhantomData<&'value &'input ()>),
            }

            impl<'value, 'input> __rt::generate::Part for __Part<'value, 'input> {
                type Scanner = __Scanner;
                const COMPACT: ::core::primitive::bool = #compact;
                const IS_PLAIN: ::core::primitive::bool = #is_plain;
                const DROP_RECURSES: ::core::primitive::bool = __drop_recurses();

                #[inline(always)]
                fn say<S: __rt::Speaker<Self>>(self, speaker: &mut S, wanted: ::core::primitive::u32) -> __rt::Result<(), __rt::Stop> {
                    #say
                }

                #[inline(always)]
                fn print(self, out: &mut __rt::String) -> ::core::primitive::bool {
                    match self { #prints _ => false }
                }

                #[inline(always)]
                fn reads_back(self, text: &::core::primitive::str) -> ::core::primitive::bool {
                    use __rt::Lacking as _;
                    match self { #checks _ => false }
                }

                #[inline]
                fn is_spelt(self, text: &::core::primitive::str) -> ::core::primitive::bool {
                    use __rt::Lacking as _;
                    match self { #spellings _ => false }
                }

                #[inline]
                fn identity(self) -> (::core::primitive::u32, ::core::primitive::usize, ::core::primitive::usize) {
                    match self { #identities Self::Never(never, _) => match never {} }
                }

                #[inline]
                fn describe(self) -> ::core::option::Option<__rt::String> {
                    use __rt::Lacking as _;
                    match self { #descriptions Self::Never(never, _) => match never {} }
                }
            }
        }
    }
}
