//! A file that gets its new content whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::ops::Range;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use atomic_write_file::AtomicWriteFile;

/// The temporary name is the file's own and a few signs more, which must stay within the system's limit.
const LONGEST_NAME: usize = 128;

/// The disk is set to work after this many bytes, so that a commit has little left to wait for.
const WRITE_BACK: u64 = 2 << 20;

/// Holds what is written under no name until it is committed.
pub struct WholeFile {
    draft: Draft,
    write_back: WriteBack,
}

/// Has the disk write a growing file. It holds the bytes that the disk has not been told of.
#[derive(Default)]
pub struct WriteBack(Range<u64>);

impl WriteBack {
    /// So many more bytes were written.
    pub fn note(&mut self, _file: &File, count: usize) {
        let WriteBack(recent) = self;
        recent.end += count as u64;
        if recent.end - recent.start >= WRITE_BACK {
            // This advice starts the writing without waiting for it, and spares pages that are being written.
            #[cfg(target_os = "linux")]
            let _ = rustix::fs::fadvise(_file, recent.start, None, rustix::fs::Advice::DontNeed);
            recent.start = recent.end;
        }
    }
}

/// The new content, and how it gets to its place.
enum Draft {
    /// Takes the file's place.
    Renamed(AtomicWriteFile),
    /// The same, by way of a short name beside it.
    RenamedTwice { file: AtomicWriteFile, short: PathBuf, path: PathBuf },
    /// Is copied into the file, where that has other names or its folder may not be changed.
    Copied { spool: File, file: File },
}

impl WholeFile {
    /// `path` must not be a link.
    pub fn open(path: PathBuf) -> io::Result<WholeFile> {
        Ok(WholeFile { draft: Draft::open(path)?, write_back: WriteBack::default() })
    }

    /// Waits until the disk has the content, as a commit does too.
    pub fn sync(&self) -> io::Result<()> {
        self.draft.file().sync_all()
    }

    pub fn commit(self) -> io::Result<()> {
        self.draft.commit()
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.draft.file().write(bytes)?;
        self.write_back.note(self.draft.file(), count);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Draft {
    fn open(path: PathBuf) -> io::Result<Draft> {
        // Renaming alone would ignore write protection.
        let file = match File::options().write(true).open(&path) {
            Ok(file) => file,
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Draft::renamed(path),
            Err(error) => return Err(error),
        };
        let spool = path.parent().and_then(|folder| tempfile::tempfile_in(folder).ok());
        let (old, new) = (file.metadata()?, spool.as_ref().map(File::metadata).transpose()?);
        // A new file could not be given to another owner, or take the place of one that is mounted there.
        let is_replaceable = old.nlink() == 1
            && new.is_some_and(|new| new.dev() == old.dev() && (new.uid() == old.uid() || new.uid() == 0));
        if is_replaceable {
            return Draft::renamed(path);
        }
        Ok(Draft::Copied { spool: spool.map_or_else(tempfile::tempfile, Ok)?, file })
    }

    fn renamed(path: PathBuf) -> io::Result<Draft> {
        if path.file_name().is_none_or(|name| name.len() <= LONGEST_NAME) {
            return AtomicWriteFile::open(path).map(Draft::Renamed);
        }
        let short = path.with_file_name(format!(".dnafind-{}-{:x}", std::process::id(), fastrand::u64(..)));
        let file = AtomicWriteFile::open(&short)?;
        if let Ok(old) = path.metadata() {
            file.set_permissions(old.permissions())?;
        }
        Ok(Draft::RenamedTwice { file, short, path })
    }

    fn file(&self) -> &File {
        match self {
            Draft::Renamed(file) | Draft::RenamedTwice { file, .. } => file.as_file(),
            Draft::Copied { spool, .. } => spool,
        }
    }

    fn commit(self) -> io::Result<()> {
        match self {
            Draft::Renamed(file) => file.commit(),
            Draft::RenamedTwice { file, short, path } => {
                file.commit()?;
                fs::rename(&short, path).inspect_err(|_| drop(fs::remove_file(&short)))
            }
            Draft::Copied { mut spool, mut file } => {
                spool.rewind()?;
                let length = io::copy(&mut spool, &mut file)?;
                file.set_len(length)
            }
        }
    }
}
