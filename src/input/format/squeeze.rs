//! Copies letters and drops line breaks, 64 bytes at a time.

use crate::simd::{Classifier, Kernel, Level, Simd};

/// Each class is a rectangle in the table of ASCII, which a [`Classifier`] tells exactly.
static CLASSES: Classifier = Classifier::new(&[
    b"ABCDEFGHIJKLMNOabcdefghijklmno",
    b"PQRSTUVWXYZpqrstuvwxyz",
    b"*-.",
    b"\t\n\x0b\x0c\r",
    b" ",
    b"0123456789",
]);
const KEPT: u8 = 0b000_111;
const SKIPPED: u8 = 0b111_000;

/// Whether a byte takes a place in the coordinates.
#[inline]
pub fn is_letter(byte: u8) -> bool {
    CLASSES.flags(byte) & KEPT != 0
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Squeezed {
    pub read: usize,
    pub written: usize,
    pub lines: u64,
}

/// Copies the letters of `bytes` to `out`, which must be as long, and skips white space and
/// digits. Stops before any other byte.
#[inline]
pub fn squeeze(level: Level, bytes: &[u8], line_end: u8, out: &mut [u8]) -> Squeezed {
    level.run(Squeeze { bytes, line_end, out })
}

struct Squeeze<'a> {
    bytes: &'a [u8],
    line_end: u8,
    out: &'a mut [u8],
}

impl Kernel for Squeeze<'_> {
    type Output = Squeezed;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Squeezed {
        let Squeeze { bytes, line_end, out } = self;
        let mut done = Squeezed::default();
        while let (Some(wide), Some(room)) =
            (bytes[done.read..].first_chunk(), out[done.written..].first_chunk_mut())
        {
            let wide: &[u8; 128] = wide;
            let block = wide.first_chunk().expect("64 bytes of 128");
            let flags = simd.classify(&CLASSES, block);
            let (kept, skipped) = (simd.any(flags, KEPT), simd.any(flags, SKIPPED));
            let ends = simd.equal(block, line_end);
            let others = !(kept | skipped);
            if others != 0 {
                let before = (1 << others.trailing_zeros()) - 1;
                simd.compress(wide, skipped & before, room);
                done.read += others.trailing_zeros() as usize;
                done.written += (kept & before).count_ones() as usize;
                done.lines += u64::from((ends & before).count_ones());
                return done;
            }
            simd.compress(wide, skipped, room);
            done.read += 64;
            done.written += kept.count_ones() as usize;
            done.lines += u64::from(ends.count_ones());
        }
        one_by_one(bytes, line_end, out, done)
    }
}

/// The plain twin, which also finishes the last bytes.
fn one_by_one(bytes: &[u8], line_end: u8, out: &mut [u8], mut done: Squeezed) -> Squeezed {
    for &byte in bytes[done.read..].iter().take_while(|&&byte| CLASSES.flags(byte) != 0) {
        out[done.written] = byte;
        done.read += 1;
        done.written += usize::from(is_letter(byte));
        done.lines += u64::from(byte == line_end);
    }
    done
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_hold_exactly_their_members() {
        for byte in 0..=255_u8 {
            assert_eq!(is_letter(byte), byte.is_ascii_alphabetic() || b"*-.".contains(&byte), "{byte}");
            let skipped = byte.is_ascii_digit() || matches!(byte, 9..=13 | b' ');
            assert_eq!(CLASSES.flags(byte) & SKIPPED != 0, skipped, "{byte}");
        }
    }

    #[test]
    fn every_level_equals_the_plain_loop() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut bytes: Vec<u8> =
                (0..random.usize(..700)).map(|_| b"ACGTacgtNNz-\n\r 7"[random.usize(..16)]).collect();
            bytes.insert(random.usize(..=bytes.len()), random.u8(..));
            let mut expected = vec![0; bytes.len()];
            let done = one_by_one(&bytes, b'\n', &mut expected, Squeezed::default());
            for level in Level::available() {
                let mut out = vec![0; bytes.len()];
                assert_eq!(squeeze(level, &bytes, b'\n', &mut out), done);
                assert_eq!(out[..done.written], expected[..done.written]);
            }
        }
    }
}
