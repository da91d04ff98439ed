//! Rabin-Karp with several hashes rolling side by side.

use std::array;

use super::is_long;
use crate::matcher::textbook::RabinKarp;
use crate::matcher::textbook::naive::compare;

const LANES: usize = 4;

pub fn search(plain: &RabinKarp, text: &[u8], hit: &mut impl FnMut(usize)) -> u64 {
    let m = plain.pattern.len();
    if !is_long(text.len(), &plain.pattern) {
        return plain.search(text, hit);
    }
    let width = (text.len() - m) / LANES;
    let leaving: [&[u8]; LANES] = array::from_fn(|lane| &text[lane * width..][..width]);
    let entering: [&[u8]; LANES] = array::from_fn(|lane| &text[lane * width + m..][..width]);
    let mut hashes: [u64; LANES] = array::from_fn(|lane| RabinKarp::hash_of(&text[lane * width..][..m]));
    let mut comparisons = 0;
    let mut at = 0;
    loop {
        at = roll_to_match(plain, &mut hashes, &leaving, &entering, at);
        if at == width {
            break;
        }
        for (lane, hash) in hashes.iter_mut().enumerate() {
            let start = lane * width + at;
            if *hash == plain.hash {
                comparisons += compare(&plain.pattern, &text[start..], start, hit);
            }
            *hash = plain.roll(*hash, leaving[lane][at], entering[lane][at]);
        }
        at += 1;
    }
    comparisons + plain.search(&text[LANES * width..], &mut |at| hit(LANES * width + at))
}

/// Rolls on until a lane has the pattern's hash or the lanes end, and returns where.
#[inline(never)]
fn roll_to_match(
    plain: &RabinKarp,
    hashes: &mut [u64; LANES],
    leaving: &[&[u8]; LANES],
    entering: &[&[u8]; LANES],
    mut at: usize,
) -> usize {
    let width = leaving[0].len();
    let (leaving, entering) = (leaving.map(|lane| &lane[..width]), entering.map(|lane| &lane[..width]));
    let mut rolling = *hashes;
    while at < width && rolling.iter().all(|&hash| hash != plain.hash) {
        for lane in 0..LANES {
            rolling[lane] = plain.roll(rolling[lane], leaving[lane][at], entering[lane][at]);
        }
        at += 1;
    }
    *hashes = rolling;
    at
}
