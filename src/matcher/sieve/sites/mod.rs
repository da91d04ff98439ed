//! The filter for many short needles: the letters at each *site* are looked up in tables of the needles.
//!
//! A site is a place where a needle can begin, as read from its exact end. What the needles have in
//! common there, such as a PAM, narrows the sites before any needle is looked at, and so does a slice.
//! A bucket holds its needles' letters side by side, so most hits are decided without another look.

mod compare;
mod decide;
mod frame;
mod key;
mod plan;
mod scan;
mod table;

use std::ops::Range;

use super::check::Checker;
use crate::input::Slice;
use crate::matcher::TooManyHits;
use crate::matcher::furthest::MAX_EDITS;
use crate::pattern::{Alphabet, Needle, Needles, Strand};
use crate::simd::{Level, pages, set_bits};
use crate::text::counted;
use frame::{COLUMNS, Direction, Frame, Framer};
use plan::Design;
pub use scan::Scratch;
use table::Table;

/// More columns than this rule out too few further sites to pay.
const MOST_ANCHORS: usize = 6;
/// A needle with this many times the entries of those that its keys were chosen for is left out.
const OUTLIER: f32 = 256.0;

const UNDECIDED: u8 = u8::MAX;

/// The tables of some needles.
#[derive(Default)]
pub struct Sites {
    /// Those that are read forwards come first.
    groups: Vec<Group>,
    /// In cycles for each letter.
    pub cost: f32,
}

/// Needles that share their sites.
struct Group {
    direction: Direction,
    /// What every site has: columns, each with the codes that no needle matches there.
    anchors: Vec<(usize, [u64; 4])>,
    /// Whether a match may begin only at a site, and not also beside one.
    is_anchored: bool,
    tables: Vec<Table>,
    members: Vec<Member>,
    shortest: usize,
}

/// All that makes a hit of a needle, in half a cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Member {
    /// Of its frame.
    terms: [u32; 4],
    /// The columns that admit errors.
    free: u32,
    needle: u32,
    pattern: u32,
    strand: Strand,
    /// Its length, if its frame alone decides a hit in plain bases, and else [`UNDECIDED`].
    decided: u8,
}

impl Sites {
    /// Takes the needles that it suits, if that costs less than `otherwise`, and returns the others.
    pub fn plan(needles: &Needles, within: Option<Slice>, otherwise: f32) -> (Sites, Vec<u32>) {
        let (none, tolerance) =
            (|| (Sites::default(), (0..needles.len() as u32).collect()), needles.tolerance);
        let has_anchors =
            needles.get(0).pam_lengths != [0; 2] || tolerance.exact_start + tolerance.exact_end > 0;
        let least = if has_anchors { 0.0 } else { 7.0 * plan::share_of_places(within, needles.longest(), 0) };
        if needles.rules.alphabet != Alphabet::Dna
            || tolerance.drift() > MAX_EDITS
            || otherwise < plan::PASS_COST + least
        {
            return none();
        }
        let framer = Framer::new(needles);
        let (designs, mut rest) = plan::plan(&framer, within);
        let cost = designs.iter().map(|design| design.cost).sum();
        if cost > otherwise * (1.0 - rest.len() as f32 / needles.len() as f32) {
            return none();
        }
        let groups = designs.into_iter().map(|design| Group::new(&framer, design, &mut rest)).collect();
        (Sites { groups, cost }, rest)
    }

    pub fn describe(&self) -> Option<String> {
        let tables: usize = self.groups.iter().map(|group| group.tables.len()).sum();
        (tables > 0).then(|| format!("{} of sites", counted(tables as u64, "table")))
    }

    /// Finds or proposes every match that lies in one of the spans, which must ascend.
    pub fn scan(
        &self,
        level: Level,
        spans: &[Range<isize>],
        scratch: &mut Scratch,
        checker: &mut Checker,
    ) -> Result<(), TooManyHits> {
        if self.groups.is_empty() {
            return Ok(());
        }
        level.run(scan::Scan { sites: self, spans, scratch, checker })
    }
}

impl Group {
    fn new(framer: &Framer, design: Design, rest: &mut Vec<u32>) -> Group {
        let Design { direction, mut members, free, shortest, telling, is_anchored, keys, .. } = design;
        let (needles, mut frames) = (framer.needles, Vec::with_capacity(members.len()));
        let words = |frame: Frame| keys.iter().map(|key| key.words(frame)).sum::<f32>();
        let keyed = keys.iter().fold(0, |columns, key| columns | key.columns);
        let most = (OUTLIER * words(Frame([0, !0, !0, !0]))).max(1e7 / members.len() as f32);
        rest.extend(members.extract_if(.., |&mut index| {
            let frame = framer.frame(index, direction);
            let is_outlier = frame.degenerate()[0] & keyed != 0 && words(frame) > most;
            frames.extend((!is_outlier).then_some(frame));
            is_outlier
        }));

        let any = frames.iter().copied().reduce(Frame::or).unwrap_or_default();
        let strict = if is_anchored { plan::strict_columns(free, needles.tolerance.indels) } else { 0 };
        let mut columns: Vec<usize> = set_bits((strict & !any.degenerate()[2]).into()).collect();
        columns.sort_by_key(|&column| any.codes(column).count_ones());
        let anchor =
            |column: usize| (column, any.terms().map(|term| if term >> column & 1 == 1 { !0 } else { 0 }));
        let anchors = columns.into_iter().take(MOST_ANCHORS).map(anchor).collect();

        let telling = if needles.tolerance.indels { 0 } else { telling };
        let table = |number: usize| Table::new(keys[number], &keys[..number], telling, &frames);
        let tables = (0..keys.len()).map(table).collect();
        let member = |(&index, frame): (&u32, &Frame)| {
            let needle @ Needle { pattern, strand, .. } = needles.get(index);
            let is_decisive = framer.is_exact && needle.pam == 0 && needle.letters.len() <= COLUMNS;
            let (free, decided) =
                (direction.free(&needle), if is_decisive { needle.letters.len() as u8 } else { UNDECIDED });
            Member { terms: frame.terms(), free, needle: index, pattern, strand, decided }
        };
        let mut list = pages::with_capacity(members.len());
        list.extend(members.iter().zip(&frames).map(member));
        Group { direction, anchors, is_anchored, tables, members: list, shortest }
    }
}
