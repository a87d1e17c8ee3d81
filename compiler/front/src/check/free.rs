//! Marking where the daughters of a `#[free]` rule start and end, before groups are opened.
//!
//! The marks are layout, so they stay in place when a free group is spliced into its rule.

use super::checker::{Checker, Definition};
use crate::read::syntax::{Alternative, Daughter, Element, Primary};
use ambigram_format::order::MOST_DAUGHTERS;
use ambigram_format::script::Mark;
use ambigram_model::grammar::Layout;

impl Checker<'_> {
    pub(super) fn mark_free_daughters(&mut self, definitions: &mut [Definition]) {
        for Definition { alternatives, .. } in definitions {
            if alternatives.first().is_some_and(|first| !self.is_nltk(first.loc)) {
                for alternative in alternatives.iter_mut() {
                    self.mark_alternative(alternative);
                }
            }
        }
    }

    /// Keeps a group from being spliced into its rule, where its daughters would come apart.
    fn keep_together(&mut self, daughter: &mut Daughter) {
        let Daughter { name: name @ None, head: head @ false, repeat: None, primary, .. } =
            daughter
        else {
            return;
        };
        let Primary::Group(alternatives, _) = primary else { return };
        if let [Alternative { elements, meaning: None, facts, attributes, .. }] =
            &mut alternatives[..]
            && facts.is_empty()
            && !attributes.keeps_head
            && attributes.hooks.loc().is_none()
        {
            *elements = self.open_groups(std::mem::take(elements));
            *head =
                elements.iter().any(|inner| matches!(inner, Element::Daughter(own) if own.head));
            if !*head {
                *name = self.hoist(alternatives);
            }
        }
    }

    fn mark_alternative(&mut self, alternative: &mut Alternative) {
        let is_free = alternative.attributes.is_free;
        let mut count = 0;
        for element in &mut alternative.elements {
            let Element::Daughter(daughter) = element else { continue };
            count += usize::from(daughter.edge().is_none());
            if let Primary::Group(inner, _) = &mut daughter.primary {
                for inner in inner.iter_mut() {
                    self.mark_alternative(inner);
                }
            }
            if let Some(Primary::Group(inner, _)) = daughter.separator_mut() {
                for inner in inner.iter_mut() {
                    self.mark_alternative(inner);
                }
            }
            if is_free {
                self.keep_together(daughter);
            }
        }
        if !is_free || count < 2 {
            return;
        }
        self.grammar.is_ambiguous = true;
        let is_restriction = |element: &Element| matches!(element, Element::NotBefore(_));
        if alternative.elements.iter().any(is_restriction) {
            let error = self.context.diagnostics.error(alternative.loc, "a free rule has no `!`");
            error.help("put it after a free group, as in `(#[free] a b) !c`");
        } else if let Some(level) = &alternative.attributes.precedence {
            let error =
                self.context.diagnostics.error(level.loc(), "a free rule has no precedence");
            error.help(
                "any of its daughters may stand at its edges; use `order` to fix their places",
            );
        } else if count > MOST_DAUGHTERS {
            let message =
                format!("a rule may have {MOST_DAUGHTERS} free daughters, and this has {count}");
            self.context.diagnostics.error(alternative.loc, message).help("put some in a group");
        } else if let Some(marked) = with_marks(&alternative.elements, count) {
            alternative.elements = marked;
        } else {
            self.context
                .diagnostics
                .error(alternative.loc, "a block of layout cannot hold several free daughters")
                .help("put it round them all, as in `%indent { (#[free] a b) }`, or round one");
        }
    }
}

/// The `count` daughters between their marks, unless a block holds several. Other marks go with the
/// daughter after them.
fn with_marks(elements: &[Element], mut count: usize) -> Option<Vec<Element>> {
    let mark = |mark| Element::Layout(Layout::Mark(mark));
    // A guard at either end is about whichever word is the first, or comes after the last.
    let is_guard = |element: &&Element| matches!(element, Element::Layout(Layout::Guard(_)));
    let (leading, rest) = elements.split_at(elements.iter().take_while(is_guard).count());
    let (elements, trailing) =
        rest.split_at(rest.len() - rest.iter().rev().take_while(is_guard).count());
    let mut marked = leading.to_vec();
    marked.push(mark(Mark::Free(0)));
    let mut depth = 0;
    let mut has_daughter = false;
    for element in elements {
        match element {
            Element::Daughter(place) if place.edge().is_some() => {}
            Element::Daughter(_) if has_daughter => return None,
            Element::Daughter(_) => {
                has_daughter = true;
                count -= 1;
            }
            Element::Layout(Layout::Mark(Mark::Indent | Mark::Group | Mark::Fill)) => depth += 1,
            Element::Layout(Layout::Mark(Mark::EndIndent | Mark::End)) => depth -= 1,
            _ => {}
        }
        marked.push(element.clone());
        if has_daughter && depth == 0 && count > 0 {
            marked.push(mark(Mark::NextFree));
            has_daughter = false;
        }
    }
    marked.push(mark(Mark::EndFree));
    marked.extend_from_slice(trailing);
    Some(marked)
}
