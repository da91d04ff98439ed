//! The file, pipe or device behind an output.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::spool::Spooled;
use super::stream::{self, Stream};
use super::whole::WholeFile;

/// Where bytes end up.
pub enum Target {
    /// What is written cannot be taken back, and someone may be waiting for it.
    Direct(Box<dyn Write + Send>),
    Whole(WholeFile),
    Spooled(Spooled),
}

impl Target {
    /// `regular` opens a regular file, by its resolved path.
    pub fn open(path: &Path, regular: &dyn Fn(PathBuf) -> io::Result<Target>) -> Result<Target> {
        // Devices, pipes and the process's own descriptors cannot be replaced.
        let direct =
            || anyhow::Ok(Target::Direct(Box::new(Stream::new(File::options().append(true).open(path)?))));
        match (descriptor(path), path.metadata()) {
            (Some(1), _) => Ok(Target::Direct(Box::new(stream::stdout()?))),
            (Some(_), _) => direct(),
            (None, Ok(metadata)) if !metadata.is_file() => direct(),
            (None, Err(error)) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
            _ => {
                ensure!(!path.as_os_str().as_encoded_bytes().ends_with(b"/"), "it names a directory");
                Ok(regular(resolve(path))?)
            }
        }
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Target::Direct(writer) => writer,
            Target::Whole(file) => file,
            Target::Spooled(file) => file,
        }
    }
}

/// `path`, and each link's target in turn, all with their folders resolved.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 40;
    let in_real_folder = |path: PathBuf| {
        let folder = Path::new(".").join(path.parent().unwrap_or(&path)).canonicalize();
        folder.ok().zip(path.file_name()).map_or_else(|| path.clone(), |(folder, name)| folder.join(name))
    };
    let follow = move |link: &PathBuf| Some(in_real_folder(link.parent()?.join(fs::read_link(link).ok()?)));
    std::iter::successors(Some(in_real_folder(path.into())), follow).take(MOST_LINKS)
}

/// The number of the process's own descriptor that `path` leads to, as `/dev/stdout` leads to 1.
pub fn descriptor(path: &Path) -> Option<u32> {
    let folders = ["/dev/fd", "/proc/self/fd"].map(|folder| fs::canonicalize(folder).ok());
    let link =
        links(path).find(|link| folders.iter().flatten().any(|folder| link.parent() == Some(folder)))?;
    link.file_name()?.to_str()?.parse().ok()
}

/// The file that writing to `path` would change, so that a link is written through, not replaced.
pub fn resolve(path: &Path) -> PathBuf {
    links(path).last().unwrap_or_default()
}
