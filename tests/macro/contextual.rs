//! `contextual`, `prefer` and `%tight` in emitted code.

use ambigram::{GenerateErrorKind, Options};

ambigram::grammar! {
    mod sizes;
    contextual;
    token key: String = "[A-Za-z0-9_-]+";
    token int: i64 = "-?[0-9]+";
    pub pair = k:key "=" n:int %tight "px" <=> (k, n);
    pub duration = (int %tight unit) ++ (%tight);
    unit: char = "h" <=> 'h' | "m" <=> 'm' | "s" <=> 's';
}

#[test]
fn a_text_is_the_token_that_its_place_allows() {
    assert_eq!(sizes::pair::parse("12 = 12px").unwrap(), ("12".into(), 12));
    assert_eq!(sizes::pair::parse(" px=-1px ").unwrap(), ("px".into(), -1));
    assert_eq!(sizes::pair::generate(&("12".into(), 12)).unwrap(), "12 = 12px");
}

#[test]
fn nothing_is_skipped_at_a_tight_mark() {
    let error = sizes::pair::parse("a = 12 px").unwrap_err();
    assert_eq!(error.to_string(), "1:7: expected `px`, found ` `, where nothing may be skipped");
    assert_eq!(sizes::duration::parse("1h30m").unwrap(), [(1, 'h'), (30, 'm')]);
    assert_eq!(sizes::duration::generate(&vec![(1, 'h'), (30, 'm')]).unwrap(), "1h30m");
    assert_eq!(sizes::duration::parse("1h 30m").unwrap_err().span(), 2..3);
    assert_eq!(sizes::duration::parse_prefix("1h30m 5s").unwrap().1, " 5s");
}

#[test]
fn a_literal_still_ends_with_its_word() {
    assert_eq!(sizes::pair::parse("a = 1pxx").unwrap_err().span(), 5..8);
}

#[derive(Debug, PartialEq)]
pub enum Js {
    Name(String),
    Regex(String),
    Divide(Box<Js>, Box<Js>),
    Shift(Box<Js>, Box<Js>),
    NotIn(Box<Js>, Box<Js>),
    Cast(Type, Box<Js>),
    Template(Vec<Js>),
    Text(String),
}

#[derive(Debug, PartialEq)]
pub struct Type(String, Vec<Type>);

ambigram::grammar! {
    mod js;
    use super::{Js, Type};
    contextual;
    keywords not name "new";
    token name: String = "[a-z]+";
    token regex: String = "/[^/]+/";
    token text: String = r"[^`$]+";
    nonassoc "not in";
    left ">>";
    left "/";
    right cast;
    layout ~ ",";

    pub expr: Js
        = a:expr "/" b:expr <=> Js::Divide(a, b)
        | a:expr ">>" b:expr <=> Js::Shift(a, b)
        | a:expr "not in" b:expr <=> Js::NotIn(a, b)
        | #[prec(cast)] "<" ~ t:ty ~ ">" e:expr <=> Js::Cast(t, e)
        | n:name <=> Js::Name(n)
        | r:regex <=> Js::Regex(r)
        | "`" parts:(%tight part)* %tight "`" <=> Js::Template(parts)
        | "(" ^expr ")";
    part: Js = t:text <=> Js::Text(t) | "${" ~ ^expr ~ "}";
    ty: Type
        = n:name <=> Type(n, [])
        | n:name ~ "<" ~ args:ty ++ "," ~ ">" <=> Type(n, args);
}

fn name(text: &str) -> Js {
    Js::Name(text.into())
}

#[test]
fn overlapping_tokens_are_read_and_printed_in_their_places() {
    for text in [
        "a / b / c",
        "/b/ / /c d/",
        "<a<b<c>>> x >> y",
        "not not in in",
        "` a ${`${b / c}`} new `",
        "`new`",
    ] {
        let tree = js::expr::parse(text).unwrap();
        assert_eq!(js::expr::generate(&tree).unwrap(), text);
        let compact = js::expr::generate_with(&tree, &Options::new().compact()).unwrap();
        assert_eq!(js::expr::parse(&compact).unwrap(), tree, "{compact}");
    }
    let spread = js::expr::parse("a not\n in b").unwrap();
    assert_eq!(spread, Js::NotIn(name("a").into(), name("b").into()));
}

#[test]
fn a_space_is_printed_only_where_the_place_needs_one() {
    let compact = |text| {
        let tree = js::expr::parse(text).unwrap();
        js::expr::generate_with(&tree, &Options::new().compact()).unwrap()
    };
    assert_eq!(compact("a / b / c"), "a/b/c");
    assert_eq!(compact("<a<b<c> > > x"), "<a<b<c>>>x");
    assert_eq!(compact("(a / /b/) not in c"), "a//b/not in c");
}

#[test]
fn only_a_listed_literal_is_reserved() {
    assert_eq!(js::expr::parse("a / new").unwrap_err().found(), Some("new"));
    assert_eq!(js::expr::parse("news").unwrap(), name("news"));
    assert_eq!(*js::expr::generate(&name("new")).unwrap_err().kind(), GenerateErrorKind::BadToken);
}

#[test]
fn tight_tokens_that_would_merge_are_not_printed() {
    let texts = Js::Template(vec![Js::Text("a".into()), Js::Text("b".into())]);
    let error = js::expr::generate(&texts).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::Inseparable, Some("a")));
}

#[derive(Debug, PartialEq)]
pub enum Setting {
    On,
    Word(String),
}

ambigram::grammar! {
    mod ini;
    use super::Setting;
    contextual;
    skip "[ \t]+";
    token key: &'input str = r"[^=\s]+";
    token value: &'input str = r"[^\n]+";
    token word: String = "[a-z]+";
    token quoted: String = "[a-z]+";

    pub file = (key "=" value "\n")*;
    pub setting: Setting
        = "on" <=> Setting::On
        | w:word <=> Setting::Word(w)
        | "'" %tight w:quoted %tight "'" <=> Setting::Word(w);
}

#[test]
fn a_gap_that_a_token_would_swallow_is_closed() {
    let pairs = vec![("a", "1 = 2"), ("b", " x")];
    let text = ini::file::generate(&pairs).unwrap();
    assert_eq!(text, "a =1 = 2\nb = x\n");
    assert_eq!(ini::file::parse(&text).unwrap(), pairs);
}

#[test]
fn a_word_that_is_a_literal_in_its_place_is_said_by_another_rule() {
    assert_eq!(ini::setting::generate(&Setting::Word("off".into())).unwrap(), "off");
    assert_eq!(ini::setting::generate(&Setting::Word("on".into())).unwrap(), "'on'");
}

ambigram::grammar! {
    mod merged;
    contextual;
    token word: &'input str = "[a-z0-9]+";
    token number: u32 = "[0-9]+";
    // LALR gives the state after `x` both tokens, though no place allows both.
    pub pair: u32 = "a" mark w:word => { w.len() as u32 } | "b" mark ^number;
    mark = "x" | "x" "!";
    // After `1` comes a dot with or without `%tight`.
    pub path: u32
        = a:number %tight "." %tight b:number => { a + b }
        | a:number "." "len" => { a };
    pub open = "(" %tight | ")";
}

#[test]
fn merged_states_do_not_change_what_is_read() {
    assert_eq!(merged::pair::parse("a x 123").unwrap(), 3);
    assert_eq!(merged::pair::parse("b x 123").unwrap(), 123);
    assert_eq!(merged::pair::parse("b x 123z").unwrap_err().span(), 7..8);
}

#[test]
fn a_token_may_be_allowed_both_tight_and_loose() {
    assert_eq!(merged::path::parse("1.2").unwrap(), 3);
    assert_eq!(merged::path::parse("1.len").unwrap(), 1);
    assert_eq!(merged::path::parse("1 . len").unwrap(), 1);
    assert!(merged::path::parse("1 .2").is_err());
    assert!(merged::path::parse("1. 2").is_err());
}

#[test]
fn a_tight_mark_holds_at_the_end_of_the_text() {
    assert!(merged::open::parse(" (").is_ok());
    assert!(merged::open::parse("( ").is_err());
    assert!(merged::open::parse(") ").is_ok());
}

ambigram::grammar! {
    mod preferring;
    token number: u32 = "[0-9]+";
    token word: &'input str = "[a-z0-9]+";
    prefer number, word;
    pub list: Vec<u32> = (number | w:word => { w.len() as u32 })*;
}

#[test]
fn prefer_settles_a_tie_without_contextual() {
    assert_eq!(preferring::list::parse("12 12a").unwrap(), [12, 3]);
}

ambigram::grammar! {
    mod recovering;
    contextual;
    token key: &'input str = "[a-z0-9]+";
    token text: &'input str = r#"[^"]+"#;
    token number: u8 = "[0-9]+";
    pub file: Vec<Option<&'input str>> = entry*;
    entry: Option<&'input str>
        = k:key "=" value ";" => { Some(k) }
        | error ";" => { None };
    value: () = number | "\"" %tight text %tight "\"";
}

#[test]
fn recovery_reads_on_in_context() {
    let text = r#"1 = 1; b = = ? 2; c = "x;y"; d = 999; 5 = 5;"#;
    let recovered = recovering::file::recover(text);
    let found: Vec<_> = recovered.errors.iter().map(|error| error.found().unwrap()).collect();
    assert_eq!(found, ["=", "999"]);
    assert_eq!(recovered.meaning.unwrap(), [Some("1"), None, Some("c"), None, Some("5")]);
}

#[needs::full_package]
mod general {
    #[derive(Debug, PartialEq, ambigram::Meaning)]
    pub enum Subject {
        Name(String),
        Fisher,
    }

    ambigram::grammar! {
        mod german;
        use super::Subject;
        contextual;
        feature num: Sg | Pl;
        token name: String = "[A-Z][a-z]+";
        pub sentence: Subject = ^subject[num: n] verb[num: n];
        subject[num: Sg] = n:name <=> Subject::Name(n);
        subject[num: _] = "Fischer" <=> Subject::Fisher;
        verb[num: n] = "lach" %tight ending[num: n];
        ending[num: Sg] = "t";
        ending[num: Pl] = "en";
    }

    #[test]
    fn each_token_in_a_tie_gives_a_reading() {
        let readings = |text| german::sentence::parse_all(text).flatten().count();
        assert_eq!(readings("Fischer lacht"), 2);
        assert_eq!(german::sentence::parse("Fischer lachen").unwrap(), Subject::Fisher);
        assert_eq!(german::sentence::parse("Anna lachen").unwrap_err().span(), 9..11);
        assert_eq!(german::sentence::parse("Fischer lach t").unwrap_err().span(), 12..13);
        let anna = Subject::Name("Anna".into());
        assert_eq!(german::sentence::generate(&anna).unwrap(), "Anna lacht");
    }
}
