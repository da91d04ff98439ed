//! What a table is indexed by, and the words of text that it lists for a needle.

use super::frame::Frame;

/// Some columns of a site. Wherever a needle matches, one of its group's keys finds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    pub columns: u32,
    /// The columns of the needles that those of the text come from, with up to `edits` edits.
    pub piece: u32,
    pub edits: usize,
    /// How far the edits before the piece can move it either way.
    pub drift: usize,
}

impl Key {
    pub fn exact(columns: u32) -> Key {
        Key { columns, piece: columns, edits: 0, drift: 0 }
    }

    /// About how many words of text it lists for a frame.
    pub fn words(&self, frame: Frame) -> f32 {
        let per_edit = 8.0 * self.columns.count_ones() as f32;
        frame.words(self.columns) * [1.0, 1.0 + per_edit, 1.0 + per_edit * per_edit / 2.0][self.edits]
    }

    /// Hands over the low and the high bits of each of those words, some more than once.
    #[inline]
    pub fn spell(&self, frame: Frame, take: &mut impl FnMut([u32; 2])) {
        match self.edits == 0 && frame.degenerate()[0] & self.columns == 0 {
            true => take(frame.bits()),
            false => vary(frame, [self.columns, self.piece], self.edits, [0; 2], take),
        }
    }
}

/// Every way to fill the `places` that are left from what is left of the piece, and then with any letters.
fn vary(
    frame: Frame,
    [places, piece]: [u32; 2],
    edits: usize,
    word: [u32; 2],
    take: &mut impl FnMut([u32; 2]),
) {
    if places == 0 {
        return take(word);
    }
    let (place, later_places) = (places.trailing_zeros(), places & (places - 1));
    let (codes, rest) = match piece {
        0 => (0b1111, 0),
        _ => (frame.codes(piece.trailing_zeros() as usize), piece & (piece - 1)),
    };
    for code in 0..4 {
        let longer = [word[0] | (code & 1) << place, word[1] | (code >> 1) << place];
        if let Some(edits) = edits.checked_sub(usize::from(codes >> code & 1 == 0)) {
            vary(frame, [later_places, rest], edits, longer, take);
        }
        if edits > 0 {
            vary(frame, [later_places, piece], edits - 1, longer, take);
        }
    }
    if edits > 0 {
        vary(frame, [places, rest], edits - 1, word, take);
    }
}

/// Packs some columns of a site into a number: their low bits, and above those their high bits.
pub struct Packer {
    /// For each run of neighbouring columns, the shift and the mask that put it in its place.
    runs: Vec<(u32, u32)>,
    width: u32,
}

impl Packer {
    /// The low bits get `width` bits of the number.
    pub fn new(columns: u32, width: u32) -> Packer {
        let (mut runs, mut rest) = (Vec::new(), u64::from(columns));
        while rest != 0 {
            let (first, done) = (rest.trailing_zeros(), (u64::from(columns) ^ rest).count_ones());
            let run = (1 << (rest >> first).trailing_ones()) - 1;
            runs.push((first - done, (run << done) as u32));
            rest ^= run << first;
        }
        Packer { runs, width }
    }

    #[inline]
    pub fn pack(&self, [low, high]: [u32; 2]) -> u32 {
        self.runs.iter().fold(0, |number, (shift, mask)| {
            number | low >> shift & mask | (high >> shift & mask) << self.width
        })
    }

    /// The same for many sites, whose columns begin at bit `first`.
    #[inline(always)]
    pub fn pack_all<const N: usize>(&self, low: &[u32; N], high: &[u32; N], first: usize) -> [u32; N] {
        let mut numbers = [0; N];
        for &(shift, mask) in &self.runs {
            let shift = shift + first as u32;
            for site in 0..N {
                numbers[site] |= low[site] >> shift & mask | (high[site] >> shift & mask) << self.width;
            }
        }
        numbers
    }
}
