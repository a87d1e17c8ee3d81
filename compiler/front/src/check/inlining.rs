//! Making sure that the categories marked `#[inline]` can be written out where they are used.

use super::Checker;
use ambigram_model::diagnostic::listed;
use ambigram_model::grammar::{Category, CategoryId, Pattern, Role, Rule};
use ambigram_model::sets;
use ambigram_model::sets::MergeSort;

/// The most daughters, marks and levels of inlining in one form of a category. It bounds the
/// recursion of lowering too.
const LARGEST: usize = 512;

impl Checker<'_> {
    pub(super) fn check_inlining(&mut self) {
        if self.grammar.categories.iter().all(|category| !category.is_inline) {
            return;
        } else if self.grammar.has_features {
            return self.ignore_inlining();
        }
        let is_written_out =
            |category: u32| self.grammar.category(CategoryId(category)).is_written_out();
        let mut edges = self.grammar.uses_graph();
        edges.iter_mut().for_each(|used| used.retain(|&category| is_written_out(category)));
        let (components, by_mother) = (sets::components(&edges), self.grammar.rules_by_mother());
        let mut sizes = vec![1; edges.len()];
        for members in &components.members {
            let first = members[0] as usize;
            if components.is_cyclic(&edges, first) {
                self.report_recursion(members);
            } else if self.grammar.categories[first].is_written_out() {
                let rules = by_mother[first].iter().map(|rule| &self.grammar.rules[rule.index()]);
                sizes[first] = rules.map(|rule| size(rule, &sizes)).max().unwrap_or(1);
                let category = &mut self.grammar.categories[first];
                if category.is_inline && sizes[first] > LARGEST {
                    let message = format!("written out, this has more than {LARGEST} parts");
                    self.context
                        .diagnostics
                        .error(category.name.loc, message)
                        .help("make it a category with a name, and without `#[inline]`");
                    (category.role, category.is_inline, sizes[first]) = (Role::Named, false, 1);
                }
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
            let others = others.iter().map(|name| format!("`{}`", name.text));
            error.note(format!("it does so through {}", listed(others, "and")));
        }
        error.help("remove `#[inline]`");
    }
}

/// A pattern that uses a variable twice gets two copies of the daughter's pattern.
fn size(rule: &Rule, sizes: &[usize]) -> usize {
    let used = rule.pattern().map(Pattern::variables).unwrap_or_default();
    let daughters = rule.symbols().enumerate().map(|(position, symbol)| {
        let copies = used.iter().filter(|variable| *variable.0 == position).count().max(1);
        symbol.category().map_or(1, |category| sizes[category.index()]).saturating_mul(copies)
    });
    daughters.fold(2 + rule.layout.len(), usize::saturating_add)
}
