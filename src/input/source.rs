//! Hands out an input's bytes in numbered blocks, to many threads at once.

use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use memmap2::{Mmap, UncheckedAdvice};

use super::Reading;
use super::decode::bgzf::{self, Members, Rest};
use super::decode::{Stream, read_some};
use crate::chunk::Chunk;

pub struct Source<'a> {
    kind: Kind<'a>,
    /// Where block 0 begins.
    start: u64,
    next_block: AtomicU64,
    progress: Arc<AtomicU64>,
    lacks_end_marker: AtomicBool,
}

enum Kind<'a> {
    Memory(Cow<'a, [u8]>),
    Mapped(Mmap),
    /// Each thread reads its own block, so the bytes arrive in the cache of the core that needs them.
    File(File, u64),
    /// Threads take turns to read. `None` once it has ended.
    Stream(Mutex<Option<Feed<'a>>>),
    Stored(Box<dyn Stored>),
}

/// Records that need no parsing, as in an index. Their blocks have no bytes.
pub trait Stored: Send + Sync {
    /// How many blocks of about `size` letters there are: at least one.
    fn blocks(&self, size: usize) -> u64;

    /// Adds a block's records to `chunk`, as a parser would. `buffer` is working memory.
    fn fill(&self, block: u64, size: usize, buffer: &mut Vec<u8>, chunk: &mut Chunk) -> io::Result<()>;
}

pub enum Feed<'a> {
    Bytes(Stream<'a>),
    /// Read in turns, but decoded side by side.
    Bgzf(Members<'a>),
}

/// One thread's memory for its blocks.
#[derive(Default)]
pub struct Buffers {
    bytes: Vec<u8>,
    packed: Vec<u8>,
}

pub struct Block<'b> {
    pub number: u64,
    pub bytes: &'b [u8],
    /// Set on the last block: how the input ended.
    pub end: Option<io::Result<()>>,
}

impl<'a> Source<'a> {
    fn new(kind: Kind<'a>, reading: &Reading) -> Source<'a> {
        let (next_block, lacks_end_marker) = Default::default();
        Source { kind, start: 0, next_block, progress: reading.progress.clone(), lacks_end_marker }
    }

    pub fn memory(bytes: Cow<'a, [u8]>, reading: &Reading) -> Source<'a> {
        Source::new(Kind::Memory(bytes), reading)
    }

    pub fn mapped(file: &File, reading: &Reading) -> io::Result<Source<'a>> {
        #[allow(unsafe_code)]
        // SAFETY: sound unless another process changes the file, a risk that `--mmap` documents.
        let map = unsafe { Mmap::map(file)? };
        Ok(Source::new(Kind::Mapped(map), reading))
    }

    pub fn file(file: File, length: u64, reading: &Reading) -> Source<'a> {
        Source::new(Kind::File(file, length), reading)
    }

    pub fn stream(feed: Feed<'a>, reading: &Reading) -> Source<'a> {
        Source::new(Kind::Stream(Mutex::new(Some(feed))), reading)
    }

    pub fn stored(stored: impl Stored + 'static, reading: &Reading) -> Source<'a> {
        Source::new(Kind::Stored(Box::new(stored)), reading)
    }

    /// How many blocks there are, if that is known.
    pub fn blocks(&self, size: usize) -> Option<u64> {
        match &self.kind {
            Kind::Stored(stored) => Some(stored.blocks(size)),
            _ => self.length().map(|length| length.div_ceil(size as u64)),
        }
    }

    /// Leaves out the first bytes of any source but a plain stream.
    pub fn skip(self, bytes: usize) -> Source<'a> {
        Source { start: bytes as u64, ..self }
    }

    fn length(&self) -> Option<u64> {
        match &self.kind {
            Kind::Memory(bytes) => Some(bytes.len() as u64),
            Kind::Mapped(map) => Some(map.len() as u64),
            Kind::File(_, length) => Some(*length),
            Kind::Stream(_) | Kind::Stored(_) => None,
        }
    }

    /// The next block, of up to `size` bytes; all callers must ask for the same size.
    pub fn next<'b>(&'b self, size: usize, buffers: &'b mut Buffers, chunk: &mut Chunk) -> Option<Block<'b>> {
        if let Kind::Stored(stored) = &self.kind {
            let number = self.next_block.fetch_add(1, Relaxed);
            let blocks_left = stored.blocks(size).checked_sub(number + 1)?;
            let filled = stored.fill(number, size, &mut buffers.bytes, chunk);
            return Some(Block {
                number,
                bytes: &[],
                end: (blocks_left == 0 || filled.is_err()).then_some(filled),
            });
        }
        if let Kind::Stream(stream) = &self.kind {
            return self.next_from_stream(stream, size, buffers);
        }
        let length = self.length()?;
        let number = self.next_block.fetch_add(1, Relaxed);
        let from = self.start + number * size as u64;
        if number > 0 && from >= length {
            return None;
        }
        let to = length.min(from + size as u64);
        self.progress.fetch_add(to - from, Relaxed);
        let bytes = match &self.kind {
            Kind::Memory(bytes) => &bytes[from as usize..to as usize],
            Kind::Mapped(map) => {
                release_behind(map, from as usize, to as usize);
                &map[from as usize..to as usize]
            }
            Kind::File(file, _) => {
                let bytes = aligned(&mut buffers.bytes, (to - from) as usize);
                if let Err(error) = file.read_exact_at(bytes, from) {
                    return Some(Block { number, bytes: &[], end: Some(Err(explain_short_read(error))) });
                }
                bytes
            }
            Kind::Stream(_) | Kind::Stored(_) => return None,
        };
        Some(Block { number, bytes, end: (to == length).then_some(Ok(())) })
    }

    /// Takes what one read gives, so that a slow producer's hits appear as they come.
    fn next_from_stream<'b>(
        &self,
        feed: &Mutex<Option<Feed>>,
        size: usize,
        buffers: &'b mut Buffers,
    ) -> Option<Block<'b>> {
        let mut feed = feed.lock().ok()?;
        let taken = feed.take()?;
        let number = self.next_block.fetch_add(1, Relaxed);
        match taken {
            Feed::Bytes(mut stream) => {
                let buffer = aligned(&mut buffers.bytes, size);
                let (count, end) = match read_some(&mut stream, buffer) {
                    Ok(count @ 1..) => (count, None),
                    ended => (0, Some(ended.map(drop))),
                };
                *feed = end.is_none().then_some(Feed::Bytes(stream));
                Some(Block { number, bytes: &buffer[..count], end })
            }
            Feed::Bgzf(members) => {
                let skipped = if number == 0 { self.start as usize } else { 0 };
                let mut end = None;
                match members.take(size, skipped, &mut buffers.packed) {
                    Ok(Rest::Members(members)) => *feed = Some(Feed::Bgzf(members)),
                    Ok(Rest::Gzip(stream)) => *feed = Some(Feed::Bytes(stream)),
                    Ok(Rest::End { has_marker }) => {
                        self.lacks_end_marker.store(!has_marker, Relaxed);
                        end = Some(Ok(()));
                    }
                    Err(error) => end = Some(Err(error)),
                }
                drop(feed);
                let (count, decoded) = bgzf::decode(&buffers.packed, &mut buffers.bytes);
                let end = if decoded.is_err() { Some(decoded) } else { end };
                Some(Block { number, bytes: &buffers.bytes[skipped.min(count)..count], end })
            }
        }
    }

    pub fn warning(&self) -> Option<String> {
        self.lacks_end_marker
            .load(Relaxed)
            .then(|| "the BGZF end marker is missing; the file may be cut short".into())
    }
}

/// `size` bytes of `buffer` that begin on a cache line, where the kernel copies fastest.
pub fn aligned(buffer: &mut Vec<u8>, size: usize) -> &mut [u8] {
    if buffer.len() < size + 64 {
        *buffer = vec![0; size + 64];
    }
    let start = buffer.as_ptr().align_offset(64).min(64);
    &mut buffer[start..start + size]
}

/// Unmaps pages that the search has left behind, which would otherwise count as its memory.
fn release_behind(map: &Mmap, from: usize, to: usize) {
    const SPAN: usize = 8 << 20;
    for passed in (from / SPAN..to / SPAN).filter_map(|span| span.checked_sub(1)) {
        #[allow(unsafe_code)]
        // SAFETY: the map is read-only and backed by a file, so a dropped page comes back the same.
        let _ = unsafe { map.unchecked_advise_range(UncheckedAdvice::DontNeed, passed * SPAN, SPAN) };
    }
}

pub fn explain_short_read(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::other("the file shrank while it was being read"),
        _ => error,
    }
}
