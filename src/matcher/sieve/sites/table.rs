//! A table from the letters in some columns of a site to the needles that may match there.

use super::frame::{Frame, first_of};
use super::key::{Key, Packer};
use crate::simd::{Simd, pages, prefetch};

/// How many entries are compared at once, and how many letters of each.
pub const WIDTH: usize = 16;
const LETTERS: u32 = u16::BITS;
/// An entry's *print* is the low bits of those letters, their high bits, and which of them have only one code.
const FIELDS: usize = 3;

pub struct Table {
    pub key: Key,
    /// A match that has no mismatch in one of these sets of columns is an earlier table's.
    pub taken: Vec<u32>,
    /// Make a site's index, and its print.
    pub index: Packer,
    pub print: Packer,
    /// A bit for each bucket that has entries, if most have none.
    filled: Option<Vec<u32>>,
    /// Where each bucket's entries begin, and one end.
    buckets: Vec<u32>,
    /// Each entry's number among the frames.
    pub members: Vec<u32>,
    /// Bucket by bucket, and within each field by field, so that one load gives a field of many entries.
    prints: Vec<u16>,
}

impl Table {
    /// Prints are of those `telling` columns that the key lacks. With none there are no prints.
    pub fn new(key: Key, earlier: &[Key], telling: u32, frames: &[Frame]) -> Table {
        let sets = || earlier.iter().map(|other| other.columns & !key.columns);
        let mut taken: Vec<u32> =
            sets().filter(|&set| !sets().any(|other| other != set && other & set == other)).collect();
        taken.sort_unstable();
        taken.dedup();

        let (length, mut entries, mut indices) =
            (key.columns.count_ones(), Vec::with_capacity(frames.len()), Vec::new());
        let (index, print) = (
            Packer::new(key.columns, length),
            Packer::new(first_of(telling & !key.columns, LETTERS), LETTERS),
        );
        for (member, &frame) in (0_u32..).zip(frames) {
            key.spell(frame, &mut |word| indices.push(index.pack(word)));
            if indices.len() > 1 {
                indices.sort_unstable();
                indices.dedup();
            }
            entries.extend(indices.drain(..).map(|index| (index, member)));
        }
        // Each bucket's end turns into its start as it is filled from the back.
        let slots = 1 << (2 * length);
        let (mut buckets, mut members) = (pages::filled(0, slots + 1), pages::filled(0, entries.len() + 1));
        let mut filled = (2 * entries.len() < slots).then(|| vec![0; slots.div_ceil(32)]);
        for &(index, _) in &entries {
            buckets[index as usize] += 1;
            filled.iter_mut().for_each(|filled| filled[index as usize / 32] |= 1 << (index % 32));
        }
        (1..=slots).for_each(|slot| buckets[slot] += buckets[slot - 1]);
        for (index, member) in entries.into_iter().rev() {
            buckets[index as usize] -= 1;
            members[buckets[index as usize] as usize] = member;
        }
        let mut table = Table { key, taken, index, print, filled, buckets, members, prints: Vec::new() };
        if telling != 0 {
            table.add_prints(frames);
        }
        table
    }

    fn add_prints(&mut self, frames: &[Frame]) {
        let print = |frame: &Frame| {
            (self.print.pack(frame.bits()), self.print.pack([!frame.degenerate()[0], 0]) as u16)
        };
        let prints: Vec<(u32, u16)> = frames.iter().map(print).collect();
        self.prints = pages::filled(0, FIELDS * self.members.len() + 4 * WIDTH);
        for bounds in self.buckets.windows(2).filter(|bounds| bounds[0] < bounds[1]) {
            let (from, to) = (bounds[0] as usize, bounds[1] as usize);
            for at in from..to {
                self.members.get(at + 16).iter().for_each(|&&later| prefetch(&prints[later as usize]));
                let (bits, known) = prints[self.members[at] as usize];
                for (field, value) in [bits as u16, (bits >> LETTERS) as u16, known].into_iter().enumerate() {
                    self.prints[FIELDS * from + field * (to - from) + at - from] = value;
                }
            }
        }
    }

    pub fn has_prints(&self) -> bool {
        !self.prints.is_empty()
    }

    /// Those of the indices whose buckets are worth a look.
    #[inline(always)]
    pub fn filled<S: Simd>(&self, simd: S, indices: &[u32; 64]) -> u64 {
        let Some(filled) = self.filled.as_ref().filter(|filled| !filled.is_empty()) else { return !0 };
        let (mut words, last) = ([0; 64], filled.len() - 1);
        for (word, &index) in words.iter_mut().zip(indices) {
            *word = filled[(index as usize / 32) & last];
        }
        let flags: [u8; 64] = std::array::from_fn(|site| (words[site] >> (indices[site] % 32) & 1) as u8);
        simd.equal(&flags, 1)
    }

    /// The first and the end of the entries of the bucket with this index.
    #[inline(always)]
    pub fn bounds(&self, index: u32) -> [u32; 2] {
        *self.buckets[index as usize..].first_chunk().expect("each index has a bucket")
    }

    /// Starts to fetch the entries from this one on.
    #[inline(always)]
    pub fn prefetch(&self, entry: u32) {
        match self.prints.get(FIELDS * entry as usize..).and_then(<[u16]>::first_chunk::<33>) {
            Some(prints) => [&prints[0], &prints[32]].into_iter().for_each(prefetch),
            None => self.members.get(entry as usize).into_iter().for_each(prefetch),
        }
    }

    /// Each field of a bucket's prints from the entry `first` on. The last may be none of its own.
    #[inline(always)]
    pub fn prints<const N: usize>(&self, [from, to]: [u32; 2], first: u32) -> [&[u16; N]; FIELDS] {
        let (start, length) = ((FIELDS - 1) * from as usize + first as usize, (to - from) as usize);
        let prints = &self.prints[start..start + 2 * length + N];
        let field = |field: usize| prints[field * length..].first_chunk().expect("the table is padded");
        [field(0), field(1), field(2)]
    }
}
