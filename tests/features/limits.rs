//! Searches that would not end, and meanings that are unbound or too deep.

use crate::language::Language;
use crate::{on_small_stack, term};
use ambigram::{GenerateErrorKind, Meaning, Options, ParseErrorKind};

ambigram::grammar! {
    mod growing;
    // The list only grows, so `Stop` is never reached, though no table can tell.
    pub said = ^x[l: l, r: S(l)];
    x[l: S(l), r: S(r)] = ^x[l: l, r: r] "more";
    x[l: Z, r: Z] = "w" <=> W;
    x[l: Z, r: S(Z)] = "v" <=> V;

    pub read = ^y[n: Z];
    y[n: n] = x:y[n: S(n)] <=> Up(x);
    y[n: _] = "w" <=> W;

    pub climbing = ^z;
    z[n: S(n)] = x:z[n: n] <=> Up(x);
    z[n: Z] = "w" <=> W;

    pub descending = ^d;
    d = x:d[of: y] "more" wrap[inner: y, outer: x] <=> y;
    wrap[inner: y, outer: Big(y)] = ();
    d[of: Never] = "w" <=> W;
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Count {
    Zero,
    Next(Box<Count>),
}

ambigram::grammar! {
    mod counting;
    use crate::limits::Count;

    pub count: Count = ^tally[mark: Bar] | "some" <=> Count::Next(_how_many);
    tally[mark: m] = mark[mark: m] n:tally[mark: m] <=> Count::Next(n);
    tally = "." <=> Count::Zero;
    mark[mark: Bar] = "|";
}

#[test]
fn a_chain_of_heads_without_end_uses_up_the_budget() {
    on_small_stack(|| {
        let error = growing::said::generate(&term("W")).unwrap_err();
        let GenerateErrorKind::Budget { circling } = error.kind() else { panic!("{error}") };
        assert!(circling.iter().any(|rule| rule.contains('x')), "{error}");
    });
}

#[test]
fn an_endless_supply_of_texts_is_lazy_and_never_ends_as_if_whole() {
    on_small_stack(|| {
        assert_eq!(growing::said::generate(&term("V")).unwrap(), "v");
        let options = Options::new().work_limit(20_000);
        let meaning = term("V");
        let texts: Vec<_> = growing::said::generate_all_with(&meaning, &options).collect();
        assert_eq!(texts[1].as_deref(), Ok("v more"));
        assert!(texts.last().unwrap().is_err());
    });
}

#[test]
fn a_goal_that_keeps_growing_ends_in_an_error() {
    on_small_stack(|| {
        let error = growing::descending::generate(&term("V")).unwrap_err();
        let kind = error.kind();
        assert!(matches!(kind, GenerateErrorKind::Budget { .. } | GenerateErrorKind::Disagreement));
    });
}

#[test]
fn a_parse_whose_features_keep_growing_reaches_the_work_limit() {
    on_small_stack(|| {
        let error =
            growing::climbing::parse_with("w", &Options::new().work_limit(500_000)).unwrap_err();
        assert!(matches!(error.kind(), ParseErrorKind::Budget { .. }), "{error}");
    });
}

#[test]
fn infinitely_many_readings_are_not_passed_off_as_one() {
    assert!(growing::read::parse("w").is_err());
    assert_eq!(growing::read::generate(&term("Up(Up(W))")).unwrap(), "w");
}

#[test]
fn a_variable_cannot_be_said() {
    let error = growing::read::generate(&term("Up(x)")).unwrap_err();
    assert_eq!(error.part(), Some("x"), "{error}");
}

#[test]
fn a_typed_reading_with_an_unbound_part_is_an_error() {
    let error = counting::count::parse("some").unwrap_err();
    assert!(error.to_string().contains("unbound variable"), "{error}");
    assert_eq!(error.span(), 0..4);
}

#[test]
fn a_typed_meaning_may_be_nested_up_to_the_limit() {
    on_small_stack(|| {
        let text = |depth| format!("{}.", "| ".repeat(depth));
        let deepest = counting::count::parse(&text(512)).unwrap();
        assert_eq!(counting::count::generate(&deepest).unwrap(), text(512));

        let error = counting::count::generate(&Count::Next(Box::new(deepest))).unwrap_err();
        assert!(matches!(error.kind(), GenerateErrorKind::TooDeep { .. }), "{error}");
        let error = counting::count::parse(&text(513)).unwrap_err();
        assert_eq!(error.kind(), &ParseErrorKind::TooDeep { limit: 512 });
    });
}

#[test]
fn an_untyped_meaning_needs_no_stack_however_deep() {
    on_small_stack(|| {
        let nest = Language::new(
            r#"pub s = ^e[f: A];
            e[f: v] = "[" x:e[f: v] "]" <=> In(x);
            e = "n" <=> N;"#,
        );
        let depth = 20_000;
        let text = format!("{}n{}", "[ ".repeat(depth), " ]".repeat(depth));
        let meaning = format!("{}N{}", "In(".repeat(depth), ")".repeat(depth));
        assert!(nest.text(&meaning).unwrap() == text);
        assert!(nest.meanings(&text) == [meaning].into());
    });
}
