//! What an engine finds.

use std::ops::Range;

use crate::pattern::Strand;

/// A place in a chunk where a pattern matches. The derived order is the order of the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub start: usize,
    pub end: usize,
    pub strand: Strand,
    pub pattern: u32,
    pub errors: u32,
    /// The index of the chunk's part that holds it; the pipeline fills this in.
    pub part: u32,
}

impl Hit {
    pub fn new(span: Range<usize>, pattern: u32, strand: Strand, errors: usize) -> Hit {
        Hit { start: span.start, end: span.end, strand, pattern, errors: errors as u32, part: 0 }
    }
}
