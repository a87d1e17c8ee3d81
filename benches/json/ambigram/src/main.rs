//! The program that `footprint.sh` measures.

fn main() -> std::process::ExitCode {
    json_value::run(|text| json_ambigram::parse(text).map_err(|error| error.to_string()))
}
