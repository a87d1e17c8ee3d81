//! The rules with parameters as they were written, and what can be wrong with them.
//!
//! Instances are endlessly many just if a parameter comes back to itself inside a larger argument.
//! That is a cycle in the graph of which parameter is passed to which.

use super::super::syntax::{Alternative, Item, Mention, Primary, Rules, Token};
use super::{Use, each_use};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, FastMap};
use ambigram_model::source::{FileId, Name};

/// One item of a template: its place among all items, its parameters and its rules.
pub(super) type Definition = (usize, Vec<Name>, Rules);

struct Template {
    definitions: Vec<Definition>,
    /// The node of its first parameter in the graph.
    node: usize,
    is_used: bool,
    is_faulty: bool,
}

impl Template {
    fn parameters(&self) -> &[Name] {
        &self.definitions[0].1
    }

    /// As in `list<item, sep>`.
    fn heading(&self) -> String {
        let parameters = self.parameters().iter().map(|name| name.text.as_str()).collect_vec();
        format!("{}<{}>", self.definitions[0].2.name.text, parameters.join(", "))
    }
}

/// A parameter that is passed on in an argument.
struct Passing {
    from: usize,
    /// The template that gets it, where that is used, and the position of the argument.
    to: (Name, usize),
    /// Whether the argument is more than the parameter.
    grows: bool,
}

/// The positions of the parameters that some rules use. It adds those that they pass on.
fn uses(rules: &mut [Alternative], parameters: &[Name], passed: &mut Vec<Passing>) -> Vec<usize> {
    let mut used = Vec::new();
    each_use(rules, &mut |place| match place {
        Use::Other(Mention::Name(name)) | Use::Primary(Primary::Symbol(Mention::Name(name))) => {
            used.extend(parameters.iter().position(|parameter| parameter.text == name.text));
        }
        Use::Primary(Primary::Instance(name, arguments)) => {
            used.extend(parameters.iter().position(|parameter| parameter.text == name.text));
            for (position, argument) in arguments.iter_mut().enumerate() {
                for from in uses(&mut argument.rules, parameters, passed) {
                    let grows = argument.words.len() > 1;
                    passed.push(Passing { from, to: (name.clone(), position), grows });
                    used.push(from);
                }
            }
        }
        _ => {}
    });
    used
}

#[derive(Default)]
pub(super) struct Templates {
    all: FastMap<String, Template>,
    /// How many parameters they have together.
    nodes: usize,
    /// The names of plain categories, and those in items with a syntax error.
    plain: FastMap<String, ()>,
    broken: Vec<String>,
    /// Whether a file could not be read.
    is_partial: bool,
    /// Whether `cfg` has left rules out.
    is_cut: bool,
}

impl Templates {
    /// The templates, and the other items with their places.
    pub fn gather(
        items: Vec<Item>,
        is_cut: bool,
        diagnostics: &mut Diagnostics,
    ) -> (Self, Vec<(usize, Item)>) {
        let (mut templates, mut others) = (Self { is_cut, ..Self::default() }, Vec::new());
        for (place, item) in items.into_iter().enumerate() {
            match &item {
                Item::Rules(Rules { name, .. }) | Item::Token(Token { name, .. }) => {
                    templates.plain.insert(name.text.clone(), ());
                }
                Item::Broken { names, .. } => {
                    templates.broken.extend(names.iter().map(|name| name.text.clone()))
                }
                Item::Unread => templates.is_partial = true,
                _ => {}
            }
            match item {
                Item::Template(parameters, rules) => {
                    templates.add((place, parameters, rules), diagnostics)
                }
                item => others.push((place, item)),
            }
        }
        templates.check(diagnostics);
        (templates, others)
    }

    fn add(&mut self, mut definition: Definition, diagnostics: &mut Diagnostics) {
        let (count, Name { text, loc }) = (definition.1.len(), definition.2.name.clone());
        if definition.2.visibility.take().is_some() {
            diagnostics
                .error(loc, format!("`{text}` has parameters, so it cannot be `pub`"))
                .help(format!("give one use of it a name, as in `pub name = {text}<…>;`"));
        }
        let template = self.all.entry(text.clone()).or_insert_with(|| {
            self.nodes += count;
            let node = self.nodes - count;
            Template { definitions: Vec::new(), node, is_used: false, is_faulty: false }
        });
        if template.definitions.first().is_some_and(|first| first.1.len() != count) {
            let message = format!("`{}` has another number of parameters here", template.heading());
            diagnostics.error(loc, message);
            template.is_faulty = true;
        } else {
            template.definitions.push(definition);
        }
    }

    fn check(&mut self, diagnostics: &mut Diagnostics) {
        let mut passings = Vec::new();
        for (text, template) in self.all.iter_mut() {
            if self.plain.contains_key(text) {
                let message = format!("`{text}` is defined both with and without parameters");
                diagnostics.error(template.definitions[0].2.name.loc, message);
                template.is_faulty = true;
            }
            let mut is_used = vec![false; template.parameters().len()];
            for (_, parameters, rules) in &mut template.definitions {
                let first = passings.len();
                for position in uses(&mut rules.alternatives, parameters, &mut passings) {
                    is_used[position] = true;
                }
                passings[first..].iter_mut().for_each(|passing| passing.from += template.node);
                for (position, Name { text, loc }) in parameters.iter().enumerate() {
                    if parameters[..position].iter().any(|other| other.text == *text) {
                        diagnostics.error(*loc, format!("two parameters are named `{text}`"));
                        (is_used[position], template.is_faulty) = (true, true);
                    }
                }
            }
            for (Name { text, loc }, is_used) in template.parameters().iter().zip(is_used) {
                if !is_used && !text.starts_with('_') && !self.is_cut {
                    diagnostics
                        .error(*loc, format!("the parameter `{text}` is not used"))
                        .help("use it in a rule, or remove it");
                }
            }
        }
        self.check_growth(&passings, diagnostics);
    }

    fn check_growth(&mut self, passings: &[Passing], diagnostics: &mut Diagnostics) {
        let node = |all: &FastMap<String, Template>, (name, position): &(Name, usize)| {
            let template = all.get(&name.text)?;
            (*position < template.parameters().len()).then_some(template.node + position)
        };
        let mut edges = vec![Vec::new(); self.nodes];
        for passing in passings {
            edges[passing.from].extend(node(&self.all, &passing.to).map(|to| to as u32));
        }
        let component = sets::components(&edges).of;
        for Passing { from, to, .. } in passings.iter().filter(|passing| passing.grows) {
            if node(&self.all, to).is_some_and(|to| component[to] == component[*from])
                && let Some(template) = self.all.get_mut(&to.0.text)
            {
                diagnostics
                    .error(to.0.loc, format!("`{}` has endlessly many instances", to.0.text))
                    .note("each needs another, with a larger argument")
                    .help("where a rule leads back to itself, pass its parameters as they are");
                template.is_faulty = true;
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        !self.all.is_empty() && self.all.contains_key(name)
    }

    /// Whether `name` can be given so many arguments. If not, an error has said why.
    pub fn fits(
        &self,
        Name { text, loc }: &Name,
        count: usize,
        is_parameter: bool,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        match self.all.get(text) {
            _ if is_parameter => {
                diagnostics.error(*loc, format!("the parameter `{text}` takes no arguments"));
            }
            Some(template) if template.is_faulty => {}
            Some(template) if template.parameters().len() == count => return true,
            Some(template) => {
                let wanted = template.parameters().len();
                let noun = if wanted == 1 { "argument" } else { "arguments" };
                diagnostics
                    .error(*loc, format!("`{text}` takes {wanted} {noun}, but is given {count}"))
                    .help(format!("it is defined as `{}`", template.heading()));
            }
            None if self.is_partial || self.broken.contains(text) => {}
            None if self.plain.contains_key(text) => {
                diagnostics.error(*loc, format!("`{text}` takes no arguments"));
            }
            None => {
                let mut known = self.all.keys().map(String::as_str).collect_vec();
                known.merge_sort();
                diagnostics
                    .error(*loc, format!("unknown category `{text}<…>`"))
                    .help(format!("give it a rule, as in `{text}<item> = …`"))
                    .suggest(text, known);
            }
        }
        false
    }

    /// The items of a template, to make an instance of.
    pub fn take_copy(&mut self, name: &str) -> Vec<Definition> {
        self.all.get_mut(name).map_or(Vec::new(), |template| {
            template.is_used = true;
            template.definitions.clone()
        })
    }

    /// An included file may well be a library, of which only a part is needed.
    pub fn warn_of_unused(&self, own: Option<FileId>, diagnostics: &mut Diagnostics) {
        for template in self.all.values().filter(|template| !template.is_used) {
            let Name { text, loc } = &template.definitions[0].2.name;
            if loc.file == own
                && !self.is_cut
                && !text.starts_with('_')
                && diagnostics.error_count() == 0
            {
                diagnostics.warning(*loc, format!("no rule uses `{}`", template.heading()));
            }
        }
    }
}
