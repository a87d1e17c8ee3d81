//! The module of each public category.

use super::contexts::Contexts;
use super::{Emitter, number, parser, ranking};
use crate::compilation::Compiled;
use crate::diagnostic::Severity;
use crate::grammar::{Entry, Grammar};
use crate::source::Name;
use crate::tables::lr::steps::Steps;
use crate::unusable::{Direction, Unusable};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// A public function, which comes with and without options.
pub(super) struct Function {
    pub name: &'static str,
    pub docs: &'static str,
    pub errors: &'static str,
    pub lifetimes: TokenStream,
    pub parameters: Vec<(TokenStream, TokenStream)>,
    pub output: TokenStream,
    pub body: TokenStream,
}

/// What the functions of one category are made of.
pub(super) struct Signature {
    /// `'input`, if the meaning borrows from the text.
    pub lifetime: Option<TokenStream>,
    pub meaning: TokenStream,
}

impl Function {
    /// The direction of the grammar that it needs, if it needs just one.
    fn direction(&self) -> Option<Direction> {
        [("parse", Direction::Parse), ("generate", Direction::Generate)]
            .into_iter()
            .find_map(|(stem, direction)| self.name.starts_with(stem).then_some(direction))
    }

    /// Its docs say so if its category is `unusable` in its direction.
    fn emit(&self, is_stand_in: bool, unusable: &[&Unusable]) -> TokenStream {
        let Self { name, docs, errors, lifetimes, parameters, output, body } = self;
        let (plain, with) = (format_ident!("{name}"), format_ident!("{name}_with"));
        let (names, types): (Vec<_>, Vec<_>) = parameters.iter().cloned().unzip();
        let errors = match unusable.iter().find(|own| Some(own.direction) == self.direction()) {
            Some(Unusable { message, .. }) => format!("# Errors\n\nIt always fails. {message}."),
            None => format!("# Errors\n\n{errors}"),
        };
        let with_docs = format!("[`{name}`] within the limits of `options`.");
        let body = match (is_stand_in, output.to_string().starts_with("impl")) {
            (false, _) => body,
            (true, false) => &quote!(::core::unreachable!()),
            (true, true) => &quote!(::core::iter::empty()),
        };
        // Being inline, a function that is never called is never compiled to machine code.
        quote! {
            #[doc = #docs]
            #[doc = ""]
            #[doc = #errors]
            #[inline]
            pub fn #plain<#lifetimes>(#(#names: #types),*) -> #output {
                #with(#(#names,)* &__rt::Options::new())
            }

            #[doc = #with_docs]
            #[doc = ""]
            #[doc = #errors]
            #[inline]
            pub fn #with<#lifetimes>(#(#names: #types,)* options: &__rt::Options) -> #output {
                #body
            }
        }
    }
}

pub(super) fn module_name(entry: &Entry) -> Ident {
    format_ident!("__category{}", entry.category.0)
}

/// An expression for the meaning that all the trees of `forest` have, within `options`.
fn only_meaning(signature: &Signature, compiled: &Compiled, index: usize) -> TokenStream {
    if compiled.grammar.has_features {
        return super::terms::only_meaning(compiled, index);
    }
    let (meaning, result) = (&signature.meaning, parser::result(&compiled.grammar, index));
    quote! {
        use __rt::Lacking as _;
        let compare = __rt::forest::Compare::<#meaning> { equals: |a, b| __rt::Probe(a).equals(b), describe: |value| __rt::Probe(value).describe() };
        forest.only_meaning::<super::__Meanings<'_>, _>(options, |meanings| #result, &compare)
    }
}

impl Emitter<'_> {
    pub(super) fn functions(&self, checked: &Grammar, compiled: Option<&Compiled>) -> TokenStream {
        checked
            .entries
            .iter()
            .enumerate()
            .map(|(index, entry)| {
                self.entry(checked, entry, compiled.map(|compiled| (compiled, index)))
            })
            .collect()
    }

    fn entry(
        &self,
        checked: &Grammar,
        entry: &Entry,
        compiled: Option<(&Compiled, usize)>,
    ) -> TokenStream {
        let category = checked.category(entry.category);
        let ty = entry.ty.or(category.ty);
        let first_error = self
            .context
            .diagnostics
            .sorted()
            .into_iter()
            .find(|diagnostic| diagnostic.severity == Severity::Error);
        // A type that is itself an error silences all that follows from it.
        let stand_in = first_error
            .filter(|_| ty.is_none())
            .map(|error| self.error(error))
            .map(|error| quote!(type Unknown = #error;));
        let meaning = match ty.map(|ty| self.ty(ty)) {
            Some(alias) => quote!(super::#alias),
            None if stand_in.is_some() => quote!(Unknown),
            None if category.means => quote!(__rt::Term),
            None => quote!(()),
        };
        let signature = Signature {
            lifetime: ty.filter(|&ty| self.context.types.borrows(ty)).map(|_| quote!('input)),
            meaning,
        };
        // What builds meanings from a forest has no contexts to give the actions.
        let is_free = checked.interface.contexts.is_empty();
        let only = compiled.map(|(compiled, index)| only_meaning(&signature, compiled, index));
        let only = only.unwrap_or_default();
        let ranking = (checked.has_weights() && is_free)
            .then(|| ranking::functions(&signature.meaning, &only));
        let [meanings @ .., forest] =
            super::lattice::functions(&signature.meaning, &only, compiled);
        let list = self
            .parsing(checked, &signature, &only, compiled)
            .into_iter()
            .chain(ranking.into_iter().flatten())
            .chain(meanings.into_iter().filter(|_| is_free).chain([forest]))
            .chain(super::explain::function(checked, compiled))
            .chain(self.generating(&signature, compiled))
            .chain([super::fragments::function(checked, compiled)])
            .chain(super::facts::functions(checked, compiled));
        // Without a pattern for each token there is no text to read or write.
        let list = list.filter(|_| checked.reads_text());
        let list = list.chain(self.deterministic_functions(checked, &signature, compiled));
        let unusable = compiled.iter().flat_map(|(compiled, _)| &compiled.unusable);
        let unusable: Vec<_> = unusable.filter(|own| own.category == entry.category).collect();
        let functions = list.map(|function| function.emit(compiled.is_none(), &unusable));
        let used =
            if checked.reads_text() { quote!((parse, generate)) } else { quote!(super::__parse) };
        let used = (checked.reads_text() || compiled.is_some()).then_some(used).into_iter();

        let (name, language) = (
            module_name(entry),
            checked.reads_text().then(|| super::language::functions(compiled)),
        );
        let repair =
            checked.reads_text().then(|| super::repair::functions(&signature, is_free, compiled));
        let summary = entry
            .docs
            .is_empty()
            .then(|| format!("Reads and writes the category `{}`.", category.name.text))
            .into_iter();
        let docs = entry.docs.iter().map(|&doc| self.fragment(doc));
        // The constant keeps what the grammar names from being reported as dead code.
        let private = quote!(#stand_in #(const _: () = { let _ = #used; };)*);
        let public = quote! {
            #(#functions)*
            #language
            #repair
            #[doc(hidden)]
            pub const __USED: () = ();
        };
        if let Some(module) = &self.local {
            return super::local::category(module, &name, private, public);
        }
        quote! {
            #(#docs)*
            #(#[doc = #summary])*
            pub mod #name {
                use super::__rt;
                #private
                #public
            }
        }
    }

    /// Gives the module of each public category its name.
    pub(super) fn exports(&self, checked: &Grammar) -> TokenStream {
        let name = |entry: &Entry| &checked.category(entry.category).name;
        let export = |entry: &Entry| {
            // NLTK names its categories in capitals, and Rust its modules in lower case.
            let lower = Name { text: name(entry).text.to_lowercase(), ..name(entry).clone() };
            let is_free = checked
                .entries
                .iter()
                .filter(|other| name(other).text.to_lowercase() == lower.text)
                .count()
                == 1;
            let lower = (checked.splits_on_space && is_free && lower.text != name(entry).text)
                .then_some(&lower);
            let (visibility, module) = (
                entry
                    .visibility
                    .map_or(quote!(pub), |tokens| self.context.sources.fragment(tokens).clone()),
                module_name(entry),
            );
            // Our own span keeps lints about these lines out of the user's crate.
            let ours = |mut token: TokenTree| {
                token.set_span(Span::call_site().located_at(token.span()));
                token
            };
            let lines = [name(entry)].into_iter().chain(lower).map(|name| {
                let name = self.context.sources.ident(name);
                quote!(#[doc(inline)] #visibility use self::__grammar::#module as #name; const _: () = #name::__USED;)
            });
            lines.flatten().map(ours).collect::<TokenStream>()
        };
        checked.entries.iter().map(export).collect()
    }

    fn parsing(
        &self,
        checked: &Grammar,
        Signature { lifetime, meaning }: &Signature,
        only_meaning: &TokenStream,
        compiled: Option<(&Compiled, usize)>,
    ) -> Vec<Function> {
        let Contexts { lifetimes, borrows_input, names, types, .. } =
            self.contexts(checked, &quote!(super::));
        let lifetime = lifetime.clone().or(borrows_input.then(|| quote!('input)));
        let [forest, parse, parse_all] = compiled.map_or_else(Default::default, |(compiled, index)| {
            if compiled.grammar.has_features {
return Self::term_parsing(compiled, index);
}
let (start, entry, grammar) = (number(Steps::start(index)), number(index), &compiled.grammar);
            let result = parser::result(grammar, index);
            let take = quote!(|meanings| #result);
            let forest = quote!(super::__parser().scanned_forest::<super::__Scanner>(#entry, input, options));
            if compiled.parsing.steps.is_some() {
                let parse = quote! {
                    let (__contexts, mut meanings) = ((#(#names,)*), ::core::default::Default::default());
                    super::__parse(#start, input, options, &mut meanings, __contexts)?;
                    __rt::Ok(#result)
                };
                return [forest, parse, quote!(let options = options.clone(); ::core::iter::once_with(move || parse_with(input, #(#names,)* &options)))];
            }
            let parse = ranking::choose(grammar, only_meaning);
            let parse = if grammar.has_meanings() { parse } else { quote!(forest_with(input, options).map(|_| ())) };
            [forest, parse, quote!(__rt::forest::Meanings::<super::__Meanings<'_>, _>::new(forest_with(input, options), options, #take))]
        });
        let input = |lifetime: TokenStream| {
            vec![(quote!(input), quote!(&#lifetime ::core::primitive::str))]
        };
        let contexts: Vec<_> = names.iter().map(|name| quote!(#name)).zip(types).collect();
        let errors = "Where `input` goes wrong, and what could have come there.";
        vec![
            Function {
                name: "parse",
                docs: "The meaning of `input`, all of which must be of this category.",
                errors: "Where `input` goes wrong and what could have come there, or two of its meanings if it has several.",
                lifetimes: quote!(#(#lifetimes,)* #lifetime),
                parameters: [input(quote!(#lifetime)), contexts.clone()].concat(),
                output: quote!(__rt::Result<#meaning, __rt::ParseError>),
                body: parse,
            },
            Function {
                name: "parse_all",
                docs: "The meaning of each tree of `input`, lazily: actions run only for the trees that are taken.",
                errors: "A tree on which an action fails gives that error. If there is no tree, the only item says why.",
                lifetimes: quote!('input, #(#lifetimes),*),
                parameters: [input(quote!('input)), contexts].concat(),
                output: quote!(impl ::core::iter::Iterator<Item = __rt::Result<#meaning, __rt::ParseError>> + use<'input, #(#lifetimes),*>),
                body: parse_all,
            },
            Function {
                name: "forest",
                docs: "All the trees of `input`, packed, to be counted, listed or walked. No action is run.",
                errors,
                lifetimes: quote!('input),
                parameters: input(quote!('input)),
                output: quote!(
                    __rt::Result<__rt::forest::Forest<'static, 'input>, __rt::ParseError>
                ),
                body: forest,
            },
        ]
    }

    fn generating(
        &self,
        Signature { lifetime, meaning }: &Signature,
        compiled: Option<(&Compiled, usize)>,
    ) -> Vec<Function> {
        let value = (quote!(value), quote!(&#meaning));
        let [first, all] = compiled.map_or_else(Default::default, |(compiled, index)| {
            if compiled.grammar.has_features {
                let texts = Self::term_texts(compiled, index);
                return [quote!(#texts.first()), texts];
            }
            let category = compiled.spoken().entries[index].category;
            let (part, wanted) =
                (self.whole(compiled, category, &quote!(value)), number(category.0));
            [quote!(generate), quote!(generate_all)]
                .map(|method| quote!(super::__generator().#method(#part, #wanted, options)))
        });
        let errors = "The part of `value` that the grammar cannot say.";
        vec![
            Function {
                name: "generate",
                docs: "The text that is parsed as `value`, by the first rules that can say it.",
                errors,
                lifetimes: quote!(#lifetime),
                parameters: vec![value.clone()],
                output: quote!(__rt::Result<__rt::String, __rt::GenerateError>),
                body: first,
            },
            Function {
                name: "generate_into",
                docs: "Writes the text of [`generate`] to `out`. Nothing is written unless all of `value` can be said.",
                errors: "The part of `value` that the grammar cannot say, or that `out` failed.",
                lifetimes: quote!(#lifetime),
                parameters: vec![
                    value.clone(),
                    (quote!(out), quote!(&mut (impl ::core::fmt::Write + ?::core::marker::Sized))),
                ],
                output: quote!(__rt::Result<(), __rt::GenerateError>),
                body: quote!(__rt::Ok(::core::fmt::Write::write_str(
                    out,
                    &generate_with(value, options)?
                )?)),
            },
            Function {
                name: "generate_all",
                docs: "Every different text that is parsed as `value`, lazily, without brackets that are not needed.",
                errors: "If there is none, the only item names the part of `value` that the grammar cannot say.",
                lifetimes: quote!('value, #lifetime),
                parameters: vec![(quote!(value), quote!(&'value #meaning))],
                output: quote!(impl ::core::iter::Iterator<Item = __rt::Result<__rt::String, __rt::GenerateError>> + use<'value, #lifetime>),
                body: all,
            },
        ]
    }
}
