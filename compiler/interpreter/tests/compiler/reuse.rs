//! Mistakes in rules with parameters, `#[inline]` and `#[cfg]`.

use crate::{compile, compile_as, messages};
use ambigram_compiler::Settings;

#[track_caller]
fn assert_only(grammar: &str, message: &str) {
    let found = messages(&compile(grammar));
    assert!(found.len() == 1 && found[0].contains(message), "{grammar}: {found:?}");
}

#[test]
fn each_mistake_with_parameters_gets_one_located_message() {
    for (grammar, message) in [
        (r#"pub s = l<"a", "b">; l<x> = x;"#, "1:9: `l` takes 1 argument, but is given 2"),
        (r#"pub s = l; l<x, y> = x y;"#, "is given 0\n= help: it is defined as `l<x, y>`"),
        (r#"pub s = t<"a">; t = "b";"#, "1:9: `t` takes no arguments"),
        (r#"pub s = lisst<"a">; list<x> = x;"#, "did you mean `list`?"),
        (r#"pub s = l<t>; l<x> = x;"#, "1:11: unknown category `t`"),
        (r#"pub s = l<"a">; l<x> = x<"b">;"#, "1:24: the parameter `x` takes no arguments"),
        (r#"pub s = l<"a", "b">; l<x, y> = x;"#, "1:27: the parameter `y` is not used"),
        (r#"pub s = l<"a", "b">; l<x, x> = x;"#, "1:27: two parameters are named `x`"),
        (r#"pub s = l<"a">; l<x> = x; l<x, y> = y;"#, "1:27: `l<x>` has another number of"),
        (r#"pub s = l<"a">; l<x> = x; l = "b";"#, "1:17: `l` is defined both with and without"),
        (r#"pub s = l<"a">; pub l<x> = x;"#, "1:21: `l` has parameters, so it cannot be `pub`"),
        (r#"pub s = "a"; l<x> = x;"#, "1:14: no rule uses `l<x>`"),
        (r#"pub s = l<"a">; l<x> = x "b" = ;"#, "1:30: unexpected `=`"),
        (r#"pub s = l<"a">; l<x>: Vec<x x> = x+;"#, "1:23: this is not a type"),
        (r#"pub s = l<"a">; l<x> = x | l<(x x)>;"#, "1:28: `l` has endlessly many instances"),
        (r#"pub s = l<"a">; l<x> = m<x?>; m<y> = "b" | l<y>;"#, "1:24: `m` has endlessly many"),
        (r#"pub s = l<"a">; l<x> = x l<x>;"#, "1:17: `l<\"a\">` derives nothing"),
        (r#"pub s = l<("a" "b"+)>; l<x> = x l<x>;"#, "`l<(\"a\" \"b\"+)>` derives nothing"),
    ] {
        assert_only(grammar, message);
    }
}

#[test]
fn instances_that_multiply_are_refused() {
    let chain = |body: &str| {
        let step = |n: usize| format!("t{n}<x> = {};", body.replace('N', &format!("t{}", n + 1)));
        let steps: String = (0..40).map(step).collect();
        format!(r#"pub s = t0<"a">; {steps} t40<x> = x;"#)
    };
    assert_only(&chain("N<(x x)>"), "bytes to write out");
    assert_only(&chain(r#"N<(x "a")> | N<(x "b")>"#), "more than 4096 instances");
    let nested = format!(r#"l<x> = x; pub s = {}"a"{};"#, "l<".repeat(20_000), ">".repeat(20_000));
    assert_only(&nested, "nested more than 64 deep");
}

#[test]
fn inlining_removes_a_conflict() {
    let grammar = r#"pub s = a "x" "y" | "x" "z"; INLINE a = "w" | ();"#;
    assert!(compile(&grammar.replace("INLINE", "")).compiled.is_none());
    assert_eq!(messages(&compile(&grammar.replace("INLINE", "#[inline]"))), [""; 0]);
}

#[test]
fn what_cannot_be_inlined_is_reported() {
    assert_only(r#"pub s = a; #[inline] a = "x" a?;"#, "1:22: `a` cannot be inlined");
    assert_only(r#"pub s = a; #[inline] a = "x" b; #[inline] b = a | "y";"#, "through `b`");
    assert_only(r#"pub s = #[inline] "a";"#, "`#[inline]` is for a whole category");
    assert_only(r#"pub s = a[f: X]; #[inline] a[f: X] = "x";"#, "`#[inline]` has no effect");
    let chain = |count: usize, body: &str| {
        let step =
            |n: usize| format!("#[inline] t{n} = {};", body.replace('N', &format!("t{}", n + 1)));
        format!(r#"pub s = t0; {} t{count} = "a";"#, (0..count).map(step).collect::<String>())
    };
    assert_only(&chain(10, "N N"), "more than 512 parts");
    assert_only(&chain(300, "N"), "more than 512 parts");
    assert_eq!(messages(&compile(&chain(250, "N"))), [""; 0]);
}

#[test]
fn cfg_heeds_the_options_that_are_given() {
    let grammar = r#"
        #[cfg(feature = "n")] token n = "[0-9]+";
        left "+";
        pub s = "a" | #[cfg(all(feature = "n", not(any(x, y)),))] n "+" t;
        t = #[cfg(feature = "n")] "b";"#;
    let rules = |options: &[&str]| {
        let cfg = options.iter().map(|option| option.to_string()).collect();
        let compilation =
            compile_as("test.gram", grammar, &Settings { cfg, ..Settings::default() });
        assert_eq!(messages(&compilation), [""; 0]);
        compilation.checked.rules.len()
    };
    assert_eq!(rules(&[]), 1);
    assert_eq!(rules(&["feature=n"]), 3);
    assert_eq!(rules(&[r#"feature="n""#, "y"]), 2);
    assert_eq!(rules(&["feature", "n"]), 1);
}

#[test]
fn a_malformed_cfg_is_located() {
    for predicate in
        ["", "()", "(a, b)", "(a = 1)", "(not())", "(nor(a))", "(a b)", "(,)", "(\"a\")"]
    {
        assert_only(&format!(r#"#[cfg{predicate}] pub s = "a";"#), "not a predicate of `cfg`");
    }
    assert_only(r#"pub s = (#[cfg(x)] "a");"#, "1:9: `cfg` leaves this group without a rule");
    assert_only(r#"pub s = #[cfg(x)] "a";"#, "1:5: `s` has no rules");
}
