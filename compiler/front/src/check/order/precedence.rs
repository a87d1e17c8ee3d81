//! What all the `order` declarations say together: a partial order on the classes that they name.

use crate::check::checker::Checker;
use crate::check::classes::Class;
use crate::read::syntax::{self, Arrangement};
use ambigram_model::diagnostic::listed;
use ambigram_model::sets::{self, BitSet, MergeSort};
use ambigram_model::source::Loc;

pub(super) struct OrderedClass {
    pub class: Class,
    /// Where it was first named.
    pub loc: Loc,
    /// Whether any free daughter may be of it.
    pub is_used: bool,
}

/// A class is known by its index in `classes`.
#[derive(Default)]
pub(super) struct Precedence {
    pub classes: Vec<OrderedClass>,
    /// For each class, all that come after it.
    pub later: Vec<BitSet>,
    /// The classes that are declared to come before `_`.
    first: Vec<usize>,
    /// The classes that are declared to come after `_`.
    last: Vec<usize>,
}

impl Precedence {
    pub fn are_ordered(&self, class: usize, other: usize) -> bool {
        self.later[class].contains(other) || self.later[other].contains(class)
    }

    /// Whether a class comes before `_`.
    pub fn is_first(&self, class: usize) -> bool {
        self.first.iter().any(|&end| class == end || self.later[class].contains(end))
    }

    /// Whether a class comes after `_`.
    pub fn is_last(&self, class: usize) -> bool {
        self.last.iter().any(|&end| class == end || self.later[end].contains(class))
    }

    fn intern(&mut self, class: Class, loc: Loc) -> usize {
        if let Some(index) = self.classes.iter().position(|known| known.class == class) {
            return index;
        }
        self.classes.push(OrderedClass { class, loc, is_used: false });
        self.classes.len() - 1
    }
}

impl Checker<'_> {
    pub(super) fn precedence(&mut self, declared: &[Arrangement]) -> Precedence {
        let mut precedence = Precedence::default();
        // From each class to those that one declaration puts after it.
        let mut edges = Vec::new();
        for item in declared {
            if let Arrangement::Order(steps) = item {
                self.add_order(steps, &mut precedence, &mut edges);
            }
        }
        let components = sets::components(&edges);
        for members in &components.members {
            if components.is_cyclic(&edges, members[0] as usize) {
                self.report_cyclic_order(members, &precedence);
                for &member in members {
                    edges[member as usize].clear();
                }
            }
        }
        for successors in &edges {
            let mut later = BitSet::new(edges.len());
            for &class in successors {
                later.insert(class as usize);
            }
            precedence.later.push(later);
        }
        sets::close(&edges, &mut precedence.later);
        precedence
    }

    fn add_order(
        &mut self,
        steps: &[Vec<syntax::Class>],
        precedence: &mut Precedence,
        edges: &mut Vec<Vec<u32>>,
    ) {
        let mut earlier: Vec<usize> = Vec::new();
        let mut is_after_others = false;
        for step in steps {
            let mut own = Vec::new();
            // Whether the step has `_`.
            let mut has_others = false;
            for written in step {
                has_others |= written.mention.is_none();
                if let Some(class) = self.class(written) {
                    own.push(precedence.intern(class, written.loc));
                }
            }
            edges.resize(precedence.classes.len(), Vec::new());
            for &class in &own {
                for &before in &earlier {
                    edges[before].push(class as u32);
                }
            }
            if is_after_others {
                precedence.last.extend_from_slice(&own);
            }
            if has_others {
                precedence.first.extend_from_slice(&earlier);
            }
            is_after_others |= has_others;
            earlier.append(&mut own);
        }
    }

    fn report_cyclic_order(&mut self, members: &[u32], precedence: &Precedence) {
        let mut names = Vec::new();
        let mut latest = Loc::default();
        for &member in members {
            let OrderedClass { class, loc, .. } = &precedence.classes[member as usize];
            names.push(format!("`{}`", self.show_class(class)));
            latest = latest.max(*loc);
        }
        names.merge_sort();
        let verdict = if names.len() == 1 { "before itself" } else { "before one another" };
        let names = listed(names, "and");
        self.error(
            latest,
            format!("the constraints on order are cyclic: they put {names} {verdict}"),
        )
        .help("remove one of them");
    }
}
