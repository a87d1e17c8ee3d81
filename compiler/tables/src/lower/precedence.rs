//! Turning precedence into categories, so that every engine obeys it without knowing of it.
//!
//! A rule that ends in a category and one that starts with a category are in *contest* if each
//! can stand at that edge of the other, at any depth. The loser is banned from that edge of the
//! winner. A *variant* of a category is the category with the bans on its two edges, which its
//! rules pass down to their first and last daughters. This gives the trees that yacc's way of
//! settling conflicts gives, and reaches through helper rules too (Afroozeh and others, "Safe
//! Specification of Operator Precedence Rules").
//!
//! `#[above]` on a daughter bans the operators that are too loose for it, in contest or not.

use ambigram_model::grammar::{
    Associativity, Category, CategoryId, FirstSets, Grammar, Level, Role, Rule, RuleId, Shortest,
    Symbol,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use ambigram_model::sets::{self, BitSet, FastMap, Interner};

/// The contests that levels settle. Sets of rules hold positions in `operators`.
#[derive(Default)]
pub(crate) struct Contests {
    /// The rules that have a level and a category at an edge.
    operators: Vec<RuleId>,
    /// For a rule, what may not stand on the left edge of its last daughter.
    left_bans: FastMap<RuleId, BitSet>,
    /// For a rule and a position, what may not stand on the right edge of that daughter.
    right_bans: FastMap<(RuleId, usize), BitSet>,
    /// For a rule and a position, what `#[above]` bans from the left edge of that daughter.
    operand_bans: FastMap<(RuleId, usize), BitSet>,
    /// For each category as it was written, the operators that can stand on its left and on its right edge.
    on_edge: [Vec<BitSet>; 2],
}

/// The category at each edge of a rule, unless free daughters stand there.
fn edges(rule: &Rule) -> [Option<CategoryId>; 2] {
    [0, rule.daughters.len().wrapping_sub(1)]
        .map(|at| rule.daughters.get(at).filter(|_| !rule.is_free(at))?.symbol.category())
}

/// Whether the earlier operator may take an operand from the later, and the later from the earlier.
pub(crate) fn may_win(earlier: Level, later: Level) -> (bool, bool) {
    match earlier.associativity {
        _ if earlier.rank != later.rank => (earlier.rank > later.rank, earlier.rank < later.rank),
        associativity => {
            (associativity == Associativity::Left, associativity == Associativity::Right)
        }
    }
}

/// Settles the dangling `else` and its kin. A rule *absorbs* a token if it wins that token and could
/// go on with it: a longer rule does, or the rule ends in a list that does. It is then banned from
/// the right edge of any daughter that must be followed by such a token.
fn ban_dangling(
    grammar: &Grammar,
    operators: &[RuleId],
    on_edge: &[BitSet],
    bans: &mut FastMap<(RuleId, usize), BitSet>,
) {
    let shortest = Shortest::new(grammar);
    let (first, by_mother) = (FirstSets::new(grammar, &shortest), grammar.rules_by_mother());
    let next_tokens = |rule: &Rule, position: usize| {
        let mut tokens = BitSet::new(grammar.tokens.len());
        let is_nullable = first.add(&mut tokens, &shortest, rule.symbols().skip(position + 1));
        (tokens.members(), is_nullable)
    };
    let mut by_opening: FastMap<_, Vec<&Rule>> = FastMap::default();
    for rule in grammar.rules.iter().filter(|rule| rule.daughters.len() > 2) {
        let opening = (rule.daughters[0].symbol, rule.daughters[1].symbol);
        by_opening.entry(opening).or_default().push(rule);
    }
    let mut absorbing = Vec::new();
    for (index, rule) in operators.iter().map(|id| &grammar.rules[id.index()]).enumerate() {
        let (count, Some(last), Some(level)) =
            (rule.daughters.len(), edges(rule)[1], grammar.grips(rule)[1])
        else {
            continue;
        };
        let alike = by_opening.get(&(rule.daughters[0].symbol, rule.daughters[1].symbol));
        let longer = alike.into_iter().flatten().copied().filter(|other| {
            other.daughters.len() > count && rule.symbols().eq(other.symbols().take(count))
        });
        let lists = by_mother[last.index()]
            .iter()
            .map(|id| &grammar.rules[id.index()])
            .filter(|other| grammar.category(last).role == Role::List && other.daughters.len() > 1);
        let mut tokens = longer
            .map(|other| (other, count - 1))
            .chain(lists.map(|other| (other, 0)))
            .flat_map(|(other, position)| next_tokens(other, position).0)
            .collect_vec();
        tokens.retain(|&token| {
            grammar.tokens[token].level.is_some_and(|next| may_win(level, next).1)
        });
        absorbing.extend((!tokens.is_empty()).then_some((index, tokens)));
    }
    for (id, rule) in grammar.rules.iter().enumerate().filter(|_| !absorbing.is_empty()) {
        for (position, category) in rule
            .symbols()
            .enumerate()
            .filter_map(|(position, symbol)| Some((position, symbol.category()?)))
        {
            let (next, false) = next_tokens(rule, position) else { continue };
            if rule.is_free(position) || rule.is_free(position + 1) {
                continue;
            }
            for (index, _) in absorbing.iter().filter(|(index, tokens)| {
                on_edge[grammar.category(category).source.index()].contains(*index)
                    && next.iter().all(|token| tokens.contains(token))
            }) {
                bans.entry((RuleId::new(id), position))
                    .or_insert_with(|| BitSet::new(operators.len()))
                    .insert(*index);
            }
        }
    }
}

impl Contests {
    pub fn new(grammar: &Grammar) -> Self {
        if !grammar.has_levels() {
            return Self::default();
        }
        let mut contests = Self::without_bans(grammar);
        contests.ban_losers(grammar);
        ban_dangling(grammar, &contests.operators, &contests.on_edge[1], &mut contests.right_bans);
        contests.ban_loose_operands(grammar, true);
        contests
    }

    /// Only the bans of `#[above]`, for a grammar whose other levels are left to an automaton.
    pub(super) fn of_operands(grammar: &Grammar) -> Self {
        if grammar.rules.iter().flat_map(Rule::operand_levels).all(|level| level.is_none()) {
            return Self::default();
        }
        let mut contests = Self::without_bans(grammar);
        contests.ban_loose_operands(grammar, false);
        contests
    }

    fn without_bans(grammar: &Grammar) -> Self {
        let is_operator =
            |rule: &Rule| edges(rule) != [None, None] && grammar.grips(rule) != [None, None];
        let operators = (0..grammar.rules.len())
            .map(RuleId::new)
            .filter(|id| is_operator(&grammar.rules[id.index()]))
            .collect_vec();
        let source = |category| grammar.category(category).source;
        let on_edge = [0, 1].map(|side| {
            let mut below = vec![Vec::new(); grammar.categories.len()];
            let mut sets = vec![BitSet::new(operators.len()); grammar.categories.len()];
            for rule in &grammar.rules {
                let daughter = edges(rule)[side].map(|category| source(category).0);
                below[source(rule.mother).index()].extend(daughter);
            }
            for (index, operator) in operators.iter().enumerate() {
                sets[source(grammar.rules[operator.index()].mother).index()].insert(index);
            }
            sets::close(&below, &mut sets);
            sets
        });
        Self { operators, on_edge, ..Self::default() }
    }

    fn ban_losers(&mut self, grammar: &Grammar) {
        let none = BitSet::new(self.operators.len());
        let operand = |id: &RuleId, side: usize| {
            let rule = &grammar.rules[id.index()];
            Some((grammar.category(edges(rule)[side]?).source, grammar.grips(rule)[side]?))
        };
        let firsts = self.operators.iter().map(|id| operand(id, 0)).collect_vec();
        for (earlier, id) in self.operators.iter().enumerate() {
            let Some((last, level)) = operand(id, 1) else { continue };
            for later in self.on_edge[0][last.index()].members() {
                let Some((first, other_level)) = firsts[later] else { continue };
                if !self.on_edge[1][first.index()].contains(earlier) {
                    continue;
                }
                let (earlier_wins, later_wins) = may_win(level, other_level);
                if !earlier_wins {
                    let bans = self.right_bans.entry((self.operators[later], 0));
                    bans.or_insert_with(|| none.clone()).insert(earlier);
                }
                if !later_wins {
                    self.left_bans.entry(*id).or_insert_with(|| none.clone()).insert(later);
                }
            }
        }
    }

    /// Bans the operators that are too loose for a daughter with `#[above]`, from the edge at which
    /// its rule takes hold of it: the right edge of a first operand, and the left edge of any other.
    ///
    /// A loose prefix operator at the right edge of a daughter in the middle could take the token
    /// after it. It is banned too if the parser has no other way to settle that.
    fn ban_loose_operands(&mut self, grammar: &Grammar, closes_middle: bool) {
        for (index, rule) in grammar.rules.iter().enumerate() {
            for (position, daughter) in rule.daughters.iter().enumerate() {
                let Some(above) = daughter.above else { continue };
                let key = (RuleId::new(index), position);
                let is_first = grammar.can_be_operator(rule) && position == 0;
                let is_last = grammar.can_be_operator(rule) && position + 1 == rule.daughters.len();
                let on_right = self.loose(grammar, above, 1, is_first);
                if !is_first {
                    self.operand_bans.insert(key, self.loose(grammar, above, 0, true));
                }
                if is_first || (closes_middle && !is_last) {
                    self.right_bans
                        .entry(key)
                        .or_insert_with(|| on_right.emptied())
                        .union(&on_right);
                }
            }
        }
    }

    /// The operators that bind no more tightly than `level` on one `side`. Those with no operand on
    /// that side count only if `all` do, by the level of their other side.
    fn loose(&self, grammar: &Grammar, level: Level, side: usize, all: bool) -> BitSet {
        let mut loose = BitSet::new(self.operators.len());
        for (index, id) in self.operators.iter().enumerate() {
            let rule = &grammar.rules[id.index()];
            let is_open = edges(rule)[side].is_some();
            let side = if is_open { side } else { 1 - side };
            let own = grammar.own_levels(rule)[side].or(grammar.grips(rule)[side]);
            if (is_open || all) && own.is_some_and(|own| own.rank <= level.rank) {
                loose.insert(index);
            }
        }
        loose
    }

    pub fn is_operator(&self, rule: RuleId) -> bool {
        self.operators.binary_search(&rule).is_ok()
    }

    /// The operators that may not stand somewhere.
    pub(super) fn banned(&self) -> Vec<RuleId> {
        let mut banned = BitSet::new(self.operators.len());
        let sets = self.left_bans.values().chain(self.right_bans.values());
        sets.chain(self.operand_bans.values()).for_each(|set| _ = banned.union(set));
        banned.members().into_iter().map(|index| self.operators[index]).collect_vec()
    }

    /// Whether it is settled which is to be, that `earlier` ends or that `later` goes on.
    pub fn settles(&self, earlier: RuleId, later: RuleId, position: usize) -> bool {
        let bans = |set: Option<&BitSet>, rule| {
            set.zip(self.operators.binary_search(&rule).ok())
                .is_some_and(|(set, index)| set.contains(index))
        };
        bans(self.right_bans.get(&(later, position)), earlier)
            || (position == 0 && bans(self.left_bans.get(&earlier), later))
    }
}

/// The grammar with a category for each variant that is used, unless nothing is banned.
pub(super) fn split(flat: &Grammar, contests: &Contests) -> Option<Grammar> {
    if contests.banned().is_empty() {
        return None;
    }
    let none = BitSet::new(contests.operators.len());
    let mut variants = Interner::default();
    let variant =
        |variants: &mut Interner<_>, category: CategoryId, left: &BitSet, right: &BitSet| {
            let [on_left, on_right] =
                contests.on_edge.each_ref().map(|sets| &sets[category.index()]);
            CategoryId(variants.intern((
                category,
                left.intersection(on_left),
                right.intersection(on_right),
            )))
        };
    let union = |sets: [Option<&BitSet>; 3]| {
        let mut all = none.clone();
        sets.into_iter().flatten().for_each(|set| _ = all.union(set));
        all
    };
    let mut grammar = Grammar { categories: Vec::new(), rules: Vec::new(), ..flat.clone() };
    grammar
        .entries
        .iter_mut()
        .for_each(|entry| entry.category = variant(&mut variants, entry.category, &none, &none));

    let by_mother = flat.rules_by_mother();
    let mut first_variant = vec![None; flat.categories.len()];
    while let Some((category, left, right)) = variants.values.get(grammar.categories.len()).cloned()
    {
        let mother = CategoryId::new(grammar.categories.len());
        grammar.categories.push(Category {
            source: *first_variant[category.index()].get_or_insert(mother),
            ..flat.category(category).clone()
        });
        for &id in &by_mother[category.index()] {
            if contests
                .operators
                .binary_search(&id)
                .is_ok_and(|index| left.contains(index) || right.contains(index))
            {
                continue;
            }
            let mut rule = Rule { mother, ..flat.rules[id.index()].clone() };
            let count = rule.daughters.len();
            for (position, daughter) in rule.daughters.iter_mut().enumerate() {
                if let Symbol::Category(inner) = &mut daughter.symbol {
                    let is_fixed = !flat.rules[id.index()].is_free(position);
                    let (is_first, is_last) =
                        (is_fixed && position == 0, is_fixed && position + 1 == count);
                    let left = union([
                        is_first.then_some(&left),
                        contests.left_bans.get(&id).filter(|_| is_last),
                        contests.operand_bans.get(&(id, position)),
                    ]);
                    let own = contests.right_bans.get(&(id, position));
                    let right = union([is_last.then_some(&right), own, None]);
                    *inner = variant(&mut variants, *inner, &left, &right);
                }
            }
            grammar.rules.push(rule);
        }
    }
    grammar.rules.merge_sort_by_key(|rule| rule.source);
    Some(grammar)
}
