ambigram::grammar! {
    mod undeclared_value;
    feature num: Sg | Pl;
    pub s = np[num: n] vp[num: n];
    np[num: Sing] = "Ann";
    vp[num: Sg] = "sleeps";
}

ambigram::grammar! {
    mod lone_variable;
    pub s = np[num: n] vp[num: n];
    np[num: sg] = "Ann";
    vp[num: Sg] = "sleeps";
}

ambigram::grammar! {
    mod never_matches;
    pub s = np[case: Nom] "sees" np[case: Acc];
    np[case: Nom] = "she";
    np[case: Gen] = "hers";
}

#[deny(deprecated)]
mod strict {
    ambigram::grammar! {
        mod lone_feature;
        pub s = np[num: n] vp[num: n];
        np[num: Sg] = "Ann";
        vp[nmu: Sg] = "sleeps";
    }
}

ambigram::grammar! {
    mod head_cycle;
    pub s = ^vp[form: Fin];
    vp[form: f] = ^v[form: f];
    v[form: f] = ^vp[form: f];
    v[form: Fin] = "rains";
}

fn main() {}
