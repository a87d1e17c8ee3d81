//! Pointers are added in the same places whether a daughter is written out in its rule or stays a
//! category of its own.

#![allow(clippy::vec_box, clippy::redundant_allocation, reason = "such fields are the subject")]

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Debug, PartialEq)]
pub enum Kept {
    Boxes(Vec<Box<u32>>),
    Numbers(Vec<u32>),
    Shared(Rc<str>, Option<Arc<str>>, Cow<'static, str>),
    Deep(Option<Box<[Rc<u32>]>>, Option<bool>, Box<bool>),
    Name(Rc<str>, Option<Box<str>>),
}

/// Each text is parsed as its value, which is generated as the text.
macro_rules! assert_round_trips {
    ($module:ident: $($text:literal => $value:expr),* $(,)?) => {$(
        assert_eq!($module::kept::parse($text).unwrap(), $value);
        assert_eq!($module::kept::generate(&$value).unwrap(), $text);
    )*};
}

fn boxes(numbers: &[u32]) -> Kept {
    Kept::Boxes(numbers.iter().copied().map(Box::new).collect())
}

ambigram::grammar! {
    mod free;
    use super::Kept;
    token n: u32 = "[0-9]+";
    token name: String = "[A-Z]+";

    pub kept: Kept
        = #[free] "a" x:n* "b" <=> Kept::Boxes(x)
        | #[free] "c" x:name ("d" y:name)? ("e" z:name) <=> Kept::Shared(x, y, z)
        | #[free] "f" ("g" x:n*)? ("h" y:"!"?)? z:"i"? <=> Kept::Deep(x, y, z);
}

#[test]
fn free_daughters_are_kept_behind_pointers() {
    assert_round_trips!(free:
        "a 1 2 b" => boxes(&[1, 2]),
        "a b" => boxes(&[]),
        "c X d Y e Z" => Kept::Shared("X".into(), Some("Y".into()), "Z".into()),
        "f g 1 h ! i" => Kept::Deep(Some([Rc::new(1)].into()), Some(true), Box::new(true)),
        "f h" => Kept::Deep(None, Some(false), Box::new(false)),
    );
    assert_eq!(free::kept::parse("b 7 a").unwrap(), boxes(&[7]));
}

ambigram::grammar! {
    mod keywords;
    use super::Kept;
    keywords as name "let";
    token name: String = "[a-z]+";

    pub kept: Kept = "let" x:name y:name? <=> Kept::Name(x, y);
}

#[test]
fn a_name_that_may_be_a_keyword_is_kept_as_any_text() {
    assert_round_trips!(keywords:
        "let let x" => Kept::Name("let".into(), Some("x".into())),
        "let x" => Kept::Name("x".into(), None),
    );
    assert!(keywords::kept::generate(&Kept::Name("X".into(), None)).is_err());
}

ambigram::grammar! {
    mod named;
    use super::Kept;
    token n: u32 = "[0-9]+";
    token name: String = "[A-Z]+";

    pub kept: Kept
        = "a" x:numbers <=> Kept::Boxes(x)
        | "b" x:boxed <=> Kept::Numbers(x)
        | "c" x:text y:maybe <=> Kept::Name(x, y);
    numbers: Vec<u32>
        = "only" x:n <=> [x]
        | x:n "<" rest:numbers ">" y:n <=> [x, ..rest, y]
        | "none" <=> [];
    boxed: Vec<Box<u32>> = n*;
    text: String = "nothing" <=> "" | name;
    maybe = ("," ^text)?;
}

#[test]
fn the_meanings_of_named_categories_are_kept_behind_pointers() {
    assert_round_trips!(named:
        "a 1 < only 2 > 3" => boxes(&[1, 2, 3]),
        "a 1 < none > 2" => boxes(&[1, 2]),
        "b 1 2" => Kept::Numbers(vec![1, 2]),
        "c X , nothing" => Kept::Name("X".into(), Some("".into())),
    );
}

/// A type of one's own may have the name of the standard one.
mod own_string {
    #[derive(Debug, PartialEq)]
    pub struct String(u32);

    ambigram::grammar! {
        mod own;
        use super::String;
        token n: u32 = "[0-9]+";

        pub kept: Option<Box<String>> = "a" x:string <=> Some(x);
        string: String = x:n <=> String(x);
    }

    #[test]
    fn a_struct_named_string_is_no_text() {
        assert_round_trips!(own: "a 1" => Some(Box::new(String(1))));
    }
}
