//! The name that the user's manifest gives the `ambigram` crate.
//!
//! A derive has no `$crate`, so this looks for a dependency that renames the package.
//! `#[ambigram(crate = path)]` serves where that is not enough.

mod manifest;

use ambigram_model::context::Package;
use manifest::Key;
use std::path::Path;

/// The name of the crate in the package that is being built.
pub fn name(package: Package) -> String {
    let name = match std::env::var_os("CARGO_MANIFEST_DIR") {
        Some(folder) => name_in(folder.as_ref(), package.name()),
        None => package.name().into(),
    };
    name.replace('-', "_")
}

/// The name under which the manifest in `folder` depends on `package`.
fn name_in(folder: &Path, package: &str) -> String {
    let own = read_manifest(folder);
    if depends_on(&own, package) {
        return package.into();
    }
    for key in &own {
        if let Some([name, setting]) = within_dependencies(&key.path)
            && renames(setting, key, package)
        {
            return name.clone();
        }
    }
    for key in &workspace_manifest(folder) {
        if let [workspace, table, name, setting] = &key.path[..]
            && workspace == "workspace"
            && table == "dependencies"
            && renames(setting, key, package)
            && depends_on(&own, name)
        {
            return name.clone();
        }
    }
    package.into()
}

/// The keys of the manifest in `folder`. One that is missing or malformed has none.
fn read_manifest(folder: &Path) -> Vec<Key> {
    let text = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
    manifest::keys(&text).unwrap_or_default()
}

/// The keys of the nearest manifest, in `folder` or above it, that has a table `workspace`.
fn workspace_manifest(folder: &Path) -> Vec<Key> {
    for ancestor in folder.ancestors() {
        let keys = read_manifest(ancestor);
        for key in &keys {
            if key.path[0] == "workspace" {
                return keys;
            }
        }
    }
    Vec::new()
}

/// The rest of a path that leads into one of a package's own tables of dependencies.
fn within_dependencies(mut path: &[String]) -> Option<&[String]> {
    if let [target, _platform, rest @ ..] = path
        && target == "target"
    {
        path = rest;
    }
    let (table, rest) = path.split_first()?;
    match table.as_str() {
        "dependencies" | "dev-dependencies" | "build-dependencies" => Some(rest),
        // Editions before 2024 allow these spellings.
        "dev_dependencies" | "build_dependencies" => Some(rest),
        _ => None,
    }
}

fn depends_on(manifest: &[Key], dependency: &str) -> bool {
    for key in manifest {
        if matches!(within_dependencies(&key.path), Some([name, ..]) if name == dependency) {
            return true;
        }
    }
    false
}

/// Whether `key`, which is this `setting` of a dependency, says that the dependency is `package`.
fn renames(setting: &str, key: &Key, package: &str) -> bool {
    setting == "package" && matches!(&key.string, Some(string) if string == package)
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
            "[dependencies]\n\"both-ways\" = { git = \"a#b\", package = \"ambigram\" }",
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
            "[package.metadata.dependencies]\nold = { package = \"ambigram\" }",
            "[package]\ndescription = '''\n[dependencies]\nold.package = \"ambigram\"\n'''",
        ] {
            assert_eq!(name("", manifest), "ambigram", "{manifest}");
        }
    }
}
