//! Where the parameters of a template are used, and to which other templates they are passed.

use super::uses::{Use, each_use};
use crate::read::syntax::{Alternative, Mention, Primary};
use ambigram_model::source::Name;

/// A parameter that is passed on in an argument.
pub(super) struct Passing {
    /// The number of the parameter, among those of all templates.
    pub from: usize,
    /// The template that gets it, where that is used.
    pub template: Name,
    /// The position of the argument.
    pub position: usize,
    /// Whether the argument is more than the parameter.
    pub grows: bool,
}

/// The parameters of one definition of a template.
pub(super) struct Parameters<'a> {
    pub names: &'a [Name],
    /// The number of the first, among those of all templates.
    pub first: usize,
}

impl Parameters<'_> {
    /// The positions of the parameters that `rules` use. It adds those that they pass on.
    pub fn used_in(&self, rules: &mut [Alternative], passings: &mut Vec<Passing>) -> Vec<usize> {
        let mut used = Vec::new();
        each_use(rules, &mut |place| match place {
            Use::Mention(Mention::Name(name)) => self.note(name, &mut used),
            Use::Instance(Primary::Instance(template, arguments)) => {
                self.note(template, &mut used);
                for (position, argument) in arguments.iter_mut().enumerate() {
                    let grows = argument.words.len() > 1;
                    for &inner in &self.used_in(&mut argument.rules, passings) {
                        let from = self.first + inner;
                        passings.push(Passing {
                            from,
                            template: template.clone(),
                            position,
                            grows,
                        });
                        used.push(inner);
                    }
                }
            }
            _ => {}
        });
        used
    }

    /// The position of the first parameter with this name.
    pub fn position(&self, name: &Name) -> Option<usize> {
        self.names.iter().position(|parameter| parameter.text == name.text)
    }

    fn note(&self, name: &Name, used: &mut Vec<usize>) {
        if let Some(position) = self.position(name) {
            used.push(position);
        }
    }
}
