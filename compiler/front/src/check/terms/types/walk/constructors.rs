//! The constants and constructors that are Rust: the place that has the type of each, and what must
//! be resolved for it to be made a term.

use super::{Holder, Walk};
use crate::check::terms::types::imports::Referent;
use crate::check::terms::types::scope::{Position, Step};
use ambigram_model::grammar::{
    Constraint, Construction, Functor, PlaceId, Resolution, Shape, Ty, Value, ValueKind,
};
use ambigram_model::source::Loc;

impl<'a> Walk<'a> {
    /// Notes a constant or constructor and the demands of its fields, if it is Rust. It gives the
    /// place that has its type.
    pub(super) fn construct(
        &mut self,
        value: &'a Value,
        holder: Holder,
        position: Position,
    ) -> Option<PlaceId> {
        let loc = value.loc;
        let shape = self.scope.shape(value, position == Position::Fact, self.promoted)?;
        let (Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _)) = &shape
        else {
            return None;
        };
        let ValueKind::Compound(functor, parts) = &value.kind else { return None };
        let is_constant = matches!(shape, Shape::Constant(_));
        let referent = self.scope.imports.referent(path, !is_constant);
        let written = path.segments.join("::");
        let owner = match &referent {
            Referent::Variant { owner: Some(owner) } | Referent::Renamed { owner, .. } => owner,
            _ => &written,
        };
        let place = self.place_in(holder, owner, loc);

        // rustc checks each spelling once for each place, however many rules have it.
        let spelling = format!("{written} {functor:?} {}", parts.len());
        let fresh = self.typing.constructions.len();
        let index = *self.constructions.entry((place, spelling.clone())).or_insert(fresh);
        if index == fresh {
            let mut fields = Vec::new();
            for part in parts {
                fields.push((self.place(), part.loc));
            }
            let is_variant =
                path.segments.len() > 1 && matches!(referent, Referent::Variant { .. });
            let shape = shape.clone();
            self.typing.constructions.push(Construction { place, shape, fields, is_variant, loc });
        }
        self.typing.covered.push(loc);

        let has_empty_braces = matches!(functor, Functor::Fields(..)) && parts.is_empty();
        match referent {
            // The term of `Name {}` is a constant, like that of `Name`.
            Referent::Variant { .. } if has_empty_braces => {
                self.resolve(spelling, Resolution::Renamed(path.name().into()), loc);
            }
            Referent::Variant { .. } => {}
            Referent::Renamed { name, .. } => {
                self.resolve(spelling, Resolution::Renamed(name), loc)
            }
            Referent::Unknown => self.resolve(spelling, Resolution::Construction(index), loc),
        }

        for (number, part) in parts.iter().enumerate() {
            let (field, _) = self.typing.constructions[index].fields[number];
            self.demand(Ty::Inferred(field), part, position);
        }
        Some(place)
    }

    /// The place for the constructors of the type `owner` in `holder`. The first is at `loc`.
    fn place_in(&mut self, holder: Holder, owner: &str, loc: Loc) -> PlaceId {
        let key = (holder, owner.to_owned());
        if let Some(&known) = self.places.get(&key) {
            return known;
        }
        let place = self.place();
        self.places.insert(key, place);
        if let Holder::Needed(needed) = holder {
            self.step(Step::Known(Constraint::Fits { needed, given: Ty::Inferred(place), loc }));
        }
        place
    }

    /// Gives the constructor at `loc` a resolution, which it shares with all that are spelt alike.
    fn resolve(&mut self, spelling: String, resolution: Resolution, loc: Loc) {
        let fresh = self.typing.resolutions.len() as u32;
        let number = *self.resolutions.entry(spelling).or_insert(fresh);
        if number == fresh {
            self.typing.resolutions.push(resolution);
        }
        self.resolved.insert(loc, number);
    }
}
