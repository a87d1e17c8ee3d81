//! Emitted code needs no `std`, no prelude and no `unsafe`, and raises no lint.

#![no_std]
#![forbid(unsafe_code, unreachable_code, unused_variables, dead_code)]
#![deny(warnings, future_incompatible, let_underscore, nonstandard_style, rust_2018_idioms, unused)]
#![deny(missing_debug_implementations, missing_docs, redundant_lifetimes, single_use_lifetimes)]
#![deny(trivial_casts, unreachable_pub, unused_lifetimes, unused_qualifications, unused_results)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]
#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects, clippy::shadow_unrelated)]

extern crate alloc;

/// Every common name, taken for something else.
#[allow(non_camel_case_types, missing_debug_implementations)]
pub mod shadows {
    macro_rules! shadow {
        ($($name:ident)*) => {$(
            /// Not the usual one.
            pub struct $name;
        )*};
    }
    shadow!(Result Option Vec String Box Ok Err Some None Default Clone Copy From Iterator Sized);
    shadow!(usize u32 u16 bool str);

    /// Not the crate.
    pub mod core {}
    /// Nor this.
    pub mod ambigram {}
}

/// A meaning.
#[derive(Debug, PartialEq, Eq)]
pub enum Tree<'a> {
    /// A name.
    Name(&'a str),
    /// A sum.
    Add(alloc::boxed::Box<Self>, alloc::boxed::Box<Self>),
    /// A call.
    Call(Call<'a>),
}

/// A struct, whose pattern cannot fail.
#[derive(Debug, PartialEq, Eq)]
pub struct Call<'a> {
    input: alloc::vec::Vec<Tree<'a>>,
    value: Option<i8>,
}

ambigram::grammar! {
    pub mod trees;
    #[allow(unused_imports, clippy::wildcard_imports)]
    use crate::shadows::*;
    use crate::{Call, Tree};

    token name: &'input ::core::primitive::str = "[a-z]+";
    token small: i8 = "[0-9]+";
    left "+";

    /// A tree.
    pub tree: Tree<'input>
        = start:name <=> Tree::Name(start)
        | step:tree "+" speaker:tree <=> Tree::Add(step, speaker)
        | text:call <=> Tree::Call(text)
        | "(" ^tree ")";
    call: Call<'input> = "[" input:tree* value:small? "]" <=> Call { input, value };
    pub Double: i8 = meanings:small =>? { meanings.checked_mul(2).ok_or("too large") };
    pub unused = "never" "called";
}

/// A token of the user's own.
#[derive(Clone, Copy, Debug)]
pub enum Own {
    /// A number.
    Number(u8),
    /// Any literal.
    Sign(char),
}

fn to_the_bar(text: &str) -> Option<usize> {
    text.find('|')?.checked_add(1)
}

ambigram::grammar! {
    pub mod extras;
    #[allow(unused_imports, clippy::wildcard_imports)]
    use crate::shadows::*;

    context total: &mut u8;
    error ::core::num::ParseIntError;
    skip "#" scan crate::to_the_bar;
    token number: u8 = "[0-9]+";
    extern crate::Own { number = crate::Own::Number(token), "+" = crate::Own::Sign('+') };

    pub sum: ::core::primitive::usize
        = key:number "+"? at:@span => { *total = key; at.len() }
        | "+" "+" !"+" =>? { "2".parse() }
        | error place:@end <=> place;
}

#[test]
fn contexts_spans_and_recovery_raise_no_lint() {
    let mut total = 0;
    assert_eq!(extras::sum::parse("#a|12+", &mut total), Ok(3));
    let tokens = [(Own::Number(7), 0..1), (Own::Sign('+'), 1..2)];
    assert_eq!((extras::sum::parse_tokens("", tokens, &mut total), total), (Ok(2), 7));
}

ambigram::grammar! {
    mod private;
    pub one: u8 = "1" <=> 1;
}

#[test]
fn a_local_grammar_raises_no_lint_either() {
    #[derive(Debug, PartialEq, Eq)]
    struct Byte(u8);
    ambigram::grammar! {
        #[local]
        mod bytes;
        token number: u8 = "[0-9]+";
        pub byte = n:number <=> Byte(n);
    }
    assert_eq!(bytes::byte::parse("7"), Ok(Byte(7)));
}

#[test]
fn the_grammar_works_among_shadowed_names() {
    let text = "a + ( [ b 7 ] + c )";
    assert_eq!(trees::tree::generate(&trees::tree::parse(text).unwrap()).unwrap(), text);
    assert_eq!(trees::Double::parse("4"), Ok(8));
    assert_eq!(private::one::parse("1"), Ok(1));
}
