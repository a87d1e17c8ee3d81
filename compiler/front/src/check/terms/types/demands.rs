//! Turning the demand that a variable has some type into constraints on what can reach it.
//!
//! Features have no types. One may hold a person for one verb and a clause for another, with other
//! features to keep the two apart. So where meanings of several types can reach a variable, only
//! those are checked that surely do, or that could be meant for nothing else.

use super::flow::{Form, NodeId, Source, SourceId};
use super::scope::{Demand, LARGEST_TUPLE, Position, Step};
use super::walk::Walk;
use ambigram_model::grammar::{CategoryId, Constraint, Container, PlaceId, Ty};
use ambigram_model::sets::{CollectVec, FastMap, FastSet, MergeSort};
use ambigram_model::source::Loc;

/// How many containers deep a variable's meanings are followed. A category may nest its own.
const DEEPEST: usize = 5;

pub(super) struct Demands<'w, 'a> {
    walk: &'w mut Walk<'a>,
    /// For each source, the types that it may be needed as.
    uses: FastMap<SourceId, FastSet<Ty>>,
    joins: FastMap<Vec<Ty>, PlaceId>,
    /// For each optional word that reaches a typed place, the place that has its type.
    pub presences: FastMap<CategoryId, PlaceId>,
}

/// What all the sources of a set must have in common to be checked together.
#[derive(PartialEq)]
enum Kind {
    Typed,
    Container(Container),
    Presence,
    Unchecked,
}

fn kind(source: &Source) -> Kind {
    match source {
        Source::Typed(_) => Kind::Typed,
        Source::Structure(Form::Container(container), _) => Kind::Container(*container),
        Source::Presence(_) => Kind::Presence,
        _ => Kind::Unchecked,
    }
}

impl<'w, 'a> Demands<'w, 'a> {
    pub fn new(walk: &'w mut Walk<'a>) -> Self {
        let mut uses = FastMap::<_, FastSet<_>>::default();
        for step in walk.declared_steps.iter().chain(&walk.other_steps) {
            let Step::Variable(demand) = step else { continue };
            let mut open = vec![demand.node];
            while let Some(node) = open.pop() {
                for &source in walk.flow.sources(node).iter() {
                    if uses.entry(source).or_default().insert(demand.needed)
                        && let Source::Structure(Form::Container(_), parts) =
                            walk.flow.source(source)
                    {
                        open.extend(parts);
                    }
                }
            }
        }
        Self { walk, uses, joins: FastMap::default(), presences: FastMap::default() }
    }

    /// The sources that reach some typed place.
    pub fn used(&self) -> impl Iterator<Item = &Source> {
        self.uses.keys().map(|&source| self.walk.flow.source(source))
    }

    /// Adds the constraints of all steps to the typing.
    pub fn settle(&mut self) {
        let mut steps = std::mem::take(&mut self.walk.declared_steps);
        steps.append(&mut self.walk.other_steps);
        for step in steps {
            match step {
                Step::Known(constraint) => self.add(constraint),
                Step::Variable(demand) => self.variable(&demand),
            }
        }
    }

    fn add(&mut self, constraint: Constraint) {
        self.walk.typing.constraints.push(constraint);
    }

    /// The sources of some nodes that say anything of types, each once and in order.
    fn sources(&self, nodes: &[NodeId]) -> Vec<SourceId> {
        let flow = &self.walk.flow;
        let mut sources = Vec::new();
        for &node in nodes {
            for &source in flow.sources(node).iter() {
                if *flow.source(source) != Source::Neutral {
                    sources.push(source);
                }
            }
        }
        sources.merge_sort();
        sources.dedup();
        sources
    }

    fn variable(&mut self, &Demand { needed, node, ref certain, position, loc }: &Demand) {
        if position == Position::Fact && self.walk.flow.sources(node).is_empty() {
            return self.add(Constraint::Fits { needed, given: Ty::Index, loc });
        }
        // A source surely arrives if it is all that such a rule can mean.
        let mut certain_sources = FastSet::default();
        for &rule in certain {
            if let [only] = self.sources(&[rule])[..] {
                certain_sources.insert(only);
            }
        }
        self.check(needed, &self.sources(&[node]), &certain_sources, loc, 0);
    }

    /// Checks the sources in `set` against a needed type. The `certain` ones surely arrive.
    fn check(
        &mut self,
        needed: Ty,
        set: &[SourceId],
        certain: &FastSet<SourceId>,
        loc: Loc,
        depth: usize,
    ) {
        let sources = set.iter().map(|&it| self.walk.flow.source(it).clone()).collect_vec();
        let Some(first) = sources.first().map(kind) else { return };
        let is_uniform = sources.iter().all(|source| kind(source) == first);
        if set.len() > 1 && (!is_uniform || first == Kind::Typed) {
            let has_one_use = |source: &SourceId| {
                self.uses[source].len() == 1 && !self.walk.in_features.contains(source)
            };
            let singled = set
                .iter()
                .filter(|it| certain.contains(*it) || has_one_use(it))
                .copied()
                .collect_vec();
            for &source in &singled {
                self.check(needed, &[source], certain, loc, depth);
            }
            if singled.len() == set.len() {
                return;
            }
        }
        match first {
            _ if !is_uniform => {}
            Kind::Typed => self.check_types(needed, &sources, loc),
            Kind::Container(container) if depth < DEEPEST => {
                self.check_containers(needed, container, &sources, loc, depth)
            }
            Kind::Presence => self.check_presences(needed, &sources, loc),
            Kind::Container(_) | Kind::Unchecked => {}
        }
    }

    fn check_types(&mut self, needed: Ty, sources: &[Source], loc: Loc) {
        let ty = |source: &Source| if let Source::Typed(ty) = source { Some(*ty) } else { None };
        let types = sources.iter().filter_map(ty).collect_vec();
        let given = match (&types[..], self.joins.get(&types)) {
            (&[only], _) => only,
            (_, Some(&known)) => Ty::Inferred(known),
            (_, None) => {
                let place = self.walk.place();
                self.joins.insert(types.clone(), place);
                self.add(Constraint::Joins(place, types));
                Ty::Inferred(place)
            }
        };
        self.add(Constraint::Fits { needed, given, loc });
    }

    fn check_containers(
        &mut self,
        needed: Ty,
        container: Container,
        sources: &[Source],
        loc: Loc,
        depth: usize,
    ) {
        let count = if let Container::Tuple(count) = container { count } else { 1 };
        if count > LARGEST_TUPLE {
            return;
        }
        let parts = (0..count).map(|_| self.walk.place()).collect_vec();
        self.add(Constraint::Opens { needed, container, parts: parts.clone(), loc });
        for (index, place) in parts.into_iter().enumerate() {
            let part = |source: &Source| match source {
                Source::Structure(_, parts) => Some(parts[index]),
                _ => None,
            };
            let set = self.sources(&sources.iter().filter_map(part).collect_vec());
            self.check(Ty::Inferred(place), &set, &FastSet::default(), loc, depth + 1);
        }
    }

    /// An optional word takes the type of the first place that it reaches.
    fn check_presences(&mut self, needed: Ty, sources: &[Source], loc: Loc) {
        self.add(Constraint::Fits { needed, given: Ty::Presence, loc });
        for source in sources {
            if let Source::Presence(helper) = source {
                let place = *self.presences.entry(*helper).or_insert_with(|| self.walk.place());
                self.add(Constraint::Fits { needed, given: Ty::Inferred(place), loc });
            }
        }
    }
}
