//! Conversions (`with module`) and conditions (`if function`), which are together called *hooks*.
//!
//! A hook becomes a node round the pattern of its rule, with the condition outermost. A conversion
//! is put there before types are inferred, since it keeps the type of a head from being the rule's.
//! A condition is put there afterwards, since it changes no type.

use super::checker::{Checker, RuleDraft};
use crate::read::syntax::{
    self, Alternative, Attributes, Daughter, Element, HookPath, Item, Mention, Primary, Rules,
};
use ambigram_model::grammar::{Hook, HookId, HookKind, Meaning, Pattern, Shape};
use ambigram_model::source::{Name, Sources};
use quote::ToTokens;

/// Reads `with name` and `if name` after the daughters of a rule as hooks, unless the grammar has a
/// symbol that is called `with` or `if`. Reading could not tell, since it sees one item at a time.
pub(super) fn find_among_daughters(items: &mut [Item], sources: &mut Sources) {
    let mut finder = Finder { sources, defines_with: false, defines_if: false };
    for item in &*items {
        match item {
            Item::Rules(Rules { name, .. }) | Item::Token(syntax::Token { name, .. }) => {
                finder.defines_with |= name.text == "with";
                finder.defines_if |= name.text == "if";
            }
            // A grammar of NLTK's has no Rust in it.
            Item::Nltk { .. } => return,
            _ => {}
        }
    }
    for item in items {
        if let Item::Rules(rules) = item {
            finder.find_in(&mut rules.alternatives);
        }
    }
}

struct Finder<'a> {
    sources: &'a mut Sources,
    defines_with: bool,
    defines_if: bool,
}

impl Finder<'_> {
    fn find_in(&mut self, rules: &mut [Alternative]) {
        for rule in rules {
            for element in &mut rule.elements {
                if let Element::Daughter(daughter) = element
                    && let Primary::Group(inner, _) = &mut daughter.primary
                {
                    self.find_in(inner);
                }
            }
            let hooks = &mut rule.attributes.hooks;
            if rule.meaning.is_some() || hooks.conversion.is_some() {
                continue;
            }
            if !self.defines_if && hooks.condition.is_none() {
                hooks.condition = self.take_last(&mut rule.elements, "if");
            }
            if !self.defines_with {
                hooks.conversion = self.take_last(&mut rule.elements, "with");
            }
        }
    }

    /// Removes the last two elements if they are this `keyword` and a name, and gives that name.
    fn take_last(&mut self, elements: &mut Vec<Element>, keyword: &str) -> Option<HookPath> {
        let [.., first, second] = &elements[..] else { return None };
        if bare_name(first)?.text != keyword {
            return None;
        }
        let name = bare_name(second)?;
        let tokens = self.sources.ident(name).into_token_stream();
        let path = HookPath { rust: self.sources.add_fragment(tokens), loc: name.loc };
        elements.truncate(elements.len() - 2);
        Some(path)
    }
}

/// The name of a daughter that is nothing but a name.
fn bare_name(element: &Element) -> Option<&Name> {
    let Element::Daughter(daughter) = element else { return None };
    let Daughter { name: None, head: false, repeat: None, primary, features, gaps, .. } =
        &**daughter
    else {
        return None;
    };
    let Primary::Symbol(Mention::Name(name)) = primary else { return None };
    (features.is_empty() && gaps.is_empty()).then_some(name)
}

impl Checker<'_> {
    /// Enters the hooks of a rule, which may have an action.
    pub(super) fn add_hooks(
        &mut self,
        draft: &mut RuleDraft,
        attributes: &Attributes,
        has_action: bool,
    ) {
        if let Some(path) = attributes.hooks.conversion {
            if has_action {
                self.error(path.loc, "this rule has both an action and a conversion")
                    .help("write `<=> pattern` for the parts that are converted");
            } else {
                let kind = HookKind::Conversion { is_trusted: attributes.is_trusted };
                draft.conversion = Some(self.add_hook(kind, path));
            }
        }
        if let Some(path) = attributes.hooks.condition {
            draft.condition = Some(self.add_hook(HookKind::Condition, path));
        }
    }

    fn add_hook(&mut self, kind: HookKind, HookPath { rust, loc }: HookPath) -> HookId {
        self.grammar.hooks.push(Hook { kind, path: rust, loc, input: None, output: None });
        HookId::new(self.grammar.hooks.len() - 1)
    }

    /// A `meaning` with a hook round it, if there is one.
    pub(super) fn hooked(&self, meaning: Meaning, hook: Option<HookId>) -> Meaning {
        match (meaning, hook) {
            (Meaning::Pattern(pattern), Some(hook)) => {
                let loc = self.grammar.hook(hook).loc;
                Meaning::Pattern(Pattern::node(Shape::Hook(hook), vec![pattern], loc))
            }
            (meaning, _) => meaning,
        }
    }

    /// Puts each condition round the pattern of its rule.
    pub(super) fn attach_conditions(&mut self) {
        for index in 0..self.rules.len() {
            if let Some(condition) = self.rules[index].condition {
                let meaning = self.grammar.rules[index].meaning.clone();
                self.grammar.rules[index].meaning = self.hooked(meaning, Some(condition));
            }
        }
    }
}
