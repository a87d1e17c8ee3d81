//! The module of each public category.

use super::contexts::Contexts;
use super::{Emitter, number, parser};
use ambigram_model::diagnostic::Severity;
use ambigram_model::grammar::{Entry, Grammar};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::Name;
use ambigram_tables::Compiled;
use ambigram_tables::tables::lr::steps::Steps;
use ambigram_tables::unusable::{Direction, Unusable};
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

/// The public category whose functions are being emitted.
pub(super) struct Target<'a> {
    pub checked: &'a Grammar,
    pub signature: &'a Signature,
    /// The tables, and the index of the category among the public ones. Without them the grammar has
    /// errors, and the functions are stand-ins.
    pub compiled: Option<(&'a Compiled, usize)>,
}

/// Some functions of a public category.
#[derive(Default)]
pub(super) struct Functions {
    pub list: Vec<Function>,
    /// The code of those that have another form than a [`Function`].
    pub others: TokenStream,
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
        let target = Target { checked, signature: &signature, compiled };
        let Functions { mut list, others } = self.general_functions(&target);
        // Without a pattern for each token there is no text to read or write.
        if checked.reads_text() {
            list.splice(0..0, self.parsing(&target).into_iter().chain(self.generating(&target)));
        }
        list.extend(self.deterministic_functions(checked, &signature, compiled));
        let unusable = compiled.iter().flat_map(|(compiled, _)| &compiled.unusable);
        let unusable = unusable.filter(|own| own.category == entry.category).collect_vec();
        let functions = list.iter().map(|function| function.emit(compiled.is_none(), &unusable));
        let used =
            if checked.reads_text() { quote!((parse, generate)) } else { quote!(super::__parse) };
        let used = (checked.reads_text() || compiled.is_some()).then_some(used).into_iter();

        let name = module_name(entry);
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
            #others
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

    fn parsing(&self, &Target { checked, signature, compiled }: &Target<'_>) -> Vec<Function> {
        let Signature { lifetime, meaning } = signature;
        let Contexts { lifetimes, borrows_input, names, types, .. } =
            self.contexts(checked, &quote!(super::));
        let lifetime = lifetime.clone().or(borrows_input.then(|| quote!('input)));
        let [parse, parse_all] = match compiled {
            Some((compiled, index)) if compiled.parsing.steps.is_some() => {
                let start = number(Steps::start(index));
                let result = parser::result(&compiled.grammar, index);
                let parse = quote! {
                    let (__contexts, mut meanings) = ((#(#names,)*), ::core::default::Default::default());
                    super::__parse(#start, input, options, &mut meanings, __contexts)?;
                    __rt::Ok(#result)
                };
                let parse_all = quote! {
                    let options = options.clone();
                    ::core::iter::once_with(move || parse_with(input, #(#names,)* &options))
                };
                [parse, parse_all]
            }
            #[cfg(feature = "general")]
            Some((compiled, index)) => super::general::parsing(signature, compiled, index),
            _ => Default::default(),
        };
        let input = |lifetime: TokenStream| {
            vec![(quote!(input), quote!(&#lifetime ::core::primitive::str))]
        };
        let contexts = names.iter().map(|name| quote!(#name)).zip(types).collect_vec();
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
        ]
    }

    fn generating(&self, &Target { signature, compiled, .. }: &Target<'_>) -> Vec<Function> {
        let Signature { lifetime, meaning } = signature;
        let value = (quote!(value), quote!(&#meaning));
        let [first, all] = compiled.map_or_else(Default::default, |(compiled, index)| {
            #[cfg(feature = "general")]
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
