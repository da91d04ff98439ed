//! Copies letters and drops line breaks, 64 bytes at a time.

use crate::simd::{Classifier, Kernel, Level, Simd};

/// Each class is a rectangle in the table of ASCII, which a [`Classifier`] tells exactly.
static CLASSES: Classifier = Classifier::new(&[
    b"ABCDEFGHIJKLMNOabcdefghijklmno",
    b"PQRSTUVWXYZpqrstuvwxyz",
    b"*",
    b"-.",
    b"\t\n\x0b\x0c\r",
    b" ",
    b"0123456789",
]);
const KEPT: u8 = 0b000_1111;
const GAP: u8 = 0b000_1000;
const SKIPPED: u8 = 0b111_0000;

/// Whether a byte takes a place in the coordinates.
#[inline]
pub fn is_letter(byte: u8) -> bool {
    CLASSES.flags(byte) & KEPT != 0
}

/// How far [`squeeze`] got: the bytes it read, the letters it wrote and the lines that ended.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Squeezed {
    pub read: usize,
    pub written: usize,
    pub lines: u64,
    /// Whether there was a gap sign among the letters.
    pub has_gap: bool,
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
        // Blocks to take before trying whole lines again; it grows where they are not regular.
        let mut patience = 8;
        loop {
            for _ in 0..patience {
                let (Some(wide), Some(room)) =
                    (bytes[done.read..].first_chunk(), out[done.written..].first_chunk_mut())
                else {
                    return one_by_one(bytes, line_end, out, done);
                };
                if !any_block(simd, wide, line_end, room, &mut done) {
                    return done;
                }
            }
            let before = done.read;
            done = regular_lines(bytes, line_end, out, done);
            patience = if done.read - before > 1024 { 4 } else { (2 * patience).min(256) };
        }
    }
}

/// Takes the first 64 bytes, whatever they are. Says whether it got through all of them.
#[inline(always)]
fn any_block<S: Simd>(
    simd: S,
    wide: &[u8; 128],
    line_end: u8,
    room: &mut [u8; 128],
    done: &mut Squeezed,
) -> bool {
    let block = wide.first_chunk().expect("64 bytes of 128");
    let flags = simd.classify(&CLASSES, block);
    let (kept, skipped) = (simd.any(flags, KEPT), simd.any(flags, SKIPPED));
    let (ends, gaps) = (simd.equal(block, line_end), simd.any(flags, GAP));
    let others = !(kept | skipped);
    if others != 0 {
        let before = (1 << others.trailing_zeros()) - 1;
        simd.compress(wide, skipped & before, room);
        done.read += others.trailing_zeros() as usize;
        done.written += (kept & before).count_ones() as usize;
        done.lines += u64::from((ends & before).count_ones());
        done.has_gap |= gaps & before != 0;
        return false;
    }
    simd.compress(wide, skipped, room);
    done.read += 64;
    done.written += kept.count_ones() as usize;
    done.lines += u64::from(ends.count_ones());
    done.has_gap |= gaps != 0;
    true
}

/// Goes on for as long as the lines have one width and hold only A to Z. Knowing where the next
/// line begins, the CPU need not wait for this one's end to be found.
#[inline(always)]
fn regular_lines(bytes: &[u8], line_end: u8, out: &mut [u8], mut done: Squeezed) -> Squeezed {
    let line_at = |at: usize| {
        memchr::memchr(line_end, &bytes[at..bytes.len().min(at + 129)]).map(|end| &bytes[at..=at + end])
    };
    let Some(begun) = line_at(done.read) else { return copy_lines::<4, 0>(bytes, 128, [], out, done) };
    done = one_by_one(&bytes[..done.read + begun.len()], line_end, out, done);
    match line_at(done.read).unwrap_or_default() {
        [line @ .., b'\r', b'\n'] => copy_any_width(bytes, line.len(), *b"\r\n", out, done),
        [line @ .., end] => copy_any_width(bytes, line.len(), [*end], out, done),
        [] => done,
    }
}

#[inline(always)]
fn copy_any_width<const E: usize>(
    bytes: &[u8],
    width: usize,
    end: [u8; E],
    out: &mut [u8],
    done: Squeezed,
) -> Squeezed {
    match width {
        32..=64 => copy_lines::<2, E>(bytes, width, end, out, done),
        65..=96 => copy_lines::<3, E>(bytes, width, end, out, done),
        97..=128 => copy_lines::<4, E>(bytes, width, end, out, done),
        _ => done,
    }
}

/// Copies each line as `N` pieces of 32 letters, of which the last two overlap.
#[inline(always)]
fn copy_lines<const N: usize, const E: usize>(
    bytes: &[u8],
    width: usize,
    end: [u8; E],
    out: &mut [u8],
    done: Squeezed,
) -> Squeezed {
    const BATCH: usize = 16;
    let mut lines = 0;
    let batches = bytes[done.read..].chunks_exact(BATCH * (width + E));
    for (batch, room) in batches.zip(out[done.written..].chunks_exact_mut(BATCH * width)) {
        let (mut highest, mut ends_are_right) = ([0; 32], true);
        for (line, room) in batch.chunks_exact(width + E).zip(room.chunks_exact_mut(width)) {
            for piece in 0..N {
                let at = if piece + 1 == N { width - 32 } else { 32 * piece };
                let letters: [u8; 32] = line[at..at + 32].try_into().expect("32 letters");
                room[at..at + 32].copy_from_slice(&letters);
                highest = std::array::from_fn(|i| (letters[i] | 0x20).wrapping_sub(b'a').max(highest[i]));
            }
            ends_are_right &= line[width..] == end;
        }
        if highest.iter().fold(false, |any, &rank| any | (rank >= 26)) || !ends_are_right {
            break;
        }
        lines += BATCH;
    }
    Squeezed {
        read: done.read + lines * (width + E),
        written: done.written + lines * width,
        lines: done.lines + (lines * E.min(1)) as u64,
        ..done
    }
}

/// The plain twin, which also finishes the last bytes.
fn one_by_one(bytes: &[u8], line_end: u8, out: &mut [u8], mut done: Squeezed) -> Squeezed {
    for &byte in bytes[done.read..].iter().take_while(|&&byte| CLASSES.flags(byte) != 0) {
        out[done.written] = byte;
        done.read += 1;
        done.written += usize::from(is_letter(byte));
        done.lines += u64::from(byte == line_end);
        done.has_gap |= CLASSES.flags(byte) & GAP != 0;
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
            assert_eq!(CLASSES.flags(byte) & GAP != 0, crate::input::is_gap(byte), "{byte}");
            let skipped = byte.is_ascii_digit() || matches!(byte, 9..=13 | b' ');
            assert_eq!(CLASSES.flags(byte) & SKIPPED != 0, skipped, "{byte}");
        }
    }

    #[test]
    fn every_level_equals_the_plain_loop() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let (width, end) = (random.usize(1..200), [&b"\n"[..], b"\r\n", b"", b" 7"][random.usize(..4)]);
            let mut line = || {
                (0..width)
                    .map(|_| b"ACGTazAZ"[random.usize(..8)])
                    .chain(end.iter().copied())
                    .collect::<Vec<_>>()
            };
            let mut bytes: Vec<u8> = (0..12_000 / width).flat_map(|_| line()).collect();
            for byte in [b"-.*"[random.usize(..3)], b'\n', random.u8(..)] {
                bytes.insert(random.usize(..=bytes.len()), byte);
            }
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
