//! The steps that all text formats share: reading sequence, headers and lines, and counting lines.

use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow, bail, ensure};

use super::squeeze::{is_letter, squeeze};
use crate::input::Chunk;
use crate::simd::Level;

/// A header is held in memory, so a file without line breaks must not pass for one.
pub const MAX_HEADER: usize = 16 << 20;

/// What editors and web pages leave in sequence, in UTF-8: no-break spaces, thin and zero-width
/// spaces, and a byte-order mark. The last is a no-break space in Latin-1.
const WIDE_SPACES: [&[u8]; 6] = [
    "\u{a0}".as_bytes(),
    "\u{202f}".as_bytes(),
    "\u{2009}".as_bytes(),
    "\u{200b}".as_bytes(),
    "\u{feff}".as_bytes(),
    b"\xa0",
];

/// The bytes of BAM or SAM before its first record, which are there before that record is.
pub type Header = Arc<OnceLock<Vec<u8>>>;

/// Where a parser is, in terms that do not depend on the format.
#[derive(Clone, Debug)]
pub struct Place {
    pub level: Level,
    pub line_end: u8,
    /// How many lines have ended, or records of BAM.
    pub lines: u64,
    /// Whether the line has had nothing but skipped bytes so far.
    pub at_line_start: bool,
    /// The bytes so far of what should be a wide space.
    partial: &'static [u8],
    /// The first line on which a record began in mid-line.
    pub first_join: Option<u64>,
    /// Whether any sequence has had a gap sign.
    pub has_gap: bool,
    /// Set if the lines of sequence are to be kept as they are written, with their line ends.
    pub verbatim: Option<Verbatim>,
    /// Set if the header and the records of BAM or SAM are to be kept.
    pub header: Option<Header>,
    /// Whether any of those was no primary one.
    pub has_further_alignments: bool,
}

/// What ends a record's text, where that may hold any sign.
#[derive(Clone, Copy, Debug)]
pub struct Verbatim {
    /// The signs that begin a line of another kind.
    pub line_signs: &'static [u8],
    /// Whether a `>` in the middle of a line begins a record.
    pub splits_lines: bool,
    /// Whether white space may stand before a line's sign.
    pub allows_indent: bool,
}

impl Place {
    pub fn new(line_end: u8, lines: u64, level: Level) -> Place {
        Place {
            level,
            line_end,
            lines,
            at_line_start: true,
            partial: &[],
            first_join: None,
            has_gap: false,
            verbatim: None,
            header: None,
            has_further_alignments: false,
        }
    }

    pub fn parses_like(&self, other: &Place) -> bool {
        self.at_line_start == other.at_line_start && self.partial == other.partial
    }

    /// Moves on to `later`, whose lines were counted from here.
    pub fn advance(&mut self, later: Place) {
        let first_join = self.first_join.or(later.first_join.map(|line| self.lines + line));
        *self = Place {
            lines: self.lines + later.lines,
            first_join,
            has_gap: self.has_gap | later.has_gap,
            has_further_alignments: self.has_further_alignments | later.has_further_alignments,
            ..later
        };
    }

    pub fn finish(&self) -> Result<()> {
        self.partial.first().map_or(Ok(()), |&byte| Err(not_sequence(byte)))
    }

    fn take_wide_space(&mut self, byte: u8) -> Result<()> {
        let known = self.partial.len();
        let continues = |space: &&[u8]| space.starts_with(self.partial) && space.get(known) == Some(&byte);
        let Some(space) = WIDE_SPACES.into_iter().find(continues) else {
            bail!(not_sequence(*self.partial.first().unwrap_or(&byte)));
        };
        self.partial = if known + 1 == space.len() { &[] } else { &space[..=known] };
        Ok(())
    }
}

/// A parser's view of one block.
pub struct Scanner<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub out: &'a mut Chunk,
    pub place: &'a mut Place,
}

impl<'a> Scanner<'a> {
    pub fn is_done(&self) -> bool {
        self.at == self.bytes.len()
    }

    /// Passes a byte that means nothing, unless it ends a line.
    #[inline]
    pub fn skip_byte(&mut self) {
        self.place.lines += u64::from(self.bytes[self.at] == self.place.line_end);
        self.at += 1;
    }

    /// Copies letters out, over any number of lines, until some other sign. Returns how many
    /// letters there were, and the sign, which it leaves unread.
    #[inline]
    pub fn sequence(&mut self) -> Result<(usize, Option<u8>)> {
        if let Some(verbatim) = self.place.verbatim {
            return self.verbatim(verbatim);
        }
        let mut letters = 0;
        loop {
            if self.place.partial.is_empty() {
                letters += self.squeeze();
            }
            match self.bytes.get(self.at) {
                Some(&byte) if !byte.is_ascii() || !self.place.partial.is_empty() => {
                    self.place.take_wide_space(byte)?
                }
                Some(b'?' | b'~') => {
                    self.out.push_letters(&self.bytes[self.at..=self.at]);
                    self.place.at_line_start = false;
                    letters += 1;
                }
                sign => return Ok((letters, sign.copied())),
            }
            self.at += 1;
        }
    }

    /// [`Scanner::sequence`] for patterns, which have their own notations. All but white space counts as a letter.
    #[cold]
    fn verbatim(
        &mut self,
        Verbatim { line_signs, splits_lines, allows_indent }: Verbatim,
    ) -> Result<(usize, Option<u8>)> {
        let start = self.at;
        while let Some(&byte) = self.bytes.get(self.at) {
            let (is_at_start, is_indent) =
                (self.place.at_line_start, allows_indent && !byte.is_ascii_graphic() && byte != 0);
            if (is_at_start && line_signs.contains(&byte)) || (splits_lines && byte == b'>') {
                break;
            }
            self.place.at_line_start = is_line_end(byte) || (is_at_start && is_indent);
            if self.place.at_line_start {
                self.skip_byte();
            } else {
                let (line, _) = self.rest_of_line()?;
                self.at -=
                    memchr::memchr(b'>', line).filter(|_| splits_lines).map_or(0, |at| line.len() - at);
            }
        }
        let text = &self.bytes[start..self.at];
        self.out.push_letters(text);
        Ok((text.iter().filter(|byte| !byte.is_ascii_whitespace()).count(), self.bytes.get(self.at).copied()))
    }

    #[inline]
    fn squeeze(&mut self) -> usize {
        let rest = &self.bytes[self.at..];
        let done = squeeze(self.place.level, rest, self.place.line_end, self.out.spare(rest.len()));
        self.out.commit(done.written);
        self.place.lines += done.lines;
        self.place.has_gap |= done.has_gap;
        self.at += done.read;
        if let Some(&last) = rest[..done.read].iter().rfind(|&&byte| is_line_end(byte) || is_letter(byte)) {
            self.place.at_line_start = is_line_end(last);
        }
        done.written
    }

    /// Reads up to the end of the line or the block, and says whether the line ends there.
    /// The line end is left unread, so that an error still names this line.
    #[inline]
    pub fn rest_of_line(&mut self) -> Result<(&'a [u8], bool)> {
        let rest = &self.bytes[self.at..];
        let end = memchr::memchr3(b'\n', b'\r', 0, rest);
        ensure!(end.is_none_or(|end| rest[end] != 0), not_sequence(0));
        let text = &rest[..end.unwrap_or(rest.len())];
        self.at += text.len();
        Ok((text, end.is_some()))
    }

    /// Reads more of a header that is `length` bytes long so far, and says whether it has ended.
    #[inline]
    pub fn header(&mut self, length: &mut usize) -> Result<bool> {
        let (text, ended) = self.rest_of_line()?;
        self.out.push_title(&text[..text.len().min(MAX_HEADER - *length)]);
        *length += text.len();
        ensure!(*length <= MAX_HEADER, "the header is longer than the limit of {} MiB", MAX_HEADER >> 20);
        Ok(ended)
    }
}

#[inline]
pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[cold]
pub fn not_sequence(byte: u8) -> anyhow::Error {
    match byte {
        b'!'..=b'~' => {
            anyhow!("{:?} is no sequence letter; to search any text use --alphabet text", byte as char)
        }
        _ => anyhow!(
            "binary byte 0x{byte:02x} where sequence should be; the file is damaged, or is no sequence file"
        ),
    }
}
