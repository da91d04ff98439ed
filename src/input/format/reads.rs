//! Takes short, tidy records whole. Anything else is left to the state machines, which are its
//! plain twins: with a few dozen letters to a record, stepping through their states is the cost.

use super::scanner::Scanner;
use crate::simd::{Classifier, Kernel, Simd};

static CLASSES: Classifier =
    Classifier::new(&[b"ABCDEFGHIJKLMNOabcdefghijklmno", b"PQRSTUVWXYZpqrstuvwxyz", b"\n\r\0"]);
const LETTER: u8 = 0b011;
const ENDS_TEXT: u8 = 0b100;
/// A line longer than this is not worth reading twice.
const LONGEST_LINE: usize = 1024;

/// Reads records for as long as each has its letters on one line. The scanner is at a `>` or an
/// `@`, and stops at the start of a line. Says whether it has moved.
pub fn take_tidy_records(scanner: &mut Scanner) -> bool {
    let start = scanner.at;
    if scanner.place.line_end == b'\n' && scanner.place.verbatim.is_none() {
        scanner.place.level.run(TidyRecords(scanner));
    }
    scanner.at > start
}

struct TidyRecords<'s, 'a>(&'s mut Scanner<'a>);

impl Kernel for TidyRecords<'_, '_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<()> {
        let scanner = self.0;
        let (bytes, sign) = (scanner.bytes, scanner.bytes[scanner.at]);
        let mut lines = Lines { simd, bytes, start: scanner.at, ends: 0, searched: scanner.at };
        while bytes.get(scanner.at) == Some(&sign) {
            let (header, first_letter) = (&lines.next()?[1..], lines.start);
            let length = lines.next()?.len();
            if sign == b'@' {
                let title = lines.next()?.strip_prefix(b"+")?;
                (title.is_empty() || title == header).then_some(())?;
                (lines.next()?.len() == length).then_some(())?;
            }
            let room = scanner.out.spare(length + 64);
            for at in (0..length).step_by(64) {
                let block = bytes.get(first_letter + at..)?.first_chunk()?;
                let letters = simd.any(simd.classify(&CLASSES, block), LETTER).trailing_ones() as usize;
                (letters >= (length - at).min(64)).then_some(())?;
                room[at..at + 64].copy_from_slice(block);
            }
            scanner.out.begin_record(scanner.at);
            scanner.out.push_title(header);
            scanner.out.commit(length);
            scanner.place.lines += if sign == b'@' { 4 } else { 2 };
            (scanner.at, scanner.place.at_line_start) = (lines.start, true);
        }
        Some(())
    }
}

/// Finds the line ends of 64 bytes at once, so that no line waits for the search of the one before.
struct Lines<'a, S> {
    simd: S,
    bytes: &'a [u8],
    start: usize,
    /// The ends not yet taken of the 64 bytes before `searched`.
    ends: u64,
    searched: usize,
}

impl<'a, S: Simd> Lines<'a, S> {
    #[inline(always)]
    fn next_end(&mut self) -> Option<usize> {
        while self.ends == 0 {
            let block = self.bytes[self.searched..]
                .first_chunk()
                .filter(|_| self.searched < self.start + LONGEST_LINE)?;
            self.ends = self.simd.any(self.simd.classify(&CLASSES, block), ENDS_TEXT);
            self.searched += 64;
        }
        let end = self.searched - 64 + self.ends.trailing_zeros() as usize;
        self.ends &= self.ends - 1;
        Some(end)
    }

    /// `None` for a line that is long, ends oddly, or is near the block's end.
    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let end = self.next_end()?;
        let last =
            if self.bytes[end] == b'\r' { self.next_end().filter(|&last| last == end + 1)? } else { end };
        let line = &self.bytes[std::mem::replace(&mut self.start, last + 1)..end];
        (self.bytes[last] == b'\n').then_some(line)
    }
}
