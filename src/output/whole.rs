//! A file that gets its new content whole or not at all.

use std::io::{self, Write};
use std::ops::Range;
use std::path::PathBuf;

use atomic_write_file::AtomicWriteFile;

/// The disk is set to work after this many bytes, so that a commit has little left to wait for.
const WRITE_BACK: u64 = 2 << 20;

/// Holds what is written under no name until it is committed.
pub struct WholeFile {
    file: AtomicWriteFile,
    /// The bytes that the disk has not been told of.
    recent: Range<u64>,
}

impl WholeFile {
    pub fn open(path: PathBuf) -> io::Result<WholeFile> {
        Ok(WholeFile { file: AtomicWriteFile::open(path)?, recent: 0..0 })
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.commit()
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        self.recent.end += count as u64;
        if self.recent.end - self.recent.start >= WRITE_BACK {
            // This advice starts the writing without waiting for it, and spares pages that are being written.
            #[cfg(target_os = "linux")]
            let _ = rustix::fs::fadvise(
                self.file.as_file(),
                self.recent.start,
                None,
                rustix::fs::Advice::DontNeed,
            );
            self.recent.start = self.recent.end;
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
