//! gzip of any number of members. flate2's own reader for that refuses the zeros with which tapes
//! and block devices pad a file.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

pub struct Members<R> {
    /// One of the two is set, until the end.
    between: Option<R>,
    member: Option<GzDecoder<R>>,
}

impl<R: BufRead> Members<R> {
    pub fn new(reader: R) -> Members<R> {
        Members { between: Some(reader), member: None }
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(mut reader) = self.between.take() {
                self.member = has_more(&mut reader)?.then(|| GzDecoder::new(reader));
            }
            let Some(member) = &mut self.member else { return Ok(0) };
            match member.read(buffer)? {
                0 if !buffer.is_empty() => self.between = self.member.take().map(GzDecoder::into_inner),
                count => return Ok(count),
            }
        }
    }
}

/// Zeros are padding only if nothing follows them. Otherwise they stand where members were lost.
fn has_more(reader: &mut impl BufRead) -> io::Result<bool> {
    if reader.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
        return Ok(true);
    }
    while let zeros @ [_, ..] = reader.fill_buf()? {
        let count = zeros.len();
        if zeros.iter().any(|&byte| byte != 0) {
            return Err(io::Error::other("there are zeros between its members"));
        }
        reader.consume(count);
    }
    Ok(false)
}
