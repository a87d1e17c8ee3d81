//! Two small grammars, so that you can browse the functions that [`grammar!`](crate::grammar) emits.
//!
//! This module exists only in the documentation. Each public nonterminal of a grammar becomes a module
//! of functions: see [`sums::expr`] for a deterministic grammar, and [`english::sentence`] for one with
//! features. The source of this module shows the rules.

extern crate alloc;

use alloc::boxed::Box;

/// The syntax tree (AST) of [`sums`].
#[derive(Debug, PartialEq)]
pub enum Expr {
    /// `7`.
    Number(u32),
    /// `a + b`.
    Add(Box<Expr>, Box<Expr>),
    /// What error recovery puts in the place of a faulty operand.
    Invalid,
}

crate::grammar! {
    /// Sums of numbers, with parentheses and error recovery.
    pub mod sums;
    use super::Expr;

    token number: u32 = "[0-9]+";
    left "+";

    /// Parses and prints an expression such as `1 + (2 + 3)`.
    pub expr: Expr
        = a:expr "+" b:expr <=> Expr::Add(a, b)
        | n:number <=> Expr::Number(n)
        | "(" ~ ^expr ~ ")"
        | error <=> Expr::Invalid;
}

crate::grammar! {
    /// A few English sentences, whose verb agrees with its subject. Their meanings are terms.
    pub mod english;

    /// Parses and generates a sentence such as `Ann sleeps`, which means `Sleep(Ann)`.
    pub sentence = who:np[num: n] ^vp[num: n, subj: who];
    np[num: Sg] = #[weight(2)] "Ann" <=> Ann;
    np[num: Pl] = "dogs" <=> Dogs;
    vp[num: Sg, subj: a] = "sleeps" <=> Sleep(a);
    vp[num: Pl, subj: a] = "sleep" <=> Sleep(a);
}
