//! What is peculiar to PostgreSQL. The module `server` checks these texts against it.

use crate::grammar::sql::statement;
use crate::{reprint, rewrite};
use ambigram::Options;

/// Queries, and how they are printed on one line.
pub const REPRINTS: &[(&str, &str)] = &[
    (r#"select cast('101' as "bit")"#, r#"SELECT CAST('101' AS "bit")"#),
    ("select cast('101' as BIT)", "SELECT CAST('101' AS bit)"),
    (r#"select cast('ab' as "char")"#, r#"SELECT CAST('ab' AS "char")"#),
    (r#"select "coalesce"(1), Coalesce(1)"#, r#"SELECT "coalesce"(1), coalesce(1)"#),
    (
        "select first(1), now(), pg_catalog.left('a', 1)",
        r#"SELECT first(1), now(), pg_catalog."left"('a', 1)"#,
    ),
    (
        "select 1 from t group by Cube((a)), rollup(b)",
        "SELECT 1 FROM t GROUP BY cube(a), rollup(b)",
    ),
    ("select (cube(a)) from t group by (cube(a))", "SELECT cube(a) FROM t GROUP BY (cube(a))"),
    ("select 1 /* a /* b */ c */ + 2 /*/ d */", "SELECT 1 + 2"),
    ("select 1 -- a\r+ 2", "SELECT 1 + 2"),
    ("select 5 %-- a\n2, 'a'||/* b */'c'", "SELECT 5 % 2, 'a' || 'c'"),
    (
        r#"select "analyze", "verbose" from "binary""#,
        r#"SELECT "analyze", "verbose" FROM "binary""#,
    ),
    ("select t.user, 1 as Analyze, 2 as from", r#"SELECT t."user", 1 AS "analyze", 2 AS "from""#),
    ("select Größe, a$1, 1 as b\u{A0}", "SELECT \"größe\", \"a$1\", 1 AS \"b\u{A0}\""),
];

/// Queries, and their compact texts.
pub const COMPACT: &[(&str, &str)] = &[
    ("select 5 % -2", "SELECT 5% -2"),
    ("select 'a' || -1", "SELECT'a'|| -1"),
    ("select 5 * -2, 1 != -1, 1 - -1", "SELECT 5*-2,1<>-1,1- -1"),
];

pub const REFUSED: &[&str] = &[
    "select 1 /* a /* b */",
    "select 5%-2",
    "select 'a'||-1",
    "select 1!=-1",
    "select analyze",
    "select 1 from t as verbose",
    "select count(distinct)",
];

#[test]
fn a_query_keeps_what_postgresql_reads_from_it() {
    for (text, printed) in REPRINTS {
        assert_eq!(reprint(text), *printed);
    }
}

#[test]
fn a_compact_text_keeps_operators_apart_only_where_they_would_be_one() {
    for (text, compact) in COMPACT {
        let query = statement::parse(text).unwrap();
        assert_eq!(statement::generate_with(&query, &Options::new().compact()).unwrap(), *compact);
    }
}

#[test]
fn what_postgresql_refuses_is_refused() {
    for text in REFUSED {
        assert!(statement::parse(text).is_err(), "{text}");
    }
}

#[test]
fn a_negation_stays_outside_a_null_test_of_a_row() {
    let mut query = statement::parse("select not row(1, null) is null, not a is null").unwrap();
    rewrite::push_negations(&mut query);
    assert_eq!(
        statement::generate(&query).unwrap(),
        "SELECT NOT row(1, NULL) IS NULL, a IS NOT NULL"
    );
}
