//! The rules with parameters as they were written, and what can be wrong with them.
//!
//! Instances are endlessly many just if a parameter comes back to itself inside a larger argument.
//! That is a cycle in the graph of which parameter is passed to which.

use super::passing::{Parameters, Passing};
use crate::read::syntax::{Item, Rules, Token};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::{self, FastMap, FastSet, MergeSort};
use ambigram_model::source::{FileId, Name};

/// One item of a template.
#[derive(Clone)]
pub(super) struct Definition {
    /// Its position among all items.
    pub position: usize,
    pub parameters: Vec<Name>,
    pub rules: Rules,
}

struct Template {
    /// There is at least one, and they all have the same number of parameters.
    definitions: Vec<Definition>,
    /// The number of its first parameter, among those of all templates.
    first_parameter: usize,
    is_used: bool,
    is_faulty: bool,
}

impl Template {
    fn name(&self) -> &Name {
        &self.definitions[0].rules.name
    }

    fn parameters(&self) -> &[Name] {
        &self.definitions[0].parameters
    }

    /// As in `list<item, sep>`.
    fn heading(&self) -> String {
        let mut parameters = Vec::new();
        for parameter in self.parameters() {
            parameters.push(parameter.text.as_str());
        }
        format!("{}<{}>", self.name().text, parameters.join(", "))
    }

    /// Reports parameters that are unused or named twice, and adds those that are passed on.
    fn check_parameters(
        &mut self,
        has_left_out: bool,
        passings: &mut Vec<Passing>,
        diagnostics: &mut Diagnostics,
    ) {
        let mut is_used = vec![false; self.parameters().len()];
        for definition in &mut self.definitions {
            let parameters =
                Parameters { names: &definition.parameters, first: self.first_parameter };
            for &position in &parameters.used_in(&mut definition.rules.alternatives, passings) {
                is_used[position] = true;
            }
            for (position, name) in parameters.names.iter().enumerate() {
                if parameters.position(name) != Some(position) {
                    diagnostics
                        .error(name.loc, format!("two parameters are named `{}`", name.text));
                    is_used[position] = true;
                    self.is_faulty = true;
                }
            }
        }
        for (position, Name { text, loc }) in self.parameters().iter().enumerate() {
            if !is_used[position] && !text.starts_with('_') && !has_left_out {
                diagnostics
                    .error(*loc, format!("the parameter `{text}` is not used"))
                    .help("use it in a rule, or remove it");
            }
        }
    }
}

/// All the templates of a grammar.
#[derive(Default)]
pub(super) struct Templates {
    by_name: FastMap<String, Template>,
    /// How many parameters they have together.
    parameter_count: usize,
    /// The names of the tokens, and of the categories without parameters.
    plain: FastSet<String>,
    /// The names in items with a syntax error.
    maybe_defined: FastSet<String>,
    /// Whether a file could not be read.
    has_unread: bool,
    /// Whether `cfg` has left rules out.
    has_left_out: bool,
}

impl Templates {
    /// Collects and checks the templates among `items`.
    pub fn gather(items: &[Item], has_left_out: bool, diagnostics: &mut Diagnostics) -> Self {
        let mut templates = Self { has_left_out, ..Self::default() };
        for (position, item) in items.iter().enumerate() {
            match item {
                Item::Rules(Rules { name, .. }) | Item::Token(Token { name, .. }) => {
                    templates.plain.insert(name.text.clone());
                }
                Item::Broken { names, .. } => {
                    for name in names {
                        templates.maybe_defined.insert(name.text.clone());
                    }
                }
                Item::Unread => templates.has_unread = true,
                Item::Template(parameters, rules) => {
                    let definition = Definition {
                        position,
                        parameters: parameters.clone(),
                        rules: rules.clone(),
                    };
                    templates.add(definition, diagnostics);
                }
                _ => {}
            }
        }
        templates.check(diagnostics);
        templates
    }

    fn add(&mut self, mut definition: Definition, diagnostics: &mut Diagnostics) {
        let Name { text, loc } = definition.rules.name.clone();
        if definition.rules.visibility.take().is_some() {
            diagnostics
                .error(loc, format!("`{text}` has parameters, so it cannot be `pub`"))
                .help(format!("give one use of it a name, as in `pub name = {text}<…>;`"));
        }
        let count = definition.parameters.len();
        match self.by_name.get_mut(text.as_str()) {
            Some(template) if template.parameters().len() == count => {
                template.definitions.push(definition);
            }
            Some(template) => {
                let heading = template.heading();
                diagnostics
                    .error(loc, format!("`{heading}` has another number of parameters here"));
                template.is_faulty = true;
            }
            None => {
                let template = Template {
                    definitions: vec![definition],
                    first_parameter: self.parameter_count,
                    is_used: false,
                    is_faulty: false,
                };
                self.by_name.insert(text, template);
                self.parameter_count += count;
            }
        }
    }

    fn check(&mut self, diagnostics: &mut Diagnostics) {
        let mut passings = Vec::new();
        for template in self.by_name.values_mut() {
            let Name { text, loc } = template.name();
            if self.plain.contains(text) {
                let message = format!("`{text}` is defined both with and without parameters");
                diagnostics.error(*loc, message);
                template.is_faulty = true;
            }
            template.check_parameters(self.has_left_out, &mut passings, diagnostics);
        }
        self.check_growth(&passings, diagnostics);
    }

    /// The number of the parameter that receives an argument, if there is such a parameter.
    fn receiver(&self, passing: &Passing) -> Option<usize> {
        let template = self.by_name.get(passing.template.text.as_str())?;
        let exists = passing.position < template.parameters().len();
        if exists { Some(template.first_parameter + passing.position) } else { None }
    }

    fn check_growth(&mut self, passings: &[Passing], diagnostics: &mut Diagnostics) {
        let mut edges = vec![Vec::new(); self.parameter_count];
        for passing in passings {
            if let Some(to) = self.receiver(passing) {
                edges[passing.from].push(to as u32);
            }
        }
        let component = sets::components(&edges).of;
        for passing in passings {
            let Name { text, loc } = &passing.template;
            if passing.grows
                && let Some(to) = self.receiver(passing)
                && component[to] == component[passing.from]
                && let Some(template) = self.by_name.get_mut(text.as_str())
            {
                diagnostics
                    .error(*loc, format!("`{text}` has endlessly many instances"))
                    .note("each needs another, with a larger argument")
                    .help("where a rule leads back to itself, pass its parameters as they are");
                template.is_faulty = true;
            }
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.get(name).is_some()
    }

    /// Whether `name` can be given so many arguments. If not, an error has said why.
    pub fn fits(&self, name: &Name, count: usize, diagnostics: &mut Diagnostics) -> bool {
        let Name { text, loc } = name;
        match self.by_name.get(text.as_str()) {
            Some(template) if template.is_faulty => {}
            Some(template) if template.parameters().len() == count => return true,
            Some(template) => {
                let wanted = template.parameters().len();
                let noun = if wanted == 1 { "argument" } else { "arguments" };
                diagnostics
                    .error(*loc, format!("`{text}` takes {wanted} {noun}, but is given {count}"))
                    .help(format!("it is defined as `{}`", template.heading()));
            }
            None if self.has_unread || self.maybe_defined.contains(text) => {}
            None if self.plain.contains(text) => {
                diagnostics.error(*loc, format!("`{text}` takes no arguments"));
            }
            None => {
                let mut known = Vec::new();
                for template in self.by_name.values() {
                    known.push(template.name().text.as_str());
                }
                known.merge_sort();
                diagnostics
                    .error(*loc, format!("unknown category `{text}<…>`"))
                    .help(format!("give it a rule, as in `{text}<item> = …`"))
                    .suggest_among(text, &known);
            }
        }
        false
    }

    /// Notes that a template is used, and gives its items to make an instance of.
    pub fn use_template(&mut self, name: &str) -> Vec<Definition> {
        let Some(template) = self.by_name.get_mut(name) else { return Vec::new() };
        template.is_used = true;
        template.definitions.clone()
    }

    /// Only the `root` file is warned of, since an included one may well be a library.
    pub fn warn_of_unused(&self, root: Option<FileId>, diagnostics: &mut Diagnostics) {
        if self.has_left_out || diagnostics.error_count() > 0 {
            return;
        }
        for template in self.by_name.values() {
            let Name { text, loc } = template.name();
            if !template.is_used && loc.file == root && !text.starts_with('_') {
                diagnostics.warning(*loc, format!("no rule uses `{}`", template.heading()));
            }
        }
    }
}
