//! What the `use` lines and Rust's conventions for names tell of a constant or constructor.

use crate::read::imports::add_paths;
use ambigram_model::grammar::{Grammar, Path};
use ambigram_model::sets::{CollectVec, FastMap};
use ambigram_model::source::Sources;
use proc_macro2::{TokenStream, TokenTree};

/// What a path is known to name.
#[derive(Clone, PartialEq)]
pub(super) enum Referent {
    /// A variant with the written name, and the path of its enum if that is known.
    Variant { owner: Option<String> },
    /// A variant that has another name in its enum.
    Renamed { owner: String, name: String },
    /// A struct, an alias, a constant, or anything else that a module may export.
    Unknown,
}

pub(super) struct Imports {
    /// For each name that is imported by itself, the names in its path.
    named: FastMap<String, Vec<String>>,
    /// The enums whose variants are all imported.
    enums: Vec<String>,
    /// Whether names may come from a module or from the function round the grammar.
    is_open: bool,
}

fn is_type(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether a name without parts is spelt as only variants are. `A` and `MAX` may be constants.
pub(super) fn is_camel_case(name: &str) -> bool {
    is_type(name) && name.contains(char::is_lowercase)
}

impl Imports {
    pub fn new(grammar: &Grammar, sources: &Sources) -> Self {
        let is_open = grammar.module.as_ref().is_some_and(|module| module.is_local);
        let mut imports = Self { named: FastMap::default(), enums: Vec::new(), is_open };
        let mut paths = Vec::new();
        for &line in &grammar.uses {
            let tokens = sources.fragment(line).clone().into_iter().collect_vec();
            add_paths(&TokenStream::new(), &tokens, &mut paths);
        }
        for path in paths {
            imports.add(path);
        }
        imports
    }

    fn add(&mut self, path: TokenStream) {
        let mut words: Vec<String> = Vec::new();
        for token in path {
            match token {
                TokenTree::Ident(name) => words.push(name.to_string().replace("r#", "")),
                TokenTree::Punct(star) if star.as_char() == '*' => words.push("*".into()),
                _ => {}
            }
        }
        match &words[..] {
            [.., owner, star] if star == "*" && is_type(owner) => self.enums.push(owner.clone()),
            [.., star] if star == "*" => self.is_open = true,
            [path @ .., keyword, alias] if keyword == "as" => {
                self.named.insert(alias.clone(), path.to_vec());
            }
            [.., name] => {
                self.named.insert(name.clone(), words.clone());
            }
            [] => {}
        }
    }

    /// Whether a `use` line has this very name.
    pub fn names(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    pub fn referent(&self, path: &Path, has_parts: bool) -> Referent {
        match &path.segments[..] {
            [.., owner, name] if is_type(owner) && (has_parts || is_camel_case(name)) => {
                let owner = path.segments[..path.segments.len() - 1].join("::");
                Referent::Variant { owner: Some(owner) }
            }
            [written] => match self.named.get(written).map(Vec::as_slice) {
                // Nothing but a variant can be imported from a type.
                Some([.., owner, name]) if is_type(owner) && name == written => {
                    Referent::Variant { owner: Some(owner.clone()) }
                }
                Some([.., owner, name]) if is_type(owner) => {
                    Referent::Renamed { owner: owner.clone(), name: name.clone() }
                }
                None if !self.is_open && !self.enums.is_empty() => Referent::Variant {
                    owner: self.enums.first().filter(|_| self.enums.len() == 1).cloned(),
                },
                _ => Referent::Unknown,
            },
            _ => Referent::Unknown,
        }
    }
}
