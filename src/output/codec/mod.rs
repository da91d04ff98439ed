//! Compresses output in pieces that need nothing of each other, and joins them into one file.

mod bgzf;
mod bzip2;
mod xz;

use std::io::{self, Write};
use std::path::Path;

/// A compression format.
#[derive(Clone, Copy)]
pub enum Codec {
    Bgzf,
    Zstd,
    Xz,
    Bzip2,
}

impl Codec {
    /// The format that a file's name asks for.
    pub fn for_name(path: &Path) -> Option<Codec> {
        match path.extension()?.to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"bgz" | b"bgzf" => Some(Codec::Bgzf),
            b"zst" | b"zstd" => Some(Codec::Zstd),
            b"xz" => Some(Codec::Xz),
            b"bz2" => Some(Codec::Bzip2),
            _ => None,
        }
    }

    /// The most bytes in a piece: enough that starting afresh costs little in size or time.
    pub fn piece_size(self) -> usize {
        match self {
            Codec::Bgzf => 4 * bgzf::MEMBER,
            Codec::Zstd | Codec::Xz => 2 << 20,
            Codec::Bzip2 => bzip2::BLOCK,
        }
    }

    /// Compresses one piece, on any thread.
    pub fn compress(self, piece: &[u8]) -> io::Result<Vec<u8>> {
        match self {
            Codec::Bgzf => bgzf::compress(piece),
            Codec::Zstd => {
                let mut compressor = zstd::bulk::Compressor::new(0)?;
                compressor.include_checksum(true)?;
                compressor.compress(piece)
            }
            Codec::Xz => xz::compress(piece),
            Codec::Bzip2 => bzip2::compress(piece),
        }
    }

    pub fn joiner(self) -> Box<dyn Joiner> {
        match self {
            Codec::Bgzf => Box::new(EndToEnd(bgzf::END_MARKER)),
            Codec::Zstd => Box::new(EndToEnd(b"")),
            Codec::Xz => Box::<xz::Stream>::default(),
            Codec::Bzip2 => Box::<bzip2::Stream>::default(),
        }
    }
}

/// Writes compressed pieces, in order, as one file. It gets at least one, and only a sole piece may be empty.
pub trait Joiner: Send {
    fn append(&mut self, compressed: &[u8], file: &mut dyn Write) -> io::Result<()>;

    fn finish(&mut self, file: &mut dyn Write) -> io::Result<()>;
}

/// For the formats whose readers all go on from one piece to the next. These bytes end the file.
struct EndToEnd(&'static [u8]);

impl Joiner for EndToEnd {
    fn append(&mut self, compressed: &[u8], file: &mut dyn Write) -> io::Result<()> {
        file.write_all(compressed)
    }

    fn finish(&mut self, file: &mut dyn Write) -> io::Result<()> {
        file.write_all(self.0)
    }
}
