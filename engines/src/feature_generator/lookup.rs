//! What the compiler's tables tell the search: which pivots to try, and which heads suit a goal.

use super::search::Search;
use crate::unify::cell::Cell;
use crate::unify::store::Store;
use ambigram_format::features::Link;
use ambigram_format::index::{CategoryId, Ids, RuleId};
use ambigram_format::table::U32s;

impl<'t> Search<'t> {
    /// The pivots that may give a meaning, but for those whose meanings are variables.
    #[inline(always)]
    pub fn pivots(&self, meaning: Cell) -> Ids<'t, RuleId> {
        let tables = self.grammar.tables;
        let store = &self.store;
        let Some(mut list) = store.symbol(meaning).filter(|&symbol| symbol < tables.arities.len())
        else {
            return Ids::EMPTY;
        };
        let down = |term: Cell, slot: u32| {
            ((slot as usize) < store.arity(store.symbol(term)?))
                .then(|| store.resolve(term.part(slot as usize)))
        };
        // A long list is split by the symbol of one part of the meaning. If that part is missing or
        // is a variable, the whole list is tried.
        loop {
            let mut path = tables.switches.at(list).iter();
            let keys = tables.keys.at(list);
            let Some(first) = path.next() else { break };
            let Some(key) = path.try_fold(meaning, down).and_then(|part| store.symbol(part)) else {
                break;
            };
            list = first as usize + keys.position(key as u32).unwrap_or(keys.len());
        }
        tables.pivots.at(list)
    }

    /// The ways in which `category` can be a head under a goal, if there are any.
    #[inline(always)]
    pub fn ways(&self, goal: u32, category: CategoryId) -> Option<U32s<'t>> {
        let tables = self.grammar.tables;
        let above = tables.layout.known_category(self.goals[goal as usize].target.column()).index();
        let index = tables.heads.at(above).position(category.0)?;
        Some(tables.ways.at(tables.head_ways.at(above).at(index) as usize))
    }

    /// Whether one of the `ways` leads from a goal down to `head`. If it is the only one that does,
    /// its equations are kept.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn is_linked(&mut self, goal: u32, head: Cell, ways: U32s<'_>) -> bool {
        let tables = self.grammar.tables;
        let goal = self.goals[goal as usize].term;
        let side = |word| match Link::decode(word) {
            Link::Goal(slot) => goal.part(slot as usize),
            Link::Head(slot) => head.part(slot as usize),
            Link::Atom(symbol) => Cell::atom(symbol as usize),
        };
        let holds = |store: &mut Store<'_>, way: u32| {
            let mut equations = tables.equations.at(way as usize).pairs();
            equations.all(|(first, second)| store.unify(side(first), side(second)))
        };
        let mark = self.store.mark();
        let mut only = None;
        for (index, way) in ways.iter().enumerate() {
            let fits = holds(&mut self.store, way);
            // If no earlier way fits, the last one need not be undone and made again.
            if index + 1 == ways.len() && only.is_none() {
                return fits;
            }
            self.store.undo(mark);
            // With two ways that fit, nothing more is known of the head.
            if fits && only.replace(way).is_some() {
                return true;
            }
        }
        only.is_some_and(|way| holds(&mut self.store, way))
    }
}
