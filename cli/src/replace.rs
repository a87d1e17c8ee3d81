//! Replacing a file in one step, so that no reader and no crash ever finds half of it.
//!
//! The new bytes go to a temporary file in the same folder, which is then renamed over the old
//! one. On any failure the temporary file is removed, and the old one is as it was.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

/// Gives the file at `path`, or the one that it links to, the bytes `new` if it still has `old`.
pub fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // A rename asks only for leave to change the folder, so the file's own permissions are tested.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(path)?;

    let path = path.canonicalize()?;
    let folder = path.parent().unwrap_or(&path);
    let mut temporary =
        tempfile::Builder::new().prefix(".ambigram-").tempfile_in(folder).map_err(|error| {
            io::Error::other(format!("no file can be made in its folder: {}", error.kind()))
        })?;
    temporary.as_file_mut().write_all(new)?;
    // A change of owner clears the set-user-ID bit, so the permissions come second.
    copy_owner(&metadata, temporary.as_file());
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;

    if fs::read(&path)? != old {
        return Err(io::Error::other("another program has changed it since it was read"));
    }
    temporary.persist(&path)?;
    Ok(())
}

/// Gives `file` the group and the owner in `metadata`, as far as this user may.
#[cfg(unix)]
fn copy_owner(metadata: &Metadata, file: &File) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(metadata.gid()));
    let _ = fchown(file, Some(metadata.uid()), None);
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) {}
