//! One record of BAM or SAM, as the read that was sequenced. The layouts are those of the SAM specification,
//! version 1.6, sections 1.4 and 4.2.

use anyhow::{Context, Result, ensure};

use crate::text::all_bytes;

/// By BAM's four-bit codes. Reversing the bits of one gives its complement.
const LETTERS: &[u8; 16] = b"=ACMGRSVTWYHKDBN";
/// What `samtools fastq` writes where there are no qualities.
const DEFAULT_QUALITY: u8 = b'B';
/// The bytes of a BAM record before its name.
pub const FIXED: usize = 36;

const PAIRED: u16 = 0x1;
const REVERSE: u16 = 0x10;
const MATES: u16 = 0x40 | 0x80;
const SECONDARY_OR_SUPPLEMENTARY: u16 = 0x100 | 0x800;

/// A record's fields, where they lie in its bytes.
pub struct Alignment<'a> {
    name: &'a [u8],
    flags: u16,
    /// How many letters it has.
    pub length: usize,
    /// In BAM two letters share a byte, and qualities count from 0.
    is_binary: bool,
    sequence: &'a [u8],
    qualities: Option<&'a [u8]>,
}

impl<'a> Alignment<'a> {
    /// A record of BAM if it `is_binary`, and else a line of SAM.
    #[inline]
    pub fn parse(bytes: &'a [u8], is_binary: bool) -> Result<Alignment<'a>> {
        if is_binary { Alignment::of_bam(bytes) } else { Alignment::of_sam(bytes) }
    }

    /// `record` begins with its size.
    #[inline]
    pub(super) fn of_bam(record: &'a [u8]) -> Result<Alignment<'a>> {
        const MISFIT: &str = "the BAM data is corrupt: a record's fields do not fit its size";
        let (fixed, rest) = record.split_first_chunk::<FIXED>().context(MISFIT)?;
        let [operations, flags] = [16, 18].map(|at| u16::from_le_bytes([fixed[at], fixed[at + 1]]));
        let length = u32::from_le_bytes([fixed[20], fixed[21], fixed[22], fixed[23]]) as usize;
        let (name, rest) = rest.split_at_checked(fixed[12].into()).context(MISFIT)?;
        let rest = rest.get(4 * usize::from(operations)..).context(MISFIT)?;
        let (sequence, rest) = rest.split_at_checked(length.div_ceil(2)).context(MISFIT)?;
        let qualities = Some(rest.get(..length).context(MISFIT)?).filter(|all| all.first() != Some(&0xff));
        let name =
            name.strip_suffix(b"\0").context("the BAM data is corrupt: a record's name does not end")?;
        // Some writers pad a name, so that the fields after it are aligned.
        let name = &name[..name.len() - name.iter().rev().take_while(|&&byte| byte == 0).count()];
        ensure!(all_bytes(name, |byte| byte != b'\n'), "the BAM data is corrupt: a name has a line break");
        Ok(Alignment { name, flags, length, is_binary: true, sequence, qualities })
    }

    fn of_sam(line: &'a [u8]) -> Result<Alignment<'a>> {
        let line = line.trim_ascii_end();
        let (mut ends, mut start) = (memchr::memchr_iter(b'\t', line).chain([line.len()]), 0);
        let mut fields = [&line[..0]; 11];
        for field in &mut fields {
            let end = ends.next().context("a line of SAM has 11 columns or more; is the file cut short?")?;
            (*field, start) = (&line[start..end], end + 1);
        }
        let [name, flags, .., sequence, qualities] = fields;
        let flags = str::from_utf8(flags).ok().and_then(|flags| flags.parse().ok());
        let (sequence, qualities) =
            (if sequence == b"*" { &[] } else { sequence }, Some(qualities).filter(|all| all != b"*"));
        ensure!(
            qualities.is_none_or(|qualities| qualities.len() == sequence.len()),
            "the quality is not as long as the sequence; is the file cut short?"
        );
        let is_letters = all_bytes(sequence, |sign| sign.is_ascii_alphabetic() | b"=.".contains(&sign));
        ensure!(is_letters, "the sequence has a sign that is no letter");
        let is_printed = all_bytes(qualities.unwrap_or_default(), |sign| sign.is_ascii_graphic());
        ensure!(is_printed, "the quality has a sign that is none from ! to ~");
        let flags = flags.context("the flags in column 2 are no number")?;
        Ok(Alignment { name, flags, length: sequence.len(), is_binary: false, sequence, qualities })
    }

    /// Whether it is the one line that each read has, and no further alignment of it.
    pub fn is_primary(&self) -> bool {
        self.flags & SECONDARY_OR_SUPPLEMENTARY == 0
    }

    /// The name, and the `/1` or `/2` of a mate.
    #[inline]
    pub fn name(&self) -> [&'a [u8]; 2] {
        let mate: &[u8] = match (self.flags & PAIRED, self.flags & MATES) {
            (PAIRED, 0x40) => b"/1",
            (PAIRED, 0x80) => b"/2",
            _ => b"",
        };
        [if self.name.trim_ascii().is_empty() { b"*" } else { self.name }, mate]
    }

    /// Writes the letters to the front of `out`, which has room for one more.
    #[inline]
    pub fn write_letters(&self, out: &mut [u8]) {
        static PAIRS: [[u8; 2]; 256] = {
            let (mut pairs, mut byte) = ([[0; 2]; 256], 0);
            while byte < 256 {
                pairs[byte] = [LETTERS[byte >> 4], LETTERS[byte & 15]];
                byte += 1;
            }
            pairs
        };
        // For each byte: the letter that BAM would store for it, and that letter's complement.
        static STORED: [[u8; 2]; 256] = {
            let (mut stored, mut code) = ([[b'N'; 2]; 256], 0_u8);
            while code < 16 {
                let both = [LETTERS[code as usize], LETTERS[code.reverse_bits() as usize >> 4]];
                (stored[both[0] as usize], stored[both[0].to_ascii_lowercase() as usize]) = (both, both);
                code += 1;
            }
            (stored[b'U' as usize], stored[b'u' as usize]) = (*b"TA", *b"TA");
            stored
        };
        if self.is_binary {
            out.as_chunks_mut()
                .0
                .iter_mut()
                .zip(self.sequence)
                .for_each(|(pair, &byte)| *pair = PAIRS[usize::from(byte)]);
        } else {
            out.iter_mut()
                .zip(self.sequence)
                .for_each(|(letter, &byte)| *letter = STORED[usize::from(byte)][0]);
        }
        if self.flags & REVERSE != 0 {
            out[..self.length].reverse();
            out[..self.length].iter_mut().for_each(|letter| *letter = STORED[usize::from(*letter)][1]);
        }
    }

    /// Appends the read as FASTQ, or else as FASTA.
    pub fn push_text(&self, out: &mut Vec<u8>, with_qualities: bool) {
        let [name, mate] = self.name();
        [if with_qualities { b"@" } else { b">" }, name, mate, b"\n"]
            .into_iter()
            .for_each(|text| out.extend(text));
        let start = out.len();
        out.resize(start + self.length + 1, 0);
        self.write_letters(&mut out[start..]);
        out[start + self.length] = b'\n';
        if with_qualities {
            out.extend(b"+\n");
            let (start, offset) = (out.len(), if self.is_binary { b'!' } else { 0 });
            out.extend(
                self.qualities
                    .unwrap_or_default()
                    .iter()
                    .map(|quality| quality.saturating_add(offset).min(b'~')),
            );
            out.resize(start + self.length, DEFAULT_QUALITY);
            if self.flags & REVERSE != 0 {
                out[start..].reverse();
            }
            out.push(b'\n');
        }
    }
}
