//! What is special about the categories that rules with parameters give: the type of an instance
//! may name its parameters, and an argument is a group.

use super::Checker;
use super::meanings::Meaningful;
use crate::read::syntax::{Made, Mention, Type};
use crate::types::ReadTypes;
use ambigram_model::grammar::{CategoryId, Role, Symbol, TypeId};
use ambigram_model::source::Name;
use proc_macro2::{Group, TokenStream, TokenTree};

/// The type of an instance, which is known once those of some arguments are.
pub(super) struct Generic {
    ty: Type,
    arguments: Vec<(String, Mention)>,
}

/// `tokens` with what `replace` gives for each name that starts a path.
fn substitute(
    tokens: TokenStream,
    replace: &mut dyn FnMut(&str) -> Option<TokenStream>,
) -> TokenStream {
    let (mut replaced, mut is_inner) = (TokenStream::new(), false);
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), substitute(group.stream(), replace));
                inner.set_span(group.span());
                replaced.extend([TokenTree::from(inner)]);
            }
            TokenTree::Ident(name) if !is_inner => {
                let text = name.to_string();
                replaced
                    .extend(replace(text.trim_start_matches("r#")).unwrap_or(token.clone().into()));
            }
            _ => replaced.extend([token.clone()]),
        }
        is_inner = matches!(token, TokenTree::Punct(punct) if ":'".contains(punct.as_char()));
    }
    replaced
}

impl Checker<'_> {
    pub(super) fn declare_made(&mut self, name: &Name, made: Made) {
        let Some(&Symbol::Category(category)) = self.names.get(&name.text) else { return };
        let Made::Instance(ty, mut arguments) = made else {
            let category = &mut self.grammar.categories[category.index()];
            (category.role, category.is_inline) = (Role::Group, true);
            return;
        };
        let (tokens, mut named) = (self.context.sources.fragment(ty.rust).clone(), Vec::new());
        let is_bare = tokens.clone().into_iter().count() == 1
            && arguments.iter().any(|argument| argument.0 == tokens.to_string());
        substitute(tokens.clone(), &mut |name| {
            named.push(name.to_owned());
            None
        });
        arguments.retain(|argument| named.contains(&argument.0));
        if let Err(error) = crate::types::parse(tokens) {
            self.context.diagnostics.error(ty.loc, format!("this is not a type: {error}"));
            self.categories[category.index()].faulty = true;
        } else if arguments.is_empty() {
            self.declare_type(category, ty);
        } else {
            // The type `item` leaves it to the argument whether there is a meaning at all.
            self.categories[category.index()].asked = !is_bare;
            self.generics.insert(category, Generic { ty, arguments });
        }
    }

    /// The type of an instance that has a [`Generic`] one, if it is known by now.
    pub(super) fn generic_type(
        &mut self,
        category: CategoryId,
        meaningful: &Meaningful,
    ) -> Option<TypeId> {
        let Generic { ty, arguments } = self.generics.get(&category)?;
        let mut types = Vec::new();
        for (parameter, argument) in arguments {
            let symbol = match argument {
                Mention::Name(name) => self.names.get(&name.text).copied(),
                Mention::Literal(_) => None,
            };
            let ty = match symbol.filter(|&symbol| self.has_meaning(symbol, meaningful)) {
                Some(symbol) => self.grammar.type_of(symbol)?,
                None => self.context.types.tuple(&[]),
            };
            types.push((parameter, self.context.types.tokens(ty).clone()));
        }
        let tokens = substitute(self.context.sources.fragment(ty.rust).clone(), &mut |name| {
            types.iter().find(|ty| ty.0 == name).map(|ty| ty.1.clone())
        });
        self.context
            .types
            .intern(tokens)
            .ok()
            .filter(|_| meaningful.categories.contains(category.index()))
    }
}
