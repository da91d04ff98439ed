//! Lists the sites of a stretch of text, and looks them up.
//!
//! Each step works through many sites before the next begins, which lets its cache misses overlap. What
//! it finds it notes in bits, since a store whose place hangs on a load can hold up all later loads.

use std::array::from_fn;
use std::ops::Range;

use super::Sites;
use super::compare::{Pairs, look_up};
use super::decide::{BLOCK, Batch, Decider};
use super::frame::{Direction, mismatches};
use crate::matcher::TooManyHits;
use crate::matcher::sieve::check::Checker;
use crate::matcher::sieve::text::{LOADED, Text};
use crate::simd::{Kernel, Simd};

/// So many sites are looked up in one table before the next, which by then is in the cache.
const BATCH: usize = 1 << 15;
/// Letters coded on both sides of the spans, for loads to run into.
const MARGIN: isize = 128;

/// One thread's working memory.
#[derive(Default)]
pub struct Scratch {
    text: Text,
    sites: Vec<u32>,
    /// The bits of each site's codes. With edits they begin that many letters early.
    low: Vec<u32>,
    high: Vec<u32>,
    pairs: Box<Pairs>,
}

pub struct Scan<'a, 'c> {
    pub sites: &'a Sites,
    pub spans: &'a [Range<isize>],
    pub scratch: &'a mut Scratch,
    pub checker: &'a mut Checker<'c>,
}

impl Kernel for Scan<'_, '_> {
    type Output = Result<(), TooManyHits>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<(), TooManyHits> {
        let Scan {
            sites: Sites { groups, .. },
            spans,
            scratch: Scratch { text, sites, low, high, pairs },
            checker,
        } = self;
        let (base, drift) = (spans[0].start - MARGIN, checker.needles.tolerance.drift());
        text.fill(simd, checker.letters(), base..spans[spans.len() - 1].end + MARGIN);
        [&mut *sites, low, high].into_iter().for_each(|list| list.resize(BATCH + BLOCK, 0));
        let (mut direction, mut origin) = (Direction::Forward, base);
        for group in groups {
            if group.direction != direction {
                text.reverse();
                (direction, origin) = (group.direction, base + text.len() as isize);
            }
            let shortest = group.shortest.saturating_sub(drift) as isize;
            let places = |span: &Range<isize>| match direction {
                Direction::Forward => span.start - origin..span.end - origin + 1 - shortest,
                Direction::Backward => origin - span.end..origin - span.start + 1 - shortest,
            };
            let (mut spans, mut left) = (spans.iter().map(places), 0..0);
            loop {
                let mut count = 0;
                while count < BATCH {
                    if left.is_empty() {
                        let Some(next) = spans.next() else { break };
                        left = next;
                    }
                    if left.len() == 1 && group.anchors.is_empty() {
                        (sites[count], count, left) = (left.start as u32, count + 1, 0..0);
                        continue;
                    }
                    let (first, places) = (left.start as usize, left.len().min(LOADED));
                    count += list(anchored(text, &group.anchors, first, places), first, &mut sites[count..]);
                    left.start += places as isize;
                }
                let blocks = count.div_ceil(BLOCK);
                load_codes(text, &sites[..count], drift, low, high);
                let batch = Batch {
                    sites: &sites[..count],
                    low: &low.as_chunks().0[..blocks],
                    high: &high.as_chunks().0[..blocks],
                };
                look_up(simd, &mut Decider::new(simd, group, text, origin, batch, checker), pairs)?;
                if count < BATCH {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Those of `count` places from `first` on that have the anchors.
#[inline(always)]
fn anchored(text: &Text, anchors: &[(usize, [u64; 4])], first: usize, count: usize) -> u64 {
    let mut sites = (1 << count) - 1;
    for &(column, terms) in anchors.iter().filter(|_| count > 0) {
        let [low, high] = text.codes(first + column);
        sites &= !mismatches(terms, low, high);
    }
    sites
}

/// Writes out the positions of the sites, and returns their number. To spare branches it writes a few more.
#[inline(always)]
fn list(mut sites: u64, first: usize, out: &mut [u32]) -> usize {
    let (count, out) = (sites.count_ones() as usize, &mut out[..LOADED]);
    if count == LOADED {
        out.iter_mut().zip(first as u32..).for_each(|(slot, site)| *slot = site);
        return count;
    }
    for slots in out.chunks_exact_mut(8) {
        for slot in slots {
            *slot = first as u32 + sites.trailing_zeros();
            sites &= sites.wrapping_sub(1);
        }
        if sites == 0 {
            break;
        }
    }
    count
}

/// Puts the bits of each site's codes in `low` and `high`, from `early` letters before it.
#[inline(always)]
fn load_codes(text: &Text, sites: &[u32], early: usize, low: &mut [u32], high: &mut [u32]) {
    /// So many neighbouring sites lie in one load.
    const RUN: usize = 16;
    for ((sites, low), high) in
        sites.chunks(RUN).zip(low.as_chunks_mut::<RUN>().0).zip(high.as_chunks_mut::<RUN>().0)
    {
        if sites.len() == RUN
            && sites.iter().zip(sites[0]..).fold(true, |all, (&site, next)| all & (site == next))
        {
            let [lows, highs] = text.codes(sites[0] as usize - early);
            (*low, *high) = (from_fn(|site| (lows >> site) as u32), from_fn(|site| (highs >> site) as u32));
        } else {
            for ((&site, low), high) in sites.iter().zip(low).zip(high) {
                [*low, *high] = text.codes(site as usize - early).map(|bits| bits as u32);
            }
        }
    }
}
