//! Levels for operands of any category, and `#[above]` for one operand.

use crate::Language;

#[test]
fn a_level_binds_an_operand_of_another_category() {
    let plain = r#"
        pub s = a:s "+" b:e <=> Sum(a, b) | a:s "*" b:e <=> Product(a, b) | "x" <=> X;
        e = a:e "+" b:e <=> Add(a, b) | a:e "*" b:e <=> Mul(a, b) | "x" <=> X | "(" ^e ")";
    "#;
    let with_parameters = r#"
        pub s = ^outer<e>;
        outer<t> = a:outer<t> "+" b:t <=> Sum(a, b) | a:outer<t> "*" b:t <=> Product(a, b) | "x" <=> X;
        e = ^inner<e> | "x" <=> X | "(" ^e ")";
        inner<t> = a:t "+" b:t <=> Add(a, b) | a:t "*" b:t <=> Mul(a, b);
    "#;
    for rules in [plain, with_parameters] {
        for language in Language::on_each_engine(&format!(r#"left "+"; left "*"; {rules}"#)) {
            language.assert_both_ways("x * x + x", "Sum(Product(X, X), X)");
            language.assert_both_ways("x + x * x + x", "Sum(Sum(X, Mul(X, X)), X)");
            language.assert_both_ways("x * ( x + x )", "Product(X, Add(X, X))");
        }
    }
}

#[test]
fn an_operand_that_nothing_competes_for_is_left_whole() {
    let source = r#"
        left "+"; left "*";
        pub s = "x" "*" e:e <=> Scale(e);
        e = a:e "+" b:e <=> Add(a, b) | "x" <=> X;
    "#;
    for language in Language::on_each_engine(source) {
        language.assert_both_ways("x * x + x", "Scale(Add(X, X))");
    }
}

const CONDITIONS: &str = r#"
    left ","; left "and"; nonassoc "between"; left "+"; right "-"; right "^"; left "!";
    pub e = a:e "," b:e <=> Then(a, b)
        | a:e "and" b:e <=> And(a, b)
        | x:e "between" #[above("between")] a:e "and" #[above("between")] b:e <=> Between(x, a, b)
        | a:e "+" b:e <=> Add(a, b)
        | "-" #[above("-")] a:e <=> Neg(a)
        | a:e "^" b:e <=> Pow(a, b)
        | #[above("!")] a:e "!" <=> Fact(a)
        | "[" #[above(",")] all:e ** "," "]" <=> List(all)
        | "x" <=> X
        | "(" ^e ")";
"#;

/// The conditions as they are, and with a conflict beside them that only an automaton settles.
fn conditions() -> impl Iterator<Item = Language> {
    let conflict = r#"
        nonassoc "set"; left high;
        e = "update" t:table "set" <=> Update(t);
        table = #[prec(high)] "t" <=> Table | "t" ("u" | "set") "." <=> Aliased | "v" <=> View;
    "#;
    let with_conflict = format!("{CONDITIONS} {}", conflict.replace(r#"("u" | "set")"#, "alias"));
    [CONDITIONS.into(), with_conflict + r#"alias = "u" | "set";"#]
        .into_iter()
        .flat_map(|source: String| Language::on_each_engine(&source))
}

#[test]
fn an_operand_in_the_middle_has_a_level() {
    for language in conditions() {
        language
            .assert_both_ways("x between x + x and x and x", "And(Between(X, Add(X, X), X), X)");
        language.assert_both_ways("x between ( x and x ) and x", "Between(X, And(X, X), X)");
        language.assert_both_ways("x between x and ( x and x )", "Between(X, X, And(X, X))");
        language.assert_refuses("x between x , x and x");
    }
}

#[test]
fn a_prefix_or_postfix_operator_may_be_kept_from_repeating() {
    for language in conditions() {
        language.assert_both_ways("- ( - x )", "Neg(Neg(X))");
        language.assert_both_ways("- x ^ - x + x", "Add(Neg(Pow(X, Neg(X))), X)");
        language.assert_both_ways("- ( x ! ) !", "Neg(Fact(Fact(X)))");
        language.assert_refuses("- - x");
        language.assert_refuses("x ! !");
    }
}

#[test]
fn the_level_of_a_list_is_that_of_each_item() {
    for language in conditions() {
        language
            .assert_both_ways("[ x and x , ( x , x ) , x ]", "List([And(X, X), Then(X, X), X])");
    }
}

#[test]
fn a_misplaced_level_is_an_error() {
    for (rule, message) in [
        (r#"#[above("+")] "-" e"#, "this is a token"),
        (r#""-" #[above("+")] (e | "y")"#, "this is a group"),
        (r#""-" e #[above("+")]"#, "no daughter follows"),
        (r#""-" #[above(high)] e"#, "`high` has no precedence"),
        (r#""-" #[above] e"#, "`above` takes the name of a level"),
    ] {
        let language =
            Language::attempt(&format!(r#"left "+"; pub e = e "+" e | "x" | {rule};"#), None);
        assert!(!language.is_sound() && language.messages().concat().contains(message), "{rule}");
    }
}
