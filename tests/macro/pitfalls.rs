//! Small grammars on which other parser tools have gone wrong.

use crate::expected;

ambigram::grammar! {
    mod padded;
    pub e = t pad "!" | t "." ;
    t = "n" | "[" pad e pad "]";
    pad = | pad "_";
}

#[test]
fn empty_rules_in_several_places_are_taken_once() {
    assert_eq!(padded::e::parse("[ _ n _ _ ! ] ."), Ok(()));
    assert_eq!(padded::e::generate(&()).unwrap(), "n !");
}

ambigram::grammar! {
    mod tails;
    pub item: String = "t" => { "t".into() } | "<" inner:item* ">" mark:mark => { format!("<{}>{mark}", inner.concat()) };
    mark: usize = <=> 0 | "!" <=> 1;
}

#[test]
fn a_rule_whose_tail_is_empty_gets_all_its_daughters() {
    assert_eq!(tails::item::parse("< < > t < t > ! >").unwrap(), "<<>0t<t>1>0");
}

ambigram::grammar! {
    mod rightward;
    pub sum: usize = "n" "+" rest:sum => { rest + 1 } | "n" <=> 1;
    pub run = "n" run | ();
    pub nest = "[" nest "]" | "n";
}

#[test]
fn right_recursion_and_nesting_with_nothing_to_drop_have_no_limit() {
    assert_eq!(rightward::sum::parse(&["n"; 100_000].join(" + ")), Ok(100_000));
    assert_eq!(rightward::run::parse(&"n ".repeat(100_000)), Ok(()));
    assert_eq!(rightward::run::parse(""), Ok(()));
    assert_eq!(
        rightward::nest::parse(&format!("{}n{}", "[".repeat(100_000), "]".repeat(100_000))),
        Ok(())
    );
}

ambigram::grammar! {
    mod spans;
    pub s = "<" ^item ">";
    item: u8 = pre "cat" post =>? { Err("no cats") };
    pre = | "big";
    post = | "too";
}

#[test]
fn an_empty_daughter_does_not_stretch_a_span() {
    assert_eq!(spans::s::parse("<  cat  >").unwrap_err().span(), 3..6);
    assert_eq!(spans::s::parse("< big cat too >").unwrap_err().span(), 2..13);
}

ambigram::grammar! {
    mod merged;
    pub s = w ";" | "[" w "]" | "if" w "do";
    w = "w";
}

#[test]
fn merged_states_do_not_add_expected_tokens() {
    assert_eq!(expected(&merged::s::parse("w").unwrap_err()), [";"]);
    assert_eq!(expected(&merged::s::parse("[ w").unwrap_err()), ["]"]);
    assert_eq!(expected(&merged::s::parse("[ w do").unwrap_err()), ["]"]);
}

ambigram::grammar! {
    mod not_lalr;
    pub s: char = p "." | q ".";
    p = "p" m | "p" n "!";
    q = "q" n | "q" m "!";
    m = "w" <=> 'm';
    n = "w" <=> 'n';
}

#[test]
fn a_grammar_that_is_lr1_but_not_lalr_has_no_conflict() {
    let read =
        ["p w .", "q w ! .", "q w .", "p w ! ."].map(|text| not_lalr::s::parse(text).unwrap());
    assert_eq!(read, ['m', 'm', 'n', 'n']);
}

ambigram::grammar! {
    mod helpers;
    token number: i32 = "[0-9]+";
    left "+";
    left "*";
    right "-";
    pub e = number | "(" e ")" | neg | sum | product;
    neg: i32 = "-" a:e => { -a };
    sum: i32 = a:e "+" b:e => { a + b };
    product: i32 = a:e "*" b:e => { a * b };
}

#[test]
fn precedence_reaches_into_helpers_and_stops_at_brackets() {
    assert_eq!(
        ["2 * (3 + 4)", "- 2 + 5", "1 + 2 * 3 + 4"].map(|text| helpers::e::parse(text).unwrap()),
        [14, 3, 11]
    );
}

ambigram::grammar! {
    mod longest;
    token as_if = "as +if";
    pub s = t+;
    t: u8 = "as" <=> 0 | as_if <=> 1 | "well" <=> 2 | "if" <=> 3;
}

#[test]
fn the_lexer_goes_back_to_the_last_whole_match() {
    assert_eq!(
        ["as as", "as well", "as  if"].map(|text| longest::s::parse(text).unwrap()),
        [vec![0, 0], vec![0, 2], vec![1]]
    );
}

#[test]
fn tokens_that_a_space_would_join_get_another_separator() {
    assert_eq!(longest::s::generate(&vec![0, 3, 1, 0, 2]).unwrap(), "as\nif as if as well");
}

ambigram::grammar! {
    mod keywords;
    token id: &'input str = "[a-z]+";
    pub s = a:id "or" b:id <=> (a, b);
}

#[test]
fn a_keyword_does_not_match_the_front_of_a_word() {
    assert_eq!(keywords::s::parse("tea orange").unwrap_err().found(), Some("orange"));
    assert_eq!(keywords::s::parse("tea or orange"), Ok(("tea", "orange")));
}

ambigram::grammar! {
    mod any;
    token c: &str = ".";
    pub s = c+;
}

ambigram::grammar! {
    mod lower;
    token c = "[a-z]";
    pub s = c+;
}

#[test]
fn characters_are_never_cut() {
    assert_eq!(any::s::parse("aß𝄞").unwrap(), ["a", "ß", "𝄞"]);
    assert_eq!(lower::s::parse("aß𝄞").unwrap_err().span(), 1..3);
}
