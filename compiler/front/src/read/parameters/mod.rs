//! Rules with parameters, written out once for each list of arguments that they are given.
//!
//! An *instance* is a category named as it is used, such as `list<expr,",">`. An argument that is
//! more than a name or a literal becomes a category too, named by its text. So arguments that are
//! written alike give one instance, and the variables of an argument stay its own.

mod spelling;
mod templates;

use super::Conditions;
use super::syntax::{
    Alternative, Argument, Daughter, Element, Item, Made, Mention, Primary, Repeat, Rules,
};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::FastMap;
use ambigram_model::sets::MergeSort;
use ambigram_model::source::{FileId, Name};
use std::collections::VecDeque;
use templates::Templates;

/// Parameters that cannot grow for ever can still multiply.
const MOST_INSTANCES: usize = 4096;
const LONGEST_NAME: usize = 16 << 10;

/// Parameters, each with the name or literal that it stands for.
type Bindings = [(String, Mention)];

/// The primary of a daughter, and any separator.
fn primaries(daughter: &mut Daughter) -> impl Iterator<Item = &mut Primary> {
    let separator = match &mut daughter.repeat {
        Some(Repeat::List { separator, .. }) => separator.as_mut(),
        _ => None,
    };
    std::iter::once(&mut daughter.primary).chain(separator)
}

/// A place where a rule names something.
enum Use<'a> {
    /// The level of `#[prec]` or `#[above]`, or the token after `!`.
    Other(&'a mut Mention),
    /// Any primary but a group.
    Primary(&'a mut Primary),
}

/// Shows `visit` all that some rules name, outside the arguments of instances.
fn each_use(alternatives: &mut [Alternative], visit: &mut dyn FnMut(Use<'_>)) {
    for alternative in alternatives {
        alternative.attributes.precedence.iter_mut().for_each(|level| visit(Use::Other(level)));
        for element in &mut alternative.elements {
            if let Element::NotBefore(mention) | Element::Above(mention) = element {
                visit(Use::Other(mention));
            }
            let Element::Daughter(daughter) = element else { continue };
            for primary in primaries(daughter) {
                match primary {
                    Primary::Group(inner, _) => each_use(inner, visit),
                    primary => visit(Use::Primary(primary)),
                }
            }
        }
    }
}

/// Whether an item has parameters, or gives arguments.
fn has_parameters(item: &mut Item) -> bool {
    let mut found = matches!(item, Item::Template(..));
    if let Item::Rules(rules) = item {
        each_use(&mut rules.alternatives, &mut |own| {
            found |= matches!(own, Use::Primary(Primary::Instance(..)))
        });
    }
    found
}

fn bound<'b>(bindings: &'b Bindings, name: &str) -> Option<&'b Mention> {
    bindings.iter().find(|binding| binding.0 == name).map(|binding| &binding.1)
}

struct Writer<'a> {
    templates: Templates,
    diagnostics: &'a mut Diagnostics,
    /// The names of the instances and arguments so far.
    known: FastMap<String, ()>,
    /// The instances whose rules are yet to be written: the template, the name and the arguments.
    waiting: VecDeque<(String, Name, Vec<Mention>)>,
    /// The items that belong to no one template.
    loose: Vec<Item>,
    /// Whether a limit has been passed.
    is_spent: bool,
}

impl Writer<'_> {
    fn rewrite(&mut self, alternatives: &mut [Alternative], bindings: &Bindings) {
        each_use(alternatives, &mut |place| match place {
            Use::Other(mention) => *mention = self.mention(mention, bindings),
            Use::Primary(Primary::Symbol(mention)) => *mention = self.mention(mention, bindings),
            Use::Primary(primary) => {
                if let Primary::Instance(name, arguments) = primary {
                    let instance = self.instance(name, std::mem::take(arguments), bindings);
                    *primary = Primary::Symbol(Mention::Name(instance));
                }
            }
        });
    }

    fn mention(&mut self, mention: &Mention, bindings: &Bindings) -> Mention {
        let Mention::Name(name) = mention else { return mention.clone() };
        match bound(bindings, &name.text) {
            Some(argument) => argument.clone(),
            None if self.templates.has(&name.text) => {
                Mention::Name(self.instance(name, Vec::new(), bindings))
            }
            None => mention.clone(),
        }
    }

    fn argument(&mut self, argument: Argument, bindings: &Bindings) -> Mention {
        let Argument { mut rules, words, loc } = argument;
        self.rewrite(&mut rules, bindings);
        if let [Alternative { elements, .. }] = &rules[..]
            && let [Element::Daughter(only)] = &elements[..]
            && only.repeat.is_none()
            && only.features.is_empty()
            && only.gaps.is_empty()
        {
            match &only.primary {
                Primary::Symbol(mention) => return mention.clone(),
                Primary::Group(inner, _) => {
                    rules = inner.clone();
                    rules.iter_mut().for_each(|rule| rule.attributes.is_of_argument = true);
                }
                _ => {}
            }
        }
        let name = Name { text: spelling::of_words(&words, bindings), loc };
        if self.is_new(&name) {
            self.loose.push(Item::Rules(Rules {
                docs: Vec::new(),
                visibility: None,
                name: name.clone(),
                ty: None,
                alternatives: rules,
            }));
            self.loose.push(Item::Made(name.clone(), Made::Argument));
        }
        Mention::Name(name)
    }

    /// The name of an instance. After an error it is one that stays undefined.
    fn instance(&mut self, name: &Name, arguments: Vec<Argument>, bindings: &Bindings) -> Name {
        let is_parameter = bound(bindings, &name.text).is_some();
        let fits = self.templates.fits(name, arguments.len(), is_parameter, self.diagnostics);
        let arguments =
            arguments.into_iter().map(|argument| self.argument(argument, bindings)).collect_vec();
        let shown = arguments.iter().map(spelling::of_mention).collect_vec();
        let instance = Name { text: format!("{}<{}>", name.text, shown.join(",")), loc: name.loc };
        if fits && self.is_new(&instance) {
            self.waiting.push_back((name.text.clone(), instance.clone(), arguments));
        } else if !self.known.contains_key(&instance.text) {
            let unknown = Name { text: format!("{}<…>", name.text), loc: name.loc };
            self.loose.push(Item::Broken { names: vec![unknown.clone()], header: None });
            return unknown;
        }
        instance
    }

    /// Enters a name, unless it is known or passes a limit.
    fn is_new(&mut self, name: &Name) -> bool {
        if self.is_spent || self.known.contains_key(&name.text) {
            return false;
        } else if self.known.len() < MOST_INSTANCES && name.text.len() <= LONGEST_NAME {
            return self.known.insert(name.text.clone(), ()).is_none();
        }
        let message = match name.text.len() > LONGEST_NAME {
            true => format!("these arguments take more than {LONGEST_NAME} bytes to write out"),
            false => format!("rules with parameters have more than {MOST_INSTANCES} instances"),
        };
        self.diagnostics.error(name.loc, message).help("give some of them names of their own");
        self.loose.push(Item::Unread);
        self.is_spent = true;
        false
    }

    /// The items of every instance, each with the place of its template among the items.
    fn write_instances(&mut self) -> Vec<(usize, Item)> {
        let mut written = Vec::new();
        while let Some((template, instance, arguments)) =
            self.waiting.pop_front().filter(|_| !self.is_spent)
        {
            for (place, parameters, mut rules) in self.templates.take_copy(&template) {
                let names = parameters.into_iter().map(|parameter| parameter.text);
                let bindings = names.zip(arguments.iter().cloned()).collect_vec();
                self.rewrite(&mut rules.alternatives, &bindings);
                rules.name.text.clone_from(&instance.text);
                let generic = rules.ty.take().map(|ty| Made::Instance(ty, bindings));
                let made = generic.map(|made| Item::Made(rules.name.clone(), made));
                written
                    .extend([Item::Rules(rules)].into_iter().chain(made).map(|item| (place, item)));
            }
        }
        written
    }
}

/// Replaces the rules with parameters by their instances. `own` is the file that includes the others.
pub(super) fn write_out(
    mut items: Vec<Item>,
    own: Option<FileId>,
    conditions: &Conditions,
    diagnostics: &mut Diagnostics,
) -> Vec<Item> {
    if !items.iter_mut().any(has_parameters) {
        return items;
    }
    let (templates, mut items) = Templates::gather(items, conditions.leaves_out, diagnostics);
    let mut writer = Writer {
        templates,
        diagnostics,
        known: FastMap::default(),
        waiting: VecDeque::new(),
        loose: Vec::new(),
        is_spent: false,
    };
    for (_, item) in &mut items {
        if let Item::Rules(rules) = item {
            writer.rewrite(&mut rules.alternatives, &[]);
        }
    }
    // The generator prefers earlier rules, so an instance stands where its template did.
    items.append(&mut writer.write_instances());
    items.merge_sort_by_key(|item| item.0);
    writer.templates.warn_of_unused(own, writer.diagnostics);
    items.into_iter().map(|item| item.1).chain(writer.loose).collect_vec()
}
