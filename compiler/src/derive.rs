//! `derive(Meaning)`: the conversions between a Rust type and its terms.
//!
//! Each variant gets a closure of its own. A debug build gives every temporary its own place in the
//! frame, so one `match` over a large enum would use up the stack after a few dozen levels.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Path, Type};

/// Expands `derive(Meaning)`.
pub fn derive_meaning(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut errors = Vec::new();
    let facade = facade(&input.attrs).unwrap_or_else(|error| {
        errors.push(error);
        None
    });
    let facade = facade.map_or_else(named_in_manifest, Path::into_token_stream);
    let mut constructors = constructors(&input, &mut errors);
    // A stand-in without constructors keeps the type's users from raising errors of their own.
    if !errors.is_empty() {
        constructors.clear();
    }
    let derivation = Derivation {
        input: &input,
        constructors,
        private: quote!(#facade::__private),
        writer: Ident::new("__writer", Span::mixed_site()),
        reader: Ident::new("__reader", Span::mixed_site()),
    };
    let mut output = derivation.implementation(!errors.is_empty());
    output.extend(errors.into_iter().map(Error::into_compile_error));
    output
}

fn named_in_manifest() -> TokenStream {
    let name = syn::parse_str::<Ident>(&crate::facade::name()).ok();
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
            variants.map(|(name, fields)| new(name, quote!(Self::#name), fields)).collect()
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
        if flattened(&field.ty).iter().any(|token| is_punct(token, '&')) {
            let message = "a meaning cannot borrow, since it outlives the term that it is read \
                           from; use an owned type such as `String`, `Box` or `Vec`";
            errors.push(Error::new_spanned(&field.ty, message));
        }
    }
    errors.extend(inner_attributes.into_iter().filter(is_ours).map(|attribute| {
        Error::new_spanned(attribute, "`#[ambigram]` belongs on the type itself")
    }));
    constructors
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
    private: TokenStream,
    writer: Ident,
    reader: Ident,
}

impl Derivation<'_> {
    fn implementation(&self, is_stand_in: bool) -> TokenStream {
        let Self { input, private, writer, reader, .. } = self;
        let name = &input.ident;
        let (parameters, arguments, clause) = input.generics.split_for_impl();
        let given = clause.into_iter().flat_map(|clause| &clause.predicates);
        let bounded = self.bounded_types();
        let write = if is_stand_in { quote!(#private::Ok(())) } else { self.write() };
        let read = self.read();
        quote! {
            #[automatically_derived]
            impl #parameters #private::Meaning for #name #arguments
            where #(#given,)* #(#bounded: #private::Meaning,)*
            {
                fn write_term(&self, #writer: &mut #private::Writer)
                    -> #private::Result<(), #private::MeaningError> { #write }

                fn read_term(#reader: #private::Reader<'_>)
                    -> #private::Result<Self, #private::MeaningError> { #read }
            }
        }
    }

    /// The types that must be meanings. To ask it of every field's type would send the trait solver
    /// round a recursive type for ever, so it is asked of parameters and their associated types.
    fn bounded_types(&self) -> Vec<TokenStream> {
        let fields = self.constructors.iter().flat_map(|constructor| constructor.fields);
        let fields: Vec<_> = fields.map(|field| (&field.ty, flattened(&field.ty))).collect();
        let is_recursive =
            |tokens: &[TokenTree]| tokens.iter().any(|token| is_word(token, &self.input.ident));
        let mut bounded = Vec::new();
        for parameter in self.input.generics.type_params().map(|parameter| &parameter.ident) {
            if !fields.iter().any(|(_, tokens)| projects(tokens, parameter)) {
                bounded.push(parameter.to_token_stream());
                continue;
            }
            let uses = fields.iter().filter(|(_, tokens)| {
                tokens.iter().any(|token| is_word(token, parameter)) && !is_recursive(tokens)
            });
            bounded.extend(uses.map(|(ty, _)| ty.to_token_stream()));
        }
        bounded
    }

    fn write(&self) -> TokenStream {
        let Self { private, writer, .. } = self;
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
                        #path { .. } => |#value, #writer| {
                            let #pattern = #value else { return #private::Ok(()) };
                            #body
                        }
                    }
                });
                quote! {
                    let #value: fn(&Self, &mut #private::Writer) -> _ = match self { #(#arms,)* };
                    #value(self, #writer)
                }
            }
        }
    }

    /// The pattern that takes a constructor apart, and the code that writes its term.
    fn write_constructor(&self, constructor: &Constructor<'_>) -> (TokenStream, TokenStream) {
        let (Self { private, writer, .. }, Constructor { name, path, fields }) =
            (self, constructor);
        let (members, parts) = (fields.members(), parts(fields));
        let pattern = quote!(#path { #(#members: #parts),* });
        let open = match fields {
            _ if fields.is_empty() => return (pattern, quote!(#writer.constant(#name))),
            Fields::Named(_) => quote!(record),
            _ => quote!(compound),
        };
        let steps = fields.iter().zip(&parts).map(|(field, part)| {
            let (ty, name) = (&field.ty, field.ident.iter().map(|name| name.unraw().to_string()));
            quote!(#(#writer.field(#name);)* <#ty as #private::Meaning>::write_term(#part, #writer)?;)
        });
        (pattern, quote!(#writer.#open(#name)?; #(#steps)* #writer.close()))
    }

    fn read(&self) -> TokenStream {
        let Self { private, reader, .. } = self;
        let wanted = self.input.ident.unraw().to_string();
        let read = Ident::new("__read", Span::mixed_site());
        let arms = self.constructors.iter().map(|constructor| {
            let (name, body) = (&constructor.name, self.read_constructor(constructor, &wanted));
            quote!(#private::Some(#name) => |#reader| { #body })
        });
        quote! {
            let #read: fn(&#private::Reader<'_>) -> #private::Result<Self, #private::MeaningError> =
                match #reader.name() {
                    #(#arms,)*
                    _ => |#reader| #private::Err(#reader.misfit(#wanted)),
                };
            #read(&#reader)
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
        let types = fields.iter().map(|field| &field.ty);
        quote! {
            #split
            #private::Ok(#path { #(#members: <#types as #private::Meaning>::read_term(#parts)?),* })
        }
    }
}

/// A variable for each field.
fn parts(fields: &Fields) -> Vec<Ident> {
    (0..fields.len()).map(|n| format_ident!("__part{n}", span = Span::mixed_site())).collect()
}
