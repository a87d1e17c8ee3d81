//! Turning `%tight` into tokens, so that no engine knows of it.
//!
//! The token after a `%tight` is replaced by its *tight copy*, which the lexer gives only where it
//! has skipped nothing. That token may lie deep within the next daughter, or after the end of the
//! rule. So a category is split by two facts: whether a `%tight` is pending at its start, and
//! whether one is pending at its end. The rules keep their marks, for the generator.

use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Copies, Daughter, Gathering, Grammar, Layout, Meaning, Rule, RuleId, Symbol,
    TokenId, TokenKind,
};
use ambigram_model::sets::{BitSet, Interner};
use std::sync::Arc;

/// How many forms one rule may have. They double with each daughter that can end in both ways.
const MOST_FORMS: usize = 4096;

/// Some of the two ways in which a phrase can end.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Ends {
    /// With no `%tight` pending.
    loose: bool,
    /// With one pending.
    tight: bool,
}

impl Ends {
    const BOTH: Self = Self { loose: true, tight: true };

    fn only(is_tight: bool) -> Self {
        Self { loose: !is_tight, tight: is_tight }
    }

    fn has(self, is_tight: bool) -> bool {
        if is_tight { self.tight } else { self.loose }
    }

    fn or(self, other: Self) -> Self {
        Self { loose: self.loose || other.loose, tight: self.tight || other.tight }
    }
}

/// For each category, how it can end if it starts loose, and if it starts tight.
fn possible_ends(grammar: &Grammar) -> Vec<[Ends; 2]> {
    let mut all = vec![[Ends::default(); 2]; grammar.categories.len()];
    let mut grew = true;
    while grew {
        grew = false;
        // Daughters tend to be written after their mothers, so this order needs the fewest rounds.
        for rule in grammar.rules.iter().rev() {
            for start in 0..2 {
                let known = all[rule.mother.index()][start];
                let ends = known.or(ends_of_rule(rule, start == 1, &all));
                grew |= ends != known;
                all[rule.mother.index()][start] = ends;
            }
        }
    }
    all
}

fn ends_of_rule(rule: &Rule, starts_tight: bool, all: &[[Ends; 2]]) -> Ends {
    let mut ends = Ends::only(starts_tight || rule.is_tight_at(0));
    for (position, daughter) in rule.daughters.iter().enumerate() {
        let [from_loose, from_tight] = match daughter.symbol {
            Symbol::Token(_) => [Ends::only(false); 2],
            Symbol::Category(category) => all[category.index()],
        };
        let before = std::mem::take(&mut ends);
        if before.loose {
            ends = from_loose;
        }
        if before.tight {
            ends = ends.or(from_tight);
        }
        if rule.is_tight_at(position + 1) && ends != Ends::default() {
            ends = Ends::only(true);
        }
    }
    ends
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    category: CategoryId,
    starts_tight: bool,
    /// Only a start symbol has a variant with both.
    ends: Ends,
}

/// The first daughters of a rule, each with whether a `%tight` is pending before and after it.
#[derive(Clone)]
struct Form {
    daughters: Vec<[bool; 2]>,
    /// Whether one is pending after them all, and after any mark that follows.
    is_tight: bool,
}

struct Tightener<'g> {
    written: &'g Grammar,
    ends: Vec<[Ends; 2]>,
    /// The variants that are needed. Each becomes the category with its number.
    variants: Interner<Variant>,
    lowered: Grammar,
    /// For each written rule, one of its forms.
    form_of: Vec<Option<RuleId>>,
}

/// The grammar with tight copies in the place of `%tight`, unless that takes too many rules.
pub(crate) fn tighten(written: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let mut lowered = written.without_rules();
    lowered.lexing.copies = vec![Copies::default(); written.tokens.len()];
    let ends = possible_ends(written);
    let can_end_tight = written.entries.iter().any(|entry| ends[entry.category.index()][0].tight);
    let form_of = vec![None; written.rules.len()];
    let mut pass = Tightener { written, ends, variants: Interner::default(), lowered, form_of };
    for entry in &mut pass.lowered.entries {
        let ends = if can_end_tight { Ends::BOTH } else { Ends::only(false) };
        let variant = Variant { category: entry.category, starts_tight: false, ends };
        entry.category = CategoryId(pass.variants.intern(variant));
    }

    let by_mother = written.rules_by_mother();
    let mut first_variant = vec![None; written.categories.len()];
    while let Some(&variant) = pass.variants.values.get(pass.lowered.categories.len()) {
        let mother = CategoryId::new(pass.lowered.categories.len());
        let mut category = written.category(variant.category).clone();
        category.source = *first_variant[category.source.index()].get_or_insert(mother);
        pass.lowered.categories.push(category);
        for &id in &by_mother[variant.category.index()] {
            let rule = written.rule(id);
            if pass.add_forms(id, variant, mother).is_none() {
                let message = format!("`%tight` gives this rule more than {MOST_FORMS} forms");
                diagnostics
                    .error(rule.loc, message)
                    .help("move some daughters to a rule of their own");
                return None;
            }
        }
    }
    pass.add_joint_copies(can_end_tight);
    pass.restrict_copies();
    pass.renumber_slots();
    Some(pass.lowered)
}

impl Tightener<'_> {
    /// Adds the forms that a rule has in a variant of its category, unless they are too many.
    fn add_forms(&mut self, id: RuleId, variant: Variant, mother: CategoryId) -> Option<()> {
        let rule = self.written.rule(id);
        self.demand_rules_of_slots(rule);
        let is_tight = variant.starts_tight || rule.is_tight_at(0);
        let mut forms = vec![Form { daughters: Vec::new(), is_tight }];
        for (position, daughter) in rule.daughters.iter().enumerate() {
            for form in &std::mem::take(&mut forms) {
                let ends = match daughter.symbol {
                    Symbol::Token(_) => Ends::only(false),
                    Symbol::Category(category) => {
                        self.ends[category.index()][usize::from(form.is_tight)]
                    }
                };
                for &ends_tight in &[false, true] {
                    if ends.has(ends_tight) {
                        let mut longer = form.clone();
                        longer.daughters.push([form.is_tight, ends_tight]);
                        longer.is_tight = ends_tight || rule.is_tight_at(position + 1);
                        forms.push(longer);
                    }
                }
            }
            if forms.len() > MOST_FORMS {
                return None;
            }
        }
        for form in &forms {
            if !variant.ends.has(form.is_tight) {
                continue;
            }
            if variant.ends == Ends::BOTH && !form.is_tight {
                self.lowered.lexing.loose_endings.push(RuleId::new(self.lowered.rules.len()));
            }
            let mut copy = Rule { mother, ..rule.clone() };
            for position in 0..copy.daughters.len() {
                let symbol = &mut copy.daughters[position].symbol;
                *symbol = self.symbol(*symbol, form.daughters[position]);
            }
            self.form_of[id.index()] = Some(RuleId::new(self.lowered.rules.len()));
            self.lowered.rules.push(copy);
        }
        Some(())
    }

    /// If `rule` ends a row of free daughters, makes sure that the rules which it names get a form.
    fn demand_rules_of_slots(&mut self, rule: &Rule) {
        let Meaning::Gathering(Gathering::Finish(slots)) = &rule.meaning else { return };
        for slot in slots.iter() {
            for named in [slot.taken, slot.absent] {
                let Some(named) = named else { continue };
                let named = self.written.rule(named);
                let ends = Ends::only(!ends_of_rule(named, false, &self.ends).loose);
                self.variants.intern(Variant { category: named.mother, starts_tight: false, ends });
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

    fn symbol(&mut self, written: Symbol, [starts_tight, ends_tight]: [bool; 2]) -> Symbol {
        match written {
            Symbol::Category(category) => {
                let variant = Variant { category, starts_tight, ends: Ends::only(ends_tight) };
                Symbol::Category(CategoryId(self.variants.intern(variant)))
            }
            // A token that has no text is next to nothing.
            Symbol::Token(token) if starts_tight && has_text(self.written, token) => {
                let known = self.lowered.copies(token).tight;
                let copy = known.unwrap_or_else(|| self.add_copy(token));
                self.lowered.lexing.copies[token.index()].tight = Some(copy);
                Symbol::Token(copy)
            }
            Symbol::Token(_) => written,
        }
    }

    fn add_copy(&mut self, written: TokenId) -> TokenId {
        let mut copy = self.written.token(written).clone();
        copy.copy_of = Some(written);
        self.lowered.tokens.push(copy);
        TokenId::new(self.lowered.tokens.len() - 1)
    }

    /// Gives a joint copy to each token that the rules have in both forms, and perhaps to the end.
    fn add_joint_copies(&mut self, can_end_tight: bool) {
        let mut is_used = BitSet::new(self.lowered.tokens.len());
        for rule in &self.lowered.rules {
            for daughter in &rule.daughters {
                if let Symbol::Token(token) = daughter.symbol {
                    is_used.insert(token.index());
                }
            }
        }
        for token in self.written.token_ids() {
            let has_both =
                is_used.contains(token.index()) && self.lowered.copies(token).tight.is_some();
            if has_both || (token == TokenId::END && can_end_tight) {
                self.lowered.lexing.copies[token.index()].joint = Some(self.add_copy(token));
            }
        }
    }

    /// Makes each `!token` forbid the copies of that token too.
    fn restrict_copies(&mut self) {
        for rule in &mut self.lowered.rules {
            for index in 0..rule.not_before.len() {
                let copies = self.lowered.lexing.copies[rule.not_before[index].index()];
                rule.not_before.extend_from_slice(copies.tight.as_slice());
                rule.not_before.extend_from_slice(copies.joint.as_slice());
            }
        }
    }
}

fn has_text(grammar: &Grammar, token: TokenId) -> bool {
    matches!(
        grammar.token(token).kind,
        TokenKind::Literal | TokenKind::Pattern(_) | TokenKind::WordClass(_)
    )
}

/// The rules that tell a guide where the text may end after skipped text. Each is one that ends a
/// sentence with no `%tight`, and then has the joint copy of the end.
pub(crate) fn loose_end_rules(grammar: &Grammar) -> Vec<Rule> {
    let mut rules = Vec::new();
    let Some(loose_end) = grammar.copies(TokenId::END).joint else { return rules };
    for &id in &grammar.lexing.loose_endings {
        let Rule { mother, daughters, loc, .. } = grammar.rule(id);
        let mut rule = Rule::new(*mother, daughters.clone(), *loc);
        rule.daughters.push(Daughter::new(Symbol::Token(loose_end), *loc));
        rules.push(rule);
    }
    rules
}

/// Reports each `%tight` that stands among free daughters, which have other neighbours in each order.
pub(crate) fn refuse_among_free_daughters(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for rule in &grammar.rules {
        for row in &rule.free_rows() {
            if rule.layout[row.marks.clone()].iter().any(|&(_, mark)| mark == Layout::TIGHT) {
                diagnostics
                    .error(rule.loc, "`%tight` cannot stand among free daughters")
                    .help("put the daughters that it joins in a rule of their own");
                return;
            }
        }
    }
}
