//! Conversions (`with`) and conditions (`if`) on rules.

use crate::on_small_stack;
use ambigram::{Failure, GenerateErrorKind};
use std::ops::Range;

/// Days since the start of the year 0, in a calendar of twelve months of thirty days.
#[derive(Debug, PartialEq)]
pub struct Day(u32);

mod day {
    use super::Day;

    pub fn parse((year, month): (u32, u32)) -> Result<Day, String> {
        match month {
            1..=12 => Ok(Day(year.checked_mul(360).ok_or("too late")? + 30 * (month - 1))),
            _ => Err(format!("there is no month {month}")),
        }
    }

    /// It rounds down to the month, which the generator has to notice.
    pub fn print(day: &Day) -> Option<(u32, u32)> {
        Some((day.0 / 360, day.0 % 360 / 30 + 1))
    }
}

mod shout {
    pub fn parse(word: String) -> Result<String, &'static str> {
        Ok(word.to_uppercase())
    }

    pub fn print(word: &str) -> Option<String> {
        word.chars().all(char::is_uppercase).then(|| word.to_lowercase())
    }
}

mod dozens {
    pub fn parse(count: u32) -> Result<u32, &'static str> {
        count.checked_mul(12).ok_or("too many")
    }

    pub fn print(total: &u32) -> Option<u32> {
        total.is_multiple_of(12).then_some(total / 12)
    }
}

fn is_port(number: &u32) -> bool {
    (1..65536).contains(number)
}

#[derive(Debug, PartialEq)]
pub enum Entry {
    Due(Box<Day>),
    Listen(Option<u32>),
    Range(u32, u32),
    Say(String),
}

fn is_ordered(entry: &Entry) -> Result<(), String> {
    match entry {
        Entry::Range(low, high) if low > high => Err(format!("{low} is above {high}")),
        _ => Ok(()),
    }
}

ambigram::grammar! {
    mod diary;
    use super::{Day, Entry, dozens, is_port, shout};

    token number: u32 = "[0-9]+";
    token word: String = "[a-zA-Z]+";

    pub day: Day = y:number ~ "-" ~ m:number <=> (y, m) with super::day;
    #[trusted]
    pub rough_day: Day = y:number ~ "-" ~ m:number <=> (y, m) with super::day;
    pub port = n:number if is_port;
    pub amount: u32 = ^number "dozen" with dozens if is_port | number;
    name: String = ^word "!" with shout | word;
    pub entry: Entry
        = "due" d:day <=> Entry::Due(d)
        | "listen" p:(number if super::is_port)? <=> Entry::Listen(p)
        | a:number ".." b:number <=> Entry::Range(a, b) if super::is_ordered
        | "say" n:name <=> Entry::Say(n);
    pub entries = entry ** ",";
}

#[test]
fn a_conversion_works_in_both_directions() {
    assert_eq!(diary::day::parse("2-3"), Ok(Day(780)));
    assert_eq!(diary::day::generate(&Day(780)).unwrap(), "2-3");
    let text = "due 1-1 , say hey ! , say Hey , listen 80 , listen , 1 .. 2";
    let entries = diary::entries::parse(text).unwrap();
    assert_eq!(entries[..2], [Entry::Due(Box::new(Day(360))), Entry::Say("HEY".into())]);
    assert_eq!(diary::entries::generate(&entries).unwrap(), text);
}

#[test]
fn a_refusal_is_an_error_at_its_rule() {
    let message = |text| diary::entries::parse(text).unwrap_err().to_string();
    assert_eq!(message("listen,\n due 2-13"), "2:6: there is no month 13, in `2-13`");
    assert_eq!(message("3..2"), "1:1: 3 is above 2, in `3..2`");
    assert_eq!(message("listen 0"), "1:1: the condition `is_port` does not hold, in `listen 0`");
}

#[test]
fn parts_that_do_not_convert_back_are_not_printed_unless_trusted() {
    let error = diary::entry::generate(&Entry::Due(Box::new(Day(781)))).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::NoRule, Some("Day(781)")));
    assert_eq!(diary::rough_day::generate(&Day(781)).unwrap(), "2-3");
}

#[test]
fn the_generator_takes_another_rule_or_names_the_part() {
    assert_eq!(diary::amount::generate(&24).unwrap(), "2 dozen");
    assert_eq!(diary::amount::generate(&25).unwrap(), "25");
    assert_eq!(diary::amount::generate(&0).unwrap(), "0");
    assert_eq!(diary::port::generate(&0).unwrap_err().part(), Some("0"));
    assert!(diary::entry::generate(&Entry::Listen(Some(0))).is_err());
    assert_eq!(
        diary::entry::generate(&Entry::Range(3, 2)).unwrap_err().part(),
        Some("Range(3, 2)")
    );
}

#[test]
fn the_iterator_over_all_texts_owns_the_converted_parts() {
    let entries = vec![Entry::Say("A".into()), Entry::Say("B".into())];
    let mut texts = diary::entries::generate_all(&entries);
    assert_eq!(texts.next().unwrap().unwrap(), "say a ! , say b !");
    // Moving the iterator must not disturb what it borrows from itself.
    let rest: Result<Vec<_>, _> = Box::new(texts).collect();
    assert_eq!(rest.unwrap(), ["say a ! , say B", "say A , say b !", "say A , say B"]);
}

#[test]
fn many_conversions_keep_their_parts() {
    let due = |month: u32| Entry::Due(Box::new(Day(30 * month)));
    let entries: Vec<_> = (0..3000).map(due).collect();
    let text = diary::entries::generate(&entries).unwrap();
    assert_eq!(diary::entries::generate_all(&entries).next(), Some(Ok(text.clone())));
    assert_eq!(diary::entries::parse(&text).unwrap(), entries);
}

#[needs::full_package]
#[test]
fn samples_and_listings_parse() {
    for text in diary::entries::sample(1).take(200) {
        diary::entries::parse(&text.unwrap()).unwrap();
    }
    let listed = |examples: [&str; 2]| diary::day::sentences().examples("number", examples);
    assert_eq!(listed(["1", "13"]).collect::<Result<Vec<_>, _>>().unwrap(), ["1-1", "13-1"]);
    assert!(listed(["0", "13"]).why_empty().unwrap().to_string().contains("a condition"));
    assert!(diary::day::sample(1).examples("number", ["13"]).next().unwrap().is_err());
}

mod successor {
    pub fn parse(number: u64) -> Result<u64, &'static str> {
        number.checked_add(1).ok_or("too large")
    }

    pub fn print(number: &u64) -> Option<u64> {
        number.checked_sub(1)
    }
}

ambigram::grammar! {
    mod unary;
    use super::successor;

    pub count: u64 = "0" <=> 0 | ^count "'" with successor;
    // No rule says 0, and two say each other number.
    pub doomed: u64 = "max" <=> u64::MAX | "s" ^doomed with successor | "t" ^doomed with successor;
}

#[test]
fn conversions_within_conversions_end_at_a_limit() {
    on_small_stack(|| {
        let text = unary::count::generate(&4000).unwrap();
        assert_eq!(unary::count::parse(&text), Ok(4000));
        let too_deep = GenerateErrorKind::TooDeep { limit: 4096 };
        assert_eq!(unary::count::generate(&u64::MAX).unwrap_err().kind(), &too_deep);
        let all: Vec<_> = unary::count::generate_all(&u64::MAX).collect();
        assert!(matches!(&all[..], [Err(error)] if error.kind() == &too_deep));
        let options = ambigram::Options::new().nesting_limit(100_000);
        assert_eq!(unary::count::generate_with(&50_000, &options).unwrap().len(), 100_001);

        let error = unary::doomed::generate(&60).unwrap_err();
        assert!(matches!(error.kind(), GenerateErrorKind::Budget { .. }), "{error}");
    });
}

#[derive(Debug, PartialEq)]
pub struct Setting<'a> {
    key: &'a str,
    at: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Repeated;

impl std::fmt::Display for Repeated {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("this key is repeated")
    }
}

#[allow(clippy::ptr_arg, reason = "a condition may take the very type of its rule")]
fn are_distinct(settings: &Vec<Setting<'_>>) -> Result<(), Failure> {
    for (index, setting) in settings.iter().enumerate() {
        if settings[..index].iter().any(|earlier| earlier.key == setting.key) {
            return Err(Failure::keeping(Repeated).at(setting.at.clone()));
        }
    }
    Ok(())
}

fn are_ascending(keys: &[&str]) -> Result<(), Repeated> {
    if keys.is_sorted_by(|first, second| first < second) { Ok(()) } else { Err(Repeated) }
}

fn points_outside(_: &&str) -> Result<(), Failure> {
    Err(Failure::from("no").at(5..500))
}

mod borrowed {
    #[derive(Debug, PartialEq)]
    pub struct Path<'a>(pub Vec<&'a str>);

    pub fn parse<'a>((first, mut rest): (&'a str, Vec<&'a str>)) -> Result<Path<'a>, String> {
        rest.insert(0, first);
        Ok(Path(rest))
    }

    pub fn print<'a>(path: &Path<'a>) -> Option<(&'a str, Vec<&'a str>)> {
        path.0.split_first().map(|(first, rest)| (*first, rest.to_vec()))
    }
}

ambigram::grammar! {
    mod settings;
    use super::{Repeated, Setting, borrowed};

    error Repeated;
    token key: &'input str = "[a-z]+";

    setting: Setting<'input> = key:key at:@span <=> Setting { key, at };
    pub document = setting* if super::are_distinct;
    pub sorted: Vec<&'input str>
        = k:key <=> [k]
        | k:key "," rest:sorted <=> [k, ..rest] if super::are_ascending;
    pub never = key if super::points_outside;
    pub path: borrowed::Path<'input> = a:key b:("." ^key)* <=> (a, b) with borrowed;
}

#[test]
fn an_error_can_point_at_a_part_and_keep_its_value() {
    let error = settings::document::parse("a\nb\n  a\nc").unwrap_err();
    assert_eq!(error.to_string(), "3:3: this key is repeated, in `a`");
    assert_eq!(error.downcast_ref(), Some(&Repeated));
    assert_eq!(settings::sorted::parse("a, c, b").unwrap_err().downcast_ref(), Some(&Repeated));
    assert_eq!(settings::never::parse(" ab").unwrap_err().span(), 1..3);
}

#[test]
fn hooks_take_lists_and_borrowed_values() {
    let mut document = settings::document::parse("a b").unwrap();
    assert_eq!(settings::document::generate(&document).unwrap(), "a b");
    document[1].key = "a";
    assert!(settings::document::generate(&document).is_err());
    assert_eq!(settings::sorted::generate(&vec!["a", "b", "c"]).unwrap(), "a , b , c");
    assert!(settings::sorted::generate(&vec!["a", "c", "b"]).is_err());

    let text = String::from("a . b");
    let path = settings::path::parse(&text).unwrap();
    assert_eq!(settings::path::generate_all(&path).collect::<Vec<_>>(), [Ok(text.clone())]);
}

ambigram::grammar! {
    mod english;
    if = "if";
    with = "with";
    noun = "cats";
    pub phrase = with noun | if noun;
}

#[test]
fn symbols_may_be_called_with_and_if() {
    assert_eq!(
        (english::phrase::parse("with cats"), english::phrase::parse("if cats")),
        (Ok(()), Ok(()))
    );
}

#[derive(Debug, PartialEq)]
pub enum Tree {
    Leaf,
    Fork(Box<Tree>, Box<Tree>),
}

fn leans_left(tree: &Tree) -> bool {
    matches!(tree, Tree::Fork(_, right) if **right == Tree::Leaf)
}

fn never(_: &Tree) -> bool {
    false
}

ambigram::grammar! {
    mod chains;
    use super::Tree;

    chain: Tree = "x" <=> Tree::Leaf | a:chain "x" <=> Tree::Fork(a, Tree::Leaf) if super::leans_left;
    pub refused = chain if super::never;
    pub unused: Tree = "(" (chain if super::never) ")" <=> Tree::Leaf | "x" <=> Tree::Leaf;
}

#[test]
fn a_tall_value_is_refused_without_overflowing_the_stack() {
    on_small_stack(|| assert!(chains::refused::parse(&"x ".repeat(200_000)).is_err()));
}

#[test]
fn a_condition_holds_even_if_its_value_is_not_used() {
    assert!(chains::unused::parse("(x)").is_err());
    assert_eq!(chains::unused::generate(&Tree::Leaf).unwrap(), "x");
}

#[test]
fn a_local_grammar_may_convert() {
    ambigram::grammar! {
        #[local] mod eggs;
        token number: u32 = "[0-9]+";
        pub count: u32 = ^number "dozen" with dozens | number if is_port;
    }
    let texts: Result<Vec<_>, _> = eggs::count::generate_all(&24).collect();
    assert_eq!(texts.unwrap(), ["2 dozen", "24"]);
}

#[needs::full_package]
mod ambiguous {
    use super::Tree;

    ambigram::grammar! {
        mod trees;
        use super::Tree;

        ambiguous;
        pub tree: Tree
            = "x" <=> Tree::Leaf
            | a:tree b:tree <=> Tree::Fork(a, b) if super::super::leans_left;
        pub none = tree if super::super::never;
    }

    #[test]
    fn a_refused_tree_is_no_reading() {
        let fork = |left| Tree::Fork(Box::new(left), Box::new(Tree::Leaf));
        let only = || Ok(fork(fork(fork(Tree::Leaf))));
        assert_eq!(trees::tree::parse("x x x x"), only());
        assert_eq!(trees::tree::parse_all("x x x x").collect::<Vec<_>>(), [only()]);
        assert_eq!(trees::tree::parse_all("x x x x").nth(1), None);
        assert!(matches!(trees::none::parse_all("x x x").collect::<Vec<_>>()[..], [Err(_)]));
    }

    #[test]
    fn skipping_refused_trees_ends_at_the_work_limit() {
        let options = ambigram::Options::new().work_limit(100_000);
        let text = "x ".repeat(30);
        let error = trees::none::parse_all_with(&text, &options).next().unwrap().unwrap_err();
        assert!(matches!(error.kind(), ambigram::ParseErrorKind::TooMuchWork { .. }));
    }
}
