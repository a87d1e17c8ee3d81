//! Turning precedence into categories, so that every engine obeys it without knowing of it.
//!
//! A rule that ends in a category and one that starts with a category are in *contest* if each
//! can stand at that edge of the other, at any depth. The loser is banned from that edge of the
//! winner. A *variant* of a category is the category with the bans on its two edges, which its
//! rules pass down to their first and last daughters. This gives the trees that yacc's way of
//! settling conflicts gives, and reaches through helper rules too (Afroozeh and others, "Safe
//! Specification of Operator Precedence Rules").

use crate::grammar::{
    Associativity, Category, CategoryId, FirstSets, Grammar, Level, Role, Rule, RuleId, Shortest,
    Symbol,
};
use crate::sets::{self, BitSet, FastMap, Interner};

/// The contests that levels settle. Sets of rules hold positions in `operators`.
#[derive(Default)]
pub(crate) struct Contests {
    /// The rules that have a level and a category at an edge.
    operators: Vec<RuleId>,
    /// For a rule, what may not stand on the left edge of its last daughter.
    left_bans: FastMap<RuleId, BitSet>,
    /// For a rule and a position, what may not stand on the right edge of that daughter.
    right_bans: FastMap<(RuleId, usize), BitSet>,
    /// For each category, the operators that can stand on its left and on its right edge.
    on_edge: [Vec<BitSet>; 2],
}

impl Grammar {
    fn level_of(&self, symbol: Symbol) -> Option<Level> {
        match symbol {
            Symbol::Token(token) => self.tokens[token.index()].level,
            Symbol::Category(_) => None,
        }
    }

    /// How tightly a rule binds its first daughter and its last, as far as it has a level.
    pub(crate) fn grips(&self, rule: &Rule) -> [Option<Level>; 2] {
        let mut levels = rule.symbols().filter_map(|symbol| self.level_of(symbol));
        let first = levels.next();
        let is_operator = rule.daughters.len() > 1 && self.category(rule.mother).role != Role::List;
        [first, levels.next_back().or(first)]
            .map(|level| rule.level.or(level).filter(|_| is_operator))
    }
}

/// The category at each edge of a rule, unless free daughters stand there.
fn edges(rule: &Rule) -> [Option<CategoryId>; 2] {
    [0, rule.daughters.len().wrapping_sub(1)]
        .map(|at| rule.daughters.get(at).filter(|_| !rule.is_free(at))?.symbol.category())
}

/// Whether the earlier operator may take an operand from the later, and the later from the earlier.
fn may_win(earlier: Level, later: Level) -> (bool, bool) {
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
    let mut absorbing = Vec::new();
    for (index, rule) in operators.iter().map(|id| &grammar.rules[id.index()]).enumerate() {
        let (count, Some(last), Some(level)) =
            (rule.daughters.len(), edges(rule)[1], grammar.grips(rule)[1])
        else {
            continue;
        };
        let longer = grammar.rules.iter().filter(|other| {
            other.daughters.len() > count && rule.symbols().eq(other.symbols().take(count))
        });
        let lists = by_mother[last.index()]
            .iter()
            .map(|id| &grammar.rules[id.index()])
            .filter(|other| grammar.category(last).role == Role::List && other.daughters.len() > 1);
        let mut tokens: Vec<_> = longer
            .map(|other| (other, count - 1))
            .chain(lists.map(|other| (other, 0)))
            .flat_map(|(other, position)| next_tokens(other, position).0)
            .collect();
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
                on_edge[category.index()].contains(*index)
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
        if grammar.tokens.iter().all(|token| token.level.is_none())
            && grammar.rules.iter().all(|rule| rule.level.is_none())
        {
            return Self::default();
        }
        let is_operator =
            |rule: &Rule| grammar.grips(rule)[0].is_some() && edges(rule) != [None, None];
        let operators: Vec<_> = (0..grammar.rules.len())
            .map(RuleId::new)
            .filter(|id| is_operator(&grammar.rules[id.index()]))
            .collect();
        let none = BitSet::new(operators.len());
        let on_edge = [0, 1].map(|side| {
            let (mut below, mut sets) = (
                vec![Vec::new(); grammar.categories.len()],
                vec![none.clone(); grammar.categories.len()],
            );
            grammar.rules.iter().for_each(|rule| {
                below[rule.mother.index()].extend(edges(rule)[side].map(|category| category.0))
            });
            for (index, operator) in operators.iter().enumerate() {
                sets[grammar.rules[operator.index()].mother.index()].insert(index);
            }
            sets::close(&below, &mut sets);
            sets
        });
        let facts: Vec<_> = operators
            .iter()
            .map(|id| &grammar.rules[id.index()])
            .map(|rule| (edges(rule), grammar.grips(rule)))
            .collect();
        let (mut left_bans, mut right_bans) = (FastMap::default(), FastMap::default());
        for (earlier, &([_, last], [_, level])) in facts.iter().enumerate() {
            let (Some(last), Some(level)) = (last, level) else { continue };
            for (later, &([first, _], [other_level, _])) in facts.iter().enumerate() {
                if let (Some(first), Some(other_level)) = (first, other_level)
                    && on_edge[0][last.index()].contains(later)
                    && on_edge[1][first.index()].contains(earlier)
                {
                    let (earlier_wins, later_wins) = may_win(level, other_level);
                    if !earlier_wins {
                        right_bans
                            .entry((operators[later], 0))
                            .or_insert_with(|| none.clone())
                            .insert(earlier);
                    }
                    if !later_wins {
                        left_bans
                            .entry(operators[earlier])
                            .or_insert_with(|| none.clone())
                            .insert(later);
                    }
                }
            }
        }
        ban_dangling(grammar, &operators, &on_edge[1], &mut right_bans);
        Self { operators, left_bans, right_bans, on_edge }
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
    if contests.left_bans.is_empty() && contests.right_bans.is_empty() {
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
                    let left = if is_first {
                        Some(&left)
                    } else {
                        contests.left_bans.get(&id).filter(|_| is_last)
                    };
                    let right = if is_last {
                        Some(&right)
                    } else {
                        contests.right_bans.get(&(id, position))
                    };
                    *inner = variant(
                        &mut variants,
                        *inner,
                        left.unwrap_or(&none),
                        right.unwrap_or(&none),
                    );
                }
            }
            grammar.rules.push(rule);
        }
    }
    grammar.rules.sort_by_key(|rule| rule.source);
    Some(grammar)
}
