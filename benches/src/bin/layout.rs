//! Times printing JSON in lines.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram::Options;
use ambigram_benches::corpus;
use ambigram_benches::json::FILES;
use ambigram_benches::serialize::Serializable;
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 21;

ambigram::grammar! {
    mod json;
    use json_value::{Value, number, string};
    use std::borrow::Cow;

    // `#[trusted]` spares the generator converting each printed token back.
    #[trusted]
    token number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" with number;
    #[trusted]
    token string: Cow<'input, str>
        = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# with string;
    layout "[" ~, ~ "]", "{" ~, ~ "}", ~ "," %break, ~ ":";

    pub text: Value<'input>
        = n:number                      <=> Value::Number(n)
        | s:string                      <=> Value::String(s)
        | items:list<"[", text, "]">    <=> Value::Array(items)
        | all:list<"{", member, "}">    <=> Value::Object(all)
        | "null"                        <=> Value::Null
        | "true"                        <=> Value::Bool(true)
        | "false"                       <=> Value::Bool(false);

    member = key:string ":" value:text <=> (key, value);
    #[inline]
    list<open, item, close> = %group { open %indent { %break ^item ** "," %break } close };
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        for file in FILES {
            let text = corpus::json(file)?;
            let value = json::text::parse(&text).map_err(|error| error.to_string())?;
            let theirs = || serde_json::to_string_pretty(&Serializable(black_box(&value)));
            let ours = |options| json::text::generate_with(black_box(&value), options);
            let modes = [
                ("Ambigram, every break taken", Options::new().indent(2).width(0)),
                ("Ambigram, at a width of 80", Options::new().indent(2)),
                ("Ambigram, compact", Options::new().compact()),
            ];
            if ours(&modes[0].1).map_err(|error| error.to_string())?
                != theirs().map_err(|error| error.to_string())?
            {
                return Err("Ambigram and serde_json give different results".into());
            }
            let jobs = modes.iter().map(|(_, options)| Job::new(|| ours(options)));
            let times = race(ROUNDS, [Job::new(theirs)].into_iter().chain(jobs));

            let mut table = Table::new(
                format!("Laying out {file}, with `#[trusted]` tokens"),
                &["Printer", "ms", "Speed over serde_json"],
            );
            let names = modes.iter().map(|mode| mode.0);
            for (name, &time) in ["serde_json, pretty"].into_iter().chain(names).zip(&times) {
                table.row(name, [milliseconds(time), ratio(times[0], time)]);
            }
            println!("{table}");
        }
        Ok(())
    })
}
