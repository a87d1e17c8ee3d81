//! Groups and repetitions: each is spliced into its rule, or given a category of its own.

use super::checker::{Checker, RuleDraft};
use super::places;
use crate::read::syntax::{self, Alternative, Element, Primary, Repeat};
use ambigram_model::grammar::{CategoryId, Daughter, Role, Rule, Symbol};
use ambigram_model::source::{Loc, Name};

/// The alternatives of a *plain* group: one with no variable, no `^` and no meanings of its own.
fn plain_group(daughter: &mut syntax::Daughter) -> Option<&mut Vec<Alternative>> {
    let Primary::Group(alternatives, _) = &mut daughter.primary else { return None };
    let means = alternatives.iter().any(|rule| rule.has_own_meaning() || !rule.facts.is_empty());
    if means || daughter.name.is_some() || daughter.head { None } else { Some(alternatives) }
}

/// Whether the only rule of a plain group has a variable or a head for the rule round it, and
/// nothing that would say something else there.
fn should_splice(only: &Alternative) -> bool {
    let mut is_marked = false;
    for element in &only.elements {
        match element {
            Element::NotBefore(_) => return false,
            Element::Daughter(inner) => is_marked |= inner.head || inner.name.is_some(),
            Element::Place { .. } => is_marked = true,
            _ => {}
        }
    }
    is_marked && !only.attributes.keeps_head
}

fn is_group(element: &Element) -> bool {
    matches!(element, Element::Daughter(daughter) if matches!(daughter.primary, Primary::Group(..)))
}

/// The use of a `?`, `*` or `+`.
#[derive(Clone, Copy)]
struct Repetition {
    /// Whether it has a variable or is the head.
    is_asked: bool,
    loc: Loc,
}

impl Checker<'_> {
    /// Splices plain groups with variables or a head into the rule, and lets the only variable of any
    /// other plain group stand for the group: `("else" e:block)?` is `e:("else" ^block)?`.
    pub(super) fn open_groups(&mut self, mut elements: Vec<Element>) -> Vec<Element> {
        if elements.iter().any(is_group) {
            elements = self.splice_groups(elements);
        }
        if !self.grammar.has_features {
            places::mark(&mut elements);
        }
        elements
    }

    fn splice_groups(&mut self, elements: Vec<Element>) -> Vec<Element> {
        let mut opened = Vec::new();
        for mut element in elements {
            if let Element::Daughter(daughter) = &mut element {
                // A repetition or an attribute is for the group as a whole.
                let stays_whole = daughter.repeat.is_some()
                    || matches!(opened.last(), Some(Element::Attribute(..)));
                if let Some(alternatives) = plain_group(daughter) {
                    for inner in alternatives.iter_mut() {
                        inner.elements = self.open_groups(std::mem::take(&mut inner.elements));
                    }
                    if let [only] = &mut alternatives[..]
                        && !stays_whole
                        && should_splice(only)
                    {
                        opened.append(&mut only.elements);
                        continue;
                    }
                    daughter.name = self.hoist(alternatives);
                }
            }
            opened.push(element);
        }
        opened
    }

    /// Takes the variable out of the rules of a group, and makes the daughters that had it heads.
    pub(super) fn hoist(&mut self, alternatives: &mut [Alternative]) -> Option<Name> {
        let mut hoisted: Option<Name> = None;
        for alternative in alternatives {
            for element in &mut alternative.elements {
                let Element::Daughter(daughter) = element else { continue };
                let Some(name) = daughter.name.take() else { continue };
                match &hoisted {
                    None => hoisted = Some(name),
                    Some(first) if first.text == name.text => {}
                    Some(_) => {
                        self.error(name.loc, "only one variable can be taken out of a group").help(
                            "name the whole group instead: it means a tuple, or the pattern that \
                             you give it with `<=>`",
                        );
                        continue;
                    }
                }
                daughter.head = true;
            }
        }
        hoisted
    }

    fn primary(&mut self, primary: Primary) -> Symbol {
        match primary {
            Primary::Symbol(mention) => self.symbol(&mention),
            Primary::Instance(..) => unreachable!("reading writes instances out"),
            Primary::Variable(name) => self.named(&name),
            Primary::Group(alternatives, loc) => {
                self.group(loc, |checker, group| checker.add_rules(group, alternatives))
            }
        }
    }

    /// A category for a group, named by the rules that `add_rules` gives it.
    pub(super) fn group(
        &mut self,
        loc: Loc,
        add_rules: impl FnOnce(&mut Self, CategoryId),
    ) -> Symbol {
        let group = self.add_category(Name { text: String::new(), loc }, Role::Group);
        let first = self.grammar.rules.len();
        add_rules(self, group);
        let mut bodies = Vec::new();
        for rule in &self.grammar.rules[first..] {
            if rule.mother == group {
                bodies.push(self.show_daughters(rule));
            }
        }
        self.grammar.categories[group.index()].name.text = format!("({})", bodies.join(" | "));
        Symbol::Category(group)
    }

    /// The symbol for a daughter. Its meaning `is_asked` for if it has a variable or is the head.
    pub(super) fn repeated(
        &mut self,
        primary: Primary,
        repeat: Option<Repeat>,
        is_asked: bool,
        loc: Loc,
    ) -> Symbol {
        let item = self.primary(primary);
        let Some(repeat) = repeat else { return item };
        let repetition = Repetition { is_asked, loc };
        let shown = self.grammar.show(item);
        let Repeat::List { may_be_empty, separator } = repeat else {
            return self.add_helper(
                repetition,
                format!("{shown}?"),
                Role::Optional,
                [&[], &[item]],
            );
        };
        let separator = separator.map(|separator| self.primary(separator));
        // The list within an `x*` is called `x*` too, since the user wrote no `x+`.
        let sign = if may_be_empty { '*' } else { '+' };
        let text = match separator {
            Some(separator) => format!("{shown} {sign}{sign} {}", self.grammar.show(separator)),
            None => format!("{shown}{sign}"),
        };
        let list = Symbol::Category(CategoryId::new(self.grammar.categories.len()));
        let longer: &[Symbol] = match separator {
            Some(separator) => &[list, separator, item],
            None => &[list, item],
        };
        self.add_helper(repetition, text.clone(), Role::List, [&[item], longer]);
        if may_be_empty {
            self.add_helper(repetition, text, Role::Star, [&[], &[list]])
        } else {
            list
        }
    }

    /// A new category with two rules, whose daughters are `bodies`.
    fn add_helper(
        &mut self,
        repetition: Repetition,
        text: String,
        role: Role,
        bodies: [&[Symbol]; 2],
    ) -> Symbol {
        let Repetition { is_asked, loc } = repetition;
        let category = self.add_category(Name { text, loc }, role);
        self.categories[category.index()].asked = is_asked;
        for &body in &bodies {
            let mut rule = Rule::new(category, Vec::new(), loc);
            for &symbol in body {
                rule.daughters.push(Daughter::new(symbol, loc));
            }
            let faulty = self.has_stand_in(&rule);
            self.push_rule(rule, RuleDraft { faulty, ..RuleDraft::default() });
        }
        Symbol::Category(category)
    }
}
