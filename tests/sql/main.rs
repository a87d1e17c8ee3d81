//! The `sql` example.

#[path = "../../examples/sql/grammar.rs"]
mod grammar;
#[path = "../../examples/sql/rewrite.rs"]
mod rewrite;
#[path = "../../examples/sql/tokens.rs"]
mod tokens;
#[path = "../../examples/sql/tree.rs"]
mod tree;

mod dialect;
mod server;

use ambigram::{Options, SyntaxKind, SyntaxNode};
use fastrand::Rng;
use grammar::sql::{expr, script, statement};
use tree::{Expr, Op};

fn modes() -> [Options; 5] {
    let options = Options::new;
    [
        options(),
        options().width(24).indent(2),
        options().width(0),
        options().one_line(),
        options().compact(),
    ]
}

fn reprint(text: &str) -> String {
    statement::generate_with(&statement::parse(text).unwrap(), &Options::new().one_line()).unwrap()
}

#[test]
fn sampled_queries_obey_the_law_in_every_mode() {
    let covering = statement::sample(1).covering().unwrap();
    let samples = statement::sample(2).size(60).take(60).map(Result::unwrap);
    for text in covering.sentences.into_iter().chain(samples) {
        let query = statement::parse(&text).unwrap();
        for options in modes() {
            let printed = statement::generate_with(&query, &options).unwrap();
            assert_eq!(statement::parse(&printed).as_ref(), Ok(&query), "{text}\n{printed}");
        }
    }
}

#[test]
fn a_file_is_formatted_with_its_comments_and_spellings() {
    let formatted = script::format(include_str!("../../examples/sql/sample.sql")).unwrap();
    assert_eq!(formatted, include_str!("sample_formatted.sql"));
    assert_eq!(script::format("-- No query.\n").unwrap(), "-- No query.\n");
}

fn comments(text: &str) -> Vec<&str> {
    let tree = script::syntax(text).unwrap();
    let comments = tree.root().leaves().filter(|leaf| leaf.kind() == SyntaxKind::Comment);
    comments.map(SyntaxNode::text).collect()
}

#[test]
fn formatting_keeps_the_queries_and_the_comments_between_any_tokens() {
    let gaps = [" ", " ", " ", "\n\n", " -- a\n", "\n-- b\n", " /* c /* d */ */ ", "\n/* e\n*/ "];
    let mut rng = Rng::with_seed(3);
    for sample in script::sample(4).size(60).take(60).map(Result::unwrap) {
        let tree = script::syntax(&sample).unwrap();
        let tokens = tree.root().leaves().filter(|leaf| leaf.kind() == SyntaxKind::Token);
        let text: String =
            tokens.flat_map(|token| [token.text(), gaps[rng.usize(..gaps.len())]]).collect();
        for options in modes() {
            let formatted = script::format_with(&text, &options).expect(&text);
            assert_eq!(script::parse(&formatted).unwrap(), script::parse(&sample).unwrap());
            assert_eq!(comments(&formatted), comments(&text));
            assert_eq!(script::format_with(&formatted, &options).unwrap(), formatted);
        }
    }
}

#[test]
fn only_the_brackets_that_are_needed_are_printed() {
    for (text, printed) in [
        ("(a or (b and (not (c = 1))))", "a OR b AND NOT c = 1"),
        ("not (a or b) and (c is null)", "NOT (a OR b) AND c IS NULL"),
        ("(not a) is not null", "(NOT a) IS NOT NULL"),
        ("(a between (1 + 2) and 3) and b", "a BETWEEN 1 + 2 AND 3 AND b"),
        ("a not between (b and c) and (d or e)", "a NOT BETWEEN (b AND c) AND (d OR e)"),
        ("(a = b) = (c like (d || '%'))", "(a = b) = c LIKE d || '%'"),
        ("(a - b) - (c - d) * (-(-e))", "a - b - (c - d) * - -e"),
        ("(a + 1) in ((1), (select 2))", "a + 1 IN (1, (SELECT 2))"),
        ("case (a) when (1) then (b or c) end * 2", "CASE a WHEN 1 THEN b OR c END * 2"),
    ] {
        assert_eq!(expr::generate(&expr::parse(text).unwrap()).unwrap(), printed);
    }
    assert!(expr::parse("a < b < c").is_err());
    assert_eq!(
        reprint("((select 1) union (select 2 intersect select 3)) except (select 4 limit 1);"),
        "SELECT 1 UNION SELECT 2 INTERSECT SELECT 3 EXCEPT (SELECT 4 LIMIT 1)"
    );
    assert_eq!(
        reprint(
            "select * from (a inner join b using (k)) left outer join (c cross join d) on true"
        ),
        "SELECT * FROM a JOIN b USING (k) LEFT JOIN (c CROSS JOIN d) ON TRUE"
    );
}

#[test]
fn a_query_is_broken_into_lines_where_it_does_not_fit() {
    let text = "select c.name, count(*) n from customers c join orders o on o.customer = c.id \
                where c.id in (select id from members where paid) and o.total > 100 group by 1";
    let printed = "\
SELECT c.name, count(*) AS n
FROM
    customers AS c
    JOIN orders AS o ON o.customer = c.id
WHERE
    c.id IN (
        SELECT id
        FROM members
        WHERE paid
    )
    AND o.total > 100
GROUP BY 1";
    let query = statement::parse(text).unwrap();
    assert_eq!(statement::generate_with(&query, &Options::new().width(44)).unwrap(), printed);
    assert_eq!(
        statement::generate_with(&statement::parse("select 1 from t").unwrap(), &modes()[4])
            .unwrap(),
        "SELECT 1 FROM t"
    );
}

#[test]
fn a_name_is_quoted_if_it_would_be_read_as_anything_else() {
    let column = |name: &str| expr::generate(&Expr::Column(vec![name.into()]));
    for name in ["select", "null", "table", "Total", "two words", "1st", "größe"] {
        assert_eq!(column(name).unwrap(), format!("\"{name}\""));
    }
    assert_eq!(column("a\"b").unwrap(), r#""a""b""#);
    assert!(column("").is_err());
    assert_eq!(
        reprint(r#"SeLeCt Total, "total", First FROM t ORDER BY last nulls last"#),
        r#"SELECT total, total, "first" FROM t ORDER BY "last" NULLS LAST"#
    );
}

#[test]
fn any_text_in_a_value_stays_text() {
    let pieces = [
        "'", "\"", "\\", "--", "/*", "*/", ";", " OR 1=1", "\n", "  ", "\0", "é", ":p", "from", ")",
    ];
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let text: String = (0..rng.u32(1..5)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let (name, value) = (Expr::Column(vec![text.clone()]), Expr::Text(text.clone()));
        let test = Expr::Binary(Box::new(name), Op::Equal, Box::new(value));
        for options in modes() {
            let printed = expr::generate_with(&test, &options).unwrap();
            assert_eq!(expr::parse(&printed).as_ref(), Ok(&test), "{printed}");
            assert!(printed.ends_with(&format!("'{}'", text.replace('\'', "''"))), "{printed}");
        }
        assert!(expr::generate(&Expr::Number(format!("1{text}"))).is_err());
        assert!(expr::generate(&Expr::Parameter(format!("p {text}"))).is_err());
    }
}

#[test]
fn a_query_is_rewritten_as_a_tree() {
    let text =
        "select not not :a from t where not (x < 1 and (y in (select :b) or not z)) and not f(:a)";
    let mut query = statement::parse(text).unwrap();
    rewrite::bind(&mut query, &[("a".into(), "'; --".into())].into());
    rewrite::push_negations(&mut query);
    assert_eq!(
        statement::generate_with(&query, &Options::new().one_line()).unwrap(),
        "SELECT '''; --' FROM t WHERE (x >= 1 OR y NOT IN (SELECT :b) AND z) AND NOT f('''; --')"
    );
}
