//! Compresses what is written, as a file's name asks.

use std::io::{self, Write};
use std::path::Path;

use libdeflater::{CompressionLvl, Compressor};

pub enum Encoder<W: Write> {
    Plain(W),
    Bgzf(Bgzf<W>),
    Zstd(zstd::Encoder<'static, W>),
    Xz(liblzma::write::XzEncoder<W>),
    Bzip2(bzip2::write::BzEncoder<W>),
}

impl<W: Write> Encoder<W> {
    pub fn for_name(path: &Path, writer: W) -> io::Result<Encoder<W>> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"bgz" | b"bgzf" => Encoder::Bgzf(Bgzf::new(writer)),
            b"zst" | b"zstd" => {
                let mut encoder = zstd::Encoder::new(writer, 0)?;
                encoder.include_checksum(true)?;
                Encoder::Zstd(encoder)
            }
            b"xz" => Encoder::Xz(liblzma::write::XzEncoder::new(writer, 2)),
            b"bz2" => Encoder::Bzip2(bzip2::write::BzEncoder::new(writer, Default::default())),
            _ => Encoder::Plain(writer),
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Encoder::Plain(writer) => writer.write_all(bytes),
            Encoder::Bgzf(encoder) => encoder.write(bytes),
            Encoder::Zstd(encoder) => encoder.write_all(bytes),
            Encoder::Xz(encoder) => encoder.write_all(bytes),
            Encoder::Bzip2(encoder) => encoder.write_all(bytes),
        }
    }

    pub fn finish(self) -> io::Result<W> {
        match self {
            Encoder::Plain(writer) => Ok(writer),
            Encoder::Bgzf(encoder) => encoder.finish(),
            Encoder::Zstd(encoder) => encoder.finish(),
            Encoder::Xz(encoder) => encoder.finish(),
            Encoder::Bzip2(encoder) => encoder.finish(),
        }
    }
}

/// BGZF is gzip to any gzip reader, and tabix and samtools can index it.
pub struct Bgzf<W> {
    writer: W,
    compressor: Compressor,
    pending: Vec<u8>,
}

impl<W: Write> Bgzf<W> {
    /// Leaves room for a member that does not compress to stay within 64 KiB.
    const MEMBER: usize = 0xff00;
    const HEADER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";

    fn new(writer: W) -> Bgzf<W> {
        Bgzf {
            writer,
            compressor: Compressor::new(CompressionLvl::new(3).unwrap_or_default()),
            pending: Vec::new(),
        }
    }

    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(piece) = bytes.split_off(..Self::MEMBER - self.pending.len()) {
            self.pending.extend_from_slice(piece);
            self.write_member()?;
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn write_member(&mut self) -> io::Result<()> {
        let mut packed = vec![0; self.compressor.deflate_compress_bound(self.pending.len())];
        let length =
            self.compressor.deflate_compress(&self.pending, &mut packed).map_err(io::Error::other)?;
        // The empty member that ends a file is recognised by its exact bytes.
        let packed = if self.pending.is_empty() { &[3, 0] } else { &packed[..length] };
        let last_byte = (Self::HEADER.len() + 2 + packed.len() + 8 - 1) as u16;
        let [sum, size] =
            [libdeflater::crc32(&self.pending), self.pending.len() as u32].map(u32::to_le_bytes);
        self.pending.clear();
        self.writer.write_all(&[Self::HEADER, &last_byte.to_le_bytes(), packed, &sum, &size].concat())
    }

    fn finish(mut self) -> io::Result<W> {
        if !self.pending.is_empty() {
            self.write_member()?;
        }
        self.write_member()?;
        Ok(self.writer)
    }
}
