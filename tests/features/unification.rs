//! What unifies with what.

use crate::language::Language;

#[test]
fn disjunctions_narrow_each_other() {
    let german = Language::new(
        r#"feature case: Nom | Acc | Dat;
        pub s = x:w[case: c] y:w[case: c] z:w[case: c] <=> (x, y, z);
        w[case: Nom | Acc] = "na" <=> W;
        w[case: Acc | Dat] = "ad" <=> W;
        w[case: Nom | Dat] = "nd" <=> V;"#,
    );
    assert_eq!((german.count("na ad na"), german.count("na na na")), (1, 1));
    german.rejects(&["na ad nd"]);
    german.says("(W, W, V)", &["na na nd", "ad ad nd"]);
}

#[test]
fn nested_structures_gather_what_each_word_knows() {
    let english = Language::new(
        r#"pub s = x:w[agr: a] y:w[agr: a] z:w[agr: a] <=> (x, y, z);
        w[agr: {num: Sg}] = "sg" <=> Num;
        w[agr: {num: Pl}] = "pl" <=> Num;
        w[agr: {per: Third}] = "third" <=> Per;
        w[agr: {per: First, num: Pl}] = "we" <=> We;"#,
    );
    english.says("(Num, Per, Num)", &["sg third sg", "pl third pl"]);
    english.says("(Num, Num, We)", &["pl pl we"]);
    english.rejects(&["sg third pl", "third pl we"]);
}

#[test]
fn packing_keeps_apart_phrases_that_share_differently() {
    let pairs = Language::new(
        r#"pub s = "same" ^pair[l: A, r: A] | "other" ^pair[l: A, r: B];
        pair[l: x, r: x] = "w" <=> Tied;
        pair[l: _, r: _] = "w" <=> Free;"#,
    );
    assert_eq!((pairs.count("same w"), pairs.count("other w")), (2, 1));
    pairs.says("Tied", &["same w"]);
    pairs.says("Free", &["same w", "other w"]);
}

#[test]
fn one_empty_phrase_used_twice_has_its_own_variables_each_time() {
    let twice = Language::new(
        r#"pub s = x:e[f: A] y:e[f: B] "w" <=> (x, y);
        e[f: v] = () <=> Got(v);"#,
    );
    twice.says("(Got(A), Got(B))", &["w"]);
}

#[test]
fn no_term_contains_itself() {
    let knot = Language::new(
        r#"pub s = "knot" ^same[l: x, r: F(x)] | "fine" ^same[l: F(_x), r: F(A)];
        same[l: x, r: x] = "w" <=> W | "v" <=> V;
        same[l: A, r: F(A)] = "u" <=> U;"#,
    );
    knot.says("W", &["fine w"]);
    knot.says("U", &["knot u"]);
    knot.rejects(&["knot w"]);
}

#[test]
fn features_count_beyond_what_is_context_free() {
    let abc = Language::new(
        r#"pub s = a[n: n] b[n: n] c[n: n] <=> n;
        a[n: S(n)] = "a" a[n: n];  a[n: Z] = ();
        b[n: S(n)] = b[n: n] "b";  b[n: Z] = ();
        c[n: S(n)] = "c" c[n: n];  c[n: Z] = ();"#,
    );
    abc.says("S(S(S(Z)))", &["a a a b b b c c c"]);
    abc.rejects(&["a a b b c", "a b b c c"]);
}

#[test]
fn counts_stay_exact_when_meanings_multiply() {
    let pairs = Language::new(
        r#"pub s = ^e[f: A];
        e[f: v] = a:e[f: v] b:e[f: v] <=> Pair(a, b);
        e = "v" <=> V;"#,
    );
    assert_eq!(pairs.meanings("v v v v v v").len(), 42);
    // The 29th Catalan number.
    assert_eq!(pairs.count(&["v"; 30].join(" ")), 1_002_242_216_651_368);
}

#[test]
fn a_meaning_that_is_constrained_from_above_is_counted_exactly() {
    let pairs = Language::new(
        r#"pub s = x:e check[it: x] <=> x;
        check[it: Pair(V, _)] = "!";
        e = a:e b:e <=> Pair(a, b) | "v" <=> V;"#,
    );
    assert_eq!(pairs.count("v v v v !"), 2);
    assert_eq!(pairs.meanings("v v v v !").len(), 2);
}
