//! Threading gaps, by giving a category a variant for each set of gaps that it can hold.
//!
//! A rule of a variant hands each gap to one daughter, in a slot that holds the missing category.
//! A category that is its own gap is empty. So what holds a gap is known from the category alone.
//!
//! Conjuncts get a gap all together. `heads` finds the daughter that gets the gap of a moved head,
//! and `fillers` those that may hold a gap but not be one.

mod fillers;
mod heads;

use ambigram_model::grammar::{
    Category, CategoryId, Feature, Gap, Grammar, Role, Rule, RuleId, Slots, Symbol, Value,
    ValueKind, share_all,
};
use ambigram_model::sets::{CollectVec, Interner, MergeSort};
use ambigram_model::source::Loc;
use fillers::Fillers;
use heads::Spines;

/// The slot of a moved head in which the generator finds its words.
const VOICE: &str = "$voice";

/// How many rules, daughters and features all variants may have together.
pub(super) const MOST_PARTS: usize = 2_000_000;

/// A category with some gaps in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    base: CategoryId,
    /// The kinds of gap, as bits.
    gaps: u8,
    extent: Extent,
}

/// Which of a category's phrases a variant has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    All,
    /// Only the gap itself. This is how an island holds one.
    Gap,
    /// Those that are more than a gap, also through unit rules. Nor do they stand for a gap of the
    /// kinds that they `fill`, as a phrase does whose head is that gap.
    NoGap {
        fills: u8,
    },
    /// Only the empty phrase of an optional conjunct, which so needs no gap.
    Absent,
}

struct Threader<'g> {
    grammar: &'g Grammar,
    slots: Slots,
    variants: Interner<Variant>,
    fillers: Fillers<'g>,
    spines: Spines<'g>,
    /// How many more parts the variants may have.
    room: usize,
}

fn slot(gap: &Gap) -> String {
    format!("$/{}", gap.category.text)
}

fn parts(rule: &Rule) -> usize {
    let daughters = rule.daughters.iter().map(|daughter| 1 + daughter.features.len());
    1 + rule.features.len() + daughters.sum::<usize>()
}

/// The grammar with its gaps threaded, unless that takes too many parts.
pub(super) fn thread(grammar: &Grammar) -> Option<Grammar> {
    let by_mother = grammar.rules_by_mother();
    let mut threader = Threader {
        grammar,
        slots: Slots::new(grammar),
        variants: Interner::default(),
        fillers: Fillers::new(grammar, &by_mother),
        spines: Spines::new(grammar),
        room: MOST_PARTS,
    };
    // A category without gaps keeps its number.
    for base in grammar.category_ids() {
        threader.variants.intern(Variant { base, gaps: 0, extent: Extent::All });
    }
    let mut threaded = Grammar { categories: Vec::new(), rules: Vec::new(), ..grammar.clone() };
    while let Some(&variant) = threader.variants.values.get(threaded.categories.len()) {
        let mother = CategoryId::new(threaded.categories.len());
        let mut category = grammar.category(variant.base).clone();
        let mut held = grammar.gaps.iter().enumerate().collect_vec();
        held.retain(|(kind, _)| variant.gaps >> kind & 1 != 0);
        for &id in &by_mother[variant.base.index()] {
            let rules = threader.forms(id, variant.extent, &held)?;
            threaded.rules.extend(rules.into_iter().map(|rule| Rule { mother, ..rule }));
        }
        if let [(_, gap)] = held[..]
            && gap.category.text == category.name.text
            && matches!(variant.extent, Extent::All | Extent::Gap)
        {
            threaded.rules.push(threader.empty_rule(mother, gap));
        }
        if !held.is_empty() {
            category.sort = Some(category.name.text.clone());
            category.name.text.extend(held.iter().flat_map(|(_, gap)| ["/", &gap.category.text]));
            category.depends = true;
        }
        threaded.categories.push(Category { source: mother, ..category });
    }
    threaded.rules.merge_sort_by_key(|rule| rule.source);
    Some(threaded)
}

/// A rule whose daughters are yet to be given their variants.
#[derive(Clone)]
struct Form {
    rule: Rule,
    holdings: Vec<Holding>,
}

/// The gaps of one daughter, as bits.
#[derive(Clone, Copy)]
struct Holding {
    /// Those that are written after its `/`, and those that it gets from its mother.
    written: u8,
    handed: u8,
    extent: Extent,
}

impl Holding {
    /// Keeps the daughter from being a gap that it was handed. It fails if that is all it can be.
    fn exclude_gap(&mut self, fills: u8) -> Option<()> {
        let fills = fills & self.handed;
        self.extent = match self.extent {
            _ if self.handed == 0 => self.extent,
            Extent::All => Extent::NoGap { fills },
            Extent::NoGap { fills: known } => Extent::NoGap { fills: known | fills },
            Extent::Gap | Extent::Absent => return None,
        };
        Some(())
    }
}

impl Threader<'_> {
    /// The forms of a rule in a variant that has this `extent` and the gaps that are `held`.
    fn forms(&mut self, id: RuleId, extent: Extent, held: &[(usize, &Gap)]) -> Option<Vec<Rule>> {
        let written = self.grammar.rule(id);
        if extent == Extent::Gap || (extent == Extent::Absent && !written.daughters.is_empty()) {
            return Some(Vec::new());
        }
        let fills = if held.is_empty() { Vec::new() } else { self.fillers.of_rule(written) };
        // Each form with how many of the gaps it has handed on, depth first to keep them few.
        let mut open = vec![(self.fill(Rule { source: Some(id), ..written.clone() }), 0)];
        let mut rules = Vec::new();
        while let Some((form, handed)) = open.pop() {
            if let Some(&(kind, gap)) = held.get(handed) {
                let next = self.hand_on(&form, kind, gap)?;
                open.extend(next.into_iter().rev().map(|form| (form, handed + 1)));
            } else if let Some(form) = self.exclude_gaps(form, extent, &fills) {
                rules.push(self.finish(form));
            }
        }
        Some(rules)
    }

    /// Puts what stands after each `/` in its slot, and ties a moved head to its antecedent.
    fn fill(&self, mut rule: Rule) -> Form {
        let nothing = Holding { written: 0, handed: 0, extent: Extent::All };
        let mut holdings = vec![nothing; rule.daughters.len()];
        for (position, own) in holdings.iter_mut().enumerate() {
            for mut slash in std::mem::take(&mut rule.daughters[position].gaps) {
                let Some((kind, gap)) =
                    self.grammar.gaps.iter().enumerate().find(|(_, gap)| gap.is(&slash))
                else {
                    continue;
                };
                let is_antecedent = |&other: &usize| {
                    other != position
                        && self.grammar.show(rule.daughters[other].symbol) == gap.category.text
                };
                let antecedent = (0..rule.daughters.len())
                    .filter(is_antecedent)
                    .min_by_key(|other| other.abs_diff(position));
                if let (Some(antecedent), true, ValueKind::Record(_, features)) =
                    (antecedent, gap.is_head, &mut slash.kind)
                {
                    let (prefix, slots) =
                        (format!("$moved{antecedent}."), self.slots.of(&gap.category.text));
                    share_all(features, slots, &prefix, slash.loc);
                    share_all(&mut rule.daughters[antecedent].features, slots, &prefix, slash.loc);
                    features.push(Feature::new(VOICE, Value::variable(&prefix, slash.loc)));
                    rule.daughters[antecedent].voice = Some(prefix);
                }
                rule.daughters[position].features.push(Feature::new(&slot(gap), slash));
                own.written |= 1 << kind;
            }
        }
        Form { rule, holdings }
    }

    /// Each way for a rule to hand a gap of its mother's on, unless there is no room for them.
    fn hand_on(&mut self, form: &Form, kind: usize, gap: &Gap) -> Option<Vec<Form>> {
        let daughters = &form.rule.daughters;
        let first_conjunct = daughters.iter().position(|daughter| daughter.is_conjunct);
        let mut positions = 0..daughters.len();
        if gap.is_head {
            let carrier = self.spines.carrier(&form.rule, gap);
            positions = carrier.map_or(0..0, |carrier| carrier..carrier + 1);
        }
        let mut forms = Vec::new();
        for position in positions {
            if !daughters[position].is_conjunct {
                forms.extend(self.hand_to(form, position, kind, gap)?);
            } else if gap.is_head || Some(position) == first_conjunct {
                forms.append(&mut self.hand_to_conjuncts(form, kind, gap)?);
            }
        }
        for form in &mut forms {
            let variable = Value::variable(slot(gap), form.rule.loc);
            form.rule.features.push(Feature::new(&slot(gap), variable));
            if gap.is_head {
                self.mute_later_conjuncts(form, kind, gap);
            }
        }
        Some(forms)
    }

    /// The form in which the daughter at `position` has the gap, if it can. As for
    /// [`hand_on`](Self::hand_on), `None` says that there is no room.
    fn hand_to(
        &mut self,
        form: &Form,
        position: usize,
        kind: usize,
        gap: &Gap,
    ) -> Option<Vec<Form>> {
        let daughter = &form.rule.daughters[position];
        let Holding { written, handed, extent } = form.holdings[position];
        let Some(category) = daughter.symbol.category() else { return Some(Vec::new()) };
        let name = &self.grammar.category(category).name.text;
        let held = written | handed;
        let is_island = daughter.is_island || self.grammar.islands.contains(name);
        let is_barred = matches!(extent, Extent::Gap | Extent::Absent)
            || held >> kind & 1 != 0
            || daughter.voice.is_some()
            || (is_island && (*name != gap.category.text || held != 0));
        if is_barred {
            return Some(Vec::new());
        }
        self.room = self.room.checked_sub(2 + parts(&form.rule))?;
        let mut next = form.clone();
        let extent = if is_island { Extent::Gap } else { extent };
        next.holdings[position] = Holding { written, handed: handed | 1 << kind, extent };
        let variable = Value::variable(slot(gap), form.rule.loc);
        next.rule.daughters[position].features.push(Feature::new(&slot(gap), variable));
        Some(vec![next])
    }

    /// The forms in which each conjunct has the gap, or is optional and left out.
    fn hand_to_conjuncts(&mut self, form: &Form, kind: usize, gap: &Gap) -> Option<Vec<Form>> {
        let daughters = form.rule.daughters.iter().enumerate();
        let mut forms = vec![form.clone()];
        for (position, conjunct) in daughters.filter(|daughter| daughter.1.is_conjunct) {
            let role = conjunct.symbol.category().map(|id| self.grammar.category(id).role);
            let may_be_absent = matches!(role, Some(Role::Optional | Role::Star))
                && form.holdings[position].handed == 0;
            for mut form in std::mem::take(&mut forms) {
                forms.append(&mut self.hand_to(&form, position, kind, gap)?);
                if may_be_absent {
                    form.holdings[position].extent = Extent::Absent;
                    forms.push(form);
                }
            }
        }
        forms.retain(|form| form.holdings.iter().any(|own| own.handed >> kind & 1 != 0));
        Some(forms)
    }

    /// Lets only the first conjunct give a moved head its words, since the generator builds the
    /// head once for each. The others share all its features.
    fn mute_later_conjuncts(&self, form: &mut Form, kind: usize, gap: &Gap) {
        let loc = form.rule.loc;
        let daughters = form.rule.daughters.iter_mut().zip(&form.holdings);
        let holders = daughters.filter(|(_, own)| own.handed >> kind & 1 != 0).collect_vec();
        if holders.len() < 2 {
            return;
        }
        let slot = slot(gap);
        let slots = self.slots.of(&gap.category.text);
        let features = share_all(&mut Vec::new(), slots, &format!("{slot}."), loc);
        let wordless = Value::new(ValueKind::Record(Some(gap.category.clone()), features), loc);
        let spoken = Value::new(ValueKind::Shared(slot.clone(), Box::new(wordless.clone())), loc);
        for (index, (holder, _)) in holders.into_iter().enumerate() {
            for feature in holder.features.iter_mut().filter(|feature| feature.name.text == slot) {
                feature.value = if index == 0 { spoken.clone() } else { wordless.clone() };
            }
        }
    }

    /// Keeps fillers and conjuncts from being gaps, and also the daughter that a mother of this
    /// `extent` would be a gap through. `fills` has the kinds of gap that each daughter fills.
    fn exclude_gaps(&self, mut form: Form, extent: Extent, fills: &[u8]) -> Option<Form> {
        let Form { rule, holdings } = &mut form;
        let conjuncts = rule.daughters.iter().zip(&*holdings);
        let conjuncts = conjuncts.filter(|(own, held)| own.is_conjunct && held.handed != 0).count();
        for (position, (holding, &fills)) in holdings.iter_mut().zip(fills).enumerate() {
            if fills != 0 || (conjuncts > 1 && rule.daughters[position].is_conjunct) {
                holding.exclude_gap(fills)?;
            }
            if let Extent::NoGap { fills } = extent
                && (rule.daughters.len() == 1
                    || (fills & holding.handed != 0 && self.fillers.stands_for(rule, position)))
            {
                holding.exclude_gap(fills)?;
            }
        }
        Some(form)
    }

    fn finish(&mut self, Form { mut rule, holdings }: Form) -> Rule {
        for (daughter, holding) in rule.daughters.iter_mut().zip(holdings) {
            if let Symbol::Category(category) = &mut daughter.symbol {
                let gaps = holding.written | holding.handed;
                let variant = Variant { base: *category, gaps, extent: holding.extent };
                *category = CategoryId(self.variants.intern(variant));
            }
        }
        rule
    }

    /// The rule by which a category is missing, and is what its slot holds.
    fn empty_rule(&self, mother: CategoryId, gap: &Gap) -> Rule {
        let loc: Loc = gap.category.loc;
        let mut features = gap.features.clone();
        let mut missing =
            share_all(&mut features, self.slots.of(&gap.category.text), "$missing.", loc);
        missing.extend(gap.is_head.then(|| Feature::new(VOICE, Value::variable(VOICE, loc))));
        features.push(Feature::new(
            &slot(gap),
            Value::new(ValueKind::Record(Some(gap.category.clone()), missing), loc),
        ));
        let source = Some(RuleId::new(self.grammar.rules.len()));
        Rule {
            features,
            source,
            voice: gap.is_head.then(|| VOICE.into()),
            ..Rule::new(mother, Vec::new(), loc)
        }
    }
}
