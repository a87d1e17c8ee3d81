//! The program whose rebuild is timed.

ambigram::grammar! { mod nouns; include "nouns.gram"; }

fn main() {
    println!("{:?}", nouns::phrase::parse("nom Aal"));
}
