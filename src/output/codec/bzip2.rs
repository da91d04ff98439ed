//! bzip2 as one stream of many blocks. Streams end to end would be valid too, but some libraries stop
//! after the first without a word.

use std::io::{self, Write};

use bzip2::Compression;
use bzip2::write::BzEncoder;

use super::Joiner;

/// Fits in one block of 900,000 bytes even if bzip2's first step, which counts runs, adds a quarter.
pub const BLOCK: usize = 700_000;
const HEADER: &[u8] = b"BZh9";
/// These 48 bits and a checksum of 32 end a stream, at any bit of a byte.
const END_MAGIC: u64 = 0x1772_4538_5090;

/// A stream of one block, or of none.
pub fn compress(piece: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = BzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(piece)?;
    encoder.finish()
}

/// Takes the block out of each piece. Blocks are no whole number of bytes, so each is shifted.
pub struct Stream {
    bytes: Vec<u8>,
    /// The last bits, of which the lowest `spare` are not yet in `bytes`.
    bits: u64,
    spare: usize,
    checksum: u32,
}

impl Default for Stream {
    fn default() -> Stream {
        Stream { bytes: HEADER.into(), bits: 0, spare: 0, checksum: 0 }
    }
}

impl Stream {
    /// Adds a number of `width` bits, up to 56.
    fn push(&mut self, number: u64, width: usize) {
        (self.bits, self.spare) = (self.bits << width | number, self.spare + width);
        while self.spare >= 8 {
            self.spare -= 8;
            self.bytes.push((self.bits >> self.spare) as u8);
        }
    }
}

impl Joiner for Stream {
    fn append(&mut self, stream: &[u8], file: &mut dyn Write) -> io::Result<()> {
        let tail = stream[stream.len() - 11..].iter().fold(0, |tail, &byte| tail << 8 | u128::from(byte));
        let padding = (0..8).find(|padding| (tail >> (padding + 32)) as u64 & ((1 << 48) - 1) == END_MAGIC);
        let padding =
            padding.ok_or_else(|| io::Error::other("the bzip2 library wrote a stream with no end"))?;
        // The checksum of a stream with one block is that block's.
        self.checksum = self.checksum.rotate_left(1) ^ (tail >> padding) as u32;
        let block = &stream[HEADER.len()..];
        let bits = 8 * block.len() - padding - 80;
        block[..bits / 8].iter().for_each(|&byte| self.push(byte.into(), 8));
        self.push(u64::from(block[bits / 8]) >> (8 - bits % 8), bits % 8);
        file.write_all(&std::mem::take(&mut self.bytes))
    }

    fn finish(&mut self, file: &mut dyn Write) -> io::Result<()> {
        self.push(END_MAGIC, 48);
        self.push(self.checksum.into(), 32);
        self.push(0, (8 - self.spare) % 8);
        file.write_all(&self.bytes)
    }
}
