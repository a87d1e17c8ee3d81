//! Repairs through the macro: meanings, tokens with patterns, spacing and limits.

use ambigram::{EditKind, Options, ParseErrorKind, Repair};

#[derive(Debug, PartialEq)]
enum Value {
    Number(u8),
    Name(String),
    Text(String),
    List(Vec<Value>),
    Sum(Box<Value>, Box<Value>),
    Month(u8),
}

ambigram::grammar! {
    mod values;
    use super::Value;

    skip r"\s+|#[^\n]*";
    token number: u8 = r"[0-9]+";
    token name: String = r"[a-z]+";
    token text: String = r#""[^"\n]*""#;
    left "+";

    pub value: Value
        = n:number <=> Value::Number(n)
        | n:name <=> Value::Name(n)
        | t:text <=> Value::Text(t)
        | "[" ~ items:value ** (~ ",") ~ "]" <=> Value::List(items)
        | a:value "+" b:value <=> Value::Sum(a, b)
        | "MONTH" n:number =>? { if (1..=12).contains(&n) { Ok(Value::Month(n)) } else { Err("no such month") } };

    pub setting: (String, u8) = "let" n:name "be" v:number ~ ";" <=> (n, v);
}

fn shown<T>(repair: &Repair<T>) -> (&str, Vec<String>) {
    (repair.text(), repair.edits().iter().map(ToString::to_string).collect())
}

#[track_caller]
fn assert_repaired(input: &str, text: &str) {
    let repair = values::value::repair(input).unwrap();
    assert_eq!(repair.text(), text);
    assert_eq!(repair.meaning(), &values::value::parse(text).unwrap());
}

#[test]
fn a_sentence_needs_no_edit() {
    let repair = values::value::repair(" 1+ 2").unwrap();
    assert_eq!(shown(&repair), (" 1+ 2", vec![]));
    assert_eq!(repair.into_meaning(), Value::Sum(Value::Number(1).into(), Value::Number(2).into()));
}

#[test]
fn each_edit_has_its_kind_and_span() {
    let repair = values::setting::repair("lte  é x be 7").unwrap();
    assert_eq!(repair.text(), "let  x be 7;");
    assert_eq!(shown(&repair).1, ["replace `lte` with `let`", "delete `é`", "insert `;`"]);
    let edits: Vec<_> = repair.edits().iter().map(|edit| (edit.kind(), edit.span())).collect();
    assert_eq!(
        edits,
        [(EditKind::Replace, 0..3), (EditKind::Delete, 5..7), (EditKind::Insert, 14..14)]
    );
    assert_eq!(repair.into_meaning(), ("x".into(), 7));
}

#[test]
fn the_users_spacing_and_comments_stay() {
    assert_repaired("[ 1,2 ,\n\t3 # three\n", "[ 1,2 ,\n\t3] # three\n");
    assert_repaired("  [1 ,  , # one\n 2]", "  [1 ,   # one\n 2]");
    assert_repaired("[1,\n  @@@ 2 ]\r\n", "[1,\n  2 ]\r\n");
    assert_repaired("[1, 2 @@]", "[1, 2]");
    assert_eq!(values::setting::repair(" x  be 1;").unwrap().text(), " let x  be 1;");
}

#[test]
fn words_that_become_neighbours_are_kept_apart() {
    assert_eq!(values::setting::repair("let@x be 1;").unwrap().text(), "let x be 1;");
    assert_eq!(values::setting::repair("let x@1;").unwrap().text(), "let x be 1;");
}

#[test]
fn a_token_with_a_pattern_is_mended_or_else_made_up() {
    assert_repaired("1 + \"open", "1 + \"open\"");
    assert_repaired("[Ann, X]", "[ann, x]");
    let repair = values::setting::repair("let x be 256;").unwrap();
    assert_eq!((repair.text(), repair.edits()[0].placeholder()), ("let x be 25;", None));
    let repair = values::setting::repair("let x be;").unwrap();
    assert_eq!(shown(&repair), ("let x be 1;", vec!["insert any number, such as `1`".into()]));
    assert_eq!(repair.edits()[0].placeholder(), Some("number"));
}

#[test]
fn what_an_action_refuses_is_no_repair() {
    assert_repaired("MONTH 13", "MONTH 1");
    let all: Vec<_> = values::value::repairer().repair_all("MONHT 0").map(Result::unwrap).collect();
    assert!(all.iter().any(|repair| repair.text() == "0"));
    assert!(all.iter().all(|repair| !repair.text().starts_with("MONTH")));
}

#[test]
fn all_the_nearest_sentences_come_once_and_the_best_first() {
    let repairer = values::value::repairer();
    let texts: Vec<_> =
        repairer.repair_all("[1 2]").map(|repair| repair.unwrap().text().to_owned()).collect();
    assert_eq!(texts, ["[1, 2]", "[1 + 2]", "[1]", "[2]", "[MONTH 2]"]);
}

#[test]
fn too_many_faults_are_refused_at_the_first() {
    let error = values::value::repair("[1, @ @ @ @]").unwrap_err();
    assert_eq!(error.to_string(), "1:5: no sentence is within 3 edits of the input");
    let options = Options::new().max_edits(4);
    assert_eq!(values::value::repair_with("[1, @ @ @ @]", &options).unwrap().edits().len(), 4);
    let error = values::value::repair_with("[", &Options::new().max_edits(0)).unwrap_err();
    assert_eq!(error.kind(), &ParseErrorKind::NoRepair { max_edits: 0 });
    let options = Options::new().max_edits(usize::MAX).work_limit(50_000);
    let error = values::value::repair_with(&"@ ".repeat(200), &options).unwrap_err();
    assert_eq!(error.kind(), &ParseErrorKind::TooMuchWork { limit: 50_000 });
}

#[test]
fn faults_that_show_between_two_words_take_work_in_step_with_the_input() {
    let items = "[1, x], ".repeat(500);
    let input = format!("[{items} 1 2, {items} @ 3, {items}, 4]");
    let repair = values::value::repair_with(&input, &Options::new().work_limit(500_000)).unwrap();
    assert_eq!(repair.edits().len(), 3);
}

ambigram::grammar! {
    mod borrowed;
    token word: &'input str = r"[a-z]+";
    pub pair: (&'input str, &'input str) = a:word "=" b:word <=> (a, b);
}

#[test]
fn a_meaning_that_borrows_is_parsed_from_the_repair() {
    let repair = borrowed::pair::repair("key value").unwrap();
    assert_eq!(borrowed::pair::parse(repair.text()).unwrap(), ("key", "value"));
}

ambigram::grammar! {
    mod weighted;
    ambiguous;
    pub pet: u8 = "a" ^animal;
    animal: u8 = #[weight(0.1)] "bat" <=> 1 | #[weight(0.6)] "cat" <=> 2 | #[weight(0.3)] "rat" <=> 3
        | #[weight(0.9)] "kitten" <=> 4;
    pub twofold: u8 = "one" "two" <=> 1 | "one" "two" <=> 2;
}

#[test]
fn spelling_comes_before_weight() {
    assert_eq!(weighted::pet::repair("a hat").unwrap().into_meaning(), 2);
    assert_eq!(weighted::pet::repair("a batt").unwrap().into_meaning(), 1);
    assert_eq!(weighted::pet::repair("a").unwrap().text(), "a kitten");
    assert_eq!(weighted::twofold::repair("one").unwrap().text(), "one two");
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
enum Act {
    Bark,
    Wait(u32),
}

ambigram::grammar! {
    mod agreeing;
    use super::Act;

    token number: u32 = r"[0-9]+";
    pub s: Act = det[num: n] noun[num: n] ^verb[num: n] | "wait" n:number unit[count: n] <=> Act::Wait(n);
    det[num: Sg] = "this";
    det[num: Pl] = "these";
    noun[num: Sg] = "dog";
    noun[num: Pl] = "dogs";
    verb[num: Sg] = "barks" <=> Act::Bark;
    verb[num: Pl] = "bark" <=> Act::Bark;
    unit[count: 1] = "day";
    unit[count: 7] = "days";
}

#[test]
fn agreement_takes_one_word_although_two_others_are_nearer_in_spelling() {
    let repair = agreeing::s::repair("these dog barks").unwrap();
    assert_eq!(shown(&repair), ("this dog barks", vec!["replace `these` with `this`".into()]));
    assert_eq!(repair.meaning(), &Act::Bark);
    assert_eq!(agreeing::s::repair("these dgos barks").unwrap().text(), "these dogs bark");
    assert_eq!(agreeing::s::repair("wait 7 day").unwrap().into_meaning(), Act::Wait(7));
}

ambigram::grammar! {
    mod counted;
    context count: &mut usize;
    keywords ignore_case;
    token number: u8 = "[0-9]+";

    pub lines = line*;
    line: u8 = "add" n:number ~ ";" => { *count += 1; n } | error ";" => { 0 };
}

#[test]
fn no_action_that_needs_a_context_is_run_and_error_rules_are_not_used() {
    let (repair, mut count) = (counted::lines::repair("ADD 1; add 300; 2;").unwrap(), 0);
    assert_eq!(repair.text(), "ADD 1; add 30; add 2;");
    assert_eq!(counted::lines::parse(repair.text(), &mut count).unwrap(), [1, 30, 2]);
    assert_eq!(count, 3);
    assert_eq!(counted::lines::fragments("? add 1; ;").unwrap().cover().len(), 1);
}

#[test]
fn a_bracket_that_is_missing_at_the_end_takes_work_in_step_with_the_input() {
    let input = format!("[{}4", "[1, x], ".repeat(2000));
    let repair = values::value::repair_with(&input, &Options::new().work_limit(1_000_000)).unwrap();
    assert_eq!(repair.text(), input + "]");
}
