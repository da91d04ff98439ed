//! Tells an input's format from its first bytes.

use std::io::{self, Read};

use anyhow::Result;

use super::format::Format;
use super::source::read_some;

/// How much of an input is looked at.
pub const HEAD: usize = 64 * 1024;

pub struct Found {
    pub format: Format,
    /// The byte that line numbers count.
    pub line_end: u8,
    /// What lies above the first record.
    pub skipped_bytes: usize,
    pub skipped_lines: u64,
    pub warnings: Vec<String>,
}

impl From<Format> for Found {
    fn from(format: Format) -> Found {
        Found { format, line_end: b'\n', skipped_bytes: 0, skipped_lines: 0, warnings: Vec::new() }
    }
}

/// Reads as much as [`detect`] needs, and no more: a slow producer should not be kept waiting on.
pub fn read_head(reader: &mut impl Read, raw: bool) -> io::Result<Vec<u8>> {
    let (mut head, mut filled) = (vec![0; HEAD], 0);
    let is_clear = |head: &[u8]| raw || (head.starts_with(b">") && head.contains(&b'\n'));
    while filled < HEAD && !is_clear(&head[..filled]) {
        match read_some(reader, &mut head[filled..])? {
            0 => break,
            count => filled += count,
        }
    }
    head.truncate(filled);
    Ok(head)
}

pub fn detect(head: &[u8], raw: bool) -> Result<Found> {
    Ok(match head.trim_ascii_start().first() {
        _ if raw => Format::Raw,
        Some(b'>') | None => Format::Fasta,
        Some(_) => Format::Plain,
    }
    .into())
}
