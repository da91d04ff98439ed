//! Where results are written: stdout, or a file that appears whole or not at all.

mod encode;

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use atomic_write_file::AtomicWriteFile;

use crate::progress::Progress;
use crate::text::shown;
use encode::Encoder;

/// Small writes are gathered up to this size.
const BUFFER: usize = 64 * 1024;

pub struct Output {
    name: String,
    encoder: Encoder<Target>,
    buffer: Vec<u8>,
    /// The bar to keep clear of, if what is written may reach a terminal.
    progress: Progress,
}

enum Target {
    Direct(File),
    /// Has no name until it is committed.
    Whole(AtomicWriteFile),
}

pub fn stdout_file() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

impl Output {
    pub fn stdout(progress: &Progress) -> Result<Output> {
        let file = stdout_file().context("cannot write to stdout")?;
        let is_stored = file.metadata().is_ok_and(|metadata| metadata.is_file());
        let progress = if is_stored { Progress::default() } else { progress.clone() };
        Ok(Output {
            name: "stdout".into(),
            encoder: Encoder::Plain(Target::Direct(file)),
            buffer: Vec::new(),
            progress,
        })
    }

    /// A file, compressed if its name says so.
    pub fn create(path: &Path) -> Result<Output> {
        let name = shown(path);
        let encoder = Target::open(path).and_then(|target| Ok(Encoder::for_name(path, target)?));
        let encoder = encoder.with_context(|| format!("cannot write to {name}"))?;
        Ok(Output { name, encoder, buffer: Vec::new(), progress: Progress::default() })
    }

    pub fn is_compressed(&self) -> bool {
        !matches!(self.encoder, Encoder::Plain(_))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if self.buffer.len() + bytes.len() > BUFFER {
            self.flush()?;
        }
        if bytes.len() > BUFFER {
            return self.send(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Passes on what was written, for a reader that is waiting.
    pub fn flush(&mut self) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        let result = if buffer.is_empty() { Ok(()) } else { self.send(&buffer) };
        buffer.clear();
        self.buffer = buffer;
        result
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.progress
            .hide_while(|| self.encoder.write(bytes))
            .with_context(|| format!("cannot write to {}", self.name))
    }

    pub fn finish(self) -> Result<()> {
        Output::finish_all(vec![self], true).map(drop)
    }

    /// Files are kept only if the results are whole, and only once all of them are written.
    /// Returns the names of those that were not.
    pub fn finish_all(outputs: Vec<Output>, is_whole: bool) -> Result<Vec<String>> {
        let mut written = Vec::new();
        for mut output in outputs {
            output.flush()?;
            let target =
                output.encoder.finish().with_context(|| format!("cannot write to {}", output.name))?;
            if let Target::Whole(file) = target {
                written.push((file, output.name));
            }
        }
        for (file, name) in written.extract_if(.., |_| is_whole) {
            file.commit().with_context(|| format!("cannot write to {name}"))?;
        }
        Ok(written.into_iter().map(|(_, name)| name).collect())
    }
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

impl Target {
    fn open(path: &Path) -> Result<Target> {
        // Devices, pipes and the process's own descriptors cannot be replaced.
        let is_descriptor =
            ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
        match path.metadata() {
            Ok(metadata) if is_descriptor || !metadata.is_file() => {
                return Ok(Target::Direct(File::options().append(true).open(path)?));
            }
            Ok(_) => drop(File::options().write(true).open(path)?), // renaming would ignore write protection
            Err(_) => ensure!(!path.as_os_str().as_encoded_bytes().ends_with(b"/"), "it names a directory"),
        }
        Ok(Target::Whole(AtomicWriteFile::open(resolve(path))?))
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Target::Direct(file) => file.write(bytes),
            Target::Whole(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
