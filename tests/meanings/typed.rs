//! Rust's names and types mean with features what they mean without.

use ambigram::{GenerateErrorKind, Index, Meaning, Term};
use std::borrow::Cow;
use std::rc::Rc;

/// Checks that a category parses a text as a value, and generates the text from it.
macro_rules! both_ways {
    ($($category:ident)::+, $text:expr, $value:expr) => {
        assert_eq!($($category)::+::parse($text).unwrap(), $value);
        assert_eq!($($category)::+::generate(&$value).unwrap(), $text);
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Meaning)]
pub enum Time {
    At(u32),
    Between { from: u32, to: u32 },
    Never,
}

pub const NOON: Time = Time::At(12);
pub const LUNCH: Time = Time::Between { from: 12, to: 13 };

impl Time {
    pub const END: Self = Self::Never;
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Plan {
    Meet(Time),
    Wait(u32),
}

ambigram::grammar! {
    mod constants;
    use super::{LUNCH, NOON, Plan, Time};
    token n: u32 = "[0-9]+";

    pub plan: Plan
        = "meet" t:time[kind: Clock] <=> Plan::Meet(t)
        | "wait" "forever" <=> Plan::Wait(u32::MAX)
        | "wait" x:n <=> Plan::Wait(x)
        | meal[at: t] <=> Plan::Meet(t);
    pub time[kind: Clock]: Time
        = "noon" <=> NOON | "never" <=> Time::END | "at" x:n <=> Time::At(x);
    meal[at: LUNCH] = "eat";

    pub midday: Time = same[at: NOON] <=> Time::Never;
    same[at: Time::At(x)] = x:n <=> ();
}

#[test]
fn a_constant_stands_for_its_value() {
    both_ways!(constants::plan, "meet noon", Plan::Meet(NOON));
    both_ways!(constants::plan, "meet never", Plan::Meet(Time::Never));
    both_ways!(constants::plan, "meet at 3", Plan::Meet(Time::At(3)));
    both_ways!(constants::plan, "wait forever", Plan::Wait(u32::MAX));
    both_ways!(constants::plan, "eat", Plan::Meet(LUNCH));
    let texts: Result<Vec<_>, _> = constants::time::generate_all(&NOON).collect();
    assert_eq!(texts.unwrap(), ["noon", "at 12"]);
}

#[test]
fn a_constant_unifies_with_the_constructor_of_its_value() {
    assert!(constants::midday::parse("12").is_ok());
    assert!(constants::midday::parse("11").is_err());
}

#[test]
fn a_value_that_no_constant_equals_is_blamed() {
    let error =
        constants::plan::generate(&Plan::Meet(Time::Between { from: 1, to: 2 })).unwrap_err();
    assert_eq!(error.kind(), &GenerateErrorKind::NoRule, "{error}");
    assert_eq!(error.part(), Some("Between { from: 1, to: 2 }"));
}

#[test]
fn constants_reach_the_other_functions() {
    assert_eq!(constants::plan::repair("meet nooon").unwrap().meaning(), &Plan::Meet(NOON));
    let sentences: Vec<_> = constants::time::sentences().take(2).map(Result::unwrap).collect();
    assert!(sentences.contains(&"noon".to_owned()), "{sentences:?}");
    for text in constants::plan::sample(1).take(20) {
        assert!(constants::plan::parse(&text.unwrap()).is_ok());
    }
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Point {
    x: u8,
    y: u8,
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Radius(u8);

#[derive(Debug, PartialEq, Meaning)]
pub enum Shape {
    Dot(Point),
    Cross(Point),
    Circle(Point, Radius),
    Square { side: u8 },
    Blank {},
    Nothing,
}

pub type Spot = Point;
pub type Figure = Shape;
pub use Shape::{Cross as Mark, Square as Tile};

ambigram::grammar! {
    mod aliases;
    use super::{Figure, Mark, Point, Radius as Size, Shape, Spot, Tile};
    use super::Shape::{Circle as Ring, Nothing as Void};
    token n: u8 = "[0-9]+";

    pub shape: Shape
        = "dot" p:point[round: No] <=> Figure::Dot(p)
        | "mark" p:point <=> Mark(p)
        | "ring" p:point r:n <=> Ring(p, Size(r))
        | "tile" side:n <=> Tile { side }
        | "blank" <=> Shape::Blank {}
        | "void" <=> Void;
    point[round: No] = "origin" <=> Point { x: 0, y: 0 } | x:n y:n <=> Spot { y, x };
}

#[test]
fn an_alias_or_a_renamed_import_stands_for_what_it_names() {
    both_ways!(aliases::shape, "dot 1 2", Shape::Dot(Point { x: 1, y: 2 }));
    both_ways!(aliases::shape, "mark origin", Shape::Cross(Point { x: 0, y: 0 }));
    both_ways!(aliases::shape, "ring 1 2 3", Shape::Circle(Point { x: 1, y: 2 }, Radius(3)));
    both_ways!(aliases::shape, "tile 4", Shape::Square { side: 4 });
    both_ways!(aliases::shape, "blank", Shape::Blank {});
    both_ways!(aliases::shape, "void", Shape::Nothing);
    assert_eq!(aliases::shape::generate_all(&Shape::Dot(Point { x: 0, y: 0 })).count(), 2);
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Flags {
    loud: bool,
    fast: Option<()>,
    late: Box<Option<()>>,
    count: Option<Box<u8>>,
    names: Rc<[Rc<str>]>,
    pairs: Vec<(u32, Box<Time>)>,
}

ambigram::grammar! {
    mod options;
    use super::{Flags, Time};
    token n: u8 = "[0-9]+";
    token name: String = "[A-Z][a-z]+";

    pub flags: Flags
        = loud:"loud"? fast:"fast"? late:late[k: A] count:n? names:name* pairs:("," n time)*
          <=> Flags { loud, fast, late, count, names, pairs };
    late[k: A] = ^"late"?;
    time: Box<Time> = "never" <=> Time::Never;
    pub lone: Option<()> = ^"a"?;
}

#[test]
fn options_and_pointers_take_the_types_of_their_fields() {
    let full = Flags {
        loud: true,
        fast: Some(()),
        late: Box::new(Some(())),
        count: Some(Box::new(1)),
        names: ["Ann".into()].into(),
        pairs: vec![(2, Box::new(Time::Never))],
    };
    both_ways!(options::flags, "loud fast late 1 Ann , 2 never", full);
    let empty = options::flags::parse("").unwrap();
    assert_eq!((empty.loud, empty.fast, *empty.late), (false, None, None));
    assert_eq!(options::flags::generate(&empty).unwrap(), "");
    both_ways!(options::lone, "a", Some(()));
    both_ways!(options::lone, "", None);
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Entry<T> {
    Value(T),
    Pair { first: T, rest: Box<Entry<T>> },
    Missing,
}

impl<T> Entry<T> {
    pub const EMPTY: Self = Self::Missing;
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Table(Vec<Entry<u32>>, Entry<String>);

ambigram::grammar! {
    mod generics;
    use super::{Entry, Table};
    token n: u32 = "[0-9]+";
    token name: String = "[A-Z][a-z]+";

    pub e[k: A]: Entry<u32>
        = x:n <=> Entry::Value(x)
        | first:n "," rest:e[k: A] <=> Entry::Pair { first, rest }
        | "none" <=> Entry::EMPTY;
    pub table: Table
        = rows:("row" x:n <=> Entry::Value(x) | "gap" <=> Entry::Missing)* title:title
          <=> Table(rows, title);
    title = "untitled" <=> Entry::Missing | x:name <=> Entry::Value(x);
}

#[test]
fn generic_types_get_their_arguments_from_where_they_are_used() {
    both_ways!(generics::e, "1 , none", Entry::Pair { first: 1, rest: Box::new(Entry::Missing) });
    let table = Table(vec![Entry::Value(1), Entry::Missing], Entry::Value("Sums".into()));
    both_ways!(generics::table, "row 1 gap Sums", table);
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Word<'a> {
    Plain(&'a str),
    Quoted(Cow<'a, str>),
    Counted(Vec<(u8, Word<'a>)>),
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Line<'a> {
    first: Word<'a>,
    label: Entry<&'a str>,
}

pub const DEFAULT: Word<'static> = Word::Plain("default");

mod quoted {
    pub fn parse(text: &str) -> Result<&str, std::convert::Infallible> {
        Ok(&text[1..text.len() - 1])
    }

    pub fn print(text: &str, out: &mut String) -> std::fmt::Result {
        std::fmt::Write::write_fmt(out, format_args!("'{text}'"))
    }
}

ambigram::grammar! {
    mod borrowing;
    use super::{DEFAULT, Entry, Line, Word};
    token n: u8 = "[0-9]+";
    token name: &'input str = "[A-Z][a-z]+";
    token text: &'input str = "'[^']*'" with super::quoted;

    pub line: Line<'input> = first:word[k: A] ":" x:text <=> Line { first, label: Entry::Value(x) };
    pub word[k: A]: Word<'input>
        = "usual" <=> DEFAULT
        | "it" <=> Word::Plain("thing")
        | x:name <=> Word::Plain(x)
        | x:text <=> Word::Quoted(x)
        | "[" all:(n word)* "]" <=> Word::Counted(all);
}

#[test]
fn a_meaning_may_borrow_from_the_text() {
    let text = String::from("[ 1 Ann 2 'b c' 3 it 4 usual ] : 'note'");
    let words = [Word::Plain("Ann"), Word::Quoted("b c".into()), Word::Plain("thing"), DEFAULT];
    let line =
        Line { first: Word::Counted((1..).zip(words).collect()), label: Entry::Value("note") };
    both_ways!(borrowing::line, text.as_str(), line);
    assert_eq!(borrowing::line::parse_all(&text).next().unwrap().unwrap(), line);
    assert_eq!(borrowing::word::repair("[ 1 Ann").unwrap().edits().len(), 1);
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Command {
    Move { what: Time, fast: bool },
    Call(Call),
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Event {
    Move { what: Time },
    Call { by: u8 },
}

#[derive(Debug, PartialEq, Meaning)]
pub struct Call {
    to: u8,
}

ambigram::grammar! {
    mod namesakes;
    use super::{Call, Command, Event, Time};
    token n: u8 = "[0-9]+";

    pub command: Command
        = "move" what:time[k: A] fast:"fast"? <=> Command::Move { what, fast }
        | "call" to:n <=> Command::Call(Call { to });
    pub event: Event
        = "moved" what:time <=> Event::Move { what }
        | "called" by:n <=> Event::Call { by };
    time[k: A] = "never" <=> Time::Never;
}

#[test]
fn constructors_with_one_name_keep_their_own_fields() {
    both_ways!(
        namesakes::command,
        "move never fast",
        Command::Move { what: Time::Never, fast: true }
    );
    both_ways!(namesakes::command, "call 1", Command::Call(Call { to: 1 }));
    both_ways!(namesakes::event, "moved never", Event::Move { what: Time::Never });
    both_ways!(namesakes::event, "called 2", Event::Call { by: 2 });
}

#[test]
fn the_command_keeps_namesakes_apart_and_lets_a_feature_name_some_fields() {
    let source = r#"
        pub s = "move" what:t[k: A] <=> Move { what, fast: true }
              | "moved" what:t <=> Move { what }
              | "eat" x:thing[is: Thing { kind: Food }] <=> Eat(x);
        t[k: A] = "cup" <=> Cup;
        thing[is: x] = x:noun;
        noun = "pie" <=> Thing { name: Pie, kind: Food } | "pan" <=> Thing { name: Pan, kind: Tool };"#;
    let settings = ambigram_compiler::Settings::default();
    let (path, base) = ("test.gram".as_ref(), ".".as_ref());
    let compilation = ambigram_compiler::Compilation::of_file(path, source.into(), base, &settings);
    let interpreter =
        ambigram_interpreter::Interpreter::new(&compilation, Default::default()).unwrap();
    let meaning =
        |text| Some(interpreter.parse(text).ok()?.meanings().next()?.unwrap().to_string());
    assert_eq!(meaning("move cup").unwrap(), "Move { what: Cup, fast: true }");
    assert_eq!(meaning("moved cup").unwrap(), "Move { what: Cup }");
    assert_eq!(meaning("eat pie").unwrap(), "Eat(Thing { name: Pie, kind: Food })");
    assert_eq!(meaning("eat pan"), None);
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Fact {
    Due(Index, Time),
    Task(Index),
}

ambigram::grammar! {
    mod agenda;
    use super::{Fact, NOON};
    use super::Fact::Task as Job;

    pub s = "job" due[of: x] says Job(x);
    due[of: x] = "noon" says Fact::Due(x, NOON);
}

#[test]
fn facts_have_constants_and_renamed_imports() {
    let facts = [Fact::Task(Index(1)), Fact::Due(Index(1), Time::At(12))];
    assert_eq!(agenda::s::facts::<Fact>("job noon").unwrap(), facts);
    assert_eq!(agenda::s::say(&facts).unwrap(), "job noon");
}

/// It is read from a string, by a `Meaning` that is written by hand.
#[derive(Debug, PartialEq)]
pub struct Name(String);

impl Meaning for Name {
    fn write_term(
        &self,
        out: &mut ambigram::__private::Writer,
    ) -> Result<(), ambigram::MeaningError> {
        self.0.write_term(out)
    }

    fn read_term(reader: ambigram::__private::Reader<'_>) -> Result<Self, ambigram::MeaningError> {
        String::read_term(reader).map(Self)
    }
}

#[derive(Debug, PartialEq, Meaning)]
pub enum Loose {
    Greet(Name),
    Any(Term),
    Count(u64),
    When(Time),
}

pub enum Number {
    Sg,
}

ambigram::grammar! {
    mod loose;
    use super::{Loose, Number, Time};
    token n: u8 = "[0-9]+";
    token name: String = "[A-Z][a-z]+";

    pub s: Loose
        = "greet" x:name <=> Loose::Greet(x)
        | "any" x:n t:thing[kind: Time] <=> Loose::Any([x, t])
        | x:thing[kind: k] ^verb[kind: k, num: Number::Sg, arg: x]
        | "bare" ^verb[kind: Time, arg: Never];
    thing[kind: Time] = "never" <=> Time::Never;
    thing[kind: Amount] = n;
    verb[kind: Time, num: Number::Sg, arg: t] = "when" <=> Loose::When(t);
    verb[kind: Amount, arg: x] = "count" <=> Loose::Count(x);
}

#[test]
fn what_only_terms_allow_still_compiles() {
    both_ways!(loose::s, "greet Ann", Loose::Greet(Name("Ann".into())));
    both_ways!(loose::s, "any 1 never", Loose::Any("[1, Never]".parse().unwrap()));
    both_ways!(loose::s, "never when", Loose::When(Time::Never));
    both_ways!(loose::s, "7 count", Loose::Count(7));
    assert_eq!(loose::s::parse("bare when"), Ok(Loose::When(Time::Never)));
}

#[test]
fn a_local_grammar_resolves_the_names_of_its_function() {
    use Time::{At as Hour, Never};
    const DAWN: Time = Time::At(6);
    ambigram::grammar! {
        #[local] mod local;
        token n: u32 = "[0-9]+";
        pub s: Time = ^t[k: A];
        t[k: A] = "dawn" <=> DAWN | "never" <=> Never | x:n <=> Hour(x);
    }
    both_ways!(local::s, "dawn", Time::At(6));
    both_ways!(local::s, "never", Time::Never);
    both_ways!(local::s, "7", Time::At(7));
}
