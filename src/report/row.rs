//! One hit, with everything that a format may want to say about it.

use crate::chunk::{Chunk, Hit, Part};
use crate::pattern::{Strand, iupac};

pub struct Row<'a> {
    pub record: &'a [u8],
    pub start: u64,
    pub end: u64,
    pub pattern: &'a [u8],
    /// Set when rows name their file.
    pub file: Option<&'a [u8]>,
    pub hit: &'a Hit,
    pub part: &'a Part,
    pub chunk: &'a Chunk,
}

/// An output format.
pub trait Layout: Send + Sync {
    /// Appends one row.
    fn row(&self, row: &Row, out: &mut Vec<u8>);
}

impl Row<'_> {
    /// Appends the text of the hit, as read on its strand.
    #[inline]
    pub fn push_matched(&self, out: &mut Vec<u8>) {
        let letters = &self.chunk.letters()[self.hit.start..self.hit.end];
        match self.hit.strand {
            Strand::Reverse => out.extend(iupac::reverse_complement(letters)),
            _ => crate::text::push_field(out, letters),
        }
    }
}

#[inline]
pub fn push_number(out: &mut Vec<u8>, number: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
