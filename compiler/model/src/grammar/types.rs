//! The Rust types of meanings, as far as their spelling tells.

use crate::index::index_types;
use crate::sets::FastMap;
use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

index_types! {
    /// A type. Two that are spelt alike have one id.
    TypeId,
}

/// How the generator looks at a meaning, once it has looked through any pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    /// As it is.
    Plain(TypeId),
    /// As a slice of these items.
    Slice(TypeId),
    /// As an `Option` of a reference to this.
    Optional(TypeId),
}

struct Type {
    tokens: TokenStream,
    text: String,
    /// The last name of its path, if it is one.
    name: Option<String>,
    /// Its only type argument.
    argument: Option<TypeId>,
    /// Whether it is a tuple of two.
    is_pair: bool,
}

/// All the types that a grammar writes or implies.
#[derive(Default)]
pub struct Types {
    all: Vec<Type>,
    by_text: FastMap<String, TypeId>,
    too_large: Vec<TypeId>,
}

/// How many brackets and operators a type has, each of which may hold a type within it.
fn marks(tokens: TokenStream) -> usize {
    // These can open an expression without a bracket.
    const OPENERS: [&str; 6] = ["break", "if", "match", "return", "while", "yield"];
    let mut count = 0;
    for token in tokens {
        count += match token {
            TokenTree::Group(group) => 1 + marks(group.stream()),
            TokenTree::Punct(punct) => {
                usize::from(!matches!(punct.as_char(), ':' | ',' | '\'' | '>'))
            }
            TokenTree::Ident(word) => usize::from(OPENERS.iter().any(|opener| word == opener)),
            TokenTree::Literal(_) => 0,
        };
    }
    count
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

impl Types {
    /// The most brackets and operators of a type. Reading one recurses, and one that is inferred
    /// can double from category to category.
    pub const MOST_MARKS: usize = 128;

    /// Whether `tokens` spell a type with more than [`MOST_MARKS`](Self::MOST_MARKS).
    pub fn spells_too_large(tokens: &TokenStream) -> bool {
        marks(tokens.clone()) > Self::MOST_MARKS
    }

    /// Whether this type has more than [`MOST_MARKS`](Self::MOST_MARKS).
    pub fn is_too_large(&self, ty: TypeId) -> bool {
        self.too_large.contains(&ty)
    }

    /// Whether some type that was put together from others is too large.
    pub fn has_too_large(&self) -> bool {
        !self.too_large.is_empty()
    }

    /// Gives each lifetime the name that `name` makes of the written one, if there is any.
    pub fn name_lifetimes(
        tokens: TokenStream,
        name: &mut dyn FnMut(Option<&str>) -> String,
    ) -> TokenStream {
        let mut named = Vec::new();
        let mut rest = tokens.into_iter().peekable();
        while let Some(token) = rest.next() {
            let span = token.span();
            match token {
                TokenTree::Group(group) => {
                    let mut inner =
                        Group::new(group.delimiter(), Self::name_lifetimes(group.stream(), name));
                    inner.set_span(span);
                    named.push(inner.into());
                }
                TokenTree::Ident(ident) if is_punct(named.last(), '\'') => {
                    let written = Some(ident.to_string()).filter(|written| written != "_");
                    named.push(
                        Ident::new(name(written.as_deref()).trim_start_matches("r#"), span).into(),
                    );
                }
                token if is_punct(Some(&token), '&') && !is_punct(rest.peek(), '\'') => {
                    let tick = Punct::new('\'', Spacing::Joint);
                    named.push(token);
                    named.push(tick.into());
                    named.push(Ident::new(&name(None), span).into());
                }
                token => named.push(token),
            }
        }
        named.into_iter().collect()
    }

    /// The id of the type that `tokens` spell, if it has one yet. Its lifetimes must have names.
    pub fn find(&self, tokens: &TokenStream) -> Option<TypeId> {
        self.by_text.get(&tokens.to_string().replace(' ', "")).copied()
    }

    /// Adds a written type, given the last `name` of its path and its only type `argument`.
    pub fn add_written(
        &mut self,
        tokens: TokenStream,
        name: Option<String>,
        argument: Option<TypeId>,
    ) -> TypeId {
        let text = tokens.to_string().replace("' input", "'input");
        self.add(text.replace(' ', ""), Type { tokens, text, name, argument, is_pair: false })
    }

    /// Adds a written tuple of two.
    pub fn add_pair(&mut self, tokens: TokenStream) -> TypeId {
        let pair = self.add_written(tokens, None, None);
        self.all[pair.index()].is_pair = true;
        pair
    }

    fn add(&mut self, key: String, ty: Type) -> TypeId {
        *self.by_text.entry(key).or_insert_with(|| {
            let id = TypeId::new(self.all.len());
            if Self::spells_too_large(&ty.tokens) {
                self.too_large.push(id);
            }
            self.all.push(ty);
            id
        })
    }

    /// `Vec` or `Option` of a type. Its key cannot be that of a written type, which might be shadowed.
    fn wrapped(&mut self, path: TokenStream, name: &str, inner: TypeId) -> TypeId {
        let tokens = self.tokens(inner);
        let text = format!("{name}<{}>", self.text(inner));
        let ty = Type {
            tokens: quote!(#path<#tokens>),
            text,
            name: Some(name.into()),
            argument: Some(inner),
            is_pair: false,
        };
        self.add(format!("{name} of {}", inner.0), ty)
    }

    /// The type `Vec<item>`.
    pub fn list(&mut self, item: TypeId) -> TypeId {
        self.wrapped(quote!(__rt::Vec), "Vec", item)
    }

    /// The type `Option<inner>`.
    pub fn option(&mut self, inner: TypeId) -> TypeId {
        self.wrapped(quote!(::core::option::Option), "Option", inner)
    }

    /// The tuple of these types.
    pub fn tuple(&mut self, parts: &[TypeId]) -> TypeId {
        let mut inside = TokenStream::new();
        let mut texts = Vec::new();
        for &part in parts {
            let part_tokens = self.tokens(part);
            inside = quote!(#inside #part_tokens,);
            texts.push(self.text(part));
        }
        let tokens = quote!((#inside));
        let text = format!("({})", texts.join(", "));
        self.add(
            tokens.to_string().replace(' ', ""),
            Type { tokens, text, name: None, argument: None, is_pair: parts.len() == 2 },
        )
    }

    /// The type as Rust code.
    pub fn tokens(&self, ty: TypeId) -> &TokenStream {
        &self.all[ty.index()].tokens
    }

    /// The type as a message shows it.
    pub fn text(&self, ty: TypeId) -> String {
        const NEEDLESS_SPACES: &[(&str, &str)] = &[
            (" <", "<"),
            ("< ", "<"),
            (" >", ">"),
            (" ::", "::"),
            (":: ", "::"),
            ("& ", "&"),
            (" ,", ","),
        ];
        let mut text = self.all[ty.index()].text.clone();
        for &(loose, tight) in NEEDLESS_SPACES {
            text = text.replace(loose, tight);
        }
        text
    }

    /// The last name of a type's path.
    pub fn name(&self, ty: TypeId) -> Option<&str> {
        self.all[ty.index()].name.as_deref()
    }

    /// The known types that are a path with arguments.
    pub fn instances(&self, path: &TokenStream) -> impl Iterator<Item = TypeId> {
        let generic = format!("{}<", path.to_string().replace(' ', ""));
        self.by_text.iter().filter(move |(key, _)| key.starts_with(&generic)).map(|(_, &ty)| ty)
    }

    /// The `T` of a `wrapper<T>`.
    pub fn inside(&self, ty: TypeId, wrapper: &str) -> Option<TypeId> {
        self.all[ty.index()].argument.filter(|_| self.name(ty) == Some(wrapper))
    }

    /// Whether it is spelt `()`.
    pub fn is_unit(&self, ty: TypeId) -> bool {
        self.all[ty.index()].text == "()"
    }

    /// Whether it is spelt as a tuple of two.
    pub fn is_pair(&self, ty: TypeId) -> bool {
        self.all[ty.index()].is_pair
    }

    /// Whether it is spelt as a `char`.
    pub fn is_char(&self, ty: TypeId) -> bool {
        let text = self.text(ty);
        text == "char" || text.ends_with("primitive::char")
    }

    /// Whether it is spelt as a `&'input str`.
    pub fn is_str(&self, ty: TypeId) -> bool {
        self.text(ty)
            .strip_prefix("&'input")
            .is_some_and(|rest| rest == " str" || rest.ends_with("primitive::str"))
    }

    /// Whether it is spelt as a `String`.
    pub fn is_string(&self, ty: TypeId) -> bool {
        let text = self.text(ty);
        text == "String" || text.ends_with("string::String")
    }

    /// Whether it borrows from the text that is parsed.
    pub fn borrows(&self, ty: TypeId) -> bool {
        self.all[ty.index()].text.contains("'input")
    }

    /// Whether two types seem to be one but for pointers, as `Box<Expr>` and `ast::Expr` do.
    pub fn look_alike(&self, first: TypeId, second: TypeId) -> bool {
        match (self.view(first), self.view(second)) {
            (View::Plain(first), View::Plain(second))
            | (View::Slice(first), View::Slice(second))
            | (View::Optional(first), View::Optional(second)) => {
                self.text(first) == self.text(second)
                    || (self.name(first).is_some() && self.name(first) == self.name(second))
            }
            _ => false,
        }
    }

    /// What a `Box`, `Rc` or `Arc` points to, or else the type itself.
    pub fn pointee(&self, ty: TypeId) -> TypeId {
        ["Box", "Rc", "Arc"].iter().find_map(|pointer| self.inside(ty, pointer)).unwrap_or(ty)
    }

    /// How the generator looks at a meaning of this type.
    pub fn view(&self, ty: TypeId) -> View {
        let ty = self.pointee(ty);
        self.inside(ty, "Vec")
            .map(View::Slice)
            .or(self.inside(ty, "Option").map(View::Optional))
            .unwrap_or(View::Plain(ty))
    }
}
