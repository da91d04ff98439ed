//! The file, pipe or device behind an output.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::whole::WholeFile;

/// Where bytes end up.
pub enum Target {
    /// What is written cannot be taken back, and someone may be waiting for it.
    Direct(Box<dyn Write + Send>),
    Whole(WholeFile),
}

impl Target {
    pub fn open(path: &Path) -> Result<Target> {
        // Devices, pipes and the process's own descriptors cannot be replaced.
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
        match path.metadata() {
            Ok(metadata) if is_descriptor || !metadata.is_file() => {
                return Ok(Target::Direct(Box::new(File::options().append(true).open(path)?)));
            }
            Ok(_) => drop(File::options().write(true).open(path)?), // renaming would ignore write protection
            Err(_) => ensure!(!path.as_os_str().as_encoded_bytes().ends_with(b"/"), "it names a directory"),
        }
        Ok(Target::Whole(WholeFile::open(resolve(path))?))
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Target::Direct(writer) => writer,
            Target::Whole(file) => file,
        }
    }
}

/// The process's stdout, without the standard library's line buffer.
pub fn stdout_file() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// The file that writing to `path` would change, so that a link is written through, not replaced.
pub fn resolve(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let last =
        std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default();
    let folder = Path::new(".").join(last.parent().unwrap_or(&last)).canonicalize();
    folder.ok().zip(last.file_name()).map_or_else(|| last.clone(), |(folder, name)| folder.join(name))
}
