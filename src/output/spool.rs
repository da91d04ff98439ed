//! Many files that appear together. They wait without a name, and nobody waits for the disk to have them.
//!
//! A [`WholeFile`](super::whole::WholeFile) each would take two descriptors and a wait for the disk,
//! thousands of times over.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tempfile::{Builder, TempPath};

use super::whole::WriteBack;

/// What a shell would give a new file, before the umask.
const MODE: u32 = 0o666;

/// A file without a name, and its length. Files that are too many to hold open share one.
#[derive(Clone)]
pub struct Spool(Arc<(File, AtomicU64)>);

/// One file's content, as stretches of a spool.
pub struct Spooled {
    spool: Spool,
    is_shared: bool,
    /// Set if it will replace a file, since the renaming then waits for the disk on some file systems.
    write_back: Option<WriteBack>,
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
        let file = open_unnamed(folder_of(path)).or_else(|_| tempfile::tempfile_in(folder_of(path)))?;
        Ok(Spool(Arc::new((file, AtomicU64::new(0)))))
    }
}

impl Spooled {
    /// `path` must not be a link. Without a spool to share it gets one of its own.
    pub fn open(path: PathBuf, shared: Option<&Spool>) -> io::Result<Spooled> {
        // Renaming alone would ignore write protection.
        if let Err(error) = File::options().write(true).open(&path)
            && error.kind() != io::ErrorKind::NotFound
        {
            return Err(error);
        }
        let spool = shared.cloned().map_or_else(|| Spool::beside(&path), Ok)?;
        let write_back = (shared.is_none() && path.exists()).then(WriteBack::default);
        Ok(Spooled { spool, is_shared: shared.is_some(), write_back, stretches: Vec::new(), path })
    }

    /// Gives the content a file of its own beside its place, and closes that.
    pub fn stage(self) -> io::Result<Staged> {
        let (mut builder, folder, spool) = (Builder::new(), folder_of(&self.path), &self.spool.0.0);
        builder.prefix(".dnafind-");
        let linked =
            (!self.is_shared).then(|| builder.make_in(folder, |name| link(spool, name)).ok()).flatten();
        let hidden = match linked {
            Some(linked) => linked.into_temp_path(),
            None => {
                let (mut file, mut bytes) =
                    (builder.permissions(Permissions::from_mode(MODE)).tempfile_in(folder)?, Vec::new());
                for Range { start, end } in self.stretches {
                    bytes.resize((end - start) as usize, 0);
                    spool.read_exact_at(&mut bytes, start)?;
                    file.write_all(&bytes)?;
                }
                file.into_temp_path()
            }
        };
        if let Ok(old) = self.path.metadata() {
            std::fs::set_permissions(&hidden, old.permissions())?;
        }
        Ok(Staged(hidden, self.path))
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
        self.write_back.iter_mut().for_each(|write_back| write_back.note(file, bytes.len()));
        self.stretches.push(start..start + bytes.len() as u64);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file that can be given a name later, which only Linux has.
fn open_unnamed(_folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{OFlags, open};
        Ok(open(_folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, MODE.into())?.into())
    }
    #[cfg(not(target_os = "linux"))]
    Err(io::ErrorKind::Unsupported.into())
}

/// Fails for any file but one from [`open_unnamed`].
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use std::os::fd::AsRawFd;
    Ok(linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}
