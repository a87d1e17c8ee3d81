//! Head-driven generation, and the extensions of section 3.3 of van Noord's "An Overview of
//! Head-Driven Bottom-Up Generation".

use crate::language::Language;

const LEXICAL: &str = r#"
    feature num: Sg | Pl;

    pub s = who:np[num: n] ^vp[form: Fin, num: n, subj: who:np[], comps: []];
    vp[form: f, num: n, subj: who, comps: rest]
        = ^vp[form: f, num: n, subj: who, comps: [next, ..rest]] @next;
    vp[form: To, subj: who, comps: []] = "to" ^vp[form: Base, subj: who, comps: []];

    vp[form: Fin, num: Sg, subj: a:np[], comps: []] = "sleeps" <=> Sleep(a);
    vp[form: Fin, num: Pl, subj: a:np[], comps: []] = "sleep" <=> Sleep(a);
    vp[form: Base, subj: a:np[], comps: []] = "sleep" <=> Sleep(a);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[], up[]]] = "calls" <=> CallUp(a, b);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [up[], b:np[]]] = "calls" <=> CallUp(a, b);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[]]] = "calls" <=> Call(a, b);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [The(Bucket):np[]]] = "kicks" <=> Die(a);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[]]] = "kicks" <=> Kick(a, b);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[], c:np[], d:np[]]]
        = "bets" <=> Bet(a, b, c, d);
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[]]] = "admires" <=> Admire(a, b);
    vp[form: Fin, num: Sg, subj: a:np[], comps: []] = "shaves" <=> Shave(a, a);
    vp[form: Fin, num: Sg, subj: Dummy:np[], comps: []] = "rains" <=> Rain;
    vp[form: Base, subj: Dummy:np[], comps: []] = "rain" <=> Rain;
    vp[form: Fin, num: Sg, subj: a:np[], comps: [b:np[], x:vp[form: To, subj: b:np[], comps: []]]]
        = "believes" <=> Believe(a, x);
    vp[form: Base, subj: a:np[], comps: [b:np[], x:vp[form: To, subj: b:np[], comps: []]]]
        = "believe" <=> Believe(a, x);
    vp[form: Fin, num: Sg, subj: who, comps: [x:vp[form: To, subj: who, comps: []]]]
        = "seems" <=> Seem(x);

    up = "up";
    np[num: Sg] = "Ann" <=> Ann | "Bob" <=> Bob | "it" <=> Dummy | "the" "bucket" <=> The(Bucket);
    np[num: Pl] = "the" "boys" <=> The(Boys);
"#;

#[test]
fn complements_come_off_a_left_recursive_list_in_order() {
    let english = Language::new(LEXICAL);
    english.says("Bet(Ann, Bob, The(Bucket), The(Boys))", &["Ann bets Bob the bucket the boys"]);
    english.says("Sleep(The(Boys))", &["the boys sleep"]);
    english.rejects(&["Ann bets Bob", "Ann sleeps Bob", "Ann sleep"]);
}

#[test]
fn a_meaningless_word_is_said_where_it_is_selected() {
    let english = Language::new(LEXICAL);
    english.says("CallUp(Ann, Bob)", &["Ann calls Bob up", "Ann calls up Bob"]);
    english.says("Call(Ann, Bob)", &["Ann calls Bob"]);
    english.says("Rain", &["it rains"]);
}

#[test]
fn an_idiom_has_both_readings() {
    let english = Language::new(LEXICAL);
    english.says("Die(Bob)", &["Bob kicks the bucket"]);
    english.says("Kick(Bob, The(Bucket))", &["Bob kicks the bucket"]);
    assert_eq!(english.count("Bob kicks the bucket"), 2);
    assert_eq!(english.count("Bob kicks the boys"), 1);
}

#[test]
fn a_raised_object_waits_for_its_meaning() {
    let english = Language::new(LEXICAL);
    english.says("Believe(Ann, Sleep(The(Boys)))", &["Ann believes the boys to sleep"]);
    english.says("Believe(Ann, Believe(Bob, Rain))", &["Ann believes Bob to believe it to rain"]);
    english.says("Seem(Believe(Ann, Rain))", &["Ann seems to believe it to rain"]);
}

#[test]
fn the_text_says_all_of_the_meaning_and_no_more() {
    let english = Language::new(LEXICAL);
    english.says("Shave(Bob, Bob)", &["Bob shaves"]);
    english.cannot_say("Shave(Bob, Ann)", "Shave(Bob, Ann)");
    english.cannot_say("Sleep(Ann, Bob)", "Sleep(Ann, Bob)");
    english.cannot_say("Admire(Ann)", "Admire(Ann)");
    english.cannot_say("Believe(Ann, Sleep(Carl))", "Carl");
}

#[test]
fn a_record_is_said_only_with_exactly_its_fields() {
    let points = Language::new(
        r#"token n: u8 = "[0-9]+";
        pub s = ^point[kind: Flat];
        point[kind: Flat] = x:n y:n <=> Point { x, y };"#,
    );
    points.says("Point { x: 1, y: 2 }", &["1 2"]);
    assert!(points.text("Point { x: 1 }").is_err());
    assert!(points.text("Point { x: 1, y: 2, z: 3 }").is_err());
}

#[test]
fn a_word_that_leaves_part_of_the_meaning_open_does_not_say_it() {
    let english = Language::new(
        r#"pub s = a:np ^vp[subj: a];
        vp[subj: a] = "eats" <=> Eat(a, _food) | "eats" b:np <=> Eat(a, b);
        np = "Ann" <=> Ann | "kale" <=> Kale;"#,
    );
    english.says("Eat(Ann, Kale)", &["Ann eats kale"]);
    english.cannot_say("Eat(Ann, Soup)", "Soup");
}

#[test]
fn a_rule_without_a_head_is_a_pivot() {
    let english = Language::new(
        r#"pub s = a:np[num: n] ^vp[num: n, subj: a];
        vp[num: n, subj: a] = "often" x:vp[num: n, subj: a] <=> Often(x);
        vp[num: Sg, subj: a] = "sleeps" <=> Sleep(a);
        vp[num: Pl, subj: a] = "sleep" <=> Sleep(a);
        np[num: Pl] = a:np "and" b:np[num: Sg] <=> And(a, b);
        np[num: Sg] = "Ann" <=> Ann | "Bob" <=> Bob;"#,
    );
    english.says("Often(Sleep(And(And(Ann, Bob), Ann)))", &["Ann and Bob and Ann often sleep"]);
    english.cannot_say("Sleep(And(Ann, And(Bob, Ann)))", "And(Bob, Ann)");
}

#[test]
fn a_daughter_may_share_the_meaning_of_the_head() {
    let english = Language::new(
        r#"pub np = x:det[num: n] x:noun[num: n] <=> x;
        det[num: Sg] = "a" <=> One(_kind);
        det[num: Pl] = "some" <=> Many(_kind);
        noun[num: Sg] = "cat" <=> One(Cat);
        noun[num: Pl] = "cats" <=> Many(Cat);"#,
    );
    english.says("One(Cat)", &["a cat"]);
    english.says("Many(Cat)", &["some cats"]);
}

#[test]
fn a_moved_head_need_not_be_the_head_of_the_meaning_or_a_single_word() {
    let dutch = Language::new(
        r#"gap ^verb;
        pub s = a:np verb ^vp[subj: a, comps: []]/verb;
        vp[subj: a, comps: c]
            = ^verb[subj: a, comps: c]
            | x:np ^vp[subj: a, comps: [x:np[], ..c]];
        vp[subj: a, comps: []] = "vandaag" x:vp[subj: a, comps: []] <=> Today(x);
        verb[subj: a, comps: c] = ^word[subj: a, comps: c];
        verb[subj: a, comps: c] = x:word[subj: a, comps: c] "en" y:word[subj: a, comps: c]
            <=> And(x, y);
        word[subj: a, comps: [b:np[]]] = "ziet" <=> See(a, b) | "hoort" <=> Hear(a, b);
        np = "jan" <=> John | "marie" <=> Mary;"#,
    );
    dutch.says("And(See(John, Mary), Hear(John, Mary))", &["jan ziet en hoort marie"]);
    dutch.says("Today(See(John, Mary))", &["jan ziet vandaag marie"]);
}

#[test]
fn inflection_is_not_multiplied_out_before_agreement_is_known() {
    let forms: String = (0..8).map(|n| format!("form[agr: A{n}] = \"f{n}\";")).collect();
    let words = Language::new(&format!(
        r#"pub s = ^chain[agr: a] last[agr: a];
        chain[agr: a] = form[agr: a] x:chain[agr: a] <=> More(x);
        chain = () <=> End;
        last[agr: A7] = "!";
        {forms}"#
    ));
    let meaning = format!("{}End{}", "More(".repeat(30), ")".repeat(30));
    words.says(&meaning, &[&format!("{}!", "f7 ".repeat(30))]);
}

#[test]
fn an_unsayable_part_is_found_without_trying_every_wording_of_the_rest() {
    let words = Language::new(
        r#"pub s = x:list[kind: Plain] y:word <=> Both(x, y);
        list[kind: k] = x:word rest:list[kind: k] <=> [x, ..rest];
        list = () <=> [];
        word = "big" <=> Big | "large" <=> Big | "great" <=> Big;"#,
    );
    words.cannot_say(&format!("Both([{}], Small)", ["Big"; 40].join(", ")), "Small");
}

#[test]
fn a_misplaced_part_is_found_without_trying_every_wording_of_the_rest() {
    let words = Language::new(
        r#"pub s = x:list[kind: Plain] y:word <=> Both(x, y) | "small" <=> Small;
        list[kind: k] = x:word rest:list[kind: k] <=> [x, ..rest];
        list = () <=> [];
        word = "big" <=> Big | "large" <=> Big;"#,
    );
    words.cannot_say(&format!("Both([{}], Small)", ["Big"; 25].join(", ")), "Small");
}

#[test]
fn a_late_clash_does_not_retry_every_wording_of_what_lies_between() {
    let words = Language::new(
        r#"pub s = a:first[g: g] x:word* b:last[g: g] <=> All(a, x, b);
        first[g: M] = "le" <=> The;
        first[g: F] = "la" <=> The;
        last[g: F] = "souris" <=> Mouse;
        word = "big" <=> Big | "large" <=> Big;"#,
    );
    let text = words.text(&format!("All(The, [{}], Mouse)", ["Big"; 25].join(", "))).unwrap();
    assert_eq!(text, format!("la {}souris", "big ".repeat(25)));
}

#[test]
fn a_form_that_is_free_to_vary_is_not_said_once_for_each_value() {
    let words = Language::new(
        r#"pub s = word*;
        word[num: Sg] = "sheep" <=> Sheep;
        word[num: Pl] = "sheep" <=> Sheep;"#,
    );
    let texts = words.texts(&format!("[{}]", ["Sheep"; 25].join(", "))).unwrap();
    assert_eq!(texts, [["sheep"; 25].join(" ")]);
}

#[test]
fn a_daughter_whose_meaning_is_dropped_is_still_said() {
    let words = Language::new(
        r#"pub s = np[num: n] ^vp[num: n];
        vp[num: Pl] = "sleep" <=> Sleep;
        np[num: Sg] = "Ann" <=> Ann;
        np[num: Pl] = "the" x:noun <=> The(x);
        noun = "boys" <=> Boys;"#,
    );
    words.says("Sleep", &["the boys sleep"]);
}

#[test]
fn a_meaning_may_come_from_a_feature_of_a_sister() {
    let words = Language::new(
        r#"pub s = np[is: x] vp[subj: x, says: y] <=> y;
        np[is: Ann] = "Ann";
        np[is: Bob] = "Bob";
        vp[subj: x, says: Sleep(x)] = "sleeps";
        vp[subj: x, says: See(x, y)] = "sees" np[is: y];"#,
    );
    words.says("See(Bob, Ann)", &["Bob sees Ann"]);
}

#[test]
fn the_first_text_is_by_the_first_rules_and_the_rest_come_lazily() {
    let words = Language::new(
        r#"pub s = ^list[kind: Plain];
        list[kind: k] = x:word rest:list[kind: k] <=> [x, ..rest];
        list = () <=> [];
        word = "big" <=> Big | "large" <=> Big;"#,
    );
    let meaning = format!("[{}]", ["Big"; 60].join(", "));
    assert_eq!(words.text(&meaning).unwrap(), ["big"; 60].join(" "));
    assert_eq!(words.first_texts(&meaning, 5).unwrap().len(), 5);
}

#[test]
fn brackets_are_added_only_where_they_are_needed() {
    let sums = Language::new(
        r#"pub s = ^e;
        e[level: Sum] = a:e "+" b:e[level: Atom] <=> Add(a, b);
        e[level: Atom] = "(" ~ ^e ~ ")" | "x" <=> X;"#,
    );
    assert_eq!(sums.text("Add(Add(X, X), Add(X, X))").unwrap(), "x + x + (x + x)");
}

#[test]
fn precedence_holds_in_a_grammar_with_features() {
    let sums = Language::new(
        r#"left "+"; left "*";
        pub s = ^e[ty: Int];
        e[ty: t] = a:e[ty: t] "+" b:e[ty: t] <=> Add(a, b)
                 | a:e[ty: t] "*" b:e[ty: t] <=> Mul(a, b)
                 | "(" ~ ^e[ty: t] ~ ")";
        e[ty: Int] = "1" <=> One;
        e[ty: Bool] = "yes" <=> Yes;"#,
    );
    assert_eq!(sums.count("1 + 1 * 1 + 1"), 1);
    assert_eq!(sums.text("Mul(Add(One, One), One)").unwrap(), "(1 + 1) * 1");
    sums.rejects(&["1 + yes"]);
}

#[test]
fn repetition_and_options_share_the_features_of_their_rule() {
    let french = Language::new(
        r#"pub np = x:noun[g: g] all:adjective[g: g] ** (~ ",") end:("!" <=> Loud)?
            <=> Np(x, all, end);
        noun[g: M] = "chat" <=> Cat;
        noun[g: F] = "souris" <=> Mouse;
        adjective[g: M] = "gris" <=> Grey | "petit" <=> Small;
        adjective[g: F] = "grise" <=> Grey | "petite" <=> Small;"#,
    );
    french.says("Np(Mouse, [Grey, Small], None)", &["souris grise, petite"]);
    french.says("Np(Cat, [], Some(Loud))", &["chat !"]);
    french.rejects(&["souris grise, petit", "chat grise"]);
}

#[test]
fn homographs_that_agree_are_not_said_once_for_each_value() {
    let words = Language::new(
        r#"pub s = np*;
        np = det[num: n] ^noun[num: n];
        det[num: Sg] = "the" | "a";
        det[num: Pl] = "the";
        noun[num: Sg] = "sheep" <=> Sheep;
        noun[num: Pl] = "sheep" <=> Sheep | "geese" <=> Goose;
        np = the[num: n] ^fish[num: n];
        the[num: Sg] = "the";
        the[num: Pl] = "the";
        fish[num: Sg] = "fish" <=> Fish;
        fish[num: Pl] = "fish" <=> Fish;"#,
    );
    let fish = ["the fish"; 30].join(" ");
    let meaning = format!("[{0}, Sheep, {0}]", ["Fish"; 30].join(", "));
    let texts = ["a", "the"].map(|article| format!("{fish} {article} sheep {fish}"));
    assert_eq!(words.texts(&meaning).unwrap(), texts);
}

#[test]
fn pivots_that_share_a_constructor_are_told_apart_and_keep_their_order() {
    let words = Language::new(
        r#"pub s[f: A] = "man" <=> The(Sg(Man)) | "any" x:noun <=> The(Sg(x)) | "men" <=> The(Pl(Man))
            | "dog" <=> The(Sg(Dog)) | "cat" <=> The(Sg(Cat)) | "just" x:noun <=> The(x)
            | "it" <=> The(It) | "guy" <=> The(Sg(Man));
        noun = "m" <=> Man | "c" <=> Cow | "i" <=> It | "s" <=> Sg(Man);"#,
    );
    assert_eq!(words.first_texts("The(Sg(Man))", 9).unwrap(), ["man", "guy", "any m", "just s"]);
    assert_eq!(words.first_texts("The(Sg(Cow))", 9).unwrap(), ["any c"]);
    assert_eq!(words.first_texts("The(It)", 9).unwrap(), ["just i", "it"]);
    assert_eq!(words.first_texts("The(Cow)", 9).unwrap(), ["just c"]);
}

#[test]
fn a_variable_of_a_shared_left_side_needs_a_partner_in_one_alternative() {
    let words = Language::new(
        r#"pub list[kind: k] = x:word[kind: k] rest:list[kind: k] <=> [x, ..rest] | () <=> [];
        word[kind: A] = "a" <=> A;
        word[kind: B] = "b" <=> B;"#,
    );
    words.says("[A, A]", &["a a"]);
    words.rejects(&["a b"]);
}
