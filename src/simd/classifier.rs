//! Byte classes in the form that a vector shuffle can look up.

/// Sorts bytes into up to eight classes, one flag bit each.
///
/// A byte's flags are `low[byte & 15] & high[byte >> 4]`. So a class also holds every byte that
/// shares its low half with one member and its high half with another.
#[derive(Clone, Debug)]
pub struct Classifier {
    pub(super) low: [u8; 16],
    pub(super) high: [u8; 16],
    flags: [u8; 256],
    /// Each byte's flags again, with flag `i` at bit `8 * i`.
    pub(super) spread: [u64; 256],
}

impl Classifier {
    /// Class `i` gets the flag `1 << i`.
    pub const fn new(classes: &[&[u8]]) -> Classifier {
        assert!(classes.len() <= 8);
        let (mut low, mut high, mut flags) = ([0; 16], [0; 16], [0; 256]);
        let mut class = 0;
        while class < classes.len() {
            let mut i = 0;
            while i < classes[class].len() {
                let byte = classes[class][i] as usize;
                low[byte & 15] |= 1 << class;
                high[byte >> 4] |= 1 << class;
                i += 1;
            }
            class += 1;
        }
        let (mut spread, mut byte) = ([0; 256], 0);
        while byte < 256 {
            flags[byte] = low[byte & 15] & high[byte >> 4];
            let mut class = 0;
            while class < classes.len() {
                spread[byte] |= (flags[byte] as u64 >> class & 1) << (8 * class);
                class += 1;
            }
            byte += 1;
        }
        Classifier { low, high, flags, spread }
    }

    #[inline(always)]
    pub fn flags(&self, byte: u8) -> u8 {
        self.flags[byte as usize]
    }
}
