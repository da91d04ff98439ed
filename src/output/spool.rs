//! Files that are too many to hold open. Their bytes wait in one file without a name.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tempfile::TempPath;

/// The file that many share, and its length.
#[derive(Clone)]
pub struct Spool(Arc<(File, AtomicU64)>);

/// One file's content, as stretches of a spool.
pub struct Spooled {
    spool: Spool,
    stretches: Vec<Range<u64>>,
    path: PathBuf,
}

/// A whole file under a hidden name, which is removed unless it is committed.
pub struct Staged(TempPath, PathBuf);

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

impl Spool {
    /// On the same disk as this file, whose path has been resolved.
    pub fn beside(path: &Path) -> io::Result<Spool> {
        Ok(Spool(Arc::new((tempfile::tempfile_in(folder_of(path))?, AtomicU64::new(0)))))
    }

    /// `path` must not be a link.
    pub fn open(&self, path: PathBuf) -> io::Result<Spooled> {
        // Renaming alone would ignore write protection.
        match File::options().write(true).open(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(Spooled { spool: self.clone(), stretches: Vec::new(), path }),
        }
    }
}

impl Spooled {
    /// Copies the content to a file of its own beside its place, and closes that.
    pub fn stage(self) -> io::Result<Staged> {
        let mut builder = tempfile::Builder::new();
        let mut file = builder
            .prefix(".dnafind-")
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder_of(&self.path))?;
        if let Ok(old) = self.path.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        let mut bytes = Vec::new();
        for Range { start, end } in self.stretches {
            bytes.resize((end - start) as usize, 0);
            self.spool.0.0.read_exact_at(&mut bytes, start)?;
            file.write_all(&bytes)?;
        }
        Ok(Staged(file.into_temp_path(), self.path))
    }
}

impl Staged {
    pub fn commit(self) -> io::Result<()> {
        Ok(self.0.persist(self.1)?)
    }
}

impl Write for Spooled {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (file, length) = &*self.spool.0;
        let start = length.fetch_add(bytes.len() as u64, Relaxed);
        file.write_all_at(bytes, start)?;
        self.stretches.push(start..start + bytes.len() as u64);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
