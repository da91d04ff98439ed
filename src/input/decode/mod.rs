//! Takes off what wraps a text format: compression, UTF-16, and 2bit packing.

pub mod bgzf;
mod gzip;
mod twobit;

use std::io::{self, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Bytes from anywhere, perhaps through decoders.
pub type Stream<'a> = Box<dyn Read + Send + 'a>;

/// An encoding that hides a text format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapper {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
    Utf16 { big_endian: bool },
    TwoBit,
}

impl Wrapper {
    /// What `head` is the start of. Raw input is only decompressed.
    pub fn of(head: &[u8], raw: bool) -> Option<Wrapper> {
        match head {
            [0x1f, 0x8b, ..] => Some(Wrapper::Gzip),
            // The second is a skippable frame, with which pzstd begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Wrapper::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Wrapper::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] if is_bzip2_block(rest) => Some(Wrapper::Bzip2),
            _ if raw => None,
            [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] => Some(Wrapper::TwoBit),
            [0xff, 0xfe, 0, 0, ..] => None,
            [0xff, 0xfe, ..] | [1..=126, 0, 1..=126, 0, ..] => Some(Wrapper::Utf16 { big_endian: false }),
            [0xfe, 0xff, ..] | [0, 1..=126, 0, 1..=126, ..] => Some(Wrapper::Utf16 { big_endian: true }),
            _ => None,
        }
    }

    pub fn decode<'a>(self, stream: Stream<'a>) -> io::Result<Stream<'a>> {
        let stream = BufReader::with_capacity(128 * 1024, stream);
        let (name, decoder): (_, Stream) = match self {
            Wrapper::Gzip => ("gzip", Box::new(gzip::Members::new(stream))),
            Wrapper::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stream)?;
                decoder.window_log_max(31)?; // `zstd --long=31` is popular for genome collections
                ("zstd", Box::new(decoder))
            }
            Wrapper::Xz => ("xz", Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(stream))),
            Wrapper::Bzip2 => ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(stream))),
            Wrapper::TwoBit => ("2bit", Box::new(twobit::AsFasta::new(stream))),
            Wrapper::Utf16 { big_endian } => {
                let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
                let mut builder = DecodeReaderBytesBuilder::new();
                ("UTF-16", Box::new(builder.encoding(Some(encoding)).strip_bom(true).build(stream)))
            }
        };
        Ok(Box::new(Decoded { name, decoder, error: None }))
    }
}

/// Whether these bytes begin a block or the stream's end, as far as they go.
fn is_bzip2_block(bytes: &[u8]) -> bool {
    [b"1AY&SY", b"\x17rE8P\x90"].iter().any(|magic| magic.iter().zip(bytes).all(|(a, b)| a == b))
}

/// Fills each buffer, since decoders give little at a time, and puts their errors in plain words.
struct Decoded<'a> {
    name: &'static str,
    decoder: Stream<'a>,
    /// Waits until the bytes before it have been taken.
    error: Option<io::Error>,
}

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() && self.error.is_none() {
            match read_some(&mut self.decoder, &mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) => self.error = Some(explain(self.name, error)),
            }
        }
        self.error.take_if(|_| filled == 0).map_or(Ok(filled), Err)
    }
}

fn explain(name: &str, error: io::Error) -> io::Error {
    match error.kind() {
        _ if error.raw_os_error().is_some() => error,
        io::ErrorKind::UnexpectedEof => {
            io::Error::other(format!("the {name} data is cut short; was a download or a copy interrupted?"))
        }
        _ => io::Error::other(format!("the {name} data is corrupt: {error}")),
    }
}

/// One read, repeated if a signal interrupts it.
pub fn read_some(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => return result,
        }
    }
}
