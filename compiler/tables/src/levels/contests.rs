//! Which operators may not stand at the edges of which operands.
//!
//! A rule that ends in a category and one that starts with a category are in *contest* if each
//! can stand at that edge of the other, at any depth. The loser is *banned* from that edge of the
//! winner. This gives the trees that yacc's way of settling conflicts gives, and reaches through
//! helper rules too (Afroozeh and others, "Safe Specification of Operator Precedence Rules").
//!
//! `#[above]` on a daughter bans the operators that are too loose for it, in contest or not.

use super::dangling::Dangling;
use super::{LEFT, RIGHT, Winner, edge_category, winner};
use crate::automaton::Item;
use ambigram_model::grammar::{CategoryId, Grammar, Level, Rule, RuleId, Symbol};
use ambigram_model::sets::{self, BitSet, FastMap, empty_lists};

/// For a rule and the position of a daughter, a set of operators.
type Bans = FastMap<(RuleId, usize), BitSet>;

/// The contests that levels settle. Its sets hold the indices of operators.
#[derive(Default)]
pub(crate) struct Contests {
    /// The rules that have a level and a category at an edge, in order.
    operators: Vec<RuleId>,
    /// What has lost the left edge of a rule's last daughter.
    left_bans: Bans,
    /// What `#[above]` bans from the left edge of a daughter.
    operand_bans: Bans,
    /// What may not stand on the right edge of a daughter, for any reason.
    right_bans: Bans,
    /// For each side, and each category as it was written, the operators that can stand on that edge.
    on_edge: [Vec<BitSet>; 2],
}

/// The set of a daughter, which is for so many `operators`.
fn set_of(bans: &mut Bans, rule: RuleId, position: usize, operators: usize) -> &mut BitSet {
    bans.entry((rule, position)).or_insert_with(|| BitSet::new(operators))
}

/// The category at one edge of an operator as it was written, and how tightly the operator binds it.
fn operand(grammar: &Grammar, id: RuleId, side: usize) -> Option<(CategoryId, Level)> {
    let rule = grammar.rule(id);
    Some((grammar.source_of(edge_category(rule, side)?), grammar.operand_levels(rule)[side]?))
}

fn operators_on_edge(grammar: &Grammar, operators: &[RuleId], side: usize) -> Vec<BitSet> {
    let mut below = empty_lists(grammar.categories.len());
    for rule in &grammar.rules {
        if let Some(daughter) = edge_category(rule, side) {
            below[grammar.source_of(rule.mother).index()].push(grammar.source_of(daughter).0);
        }
    }
    let mut on_edge = vec![BitSet::new(operators.len()); grammar.categories.len()];
    for (index, &operator) in operators.iter().enumerate() {
        on_edge[grammar.source_of(grammar.rule(operator).mother).index()].insert(index);
    }
    sets::close(&below, &mut on_edge);
    on_edge
}

impl Contests {
    pub fn new(grammar: &Grammar) -> Self {
        if !grammar.has_levels() {
            return Self::default();
        }
        let mut contests = Self::without_bans(grammar);
        contests.ban_losers(grammar);
        contests.ban_dangling(grammar);
        contests.ban_loose_operands(grammar, true);
        contests
    }

    /// Only the bans of `#[above]`, for a grammar whose other levels are left to an automaton.
    pub fn of_operands(grammar: &Grammar) -> Self {
        let has_above =
            |rule: &Rule| rule.daughters.iter().any(|daughter| daughter.above.is_some());
        if !grammar.rules.iter().any(has_above) {
            return Self::default();
        }
        let mut contests = Self::without_bans(grammar);
        contests.ban_loose_operands(grammar, false);
        contests
    }

    fn without_bans(grammar: &Grammar) -> Self {
        let mut operators = Vec::new();
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            let has_operand =
                edge_category(rule, LEFT).is_some() || edge_category(rule, RIGHT).is_some();
            if has_operand && !matches!(grammar.operand_levels(rule), [None, None]) {
                operators.push(id);
            }
        }
        let left = operators_on_edge(grammar, &operators, LEFT);
        let right = operators_on_edge(grammar, &operators, RIGHT);
        Self { operators, on_edge: [left, right], ..Self::default() }
    }

    fn ban_losers(&mut self, grammar: &Grammar) {
        let count = self.operators.len();
        let mut first_operands = Vec::new();
        for &id in &self.operators {
            first_operands.push(operand(grammar, id, LEFT));
        }
        for (earlier, &id) in self.operators.iter().enumerate() {
            let Some((last, level)) = operand(grammar, id, RIGHT) else { continue };
            let last_position = grammar.rule(id).daughters.len() - 1;
            for later in self.on_edge[LEFT][last.index()].members() {
                let Some((first, later_level)) = first_operands[later] else { continue };
                if !self.on_edge[RIGHT][first.index()].contains(earlier) {
                    continue;
                }
                // The operator that takes the operand is the one that stands inside the other.
                let winner = winner(level, later_level);
                if winner != Winner::Earlier {
                    set_of(&mut self.right_bans, self.operators[later], 0, count).insert(earlier);
                }
                if winner != Winner::Later {
                    set_of(&mut self.left_bans, id, last_position, count).insert(later);
                }
            }
        }
    }

    /// Bans an operator from the right edge of a daughter if it absorbs every token that can follow.
    fn ban_dangling(&mut self, grammar: &Grammar) {
        let dangling = Dangling::new(grammar);
        let mut absorbing = BitSet::new(self.operators.len());
        let mut absorbed = Vec::new();
        for (index, &id) in self.operators.iter().enumerate() {
            absorbed.push(dangling.absorbed_by(grammar.rule(id)));
            if !absorbed[index].is_empty() {
                absorbing.insert(index);
            }
        }
        if absorbing.is_empty() {
            return;
        }
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            for (position, daughter) in rule.daughters.iter().enumerate() {
                let Symbol::Category(category) = daughter.symbol else { continue };
                let Some(next) = dangling.tokens_after(rule, position) else { continue };
                let on_edge = &self.on_edge[RIGHT][grammar.source_of(category).index()];
                for index in on_edge.intersection(&absorbing).members() {
                    if next.intersection(&absorbed[index]) == next {
                        set_of(&mut self.right_bans, id, position, absorbed.len()).insert(index);
                    }
                }
            }
        }
    }

    /// Bans the operators that are too loose for a daughter with `#[above]`, from the edge at which
    /// its rule takes hold of it: the right edge of a first operand, and the left edge of any other.
    ///
    /// A loose prefix operator at the right edge of a daughter in the middle could take the token
    /// after it. With `closes_middle` it is banned too, as the parser has no other way to settle that.
    fn ban_loose_operands(&mut self, grammar: &Grammar, closes_middle: bool) {
        for id in grammar.rule_ids() {
            let rule = grammar.rule(id);
            for (position, daughter) in rule.daughters.iter().enumerate() {
                let Some(above) = daughter.above else { continue };
                let is_first = grammar.can_be_operator(rule) && position == 0;
                let is_last = grammar.can_be_operator(rule) && position + 1 == rule.daughters.len();
                if !is_first {
                    let loose = self.loose(grammar, above, LEFT, true);
                    self.operand_bans.insert((id, position), loose);
                }
                if is_first || (closes_middle && !is_last) {
                    let loose = self.loose(grammar, above, RIGHT, is_first);
                    set_of(&mut self.right_bans, id, position, self.operators.len()).union(&loose);
                }
            }
        }
    }

    /// The operators that bind no more tightly than `level` on one `side`. Those with no operand on
    /// that side count only `with_closed`, and then by the level of their other side.
    fn loose(&self, grammar: &Grammar, level: Level, side: usize, with_closed: bool) -> BitSet {
        let mut loose = self.no_operators();
        for (index, &id) in self.operators.iter().enumerate() {
            let rule = grammar.rule(id);
            let is_open = edge_category(rule, side).is_some();
            let side = if is_open { side } else { LEFT + RIGHT - side };
            let own = grammar.own_levels(rule)[side].or(grammar.operand_levels(rule)[side]);
            if (is_open || with_closed) && own.is_some_and(|own| own.rank <= level.rank) {
                loose.insert(index);
            }
        }
        loose
    }

    /// An empty set of operators.
    pub fn no_operators(&self) -> BitSet {
        BitSet::new(self.operators.len())
    }

    pub fn is_operator(&self, rule: RuleId) -> bool {
        self.operators.binary_search(&rule).is_ok()
    }

    /// Whether `rule` is in a set of `operators`.
    pub fn is_among(&self, rule: RuleId, operators: &BitSet) -> bool {
        matches!(self.operators.binary_search(&rule), Ok(index) if operators.contains(index))
    }

    /// The operators that can stand on one edge of a category as it was written.
    pub fn on_edge(&self, side: usize, category: CategoryId) -> &BitSet {
        &self.on_edge[side][category.index()]
    }

    /// The operators that a rule itself bans from one edge of its daughter at `position`.
    pub fn bans(&self, rule: RuleId, position: usize, side: usize) -> BitSet {
        let kinds: &[&Bans] =
            if side == LEFT { &[&self.left_bans, &self.operand_bans] } else { &[&self.right_bans] };
        let mut banned = self.no_operators();
        for bans in kinds {
            if let Some(set) = bans.get(&(rule, position)) {
                banned.union(set);
            }
        }
        banned
    }

    /// The operators that may not stand somewhere.
    pub fn banned(&self) -> BitSet {
        let mut banned = self.no_operators();
        for bans in &[&self.left_bans, &self.right_bans, &self.operand_bans] {
            for set in bans.values() {
                banned.union(set);
            }
        }
        banned
    }

    /// Whether a ban settles if the rule `earlier` ends or the item `later` goes on.
    pub fn settles(&self, grammar: &Grammar, earlier: RuleId, later: Item) -> bool {
        let Some(just_read) = later.dot.checked_sub(1) else { return false };
        let has = |bans: &Bans, daughter: (RuleId, usize), operator: RuleId| {
            bans.get(&daughter).is_some_and(|set| self.is_among(operator, set))
        };
        let last = grammar.rule(earlier).daughters.len().saturating_sub(1);
        has(&self.right_bans, (later.rule, just_read), earlier)
            || (just_read == 0 && has(&self.left_bans, (earlier, last), later.rule))
    }
}
