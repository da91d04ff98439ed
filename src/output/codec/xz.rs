//! xz as one stream of many blocks, as `xz --threads` writes it. Streams end to end would be valid too,
//! but some libraries stop after the first without a word.

use std::io::{self, Write};

use libdeflater::crc32;

use super::Joiner;

/// The size of a stream's header, and of its footer.
const FRAME: usize = 12;

/// A stream of one block, or of none.
pub fn compress(piece: &[u8]) -> io::Result<Vec<u8>> {
    liblzma::encode_all(piece, 2)
}

/// Takes the block out of each piece, and writes one index of them all.
#[derive(Default)]
pub struct Stream {
    /// The two bytes that name the checksum, once the header has been written.
    flags: Option<[u8; 2]>,
    blocks: u64,
    /// The two sizes of each block, as the index spells them.
    records: Vec<u8>,
}

impl Joiner for Stream {
    fn append(&mut self, stream: &[u8], file: &mut dyn Write) -> io::Result<()> {
        let (front, footer) = stream.split_at(stream.len() - FRAME);
        let index_size = 4 * (u32::from_le_bytes([footer[4], footer[5], footer[6], footer[7]]) as usize + 1);
        let (front, index) = front.split_at(front.len() - index_size);
        // After a zero and the number of blocks come their sizes. Only a number's last byte is below 128.
        let sizes = index[2..].split_inclusive(|&byte| byte < 0x80).take(2 * usize::from(index[1]));
        self.records.extend(sizes.flatten());
        self.blocks += u64::from(index[1]);
        let is_first = self.flags.replace([footer[8], footer[9]]).is_none();
        file.write_all(if is_first { front } else { &front[FRAME..] })
    }

    fn finish(&mut self, file: &mut dyn Write) -> io::Result<()> {
        let (mut index, mut count) = (vec![0], self.blocks);
        while count >= 0x80 {
            index.push(count as u8 | 0x80);
            count >>= 7;
        }
        index.push(count as u8);
        index.append(&mut self.records);
        index.resize(index.len().next_multiple_of(4), 0);
        let fields = [&(index.len() as u32 / 4).to_le_bytes()[..], &self.flags.unwrap_or_default()].concat();
        let [index_sum, footer_sum] = [&index, &fields].map(|bytes| crc32(bytes).to_le_bytes());
        file.write_all(&[&index[..], &index_sum, &footer_sum, &fields, b"YZ"].concat())
    }
}
