//! Threading gaps, by giving a category a variant for each set of gaps that it can hold.
//!
//! A *gap* is a phrase that is missing, as the object is in "the book that I read".
//! A rule of a variant hands each gap to one daughter, in a slot that holds the missing category.
//! A category that is its own gap is empty. So what holds a gap is known from the category alone.
//!
//! Conjuncts get a gap all together. `heads` finds the daughter that gets the gap of a moved head,
//! and `fillers` those that may hold a gap but not be one.

mod fillers;
mod heads;
mod variant;

use super::prune;
use ambigram_model::grammar::{
    Category, CategoryId, Feature, Gap, Grammar, Role, Rule, RuleId, Slots, Symbol, Value,
    ValueKind, share_all,
};
use ambigram_model::sets::{CollectVec, Interner};
use ambigram_model::source::Loc;
use fillers::Fillers;
use heads::Spines;
use variant::{Extent, Holding, Kinds, Variant};

/// The slot of a moved head in which the generator finds its words.
const WORDS_SLOT: &str = "$voice";

/// How many rules, daughters and features all variants may have together.
pub(super) const MOST_PARTS: usize = 2_000_000;

struct Threader<'g> {
    grammar: &'g Grammar,
    slots: Slots,
    variants: Interner<Variant>,
    fillers: Fillers<'g>,
    spines: Spines<'g>,
    /// How many more parts the variants may have.
    room: usize,
}

/// The name of the slot, and of the variable, by which a gap is handed on.
fn slot(gap: &Gap) -> String {
    format!("$/{}", gap.category.text)
}

/// The feature by which a mother or a daughter shares a gap.
fn handing_feature(gap: &Gap, loc: Loc) -> Feature {
    Feature::new(&slot(gap), Value::variable(slot(gap), loc))
}

/// What a rule counts for against [`MOST_PARTS`].
fn parts(rule: &Rule) -> usize {
    let mut parts = 1 + rule.features.len();
    for daughter in &rule.daughters {
        parts += 1 + daughter.features.len();
    }
    parts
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
        threader.variants.intern(Variant { base, gaps: Kinds::NONE, extent: Extent::All });
    }
    let mut threaded = grammar.without_rules();
    while let Some(&variant) = threader.variants.values.get(threaded.categories.len()) {
        let mother = CategoryId::new(threaded.categories.len());
        let mut category = grammar.category(variant.base).clone();
        let held =
            (0..grammar.gaps.len()).filter(|&kind| variant.gaps.contains(kind)).collect_vec();
        for &id in &by_mother[variant.base.index()] {
            for mut rule in threader.forms(id, variant.extent, &held)? {
                rule.mother = mother;
                threaded.rules.push(rule);
            }
        }
        if let [kind] = held[..]
            && grammar.gaps[kind].category.text == category.name.text
            && matches!(variant.extent, Extent::All | Extent::Gap)
        {
            threaded.rules.push(threader.empty_rule(mother, &grammar.gaps[kind]));
        }
        if !held.is_empty() {
            category.sort = Some(category.name.text.clone());
            category.depends = true;
            for &kind in &held {
                category.name.text += &format!("/{}", grammar.gaps[kind].category.text);
            }
        }
        threaded.categories.push(Category { source: mother, ..category });
    }
    prune::sort_rules(&mut threaded);
    Some(threaded)
}

/// A rule whose daughters are yet to be given their variants.
#[derive(Clone)]
struct Form {
    rule: Rule,
    holdings: Vec<Holding>,
    /// How many of its mother's gaps it has handed on.
    gaps_handed: usize,
}

impl Threader<'_> {
    /// The forms of a rule in a variant that has this `extent` and the kinds of gap that are `held`.
    fn forms(&mut self, id: RuleId, extent: Extent, held: &[usize]) -> Option<Vec<Rule>> {
        let written = self.grammar.rule(id);
        let mut rules = Vec::new();
        if extent == Extent::Gap || (extent == Extent::Absent && !written.daughters.is_empty()) {
            return Some(rules);
        }
        let fills = if held.is_empty() { Vec::new() } else { self.fillers.of_rule(written) };
        // The forms are made depth first, which keeps few of them open at a time.
        let mut open = vec![self.fill(Rule { source: Some(id), ..written.clone() })];
        while let Some(mut form) = open.pop() {
            if let Some(&kind) = held.get(form.gaps_handed) {
                form.gaps_handed += 1;
                let mut next = self.hand_on(&form, kind)?;
                next.reverse();
                open.append(&mut next);
            } else if self.exclude_gaps(&mut form, extent, &fills).is_some() {
                rules.push(self.finish(form));
            }
        }
        Some(rules)
    }

    /// Puts what stands after each `/` in its slot.
    fn fill(&self, mut rule: Rule) -> Form {
        let mut holdings = vec![Holding::NOTHING; rule.daughters.len()];
        for position in 0..holdings.len() {
            for mut slash in std::mem::take(&mut rule.daughters[position].gaps) {
                let Some(kind) = self.grammar.gaps.iter().position(|gap| gap.is(&slash)) else {
                    continue;
                };
                let gap = &self.grammar.gaps[kind];
                if gap.is_head {
                    self.tie_to_antecedent(&mut rule, position, gap, &mut slash);
                }
                rule.daughters[position].features.push(Feature::new(&slot(gap), slash));
                holdings[position].written.insert(kind);
            }
        }
        Form { rule, holdings, gaps_handed: 0 }
    }

    /// Makes the `slash` of a moved head share all features with its *antecedent*, which is the
    /// sister of its category that is nearest to the `holder`.
    fn tie_to_antecedent(&self, rule: &mut Rule, holder: usize, gap: &Gap, slash: &mut Value) {
        let mut antecedent: Option<usize> = None;
        for (position, sister) in rule.daughters.iter().enumerate() {
            let is_nearer =
                antecedent.is_none_or(|known| position.abs_diff(holder) < known.abs_diff(holder));
            if position != holder
                && is_nearer
                && self.grammar.show(sister.symbol) == gap.category.text
            {
                antecedent = Some(position);
            }
        }
        let Some(antecedent) = antecedent else { return };
        let ValueKind::Record(_, features) = &mut slash.kind else { return };
        let prefix = format!("$moved{antecedent}.");
        let slots = self.slots.of(&gap.category.text);
        share_all(features, slots, &prefix, slash.loc);
        share_all(&mut rule.daughters[antecedent].features, slots, &prefix, slash.loc);
        features.push(Feature::new(WORDS_SLOT, Value::variable(prefix.clone(), slash.loc)));
        rule.daughters[antecedent].words_variable = Some(prefix);
    }

    /// Each way for a rule to hand a gap of its mother's on, unless there is no room for them.
    fn hand_on(&mut self, form: &Form, kind: usize) -> Option<Vec<Form>> {
        let gap = &self.grammar.gaps[kind];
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
                self.hand_to(form, position, kind, &mut forms)?;
            } else if gap.is_head || Some(position) == first_conjunct {
                forms.append(&mut self.hand_to_conjuncts(form, kind)?);
            }
        }
        for form in &mut forms {
            form.rule.features.push(handing_feature(gap, form.rule.loc));
            if gap.is_head {
                self.mute_later_conjuncts(form, kind);
            }
        }
        Some(forms)
    }

    /// Adds the form in which the daughter at `position` has the gap, if it can have it. As for
    /// [`hand_on`](Self::hand_on), `None` says that there is no room.
    fn hand_to(
        &mut self,
        form: &Form,
        position: usize,
        kind: usize,
        forms: &mut Vec<Form>,
    ) -> Option<()> {
        let gap = &self.grammar.gaps[kind];
        let daughter = &form.rule.daughters[position];
        let holding = form.holdings[position];
        let Some(category) = daughter.symbol.category() else { return Some(()) };
        let name = &self.grammar.category(category).name.text;
        let is_island = daughter.is_island || self.grammar.islands.contains(name);
        // An island can hold a gap only by being that gap.
        let is_barred = matches!(holding.extent, Extent::Gap | Extent::Absent)
            || holding.all().contains(kind)
            || daughter.words_variable.is_some()
            || (is_island && (*name != gap.category.text || !holding.all().is_empty()));
        if is_barred {
            return Some(());
        }
        // The mother and the daughter each get one more feature.
        self.room = self.room.checked_sub(2 + parts(&form.rule))?;
        let mut next = form.clone();
        next.holdings[position].handed.insert(kind);
        if is_island {
            next.holdings[position].extent = Extent::Gap;
        }
        next.rule.daughters[position].features.push(handing_feature(gap, form.rule.loc));
        forms.push(next);
        Some(())
    }

    /// The forms in which each conjunct has the gap, or is optional and left out.
    fn hand_to_conjuncts(&mut self, form: &Form, kind: usize) -> Option<Vec<Form>> {
        let mut forms = vec![form.clone()];
        for (position, daughter) in form.rule.daughters.iter().enumerate() {
            if !daughter.is_conjunct {
                continue;
            }
            let role = daughter.symbol.category().map(|id| self.grammar.category(id).role);
            let may_be_absent = matches!(role, Some(Role::Optional | Role::Star))
                && form.holdings[position].handed.is_empty();
            for mut form in std::mem::take(&mut forms) {
                self.hand_to(&form, position, kind, &mut forms)?;
                if may_be_absent {
                    form.holdings[position].extent = Extent::Absent;
                    forms.push(form);
                }
            }
        }
        // If all are left out, none has the gap.
        forms.retain(|form| form.holdings.iter().any(|holding| holding.handed.contains(kind)));
        Some(forms)
    }

    /// Lets only the first conjunct give a moved head its words, since the generator builds the
    /// head once for each. The others share all its features.
    fn mute_later_conjuncts(&self, form: &mut Form, kind: usize) {
        let mut holders = Vec::new();
        for position in 0..form.holdings.len() {
            if form.holdings[position].handed.contains(kind) {
                holders.push(position);
            }
        }
        if holders.len() < 2 {
            return;
        }
        let loc = form.rule.loc;
        let gap = &self.grammar.gaps[kind];
        let slot = slot(gap);
        let slots = self.slots.of(&gap.category.text);
        let features = share_all(&mut Vec::new(), slots, &format!("{slot}."), loc);
        let wordless = Value::new(ValueKind::Record(Some(gap.category.clone()), features), loc);
        let with_words =
            Value::new(ValueKind::Shared(slot.clone(), Box::new(wordless.clone())), loc);
        for &holder in &holders {
            let value = if holder == holders[0] { &with_words } else { &wordless };
            for feature in &mut form.rule.daughters[holder].features {
                if feature.name.text == slot {
                    feature.value = value.clone();
                }
            }
        }
    }

    /// Keeps fillers and conjuncts from being gaps, and also the daughter that a mother of this
    /// `extent` would be a gap through. `fills` has the kinds of gap that each daughter fills. It
    /// fails if that leaves the form no phrase.
    fn exclude_gaps(&self, form: &mut Form, extent: Extent, fills: &[Kinds]) -> Option<()> {
        let Form { rule, holdings, .. } = form;
        let mut conjuncts = 0;
        for (position, daughter) in rule.daughters.iter().enumerate() {
            conjuncts += usize::from(daughter.is_conjunct && !holdings[position].handed.is_empty());
        }
        for position in 0..fills.len() {
            let holding = &mut holdings[position];
            if !fills[position].is_empty()
                || (conjuncts > 1 && rule.daughters[position].is_conjunct)
            {
                holding.exclude_gap(fills[position])?;
            }
            let Extent::NoGap { fills } = extent else { continue };
            let holds_filled = !fills.intersection(holding.handed).is_empty();
            if rule.daughters.len() == 1
                || (holds_filled && self.fillers.stands_for(rule, position))
            {
                holding.exclude_gap(fills)?;
            }
        }
        Some(())
    }

    /// Gives each daughter its variant.
    fn finish(&mut self, Form { mut rule, holdings, .. }: Form) -> Rule {
        for position in 0..holdings.len() {
            let holding = holdings[position];
            if let Symbol::Category(category) = &mut rule.daughters[position].symbol {
                let variant =
                    Variant { base: *category, gaps: holding.all(), extent: holding.extent };
                *category = CategoryId(self.variants.intern(variant));
            }
        }
        rule
    }

    /// The rule by which a category is missing, and is what its slot holds.
    fn empty_rule(&self, mother: CategoryId, gap: &Gap) -> Rule {
        let loc = gap.category.loc;
        let mut features = gap.features.clone();
        let mut missing =
            share_all(&mut features, self.slots.of(&gap.category.text), "$missing.", loc);
        if gap.is_head {
            missing.push(Feature::new(WORDS_SLOT, Value::variable(WORDS_SLOT, loc)));
        }
        features.push(Feature::new(
            &slot(gap),
            Value::new(ValueKind::Record(Some(gap.category.clone()), missing), loc),
        ));
        let source = Some(RuleId::new(self.grammar.rules.len()));
        Rule {
            features,
            source,
            words_variable: gap.is_head.then(|| WORDS_SLOT.into()),
            ..Rule::new(mother, Vec::new(), loc)
        }
    }
}
