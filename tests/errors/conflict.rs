ambigram::grammar! {
    mod sums;
    token number = "[0-9]+";
    pub expr = expr "+" expr | number;
}

ambigram::grammar! {
    mod one_level_missing;
    token number = "[0-9]+";
    left "+" "-";
    right "^";
    pub expr = expr "+" expr | expr "-" expr | expr "*" expr | expr "^" expr | number;
}

ambigram::grammar! {
    mod dangling;
    pub statement = "if" "c" "then" statement ("else" statement)? | "go";
}

ambigram::grammar! {
    mod operator_helper;
    left "+";
    pub expr = expr op expr | "x";
    op = "+";
}

ambigram::grammar! {
    mod same_words;
    pub call = "f" (name | label) ";";
    name = "x";
    label = "x";
}

ambigram::grammar! {
    mod lookahead;
    pub s = a "," "y" | b "," "z";
    a = "x";
    b = "x";
}

fn main() {}
