//! The program that `footprint.sh` measures, with the generator and its errors linked in.

fn main() -> std::process::ExitCode {
    json_value::run(|text| {
        let value = json_ambigram::parse(text).map_err(|error| error.to_string())?;
        println!("{}", json_ambigram::generate(&value).map_err(|error| error.to_string())?);
        Ok(value)
    })
}
