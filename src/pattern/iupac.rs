//! IUPAC nucleotide codes.

/// By their bases.
const CODES: &[u8; 16] = b"-ACMGRSVTWYHKDBN";

/// The bases that a code stands for, as the bits A = 1, C = 2, G = 4, T = 8; 0 for any other byte.
#[inline]
pub fn bases(code: u8) -> u8 {
    static BASES: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = definition(byte as u8);
            byte += 1;
        }
        table
    };
    BASES[code as usize]
}

const fn definition(code: u8) -> u8 {
    match code.to_ascii_uppercase() {
        b'A' => 0b0001,
        b'C' => 0b0010,
        b'G' => 0b0100,
        b'T' | b'U' => 0b1000,
        b'M' => 0b0011,
        b'R' => 0b0101,
        b'S' => 0b0110,
        b'V' => 0b0111,
        b'W' => 0b1001,
        b'Y' => 0b1010,
        b'H' => 0b1011,
        b'K' => 0b1100,
        b'D' => 0b1101,
        b'B' => 0b1110,
        b'N' => 0b1111,
        _ => 0,
    }
}

/// The code for these bases, unless there are none.
pub fn code(bases: u8) -> Option<u8> {
    (bases != 0).then(|| CODES[usize::from(bases)])
}

/// Whether a code stands for more than one base.
#[inline]
pub fn is_ambiguous(code: u8) -> bool {
    bases(code) & bases(code).wrapping_sub(1) != 0
}

/// The code on the other strand, in the same case. Any other byte is its own complement.
#[inline]
pub fn complement(code: u8) -> u8 {
    static COMPLEMENTS: [u8; 256] = {
        let mut table = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            // Reversing the four bits swaps A with T and C with G.
            let opposite = definition(byte as u8).reverse_bits() >> 4;
            table[byte] = match opposite {
                0 => byte as u8,
                _ => CODES[opposite as usize] | (byte as u8 & 0x20),
            };
            byte += 1;
        }
        table
    };
    COMPLEMENTS[code as usize]
}

pub fn reverse_complement(letters: &[u8]) -> impl Iterator<Item = u8> + '_ {
    letters.iter().rev().map(|&code| complement(code))
}
