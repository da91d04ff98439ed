//! Groups the needles, and chooses each group's keys by their cost. Costs are in cycles for each letter of text.

use std::collections::BTreeMap;

use super::frame::{COLUMNS, Direction, Frame, Framer, first_columns, first_of};
use super::key::Key;
use super::table::WIDTH;
use crate::input::Slice;
use crate::matcher::furthest::room;
use crate::matcher::sieve::probe;
use crate::pattern::Strand;

/// Keys are tried on this many needles of each kind.
const SAMPLE: usize = 32;
const LONGEST_KEY: u32 = 11;
const MOST_KEYS: usize = 64;
/// Of all the tables, unless that is fewer than ten for each needle.
const MOST_ENTRIES: f32 = 16e6;
/// Building an entry, or a bucket, spread over a run of reads or a chromosome.
const ENTRY_COST: f32 = 5e-7;
const SPELLED_ENTRY_COST: f32 = 2.5e-6;
const BUCKET_COST: f32 = 4e-8;
/// Coding the text and finding the sites.
pub const PASS_COST: f32 = 0.5;
/// A slice saves the least where records are as short as this.
const READ_LENGTH: f32 = 150.0;

/// Needles that are read in one direction and have one PAM, and the keys that find them.
pub struct Design {
    pub direction: Direction,
    pub members: Vec<u32>,
    /// The columns in which any of them admits errors.
    pub free: u32,
    pub shortest: usize,
    /// The columns that tell them apart.
    pub telling: u32,
    /// Whether a match may begin only at a site. If not, every place is one.
    pub is_anchored: bool,
    pub keys: Vec<Key>,
    pub cost: f32,
    /// The PAM and its strand, if there is one.
    pam: Option<(u8, Strand)>,
    /// Frames, each with how many needles it stands for.
    sample: Vec<(Frame, f32)>,
}

/// The groups whose tables cost less than probes would, and the needles that are left.
pub fn plan(framer: &Framer, within: Option<Slice>) -> (Vec<Design>, Vec<u32>) {
    let needles = framer.needles;
    let (mut kinds, mut next) = (BTreeMap::<_, Vec<u32>>::new(), 0);
    let mut all = needles
        .iter()
        .map(|needle| {
            let (direction, pam) = (
                Direction::of(&needle),
                (needle.pam_lengths != [0; 2]).then_some((needle.pam, needle.strand)),
            );
            (direction, pam, needle.letters.len().min(COLUMNS), direction.free(&needle))
        })
        .peekable();
    while let Some(kind) = all.next() {
        let end = next + 1 + std::iter::from_fn(|| all.next_if_eq(&kind)).count() as u32;
        kinds.entry(kind).or_default().extend(std::mem::replace(&mut next, end)..end);
    }
    let (model, mut designs) = (CostModel { framer, within }, Vec::<Design>::new());
    for ((direction, pam, shortest, free), members) in kinds {
        let sampled = members.iter().step_by(members.len().div_ceil(SAMPLE) | 1);
        let weight = members.len() as f32 / sampled.len() as f32;
        let sample = sampled.map(|&index| (framer.frame(index, direction), weight)).collect();
        let mut next = model.design(Design {
            direction,
            members,
            free,
            shortest,
            telling: 0,
            is_anchored: true,
            keys: Vec::new(),
            cost: 0.0,
            pam,
            sample,
        });
        // Needles of other lengths may share tables, which then use fewer of the longer ones' letters.
        while let Some(last) = designs.last().filter(|last| (last.direction, last.pam) == (direction, pam)) {
            let (free, sample) = (last.free | next.free, [&last.sample[..], &next.sample].concat());
            let both = model.design(Design { members: Vec::new(), free, keys: Vec::new(), sample, ..*last });
            if both.cost > last.cost + next.cost {
                break;
            }
            next = Design { members: [&last.members[..], &next.members].concat(), ..both };
            designs.pop();
        }
        designs.push(next);
    }
    let is_dear = |Design { members, cost, .. }: &mut Design| {
        let sample = [0, members.len() / 2, members.len() - 1].map(|member| needles.get(members[member]));
        *cost
            > sample.iter().map(|needle| probe::choose(needle, needles).1).sum::<f32>() / 3.0
                * members.len() as f32
    };
    let rest = designs.extract_if(.., is_dear).flat_map(|design| design.members).collect();
    (designs, rest)
}

/// The share of the text's places that a slice leaves for needles of this length.
pub fn share_of_places(within: Option<Slice>, length: usize, drift: usize) -> f32 {
    let places = |width: usize| (width + 6 * drift).saturating_sub(length) + 1;
    within.and_then(|slice| slice.width()).map_or(1.0, |width| (places(width) as f32 / READ_LENGTH).min(1.0))
}

/// The columns that lie at a fixed distance from the site, and admit no error.
pub fn strict_columns(free: u32, indels: bool) -> u32 {
    if indels { first_columns(free.trailing_zeros() as usize) } else { !free }
}

struct CostModel<'f, 'n> {
    framer: &'f Framer<'n>,
    within: Option<Slice>,
}

impl CostModel<'_, '_> {
    /// Fills in the cheapest keys and their cost.
    fn design(&self, mut design: Design) -> Design {
        let tolerance = self.framer.needles.tolerance;
        let (sample, strict) = (&design.sample, strict_columns(design.free, tolerance.indels));
        let count: f32 = sample.iter().map(|(_, weight)| weight).sum();
        let words = |key: Key| sample.iter().map(|&(frame, weight)| key.words(frame) * weight).sum::<f32>();
        // Sites are only where the strict columns match some needle.
        let any = sample.iter().map(|(frame, _)| *frame).reduce(Frame::or).unwrap_or_default();
        let anchor = Frame(any.0.map(|refusing| refusing & strict));
        let density = (anchor.words(!0) / 4_f32.powi(COLUMNS as i32)).max(1.0 / 4096.0)
            * share_of_places(self.within, design.shortest, tolerance.drift());
        let tells = |column: &usize| words(Key::exact(1 << column)) < 0.9 * count * anchor.words(1 << column);
        let telling =
            (0..room(tolerance.drift())).filter(tells).fold(0, |columns, column| columns | 1 << column);

        let is_narrowed =
            anchor.0 != [0; 4] || share_of_places(self.within, design.shortest, tolerance.drift()) < 1.0;
        (design.telling, design.is_anchored) =
            (telling, !tolerance.indels || is_narrowed || strict & telling != 0);

        // With edits each entry is aligned, and without them only one whose print passes.
        let pair = 14.0 + 1.2 * (tolerance.drift() as f32 + 1.0).powi(2);
        let price = |keys: &[Key]| {
            let entries: Vec<f32> = keys.iter().map(|&key| words(key)).collect();
            let buckets = |key: &Key| 4_f32.powi(key.columns.count_ones() as i32);
            let (all_entries, all_buckets) =
                (entries.iter().sum::<f32>(), keys.iter().map(buckets).sum::<f32>());
            if all_entries > count * (MOST_ENTRIES / self.framer.needles.len() as f32).max(10.0)
                || all_buckets > 16e6
            {
                return f32::INFINITY;
            }
            let lookup = |(key, &entries): (&Key, &f32)| {
                // Genomes repeat themselves, so the buckets that they ask for are the fuller ones.
                let load =
                    entries * 1.1_f32.powi(key.columns.count_ones() as i32) / anchor.words(key.columns);
                let visits = if 2.0 * entries < buckets(key) { 1.0 - (-load).exp() } else { 1.0 };
                let misses = cache_misses(10.0 * entries + 4.0 * buckets(key));
                let (further, mispredictions) = match tolerance.indels {
                    true => (load * pair, load.min(1.0)),
                    false => {
                        (load / WIDTH as f32 * (5.0 + 2.0 * misses), (load / WIDTH as f32).powi(2).min(1.0))
                    }
                };
                let own = 3.0 + cache_misses(buckets(key) / 2.0) + visits * (16.0 + 16.0 * misses);
                (2 * key.drift + 1) as f32 * (own + further + 15.0 * mispredictions)
            };
            let site =
                if is_narrowed { 8.0 } else { 2.0 } + keys.iter().zip(&entries).map(lookup).sum::<f32>();
            // Each further key finds the same hits again.
            let repeats = if keys.len() > 1 { 1.0 + 0.06 * keys.len() as f32 } else { 1.0 };
            let entry_cost = if keys[0].edits > 0 { SPELLED_ENTRY_COST } else { ENTRY_COST };
            PASS_COST + density * site * repeats + all_entries * entry_cost + all_buckets * BUCKET_COST
        };
        let (inside, errors) =
            (first_columns(design.shortest.min(room(tolerance.drift()))), tolerance.errors);
        let drift = if design.is_anchored { errors } else { 0 };
        let offers = (0..=LONGEST_KEY).flat_map(|length| match tolerance.indels {
            true => keys_for_edits(strict & telling, inside & !strict, errors, drift, length),
            false => keys_for_mismatches(strict & telling, telling & !strict, errors, length),
        });
        let best = offers.map(|keys| (price(&keys), keys)).min_by(|a, b| a.0.total_cmp(&b.0));
        (design.cost, design.keys) = best.expect("a key of no columns is on offer");
        // A frame with many errors passes nearly anything, whatever the needle's other letters are.
        if design.shortest == COLUMNS && 4 * tolerance.errors > COLUMNS {
            design.cost = f32::INFINITY;
        }
        design
    }
}

/// From 0 for a table that stays in a core's own cache to 4 for one that no cache holds.
fn cache_misses(bytes: f32) -> f32 {
    ((bytes / 1e5).log2() / 2.0).clamp(0.0, 4.0)
}

/// Cuts the columns into pieces of about the same size, the longer first.
fn pieces(columns: u32, count: usize) -> Vec<u32> {
    let before =
        |piece: usize| first_of(columns, (columns.count_ones() * piece as u32).div_ceil(count as u32));
    (0..count).map(|piece| before(piece + 1) ^ before(piece)).collect()
}

/// Sets of keys of up to `length` columns. With K mismatches, S of any K + S pieces are exact.
fn keys_for_mismatches(strict: u32, free: u32, errors: usize, length: u32) -> Vec<Vec<Key>> {
    let strict = first_of(strict, length);
    let with_exact = |exact: usize| {
        let pieces = pieces(free, errors + exact);
        let mut chosen = vec![(0, 0)];
        for _ in 0..exact {
            let longer =
                |&(columns, next): &(u32, usize)| (next..pieces.len()).map(move |piece| (columns, piece));
            chosen = chosen
                .iter()
                .flat_map(longer)
                .map(|(columns, piece)| (columns | pieces[piece], piece + 1))
                .collect();
        }
        let mut keys: Vec<Key> = chosen
            .iter()
            .map(|(columns, _)| Key::exact(strict | first_of(*columns, length - strict.count_ones())))
            .collect();
        keys.dedup();
        keys
    };
    let counts = (0..=3).filter(|&exact| exact == 0 || errors + exact <= free.count_ones() as usize);
    counts.map(with_exact).filter(|keys| keys.len() <= MOST_KEYS).collect()
}

/// Likewise. With K edits, one piece is within its own if the pieces' edits and their number come to K + 1.
/// The earlier pieces get more of them, since they need fewer lookups.
fn keys_for_edits(strict: u32, free: u32, errors: usize, drift: usize, length: u32) -> Vec<Vec<Key>> {
    let with_pieces = |count: usize| {
        let key = |(number, piece): (usize, u32)| {
            let edits = (errors + 1 - number).div_ceil(count) - 1;
            Key { columns: first_of(piece, length), piece, edits, drift: if number == 0 { 0 } else { drift } }
        };
        pieces(free, count).into_iter().enumerate().map(key).collect()
    };
    let counts = (errors / 3 + 1..=errors + 1).filter(|_| length > 0 && free.count_ones() as usize > errors);
    counts.map(with_pieces).chain([vec![Key::exact(first_of(strict, length))]]).collect()
}
