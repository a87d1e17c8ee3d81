ambigram::grammar! {
    mod no_filler;
    gap np;
    pub s = np "sees" np;
    np = "Ann";
}

ambigram::grammar! {
    mod no_gap;
    pub top = s | np "," s/np;
    s = np "sees" np;
    np = "Ann";
}

fn main() {}
