//! Where `grammar!` may stand: in a function, and in another macro.

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Light {
    Off,
    Dim(i8),
}

#[test]
fn a_grammar_in_a_function_imports_from_the_module_around_it() {
    ambigram::grammar! {
        mod lights;
        use super::Light;
        pub light = "off" <=> Light::Off;
    }
    assert_eq!(lights::light::parse("off"), Ok(Light::Off));
}

#[test]
fn a_local_grammar_names_the_items_of_its_function() {
    #[derive(Debug, PartialEq)]
    enum Expr<'a> {
        Name(&'a str),
        Byte(Byte),
        Add(Box<Expr<'a>>, Box<Expr<'a>>),
        Bad,
    }
    #[derive(Debug, PartialEq)]
    struct Byte(u8);
    const DOZEN: u8 = 12;
    fn twice(n: u8) -> u8 {
        2 * n
    }
    let (input, options) = ("a + (dozen + twice 2)", ambigram::Options::new().compact());

    ambigram::grammar! {
        #[allow(unused_mut)]
        #[local]
        mod calc;
        use core::convert::identity;
        token name: &'input str = "[a-z]+";
        token number: u8 = "[0-9]+";
        left "+";
        pub expr: Expr<'input>
            = a:expr "+" b:expr <=> Expr::Add(a, b)
            | n:name <=> Expr::Name(n)
            | b:byte <=> Expr::Byte(b)
            | "(" ^expr ")"
            | "(" error ")" <=> Expr::Bad;
        pub byte: Byte
            = "dozen" <=> Byte(DOZEN)
            | n:number <=> Byte(n)
            | "twice" n:number => { let mut byte = identity(twice(n)); Byte(byte) };
    }
    let tree = calc::expr::parse(input).unwrap();
    assert_eq!(calc::expr::generate_with(&tree, &options).unwrap(), "a+(dozen+4)");
    assert_eq!(calc::expr::parse_all(input).count(), 1);
    assert_eq!(calc::expr::recover("( + + + )").errors.len(), 1);
    assert_eq!(calc::byte::repair("dozem").unwrap().meaning(), &Byte(12));
    assert!(calc::byte::complete("dozen").unwrap().is_sentence());
}

#[test]
fn a_local_grammar_may_have_features_facts_weights_or_a_context() {
    #[derive(Debug, PartialEq, ambigram::Meaning)]
    enum Who {
        Ann,
        Boys,
    }
    ambigram::grammar! {
        #[local]
        mod english;
        pub s: Who = ^np[num: n] verb[num: n];
        np[num: Sg] = "Ann" <=> Who::Ann says Who::Ann;
        np[num: Pl] = "boys" <=> Who::Boys says Who::Boys;
        verb[num: Sg] = "runs";
        verb[num: Pl] = "run";
    }
    assert_eq!(english::s::generate(&Who::Boys).unwrap(), "boys run");
    assert_eq!(english::s::facts::<Who>("Ann runs").unwrap(), [Who::Ann]);

    ambigram::grammar! {
        #[local]
        mod guesses;
        ambiguous;
        pub who = #[weight(0.1)] "they" <=> Who::Ann | #[weight(0.9)] "they" <=> Who::Boys;
    }
    assert_eq!(guesses::who::parse("they"), Ok(Who::Boys));

    struct Tally(u8);
    ambigram::grammar! {
        #[local]
        mod counts;
        context tally: &mut Tally;
        pub one: u8 = "one" => { tally.0 += 1; tally.0 };
    }
    assert_eq!(counts::one::parse("one", &mut Tally(4)), Ok(5));
}

#[test]
fn a_macro_may_fill_in_any_part_of_a_grammar() {
    macro_rules! lights {
        ($(#[$note:meta])* $visibility:vis $name:ident, $ty:ty, $pattern:expr, $weight:literal,
         $dim:path, $($word:literal => $meaning:pat),*) => {
            ambigram::grammar! {
                $(#[$note])*
                $visibility mod $name;
                token level: $ty = $pattern;
                pub light: $crate::places::Light
                    = $($word <=> $meaning |)* #[weight($weight)] "dim" n:level <=> $dim(n);
                pub inferred = "none" <=> $crate::places::Light::Off;
                pub levels: Vec<$ty> = level ** ",";
            }
        };
    }
    lights! {
        /// Lights.
        pub(crate) lamp, i8, "-?[0-9]+", 0.5, super::Light::Dim,
        "off" => super::Light::Off, "low" => super::Light::Dim(-1)
    }
    for (text, light) in [("off", Light::Off), ("low", Light::Dim(-1)), ("dim 3", Light::Dim(3))] {
        assert_eq!(lamp::light::generate(&light).unwrap(), text);
        assert_eq!(lamp::light::parse(text), Ok(light));
    }
    assert_eq!(lamp::inferred::parse("none"), Ok(Light::Off));
    assert_eq!(lamp::levels::parse("1, -2").unwrap(), [1, -2]);
}

#[test]
fn a_fragment_may_be_a_call_of_a_macro() {
    macro_rules! shown {
        ($format:expr) => {
            ambigram::grammar! {
                mod shown;
                token n: u8 = "[0-9]+";
                #[doc = $format]
                pub text: String = n:n => { format!($format, n) };
            }
        };
    }
    shown!(concat!("{}", " m"));
    assert_eq!(shown::text::parse("3").unwrap(), "3 m");
}

#[test]
fn a_macro_may_declare_the_types_of_its_grammar() {
    macro_rules! words {
        ($ty:ident: $($variant:ident $word:literal)*) => {
            #[derive(Debug, PartialEq, ambigram::Meaning)]
            #[ambigram(crate = $crate::places::facade)]
            enum $ty { $($variant),* }
            $crate::places::facade::grammar! {
                #[local]
                mod words;
                pub word: $ty = $($word <=> $ty::$variant)|*;
            }
        };
    }
    words!(Colour: Red "red" Green "green");
    assert_eq!(words::word::parse("green"), Ok(Colour::Green));
    assert_eq!(words::word::generate(&Colour::Red).unwrap(), "red");
}

pub use ambigram as facade;

#[test]
fn a_fragment_in_an_action_stays_whole() {
    macro_rules! actions {
        ($sum:expr, $function:expr, $range:expr, $ty:ty, $low:literal, $either:pat,
         $statement:stmt, $block:block) => {
            ambigram::grammar! {
                mod actions;
                token n: i32 = "[0-9]+";
                pub value: i32
                    = "times" n:n => { n * $sum }
                    | "call" n:n => { $function(n) + i32::from($range.contains(&n)) }
                    | "new" => { let list: $ty = $ty::new(); list.iter().sum() }
                    | "match" n:n => { match n { x @ $either => x, $low..=0 => $low.pow(2), _ => 0 } }
                    | "try" n:n =>? { if n == 0 { return Err("zero"); } Ok(i32::try_from(1_u32)? * n * $sum) }
                    | "state" => { $statement; 1 }
                    | "block" => $block;
            }
        };
    }
    actions!(1 + 2, |n: i32| n - 1, 1..9, Vec<i32>, -3_i32, 1 | 2, let _unused = 1, { 7 });
    let texts = ["times 2", "call 5", "new", "match 2", "match 0", "try 2", "state", "block"];
    assert_eq!(texts.map(|text| actions::value::parse(text).unwrap()), [6, 5, 0, 2, 9, 6, 1, 7]);
}

#[test]
fn variables_of_a_macro_and_of_its_caller_stay_apart() {
    macro_rules! scaled {
        ($variable:ident, $body:expr) => {
            ambigram::grammar! {
                mod scaled;
                context start: u32;
                token n: u32 = "[0-9]+";
                pub value: u32
                    = $variable:n "by" options:n => { let meanings = 100; $body * options + meanings + start };
            }
        };
    }
    scaled!(meanings, meanings + 1);
    assert_eq!(scaled::value::parse("2 by 3", 1000), Ok(1109));
}
