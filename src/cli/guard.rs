//! Keeps an output from replacing an input, or from being read back as one.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::input::{self, Opened, Reading};
use crate::output::{resolve, stdout_file};
use crate::simd::Level;
use crate::text::shown;

/// A regular file's device and inode, which all its names share.
type Identity = (u64, u64);

#[derive(Clone)]
pub struct Guard {
    inputs: Vec<Identity>,
    stdout: Option<Identity>,
    /// Each output's name, and the file that it will replace.
    outputs: Vec<(Option<PathBuf>, Option<Identity>)>,
}

fn identity(metadata: std::io::Result<Metadata>) -> Option<Identity> {
    metadata.ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

impl Guard {
    pub fn new<'p>(inputs: impl Iterator<Item = &'p PathBuf>) -> Guard {
        let metadata = |path: &PathBuf| {
            if input::is_stdin(path) { input::open_file(path)?.metadata() } else { path.metadata() }
        };
        Guard {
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

    /// Whether a file found in a directory is this run's own output. If it is one that would be
    /// searched and then replaced, that is an error.
    pub fn skips(&self, path: &Path) -> Result<bool> {
        let is_output = |file: &Identity| self.outputs.iter().any(|(_, output)| *output == Some(*file));
        let Some(file) = identity(path.metadata()).filter(is_output) else { return Ok(false) };
        if self.stdout != Some(file) && is_sequence_file(path) {
            bail!("{} is also an input; write to a file outside the directory", shown(path));
        }
        Ok(true)
    }
}

pub fn is_sequence_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
        && matches!(input::open(path, &Reading::new(Level::Portable, false)), Ok(Opened::Text(input)) if !input.is_doubtful)
}
