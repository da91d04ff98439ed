//! The primitives in plain Rust, for any CPU and either byte order.

use std::array;

use super::{Classifier, Kernel, MAX_WORDS, Simd};

#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    #[inline(never)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

/// Gathers 64 bytes, each 0 or 1, into 64 bits.
#[inline(always)]
fn gather(bytes: [u8; 64]) -> u64 {
    let mut bits = 0;
    for (i, eight) in bytes.as_chunks().0.iter().enumerate() {
        // The product has byte j's low bit at bit 56 + j, and no two terms overlap.
        bits |= (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * i);
    }
    bits
}

impl Simd for Portable {
    type Flags = [u8; 64];
    type Bits = [u64; 4];
    const WORDS: usize = 4;

    #[inline(always)]
    fn classify(self, classifier: &Classifier, bytes: &[u8; 64]) -> [u8; 64] {
        let mut flags = [0; 64];
        for (flag, &byte) in flags.iter_mut().zip(bytes) {
            *flag = classifier.flags(byte);
        }
        flags
    }

    #[inline(always)]
    fn any(self, mut flags: [u8; 64], classes: u8) -> u64 {
        flags.iter_mut().for_each(|flag| *flag = u8::from(*flag & classes != 0));
        gather(flags)
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; 64], byte: u8) -> u64 {
        let mut same = *bytes;
        same.iter_mut().for_each(|other| *other = u8::from(*other == byte));
        gather(same)
    }

    #[inline(always)]
    fn ones(self) -> [u64; 4] {
        [!0; 4]
    }

    #[inline(always)]
    fn window(self, words: &[u64], shift: u32) -> [u64; 4] {
        let words = &words[..5];
        array::from_fn(|i| words[i] >> shift | words[i + 1] << 1 << (63 - shift))
    }

    #[inline(always)]
    fn and(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        array::from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn or(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] {
        array::from_fn(|i| a[i] | b[i])
    }

    #[inline(always)]
    fn up(self, [a, b, c, d]: [u64; 4]) -> [u64; 4] {
        [a << 1, b << 1 | a >> 63, c << 1 | b >> 63, d << 1 | c >> 63]
    }

    #[inline(always)]
    fn down(self, [a, b, c, d]: [u64; 4]) -> [u64; 4] {
        [a >> 1 | b << 63, b >> 1 | c << 63, c >> 1 | d << 63, d >> 1]
    }

    #[inline(always)]
    fn is_zero(self, [a, b, c, d]: [u64; 4]) -> bool {
        a | b | c | d == 0
    }

    #[inline(always)]
    fn words(self, [a, b, c, d]: [u64; 4]) -> [u64; MAX_WORDS] {
        [a, b, c, d, 0, 0, 0, 0]
    }
}
