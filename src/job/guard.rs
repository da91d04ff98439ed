//! Keeps an output from replacing an input, or from being read back as one.

use std::fmt;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::input::{self, Opened, ReadOptions};
use crate::output::{descriptor, resolve, stdout_file};
use crate::simd::Level;
use crate::text::shown;

/// A regular file's device and inode, which all its names share.
type Identity = (u64, u64);

/// Knows the files of one run by their identity, whatever names they go by.
pub struct OverwriteGuard {
    inputs: Vec<Identity>,
    stdout: Option<Identity>,
    /// Each output's name, and the file that it will replace.
    outputs: Vec<(Option<PathBuf>, Option<Identity>)>,
}

/// Why a file in a directory is not searched.
#[derive(Debug)]
pub(super) enum Skipped {
    NoSequence,
    /// The run itself writes it.
    OwnOutput,
    /// The run would replace it, though it holds sequence.
    WouldBeLost,
}

impl fmt::Display for Skipped {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "it was not searched")
    }
}

fn identity(metadata: std::io::Result<Metadata>) -> Option<Identity> {
    metadata.ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

impl OverwriteGuard {
    pub fn new<'p>(inputs: impl Iterator<Item = &'p PathBuf>) -> OverwriteGuard {
        let metadata = |path: &PathBuf| {
            if input::is_stdin(path) { input::open_file(path)?.metadata() } else { path.metadata() }
        };
        OverwriteGuard {
            inputs: inputs.map(metadata).filter_map(identity).collect(),
            stdout: None,
            outputs: Vec::new(),
        }
    }

    /// `None` is stdout.
    pub fn add_output(&mut self, path: Option<&Path>) -> Result<()> {
        let name = path.map_or("stdout".into(), shown);
        let file = identity(path.map_or_else(|| stdout_file()?.metadata(), Path::metadata));
        ensure!(
            file.is_none_or(|file| !self.inputs.contains(&file)),
            "{name} is also an input; write to another file"
        );
        let path = path.filter(|path| descriptor(path) != Some(1));
        let resolved = path.map(resolve);
        let is_repeated = self.outputs.iter().any(|(other, _)| *other == resolved);
        ensure!(
            !is_repeated || path == Some(Path::new("/dev/null")),
            "{name} is given for two outputs; name two files"
        );
        if path.is_none() {
            self.stdout = file;
        }
        self.outputs.push((resolved, file));
        Ok(())
    }

    /// Why a file that was found in a directory must not be searched, if it is one of the outputs.
    pub(super) fn skips(&self, path: &Path) -> Option<Skipped> {
        let mut existing = self.outputs.iter().filter_map(|(_, file)| *file).peekable();
        existing.peek()?;
        let file = identity(path.metadata()).filter(|file| existing.any(|output| output == *file))?;
        Some(if self.stdout != Some(file) && is_sequence_file(path) {
            Skipped::WouldBeLost
        } else {
            Skipped::OwnOutput
        })
    }
}

/// Whether a file holds something that a user would miss.
pub fn is_sequence_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
        && matches!(input::open(path, &ReadOptions::new(Level::Portable, false)), Ok(Opened::Text(input)) if !input.is_doubtful)
}
