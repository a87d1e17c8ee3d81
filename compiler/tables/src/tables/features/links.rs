//! The head link table: how the features of a goal bear on those of a head at any depth under it.
//!
//! A *way* keeps what a chain of head rules says of constants and of slots that are shared, and
//! forgets structures. There are finitely many ways, and where a pair of categories has more than
//! a few they are merged into what they have in common.

use super::Encoded;
use super::symbols::Template;
use ambigram_format::features::{Link, Op, Role};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{CategoryId, Grammar, Rule, Shortest};
use ambigram_model::sets::{CollectVec, Interner, empty_lists};
use std::collections::BTreeMap;

const MOST_WAYS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Atom(u32),
    Variable(u32),
}

/// The slots of a goal and then those of a head, with variables numbered as they come.
#[derive(Clone, PartialEq)]
pub(super) struct Way {
    slots: Vec<Slot>,
    above: usize,
}

/// Values for the variables of some slots.
#[derive(Default)]
struct Bindings(Vec<Option<Slot>>);

impl Bindings {
    fn resolve(&self, mut slot: Slot) -> Slot {
        while let Slot::Variable(number) = slot
            && let Some(&Some(value)) = self.0.get(number as usize)
        {
            slot = value;
        }
        slot
    }

    fn unify(&mut self, first: Slot, second: Slot) -> bool {
        match (self.resolve(first), self.resolve(second)) {
            (first, second) if first == second => true,
            (Slot::Variable(number), value) | (value, Slot::Variable(number)) => {
                self.0.resize(self.0.len().max(number as usize + 1), None);
                self.0[number as usize] = Some(value);
                true
            }
            _ => false,
        }
    }

    /// Makes `slots` what `template` says of them, with its variables numbered from `offset`.
    fn impose(&mut self, slots: &[Slot], template: &Template, offset: u32) -> bool {
        slots.iter().enumerate().skip(1).all(|(index, &slot)| {
            let (mut variables, rest) = template.top(index);
            variables.all(|number| self.unify(slot, Slot::Variable(offset + number)))
                && if let Op::Atom(symbol) = rest {
                    self.unify(slot, Slot::Atom(symbol))
                } else {
                    true
                }
        })
    }
}

impl Way {
    fn new<K: Clone + Eq + std::hash::Hash>(
        slots: impl Iterator<Item = Result<u32, K>>,
        above: usize,
    ) -> Self {
        let mut variables = Interner::default();
        Self {
            slots: slots
                .map(|slot| {
                    slot.map_or_else(|key| Slot::Variable(variables.intern(key)), Slot::Atom)
                })
                .collect_vec(),
            above,
        }
    }

    /// The way from a category with so many slots to itself.
    fn empty(slots: usize) -> Self {
        Self::new((0..slots).chain(0..slots).map(Err), slots)
    }

    /// This way and then down `rule`, if its mother fits.
    fn then(&self, rule: &Encoded, head: &Template) -> Option<Self> {
        let (mut bindings, offset) = (Bindings::default(), self.slots.len() as u32);
        let below = (0..head.starts.len() as u32)
            .map(|slot| Slot::Variable(offset + rule.variables as u32 + slot))
            .collect_vec();
        (bindings.impose(&self.slots[self.above..], rule.mother().1, offset)
            && bindings.impose(&below, head, offset))
        .then_some(())?;
        let resolved = self.slots[..self.above].iter().chain(&below).map(|&slot| {
            match bindings.resolve(slot) {
                Slot::Atom(symbol) => Ok(symbol),
                Slot::Variable(number) => Err(number),
            }
        });
        Some(Self::new(resolved, self.above))
    }

    /// What two ways have in common.
    fn common(&self, other: &Self) -> Self {
        let pairs = self.slots.iter().zip(&other.slots).map(|pair| match pair {
            (Slot::Atom(own), Slot::Atom(theirs)) if own == theirs => Ok(*own),
            (own, theirs) => Err((*own, *theirs)),
        });
        Self::new(pairs, self.above)
    }

    /// Whether the head can be the goal itself, so that the way can be gone again and again.
    fn is_round(&self) -> bool {
        let mut bindings = Bindings::default();
        self.slots[..self.above]
            .iter()
            .zip(&self.slots[self.above..])
            .all(|(&goal, &head)| bindings.unify(goal, head))
    }

    /// Pairs of sides that are equal, as the runtime reads them.
    pub fn equations(&self) -> Vec<u32> {
        let side = |index: usize| {
            index
                .checked_sub(self.above)
                .map_or(Link::Goal(index as u32), |slot| Link::Head(slot as u32))
        };
        let equation = |(index, slot): (usize, &Slot)| match slot {
            _ if index == self.above => None,
            Slot::Atom(symbol) => Some([side(index), Link::Atom(*symbol)]),
            _ => self.slots[..index]
                .iter()
                .position(|earlier| earlier == slot)
                .map(|first| [side(first), side(index)]),
        };
        self.slots.iter().enumerate().filter_map(equation).flatten().map(Link::encode).collect_vec()
    }
}

/// The ways down from `starts` through the head rules that `below` gives for each category. Ways
/// are merged only if `merges`; otherwise those past a bound are dropped.
fn descend(
    starts: Vec<(CategoryId, Way)>,
    below: &[Vec<&Encoded>],
    merges: bool,
) -> BTreeMap<CategoryId, Vec<Way>> {
    let (mut found, mut open) = (BTreeMap::<_, Vec<Way>>::new(), starts);
    while let Some((category, mut way)) = open.pop() {
        let known = found.entry(category).or_default();
        if known.iter().any(|other| other.common(&way) == *other)
            || (!merges && known.len() > 8 * MOST_WAYS)
        {
            continue;
        }
        known.retain(|other| other.common(&way) != way);
        if merges && known.len() == MOST_WAYS {
            way = known.drain(..).fold(way, |common, other| common.common(&other));
        }
        open.extend(below[category.index()].iter().filter_map(|rule| {
            rule.head().and_then(|(_, head, template)| Some((head, way.then(rule, template)?)))
        }));
        known.push(way);
    }
    found
}

fn head_rules<'r>(
    grammar: &Grammar,
    rules: impl Iterator<Item = &'r Encoded>,
) -> Vec<Vec<&'r Encoded>> {
    let mut below = empty_lists(grammar.categories.len());
    rules
        .filter(|rule| rule.head().is_some())
        .for_each(|rule| below[rule.mother().0.index()].push(rule));
    below
}

/// For each category with a meaning, which has so many `slots`, the ways to each of its heads.
pub(super) fn closure(
    grammar: &Grammar,
    rules: &[Encoded],
    slots: impl Iterator<Item = usize>,
) -> Vec<BTreeMap<CategoryId, Vec<Way>>> {
    let below = head_rules(grammar, rules.iter());
    let start = |category: CategoryId, slots| {
        Vec::from_iter(grammar.category(category).means.then(|| (category, Way::empty(slots))))
    };
    grammar
        .category_ids()
        .zip(slots)
        .map(|(category, slots)| descend(start(category, slots), &below, true))
        .collect_vec()
}

/// Reports head rules that lead back to their own category without reading a word, and without
/// taking a structure apart.
pub(super) fn check_cycles(
    grammar: &Grammar,
    rules: &[Encoded],
    shortest: &Shortest,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let is_silent = |rule: &&Encoded| {
        let Some((position, _, head)) = rule.head().filter(|_| !grammar.splits_on_space) else {
            return false;
        };
        let takes_apart = (1..head.starts.len()).any(|slot| {
            matches!(head.top(slot).1, Op::Structure(_) | Op::Set(_) | Op::Resolved(_))
        });
        !takes_apart
            && rule.daughters().iter().enumerate().all(|(other, daughter)| {
                other == position
                    || (shortest.is_nullable(daughter.symbol)
                        && daughter
                            .category()
                            .is_some_and(|(_, own)| own.ops[1..].iter().all(|op| *op == Op::Any)))
            })
    };
    // A head with no meaning is none to the generator, but the parser would go round it all the same.
    let with_head = |(rule, source): (&Encoded, &Rule)| {
        let (position, mut rule) = (source.term_head?, rule.clone());
        rule.items[position].role = Role::Head;
        Some(rule)
    };
    let headed = rules.iter().zip(&grammar.rules).filter_map(with_head).collect_vec();
    let (below, errors) =
        (head_rules(grammar, headed.iter().filter(is_silent)), diagnostics.error_count());
    let mut reported = Vec::new();
    for rule in below.iter().flatten() {
        let ((mother, template), source) = (rule.mother(), &grammar.rules[rule.source]);
        let first = rule.head().and_then(|(_, head, own)| {
            Some((head, Way::empty(template.starts.len()).then(rule, own)?))
        });
        let found = descend(Vec::from_iter(first), &below, false);
        let sort = grammar.category(mother).sort();
        if !reported.contains(&sort)
            && found.get(&mother).is_some_and(|ways| ways.iter().any(Way::is_round))
        {
            reported.extend(found.keys().map(|&category| grammar.category(category).sort()));
            let error = diagnostics
                .error(source.loc, format!("`{sort}` is its own head without reading a word"));
            error
                .note("parsing and generating would both go round for ever")
                .help("make a rule of the cycle read a word, or change a feature so that it ends");
        }
    }
    (diagnostics.error_count() == errors).then_some(())
}
