//! Kinds of bytes and words that many readers must tell apart.

/// What nearly all of a nucleotide sequence consists of: A, C, G, T, U or N.
pub fn is_usual_base(byte: u8) -> bool {
    b"ACGTUNacgtun".contains(&byte)
}

pub fn count_usual_bases(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| is_usual_base(byte)).count()
}

/// Whether a record can hold it: a letter, or a sign for a gap, a stop or an unknown.
pub fn is_sequence_sign(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"-.*?~".contains(&byte)
}

pub fn is_whole_number(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(u8::is_ascii_digit)
}

/// Whether every byte passes a test. With no early exit, the compiler tests a vector of them at a time.
#[inline(always)]
pub fn all_bytes(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    bytes.iter().fold(true, |all, &byte| all & test(byte))
}

/// Whether they are all A, C, G or T in upper case, as nearly all patterns of a long list are.
#[inline]
pub fn is_plain_dna(letters: &[u8]) -> bool {
    let is_plain = |letters: &[u8]| {
        all_bytes(letters, |letter| (letter == b'A') | (letter == b'C') | (letter == b'G') | (letter == b'T'))
    };
    match letters.last_chunk::<16>() {
        Some(last) => letters.as_chunks::<16>().0.iter().all(|chunk| is_plain(chunk)) && is_plain(last),
        None => is_plain(letters),
    }
}
