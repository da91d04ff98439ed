//! A stretch of an input's bytes, and the chunk that is parsed from it.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::Chunk;

/// Bytes that are in memory already, so that a block need only point into them.
pub(super) type SharedBytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// The unit of work: one thread at a time reads it, parses it and searches it. Its buffers serve again.
#[derive(Default)]
pub struct Block {
    /// Its place in the input, from 0.
    pub number: u64,
    /// Set on the last block: how the input ended.
    pub end: Option<io::Result<()>>,
    pub chunk: Chunk,
    /// Where the bytes are: in `shared` if there is that, and else in `buffer`.
    pub(super) span: Range<usize>,
    pub(super) shared: Option<SharedBytes>,
    pub(super) buffer: Vec<u8>,
    /// BGZF members that have yet to be decoded.
    pub(super) packed: Vec<u8>,
}

impl Block {
    /// The bytes as they were before parsing. A source that stores records has none.
    pub fn bytes(&self) -> &[u8] {
        &holder(&self.shared, &self.buffer)[self.span.clone()]
    }

    /// The bytes, and the chunk to parse them into.
    pub fn bytes_and_chunk(&mut self) -> (&[u8], &mut Chunk) {
        (&holder(&self.shared, &self.buffer)[self.span.clone()], &mut self.chunk)
    }

    /// Lets go of the input, and keeps the buffers.
    pub fn clear(&mut self) {
        (self.span, self.shared, self.end) = (0..0, None, None);
        self.packed.clear();
    }

    /// The memory that it takes up.
    pub fn footprint(&self) -> usize {
        self.buffer.len() + self.packed.capacity() + self.chunk.footprint()
    }

    /// Makes the block `size` bytes long, for the caller to fill.
    pub(super) fn room(&mut self, size: usize) -> &mut [u8] {
        self.span = aligned_span(&mut self.buffer, size);
        &mut self.buffer[self.span.clone()]
    }
}

fn holder<'b>(shared: &'b Option<SharedBytes>, buffer: &'b [u8]) -> &'b [u8] {
    shared.as_deref().map_or(buffer, AsRef::as_ref)
}

/// `size` bytes of `buffer` that begin on a cache line, where the kernel copies fastest.
pub fn aligned(buffer: &mut Vec<u8>, size: usize) -> &mut [u8] {
    let span = aligned_span(buffer, size);
    &mut buffer[span]
}

fn aligned_span(buffer: &mut Vec<u8>, size: usize) -> Range<usize> {
    if buffer.len() < size + 64 {
        *buffer = vec![0; size + 64];
    }
    let start = buffer.as_ptr().align_offset(64).min(64);
    start..start + size
}
