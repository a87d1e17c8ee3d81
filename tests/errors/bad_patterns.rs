ambigram::grammar! {
    mod g;
    token open = r"[a-";
    token anchored = r"^x";
    token lazy = r"/\*.*?\*/";
    token huge = r"(q{300}){300}";
    pub s = open anchored lazy huge;
}

fn main() {}
