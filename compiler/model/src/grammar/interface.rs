//! What a grammar declares of the Rust round it: arguments for actions, errors, and a lexer.

use super::TokenId;
use crate::source::{Fragment, Loc, Name};

/// What the emitted functions take and give besides texts and meanings.
#[derive(Clone, Debug, Default)]
pub struct Interface {
    /// The arguments that every action can use.
    pub contexts: Vec<ContextArgument>,
    /// The type of the errors of fallible actions.
    pub error: Option<Fragment>,
    /// The user's own tokens.
    pub tokens: Option<Extern>,
}

/// `context name: Type;`.
#[derive(Clone, Debug)]
pub struct ContextArgument {
    /// Its name.
    pub name: Name,
    /// Its type.
    pub ty: Fragment,
}

/// `extern Type { … };`.
#[derive(Clone, Debug)]
pub struct Extern {
    /// Where the type is written.
    pub loc: Loc,
    /// The type of the user's tokens.
    pub ty: super::TypeId,
    /// The first arm that matches one says what it is.
    pub arms: Vec<Arm>,
}

/// Which of the user's own tokens are a token of the grammar.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The grammar's token.
    pub token: TokenId,
    /// The Rust pattern.
    pub pattern: Fragment,
    /// Its variables, which are the token's meaning: one by itself, and several as a tuple.
    pub variables: Vec<Name>,
}
