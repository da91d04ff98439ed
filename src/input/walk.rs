//! Turns the operands into files: directories are walked, in sorted order.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use walkdir::WalkDir;

use super::is_stdin;

/// A file to search.
pub struct Listed {
    pub path: PathBuf,
    /// Whether the user gave this very path, and not a directory above it.
    pub is_named: bool,
    /// Whether it is a regular file, and not stdin, a pipe or a device.
    pub is_file: bool,
    /// Whether it can be reached.
    pub access: Result<()>,
}

impl Listed {
    pub fn named(path: PathBuf) -> Listed {
        Listed { is_file: !is_stdin(&path) && path.is_file(), path, is_named: true, access: Ok(()) }
    }
}

pub fn is_directory(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

/// Links are followed, since workflow managers stage their inputs as links. Devices and pipes are
/// read only when they are named.
pub fn walk(paths: Vec<PathBuf>) -> impl Iterator<Item = Listed> + Send {
    paths.into_iter().flat_map(|path| {
        let operand = Listed::named(path.clone());
        let is_tree = !operand.is_file && is_directory(&path);
        let tree = is_tree.then(|| WalkDir::new(&path).follow_links(true).sort_by_file_name());
        let found = tree.into_iter().flatten().filter_map(move |entry| {
            let (path, access) = match entry {
                Ok(entry) if entry.file_type().is_file() => (entry.into_path(), Ok(())),
                Ok(_) => return None,
                // A link back up the tree, which has no I/O error, leads to nothing new.
                Err(error) => (error.path().unwrap_or(&path).into(), Err(anyhow!(error.into_io_error()?))),
            };
            Some(Listed { path, is_named: false, is_file: access.is_ok(), access })
        });
        (!is_tree).then_some(operand).into_iter().chain(found)
    })
}
