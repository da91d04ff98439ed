//! BGZF, which is gzip to any gzip reader, and which tabix and samtools can index.

use std::io;

use libdeflater::{CompressionLvl, Compressor};

/// Leaves room for a member that does not compress to stay within 64 KiB.
pub const MEMBER: usize = 0xff00;
/// The empty member that ends a file is recognised by its exact bytes.
pub const END_MARKER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
/// What every member begins with, up to its size.
const HEADER: &[u8] = END_MARKER.split_at(16).0;
/// Output is mostly read once, by the next step of a pipeline. Level 3 takes twice the time to save 5%.
const LEVEL: i32 = 1;

/// Whole members.
pub fn compress(piece: &[u8]) -> io::Result<Vec<u8>> {
    let mut compressor = Compressor::new(CompressionLvl::new(LEVEL).unwrap_or_default());
    let mut deflated = vec![0; compressor.deflate_compress_bound(MEMBER)];
    let mut members = Vec::with_capacity(piece.len() / 2);
    for text in piece.chunks(MEMBER) {
        let length = compressor.deflate_compress(text, &mut deflated).map_err(io::Error::other)?;
        let last_byte = ((HEADER.len() + 2 + length + 8 - 1) as u16).to_le_bytes();
        let [sum, size] = [libdeflater::crc32(text), text.len() as u32].map(u32::to_le_bytes);
        for field in [HEADER, &last_byte, &deflated[..length], &sum, &size] {
            members.extend_from_slice(field);
        }
    }
    Ok(members)
}
