//! The lists that may be kept as a map, a set or a `String`.
//!
//! The macro cannot see which of those a field is. It only decides which lists go through the
//! runtime's trait `Collects`, and rustc picks the implementation.

use crate::emit::emitter::Emitter;
use ambigram_model::grammar::{Grammar, Pattern, PatternKind, Rule, Shape, TypeId};

impl Emitter<'_> {
    /// The type of the items of the daughter at `position`, if it is a list that the pattern of `rule`
    /// may keep in any collection. Any other list is kept as a `Vec` or a slice.
    pub fn collected_item(
        &self,
        grammar: &Grammar,
        rule: &Rule,
        position: usize,
    ) -> Option<TypeId> {
        let symbol = rule.daughters[position].symbol;
        if !grammar.is_list(symbol) || !rule.is_reversible() {
            return None;
        }
        let mut uses = 0;
        let mut is_spliced = false;
        let is_list =
            |part: &Pattern| matches!(part.kind, PatternKind::Variable(own) if own == position);
        rule.pattern()?.walk(&mut |part| match &part.kind {
            PatternKind::Node(Shape::List(Some(rest)), parts) => {
                is_spliced |= is_list(&parts[*rest])
            }
            _ => uses += usize::from(is_list(part)),
        });
        let types = &self.context.types;
        let item = types.inside(grammar.type_of(symbol)?, "Vec")?;
        (uses == 1 && !is_spliced && types.pointee(item) == item).then_some(item)
    }

    /// An expression that says whether a map or a set keeps any list of the grammar.
    ///
    /// Only rustc knows. So for each list there is a closure that is never called, and that puts a
    /// `PlaceOfList` where the list would go.
    #[cfg(feature = "general")]
    pub fn refuses_duplicates(&self, grammar: &Grammar) -> proc_macro2::TokenStream {
        let mut answer = quote::quote!(false);
        if grammar.draft.is_some() {
            return answer;
        }
        // The forms of one written rule all keep a list in the same place.
        let mut probed = ambigram_model::sets::FastSet::default();
        for rule in &grammar.rules {
            let Some(ty) = grammar.category(rule.mother).ty else { continue };
            let Some(pattern) = rule.pattern() else { continue };
            for &(&position, loc) in &pattern.variables() {
                let Some(item) = self.collected_item(grammar, rule, position) else { continue };
                if !probed.insert((loc, ty, item)) {
                    continue;
                }
                let value = self.build_round(grammar, rule, pattern, position);
                let item = self.ty(item);
                let ty = self.ty(ty);
                answer.extend(quote::quote_spanned! {self.at(loc)=> || {
                    let place = __rt::PlaceOfList::<_, #item, _>::NEW;
                    let _ = || -> __rt::Result<#ty, __rt::Failure> { __rt::Ok(#value) };
                    place.may_refuse()
                }});
            }
        }
        answer
    }
}
