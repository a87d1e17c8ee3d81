//! The types that can keep a meaning: all those that the notation says it converts to unasked.

use super::{Leaf, Pointer, Type, Types};
use fastrand::Rng;

fn pointer(rng: &mut Rng) -> Pointer {
    [Pointer::Box, Pointer::Box, Pointer::Rc, Pointer::Arc][rng.usize(..4)]
}

impl Type {
    fn is_pointer(&self) -> bool {
        matches!(self, Self::Pointer(..) | Self::Slice(..) | Self::Leaf(Leaf::SharedStr(_)))
    }

    pub fn perhaps_behind_pointer(self, rng: &mut Rng) -> Self {
        if self.is_pointer() || rng.u8(..3) > 0 {
            self
        } else {
            Self::Pointer(pointer(rng), Box::new(self))
        }
    }

    /// This type, perhaps with pointers round it and round its item.
    pub fn with_pointers(&self, rng: &mut Rng) -> Self {
        let mut held = |item: &Self| item.clone().perhaps_behind_pointer(rng);
        let ty = match self {
            _ if self.counts_words() => return self.clone(),
            Self::Option(item) => Self::option(held(item)),
            Self::List(item) => Self::list(held(item)),
            _ => self.clone(),
        };
        ty.perhaps_behind_pointer(rng)
    }

    /// A type that keeps this one. Only a grammar without features `has_cow`.
    fn kept(&self, has_cow: bool, rng: &mut Rng) -> Self {
        match self {
            Self::Leaf(Leaf::String) if has_cow && rng.u8(..8) == 0 => Self::Leaf(Leaf::Cow),
            Self::Leaf(Leaf::String) if rng.bool() => Self::Leaf(Leaf::SharedStr(pointer(rng))),
            Self::Option(_) if self.counts_words() && rng.bool() => {
                Self::Leaf(Leaf::Bool).perhaps_behind_pointer(rng)
            }
            // With features only an optional word itself is a `bool`, and no part of another type.
            Self::Option(inner) if inner.counts_words() && !has_cow => self.with_pointers(rng),
            Self::Option(inner) if !self.counts_words() => {
                Self::option(inner.kept(has_cow, rng)).perhaps_behind_pointer(rng)
            }
            Self::List(item) if rng.u8(..4) == 0 => {
                Self::Slice(pointer(rng), Box::new(item.clone().perhaps_behind_pointer(rng)))
            }
            _ => self.with_pointers(rng),
        }
    }
}

impl Types {
    /// The type of a field that keeps a `ty`.
    pub fn field_for(&self, ty: &Type, has_cow: bool, rng: &mut Rng) -> Type {
        self.sized(ty.kept(has_cow, rng), rng)
    }

    /// The type of a field, behind a pointer if its owner would have no size otherwise.
    pub fn sized(&self, field: Type, rng: &mut Rng) -> Type {
        if self.is_recursive(&field) { Type::Pointer(pointer(rng), Box::new(field)) } else { field }
    }

    /// Whether a type holds an open enum with no pointer between.
    fn is_recursive(&self, ty: &Type) -> bool {
        let is_open = ty.definition().is_some_and(|id| self.0[id.0].is_open);
        let is_indirect = ty.is_pointer() || matches!(ty, Type::List(_) | Type::Map(_));
        is_open || (!is_indirect && ty.parts().iter().any(|part| self.is_recursive(part)))
    }
}
