//! The Rust types of a random grammar's meanings.

mod fields;
mod source;
mod values;

use std::collections::BTreeSet;

/// A Rust type.
#[derive(Clone, PartialEq)]
pub enum Type {
    Leaf(Leaf),
    /// An enum or a struct, with its argument if it is generic.
    Defined(DefinitionId, Option<Box<Type>>),
    /// Another name for an enum.
    Alias(DefinitionId),
    /// The `T` of a generic enum.
    Parameter,
    Tuple(Vec<Type>),
    Option(Box<Type>),
    List(Box<Type>),
    Pointer(Pointer, Box<Type>),
    /// A list that is kept as a `Box<[T]>` or the like.
    Slice(Pointer, Box<Type>),
    /// A `linked::Map` from `u32` to this.
    Map(Box<Type>),
}

/// A type without parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leaf {
    Bool,
    U8,
    U32,
    U64,
    I64,
    F64,
    Char,
    String,
    /// A `String` that a module converts, and that therefore cannot be kept as an `Rc<str>`.
    Quoted,
    Str,
    SharedStr(Pointer),
    Cow,
    /// The rest are types of the crate `linked`.
    Tag,
    Span,
    Offset,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pointer {
    Box,
    Rc,
    Arc,
}

impl Type {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn option(inner: Self) -> Self {
        Self::Option(Box::new(inner))
    }

    pub fn list(item: Self) -> Self {
        Self::List(Box::new(item))
    }

    pub fn boxed(inner: Self) -> Self {
        Self::Pointer(Pointer::Box, Box::new(inner))
    }

    /// Whether it says only how often some words without a meaning are there.
    pub fn counts_words(&self) -> bool {
        matches!(self, Self::Option(inner) | Self::List(inner) if **inner == Self::UNIT)
    }

    /// The types that it is spelt with.
    fn parts(&self) -> &[Self] {
        match self {
            Self::Tuple(parts) => parts,
            Self::Defined(_, Some(part))
            | Self::Option(part)
            | Self::List(part)
            | Self::Map(part)
            | Self::Pointer(_, part)
            | Self::Slice(_, part) => std::slice::from_ref(part),
            Self::Leaf(_) | Self::Defined(_, None) | Self::Alias(_) | Self::Parameter => &[],
        }
    }

    fn definition(&self) -> Option<DefinitionId> {
        match self {
            Self::Defined(id, _) | Self::Alias(id) => Some(*id),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DefinitionId(usize);

/// An enum, or a struct, which has one variant.
#[derive(Default)]
struct Definition {
    is_struct: bool,
    is_generic: bool,
    /// Whether its category is still being written, so that a field of its type may lie within it.
    is_open: bool,
    /// Whether a constant stands for its first variant.
    has_constant: bool,
    /// The first variant has a finite value.
    variants: Vec<Variant>,
}

pub struct Variant {
    pub fields: Vec<Type>,
    /// The names of the fields, unless they are numbered.
    pub labels: Option<Vec<String>>,
}

/// The enums and structs of one grammar.
#[derive(Default)]
pub struct Types(Vec<Definition>);

impl Types {
    fn add(&mut self, definition: Definition) -> DefinitionId {
        self.0.push(definition);
        DefinitionId(self.0.len() - 1)
    }

    pub fn add_enum(&mut self) -> DefinitionId {
        self.add(Definition::default())
    }

    pub fn add_generic_enum(&mut self) -> DefinitionId {
        self.add(Definition { is_generic: true, ..Definition::default() })
    }

    pub fn add_struct(&mut self) -> DefinitionId {
        self.add(Definition { is_struct: true, ..Definition::default() })
    }

    /// Adds an enum that may hold itself, until it is [closed](Self::close).
    pub fn open_enum(&mut self) -> DefinitionId {
        self.add(Definition { is_open: true, ..Definition::default() })
    }

    pub fn close(&mut self, id: DefinitionId) {
        self.0[id.0].is_open = false;
    }

    /// Gives the name of the new variant.
    pub fn add_variant(&mut self, id: DefinitionId, variant: Variant) -> String {
        self.0[id.0].variants.push(variant);
        self.variant_name(id, self.0[id.0].variants.len() - 1)
    }

    /// Gives an empty enum a variant, and a constant for it. Both have the name that is returned, so
    /// that the command, which knows only the constant, prints the same as `Debug`.
    pub fn add_constant(&mut self, id: DefinitionId) -> String {
        self.0[id.0].has_constant = true;
        self.add_variant(id, Variant { fields: Vec::new(), labels: None })
    }

    fn name(&self, id: DefinitionId) -> String {
        format!("{}{}", if self.0[id.0].is_struct { "Struct" } else { "Enum" }, id.0)
    }

    /// All enums have the same names for their variants, as those of real programs often do.
    fn variant_name(&self, id: DefinitionId, index: usize) -> String {
        match self.0[id.0] {
            Definition { is_struct: true, .. } => self.name(id),
            Definition { has_constant: true, .. } => format!("K{}", id.0),
            _ => format!("V{index}"),
        }
    }

    pub fn path(&self, id: DefinitionId, variant: &str) -> String {
        if self.0[id.0].is_struct {
            variant.into()
        } else {
            format!("{}::{variant}", self.name(id))
        }
    }

    /// Whether a type has a lifetime.
    pub fn borrows(&self, ty: &Type) -> bool {
        let mut seen = BTreeSet::new();
        let mut waiting = vec![ty];
        while let Some(ty) = waiting.pop() {
            if *ty == Type::Leaf(Leaf::Str) {
                return true;
            }
            waiting.extend(ty.parts());
            if let Some(id) = ty.definition().filter(|&id| seen.insert(id)) {
                waiting.extend(self.0[id.0].variants.iter().flat_map(|variant| &variant.fields));
            }
        }
        false
    }
}
