//! Groups and repetitions: each is opened into its rule, or given a category of its own.

use super::{Checker, RuleDraft, places};
use crate::read::syntax::{self, Alternative, Element, Mention, Primary, Repeat};
use ambigram_model::grammar::{CategoryId, Daughter, Role, Rule, Symbol};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};

/// The alternatives of a group that has no variable and no meanings of its own.
fn open_group(daughter: &mut syntax::Daughter) -> Option<&mut Vec<Alternative>> {
    match &mut daughter.primary {
        Primary::Group(alternatives, _) if daughter.name.is_none() && !daughter.head => {
            alternatives
                .iter()
                .all(|alternative| alternative.meaning.is_none() && alternative.facts.is_empty())
                .then_some(alternatives)
        }
        _ => None,
    }
}

impl Checker<'_> {
    /// Splices plain groups with variables or a head into the rule, and lets a group's only variable stand for the group:
    /// `("else" e:block)?` is `e:("else" ^block)?`.
    pub(super) fn open_groups(&mut self, elements: Vec<Element>) -> Vec<Element> {
        let mut opened = self.splice_groups(elements);
        if !self.grammar.has_features {
            places::mark(&mut opened);
        }
        opened
    }

    fn splice_groups(&mut self, elements: Vec<Element>) -> Vec<Element> {
        if !elements.iter().any(|element| {
            matches!(element, Element::Daughter(daughter) if matches!(daughter.primary, Primary::Group(..)))
        }) {
            return elements;
        }
        let mut opened = Vec::new();
        for mut element in elements {
            // An attribute is for the group as a whole.
            let has_attribute = matches!(opened.last(), Some(Element::Attribute(..)));
            if let Element::Daughter(daughter) = &mut element
                && let (is_plain, Some(alternatives)) =
                    (daughter.repeat.is_none() && !has_attribute, open_group(daughter))
            {
                for alternative in alternatives.iter_mut() {
                    alternative.elements =
                        self.open_groups(std::mem::take(&mut alternative.elements));
                }
                let is_marked = |element: &Element| match element {
                    Element::Daughter(inner) => inner.head || inner.name.is_some(),
                    other => matches!(other, Element::Place(..)),
                };
                if let ([only], true) = (&mut alternatives[..], is_plain)
                    && !only.attributes.keeps_head
                    && only.elements.iter().any(is_marked)
                    && !only.elements.iter().any(|element| matches!(element, Element::NotBefore(_)))
                {
                    opened.append(&mut only.elements);
                    continue;
                }
                daughter.name = self.hoist(alternatives);
            }
            opened.push(element);
        }
        opened
    }

    pub(super) fn hoist(&mut self, alternatives: &mut [Alternative]) -> Option<Name> {
        let mut hoisted: Option<Name> = None;
        for element in alternatives.iter_mut().flat_map(|alternative| &mut alternative.elements) {
            let Element::Daughter(daughter) = element else { continue };
            let Some(name) = daughter.name.take() else { continue };
            if hoisted.get_or_insert_with(|| name.clone()).text == name.text {
                daughter.head = true;
            } else {
                let help = "name the whole group instead: it means a tuple, or the pattern that you give it with `<=>`";
                self.context
                    .diagnostics
                    .error(name.loc, "only one variable can be taken out of a group")
                    .help(help);
            }
        }
        hoisted
    }

    fn primary(&mut self, primary: Primary) -> Symbol {
        match primary {
            Primary::Symbol(mention) => self.symbol(mention),
            Primary::Instance(..) => unreachable!("reading writes instances out"),
            Primary::Variable(name) => self.symbol(Mention::Name(name)),
            Primary::Group(alternatives, loc) => self.group(loc, |checker, group| {
                alternatives
                    .into_iter()
                    .for_each(|alternative| checker.add_rule(group, alternative))
            }),
        }
    }

    /// A category for a group, named by the rules that `add_rules` gives it.
    pub(super) fn group(
        &mut self,
        loc: Loc,
        add_rules: impl FnOnce(&mut Self, CategoryId),
    ) -> Symbol {
        let (group, first) = (
            self.add_category(Name { text: String::new(), loc }, Role::Group),
            self.grammar.rules.len(),
        );
        add_rules(self, group);
        let show = |rule: &Rule| {
            rule.symbols().map(|symbol| self.grammar.show(symbol)).collect_vec().join(" ")
        };
        let bodies = self.grammar.rules[first..]
            .iter()
            .filter(|rule| rule.mother == group)
            .map(show)
            .collect_vec();
        self.grammar.categories[group.index()].name.text = format!("({})", bodies.join(" | "));
        Symbol::Category(group)
    }

    /// The symbol for a daughter. Its meaning is `asked` for if it has a variable or is the head.
    pub(super) fn repeated(
        &mut self,
        primary: Primary,
        repeat: Option<Repeat>,
        asked: bool,
        loc: Loc,
    ) -> Symbol {
        let item = self.primary(primary);
        let Some(repeat) = repeat else { return item };
        let shown = self.grammar.show(item);
        let daughter = |symbol| Daughter::new(symbol, loc);
        let helper = |checker: &mut Self, text, role, bodies: [Vec<Daughter>; 2]| {
            let category = checker.add_category(Name { text, loc }, role);
            checker.categories[category.index()].asked = asked;
            for daughters in bodies {
                let faulty = daughters.iter().any(|daughter| checker.is_stand_in(daughter.symbol));
                checker.push_rule(
                    Rule::new(category, daughters, loc),
                    RuleDraft { head: None, faulty },
                );
            }
            Symbol::Category(category)
        };
        let or_nothing = |symbol| [Vec::new(), vec![daughter(symbol)]];
        let Repeat::List { may_be_empty, separator } = repeat else {
            return helper(self, format!("{shown}?"), Role::Optional, or_nothing(item));
        };
        let separator = separator.map(|separator| self.primary(separator));
        let [star, plus] = ["*", "+"].map(|sign| match separator {
            Some(separator) => format!("{shown} {sign}{sign} {}", self.grammar.show(separator)),
            None => format!("{shown}{sign}"),
        });
        let itself = Symbol::Category(CategoryId::new(self.grammar.categories.len()));
        let next =
            [Some(itself), separator, Some(item)].into_iter().flatten().map(daughter).collect_vec();
        let list = helper(
            self,
            if may_be_empty { star.clone() } else { plus },
            Role::List,
            [vec![daughter(item)], next],
        );
        if may_be_empty { helper(self, star, Role::Star, or_nothing(list)) } else { list }
    }
}
