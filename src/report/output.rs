//! Where results are written.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;

use anyhow::{Context, Result};

use crate::progress::Progress;

/// Small writes are gathered up to this size.
const BUFFER: usize = 64 * 1024;

pub struct Output {
    file: File,
    buffer: Vec<u8>,
    /// The bar to keep clear of, if what is written may reach a terminal.
    progress: Progress,
}

impl Output {
    pub fn stdout(progress: &Progress) -> Result<Output> {
        let file = File::from(io::stdout().as_fd().try_clone_to_owned().context("cannot write to stdout")?);
        let is_stored = file.metadata().is_ok_and(|metadata| metadata.is_file());
        let progress = if is_stored { Progress::default() } else { progress.clone() };
        Ok(Output { file, buffer: Vec::new(), progress })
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
        if self.buffer.is_empty() {
            return Ok(());
        }
        let result = self.send(&self.buffer);
        self.buffer.clear();
        result
    }

    fn send(&self, bytes: &[u8]) -> Result<()> {
        self.progress.hide_while(|| (&self.file).write_all(bytes)).context("cannot write to stdout")
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()
    }
}
