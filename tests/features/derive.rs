//! `derive(Meaning)`, and the types that are meanings already.

use crate::{on_small_stack, term};
use ambigram::{Meaning, MeaningError, Term};
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Debug, PartialEq, Meaning)]
enum Shape {
    Dot,
    Round(),
    Curly {},
    Line(u8, i128),
    Named { r#type: String, größe: Option<f32> },
    Group(Vec<Shape>),
    Moved(Box<Self>, (char, bool)),
}

#[derive(Debug, PartialEq, Meaning)]
struct Unit;

#[derive(Debug, PartialEq, Meaning)]
struct Pair<A, B = Unit>(A, B)
where
    A: Clone;

#[derive(Debug, PartialEq, Meaning)]
struct Tree<T, const N: usize> {
    label: T,
    daughters: Vec<Tree<T, N>>,
}

#[derive(Debug, PartialEq, Meaning)]
enum Never {}

#[derive(Debug, PartialEq, Meaning)]
enum Level {
    Low = 1,
    High = 10,
}

#[track_caller]
fn converts_as_debug_prints<T: Meaning + Debug + PartialEq>(value: T) {
    let written = value.to_term().unwrap();
    assert_eq!(written, term(&format!("{value:?}")));
    assert_eq!(T::from_term(written.view()), Ok(value));
}

fn read<T: Meaning>(text: &str) -> Result<T, MeaningError> {
    T::from_term(term(text).view())
}

#[track_caller]
fn refusal<T: Meaning + Debug>(text: &str) -> String {
    read::<T>(text).unwrap_err().to_string()
}

#[test]
fn every_shape_of_type_converts_as_debug_prints() {
    converts_as_debug_prints(Shape::Group(vec![
        Shape::Round(),
        Shape::Curly {},
        Shape::Line(u8::MAX, i128::MIN),
        Shape::Named { r#type: "a\n\"b".into(), größe: Some(0.1) },
        Shape::Moved(Box::new(Shape::Dot), ('𝄞', true)),
    ]));
    converts_as_debug_prints(Pair(Some(()), Unit));
    converts_as_debug_prints([Level::Low, Level::High].into_iter().collect::<Box<[_]>>());
    converts_as_debug_prints(None::<Never>);
    let leaf = Tree::<_, 2> { label: 'b', daughters: vec![] };
    converts_as_debug_prints(Tree { label: 'a', daughters: vec![leaf] });
}

#[test]
fn pointers_leave_no_trace() {
    let texts: (Box<str>, Rc<str>, Arc<str>) = ("a".into(), "b".into(), "c".into());
    let lists: (Rc<[u8]>, Arc<[Unit]>) = ([1].into(), [].into());
    converts_as_debug_prints((texts, lists, Rc::new(1), Arc::new((2,)), Box::new(false), 6, 7, 8));
}

#[test]
fn only_the_associated_type_of_a_parameter_need_be_a_meaning() {
    #[derive(Meaning)]
    enum Items<I: Iterator> {
        Last(I::Item),
        More(Option<<I as Iterator>::Item>, Box<Items<I>>),
    }
    let text = "More(Some('a'), Last('b'))";
    assert_eq!(read::<Items<std::str::Chars<'_>>>(text).unwrap().to_term(), Ok(term(text)));
}

#[test]
fn fields_are_read_in_any_order() {
    let shape = Shape::Named { r#type: "a".into(), größe: None };
    assert_eq!(read(r#"Named { größe: None, type: "a" }"#), Ok(shape));
}

#[test]
fn floats_keep_their_value_and_never_overflow_silently() {
    for number in [0.1, -0.0, f64::MAX, f64::MIN_POSITIVE, f64::INFINITY, f64::NEG_INFINITY] {
        let back = f64::from_term(number.to_term().unwrap().view()).unwrap();
        assert_eq!(back.to_bits(), number.to_bits());
    }
    assert!(f32::from_term(f32::NAN.to_term().unwrap().view()).unwrap().is_nan());
    assert_eq!(read("3"), Ok(3.0));
    assert!(refusal::<f32>("1e39").ends_with("it is out of range"));
}

#[test]
fn errors_name_the_smallest_part_and_the_wanted_type() {
    for (text, message) in [
        ("Group([Dot, Blot])", "`Shape`, found `Blot`"),
        ("Line(256, 0)", "`u8`, found `256`: it is out of range"),
        ("Line(-1, 0)", "`u8`, found `-1`: it is out of range"),
        ("Line(1.0, 0)", "`u8`, found `1.0`"),
        ("Line(1)", "`Shape`, found `Line(1)`: it should have 2 parts, in round brackets"),
        ("Dot(1)", "`Shape`, found `Dot(1)`: it should have no parts"),
        ("Named(1, 2)", "`Shape`, found `Named(1, 2)`: the field `type` is missing"),
        ("Named { a: 1 }", "`Shape`, found `Named { a: 1 }`: the field `a` is unknown"),
        (
            "Named { type: 1, type: 1 }",
            "`Shape`, found `Named { type: 1, type: 1 }`: the field `type` is given twice",
        ),
        ("Moved(Dot, ['a', true])", "`(_, _)`, found `['a', true]`"),
        ("Moved(x, ('a', true))", "`Shape`, found the unbound variable `x`"),
        ("Group([Dot, ..rest])", "`Vec<_>`, found the unbound variable `rest`"),
    ] {
        assert_eq!(refusal::<Shape>(text), format!("expected {message}"));
    }
    let error = read::<Shape>("Group([Blot(1)])").unwrap_err();
    assert_eq!((error.part(), error.is_too_deep()), (Some("Blot(1)"), false));
}

#[test]
fn a_long_part_is_cut_short_in_the_message_only() {
    let text = format!("{:?}", "ß".repeat(1000));
    let error = read::<u8>(&text).unwrap_err();
    assert_eq!(error.part(), Some(&*text));
    assert!(error.to_string().ends_with("ß…`") && error.to_string().len() < 300);
}

fn nested(open: &str, innermost: &str, close: &str, depth: usize) -> Term {
    term(&format!("{}{innermost}{}", open.repeat(depth), close.repeat(depth)))
}

macro_rules! wide {
    ($($variant:ident)*) => {
        #[derive(Debug, Meaning)]
        enum Wide {
            End,
            Next { inner: Box<Wide> },
            $($variant(String, Vec<Wide>, Option<u64>, Box<Wide>),)*
        }
    };
}

wide!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z);

#[test]
fn nesting_is_allowed_up_to_the_limit_and_an_error_beyond() {
    on_small_stack(|| {
        for (open, close) in [("Next { inner: ", " }"), ("Z(\"\", [], None, ", ")")] {
            // The innermost `[]` is a level too.
            let deepest = nested(open, "End", close, if open.contains('[') { 511 } else { 512 });
            let value = Wide::from_term(deepest.view()).unwrap();
            assert!(value.to_term().unwrap() == deepest);

            let error = Wide::Next { inner: Box::new(value) }.to_term().unwrap_err();
            assert_eq!(error.to_string(), "the meaning is nested more than 512 deep");
            for depth in [513, 100_000] {
                let error = Wide::from_term(nested(open, "End", close, depth).view()).unwrap_err();
                assert_eq!((error.is_too_deep(), error.part()), (true, None));
            }
        }
    });
}

#[test]
fn very_large_types_are_too_deep_before_the_stack_runs_out() {
    type Eight<T> = (T, T, T, T, T, T, T, T);
    #[derive(Meaning)]
    struct Large(Option<Eight<Eight<Eight<u128>>>>, Vec<Large>);

    on_small_stack(|| {
        let error = Large::from_term(nested("Large(None, [", "", "])", 1000).view()).err().unwrap();
        assert!(error.is_too_deep());
    });
}

#[test]
fn a_term_is_a_meaning_at_any_depth_and_with_variables() {
    on_small_stack(|| {
        let deep = nested("S(", "x", ")", 100_000);
        let wrapped = Some(deep.clone()).to_term().unwrap();
        assert!(Option::<Term>::from_term(wrapped.view()) == Ok(Some(deep)));
    });
}

#[test]
fn a_long_list_is_not_deep() {
    converts_as_debug_prints((0..10_000).map(Some).collect::<Vec<_>>());
}
