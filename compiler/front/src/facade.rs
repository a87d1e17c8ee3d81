//! The name that the user's manifest gives the `ambigram` crate.
//!
//! A derive has no `$crate`. Every user would wait for a TOML parser to build, so this reads only
//! the lines that name dependencies. `#[ambigram(crate = path)]` serves where that is not enough.

use ambigram_model::context::Package;
use std::path::Path;

/// The name of the crate in the package that is being built.
pub fn name(package: Package) -> String {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR");
    let name =
        folder.map_or(package.name().into(), |folder| name_in(folder.as_ref(), package.name()));
    name.replace('-', "_")
}

fn name_in(folder: &Path, package: &str) -> String {
    let read = |folder: &Path| std::fs::read_to_string(folder.join("Cargo.toml")).ok();
    let own = dependencies(&read(folder).unwrap_or_default(), package);
    let inherited = || {
        let root = folder.ancestors().filter_map(read).find(|text| text.contains("[workspace"))?;
        let is_used = |name: &String| own.iter().any(|used| !used.is_shared && used.name == *name);
        let shared =
            dependencies(&root, package).into_iter().filter(|line| line.is_shared && line.renames);
        shared.map(|line| line.name).find(is_used)
    };
    let mut used = own.iter().filter(|line| !line.is_shared);
    if used.clone().any(|line| line.name == package) {
        return package.into();
    }
    let renamed = used.find(|line| line.renames).map(|line| line.name.clone());
    renamed.or_else(inherited).unwrap_or(package.into())
}

/// A line that says something of a dependency.
struct Line {
    name: String,
    /// Whether it says that the package is ours.
    renames: bool,
    /// Whether it is in the table of the workspace.
    is_shared: bool,
}

fn dependencies(manifest: &str, package: &str) -> Vec<Line> {
    let (mut lines, mut table, mut key, mut depth) = (Vec::new(), String::new(), String::new(), 0);
    for line in manifest.lines() {
        let line = line.split('#').next().unwrap_or_default().replace([' ', '\t', '"', '\''], "");
        if depth == 0 && line.starts_with('[') {
            table = line.trim_matches(['[', ']']).into();
            continue;
        }
        if depth == 0 {
            key = format!("{table}.{}", line.split('=').next().unwrap_or_default());
        }
        depth = (depth + line.matches('{').count()).saturating_sub(line.matches('}').count());
        let mut path = key.split('.').skip_while(|part| !part.ends_with("dependencies"));
        let Some(name) = path.nth(1).filter(|name| !name.is_empty()) else { continue };
        let mut settings = line.split(['{', '}', ',', '.']);
        lines.push(Line {
            name: name.into(),
            renames: settings.any(|setting| setting.strip_prefix("package=") == Some(package)),
            is_shared: key.starts_with("workspace."),
        });
    }
    lines
}

#[cfg(test)]
mod tests {
    /// The name in a member of a workspace, given the two manifests.
    fn name(root: &str, member: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        let inner = folder.path().join("member");
        std::fs::create_dir(&inner).unwrap();
        std::fs::write(folder.path().join("Cargo.toml"), format!("[workspace]\n{root}")).unwrap();
        std::fs::write(inner.join("Cargo.toml"), member).unwrap();
        super::name_in(&inner, "ambigram").replace('-', "_")
    }

    #[test]
    fn every_way_to_rename_is_found() {
        for manifest in [
            "[dependencies]\nserde = \"1\"\nboth-ways = { version = \"0.1\", package = \"ambigram\" }",
            "[dev-dependencies.both-ways]\r\npath = \"..\"\r\npackage = 'ambigram' # ours\r\n",
            "[target.'cfg(unix)'.dependencies]\nboth_ways.package = \"ambigram\"",
            "[dependencies]\nboth-ways = {\n  path = \"..\",\n  package = \"ambigram\",\n}",
        ] {
            assert_eq!(name("", manifest), "both_ways", "{manifest}");
        }
        let root = "[workspace.dependencies]\nways = { package = \"ambigram\", path = \"..\" }";
        assert_eq!(name(root, "[dependencies]\nways.workspace = true"), "ways");
        assert_eq!(name(root, "[dependencies]\nserde = \"1\""), "ambigram");
    }

    #[test]
    fn the_own_name_wins_and_other_packages_do_not_count() {
        for manifest in [
            "[dependencies]\nold = { package = \"ambigram\" }\nambigram = \"0.1\"",
            "[dependencies]\ntool = { package = \"ambigram-cli\" }",
            "[dependencies]\n# old = { package = \"ambigram\" }",
            "[package.metadata.tool]\npackage = \"ambigram\"",
        ] {
            assert_eq!(name("", manifest), "ambigram", "{manifest}");
        }
    }
}
