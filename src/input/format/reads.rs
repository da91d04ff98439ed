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
    if scanner.place.line_end == b'\n' {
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
        while bytes.get(scanner.at) == Some(&sign) {
            let (header, next) = line(simd, bytes, scanner.at + 1, false)?;
            let (letters, mut next) = line(simd, bytes, next, true)?;
            if sign == b'@' {
                next = match bytes.get(next..next + 2)? {
                    b"+\n" => next + 2,
                    [b'+', _] => {
                        line(simd, bytes, next + 1, false)
                            .filter(|(title, _)| title.is_empty() || *title == header)?
                            .1
                    }
                    _ => return None,
                };
                next =
                    line(simd, bytes, next, false).filter(|(quality, _)| quality.len() == letters.len())?.1;
            }
            scanner.out.begin_record(scanner.at);
            scanner.out.push_title(header);
            scanner.out.push_letters(letters);
            scanner.place.lines += if sign == b'@' { 4 } else { 2 };
            (scanner.at, scanner.place.at_line_start) = (next, true);
        }
        Some(())
    }
}

/// The line at `start`, and where the next begins.
#[inline(always)]
fn line<S: Simd>(simd: S, bytes: &[u8], start: usize, only_letters: bool) -> Option<(&[u8], usize)> {
    let mut end = start;
    while end < start + LONGEST_LINE {
        let flags = simd.classify(&CLASSES, bytes.get(end..)?.first_chunk()?);
        let stops = if only_letters { !simd.any(flags, LETTER) } else { simd.any(flags, ENDS_TEXT) };
        if stops != 0 {
            end += stops.trailing_zeros() as usize;
            return match bytes[end..] {
                [b'\n', ..] => Some((&bytes[start..end], end + 1)),
                [b'\r', b'\n', ..] => Some((&bytes[start..end], end + 2)),
                _ => None,
            };
        }
        end += 64;
    }
    None
}
