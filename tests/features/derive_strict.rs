//! Derived code needs no prelude and raises no lint.

#![no_implicit_prelude]
#![forbid(unsafe_code, unreachable_code, unreachable_patterns, unused_variables)]
#![deny(warnings, let_underscore, rust_2018_idioms, single_use_lifetimes, trivial_casts)]
#![deny(unused, unused_qualifications, unused_results)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

use ::ambigram as renamed;

#[allow(non_camel_case_types, dead_code)]
mod shadows {
    macro_rules! shadow {
        ($($name:ident)*) => {$(pub struct $name;)*};
    }
    shadow!(Result Option Ok Err Some None Meaning MeaningError Reader Writer);
    shadow!(usize str reader writer value part0);

    pub mod core {}
    pub mod ambigram {}
}

#[allow(unused_imports, clippy::wildcard_imports)]
use self::shadows::*;

#[derive(renamed::Meaning)]
enum Never {}

#[derive(renamed::Meaning)]
enum Only {
    One(u8),
}

#[derive(renamed::Meaning)]
#[ambigram(crate = self::renamed)]
enum Outcome<T> {
    Ok(T),
    Err { reader: Only, writer: Only },
    Impossible(Never),
    None,
}

#[test]
fn derived_code_works_among_shadowed_names() {
    let term = crate::term("Err { reader: One(1), writer: One(2) }");
    let outcome: Outcome<u8> = renamed::Meaning::from_term(term.view()).unwrap();
    ::core::assert_eq!(renamed::Meaning::to_term(&outcome).unwrap(), term);
}
