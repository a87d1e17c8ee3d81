//! Times the JSON and Lua grammars with `contextual;` added, beside the same grammars without it.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::json::FILES;
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 51;

/// Adds a row for a job that is done on all the `inputs` without `contextual;`, and then with it.
fn compare<'a, I, T: PartialEq>(
    table: &mut Table,
    name: String,
    inputs: &'a [I],
    plain: impl Fn(&'a I) -> T,
    contextual: impl Fn(&'a I) -> T,
) -> Result<(), String> {
    if inputs.iter().any(|input| plain(input) != contextual(input)) {
        return Err(format!("the two grammars disagree: {name}"));
    }
    let jobs = [
        Job::new(|| black_box(inputs).iter().map(&plain).collect::<Vec<_>>()),
        Job::new(|| black_box(inputs).iter().map(&contextual).collect::<Vec<_>>()),
    ];
    let times = race(ROUNDS, jobs);
    table.row(&name, [milliseconds(times[0]), milliseconds(times[1]), ratio(times[1], times[0])]);
    Ok(())
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let header = ["Job", "ms without", "ms with", "Time over without"];
        let mut table = Table::new("Adding `contextual;`".to_owned(), &header);
        for file in FILES {
            let texts = [corpus::json(file)?];
            let values = [json_ambigram::parse(&texts[0]).map_err(|error| error.to_string())?];
            compare(
                &mut table,
                format!("parsing {file}"),
                &texts,
                |text| json_ambigram::parse(text),
                |text| contextual::json::parse(text),
            )?;
            let name = format!("generating {file}");
            compare(
                &mut table,
                name,
                &values,
                json_ambigram::generate,
                contextual::json::generate,
            )?;
        }
        let texts = corpus::lua()?;
        let trees: Vec<_> = texts.iter().flat_map(|text| lua_ambigram::parse(text)).collect();
        compare(
            &mut table,
            "parsing Lua".to_owned(),
            &texts,
            |text| lua_ambigram::parse(text),
            |text| contextual::lua::parse(text),
        )?;
        let name = "generating Lua".to_owned();
        compare(&mut table, name, &trees, lua_ambigram::generate, contextual::lua::generate)?;
        println!("{table}");
        Ok(())
    })
}
