//! Reading: from the macro's tokens or from files to one list of items, with includes followed,
//! `cfg`s heeded and rules with parameters written out.

mod builder;
mod conditions;
pub mod encoding;
pub(crate) mod imports;
mod items;
pub(crate) mod lite;
mod marks;
#[cfg(feature = "general")]
mod nltk;
#[rustfmt::skip]
#[allow(clippy::all, unused, missing_docs)]
mod notation;
mod parameters;
mod slips;
pub(crate) mod survey;
pub mod syntax;
mod text;
mod token;
mod tree;
mod values;
mod weights;

pub use conditions::Conditions;
#[cfg(feature = "general")]
pub use nltk::TYPE;
pub use weights::{WEIGHTS_FORMAT, Weights, is_weights_file};

use ambigram_model::context::{Context, Package};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::Text;
use ambigram_model::source::{File, FileId, Loc, Sources};
use proc_macro2::{Span, TokenStream};
use std::path::{Path, PathBuf};
use syntax::Item;
use tree::Tree;

const NLTK_EXTENSIONS: [&str; 3] = ["cfg", "pcfg", "fcfg"];

/// How long a chain of includes may be.
const DEEPEST_INCLUDE: usize = 32;

/// How large a file may be, which keeps every offset and count within 32 bits.
const LARGEST_FILE: u64 = 256 << 20;

pub struct Reader<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Diagnostics,
    conditions: &'a mut Conditions,
    package: Package,
    /// The folder that included paths start from.
    base: PathBuf,
    /// The module whose grammar is wanted from a Rust file.
    pub module: Option<&'a str>,
    pub weights: &'a Weights,
    /// The files that are being read, outermost first.
    chain: Vec<FileId>,
    items: Vec<Item>,
}

impl<'a> Reader<'a> {
    /// Included paths start from `base`.
    pub fn new(base: &Path, conditions: &'a mut Conditions, context: &'a mut Context) -> Self {
        let Context { package, sources, diagnostics, .. } = context;
        Self {
            package: *package,
            conditions,
            sources,
            diagnostics,
            base: base.into(),
            module: None,
            weights: &Weights::Included,
            chain: Vec::new(),
            items: Vec::new(),
        }
    }

    pub fn macro_input(mut self, input: TokenStream) -> Vec<Item> {
        let trees = tree::from_stream(input, 0, self.sources, self.diagnostics);
        let items = items::parse(&trees, self.sources, self.conditions, self.diagnostics);
        self.add(items);
        self.finish(None)
    }

    /// Reads `text` as the file at `path`, in the format that its extension names.
    pub fn file(mut self, path: &Path, text: String) -> Vec<Item> {
        let full = path.canonicalize().unwrap_or_else(|_| path.into());
        self.read(File {
            path: full,
            name: path.display().to_string(),
            text,
            span: Span::call_site(),
        });
        if let Weights::File(path) | Weights::Training(Some(path)) = self.weights {
            self.given_weights(path);
        }
        self.finish(Some(FileId::new(0)))
    }

    fn given_weights(&mut self, path: &Path) {
        let name = path.display().to_string();
        match load(path) {
            Ok(text) => {
                let file = File { path: path.into(), name, text, span: Span::call_site() };
                self.items.push(Item::Weights(self.sources.add_file(file)));
            }
            Err(error) => {
                self.diagnostics.error(Loc::default(), format!("cannot read `{name}`: {error}"));
            }
        }
    }

    /// `own` is the file that includes the others.
    fn finish(mut self, own: Option<FileId>) -> Vec<Item> {
        if self.conditions.leaves_out {
            conditions::drop_emptied(&mut self.items);
        }
        if self.package == Package::Lite {
            lite::check(&mut self.items, self.diagnostics);
        }
        imports::drop_repeats(&mut self.items, self.sources);
        parameters::write_out(self.items, own, self.conditions, self.diagnostics)
    }

    fn read(&mut self, file: File) {
        let span = file.span;
        let id = self.sources.add_file(file);
        let File { path, text, .. } = &self.sources.files()[id.index()];
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let items = if is_weights_file(path, text) {
            Vec::from_iter((*self.weights == Weights::Included).then_some(Item::Weights(id)))
        } else if NLTK_EXTENSIONS.contains(&&*extension) {
            self.nltk_items(id, &extension)
        } else {
            let trees = text::trees(text, id, span);
            match if extension == "rs" {
                trees.and_then(|trees| self.macro_body(trees, id))
            } else {
                trees
            } {
                Ok(trees) => items::parse(&trees, self.sources, self.conditions, self.diagnostics),
                Err((loc, message)) => {
                    self.diagnostics.error(loc, message);
                    vec![Item::Unread]
                }
            }
        };
        self.chain.push(id);
        self.add(items);
        self.chain.pop();
    }

    #[cfg_attr(not(feature = "general"), expect(unused_variables))]
    fn nltk_items(&mut self, file: FileId, extension: &str) -> Vec<Item> {
        #[cfg(feature = "general")]
        if self.package == Package::Full
            && let Some(format) = nltk::Format::of(extension)
        {
            let text = &self.sources.files()[file.index()].text;
            return nltk::parse(text, file, format, self.diagnostics);
        }
        debug_assert_eq!(self.package, Package::Lite);
        lite::refuse("an NLTK grammar", Loc::new(Some(file), 0, 0), self.diagnostics);
        vec![Item::Unread]
    }

    /// The body of a `grammar!` in a Rust file: that of the module that was asked for, or the first.
    fn macro_body(&self, mut trees: Vec<Tree>, file: FileId) -> Result<Vec<Tree>, (Loc, String)> {
        let names_module = |body: &Tree, name| {
            body.children.windows(2).any(|pair| pair[0].is_word("mod") && pair[1].is_word(name))
        };
        trees.reverse();
        while let Some(tree) = trees.pop() {
            if let [.., body, bang] = &mut trees[..]
                && tree.is_word("grammar")
                && bang.is_punct('!')
                && self.module.is_none_or(|name| names_module(body, name))
            {
                return Ok(std::mem::take(&mut body.children));
            }
            trees.extend(tree.children.into_iter().rev());
        }
        let wanted = self.module.map_or(String::new(), |name| format!(" with `mod {name};`"));
        Err((Loc::new(Some(file), 0, 0), format!("this file has no `grammar!`{wanted}")))
    }

    fn add(&mut self, items: Vec<Item>) {
        for item in items {
            match item {
                Item::Include(path) => {
                    if let Err(message) = self.include(&path) {
                        self.diagnostics.error(path.loc, message);
                        self.items.push(Item::Unread);
                    }
                }
                item => self.items.push(item),
            }
        }
    }

    fn include(&mut self, Text { value: name, loc }: &Text) -> Result<(), String> {
        // One that is not used need not exist yet.
        if *self.weights != Weights::Included && is_weights_file(name.as_ref(), "") {
            return Ok(());
        }
        let beside = loc
            .file
            .and_then(|file| self.sources.files()[file.index()].path.parent())
            .map(|folder| folder.join(name));
        let from_base = self.base.join(name);
        let path =
            beside.filter(|beside| beside.exists() && !from_base.exists()).unwrap_or(from_base);
        let path = path.canonicalize().map_err(|error| format!("cannot read `{name}`: {error}"))?;
        match self.sources.files().iter().position(|file| file.path == path) {
            Some(index) if self.chain.contains(&FileId::new(index)) => {
                Err(format!("`{name}` includes itself"))
            }
            Some(_) => Ok(()),
            None if self.chain.len() == DEEPEST_INCLUDE => {
                Err(format!("includes are nested more than {DEEPEST_INCLUDE} deep"))
            }
            None => {
                let text = load(&path).map_err(|error| format!("cannot read `{name}`: {error}"))?;
                self.read(File { path, name: name.clone(), text, span: self.sources.span(*loc) });
                Ok(())
            }
        }
    }
}

/// The text of a file, or why it cannot be read.
pub fn load(path: &Path) -> Result<String, String> {
    encoding::decode(&load_bytes(path)?)
}

/// The bytes of a file, unless they are too many.
pub fn load_bytes(path: &Path) -> Result<Vec<u8>, String> {
    load_from(std::fs::File::open(path).map_err(|error| error.to_string())?)
}

/// [`load_bytes`] for a file that is open.
pub fn load_from(file: impl std::io::Read) -> Result<Vec<u8>, String> {
    use std::io::Read;
    let mut bytes = Vec::new();
    file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(format!("it is larger than {} MiB", LARGEST_FILE >> 20));
    }
    Ok(bytes)
}
