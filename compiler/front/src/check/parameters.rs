//! What is special about the categories that rules with parameters give: the type of an instance
//! may name its parameters, and an argument is a group.

use super::checker::{Checker, GenericType};
use crate::read::syntax::{Binding, Made, Type};
use ambigram_model::grammar::{CategoryId, Role, Symbol};
use ambigram_model::source::Name;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::ToTokens;

/// `tokens` with what `replace` gives for each name that starts a path.
pub(super) fn substitute(
    tokens: TokenStream,
    replace: &mut dyn FnMut(&str) -> Option<TokenStream>,
) -> TokenStream {
    let mut replaced = TokenStream::new();
    // After a `::` or the `'` of a lifetime, a name starts no path.
    let mut starts_path = true;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), substitute(group.stream(), replace));
                inner.set_span(group.span());
                inner.to_tokens(&mut replaced);
            }
            TokenTree::Ident(name) if starts_path => {
                match replace(name.to_string().trim_start_matches("r#")) {
                    Some(replacement) => replacement.to_tokens(&mut replaced),
                    None => token.to_tokens(&mut replaced),
                }
            }
            _ => token.to_tokens(&mut replaced),
        }
        starts_path =
            !matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '\''));
    }
    replaced
}

impl Checker<'_> {
    pub(super) fn declare_made(&mut self, name: &Name, made: &Made) {
        let Some(&Symbol::Category(category)) = self.names.get(&name.text) else { return };
        match made {
            Made::Instance(ty, bindings) => self.declare_instance(category, *ty, bindings),
            Made::Argument => {
                let category = &mut self.grammar.categories[category.index()];
                category.role = Role::Group;
                category.is_inline = true;
            }
        }
    }

    fn declare_instance(&mut self, category: CategoryId, written: Type, all_bindings: &[Binding]) {
        if !self.check_type(written) {
            self.categories[category.index()].faulty = true;
            return;
        }
        let tokens = self.context.sources.fragment(written.rust);
        let text = tokens.to_string();
        let mut named = Vec::new();
        substitute(tokens.clone(), &mut |name| {
            named.push(name.to_owned());
            None
        });
        let mut bindings = Vec::new();
        let mut is_lone_parameter = false;
        for binding in all_bindings {
            if named.contains(&binding.parameter) {
                is_lone_parameter |= binding.parameter == text;
                bindings.push(binding.clone());
            }
        }
        if bindings.is_empty() {
            return self.declare_type(category, written);
        }
        let draft = &mut self.categories[category.index()];
        // The type `item` leaves it to the argument whether there is a meaning at all.
        draft.asked = !is_lone_parameter;
        draft.generic = Some(GenericType { written, bindings });
    }
}
