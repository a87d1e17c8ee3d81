//! Making sure that the categories marked `#[inline]` can be written out where they are used.

use super::checker::Checker;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Category, Role, Rule, Symbol};
use ambigram_model::sets::{self, MergeSort};

/// The most daughters, marks and levels of inlining in one form of a category. It bounds the
/// recursion of lowering too.
const LARGEST: usize = 512;

impl Checker<'_> {
    pub(super) fn check_inlining(&mut self) {
        if !self.grammar.categories.iter().any(|category| category.is_inline) {
            return;
        }
        if self.grammar.has_features {
            return self.ignore_inlining();
        }
        let edges = self.uses_among(&|category| self.grammar.category(category).is_written_out());
        let components = sets::components(&edges);
        let by_mother = self.grammar.rules_by_mother();
        // The size of the largest form of each category. A component comes after those that it uses.
        let mut sizes = vec![1; edges.len()];
        for members in &components.members {
            let index = members[0] as usize;
            if components.is_cyclic(&edges, index) {
                self.report_recursion(members);
                continue;
            }
            if !self.grammar.categories[index].is_written_out() {
                continue;
            }
            for rule in &by_mother[index] {
                sizes[index] = sizes[index].max(size(&self.grammar.rules[rule.index()], &sizes));
            }
            let category = &mut self.grammar.categories[index];
            if category.is_inline && sizes[index] > LARGEST {
                category.role = Role::Named;
                category.is_inline = false;
                sizes[index] = 1;
                let loc = category.name.loc;
                self.error(loc, format!("written out, this has more than {LARGEST} parts"))
                    .help("make it a category with a name, and without `#[inline]`");
            }
        }
    }

    fn ignore_inlining(&mut self) {
        for Category { name, role, is_inline, .. } in &mut self.grammar.categories {
            if std::mem::take(is_inline) && *role == Role::Named {
                let message = "`#[inline]` has no effect in a grammar whose meanings are terms";
                self.context.diagnostics.warning(name.loc, message);
            }
        }
    }

    fn report_recursion(&mut self, members: &[u32]) {
        let mut names = Vec::new();
        for &member in members {
            let category = &mut self.grammar.categories[member as usize];
            if category.role == Role::Named {
                category.is_inline = false;
                names.push(category.name.clone());
            }
        }
        names.merge_sort_by_key(|name| name.loc);
        let Some((first, others)) = names.split_first() else { return };
        let message = format!("`{}` cannot be inlined, since it uses itself", first.text);
        let error = self.context.diagnostics.error(first.loc, message);
        if !others.is_empty() {
            let mut shown = Vec::new();
            for name in others {
                shown.push(format!("`{}`", name.text));
            }
            error.note(format!("it does so through {}", listed(shown, "and")));
        }
        error.help("remove `#[inline]`");
    }
}

/// The size of a rule when it is written out, given the `sizes` of the categories.
fn size(rule: &Rule, sizes: &[usize]) -> usize {
    // A pattern that uses a variable twice gets two copies of the daughter's pattern.
    let mut uses = vec![0_usize; rule.daughters.len()];
    if let Some(pattern) = rule.pattern() {
        for &(&position, _) in &pattern.variables() {
            uses[position] += 1;
        }
    }
    // Each level of inlining counts too, however few daughters it has.
    const OWN_SIZE: usize = 2;
    let mut total = OWN_SIZE + rule.layout.len();
    for (position, daughter) in rule.daughters.iter().enumerate() {
        let size = match daughter.symbol {
            Symbol::Category(category) => sizes[category.index()],
            Symbol::Token(_) => 1,
        };
        total = total.saturating_add(size.saturating_mul(uses[position].max(1)));
    }
    total
}
