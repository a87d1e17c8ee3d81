ambigram::grammar! {
    mod g;
    include "no/such.gram";
    pub s = from_the_file;
}

fn main() {
    let _ = g::s::parse("");
}
