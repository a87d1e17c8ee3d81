//! Reading a whole grammar: choosing the format of each file, and following includes.

use super::conditions::{self, Conditions};
use super::files::load;
use super::lite::{self, Need};
use super::syntax::{Item, Lexicon, LexiconSource};
use super::text::{self, LexicalError};
use super::tree::{self, Tree};
use super::weights::{Weights, is_weights_file};
use super::{imports, items, parameters};
use ambigram_model::context::{Context, Package};
use ambigram_model::grammar::Text;
use ambigram_model::source::{File, FileId, Loc};
use proc_macro2::{Span, TokenStream};
use std::path::{Path, PathBuf};

/// How long a chain of includes may be.
const DEEPEST_INCLUDE: usize = 32;

/// Reads one grammar. It reports what is wrong to its context, and gives all that it could read.
pub struct Reader<'a> {
    /// The module whose grammar is wanted from a Rust file.
    pub module: Option<&'a str>,
    /// Which weights file is read.
    pub weights: &'a Weights,
    /// More tables for `lexicon` categories, each after the name of its category.
    pub tables: &'a [(String, PathBuf)],
    context: &'a mut Context,
    conditions: &'a mut Conditions,
    /// The folder that included paths start from.
    base: PathBuf,
    /// The files that are being read, outermost first.
    open_files: Vec<FileId>,
    items: Vec<Item>,
}

impl<'a> Reader<'a> {
    /// Included paths start from `base`.
    pub fn new(base: &Path, conditions: &'a mut Conditions, context: &'a mut Context) -> Self {
        Self {
            module: None,
            weights: &Weights::Included,
            tables: &[],
            context,
            conditions,
            base: base.into(),
            open_files: Vec::new(),
            items: Vec::new(),
        }
    }

    /// Reads the body of a `grammar!`.
    pub fn macro_input(mut self, input: TokenStream) -> Vec<Item> {
        let trees = tree::from_stream(input, self.context);
        self.add_trees(&trees);
        self.finish(None)
    }

    /// Reads `text` as the file at `path`, in the format that its extension names.
    pub fn file(mut self, path: &Path, text: String) -> Vec<Item> {
        let name = path.display().to_string();
        let path = path.canonicalize().unwrap_or(path.into());
        let root = self.add_file(File { path, name, text, span: Span::call_site() });
        if let Weights::File(path) | Weights::Training(Some(path)) = self.weights {
            self.add_given_weights(path);
        }
        for (category, path) in self.tables {
            self.add_given_table(category, path);
        }
        self.finish(Some(root))
    }

    fn add_given_weights(&mut self, path: &Path) {
        let name = path.display().to_string();
        match load(path) {
            Ok(text) => {
                let file = File { path: path.into(), name, text, span: Span::call_site() };
                self.items.push(Item::Weights(self.context.sources.add_file(file)));
            }
            Err(error) => {
                self.context.diagnostics.error(Loc::default(), cannot_read(&name, &error));
            }
        }
    }

    /// `root` is the file that includes the others, unless the macro's input does.
    fn finish(self, root: Option<FileId>) -> Vec<Item> {
        let Self { mut items, conditions, context, .. } = self;
        if conditions.leaves_out {
            conditions::drop_emptied(&mut items);
        }
        imports::drop_repeats(&mut items, &mut context.sources);
        #[cfg(feature = "general")]
        if context.package == Package::Full {
            super::lexicon::lower(&mut items, context);
        }
        let diagnostics = &mut context.diagnostics;
        let mut items = parameters::write_out(items, root, conditions.leaves_out, diagnostics);
        // This comes last, when the groups that were given as arguments are rules like any other.
        if context.package == Package::Lite
            && let Some(need) = lite::first_need(&items)
        {
            need.refuse(&mut items, diagnostics);
        }
        items
    }

    fn add_file(&mut self, file: File) -> FileId {
        let is_weights = is_weights_file(&file.path, &file.text);
        let extension = file.path.extension().unwrap_or_default();
        let extension = extension.to_string_lossy().to_ascii_lowercase();
        let id = self.context.sources.add_file(file);
        self.open_files.push(id);
        if is_weights {
            if matches!(self.weights, Weights::Included) {
                self.items.push(Item::Weights(id));
            }
        } else if matches!(extension.as_str(), "cfg" | "pcfg" | "fcfg") {
            self.add_nltk(id, &extension);
        } else {
            self.add_notation(id, extension == "rs");
        }
        self.open_files.pop();
        id
    }

    #[cfg_attr(not(feature = "general"), expect(unused_variables))]
    fn add_nltk(&mut self, file: FileId, extension: &str) {
        let diagnostics = &mut self.context.diagnostics;
        #[cfg(feature = "general")]
        if self.context.package == Package::Full
            && let Some(format) = super::nltk::Format::of(extension)
        {
            let text = &self.context.sources.files()[file.index()].text;
            self.items.append(&mut super::nltk::parse(text, file, format, diagnostics));
            return;
        }
        debug_assert_eq!(self.context.package, Package::Lite);
        let need = Need { what: "an NLTK grammar", loc: Loc::new(Some(file), 0, 0) };
        need.refuse(&mut self.items, diagnostics);
    }

    /// Reads a file in our own notation, or a Rust file that has a `grammar!`.
    fn add_notation(&mut self, file: FileId, is_rust: bool) {
        let File { text, span, .. } = &self.context.sources.files()[file.index()];
        match text::trees(text, file, *span) {
            Err(LexicalError { loc, message }) => self.give_up(loc, message),
            Ok(trees) if !is_rust => self.add_trees(&trees),
            Ok(trees) => {
                if let Some(body) = macro_body(&trees, self.module) {
                    return self.add_trees(body);
                }
                let message = match self.module {
                    Some(name) => format!("this file has no `grammar!` with `mod {name};`"),
                    None => "this file has no `grammar!`".into(),
                };
                self.give_up(Loc::new(Some(file), 0, 0), message);
            }
        }
    }

    /// Reports why a file cannot be read.
    fn give_up(&mut self, loc: Loc, message: String) {
        self.context.diagnostics.error(loc, message);
        self.items.push(Item::Unread);
    }

    fn add_trees(&mut self, trees: &[Tree]) {
        for mut item in items::parse(trees, self.conditions, self.context) {
            if let Item::Lexicon(Lexicon { source, .. }) = &mut item
                && let LexiconSource::Path(written) = source
                && let Some(file) = self.add_table(&self.resolve(written), written)
            {
                *source = LexiconSource::Table(file);
            }
            let Item::Include(path) = &item else {
                self.items.push(item);
                continue;
            };
            if let Err(message) = self.include(path) {
                self.give_up(path.loc, message);
            }
        }
    }

    /// Loads the table of a lexicon, whose `path` was `written` so.
    fn add_table(&mut self, path: &Path, written: &Text) -> Option<FileId> {
        let name = written.value.clone();
        let text = load(path)
            .map_err(|error| self.give_up(written.loc, cannot_read(&name, &error)))
            .ok()?;
        let path = path.canonicalize().unwrap_or(path.into());
        let span = self.context.sources.span(written.loc);
        Some(self.context.sources.add_file(File { path, name, text, span }))
    }

    /// Adds a table that the caller has given for a category, after the category's own words.
    fn add_given_table(&mut self, category: &str, path: &Path) {
        let mut known = Vec::new();
        let mut first = None;
        for item in &self.items {
            let Item::Lexicon(declared) = item else { continue };
            known.push(declared.category.text.as_str());
            if declared.category.text == category && first.is_none() {
                first = Some(declared.clone());
            }
        }
        let Some(first) = first else {
            let message = format!("the grammar has no lexicon `{category}` to add words to");
            if super::syntax::is_whole(&self.items) {
                self.context
                    .diagnostics
                    .error(Loc::default(), message)
                    .suggest_among(category, &known);
            }
            return;
        };
        let written = Text { value: path.display().to_string(), loc: Loc::default() };
        if let Some(file) = self.add_table(path, &written) {
            let source = LexiconSource::Table(file);
            self.items.push(Item::Lexicon(Lexicon { source, features: Vec::new(), ..first }));
        }
    }

    /// Reads an included file, unless it has been read before.
    fn include(&mut self, written: &Text) -> Result<(), String> {
        let name = &written.value;
        // A weights file that is not used need not exist yet.
        if !matches!(self.weights, Weights::Included) && is_weights_file(name.as_ref(), "") {
            return Ok(());
        }
        let path = match self.resolve(written).canonicalize() {
            Ok(path) => path,
            Err(error) => return Err(cannot_read(name, &error.to_string())),
        };
        let sources = &self.context.sources;
        if let Some(index) = sources.files().iter().position(|file| file.path == path) {
            let is_open = self.open_files.contains(&FileId::new(index));
            return if is_open { Err(format!("`{name}` includes itself")) } else { Ok(()) };
        }
        if self.open_files.len() == DEEPEST_INCLUDE {
            return Err(format!("includes are nested more than {DEEPEST_INCLUDE} deep"));
        }
        let text = load(&path).map_err(|error| cannot_read(name, &error))?;
        let span = sources.span(written.loc);
        self.add_file(File { path, name: name.clone(), text, span });
        Ok(())
    }

    /// An included path starts from the base, or failing that from the file that includes it.
    fn resolve(&self, written: &Text) -> PathBuf {
        let from_base = self.base.join(&written.value);
        if let Some(file) = written.loc.file
            && let Some(folder) = self.context.sources.files()[file.index()].path.parent()
        {
            let beside = folder.join(&written.value);
            if beside.exists() && !from_base.exists() {
                return beside;
            }
        }
        from_base
    }
}

fn cannot_read(name: &str, reason: &str) -> String {
    format!("cannot read `{name}`: {reason}")
}

/// The body of a `grammar!` in a Rust file: that of the `module` that was asked for, or the first.
fn macro_body<'t>(trees: &'t [Tree], module: Option<&str>) -> Option<&'t [Tree]> {
    for start in 0..trees.len() {
        if let [name, bang, body, ..] = &trees[start..]
            && name.is_word("grammar")
            && bang.is_punct('!')
            && module.is_none_or(|module| names_module(&body.children, module))
        {
            return Some(&body.children);
        }
        if let Some(body) = macro_body(&trees[start].children, module) {
            return Some(body);
        }
    }
    None
}

fn names_module(body: &[Tree], module: &str) -> bool {
    (1..body.len()).any(|at| body[at - 1].is_word("mod") && body[at].is_word(module))
}
