//! What becomes of comments, separators, brackets and indentation.

use super::grammars::{Json, blocks, calc, counted, directives, json, maps, nested};
use ambigram::UpdateError;

/// Checks that each first text, updated to the value of the second, gives the third.
macro_rules! check {
    ($($start:ident)::+, $cases:expr) => {{
        let mut wrong = Vec::new();
        for (text, wanted, expected) in $cases {
            let updated = $($start)::+::update(text, &$($start)::+::parse(wanted).unwrap()).unwrap();
            if updated != expected {
                wrong.push(format!("{text:?} gave {updated:?}, not {expected:?}"));
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }};
}
pub(crate) use check;

const LIST: &str = "[\n  // one\n  0x1, // 1\n\n  // free\n\n  2, // 2\n  // three\n  3 // 3\n]";

#[test]
fn an_item_takes_its_comments_and_its_separator() {
    check!(
        json::value,
        [
            (LIST, "[1,2,3]", LIST),
            (LIST, "[2,3]", "[\n  // free\n\n  2, // 2\n  // three\n  3 // 3\n]"),
            (LIST, "[1,3]", "[\n  // one\n  0x1, // 1\n\n  // free\n\n  // three\n  3 // 3\n]"),
            (LIST, "[1,2]", "[\n  // one\n  0x1, // 1\n\n  // free\n\n  2 // 2\n]"),
            (
                "[\n 1, // a\n // b\n 2,\n 3 // c\n]",
                "[3,2,1]",
                "[\n 3, // c\n // b\n 2,\n 1 // a\n]"
            ),
            ("[1 /* a */, /* b */ 2]", "[2,1]", "[/* b */ 2, 1 /* a */]"),
            ("[\n 1, // a\n]", "[]", "[]"),
            ("[1, // a\n 2]", "[1]", "[1 // a\n]"),
            (
                "{a: [\n 0x1, // a\n 2\n], b: [\n 3\n]}",
                "{a:[2],b:[3,1]}",
                "{a: [\n 2\n], b: [\n 3,\n 0x1 // a\n]}"
            ),
        ]
    );
}

#[test]
fn a_new_item_is_like_its_neighbours() {
    check!(
        json::value,
        [
            ("[1,2]", "[0,1,2,3]", "[0,1,2,3]"),
            ("[ 1 , 2 ]", "[1,5,2]", "[ 1 , 5 , 2 ]"),
            ("[1]", "[1,2]", "[1, 2]"),
            ("[]", "[1]", "[1]"),
            ("[\n\t1, // a\n]", "[1,2]", "[\n\t1, // a\n\t2,\n]"),
            ("[\r\n  1,\r\n  2 // b\r\n]", "[1,2,3]", "[\r\n  1,\r\n  2, // b\r\n  3\r\n]"),
            ("[ 1\n, 2\n]", "[1,2,3]", "[ 1\n, 2\n, 3\n]"),
            ("{\n  a: 1\n}", "{a:1,b:{c:2}}", "{\n  a: 1,\n  b: {\n    c: 2\n  }\n}"),
            ("{ a: 1 }", "{a:1,b:2}", "{ a: 1, b: 2 }"),
            ("{\n  a: 1, // a\n  b: 2 // b\n}", "{b:3,c:4}", "{\n  b: 3, // b\n  c: 4\n}"),
        ]
    );
}

#[test]
fn brackets_come_and_go_with_the_need_for_them() {
    check!(
        calc::expr,
        [
            ("016*2 /* c */", "16*(2+3)", "016*(2 + 3) /* c */"),
            ("((1))+2", "1+3", "((1))+3"),
            ("(1*2)*3", "(1+2)*3", "(1+2)*3"),
            ("((7)) * 3", "(1+2)*3", "((1 + 2)) * 3"),
            ("(1+2)*3", "5*3", "5*3"),
            ("1 /* c */ +02", "(1+2)*3", "(1 /* c */ +02) * 3"),
            ("01+(2  *3)", "2*3+1", "(2  *3)+01"),
            ("1+2", "1 or 2", "1 or 2"),
            ("1+02+3", "2+3", "02+3"),
        ]
    );
}

#[test]
fn blocks_are_indented_for_their_place() {
    check!(
        blocks::file,
        [
            (
                "if a:\n  f(1px) # f\ng()\n",
                "if a:\n f(1px)\n h(2px)\ng()",
                "if a:\n  f(1px) # f\n  h(2px)\ng()\n"
            ),
            ("if a:\n  f() # f\n", "if a:\n f()\nelse:\n g()", "if a:\n  f() # f\nelse:\n  g()\n"),
            (
                "if a:\n\tf( )\n\t# g\n\tg()\n",
                "if b:\n if a:\n  f()\n  g()",
                "if b:\n\tif a:\n\t\tf( )\n\t\t# g\n\t\tg()\n"
            ),
            (
                "if a:\n  f()\nif b:\n  g( ) # g\n",
                "if a:\n f()\n if b:\n  g()",
                "if a:\n  f()\n  if b:\n    g( ) # g\n"
            ),
            ("if a:\n# f\n  f()\n  g( )\n", "if a:\n g()", "if a:\n  g( )\n"),
            ("# only\n", "f()", "# only\nf()\n"),
            ("f(1) # f", "f(1, 2)", "f(1, 2) # f"),
        ]
    );
}

#[test]
fn an_item_takes_its_comments_to_a_list_that_was_empty_or_is_new() {
    let flat = "# a\na  1; # A\nb 2; # B\n";
    let wrapped = "w {\n    # a\n    a  1; # A\n    b 2; # B\n}\n";
    check!(
        directives::file,
        [
            (
                "w {\n  a 1; # A\n  b 1;\n}\nv {\n}\n",
                "w { b 1; } v { a 1; }",
                "w {\n  b 1;\n}\nv {\n  a 1; # A\n}\n"
            ),
            (
                "v {\n}\nw {\n  # a\n  a 1; # A\n}\n",
                "v { a 1; } w {}",
                "v {\n  # a\n  a 1; # A\n}\nw {\n}\n"
            ),
            (
                "w {\n  a 1; # A\n}\nv {\n  b 2; # B\n}\n",
                "w {} v { b 2; a 1; }",
                "w {\n}\nv {\n  b 2; # B\n  a 1; # A\n}\n"
            ),
            (
                "w {\n  a 1; # A\n}\nv {\n  b 2; # B\n}\n",
                "w { b 2; } v { a 1; }",
                "w {\n  b 2; # B\n}\nv {\n  a 1; # A\n}\n"
            ),
            (flat, "w { a 1; b 2; }", wrapped),
            (wrapped, "a 1; b 2;", flat),
            ("a 1; # A\n", "w { a 1; }", "w {\n    a 1; # A\n}\n"),
            ("w {\n  a 1; # A\n}\n", "a 1;", "a 1; # A\n"),
        ]
    );
    check!(
        json::value,
        [
            (
                "{\n  a: [\n    1, // 1\n    2 // 2\n  ],\n  b: []\n}",
                "{a:[2],b:[1]}",
                "{\n  a: [\n    2 // 2\n  ],\n  b: [\n    1 // 1\n  ]\n}"
            ),
            (
                "{\n  a: [\n    1, // 1\n  ],\n  b: []\n}",
                "{a:[],b:[1]}",
                "{\n  a: [],\n  b: [\n    1, // 1\n  ]\n}"
            ),
        ]
    );
    let flat = "x: 1 # X\ny: 2 # Y\n";
    let wrapped = "a:\n    x: 1 # X\n    y: 2 # Y\n";
    check!(nested::file, [(flat, wrapped, wrapped), (wrapped, flat, flat)]);
}

#[test]
fn a_key_keeps_its_comments_when_it_gains_or_loses_a_block() {
    let scalar = "# licence\na: 1 # A\nb: 2\n";
    let block = "# licence\na: # A\n    x: 1\nb: 2\n";
    let commented = "# licence\na: # A\n  # x\n  x: 1 # X\nb: 2\n";
    check!(
        nested::file,
        [(scalar, block, block), (block, scalar, scalar), (commented, scalar, scalar)]
    );
}

#[test]
fn a_list_that_is_emptied_leaves_only_its_free_comments() {
    check!(
        directives::file,
        [
            ("# a\na 1; # A\n# b\nb 2; # B\n", "", ""),
            ("a 1; # A\n", "", ""),
            ("# top\n\na 1; # A\n\n# free\n\nb 2; # B\n", "", "# top\n\n# free\n"),
        ]
    );
}

#[test]
fn a_new_part_is_spaced_by_its_own_rule_and_indented_like_the_comments() {
    check!(
        directives::file,
        [
            ("a 1;", "a 1 {}", "a 1 {\n}"),
            ("a 1 {\n}", "a 1;", "a 1;"),
            ("s {\n\t# none\n}", "s { a; }", "s {\n\ta;\n\t# none\n}"),
        ]
    );
    check!(calc::expr, [("1+2", "1 - 2", "1-2")]);
}

#[test]
fn a_map_keeps_the_order_of_the_text() {
    let cases = [
        ("b = 0x1 # b\na = 2\n", "a=2 b=1", "b = 0x1 # b\na = 2\n"),
        ("b = 0x1 # b\na = 2\n", "a=3 b=1", "b = 0x1 # b\na = 3\n"),
        ("c = 1\nb = 0x1 # b\na = 2\n", "a=2 b=1", "b = 0x1 # b\na = 2\n"),
    ];
    check!(maps::sorted, cases);
    check!(maps::sorted, [("c = 1\nb = 2\n", "a=0 b=2 c=1", "c = 1\nb = 2\na = 0\n")]);
    // Each hash map has an order of its own.
    for _ in 0..40 {
        check!(maps::hashed, cases);
    }
}

#[test]
fn a_value_that_cannot_be_generated_keeps_its_text_or_can_be_replaced() {
    let update = |value: &[Option<u32>]| counted::row::update("1  ?  3", &value.to_vec(), &mut 0);
    assert_eq!(update(&[Some(1), None, Some(3)]).unwrap(), "1  ?  3");
    assert_eq!(update(&[Some(1), Some(2), Some(3)]).unwrap(), "1  2  3");
    assert!(matches!(update(&[None]), Err(UpdateError::Generate(_))));
}

#[test]
fn a_long_list_is_reversed_with_its_comments() {
    let text = |numbers: &[u32]| {
        let lines = numbers.iter().map(|number| format!("  {number:#x}, // {number}\n"));
        format!("[\n{}]", lines.collect::<String>())
    };
    let mut numbers: Vec<u32> = (0..5_000).collect();
    let before = text(&numbers);
    numbers.reverse();
    let value = Json::Array(numbers.iter().copied().map(Json::Number).collect());
    assert!(json::value::update(&before, &value).unwrap() == text(&numbers));
}

#[test]
fn a_deep_text_needs_no_deep_stack() {
    let text = |first| format!("{first} {}", "+01".repeat(10_000));
    let update = move || calc::expr::update(&text(1), &calc::expr::parse(&text(2)).unwrap());
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(update).unwrap();
    assert!(thread.join().unwrap().unwrap() == text(2));
}
