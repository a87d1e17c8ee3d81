//! Whose head a `^` in nested groups is.

ambigram::grammar! {
    mod plain;
    token n: u32 = "[0-9]+";

    pub list = (("[" ^n "]") "=" n)*;
    pub option = (n "=" ("[" ^n "]"))?;
    pub group = (("[" ^n "]") ("<" ("[" ^n "]") ">"));
    pub choice = "?" ^(("[" ^n "]") n | n ("[" ^n "]"));
    pub outer_head = (("[" ^mark "]") ^n)+;
    pub pattern: (u32, u32) = ("[" ^mark "]") a:n b:n <=> (b, a);
    pub lent = ("[" ^n "]") "=" mark;
    pub argument = bracketed<(n ("=" ^n))>;
    bracketed<item> = "[" ^item "]";
    mark: bool = "x" <=> true;
}

#[test]
fn a_group_means_all_its_daughters_though_one_has_a_head() {
    assert_eq!(plain::list::parse("[1] = 2").unwrap(), [(1, 2)]);
    assert_eq!(plain::list::generate(&vec![(1, 2), (3, 4)]).unwrap(), "[ 1 ] = 2 [ 3 ] = 4");
    assert_eq!(plain::option::parse("1 = [2]").unwrap(), Some((1, 2)));
    assert_eq!(plain::group::parse("[1] <[2]>").unwrap(), (1, 2));
    assert_eq!(plain::argument::parse("[1 = 2]").unwrap(), (1, 2));
    assert_eq!(plain::choice::parse("? 1 [2]").unwrap(), (1, 2));
}

#[test]
fn the_head_of_a_group_yields_to_the_head_or_pattern_round_it() {
    assert_eq!(plain::outer_head::parse("[x] 1 [x] 2").unwrap(), [1, 2]);
    assert_eq!(plain::pattern::parse("[x] 1 2").unwrap(), (2, 1));
}

#[test]
fn a_rule_without_a_head_takes_that_of_its_group() {
    assert_eq!(plain::lent::parse("[1] = x").unwrap(), 1);
}

#[test]
fn free_daughters_and_features_keep_heads_apart_too() {
    ambigram::grammar! {
        mod free;
        token n: u32 = "[0-9]+";
        pub list = (#[free] ("[" ^n "]") ("=" ^n))*;
    }
    ambigram::grammar! {
        mod features;
        feature num: Sg | Pl;
        token n: u32 = "[0-9]+";
        pub list: Vec<(u32, u32)> = (("[" ^n "]") "=" n)*;
    }
    assert_eq!(free::list::parse("= 2 [1]").unwrap(), [(1, 2)]);
    assert_eq!(features::list::parse("[1] = 2").unwrap(), [(1, 2)]);
    assert_eq!(features::list::generate(&vec![(1, 2)]).unwrap(), "[ 1 ] = 2");
}
