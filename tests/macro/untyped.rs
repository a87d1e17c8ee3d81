//! Grammars without features whose meanings are terms. They get the engines of typed grammars.

use ambigram::{GenerateErrorKind, ParseErrorKind, Term};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

ambigram::grammar! {
    mod inlined;
    token n: u32 = "[0-9]+";
    left "+";
    left "*";
    #[inline] op = "+" <=> Add | "*" <=> Mul;
    pub e = a:e o:op b:e <=> Bin(a, o, b) | n:n <=> N(n) | "(" ~ ^e ~ ")";
}

#[test]
fn inlined_operators_pass_their_levels_on() {
    let meaning = inlined::e::parse("1 + 2 * 3").unwrap();
    assert_eq!(meaning, term("Bin(N(1), Add, Bin(N(2), Mul, N(3)))"));
    let product = term("Bin(Bin(N(1), Add, N(2)), Mul, N(3))");
    assert_eq!(inlined::e::generate(&product).unwrap(), "(1 + 2) * 3");
    // Only the deterministic parser reads prefixes.
    assert_eq!(inlined::e::parse_prefix("1 )").unwrap(), (term("N(1)"), " )"));
}

#[test]
fn a_term_of_any_depth_is_parsed_and_generated() {
    super::on_small_stack(|| {
        let text = "1 + (".repeat(20_000) + "1 + 1" + &")".repeat(20_000);
        let meaning = inlined::e::parse(&text).unwrap();
        assert!(inlined::e::generate(&meaning).unwrap() == text);
    });
}

#[test]
fn a_part_that_cannot_be_said_is_named() {
    let error = inlined::e::generate(&term("Bin(N(1), Add, Div)")).unwrap_err();
    assert_eq!((error.kind(), error.part()), (&GenerateErrorKind::NoRule, Some("Div")));
    let error = inlined::e::generate(&term("N(-1)")).unwrap_err();
    assert_eq!((error.kind(), error.wanted()), (&GenerateErrorKind::BadToken, "n"));
}

#[needs::full_package]
#[test]
fn failures_are_explained_and_fragments_have_terms() {
    let explanation = inlined::e::explain("1 +").unwrap_err();
    assert_eq!(explanation.error().kind(), &ParseErrorKind::UnexpectedEnd);
    assert!(explanation.clashes().is_empty());
    let fragments = inlined::e::fragments("7 ) 8").unwrap();
    let first = fragments.cover().next().unwrap();
    assert_eq!(first.meaning::<Term>().unwrap(), Some(term("N(7)")));
}

ambigram::grammar! {
    mod script;
    token name: &'input str = "[a-z]+";
    token text: String = "'[a-z]*'";
    keywords as name "call";
    pub step = "if" a:step !"else" <=> If(a)
        | "if" a:step "else" b:step <=> IfElse(a, b)
        | "call" loud:"!"? f:name "(" args:(^text | ^name) ** "," ")" <=> Call { f, args, loud }
        | "run" f:name <=> Call { loud: false, args: [0.5], f }
        | "at" place:@span names:name+ ";" <=> At(place, names)
        | "{" ^step "}"
        | error ";" <=> Broken;
}

#[test]
fn restrictions_lists_and_records_work_in_both_directions() {
    for (text, meaning) in [
        (
            "if { if run f } else run g",
            r#"IfElse(If(Call { f: "f", args: [0.5], loud: false }),
            Call { f: "g", args: [0.5], loud: false })"#,
        ),
        ("call ! call ( 'a' , b )", r#"Call { f: "call", args: ["'a'", "b"], loud: true }"#),
        ("call f ( )", r#"Call { f: "f", args: [], loud: false }"#),
        ("at a b ;", r#"At((0, 8), ["a", "b"])"#),
    ] {
        assert_eq!(script::step::parse(text).unwrap(), term(meaning));
        assert_eq!(script::step::generate(&term(meaning)).unwrap(), text);
    }
    let reordered = term(r#"Call { loud: None, args: [], f: "f" }"#);
    assert_eq!(script::step::generate(&reordered).unwrap(), "call f ( )");
    assert!(script::step::generate(&term("At((0, 0), Many)")).is_err());
}

#[test]
fn recovery_keeps_the_rest_of_the_term() {
    let recovered = script::step::recover("if ) ) ) ;");
    assert_eq!(recovered.errors.len(), 1);
    assert_eq!(recovered.meaning, Some(term("If(Broken)")));
}

ambigram::grammar! {
    mod lists;
    use ambigram::Term;
    token n: u8 = "[0-9]+";
    pub leftward: Term = x:n <=> [x] | rest:leftward "," x:n <=> [..rest, x];
    pub plain = n*;
    pub doubled = "x" <=> X | "d" a:doubled <=> Two(a, a);
}

#[test]
fn a_long_list_is_spliced_at_either_end() {
    let text = vec!["7"; 30_000].join(" , ");
    let meaning = lists::leftward::parse(&text).unwrap();
    assert_eq!(meaning.view().parts().len(), 30_000);
    assert!(lists::leftward::generate(&meaning).unwrap() == text);
    assert_eq!(lists::plain::parse("1 2").unwrap(), term("[1, 2]"));
}

#[test]
fn a_repeated_variable_must_match_and_cannot_exhaust_memory() {
    assert_eq!(lists::doubled::generate(&term("Two(X, X)")).unwrap(), "d x");
    assert!(lists::doubled::generate(&term("Two(X, Two(X, X))")).is_err());
    let error = lists::doubled::parse(&("d ".repeat(60) + "x")).unwrap_err();
    assert!(error.to_string().contains("too large"), "{error}");
}

#[needs::full_package]
ambigram::grammar! {
    mod general;
    ambiguous glr;
    token n: u8 = "[0-9]+";
    pub e = a:e "-" b:e <=> Sub(a, b) | n | #[free] "(" x:n* y:("y" <=> Y)? <=> Free(x, y);
}

#[needs::full_package]
#[test]
fn a_general_engine_can_be_chosen() {
    let all: Vec<_> = general::e::parse_all("1 - 2 - 3").map(Result::unwrap).collect();
    assert_eq!(all.len(), 2);
    assert!(all.contains(&term("Sub(Sub(1, 2), 3)")) && all.contains(&term("Sub(1, Sub(2, 3))")));
    assert_eq!(general::e::parse("y 1 2 (").unwrap(), term("Free([1, 2], Some(Y))"));
}

#[needs::full_package]
ambigram::grammar! {
    #[allow(deprecated)]
    mod unified;
    pub s = a:who "and" a:who <=> Both(a) | "nobody";
    who = "Ann" <=> Ann | "Bob" <=> Bob;
}

#[needs::full_package]
#[test]
fn rules_that_need_unification_still_work() {
    assert_eq!(unified::s::parse("Ann and Ann").unwrap(), term("Both(Ann)"));
    assert!(unified::s::parse("Ann and Bob").is_err());
    assert_eq!(unified::s::parse("nobody").unwrap(), term("()"));
}

ambigram::grammar! {
    mod acting;
    use ambigram::Term;
    token n: u8 = "[0-9]+";
    pub twice: Term = n:n => { Term::from(2 * n) };
}

#[test]
fn an_action_may_build_a_term() {
    assert_eq!(acting::twice::parse("4").unwrap(), term("8"));
}
