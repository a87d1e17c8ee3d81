use ambigram::Meaning;

#[derive(Meaning)]
union Either {
    whole: u32,
    real: f32,
}

#[derive(Meaning)]
enum Borrowed<'a> {
    Name(&'static str),
    Names { all: Vec<(u8, &'a [u8])> },
}

// The stand-ins keep this from raising more errors.
#[derive(Meaning)]
struct User(Either, Borrowed<'static>);

#[derive(Meaning)]
#[ambigram(rename = "Other")]
struct Unknown;

#[derive(Meaning)]
#[ambigram(crate = "ambigram")]
struct Quoted;

#[derive(Meaning)]
struct Misplaced(#[ambigram(crate = ambigram)] u8);

fn main() {}
