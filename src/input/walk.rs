//! Turns the operands into files: directories are walked, in sorted order.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use walkdir::WalkDir;

use super::is_stdin;

pub struct Entry {
    pub path: PathBuf,
    /// Whether the user gave this very path, and not a directory above it.
    pub is_named: bool,
    /// Whether it can be reached.
    pub access: Result<()>,
}

pub fn is_directory(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

/// Links are followed, since workflow managers stage their inputs as links. Devices and pipes are
/// read only when they are named.
pub fn walk(paths: &[PathBuf]) -> impl Iterator<Item = Entry> {
    paths.iter().flat_map(|path| {
        let tree = is_directory(path).then(|| WalkDir::new(path).follow_links(true).sort_by_file_name());
        let named = tree.is_none().then(|| Entry { path: path.clone(), is_named: true, access: Ok(()) });
        let found = tree.into_iter().flatten().filter_map(|entry| {
            let (path, access) = match entry {
                Ok(entry) if entry.file_type().is_file() => (entry.into_path(), Ok(())),
                Ok(_) => return None,
                // A link back up the tree, which has no I/O error, leads to nothing new.
                Err(error) => (error.path().unwrap_or(path).into(), Err(anyhow!(error.into_io_error()?))),
            };
            Some(Entry { path, is_named: false, access })
        });
        named.into_iter().chain(found)
    })
}
