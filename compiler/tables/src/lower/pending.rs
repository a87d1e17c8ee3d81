//! Carrying marks to the token that they are about.
//!
//! `%tight` and the guards are about the next token. That token may lie deep within the next daughter,
//! or after the end of the rule, and until it comes the mark is *pending*. So a category is split into
//! a variant for each pair of what is pending at its start and at its end. A rule gets a *form* for each
//! way in which its daughters can end. A token after a pending mark is replaced by a copy, or else rules
//! the form out. `tight` and `guards` say which marks they lower, and make the copies.

use ambigram_format::lexer::guards::Guard;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Gathering, Grammar, Layout, Meaning, Rule, RuleId, Symbol, TokenId,
};
use ambigram_model::sets::Interner;
use std::sync::Arc;

/// How many forms one rule may have. They double with each daughter that can end in two ways.
const MOST_FORMS: usize = 4096;

/// How many variants a category may have on average, and how many there may be besides.
const MOST_VARIANTS_PER_CATEGORY: usize = 64;
const SPARE_VARIANTS: usize = 4096;

/// What the marks since the last token ask of the next. The default is nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Pending {
    pub is_tight: bool,
    pub guard: Guard,
}

/// The marks that one pass lowers.
pub(super) trait Marks {
    /// What a message calls them.
    fn name(&self) -> &'static str;

    /// What is pending after one more mark of any kind.
    fn add(&self, pending: Pending, mark: Layout) -> Pending;

    /// Whether `token`, which may be the end of the text, can come while something is `pending`.
    fn takes(&mut self, token: TokenId, pending: Pending) -> bool;

    /// What then stands for it.
    fn copy(&mut self, token: TokenId, pending: Pending) -> TokenId;
}

/// A grammar whose categories are variants. It has the marks still, and lacks the copies among its tokens.
pub(super) struct Carried {
    pub grammar: Grammar,
    /// If a sentence can end while something is pending: the rules of the start symbols that do not.
    pub plain_endings: Option<Vec<RuleId>>,
}

/// A category, and what is pending at its start.
type Phrase = (CategoryId, Pending);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    phrase: Phrase,
    /// What is pending at its end. For a start symbol, `None` is anything that a text may end with.
    end: Option<Pending>,
}

/// The first daughters of a rule, each with what is pending before and after it.
#[derive(Clone)]
struct Form {
    daughters: Vec<[Pending; 2]>,
    /// What is pending after them all, and after the marks that follow.
    end: Pending,
}

struct Carrier<'g> {
    written: &'g Grammar,
    by_mother: Vec<Vec<RuleId>>,
    marks: &'g mut dyn Marks,
    /// The phrases that have been met. For each: how it can end, and the phrases that depend on that.
    phrases: Interner<Phrase>,
    ends: Vec<Vec<Pending>>,
    users: Vec<Vec<usize>>,
    /// The variants that are needed. Each becomes the category with its number.
    variants: Interner<Variant>,
    lowered: Grammar,
    /// For each written rule, one of its forms.
    form_of: Vec<Option<RuleId>>,
    plain_endings: Vec<RuleId>,
    /// Whether the phrases have passed their limit, so that `ends` is incomplete.
    is_overgrown: bool,
}

/// Splits the categories of `written` by its `marks`, unless that takes too many rules.
pub(super) fn carry(
    written: &Grammar,
    marks: &mut dyn Marks,
    diagnostics: &mut Diagnostics,
) -> Option<Carried> {
    let mut carrier = Carrier {
        written,
        by_mother: written.rules_by_mother(),
        marks,
        phrases: Interner::default(),
        ends: Vec::new(),
        users: Vec::new(),
        variants: Interner::default(),
        lowered: written.without_rules(),
        form_of: vec![None; written.rules.len()],
        plain_endings: Vec::new(),
        is_overgrown: false,
    };
    let can_end_pending = carrier.add_entries();
    if let Err(id) = carrier.add_variants() {
        let message = format!("{} gives this rule too many forms", carrier.marks.name());
        diagnostics
            .error(written.rule(id).loc, message)
            .help("move some daughters to a rule of their own");
        return None;
    }
    carrier.renumber_slots();
    let plain_endings = can_end_pending.then_some(carrier.plain_endings);
    Some(Carried { grammar: carrier.lowered, plain_endings })
}

impl Carrier<'_> {
    /// Asks for a variant of each start symbol, and says whether a text can end with a mark pending.
    fn add_entries(&mut self) -> bool {
        let mut can_end_pending = false;
        for entry in &self.written.entries {
            for end in self.ends_of((entry.category, Pending::default())) {
                can_end_pending |= end != Pending::default() && self.marks.takes(TokenId::END, end);
            }
        }
        for entry in &mut self.lowered.entries {
            let end = if can_end_pending { None } else { Some(Pending::default()) };
            let variant = Variant { phrase: (entry.category, Pending::default()), end };
            entry.category = CategoryId(self.variants.intern(variant));
        }
        can_end_pending
    }

    /// Makes a category of each variant, until none is left. It fails with a rule that has too many forms.
    fn add_variants(&mut self) -> Result<(), RuleId> {
        let mut first_variant = vec![None; self.written.categories.len()];
        while let Some(&variant) = self.variants.values.get(self.lowered.categories.len()) {
            let mother = CategoryId::new(self.lowered.categories.len());
            let mut category = self.written.category(variant.phrase.0).clone();
            category.source = *first_variant[category.source.index()].get_or_insert(mother);
            self.lowered.categories.push(category);
            for id in self.by_mother[variant.phrase.0.index()].clone() {
                self.add_forms(id, variant, mother).ok_or(id)?;
            }
        }
        Ok(())
    }

    /// Whether so many phrases or ends are too many.
    fn exceeds_limit(&self, count: usize) -> bool {
        count > SPARE_VARIANTS + MOST_VARIANTS_PER_CATEGORY * self.written.categories.len()
    }

    fn after_marks(&self, rule: &Rule, boundary: usize, mut pending: Pending) -> Pending {
        for &(own, mark) in &rule.layout {
            if own == boundary {
                pending = self.marks.add(pending, mark);
            }
        }
        pending
    }

    /// The number of a phrase. If it is new, it is put among the `stale` ones.
    fn number(&mut self, phrase: Phrase, stale: &mut Vec<usize>) -> usize {
        let number = self.phrases.intern(phrase) as usize;
        if number == self.ends.len() {
            self.ends.push(Vec::new());
            self.users.push(Vec::new());
            stale.push(number);
        }
        number
    }

    /// How a phrase can end. This is a least fixed point: a phrase is *stale*, and its rules are gone
    /// through again, whenever one of its daughters gains an end.
    fn ends_of(&mut self, phrase: Phrase) -> Vec<Pending> {
        let mut stale = Vec::new();
        let asked = self.number(phrase, &mut stale);
        let mut total = 0;
        while let Some(number) = stale.pop() {
            let known = self.ends[number].len();
            for id in self.by_mother[self.phrases.values[number].0.index()].clone() {
                for end in self.ends_of_rule(self.written.rule(id), number, &mut stale) {
                    insert(&mut self.ends[number], end);
                }
            }
            total += self.ends[number].len() - known;
            if self.ends[number].len() > known {
                for &user in &self.users[number] {
                    if !stale.contains(&user) {
                        stale.insert(0, user);
                    }
                }
            }
            if self.exceeds_limit(total.max(self.phrases.len())) {
                self.is_overgrown = true;
                break;
            }
        }
        self.ends[asked].clone()
    }

    /// How a rule of the phrase with this `number` can end, as far as is known of its daughters.
    fn ends_of_rule(&mut self, rule: &Rule, number: usize, stale: &mut Vec<usize>) -> Vec<Pending> {
        let mut ends = vec![self.after_marks(rule, 0, self.phrases.values[number].1)];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            for start in std::mem::take(&mut ends) {
                let own_ends = match daughter.symbol {
                    Symbol::Token(token) => self.ends_of_token(token, start),
                    Symbol::Category(category) => {
                        let own = self.number((category, start), stale);
                        if !self.users[own].contains(&number) {
                            self.users[own].push(number);
                        }
                        self.ends[own].clone()
                    }
                };
                for end in own_ends {
                    insert(&mut ends, self.after_marks(rule, position + 1, end));
                }
            }
        }
        ends
    }

    fn ends_of_token(&mut self, token: TokenId, start: Pending) -> Vec<Pending> {
        let is_taken = start == Pending::default() || self.marks.takes(token, start);
        if is_taken { vec![Pending::default()] } else { Vec::new() }
    }

    /// The forms of a rule in a phrase that has this `start`, unless they are too many.
    fn forms(&mut self, rule: &Rule, start: Pending) -> Option<Vec<Form>> {
        let mut forms = vec![Form { daughters: Vec::new(), end: self.after_marks(rule, 0, start) }];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            for form in &std::mem::take(&mut forms) {
                let ends = match daughter.symbol {
                    Symbol::Token(token) => self.ends_of_token(token, form.end),
                    Symbol::Category(category) => self.ends_of((category, form.end)),
                };
                for end in ends {
                    let mut longer = form.clone();
                    longer.daughters.push([form.end, end]);
                    longer.end = self.after_marks(rule, position + 1, end);
                    forms.push(longer);
                }
            }
            if forms.len() > MOST_FORMS {
                return None;
            }
        }
        (!self.is_overgrown).then_some(forms)
    }

    /// Adds the forms that a rule has in a variant of its category, unless they are too many.
    fn add_forms(&mut self, id: RuleId, variant: Variant, mother: CategoryId) -> Option<()> {
        let rule = self.written.rule(id);
        self.demand_rules_of_slots(rule);
        for form in &self.forms(rule, variant.phrase.1)? {
            let new = RuleId::new(self.lowered.rules.len());
            match variant.end {
                Some(end) if end == form.end => {}
                None if form.end == Pending::default() => self.plain_endings.push(new),
                None if self.marks.takes(TokenId::END, form.end) => {}
                _ => continue,
            }
            let mut copy = Rule { mother, ..rule.clone() };
            for position in 0..copy.daughters.len() {
                let symbol = &mut copy.daughters[position].symbol;
                *symbol = self.symbol(*symbol, form.daughters[position]);
            }
            self.form_of[id.index()] = Some(new);
            self.lowered.rules.push(copy);
        }
        Some(())
    }

    fn symbol(&mut self, written: Symbol, [start, end]: [Pending; 2]) -> Symbol {
        match written {
            Symbol::Category(category) => {
                let variant = Variant { phrase: (category, start), end: Some(end) };
                Symbol::Category(CategoryId(self.variants.intern(variant)))
            }
            Symbol::Token(_) if start == Pending::default() => written,
            Symbol::Token(token) => Symbol::Token(self.marks.copy(token, start)),
        }
    }

    /// If `rule` ends a row of free daughters, makes sure that the rules which it names get a form.
    fn demand_rules_of_slots(&mut self, rule: &Rule) {
        let Meaning::Gathering(Gathering::Finish(slots)) = &rule.meaning else { return };
        for slot in slots.iter() {
            for named in [slot.taken, slot.absent] {
                let Some(named) = named else { continue };
                let named = self.written.rule(named);
                let phrase = (named.mother, Pending::default());
                if let Some(form) = self.forms(named, phrase.1).unwrap_or_default().first() {
                    self.variants.intern(Variant { phrase, end: Some(form.end) });
                }
            }
        }
    }

    /// Makes the slots of free daughters name lowered rules. All forms of a rule build one meaning.
    fn renumber_slots(&mut self) {
        for rule in &mut self.lowered.rules {
            let Meaning::Gathering(Gathering::Finish(slots)) = &mut rule.meaning else { continue };
            for slot in Arc::make_mut(slots) {
                slot.taken = slot.taken.and_then(|id| self.form_of[id.index()]);
                slot.absent = slot.absent.and_then(|id| self.form_of[id.index()]);
            }
        }
    }
}

fn insert(ends: &mut Vec<Pending>, end: Pending) {
    if !ends.contains(&end) {
        ends.push(end);
    }
}

/// Reports a `%tight` or a guard that stands among free daughters, which have other neighbours in each order.
pub(crate) fn refuse_among_free_daughters(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for rule in &grammar.rules {
        for row in &rule.free_rows() {
            for &(_, mark) in &rule.layout[row.marks.clone()] {
                let (name, help) = match mark {
                    Layout::TIGHT => {
                        ("`%tight`", "put the daughters that it joins in a rule of their own")
                    }
                    Layout::Guard(_) => (
                        "`%capital` or `#[before]`",
                        "put it in a rule for the daughter that it is about",
                    ),
                    _ => continue,
                };
                diagnostics
                    .error(rule.loc, format!("{name} cannot stand among free daughters"))
                    .help(help);
                return;
            }
        }
    }
}
