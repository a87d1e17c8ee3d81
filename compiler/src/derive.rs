//! `derive(Meaning)`: the conversions between a Rust type and its terms.
//!
//! Each variant gets a closure of its own. A debug build gives every temporary its own place in the
//! frame, so one `match` over a large enum would use up the stack after a few dozen levels.

use ambigram_model::context::Package;
use ambigram_model::sets::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeMap;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Lifetime, Path, Type};

/// Expands `derive(Meaning)`.
pub fn derive_meaning(input: TokenStream, package: Package) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let facade = facade(&input.attrs).unwrap_or_else(|error| {
        errors.push(error);
        None
    });
    let facade = facade.map_or_else(|| named_in_manifest(package), Path::into_token_stream);
    let mut constructors = constructors(&input, &mut errors);
    // A stand-in without constructors keeps the type's users from raising errors of their own.
    if !errors.is_empty() {
        constructors.clear();
    }
    let fields = constructors.iter().flat_map(|constructor| constructor.fields).rev();
    let derivation = Derivation {
        input: &input,
        first_spellings: fields.map(|it| (it.ty.to_token_stream().to_string(), &it.ty)).collect(),
        constructors,
        private: quote!(#facade::__private),
        writer: Ident::new("__writer", Span::mixed_site()),
        reader: Ident::new("__reader", Span::mixed_site()),
        strings: None,
    };
    let mut output = derivation.implementations(!errors.is_empty());
    output.extend(errors.into_iter().map(Error::into_compile_error));
    output
}

fn named_in_manifest(package: Package) -> TokenStream {
    let name = syn::parse_str::<Ident>(&ambigram_front::facade::name(package)).ok();
    name.map_or(quote!(::ambigram), |name| quote!(::#name))
}

fn is_ours(attribute: &&Attribute) -> bool {
    attribute.path().is_ident("ambigram")
}

/// The path in `#[ambigram(crate = path)]`.
fn facade(attributes: &[Attribute]) -> syn::Result<Option<Path>> {
    let mut facade = None;
    for attribute in attributes.iter().filter(is_ours) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("crate") {
                return Err(meta.error("the only option is `crate = path`"));
            }
            if facade.is_some() {
                return Err(meta.error("the crate is named twice"));
            }
            let value = meta.value()?;
            if value.peek(syn::LitStr) {
                return Err(value.error("write the crate's path without quotes"));
            }
            facade = Some(Path::parse_mod_style(value)?);
            Ok(())
        })?;
    }
    Ok(facade)
}

/// A struct, or a variant of an enum.
struct Constructor<'i> {
    /// The name in terms.
    name: String,
    path: TokenStream,
    fields: &'i Fields,
}

fn constructors<'i>(input: &'i DeriveInput, errors: &mut Vec<Error>) -> Vec<Constructor<'i>> {
    let new =
        |name: &Ident, path, fields| Constructor { name: name.unraw().to_string(), path, fields };
    let mut inner_attributes = Vec::new();
    let constructors = match &input.data {
        Data::Struct(data) => vec![new(&input.ident, quote!(Self), &data.fields)],
        Data::Enum(data) => {
            inner_attributes.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
            let variants = data.variants.iter().map(|variant| (&variant.ident, &variant.fields));
            variants.map(|(name, fields)| new(name, quote!(Self::#name), fields)).collect_vec()
        }
        Data::Union(data) => {
            let message = "a union cannot be a meaning, since nothing tells which field it holds; \
                           use an enum";
            errors.push(Error::new(data.union_token.span, message));
            Vec::new()
        }
    };
    for field in constructors.iter().flat_map(|constructor| constructor.fields) {
        inner_attributes.extend(&field.attrs);
        if !borrows_only_text(&flattened(&field.ty), input) {
            let message = "a meaning can borrow only a `&str`, with a lifetime of its type; use an \
                           owned type such as `String`, `Box` or `Vec`";
            errors.push(Error::new_spanned(&field.ty, message));
        }
    }
    errors.extend(inner_attributes.into_iter().filter(is_ours).map(|attribute| {
        Error::new_spanned(attribute, "`#[ambigram]` belongs on the type itself")
    }));
    constructors
}

/// Whether each reference among the tokens of a type is a `&'a str`, where `input` declares `'a`.
fn borrows_only_text(tokens: &[TokenTree], input: &DeriveInput) -> bool {
    let mut references = (0..tokens.len()).filter(|&at| is_punct(&tokens[at], '&'));
    references.all(|at| match &tokens[at + 1..] {
        [_, lifetime, target, ..] => {
            input.generics.lifetimes().any(|own| is_word(lifetime, &own.lifetime.ident))
                && is_word(target, "str")
        }
        _ => false,
    })
}

/// The tokens of a type without its brackets.
fn flattened(ty: &Type) -> Vec<TokenTree> {
    let (mut tokens, mut open) = (Vec::new(), vec![ty.to_token_stream().into_iter()]);
    while let Some(rest) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) => tokens.push(token),
            None => drop(open.pop()),
        }
    }
    tokens
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn is_word(token: &TokenTree, word: &(impl ToString + ?Sized)) -> bool {
    matches!(token, TokenTree::Ident(ident) if *ident == word.to_string())
}

/// Whether the tokens hold `T::Item` or `<T as Trait>::Item` for this parameter `T`.
fn projects(tokens: &[TokenTree], parameter: &Ident) -> bool {
    tokens.windows(2).any(|pair| {
        is_word(&pair[0], parameter) && (is_punct(&pair[1], ':') || is_word(&pair[1], "as"))
    })
}

struct Derivation<'i> {
    input: &'i DeriveInput,
    constructors: Vec<Constructor<'i>>,
    /// The first field with each type, by its text. All name the type by those tokens, so that
    /// rustc reports a type that is no `Meaning` once.
    first_spellings: BTreeMap<String, &'i Type>,
    private: TokenStream,
    writer: Ident,
    reader: Ident,
    /// The strings that may be borrowed, while `Borrowing` is being written and not `Meaning`.
    strings: Option<Ident>,
}

impl Derivation<'_> {
    fn implementations(mut self, is_stand_in: bool) -> TokenStream {
        let (meaning, regular) = (self.meaning(is_stand_in), self.regular());
        self.strings = Some(Ident::new("__strings", Span::mixed_site()));
        let borrowing = self.borrowing(is_stand_in);
        quote!(#meaning #borrowing #regular)
    }

    /// The types of the fields, each with its tokens.
    fn field_types(&self) -> impl Iterator<Item = (&Type, Vec<TokenTree>)> {
        let fields = self.constructors.iter().flat_map(|constructor| constructor.fields);
        fields.map(|field| (&field.ty, flattened(&field.ty)))
    }

    fn is_recursive(&self, tokens: &[TokenTree]) -> bool {
        tokens.iter().any(|token| is_word(token, &self.input.ident) || is_word(token, "Self"))
    }

    fn has_lifetime(&self, tokens: &[TokenTree]) -> bool {
        let is_own =
            |name| self.input.generics.lifetimes().any(|it| is_word(name, &it.lifetime.ident));
        tokens.windows(2).any(|pair| is_punct(&pair[0], '\'') && is_own(&pair[1]))
    }

    fn has_parameter(&self, tokens: &[TokenTree]) -> bool {
        let is_own = |name| self.input.generics.type_params().any(|own| is_word(name, &own.ident));
        tokens.iter().any(is_own)
    }

    /// The implementation of `Meaning`, unless the type borrows. One with a lifetime has it only
    /// where the fields with that lifetime do.
    fn meaning(&self, is_stand_in: bool) -> Option<TokenStream> {
        let Self { input, private, writer, reader, .. } = self;
        let name = &input.ident;
        let (parameters, arguments, clause) = input.generics.split_for_impl();
        let given = clause.into_iter().flat_map(|clause| &clause.predicates);
        let mut bounded = self.bounded_types();
        for (ty, tokens) in self.field_types().filter(|field| self.has_lifetime(&field.1)) {
            if self.is_recursive(&tokens) || tokens.iter().any(|token| is_punct(token, '&')) {
                return None;
            }
            bounded.push(ty.to_token_stream());
        }
        let write = if is_stand_in { quote!(#private::Ok(())) } else { self.write() };
        let read = self.read();
        Some(quote! {
            #[automatically_derived]
            impl #parameters #private::Meaning for #name #arguments
            where #(#given,)* #(#bounded: #private::Meaning,)*
            {
                fn write_term(&self, #writer: &mut #private::Writer)
                    -> #private::Result<(), #private::MeaningError> { #write }

                fn read_term(#reader: #private::Reader<'_>)
                    -> #private::Result<Self, #private::MeaningError> { #read }
            }
        })
    }

    /// The implementation of `Borrowing`. All the type's lifetimes are that of the text.
    fn borrowing(&self, is_stand_in: bool) -> TokenStream {
        let Self { input, private, writer, reader, strings, .. } = self;
        let lifetimes = input.generics.lifetimes().map(|own| &own.lifetime).collect_vec();
        let text = self.text_lifetime();
        let others = lifetimes.iter().skip(1).map(|own| quote!(#own: #text, #text: #own,));

        let mut bounded = self.bounded_types();
        let is_generic = !lifetimes.is_empty() || input.generics.type_params().next().is_some();
        if lifetimes.is_empty() {
            // A field such as `Wrapper<T>` may be a `Meaning` and no more.
            let fields = self.field_types().filter(|(_, tokens)| self.has_parameter(tokens));
            let fields = fields.filter(|(_, tokens)| !self.is_recursive(tokens));
            bounded.extend(fields.map(|(ty, _)| ty.to_token_stream()));
        }
        let (write, read) = match (is_generic, is_stand_in) {
            (true, true) => (quote!(#private::Ok(())), self.read()),
            (true, false) => (self.write(), self.read()),
            (false, _) => (
                quote!(#private::Meaning::write_term(self, #writer)),
                quote!(#private::Meaning::read_term(#reader)),
            ),
        };
        let name = &input.ident;
        let (parameters, arguments, clause) = input.generics.split_for_impl();
        // Our own lifetime goes first, between the angle brackets.
        let own = lifetimes.is_empty().then(|| quote!(#text,));
        let mut parameters = parameters.into_token_stream().into_iter().skip(1).collect_vec();
        parameters.pop();
        let given = clause.into_iter().flat_map(|clause| &clause.predicates);
        quote! {
            #[automatically_derived]
            impl<#own #(#parameters)*> #private::Borrowing<#text> for #name #arguments
            where #(#given,)* #(#others)* #(#bounded: #private::Borrowing<#text>,)*
            {
                #[inline]
                fn lend(&self, #writer: &mut #private::Writer, #strings: &mut #private::Strings<#text>)
                    -> #private::Result<(), #private::MeaningError> { #write }

                #[inline]
                fn borrow(#reader: #private::Reader<'_>, #strings: &#private::Strings<#text>)
                    -> #private::Result<Self, #private::MeaningError> { #read }
            }
        }
    }

    /// The implementation of `Regular`, by which a grammar finds the true name of an alias.
    fn regular(&self) -> TokenStream {
        let Self { input, private, .. } = self;
        let name = &input.ident;
        let (parameters, arguments, clause) = input.generics.split_for_impl();
        let has_braces_or_parts = |own: &&Constructor<'_>| !matches!(own.fields, Fields::Unit);
        let constructors = self.constructors.iter().filter(has_braces_or_parts).map(|own| {
            let label = |field: &syn::Field| field.ident.as_ref().map(|it| it.unraw().to_string());
            let labels = own.fields.iter().map(|field| label(field).unwrap_or_default());
            let name = &own.name;
            quote!(#private::fit::Constructor { name: #name, fields: &[#(#labels),*] })
        });
        quote! {
            #[automatically_derived]
            impl #parameters #private::fit::Regular for #name #arguments #clause {
                const CONSTRUCTORS: &'static [#private::fit::Constructor] = &[#(#constructors),*];
            }
        }
    }

    /// An expression that `writes` the field `part`, or else reads a field from `part`.
    fn convert(&self, ty: &Type, part: &Ident, writes: bool) -> TokenStream {
        let Self { private, writer, strings, .. } = self;
        let ty = &self.first_spellings[&ty.to_token_stream().to_string()];
        let tokens = flattened(ty);
        let may_borrow = self.has_lifetime(&tokens) || self.has_parameter(&tokens);
        let may_borrow = may_borrow || tokens.iter().any(|token| is_word(token, "Self"));
        match (strings.as_ref().filter(|_| may_borrow), writes) {
            (None, true) => quote!(<#ty as #private::Meaning>::write_term(#part, #writer)),
            (None, false) => quote!(<#ty as #private::Meaning>::read_term(#part)),
            (Some(strings), _) => {
                let call = match writes {
                    true => quote!(write(#part, #writer, #strings)),
                    false => quote!(read(#part, #strings)),
                };
                quote!({ use #private::OwnedField as _; #private::Field::<#ty>::NEW.#call })
            }
        }
    }

    /// The types that must be meanings. To ask it of every field's type would send the trait solver
    /// round a recursive type for ever, so it is asked of parameters and their associated types.
    fn bounded_types(&self) -> Vec<TokenStream> {
        let fields = self.field_types().collect_vec();
        let mut bounded = Vec::new();
        for parameter in self.input.generics.type_params().map(|parameter| &parameter.ident) {
            if !fields.iter().any(|(_, tokens)| projects(tokens, parameter)) {
                bounded.push(parameter.to_token_stream());
                continue;
            }
            let uses = fields.iter().filter(|(_, tokens)| {
                tokens.iter().any(|token| is_word(token, parameter)) && !self.is_recursive(tokens)
            });
            bounded.extend(uses.map(|(ty, _)| ty.to_token_stream()));
        }
        bounded
    }

    /// The type of the strings, while `Borrowing` is being written.
    fn strings_type(&self) -> Option<TokenStream> {
        let (private, text) = (&self.private, self.text_lifetime());
        self.strings.as_ref().map(|_| quote!(#private::Strings<#text>))
    }

    /// The lifetime of the text: the type's first, or else one of our own.
    fn text_lifetime(&self) -> Lifetime {
        let first = self.input.generics.lifetimes().next().map(|own| own.lifetime.clone());
        first.unwrap_or_else(|| Lifetime::new("'__input", Span::call_site()))
    }

    fn write(&self) -> TokenStream {
        let Self { private, writer, strings, .. } = self;
        match &self.constructors[..] {
            [] => quote!(match *self {}),
            [only] => {
                let (pattern, body) = self.write_constructor(only);
                quote!(let #pattern = self; #body)
            }
            several if several.iter().all(|constructor| constructor.fields.is_empty()) => {
                let arms =
                    several.iter().map(|Constructor { name, path, .. }| quote!(#path {} => #name));
                quote!(#writer.constant(match self { #(#arms,)* }))
            }
            several => {
                let value = Ident::new("__value", Span::mixed_site());
                let arms = several.iter().map(|constructor| {
                    let (path, (pattern, body)) =
                        (&constructor.path, self.write_constructor(constructor));
                    quote! {
                        #path { .. } => |#value, #writer, #strings| {
                            let #pattern = #value else { return #private::Ok(()) };
                            #body
                        }
                    }
                });
                let lent = self.strings_type().map(|ty| quote!(&mut #ty));
                quote! {
                    let #value: fn(&Self, &mut #private::Writer, #lent) -> _ = match self { #(#arms,)* };
                    #value(self, #writer, #strings)
                }
            }
        }
    }

    /// The pattern that takes a constructor apart, and the code that writes its term.
    fn write_constructor(&self, constructor: &Constructor<'_>) -> (TokenStream, TokenStream) {
        let (writer, Constructor { name, path, fields }) = (&self.writer, constructor);
        let (members, parts) = (fields.members(), parts(fields));
        let pattern = quote!(#path { #(#members: #parts),* });
        let open = match fields {
            _ if fields.is_empty() => return (pattern, quote!(#writer.constant(#name))),
            Fields::Named(_) => quote!(record),
            _ => quote!(compound),
        };
        let steps = fields.iter().zip(&parts).map(|(field, part)| {
            let name = field.ident.iter().map(|name| name.unraw().to_string());
            let write = self.convert(&field.ty, part, true);
            quote!(#(#writer.field(#name);)* (#write)?;)
        });
        (pattern, quote!(#writer.#open(#name)?; #(#steps)* #writer.close()))
    }

    fn read(&self) -> TokenStream {
        let Self { private, reader, strings, .. } = self;
        let lent = self.strings_type().map(|ty| quote!(&#ty));
        let wanted = self.input.ident.unraw().to_string();
        let read = Ident::new("__read", Span::mixed_site());
        let arms = self.constructors.iter().map(|constructor| {
            let (name, body) = (&constructor.name, self.read_constructor(constructor, &wanted));
            quote!(#private::Some(#name) => |#reader, #strings| { #body })
        });
        quote! {
            let #read: fn(&#private::Reader<'_>, #lent) -> #private::Result<Self, #private::MeaningError> =
                match #reader.name() {
                    #(#arms,)*
                    _ => |#reader, #strings| #private::Err(#reader.misfit(#wanted)),
                };
            #read(&#reader, #strings)
        }
    }

    fn read_constructor(&self, constructor: &Constructor<'_>, wanted: &str) -> TokenStream {
        let (Self { private, reader, .. }, Constructor { path, fields, .. }) = (self, constructor);
        let (members, parts) = (fields.members(), parts(fields));
        let split = match fields {
            _ if fields.is_empty() => quote!(#reader.unit(#wanted)?;),
            Fields::Named(_) => {
                let names = fields.iter().flat_map(|field| &field.ident);
                let names = names.map(|name| name.unraw().to_string());
                quote!(let [#(#parts),*] = #reader.named(#wanted, &[#(#names),*])?;)
            }
            _ => quote!(let [#(#parts),*] = #reader.numbered(#wanted)?;),
        };
        let values = fields.iter().zip(&parts).map(|(it, part)| self.convert(&it.ty, part, false));
        quote! {
            #split
            #private::Ok(#path { #(#members: (#values)?),* })
        }
    }
}

/// A variable for each field.
fn parts(fields: &Fields) -> Vec<Ident> {
    (0..fields.len()).map(|n| format_ident!("__part{n}", span = Span::mixed_site())).collect_vec()
}
