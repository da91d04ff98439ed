//! A SnapGene file, read as a GenBank record.
//!
//! It is a row of packets: a byte for the kind, four for the length, and the content. The first names
//! the format. A sequence's packet has a byte of flags, of which the lowest says circular, and then its letters.

use std::io::{self, BufRead, Read, Write};

pub const MAGIC: &[u8] = b"\x09\0\0\0\x0eSnapGene";

/// The kinds of packet that hold DNA, protein and RNA.
const SEQUENCES: [u8; 3] = [0, 21, 32];

/// The file holds no name, so the record gets this one.
pub fn as_genbank(mut reader: impl BufRead, name: &[u8]) -> io::Result<Vec<u8>> {
    let mut sequence = Vec::new();
    while !reader.fill_buf()?.is_empty() {
        let mut header = [0; 5];
        reader.read_exact(&mut header)?;
        let [kind, length @ ..] = header;
        let mut content = reader.by_ref().take(u32::from_be_bytes(length).into());
        if SEQUENCES.contains(&kind) && sequence.is_empty() {
            content.read_to_end(&mut sequence)?;
        }
        io::copy(&mut content, &mut io::sink())?;
        if content.limit() > 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    let (flags, letters) = sequence.split_first().ok_or_else(|| io::Error::other("it has no sequence"))?;
    if let Some(at) =
        letters.iter().position(|letter| !letter.is_ascii_alphabetic() && !b"*-".contains(letter))
    {
        return Err(io::Error::other(format!("its letter {} is the byte 0x{:02x}", at + 1, letters[at])));
    }
    let name: Vec<u8> =
        name.iter().map(|&byte| if byte <= b' ' || byte == b';' { b'_' } else { byte }).collect();
    let mut text = [b"LOCUS       ".as_slice(), if name.is_empty() { b"unnamed" } else { &name }].concat();
    write!(
        text,
        " {:>11} bp    DNA     {}\nORIGIN",
        letters.len(),
        if flags & 1 == 1 { "circular" } else { "linear" }
    )?;
    for (index, group) in letters.chunks(10).enumerate() {
        if index % 6 == 0 {
            write!(text, "\n{:>9}", 10 * index + 1)?;
        }
        text.extend([b" ", group].into_iter().flatten());
    }
    text.extend(b"\n//\n");
    Ok(text)
}
