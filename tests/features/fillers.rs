//! A filler is never itself a gap, and conjuncts and islands steer where one goes.

use crate::language::Language;
use crate::{compile, messages, term};
use ambigram::{Samples, Sentences, Term};
use ambigram_interpreter::{Interpreter, Limits};

const SLEEPS: &str = r#"s = a:np "sleeps" <=> Sleep(a); np = "Ann" <=> Ann;"#;

#[test]
fn a_filler_is_not_the_gap_of_another() {
    for topic in [
        r#"x:np "," ^s/(x:np)"#,
        r#"x:topic "," ^s/(x:np); topic = ^phrase; phrase = ^np"#,
        r#"x:topic ^s/(x:np); topic = ^np ",""#,
        r#"x:(^np "," | "!" ^np "!" "!") ^s/(x:np[]) "?"; s = x:np "," ^s/(x:np)"#,
        r#"x:np ^("," ^s/(x:np) | "," "," "," ^s/(x:np) "?" "?")"#,
        r#"topic[of: x] "," ^s/(x:np); topic[of: x] = x:np"#,
    ] {
        let english = Language::new(&format!("gap np; pub s = {topic}; {SLEEPS}"));
        english.rejects(&["Ann , , sleeps", "Ann , , , sleeps"]);
        let texts = english.first_texts("Sleep(Ann)", 20).unwrap();
        assert!(texts.len() < 20 && texts.contains(&"Ann , sleeps".into()), "{topic}: {texts:?}");
    }
}

#[test]
fn a_filler_is_no_gap_of_any_kind() {
    let english = Language::new(&format!(
        r#"gap np; gap pp; gap wh;
        pub s = x:np "," ^s/(x:np) | x:pp "," ^s/(x:pp) | x:wh "," ^s/(x:wh);
        s = a:np "talks" b:pp <=> Talk(a, b) | a:wh "!" <=> Call(a);
        pp = "to" x:np <=> To(x);
        wh = ^np;
        {SLEEPS}"#
    ));
    english.rejects(&["to Ann , , Ann talks", "Ann , , !", "Ann , , sleeps"]);
    // A filler may still have a gap inside it.
    assert_eq!(english.count("Ann , to , Ann talks"), 1);
    assert!(english.first_texts("Talk(Ann, To(Ann))", 200).unwrap().len() < 200);
}

#[test]
fn a_gap_without_a_meaning_is_filled_by_the_outermost_sister_of_its_category() {
    let english = Language::new(
        r#"gap np;
        pub s = np vp | np "," np vp/np | vp/np "by" np "," np;
        vp = "sees" np | "says" s;
        np = "Ann";"#,
    );
    assert_eq!(english.count("Ann , Ann says Ann , sees"), 1);
    english.rejects(&["Ann , Ann says , Ann sees", "Ann , Ann says sees by Ann ,"]);
}

#[test]
fn a_sister_that_fills_nothing_may_be_a_gap() {
    let english = Language::new(&format!(
        r#"gap np; pub s = x:np "," ^s/(x:np) | a:np "is" "one" "that" f:s/(It:np) <=> Is(a, f); {SLEEPS}"#
    ));
    english.says("Is(Ann, Sleep(It))", &["Ann is one that sleeps", "Ann , is one that sleeps"]);
}

fn questions(coordination: &str) -> String {
    format!(
        r#"gap np;
        pub q = "what" "did" ^s/(What:np[]) | ^s;
        s = #[island] a:np ^vp[subj: a];
        vp[subj: a] = verb[subj: a] | {coordination};
        verb[subj: a] = "buy" b:np <=> Buy(a, b) | "eat" b:np <=> Eat(a, b) | "go" <=> Go(a);
        np = "Ann" <=> Ann | "news" "of" x:np <=> News(x)
            | "both" #[conjunct] x:np "and" #[conjunct] y:np <=> Both(x, y);"#
    )
}

const AND: &str = r#"#[conjunct] x:verb[subj: a] "and" #[conjunct] y:vp[subj: a] <=> And(x, y)"#;

#[test]
fn a_gap_is_in_every_conjunct_or_in_none() {
    let english = Language::new(&questions(AND));
    english.says("And(Buy(Ann, What), Eat(Ann, What))", &["what did Ann buy and eat"]);
    english.says("And(Buy(Ann, Ann), Go(Ann))", &["Ann buy Ann and go"]);
    english.says("And(Buy(What, Ann), Go(What))", &["what did buy Ann and go"]);
    english.says(
        "And(Buy(Ann, What), And(Eat(Ann, News(What)), Eat(Ann, What)))",
        &["what did Ann buy and eat news of and eat"],
    );
    assert_eq!(english.count("what did Ann buy and eat"), 1);
    english.rejects(&[
        "what did Ann buy and go",
        "what did Ann buy Ann and eat",
        "Ann buy and eat",
    ]);
    assert!(english.text("And(Buy(Ann, What), Go(Ann))").is_err());
}

#[test]
fn a_conjunct_holds_a_gap_but_is_none() {
    let english = Language::new(&questions(AND));
    english.says(
        "Buy(Ann, Both(News(What), News(What)))",
        &["what did Ann buy both news of and news of"],
    );
    english.rejects(&["what did Ann buy both and", "what did Ann buy both news of and"]);
}

#[test]
fn the_items_of_a_list_and_optional_daughters_are_conjuncts() {
    let list =
        Language::new(&questions(r#"#[conjunct] xs:verb[subj: a] ++ "and" "!" <=> All(xs)"#));
    list.says("All([Buy(Ann, What)])", &["what did Ann buy !"]);
    list.says(
        "All([Buy(Ann, What), Eat(Ann, What), Buy(Ann, What)])",
        &["what did Ann buy and eat and buy !"],
    );
    list.rejects(&["what did Ann buy and go and eat !", "what did Ann go and eat !"]);

    let optional = Language::new(&questions(
        r#"#[conjunct] x:verb[subj: a]? "," #[conjunct] ys:("and" ^verb[subj: a])* <=> Some(x, ys)"#,
    ));
    for text in ["buy ,", ", and eat", "buy , and eat and eat"] {
        assert_eq!(optional.count(&format!("what did Ann {text}")), 1, "{text}");
    }
    optional.rejects(&["what did Ann ,", "what did Ann buy , and go", "what did Ann go , and eat"]);
}

#[test]
fn one_daughter_is_an_island() {
    let english = Language::new(&questions(AND));
    english.says("Buy(Ann, News(What))", &["what did Ann buy news of"]);
    english.says("Go(What)", &["what did go"]);
    english.rejects(&["what did news of go"]);
    assert!(english.text("Go(News(What))").is_err());

    let source = |daughter| {
        format!(r#"gap np; pub q = "?" s/np; s = "<" {daughter} ">" np; np = "a" | "of" np;"#)
    };
    let list = Language::new(&source("#[island] np*"));
    assert_eq!(list.count("? < of a > of"), 1);
    assert_eq!(list.count("? < > a"), 1);
    list.rejects(&["? < a of > a"]);
    Language::new(&source(r#"#[island] ("a" ^np)"#)).rejects(&["? < a > a", "? < a of > a"]);
}

#[test]
fn listing_sampling_and_completion_know_conjuncts() {
    let compilation = compile(&questions(AND));
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    interpreter.with_language(|language, options| {
        let listed = Sentences::new(language, options).min_words(6).max_words(6);
        let mut listed: Vec<_> = listed.map(Result::unwrap).collect();
        listed.retain(|text| text.starts_with("what did Ann") && text.contains(" and "));
        let ends = ["buy and buy", "buy and eat", "eat and buy", "eat and eat"];
        assert_eq!(listed, ends.map(|end| format!("what did Ann {end}")));
        for text in Samples::new(language, 1, options).max_words(12).take(20) {
            assert!(interpreter.parse(&text.unwrap()).is_ok());
        }
    });
    let next = interpreter.completer().complete("what did Ann buy and").unwrap();
    assert_eq!(next.tokens().map(|token| token.as_str()).collect::<Vec<_>>(), ["buy", "eat"]);
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
enum Deed {
    Buy(Thing),
    Eat(Thing),
    All(Vec<Deed>),
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
enum Thing {
    Bread,
}

ambigram::grammar! {
    mod shopping;
    use super::{Deed, Thing};

    gap np;
    pub(crate) order: Deed = #[island] x:np "," ^deeds/(x:np[]) says Wanted(x);
    deeds = #[conjunct] all:deed ++ "and" <=> Deed::All(all);
    deed = "buy" x:np <=> Deed::Buy(x) says Bought(x) | "eat" x:np <=> Deed::Eat(x) says Eaten(x);
    np = "bread" <=> Thing::Bread;
}

#[test]
fn conjuncts_work_with_types_repairs_and_facts() {
    let deeds = Deed::All(vec![Deed::Buy(Thing::Bread), Deed::Eat(Thing::Bread)]);
    assert_eq!(shopping::order::parse("bread , buy and eat").unwrap(), deeds);
    assert_eq!(shopping::order::generate(&deeds).unwrap(), "bread , buy and eat");
    let repair = shopping::order::repair("bread , buy bread and eat").unwrap();
    assert_eq!(repair.text(), "bread , buy and eat");

    let facts: Vec<Term> = shopping::order::facts("bread , eat and eat").unwrap();
    assert_eq!(facts, ["Wanted(Bread)", "Eaten(Bread)", "Eaten(Bread)"].map(term));
    assert_eq!(shopping::order::say(&facts).unwrap(), "bread , eat and eat");
}

#[test]
fn a_misplaced_attribute_is_located() {
    for (rule, place, message) in [
        (r#"#[island] "a""#, "#[island]", "a token holds no gap"),
        ("np #[conjunct]", "#[conjunct]", "no daughter follows"),
        ("#[island(np)] np", "#[island(np)]", "takes no argument"),
        (r#""a" #[conjunct] np"#, "np", "the only conjunct"),
    ] {
        let source = format!(r#"gap np; pub q = "?" s/np; s = {rule}; np = "a";"#);
        let found = messages(&source);
        assert!(
            matches!(&found[..], [one] if one.0 == place && one.1.contains(message)),
            "{found:?}"
        );
    }
    let found = messages(r#"pub s = #[island] np; np = "a";"#);
    assert!(matches!(&found[..], [one] if one.1.contains("the grammar has none")), "{found:?}");
}
