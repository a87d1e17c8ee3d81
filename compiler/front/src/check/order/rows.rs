//! Settling each row of free daughters: its rule is narrowed, and each form put in order.

use super::domains::Domains;
use super::narrowing::{MOST_FORMS, Narrower, Obstacle, is_member, substitute};
use super::precedence::{OrderedClass, Precedence};
use super::sorting::{Sorted, has, only, rearrange};
use crate::check::checker::Checker;
use crate::read::syntax::Arrangement;
use ambigram_format::order::Order;
use ambigram_format::script::Mark;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Feature, FreeRow, Layout, PatternKind, Rule, RuleId, Shape};
use ambigram_model::sets::{CollectVec, Interner, MergeSort};

/// What the rows of a grammar share.
struct Rows<'d> {
    precedence: Precedence,
    /// The features that the constraints name.
    named: Vec<&'d Feature>,
    /// It is made when a daughter first needs narrowing.
    domains: Option<Domains>,
    by_mother: Vec<Vec<RuleId>>,
    orders: Interner<Order>,
}

impl Checker<'_> {
    pub(in crate::check) fn settle_orders(&mut self, declared: &[Arrangement]) {
        let mut named = Vec::new();
        for item in declared {
            let Arrangement::Order(steps) = item else { continue };
            for step in steps {
                for class in step {
                    for feature in &class.features {
                        named.push(feature);
                    }
                }
            }
        }
        let mut rows = Rows {
            precedence: self.precedence(declared),
            named,
            domains: None,
            by_mother: Vec::new(),
            orders: Interner::default(),
        };
        // For each rule that is added, the one that it is to stand after.
        let mut places = Vec::new();
        let count = self.grammar.rules.len();
        // The rules of a group come before the rule that holds it, so they are copied when settled.
        for index in 0..count {
            let own = self.grammar.rules[index].free_rows();
            if own.is_empty() {
                continue;
            } else if rows.by_mother.is_empty() {
                rows.by_mother = self.grammar.rules_by_mother();
            }
            let mut forms = vec![self.grammar.rules[index].clone()];
            for row in own.iter().rev() {
                self.refuse_inner_places(index, row);
                forms = self.settle_row(forms, row, &mut rows);
            }
            self.grammar.rules[index] = forms.remove(0);
            for form in forms {
                rows.by_mother[form.mother.index()].push(RuleId::new(self.grammar.rules.len()));
                self.grammar.rules.push(form);
            }
            places.resize(self.grammar.rules.len() - count, index);
        }
        if !places.is_empty() {
            // The generator prefers earlier rules, so a copy stands where its original does.
            let rules = std::mem::take(&mut self.grammar.rules);
            let mut placed = (0..count).chain(places).zip(rules).collect_vec();
            placed.merge_sort_by_key(|(place, _)| *place);
            self.grammar.rules = placed.into_iter().map(|(_, rule)| rule).collect_vec();
        }
        self.grammar.orders = rows.orders.values;
        for OrderedClass { class, loc, is_used } in &rows.precedence.classes {
            if *is_used {
                continue;
            }
            let message = format!("no free daughter can be `{}`", self.show_class(class));
            self.warn_if_sound(
                *loc,
                message,
                "`order` holds among the daughters of `#[free]` rules",
            );
        }
    }

    /// The `forms` of one rule, which are alike in `row`, with that settled. There is at least one.
    fn settle_row(
        &mut self,
        mut forms: Vec<Rule>,
        row: &FreeRow,
        rows: &mut Rows<'_>,
    ) -> Vec<Rule> {
        let written = forms[0].clone();
        let daughters = &written.daughters[row.daughters.clone()];
        let readings = daughters.iter().map(|own| self.reading(own, &rows.by_mother)).collect_vec();
        let narrowed = self.narrow_row(&forms, row, rows).unwrap_or_else(|obstacle| {
            self.report_obstacle(&written, obstacle);
            forms.clone()
        });
        // A form that no order suits has words that cannot stand together, which is no mistake.
        let mut settled = Vec::new();
        let mut stuck = Vec::new();
        for mut rule in narrowed {
            match self.order_row(&rule, row, &readings, &rows.precedence, &rows.by_mother) {
                Ok(Sorted { order, places }) => {
                    rule.layout[row.marks.start].1 =
                        Layout::Mark(Mark::Free(rows.orders.intern(order)));
                    rearrange(&mut rule, row, &places);
                    settled.push(rule);
                }
                Err(cycle) => stuck = cycle,
            }
        }
        if !settled.is_empty() {
            return settled;
        }
        let names =
            stuck.iter().map(|&at| format!("`{}`", self.grammar.show(daughters[at].symbol)));
        let note = format!("{} would each have to come before another", listed(names, "and"));
        self.context
            .diagnostics
            .error(written.loc, "the constraints on order are cyclic in this rule")
            .note(note)
            .help("a group is ordered as each of its daughters is");
        // Without its marks, the row is an ordinary sequence.
        for rule in &mut forms {
            rule.layout.drain(row.marks.clone());
        }
        forms
    }

    /// Writes `forms` out until the classes of each daughter in `row` no longer depend on its words.
    fn narrow_row(
        &mut self,
        forms: &[Rule],
        row: &FreeRow,
        rows: &mut Rows<'_>,
    ) -> Result<Vec<Rule>, Obstacle> {
        let Rows { precedence, named, domains, by_mother, .. } = rows;
        let daughters = &forms[0].daughters[row.daughters.clone()];
        // For each class, the daughters that may be of it, and those whose words decide that.
        let mut possible = vec![0_u32; precedence.classes.len()];
        let mut undecided = possible.clone();
        for (index, daughter) in daughters.iter().enumerate() {
            self.each_part(daughter, by_mother, &mut |part| {
                for (class, ordered) in precedence.classes.iter_mut().enumerate() {
                    let verdict = is_member(part, &ordered.class);
                    if verdict != Some(false) {
                        ordered.is_used = true;
                        possible[class] |= only(index);
                    }
                    if verdict.is_none() {
                        undecided[class] |= only(index);
                    }
                }
            });
        }
        let mut narrowed = forms.to_vec();
        for (index, daughter) in daughters.iter().enumerate() {
            // The items of a scattered list are each other's sisters.
            let sisters = if daughter.is_scattered { u32::MAX } else { !only(index) };
            let matters = |&class: &usize| {
                let mut others =
                    (0..possible.len()).filter(|&other| possible[other] & sisters != 0);
                has(undecided[class], index)
                    && (precedence.is_first(class)
                        || precedence.is_last(class)
                        || others.any(|other| precedence.are_ordered(class, other)))
            };
            let classes = (0..possible.len())
                .filter(matters)
                .map(|class| &precedence.classes[class].class)
                .collect_vec();
            let Some(class) = classes.first() else { continue };
            if daughter.is_scattered {
                let shown = self.show_class(class);
                self.context
                    .diagnostics
                    .error(daughter.loc, format!("only some items of this list may be `{shown}`, but the items of a scattered list are ordered alike"))
                    .help(format!("give each class a list of its own, such as `#[scattered] {shown}*`"));
                continue;
            }
            let domains =
                domains.get_or_insert_with(|| Domains::new(&self.grammar, named.iter().copied()));
            let own = Narrower { checker: self, by_mother, domains, classes }.narrow(daughter)?;
            narrowed = substitute(narrowed, row.daughters.start + index, &own)?;
        }
        Ok(narrowed)
    }

    /// Reports each `@start` and `@end` that stands between two free daughters.
    fn refuse_inner_places(&mut self, index: usize, row: &FreeRow) {
        let inside = row.daughters.start + 1..row.daughters.end;
        let Some(pattern) = self.grammar.rules[index].pattern() else { return };
        pattern.walk(&mut |part| {
            if let PatternKind::Node(Shape::Place(_, daughters), _) = &part.kind
                && (inside.contains(&daughters.start) || inside.contains(&daughters.end))
            {
                let message = "there is no fixed place between free daughters";
                let error = self.context.diagnostics.error(part.loc, message);
                error.help("put it before or after them all, or in a daughter's own rule");
            }
        });
    }

    fn report_obstacle(&mut self, rule: &Rule, obstacle: Obstacle) {
        let help = "write the features that `order` names on the daughters of this rule";
        let diagnostics = &mut self.context.diagnostics;
        let diagnostic = match obstacle {
            Obstacle::TooManyForms => {
                let message = format!(
                    "this rule has more than {MOST_FORMS} forms, one for each way in which `order` can class its daughters"
                );
                diagnostics.error(rule.loc, message)
            }
            Obstacle::Unbounded(name) => {
                let message = format!(
                    "`order` heeds `{name}` only where this rule writes its value, since it may hold the meaning of a token"
                );
                diagnostics.warning(rule.loc, message)
            }
        };
        diagnostic.help(help);
    }
}
