//! Rules with parameters, written out once for each list of arguments that they are given.
//!
//! A *template* is the rules with parameters of one name. An *instance* is a category named as it is
//! used, such as `list<expr,",">`. An argument that is more than a name or a literal becomes a
//! category too, named by its text. So arguments that are written alike give one instance, and the
//! variables of an argument stay its own.

mod passing;
mod spelling;
mod templates;
mod uses;

use super::syntax::{Alternative, Argument, Binding, Element, Item, Made, Mention, Primary, Rules};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::FastSet;
use ambigram_model::source::{FileId, Name};
use spelling::argument_for;
use templates::Templates;
use uses::{Use, each_use};

/// Parameters that cannot grow for ever can still multiply, so instances and their names are limited.
const MOST_INSTANCES: usize = 4096;
const LONGEST_NAME: usize = 16 << 10;

/// Replaces the templates by their instances. `root` is the file that includes the others, and
/// `has_left_out` says whether a `cfg` has left anything out.
pub(super) fn write_out(
    mut items: Vec<Item>,
    root: Option<FileId>,
    has_left_out: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    if !items.iter_mut().any(has_parameters) {
        return items;
    }
    let templates = Templates::gather(&items, has_left_out, diagnostics);
    let mut instantiator = Instantiator {
        templates,
        diagnostics,
        known: FastSet::default(),
        instances: Vec::new(),
        extra_items: Vec::new(),
        is_over_limit: false,
    };
    // The generator prefers earlier rules, so an instance stands where its template did.
    let mut by_position = Vec::new();
    for mut item in items {
        if let Item::Rules(rules) = &mut item {
            instantiator.rewrite(&mut rules.alternatives, &[]);
        }
        by_position.push(if let Item::Template(..) = item { Vec::new() } else { vec![item] });
    }
    instantiator.write_instances(&mut by_position);
    instantiator.templates.warn_of_unused(root, instantiator.diagnostics);

    let mut written = Vec::new();
    for items in &mut by_position {
        written.append(items);
    }
    written.append(&mut instantiator.extra_items);
    written
}

/// Whether an item has parameters, or gives arguments.
fn has_parameters(item: &mut Item) -> bool {
    let mut found = matches!(item, Item::Template(..));
    if let Item::Rules(rules) = item {
        each_use(&mut rules.alternatives, &mut |place| found |= matches!(place, Use::Instance(_)));
    }
    found
}

/// A use of a template with arguments that it was not given before.
#[derive(Clone)]
struct Instance {
    template: String,
    name: String,
    arguments: Vec<Mention>,
}

struct Instantiator<'a> {
    templates: Templates,
    diagnostics: &'a mut Diagnostics,
    /// The names of the instances and arguments so far.
    known: FastSet<String>,
    /// The work list, in the order of first use. Writing the rules of one may add more.
    instances: Vec<Instance>,
    /// The items that belong to no one template, such as the categories of arguments.
    extra_items: Vec<Item>,
    is_over_limit: bool,
}

impl Instantiator<'_> {
    /// Replaces each parameter by its argument, and each use of a template by an instance's name.
    fn rewrite(&mut self, alternatives: &mut [Alternative], bindings: &[Binding]) {
        each_use(alternatives, &mut |place| match place {
            Use::Mention(mention) => self.rewrite_mention(mention, bindings),
            Use::Instance(primary) => {
                let Primary::Instance(name, arguments) = primary else { return };
                let instance = self.instance(name, arguments, bindings);
                *primary = Primary::Symbol(Mention::Name(instance));
            }
        });
    }

    fn rewrite_mention(&mut self, mention: &mut Mention, bindings: &[Binding]) {
        let Mention::Name(name) = mention else { return };
        if let Some(argument) = argument_for(bindings, &name.text) {
            *mention = argument.clone();
        } else if self.templates.has(&name.text) {
            // This reports that the arguments are missing.
            *name = self.instance(name, &mut [], bindings);
        }
    }

    /// The symbol that an argument is, or the category that is made for it. It takes the rules.
    fn argument(&mut self, argument: &mut Argument, bindings: &[Binding]) -> Mention {
        let mut rules = std::mem::take(&mut argument.rules);
        self.rewrite(&mut rules, bindings);
        match bare_primary(&mut rules) {
            Some(Primary::Symbol(mention)) => return mention.clone(),
            Some(Primary::Group(inner, _)) => {
                rules = std::mem::take(inner);
                for rule in &mut rules {
                    rule.attributes.is_of_argument = true;
                }
            }
            _ => {}
        }
        let name = Name { text: spelling::of_words(&argument.words, bindings), loc: argument.loc };
        if self.enter(&name) {
            self.extra_items.push(Item::Rules(Rules::new(name.clone(), rules)));
            self.extra_items.push(Item::Made(name.clone(), Made::Argument));
        }
        Mention::Name(name)
    }

    /// The name of an instance. After an error it is one that stays undefined.
    fn instance(
        &mut self,
        template: &Name,
        written: &mut [Argument],
        bindings: &[Binding],
    ) -> Name {
        let Name { text, loc } = template;
        let is_parameter = argument_for(bindings, text).is_some();
        if is_parameter {
            self.diagnostics.error(*loc, format!("the parameter `{text}` takes no arguments"));
        }
        let fits = !is_parameter && self.templates.fits(template, written.len(), self.diagnostics);
        let mut arguments = Vec::new();
        for argument in written {
            arguments.push(self.argument(argument, bindings));
        }
        let name = Name { text: spelling::of_instance(text, &arguments), loc: *loc };
        if fits && self.enter(&name) {
            self.instances.push(Instance {
                template: text.clone(),
                name: name.text.clone(),
                arguments,
            });
        } else if !self.known.contains(&name.text) {
            let unknown = Name { text: format!("{text}<…>"), loc: *loc };
            self.extra_items.push(Item::Broken { names: vec![unknown.clone()], header: None });
            return unknown;
        }
        name
    }

    /// Enters a name unless it is known or passes a limit, and says whether it did.
    fn enter(&mut self, name: &Name) -> bool {
        if self.is_over_limit || self.known.contains(&name.text) {
            return false;
        }
        let message = if name.text.len() > LONGEST_NAME {
            format!("these arguments take more than {LONGEST_NAME} bytes to write out")
        } else if self.known.len() >= MOST_INSTANCES {
            format!("rules with parameters have more than {MOST_INSTANCES} instances")
        } else {
            return self.known.insert(name.text.clone());
        };
        self.diagnostics.error(name.loc, message).help("give some of them names of their own");
        self.extra_items.push(Item::Unread);
        self.is_over_limit = true;
        false
    }

    /// Adds the items of every instance at the position of its template.
    fn write_instances(&mut self, by_position: &mut [Vec<Item>]) {
        let mut next = 0;
        while next < self.instances.len() && !self.is_over_limit {
            let instance = self.instances[next].clone();
            next += 1;
            for definition in &self.templates.use_template(&instance.template) {
                let mut bindings = Vec::new();
                for (index, parameter) in definition.parameters.iter().enumerate() {
                    let argument = instance.arguments[index].clone();
                    bindings.push(Binding { parameter: parameter.text.clone(), argument });
                }
                let mut rules = definition.rules.clone();
                self.rewrite(&mut rules.alternatives, &bindings);
                rules.name.text = instance.name.clone();
                let name = rules.name.clone();
                // The type may name parameters, so it is left for checking to work out.
                let ty = rules.ty.take();
                let items = &mut by_position[definition.position];
                items.push(Item::Rules(rules));
                if let Some(ty) = ty {
                    items.push(Item::Made(name, Made::Instance(ty, bindings)));
                }
            }
        }
    }
}

/// The primary of an argument, if it has no features, gaps or repetition.
fn bare_primary(rules: &mut [Alternative]) -> Option<&mut Primary> {
    let [rule] = rules else { return None };
    let [Element::Daughter(only)] = &mut rule.elements[..] else { return None };
    let is_bare = only.repeat.is_none() && only.features.is_empty() && only.gaps.is_empty();
    if is_bare { Some(&mut only.primary) } else { None }
}
