//! Where results are written: stdout, or a file that appears whole or not at all.

mod codec;
mod outbox;
mod stream;
mod target;
mod whole;

use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};

use crate::text::shown;
use codec::Codec;
use outbox::Archive;
pub use outbox::Outbox;
pub use stream::{Stream, is_closed_stdout, stdout, stdout_file};
use target::Target;
pub use target::{descriptor, resolve};

/// Small writes are gathered up to this size.
const BUFFER: usize = 64 * 1024;

/// A buffered writer whose errors name it. If it is dropped unfinished, a file that it replaces stays as it was.
pub struct Output {
    name: String,
    buffer: Vec<u8>,
    route: Route,
}

/// Whether bytes go straight to their target, or by way of the [`Outbox`].
enum Route {
    Plain(Target),
    /// Pieces have a fixed size, so the file is the same however the threads shared the work.
    Compressed {
        archive: Arc<Archive>,
        outbox: Outbox,
        piece_size: usize,
        is_begun: bool,
    },
}

impl Output {
    /// stdout, or what stands in for it.
    pub fn stdout(writer: Box<dyn Write + Send>) -> Output {
        Output { name: "stdout".into(), buffer: Vec::new(), route: Route::Plain(Target::Direct(writer)) }
    }

    /// A file. If its name says so it is compressed, by whichever threads serve the outbox.
    pub fn create(path: &Path, outbox: &Outbox) -> Result<Output> {
        let name = shown(path);
        let target = Target::open(path).with_context(|| format!("cannot write to {name}"))?;
        let route = match Codec::for_name(path) {
            None => Route::Plain(target),
            Some(codec) => {
                // One reader may take two pipes in step, so neither may be kept far behind.
                let most = if matches!(target, Target::Direct(_)) { BUFFER - 256 } else { usize::MAX };
                let archive =
                    Archive { name: name.clone(), codec, file: Mutex::new((codec.joiner(), target)) };
                let (archive, piece_size) = (Arc::new(archive), codec.piece_size().min(most));
                Route::Compressed { archive, outbox: outbox.clone(), piece_size, is_begun: false }
            }
        };
        Ok(Output { name, buffer: Vec::new(), route })
    }

    pub fn is_compressed(&self) -> bool {
        matches!(self.route, Route::Compressed { .. })
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        match &mut self.route {
            Route::Plain(_) if self.buffer.len() + bytes.len() <= BUFFER => {}
            Route::Plain(target) => {
                let large = if bytes.len() > BUFFER / 2 { std::mem::take(&mut bytes) } else { &[] };
                let sent =
                    [&self.buffer, large].into_iter().try_for_each(|bytes| target.writer().write_all(bytes));
                self.buffer.clear();
                sent.with_context(|| format!("cannot write to {}", self.name))?;
            }
            Route::Compressed { archive, outbox, piece_size, is_begun } => {
                while let Some(filling) = bytes.split_off(..*piece_size - self.buffer.len()) {
                    self.buffer.extend_from_slice(filling);
                    *is_begun = true;
                    outbox.push(archive, &mut self.buffer)?;
                    self.buffer.reserve_exact(*piece_size);
                }
            }
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Passes on what was written, for a reader that is waiting. Compressed output waits for a whole piece.
    pub fn flush(&mut self) -> Result<()> {
        let Route::Plain(target) = &mut self.route else { return Ok(()) };
        let sent = target.writer().write_all(&self.buffer);
        self.buffer.clear();
        sent.with_context(|| format!("cannot write to {}", self.name))
    }

    pub fn finish(self) -> Result<()> {
        Output::finish_all(vec![self], true).map(drop)
    }

    /// Files are kept only if the results are whole, and only once all of them are written.
    /// Returns the names of those that were not.
    pub fn finish_all(outputs: Vec<Output>, is_whole: bool) -> Result<Vec<String>> {
        let mut written = Vec::new();
        for output in outputs {
            let name = output.name.clone();
            if let Target::Whole(file) = output.close()? {
                written.push((file, name));
            }
        }
        for (file, name) in written.extract_if(.., |_| is_whole) {
            file.commit().with_context(|| format!("cannot write to {name}"))?;
        }
        Ok(written.into_iter().map(|(_, name)| name).collect())
    }

    /// Writes all that is left.
    fn close(mut self) -> Result<Target> {
        self.flush()?;
        match self.route {
            Route::Plain(target) => Ok(target),
            Route::Compressed { archive, outbox, is_begun, .. } => {
                if !is_begun || !self.buffer.is_empty() {
                    outbox.push(&archive, &mut self.buffer)?;
                }
                outbox.drain()?;
                let archive = Arc::into_inner(archive).expect("a drained outbox holds no piece");
                let (mut joiner, mut target) =
                    archive.file.into_inner().unwrap_or_else(PoisonError::into_inner);
                joiner.finish(target.writer()).with_context(|| format!("cannot write to {}", self.name))?;
                Ok(target)
            }
        }
    }
}
