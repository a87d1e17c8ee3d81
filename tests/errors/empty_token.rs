ambigram::grammar! {
    mod g;
    token zs = "z*";
    pub s = zs* "." | "";
}

fn main() {}
