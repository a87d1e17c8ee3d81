//! Categories, and the public ones among them.

use super::{CategoryId, Feature, TypeId};
use crate::source::{Fragment, Name};

/// A category.
#[derive(Clone, Debug)]
pub struct Category {
    /// Its name. A helper is named by the text that it stands for, such as `expr*`.
    pub name: Name,
    /// Where it comes from.
    pub role: Role,
    /// The type of its meaning, if it has one.
    pub ty: Option<TypeId>,
    /// The category as it was written, which is this one unless precedence has split it.
    pub source: CategoryId,
    /// Where meanings are terms, whether it has one.
    pub means: bool,
    /// Whether it is built only where its left context predicts it.
    pub depends: bool,
    /// If it holds gaps, the name of the category without them.
    pub sort: Option<String>,
    /// Whether it must be written out in the rules that use it.
    pub is_inline: bool,
    /// What messages call it.
    pub display: Option<String>,
}

impl Category {
    /// Whether lowering tries to write it out in the rules that use it.
    pub fn is_written_out(&self) -> bool {
        self.is_inline || matches!(self.role, Role::Group | Role::Optional | Role::Star)
    }

    /// The name that its features go by.
    pub fn sort(&self) -> &str {
        self.sort.as_ref().unwrap_or(&self.name.text)
    }
}

/// Where a category comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The user named it.
    Named,
    /// `( … )`.
    Group,
    /// `x?`: an empty rule, then one with `x`.
    Optional,
    /// `x*`: an empty rule, then one with a [`Role::List`].
    Star,
    /// `x+`: a rule for the first item, then a left-recursive one for the next.
    List,
    /// A token, or one of the keywords that may stand for it.
    Word,
    /// A part of a rule with free daughters, in the parser's grammar.
    Free,
}

/// A category that gets a module of functions.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The category.
    pub category: CategoryId,
    /// Its visibility.
    pub visibility: Option<Fragment>,
    /// Its doc comments.
    pub docs: Vec<Fragment>,
    /// Where meanings are terms, the type that they are converted to.
    pub ty: Option<TypeId>,
    /// The features that it must have.
    pub features: Vec<Feature>,
}
