#![deny(warnings)]

ambigram::grammar! {
    mod g;
    token spare = "[0-9]+";
    pub s = "s";
    island = "i";
}

fn main() {}
