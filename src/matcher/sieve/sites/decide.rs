//! Compares sites with the whole frames of the needles that they were paired with.

use super::frame::{COLUMNS, mismatches};
use super::table::Table;
use super::{Group, Member, UNDECIDED};
use crate::matcher::furthest::{self, Pairs};
use crate::matcher::sieve::check::Checker;
use crate::matcher::sieve::text::Text;
use crate::matcher::{Hit, TooManyHits};
use crate::pattern::Tolerance;
use crate::simd::{Eight, Kernel, Simd, prefetch, set_bits};

/// How many sites are looked up together, and how many pairs are decided together.
pub const BLOCK: usize = 64;

/// Some sites, and the bits of their codes. With edits those begin that many letters early.
#[derive(Clone, Copy)]
pub struct Batch<'b> {
    pub sites: &'b [u32],
    pub low: &'b [[u32; BLOCK]],
    pub high: &'b [[u32; BLOCK]],
}

/// Turns one batch's pairs of a site and a needle into hits or proposals.
pub struct Decider<'a, 'c, S> {
    simd: S,
    pub group: &'a Group,
    text: &'a Text,
    /// Where in the chunk the text begins, as it is read.
    origin: isize,
    pub batch: Batch<'a>,
    /// Whether every site has only plain bases.
    is_plain: bool,
    checker: &'a mut Checker<'c>,
}

/// The terms of eight frames, and the low and high bits of their sites.
struct Frames<E>([E; 6]);

impl<E: Eight> Pairs<E> for Frames<E> {
    #[inline(always)]
    fn differences(&self, shift: u32) -> E {
        let [a, b, c, d, low, high] = self.0;
        mismatches([a, b, c, d], low >> shift, high >> shift)
    }
}

impl<'a, 'c, S: Simd> Decider<'a, 'c, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        group: &'a Group,
        text: &'a Text,
        origin: isize,
        batch: Batch<'a>,
        checker: &'a mut Checker<'c>,
    ) -> Self {
        let (first, last) =
            batch.sites.iter().fold((u32::MAX, 0), |(first, last), &site| (first.min(site), last.max(site)));
        let is_plain = first <= last && text.is_plain(first as usize..last as usize + COLUMNS);
        Decider { simd, group, text, origin, batch, is_plain, checker }
    }

    pub fn tolerance(&self) -> Tolerance {
        self.checker.needles.tolerance
    }

    /// Takes pairs of a site's number in the batch and an entry of the table.
    #[inline(always)]
    pub fn decide(&mut self, table: &Table, pairs: &mut [[u32; 2]]) -> Result<(), TooManyHits> {
        self.simd.outlined(Decision { decider: self, table, pairs })
    }

    /// From here on a pair has its needle's number in the group.
    #[inline(always)]
    fn with_mismatches(&mut self, table: &Table, pairs: &[[u32; 2]]) {
        let (members, allowed) = (self.group.members.as_slice(), self.tolerance().errors as u32);
        let (low, high) = (self.batch.low.as_flattened(), self.batch.high.as_flattened());
        let (mut differences, mut verdicts, high) = ([0; BLOCK], [0; BLOCK], &high[..low.len()]);
        for ((different, verdict), &[site, member]) in differences.iter_mut().zip(&mut verdicts).zip(pairs) {
            let Member { terms, free, decided, .. } = members[member as usize];
            *different = mismatches(terms, low[site as usize], high[site as usize]);
            *verdict =
                if (different.count_ones() <= allowed) & (*different & !free == 0) { decided } else { 0 };
        }
        let mut fitting = !self.simd.equal(&verdicts, 0);
        for &columns in &table.taken {
            for (eighth, differences) in differences.as_chunks().0.iter().enumerate() {
                let are_taken = (self.simd.eight(*differences) & self.simd.eight([columns; 8])).zeros();
                fitting &= !(u64::from(are_taken) << (8 * eighth));
            }
        }
        let (sites, mut unsure) = (self.batch.sites, fitting & self.simd.equal(&verdicts, UNDECIDED));
        for pair in set_bits(if self.is_plain { 0 } else { fitting }) {
            let plain = self.text.plain_letters(sites[pairs[pair][0] as usize] as usize);
            unsure |= u64::from(plain < verdicts[pair].into()) << pair;
        }
        let (mut sure, direction, origin) = (fitting & !unsure, self.group.direction, self.origin);
        self.checker.accept((0..sure.count_ones()).map(|_| {
            let pair = sure.trailing_zeros() as usize % BLOCK;
            let ([site, member], length) = (pairs[pair], usize::from(verdicts[pair]));
            let Member { pattern, strand, .. } = members[member as usize];
            let start = direction.diagonal(origin, sites[site as usize], length) as usize;
            sure &= sure - 1;
            Hit::new(start..start + length, pattern, strand, differences[pair].count_ones() as usize)
        }));
        set_bits(unsure).for_each(|pair| self.propose(pairs[pair]));
    }

    #[inline(always)]
    fn with_edits(&mut self, pairs: &[[u32; 2]]) {
        let (simd, edits, mut words) = (self.simd, self.tolerance().errors, [[0; BLOCK]; 6]);
        let (low, high) = (self.batch.low.as_flattened(), self.batch.high.as_flattened());
        for (pair, &[site, member]) in pairs.iter().enumerate() {
            let [a, b, c, d] = self.group.members[member as usize].terms;
            for (words, word) in words.iter_mut().zip([a, b, c, d, low[site as usize], high[site as usize]]) {
                words[pair % BLOCK] = word;
            }
        }
        let mut fitting = 0;
        for eighth in 0..pairs.len().div_ceil(8) {
            let mut frames = Frames([simd.eight([0; 8]); 6]);
            for (eight, words) in frames.0.iter_mut().zip(&words) {
                *eight = simd.eight(words.as_chunks().0[eighth % 8]);
            }
            let are_within = match self.group.is_anchored {
                true => furthest::within::<S, true>(simd, &frames, edits),
                false => furthest::within::<S, false>(simd, &frames, edits),
            };
            fitting |= u64::from(are_within) << (8 * eighth);
        }
        for pair in set_bits(fitting).take_while(|&pair| pair < pairs.len()) {
            self.propose(pairs[pair]);
        }
    }

    fn propose(&mut self, [site, member]: [u32; 2]) {
        let needle = self.group.members[member as usize].needle;
        let length = self.checker.needles.get(needle).letters.len();
        self.checker.propose(
            needle,
            self.group.direction.diagonal(self.origin, self.batch.sites[site as usize], length),
        );
    }
}

/// The deciding of the pairs that were put by.
struct Decision<'d, 'a, 'c, S> {
    decider: &'d mut Decider<'a, 'c, S>,
    table: &'d Table,
    pairs: &'d mut [[u32; 2]],
}

impl<S: Simd> Kernel for Decision<'_, '_, '_, S> {
    type Output = Result<(), TooManyHits>;

    #[inline(always)]
    fn run<T: Simd>(self, _: T) -> Result<(), TooManyHits> {
        let Decision { decider, table, pairs } = self;
        for [_, entry] in pairs.iter_mut() {
            *entry = table.members[*entry as usize];
            prefetch(&decider.group.members[*entry as usize]);
        }
        for pairs in pairs.chunks(BLOCK) {
            match decider.tolerance().indels {
                true => decider.with_edits(pairs),
                false => decider.with_mismatches(table, pairs),
            }
        }
        decider.checker.has_room()
    }
}
