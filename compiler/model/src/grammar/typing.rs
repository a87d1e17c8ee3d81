//! What rustc is to check in a typed grammar with features, and the names that it alone can resolve.

use super::{Shape, TypeId};
use crate::index::index_types;
use crate::source::Loc;

index_types! {
    /// A type that rustc is left to infer: that of a constructor, of a field or of an item.
    PlaceId,
}

/// The types of the patterns and variables of a grammar with features.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    /// How many places there are.
    pub places: usize,
    /// The constructors, which give the places their types.
    pub constructions: Vec<Construction>,
    /// What must then hold, in an order that lets types flow from a whole down to its parts.
    pub constraints: Vec<Constraint>,
    /// The names that are resolved at run time, by the index in [`Naming::Resolved`].
    pub resolutions: Vec<Resolution>,
    /// Where the constructors stand that `constructions` account for, in order.
    pub covered: Vec<Loc>,
}

/// How the name of a constant or constructor in a value is to be taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    /// As it is written. It may leave out some of the fields that the constructor has elsewhere.
    #[default]
    Loose,
    /// As it is written, with all its fields.
    Whole,
    /// As whatever the [`Resolution`] with this index gives, with all its fields.
    Resolved(u32),
}

/// The type of a meaning or of a place for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ty {
    /// That of a token or category.
    Written(TypeId),
    /// One that rustc infers.
    Inferred(PlaceId),
    /// That of a whole number in a rule.
    Integer,
    /// That of a number with a point.
    Float,
    /// That of a string.
    Text,
    /// That of a character.
    Character,
    /// That of `true` and `false`.
    Truth,
    /// That of a variable in a fact which no rule gives a value.
    Index,
    /// That of an optional word.
    Presence,
}

/// A use of a constant or constructor.
#[derive(Clone, Debug)]
pub struct Construction {
    /// The place that gets its type.
    pub place: PlaceId,
    /// Its path and the names of its fields.
    pub shape: Shape,
    /// The places that get the types of its fields, each with where its part stands.
    pub fields: Vec<(PlaceId, Loc)>,
    /// Whether its name is taken to be a variant's, and no constant's.
    pub is_variant: bool,
    /// Where it stands.
    pub loc: Loc,
}

/// A type that the notation can take apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Container {
    /// A list, whose one part stands for all its items.
    List,
    /// An option, with one part.
    Optional,
    /// A tuple with so many parts.
    Tuple(usize),
}

/// Something that must hold of types.
#[derive(Clone, Debug)]
pub enum Constraint {
    /// A meaning can stand where another type is needed.
    Fits {
        /// The type that is needed.
        needed: Ty,
        /// The type of the meaning.
        given: Ty,
        /// Where the meaning is written or named.
        loc: Loc,
    },
    /// A whole number is in the range of the type that is needed, if that is an integer's.
    Holds {
        /// The type that is needed.
        needed: Ty,
        /// The number.
        number: i128,
        /// Where it is written.
        loc: Loc,
    },
    /// A container can stand where a type is needed.
    Opens {
        /// The type that is needed.
        needed: Ty,
        /// The kind of container.
        container: Container,
        /// The places that get the types of its parts.
        parts: Vec<PlaceId>,
        /// Where the container is written or named.
        loc: Loc,
    },
    /// A place has the type of all these meanings if they have one, and otherwise fits anywhere.
    Joins(PlaceId, Vec<Ty>),
}

/// What a name stands for, which is found out at run time.
#[derive(Clone, Debug)]
pub enum Resolution {
    /// The value of the constant, or the true name of the constructor, in the [`Construction`]
    /// with this index.
    Construction(usize),
    /// The name of a variant that the grammar imports under another.
    Renamed(String),
    /// Whether an optional word is there, as a value of the type of the place.
    Presence(PlaceId, bool),
}
