//! The bit-plane filter.
//!
//! A tile of text becomes one row of bits for each pattern letter, set where the text matches it.
//! Testing a letter at 512 positions is then a shift and an AND, and a handful of letters leave
//! most vectors empty. A degenerate letter is just another plane.

use std::ops::Range;

use super::check::Checker;
use super::probe::{MAX_MISMATCHES, Probe};
use crate::matcher::TooManyHits;
use crate::matcher::tile::{PlaneFiller, PlaneLetters, TILE};
use crate::pattern::Needles;
use crate::simd::{Kernel, Level, Simd, set_bits};

/// Vectors that an exact probe tests together, to share the cost of stepping through its letters.
const UNROLL: usize = 4;

/// The probes of some needles, which cost one pass over each tile apiece.
pub struct Planes {
    filler: PlaneFiller,
    scans: Vec<Scan>,
    /// The least and the greatest offset of a probe.
    offsets: (isize, isize),
}

/// A probe, with its letters turned into planes.
struct Scan {
    needle: u32,
    offset: isize,
    errors: usize,
    strict: Vec<Step>,
    unchecked: Vec<Step>,
    checked: Vec<Step>,
}

/// One letter of a probe: its plane, and its distance from the probe's start.
#[derive(Clone, Copy)]
struct Step {
    /// The index of the plane's first word.
    plane: u32,
    shift: u32,
}

impl Planes {
    /// Each probe comes with its needle, and admits no insertion or deletion.
    pub fn new(needles: &Needles, probes: Vec<(u32, Probe)>) -> Planes {
        let (mut planes, mut scans) = (PlaneLetters::default(), Vec::new());
        let mut step = |&(letter, shift): &(u8, usize)| Step {
            plane: planes.plane(letter, &needles.table),
            shift: shift as u32,
        };
        for (needle, Probe { offset, letters, strict, unchecked, errors, .. }) in probes {
            let [strict, unchecked, checked] = [0..strict, strict..unchecked, unchecked..letters.len()]
                .map(|range| letters[range].iter().map(&mut step).collect());
            scans.push(Scan { needle, offset: offset as isize, errors, strict, unchecked, checked });
        }
        let offsets = || scans.iter().map(|scan| scan.offset);
        let offsets = (offsets().min().unwrap_or(0), offsets().max().unwrap_or(0));
        Planes { filler: PlaneFiller::new(needles.rules, &planes.0), scans, offsets }
    }

    pub fn is_empty(&self) -> bool {
        self.scans.is_empty()
    }

    /// Proposes each of the diagonals that a probe passes. `tile` is working memory.
    pub fn scan(
        &self,
        level: Level,
        diagonals: Range<isize>,
        tile: &mut Vec<u64>,
        checker: &mut Checker,
    ) -> Result<(), TooManyHits> {
        if self.is_empty() {
            return Ok(());
        }
        level.run(ScanTiles { planes: self, diagonals, tile: self.filler.tile(tile), checker })
    }
}

struct ScanTiles<'a, 'c> {
    planes: &'a Planes,
    diagonals: Range<isize>,
    tile: &'a mut [u64],
    checker: &'a mut Checker<'c>,
}

impl Kernel for ScanTiles<'_, '_> {
    type Output = Result<(), TooManyHits>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Result<(), TooManyHits> {
        let ScanTiles { planes, diagonals, tile, checker } = self;
        let first = diagonals.start + planes.offsets.0;
        let end = diagonals.end + planes.offsets.1;
        for base in (first..end).step_by(TILE * 64) {
            let words = ((end - base) as usize).div_ceil(64).min(TILE);
            planes.filler.fill(simd, checker.letters(), base, words + 2, tile);
            for scan in &planes.scans {
                let mut pass = Pass { simd, scan, tile, words, base, checker };
                // Constant sizes keep the running vectors in registers.
                match scan.errors {
                    0 => pass.exact(),
                    1 => pass.few_mismatches::<2>(),
                    2 => pass.few_mismatches::<3>(),
                    3 => pass.few_mismatches::<4>(),
                    4 => pass.mismatches::<5>(5),
                    5 => pass.mismatches::<6>(6),
                    errors => pass.mismatches::<{ MAX_MISMATCHES + 1 }>(errors + 1),
                }
                checker.has_room()?;
            }
        }
        Ok(())
    }
}

/// One probe's pass over one tile.
struct Pass<'a, 'c, S> {
    simd: S,
    scan: &'a Scan,
    tile: &'a [u64],
    words: usize,
    base: isize,
    checker: &'a mut Checker<'c>,
}

impl<S: Simd> Pass<'_, '_, S> {
    /// Where the step's letter matches, for the diagonals from `word` on.
    #[inline(always)]
    fn matches(&self, step: Step, word: usize) -> S::Bits {
        self.simd.window(&self.tile[step.plane as usize + word..], step.shift)
    }

    #[inline(always)]
    fn exact(&mut self) {
        let simd = self.simd;
        for word in (0..self.words).step_by(UNROLL * S::WORDS) {
            let mut alive = [simd.ones(); UNROLL];
            for step in &self.scan.unchecked {
                let plane = &self.tile[step.plane as usize + word..][..UNROLL * S::WORDS + 1];
                for (i, alive) in alive.iter_mut().enumerate() {
                    *alive = simd.and(*alive, simd.window(&plane[i * S::WORDS..], step.shift));
                }
            }
            if simd.is_zero(simd.or(simd.or(alive[0], alive[1]), simd.or(alive[2], alive[3]))) {
                continue;
            }
            for (i, mut alive) in alive.into_iter().enumerate() {
                let word = word + i * S::WORDS;
                if !simd.is_zero(alive) {
                    for &step in self.scan.checked.iter().take(16) {
                        alive = simd.and(alive, self.matches(step, word));
                    }
                    self.propose(alive, word);
                }
            }
        }
    }

    /// [`Pass::mismatches`] for the usual few, with the vectors taken several at a time.
    #[inline(always)]
    fn few_mismatches<const N: usize>(&mut self) {
        let simd = self.simd;
        'vectors: for word in (0..self.words).step_by(UNROLL * S::WORDS) {
            let mut alive = [simd.ones(); UNROLL];
            for &step in &self.scan.strict {
                for (alive, matches) in alive.iter_mut().zip(self.wide_matches(step, word)) {
                    *alive = simd.and(*alive, matches);
                }
            }
            let mut within = [[alive[0]; N], [alive[1]; N], [alive[2]; N], [alive[3]; N]];
            for (steps, is_checked) in [(&self.scan.unchecked, false), (&self.scan.checked, true)] {
                for &step in steps {
                    if is_checked
                        && simd.is_zero(simd.or(
                            simd.or(within[0][N - 1], within[1][N - 1]),
                            simd.or(within[2][N - 1], within[3][N - 1]),
                        ))
                    {
                        continue 'vectors;
                    }
                    for (within, matches) in within.iter_mut().zip(self.wide_matches(step, word)) {
                        advance(simd, within, matches);
                    }
                }
            }
            for (i, within) in within.iter().enumerate() {
                self.propose(within[N - 1], word + i * S::WORDS);
            }
        }
    }

    #[inline(always)]
    fn wide_matches(&self, step: Step, word: usize) -> [S::Bits; UNROLL] {
        let plane = &self.tile[step.plane as usize + word..][..UNROLL * S::WORDS + 1];
        let mut matches = [self.simd.ones(); UNROLL];
        for (i, matches) in matches.iter_mut().enumerate() {
            *matches = self.simd.window(&plane[i * S::WORDS..], step.shift);
        }
        matches
    }

    /// `within[d]` holds the diagonals that have matched so far with at most `d` errors.
    #[inline(always)]
    fn mismatches<const N: usize>(&mut self, levels: usize) {
        let simd = self.simd;
        'vectors: for word in (0..self.words).step_by(S::WORDS) {
            let mut alive = simd.ones();
            for &step in &self.scan.strict {
                alive = simd.and(alive, self.matches(step, word));
            }
            let mut within = [alive; N];
            let within = &mut within[..levels];
            for &step in &self.scan.unchecked {
                advance(simd, within, self.matches(step, word));
            }
            for &step in &self.scan.checked {
                if simd.is_zero(within[levels - 1]) {
                    continue 'vectors;
                }
                advance(simd, within, self.matches(step, word));
            }
            self.propose(within[levels - 1], word);
        }
    }

    #[inline(always)]
    fn propose(&mut self, alive: S::Bits, first_word: usize) {
        if self.simd.is_zero(alive) {
            return;
        }
        for (word, bits) in (first_word..self.words).zip(self.simd.words(alive)) {
            for bit in set_bits(bits) {
                self.checker
                    .propose(self.scan.needle, self.base + (64 * word + bit) as isize - self.scan.offset);
            }
        }
    }
}

/// Takes one more letter of the probe.
#[inline(always)]
fn advance<S: Simd>(simd: S, within: &mut [S::Bits], matches: S::Bits) {
    for errors in (1..within.len()).rev() {
        within[errors] = simd.or(simd.and(within[errors], matches), within[errors - 1]);
    }
    within[0] = simd.and(within[0], matches);
}
