//! A file that one thread reads from front to back, as lines or as whole records: patterns, and other lists.

use std::io::{self, BufRead, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::decode::BYTE_ORDER_MARK;
use super::detect::{self, Detected, HEAD};
use super::unwrap::Unwrapped;
use super::{
    Block, Chunk, Content, Parser, Part, ReadOptions, Source, Unsupported, name_of, open_file, unsupported,
};
use crate::simd::Level;
use crate::text::{excerpt, grouped};

/// The text of a file, which may be compressed or in UTF-16, without its byte-order mark.
pub struct Text<'a> {
    source: Source<'a>,
    block: Block,
    /// The bytes that come before the source's next block, and how many of them have been read.
    bytes: Vec<u8>,
    consumed: usize,
    converted: Option<Detected>,
}

/// A whole record.
pub struct Record<'r> {
    pub name: &'r [u8],
    pub letters: &'r [u8],
    /// Whether the letters are the record's lines as they were written.
    pub is_verbatim: bool,
    pub says_circular: bool,
}

impl<'a> Text<'a> {
    pub fn open(path: &Path) -> Result<Text<'a>> {
        Text::new(name_of(path), open_file(path)?)
    }

    pub fn new(name: &[u8], reader: impl Read + Send + 'a) -> Result<Text<'a>> {
        let mut inner = Unwrapped::new(Box::new(reader), name, false)?;
        let skipped = if inner.head.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let (converted, reading) = (inner.converted.take(), ReadOptions::new(Level::Portable, false));
        let (source, block) = (inner.into_source(skipped, &reading), Block::default());
        let mut text = Text { source, block, bytes: Vec::new(), consumed: 0, converted };
        while text.bytes.len() < HEAD && text.block.end.is_none() {
            text.read_block();
        }
        Ok(text)
    }

    fn read_block(&mut self) {
        self.block.clear();
        self.source.read(2 * HEAD, &mut self.block);
        self.source.load(2 * HEAD, &mut self.block);
        self.bytes.extend_from_slice(self.block.bytes());
    }

    /// The first bytes, for as long as none has been read.
    pub fn head(&self) -> &[u8] {
        &self.bytes[..self.bytes.len().min(HEAD)]
    }

    pub fn is_longer_than_head(&self) -> bool {
        self.bytes.len() > HEAD || self.block.end.is_none()
    }

    /// Whether it is in a format that holds only records, such as 2bit or BAM.
    pub fn has_only_records(&self) -> bool {
        self.converted.is_some() || detect::alignment_format(self.head()).is_some()
    }

    /// Whether a search of its directory would take it for sequence.
    pub fn is_like_sequence(&self) -> bool {
        self.converted.is_some() || detect::detect(self.head(), false).is_ok_and(|found| !found.is_doubtful)
    }

    /// Refuses what is known to be neither a list nor sequence.
    pub fn check_kind(&self) -> Result<(), Unsupported> {
        unsupported::by_magic(self.head())
    }

    /// What was odd about it, once it has been read to its end.
    pub fn warnings(&self) -> Vec<String> {
        self.source.warnings.to_vec()
    }

    /// Parses it as any input is parsed, and hands over each record, of up to `longest` letters and as many other signs.
    /// Without `content` the records hold plain sequence. Returns the warnings.
    pub fn each_record(
        &mut self,
        content: Option<Content>,
        longest: usize,
        take: &mut dyn FnMut(Record) -> Result<()>,
    ) -> Result<Vec<String>> {
        let found = self.converted.take().map_or_else(|| detect::detect(self.head(), false), Ok)?;
        let mut parser = Parser::new(found.format, found.line_end, found.skipped_lines, Level::Portable);
        let is_verbatim = content.is_some_and(|content| parser.keep_verbatim(content));
        self.consumed = found.skipped_bytes;
        let (mut chunk, mut open, mut open_line) = (Chunk::default(), Chunk::default(), 0);
        chunk.clear();
        parser.begin(b"", &mut chunk);
        loop {
            let (line, bytes) =
                (parser.line(), self.fill_buf().map_err(|error| parser.locate(error.into(), &chunk))?);
            let parsed =
                if bytes.is_empty() { parser.finish(&mut chunk) } else { parser.feed(bytes, 0, &mut chunk) };
            open.clear();
            let line_of = |part: &Part| match part.first_byte {
                Some(at) => line + memchr::memchr_iter(found.line_end, &bytes[..at as usize]).count() as u64,
                None => open_line,
            };
            for part in &chunk.parts {
                let (name, letters) = (chunk.name(part), &chunk.letters()[part.letters.clone()]);
                let place = || format!("line {}, record {}", line_of(part), excerpt(name));
                ensure!(
                    letters.len() <= if is_verbatim { 2 * longest } else { longest },
                    "{}: it is longer than the limit of {} letters",
                    place(),
                    grouped(longest as u64)
                );
                if part.closed {
                    take(Record { name, letters, is_verbatim, says_circular: part.says_circular })
                        .with_context(place)?;
                } else if chunk.parts.len() > 1 {
                    open.push_like(&chunk, part).first_byte = None;
                    open.push_letters(letters);
                }
            }
            open_line = chunk.parts.last().map_or(open_line, line_of);
            parsed?;
            if bytes.is_empty() {
                return Ok(found.warning.into_iter().chain(parser.warnings()).collect());
            }
            self.consumed = self.bytes.len();
            match &mut chunk.parts[..] {
                // A long record stays where it is.
                [part] if !part.closed => part.first_byte = None,
                _ => std::mem::swap(&mut chunk, &mut open),
            }
        }
    }
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.bytes.len() {
            if let Some(end) = &mut self.block.end {
                std::mem::replace(end, Ok(()))?;
                break;
            }
            self.consumed = 0;
            self.bytes.clear();
            self.read_block();
        }
        Ok(&self.bytes[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
