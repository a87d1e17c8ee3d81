//! The code that writes a value as a term, and reads it from one.
//!
//! Each variant gets a closure of its own. A debug build gives every temporary its own place in the
//! frame, so one `match` over a large enum would use up the stack after a few dozen levels.
//!
//! ```text
//! let __read: fn(&Reader<'_>) -> Result<Self, MeaningError> = match __reader.name() {
//!     Some("Int") => |__reader| {
//!         let [__part0] = __reader.numbered("Expr")?;
//!         Ok(Self::Int { 0: <i64 as Meaning>::read_term(__part0)? })
//!     },
//!     _ => |__reader| Err(__reader.misfit("Expr")),
//! };
//! __read(&__reader)
//! ```

use super::constructors::{Constructor, Field};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// A variable of the emitted code, which the user's own code cannot name.
fn variable(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// What writes the bodies of the two methods of `Meaning`, or those of `Borrowing`.
pub(super) struct Bodies<'a> {
    /// The path of the runtime.
    rt: &'a TokenStream,
    constructors: &'a [Constructor<'a>],
    /// The parameters of the methods.
    pub writer: Ident,
    pub reader: Ident,
    /// Only those of `Borrowing` have this one, for the strings that may be borrowed.
    pub strings: Option<Ident>,
    strings_type: Option<TokenStream>,
}

impl<'a> Bodies<'a> {
    /// They are for `Borrowing` if there is a lifetime of the `text`.
    pub fn new(
        rt: &'a TokenStream,
        constructors: &'a [Constructor<'a>],
        text: Option<&Lifetime>,
    ) -> Self {
        Self {
            rt,
            constructors,
            writer: variable("__writer"),
            reader: variable("__reader"),
            strings: text.map(|_| variable("__strings")),
            strings_type: text.map(|text| quote!(#rt::Strings<#text>)),
        }
    }

    /// The body that writes `self`.
    pub fn write(&self) -> TokenStream {
        match self.constructors {
            [] => quote!(match *self {}),
            [only] => {
                let pattern = pattern(only);
                let body = self.write_constructor(only);
                quote! {
                    let #pattern = self;
                    #body
                }
            }
            several if several.iter().all(|own| own.fields.is_empty()) => self.write_constant(),
            _ => self.write_variant(),
        }
    }

    fn write_constant(&self) -> TokenStream {
        let writer = &self.writer;
        let mut arms = TokenStream::new();
        for Constructor { name, path, .. } in self.constructors {
            arms.extend(quote!(#path {} => #name,));
        }
        quote!(#writer.constant(match self { #arms }))
    }

    fn write_variant(&self) -> TokenStream {
        let Self { rt, writer, strings, .. } = self;
        let value = variable("__value");
        let mut arms = TokenStream::new();
        for constructor in self.constructors {
            let path = &constructor.path;
            let pattern = pattern(constructor);
            let body = self.write_constructor(constructor);
            arms.extend(quote! {
                #path { .. } => |#value, #writer, #strings| {
                    let #pattern = #value else { return #rt::Ok(()) };
                    #body
                },
            });
        }
        let strings_type = self.strings_type.as_ref().map(|ty| quote!(&mut #ty));
        quote! {
            let #value: fn(&Self, &mut #rt::Writer, #strings_type) -> _ = match self { #arms };
            #value(self, #writer, #strings)
        }
    }

    /// The code that writes the term of a constructor whose fields are in their variables.
    fn write_constructor(&self, Constructor { name, fields, .. }: &Constructor<'_>) -> TokenStream {
        let writer = &self.writer;
        let Some(first) = fields.first() else { return quote!(#writer.constant(#name)) };
        let open = if first.label.is_some() { quote!(record) } else { quote!(compound) };
        let mut steps = TokenStream::new();
        for field in fields {
            if let Some(label) = &field.label {
                steps.extend(quote! { #writer.field(#label); });
            }
            let write = self.write_field(field);
            steps.extend(quote! { (#write)?; });
        }
        quote! {
            #writer.#open(#name)?;
            #steps
            #writer.close()
        }
    }

    fn write_field(&self, field: &Field<'_>) -> TokenStream {
        let Self { rt, writer, strings, .. } = self;
        let Field { variable, first_spelling: ty, .. } = field;
        if self.may_borrow(field) {
            self.call_borrowing(ty, &quote!(write(#variable, #writer, #strings)))
        } else {
            quote!(<#ty as #rt::Meaning>::write_term(#variable, #writer))
        }
    }

    /// The body that reads a value. `wanted` is the name of its type, for messages.
    pub fn read(&self, wanted: &str) -> TokenStream {
        let Self { rt, reader, strings, .. } = self;
        let mut arms = TokenStream::new();
        for constructor in self.constructors {
            let name = &constructor.name;
            let body = self.read_constructor(constructor, wanted);
            arms.extend(quote!(#rt::Some(#name) => |#reader, #strings| { #body },));
        }
        let read = variable("__read");
        let strings_type = self.strings_type.as_ref().map(|ty| quote!(&#ty));
        quote! {
            let #read: fn(&#rt::Reader<'_>, #strings_type) -> #rt::Result<Self, #rt::MeaningError> =
                match #reader.name() {
                    #arms
                    _ => |#reader, #strings| #rt::Err(#reader.misfit(#wanted)),
                };
            #read(&#reader, #strings)
        }
    }

    fn read_constructor(&self, constructor: &Constructor<'_>, wanted: &str) -> TokenStream {
        let Self { rt, reader, .. } = self;
        let mut variables = TokenStream::new();
        let mut labels = TokenStream::new();
        let mut values = TokenStream::new();
        for field in &constructor.fields {
            let Field { member, variable, .. } = field;
            let value = self.read_field(field);
            variables.extend(quote!(#variable,));
            values.extend(quote!(#member: (#value)?,));
            if let Some(label) = &field.label {
                labels.extend(quote!(#label,));
            }
        }
        let take_apart = if variables.is_empty() {
            quote! { #reader.unit(#wanted)?; }
        } else if labels.is_empty() {
            quote! { let [#variables] = #reader.numbered(#wanted)?; }
        } else {
            quote! { let [#variables] = #reader.named(#wanted, &[#labels])?; }
        };
        let path = &constructor.path;
        quote! {
            #take_apart
            #rt::Ok(#path { #values })
        }
    }

    fn read_field(&self, field: &Field<'_>) -> TokenStream {
        let Self { rt, strings, .. } = self;
        let Field { variable, first_spelling: ty, .. } = field;
        if self.may_borrow(field) {
            self.call_borrowing(ty, &quote!(read(#variable, #strings)))
        } else {
            quote!(<#ty as #rt::Meaning>::read_term(#variable))
        }
    }

    fn may_borrow(&self, Field { ty, .. }: &Field<'_>) -> bool {
        self.strings.is_some() && (ty.has_lifetime() || ty.has_parameter() || ty.mentions_self())
    }

    /// A method `call` for a field of the type `ty`. With `OwnedField` in scope, it also serves a
    /// type that is a `Meaning` and no `Borrowing`.
    fn call_borrowing(&self, ty: &TokenStream, call: &TokenStream) -> TokenStream {
        let rt = self.rt;
        quote! {{
            use #rt::OwnedField as _;
            #rt::Field::<#ty>::NEW.#call
        }}
    }
}

/// The pattern that binds the fields of a constructor to their variables.
fn pattern(Constructor { path, fields, .. }: &Constructor<'_>) -> TokenStream {
    let mut bindings = TokenStream::new();
    for Field { member, variable, .. } in fields {
        bindings.extend(quote!(#member: #variable,));
    }
    quote!(#path { #bindings })
}
