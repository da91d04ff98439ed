//! The naive algorithm on a row of alignments at once: each pattern letter is compared for those
//! that have not failed yet, and those are the ones counted.

use crate::matcher::textbook::Naive;
use crate::simd::{Kernel, Level, Simd, set_bits};

pub fn search(plain: &Naive, level: Level, text: &[u8], hit: &mut impl FnMut(usize)) -> u64 {
    level.run(Rows { plain, text, hit })
}

struct Rows<'a, F> {
    plain: &'a Naive,
    text: &'a [u8],
    hit: &'a mut F,
}

/// Words of alignments in a row. A wide row ends after a more predictable number of letters.
const WORDS: usize = 4;

impl<F: FnMut(usize)> Kernel for Rows<'_, F> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let Rows { plain, text, hit } = self;
        let (mut start, mut comparisons) = (0, 0);
        while let Some(row) = text.get(start..start + 64 * WORDS + plain.pattern.len() - 1) {
            let mut alive = [!0_u64; WORDS];
            for (&wanted, letters) in plain.pattern.iter().zip(row.windows(64 * WORDS)) {
                for (alive, letters) in alive.iter_mut().zip(letters.as_chunks().0) {
                    comparisons += u64::from(alive.count_ones());
                    *alive &= simd.equal(letters, wanted);
                }
                if alive.iter().fold(0, |any, word| any | word) == 0 {
                    break;
                }
            }
            for word in alive {
                set_bits(word).for_each(|bit| hit(start + bit));
                start += 64;
            }
        }
        comparisons + plain.search(&text[start..], &mut |at| hit(start + at))
    }
}
