//! Pairs each site with the entries in its buckets that their prints do not rule out.

use std::array::from_fn;

use super::decide::{BLOCK, Batch, Decider};
use super::table::WIDTH;
use crate::matcher::TooManyHits;
use crate::simd::{Simd, set_bits};

/// So many pairs are put by before they are decided. One block of sites can add [`WIDTH`] for each.
const ENOUGH: usize = 4 * BLOCK;
const ROOM: usize = (ENOUGH + BLOCK * WIDTH).next_power_of_two();

/// Each is a site's number in its batch, and an entry of the table.
pub struct Pairs([[u32; 2]; ROOM]);

impl Default for Pairs {
    fn default() -> Pairs {
        Pairs([[0; 2]; ROOM])
    }
}

/// Finds or proposes every match at the decider's sites.
#[inline(always)]
pub fn look_up<S: Simd>(
    simd: S,
    decider: &mut Decider<S>,
    Pairs(pairs): &mut Pairs,
) -> Result<(), TooManyHits> {
    let (Batch { sites, low, high }, tolerance) = (decider.batch, decider.tolerance());
    let (drift, most) = (tolerance.drift(), tolerance.errors.min(WIDTH) as u16);
    for table in &decider.group.tables {
        let mut count = 0;
        for shift in drift - table.key.drift..drift + table.key.drift + 1 {
            for (block, (low, high)) in low.iter().zip(high).enumerate() {
                let (indices, first) = (table.index.pack_all(low, high, shift), BLOCK * block);
                let visited = table.filled(simd, &indices) & !0 >> (BLOCK - (sites.len() - first).min(BLOCK));
                let mut bounds = [[0; 2]; BLOCK];
                for site in set_bits(visited) {
                    bounds[site] = table.bounds(indices[site]);
                    table.prefetch(bounds[site][0]);
                }
                // Most buckets take one step, which is made for all sites without a branch.
                let (mut prints, mut unfinished, mut passed) = ([0; BLOCK], visited, [[0; 2]; BLOCK]);
                if table.has_prints() {
                    (prints, unfinished) = (table.print.pack_all(low, high, 0), 0);
                    for site in set_bits(visited) {
                        let [from, to] = bounds[site];
                        let own = (1 << (to - from).min(WIDTH as u32)) - 1;
                        let first =
                            compare::<S, WIDTH>(simd, table.prints([from, to], from), prints[site], most);
                        passed[site] = ((first & own) as u16).to_le_bytes();
                        unfinished |= u64::from(to - from > WIDTH as u32) << site;
                    }
                    for (four, &passed) in passed.as_flattened().as_chunks().0.iter().enumerate() {
                        for bit in set_bits(u64::from_le_bytes(passed)) {
                            let site = (4 * four + bit / WIDTH) % BLOCK;
                            pairs[count % ROOM] =
                                [(first + site) as u32, bounds[site][0] + (bit % WIDTH) as u32];
                            count += 1;
                        }
                    }
                }
                for site in set_bits(unfinished) {
                    let [from, to] = bounds[site];
                    for start in (from + if table.has_prints() { WIDTH as u32 } else { 0 }..to).step_by(BLOCK)
                    {
                        if count >= ENOUGH {
                            decider.decide(table, &mut pairs[..std::mem::take(&mut count)])?;
                        }
                        let mut passed = !0 >> (BLOCK - ((to - start) as usize).min(BLOCK));
                        if table.has_prints() {
                            passed &= compare::<S, BLOCK>(
                                simd,
                                table.prints([from, to], start),
                                prints[site],
                                most,
                            );
                        }
                        for bit in set_bits(passed) {
                            pairs[count % ROOM] = [(first + site) as u32, start + bit as u32];
                            count += 1;
                        }
                    }
                }
                if count >= ENOUGH {
                    decider.decide(table, &mut pairs[..std::mem::take(&mut count)])?;
                }
            }
        }
        decider.decide(table, &mut pairs[..count])?;
    }
    Ok(())
}

/// Which of the prints have at most `most` mismatches with a site's.
#[inline(always)]
fn compare<S: Simd, const N: usize>(simd: S, fields: [&[u16; N]; 3], print: u32, most: u16) -> u64 {
    let (low, high, mut passed) = (print as u16, (print >> 16) as u16, 0);
    for step in 0..N / WIDTH {
        let field = |field: usize| fields[field].as_chunks::<WIDTH>().0[step];
        let (lows, highs, known) = (field(0), field(1), field(2));
        let different = from_fn(|i| ((lows[i] ^ low) | (highs[i] ^ high)) & known[i]);
        passed |= u64::from(simd.have_few_bits(different, most)) << (WIDTH * step);
    }
    passed
}
