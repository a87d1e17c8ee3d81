use super::{Builder, Term, TermKind};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn canonical_texts_print_as_they_were_read() {
    let texts = r#"Ann; true; CallUp(Ann, Boys); Unit(); Call { name: "f", args: [] }; Unit {}; ();
        (a,); (a, b); [a, b]; [a, ..rest]; [..rest]; "a\n\"b"; '\''; -7; 3.0; -0.0; -inf; _; `sg`;
        `\\x.walk(x)`(`\``); ?`X`; ?`inf`; Größe { `a b`: ß, inf: inf }; 名"#;
    for text in texts.split(';').map(str::trim) {
        assert_eq!(term(text).to_string(), text);
    }
}

#[test]
fn other_spellings_are_read_too() {
    for (text, canonical) in [
        (" ::ast::Expr :: Add ( A , B , ) ", "Add(A, B)"),
        ("P { x, r#type: 1, }", "P { x: x, type: 1 }"),
        ("[a, ..]", "[a, .._]"),
        ("`Ann`", "Ann"),
        (r##"r#"a"\"#"##, r#""a\"\\""#),
        ("\"\\x41\\u{1D11E}\\\n   b\"", "\"A𝄞b\""),
        ("[007, -0, 1_000u32, 0xffu8, 0b11, 0x1f32]", "[7, 0, 1000, 255, 3, 7986]"),
        ("[1., 1.50, 2f32, 1e3, 12.5E-3, 0e9]", "[1.0, 1.5, 2.0, 1000.0, 0.0125, 0.0]"),
    ] {
        assert_eq!(term(text).to_string(), canonical);
    }
}

#[test]
fn derived_debug_reads_back() {
    #[derive(Debug)]
    #[expect(dead_code, reason = "only `Debug` reads the fields")]
    enum Expr {
        Float(f64),
        Call { name: &'static str, args: Vec<Expr>, last: Option<Box<(char, u128)>> },
    }
    let args = vec![Expr::Float(1e21), Expr::Float(f64::NEG_INFINITY)];
    let value = Expr::Call { name: "\u{301}\t", args, last: Some(Box::new(('\0', u128::MAX))) };
    let float = |number: f64| Term::compound("Float", [number.into()]);
    let fields = [
        ("name", Term::text("\u{301}\t")),
        ("args", Term::list([float(1e21), float(f64::NEG_INFINITY)])),
        ("last", Term::compound("Some", [Term::tuple(['\0'.into(), u128::MAX.into()])])),
    ];
    let wanted = Term::record("Call", fields);
    assert_eq!(term(&format!("{value:?}")), wanted);
    assert_eq!(term(&format!("{value:#?}")), wanted);
}

#[test]
fn errors_say_what_and_where() {
    for (text, span, message) in [
        ("", 0..0, "1:1: expected a term, found the end of the input"),
        ("F(Ä,\r\n Ö Bo)", 11..13, "2:4: expected `,` or `)`, found `Bo`"),
        ("A B", 2..3, "1:3: expected the end of the input, found `B`"),
        ("[..a, b]", 6..7, "1:7: expected `]` after the rest of a list, found `b`"),
        ("P { x 1 }", 6..7, "1:7: expected `:`, found `1`"),
        ("F(\"a)", 2..3, "1:3: this quote is never closed"),
        (r#""\q""#, 1..3, r"1:2: `\q` is not one of Rust's escapes"),
        ("1e999", 0..5, "1:1: cannot read `1e999` as a number: its exponent is beyond 400"),
        ("(A)", 0..3, "1:1: brackets make a tuple: leave them out, or write `(x,)`"),
        (
            "f (A)",
            0..1,
            "1:1: `f` is no constructor: start it with a capital, or put it in backquotes",
        ),
    ] {
        let error = text.parse::<Term>().unwrap_err();
        assert_eq!((error.span(), error.to_string().as_str()), (span, message));
    }
}

#[test]
fn a_part_is_the_same_wherever_it_stands() {
    let whole = term("P { left: F(1), right: F(1), other: G { left: 1 } }");
    let (names, parts): (Vec<_>, Vec<_>) = whole.view().fields().unzip();
    assert_eq!(names, ["left", "right", "other"]);
    assert_eq!(parts[0], parts[1]);
    assert_eq!(parts[0].fields().len(), 0);
    assert_eq!(parts[2].kind(), TermKind::Record("G"));
    assert_eq!(parts[2].to_term(), term("G { left: 1 }"));
    assert_ne!(parts[2].to_term(), term("G { right: 1 }"));
    assert_ne!(term("[[A], B]"), term("[[A, B]]"));
}

#[test]
fn depth_needs_no_stack() {
    let text = format!("{}Z{}", "S([".repeat(100_000), "])".repeat(100_000));
    let deep = term(&text);
    assert!(format!("{deep:?}") == text);
    assert!(deep.clone().cmp(&deep.view().to_term()).is_eq());
    assert!(text[..text.len() - 1].parse::<Term>().is_err());
}

/// SplitMix64, since the runtime has no dependencies.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    fn text(&mut self, longest: usize) -> String {
        let pieces: Vec<_> = "A|b|r|e|_|É|名|\u{301}|0|7|-|.|..|,|:|::|(|)|[|]|{|}|\"|'|`|\\|#|?|<|>| |\n|\0|true|inf|\\u{|\\x"
            .split('|')
            .collect();
        (0..self.below(longest + 1)).map(|_| pieces[self.below(pieces.len())]).collect()
    }

    fn term(&mut self, depth: usize) -> Term {
        let name = self.text(2);
        let count = if depth == 0 { 0 } else { self.below(4) };
        let parts: Vec<_> = (0..count).map(|_| self.term(depth - 1)).collect();
        match self.below(11) {
            0 => Term::constant(&name),
            1 => Term::variable(&name),
            2 => Term::text(&name),
            3 => name.chars().next().unwrap_or('x').into(),
            4 => (self.next() as i64).into(),
            5 => f64::from_bits(self.next()).into(),
            6 => Term::compound(&name, parts),
            7 => Term::tuple(parts),
            8 => Term::list(parts),
            9 => {
                let fields: Vec<_> = parts.iter().map(|_| self.text(2)).collect();
                Term::record(&name, fields.iter().map(String::as_str).zip(parts))
            }
            _ => {
                let mut builder = Builder::new();
                builder.open(TermKind::List);
                parts.iter().for_each(|part| builder.term(part.view()));
                builder.rest();
                builder.leaf(TermKind::Variable(&name));
                builder.finish()
            }
        }
    }
}

#[test]
fn random_terms_read_back_and_are_equal_only_if_printed_alike() {
    let (mut random, mut previous) = (Random(1), term("()"));
    for _ in 0..3000 {
        let depth = random.below(4);
        let next = random.term(depth);
        assert_eq!(term(&next.to_string()), next);
        assert_eq!(next == previous, next.to_string() == previous.to_string());
        assert_eq!(next.cmp(&previous), previous.cmp(&next).reverse());
        previous = next;
    }
}

#[test]
fn random_floats_keep_every_bit() {
    let mut random = Random(2);
    for number in (0..3000).map(|_| f64::from_bits(random.next())).filter(|n| !n.is_nan()) {
        assert_eq!(Term::from(number).to_string().parse().map(f64::to_bits), Ok(number.to_bits()));
    }
}

#[test]
fn random_texts_are_terms_or_located_errors() {
    let mut random = Random(3);
    for text in (0..30_000).map(|_| random.text(7)) {
        match text.parse::<Term>() {
            Ok(read) => assert_eq!(term(&read.to_string()), read),
            Err(error) => assert!(text.get(error.span()).is_some(), "{text:?}"),
        }
    }
}
