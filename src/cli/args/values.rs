//! The values that flags take.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::matcher::textbook::Algorithm;
use crate::pattern::{Alphabet, Strand};
use crate::pipeline::MAX_CHUNK_SIZE;

#[derive(Clone, Copy, ValueEnum)]
pub enum StrandArg {
    #[value(name = "+")]
    Forward,
    #[value(name = "-")]
    Reverse,
    Both,
}

impl From<StrandArg> for Strand {
    fn from(strand: StrandArg) -> Strand {
        match strand {
            StrandArg::Forward => Strand::Forward,
            StrandArg::Reverse => Strand::Reverse,
            StrandArg::Both => Strand::Both,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AlphabetArg {
    /// DNA or RNA, with IUPAC codes
    Dna,
    /// Amino acids; X in a pattern is any residue
    Protein,
    /// Raw bytes: the file is one record, case counts, and nothing is skipped
    Text,
}

impl From<AlphabetArg> for Alphabet {
    fn from(alphabet: AlphabetArg) -> Alphabet {
        match alphabet {
            AlphabetArg::Dna => Alphabet::Dna,
            AlphabetArg::Protein => Alphabet::Protein,
            AlphabetArg::Text => Alphabet::Text,
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FormatArg {
    /// record, start, end, pattern, errors, strand, matched text
    Bed,
    /// One start a line
    Offsets,
    /// A table with a header, safe to open in a spreadsheet
    Tsv,
    /// One JSON object a line
    Jsonl,
    /// GFF3, which counts from 1
    Gff,
    /// The matched text
    Fasta,
    /// Aligned columns, with each hit in its context
    Pretty,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CountBy {
    Pattern,
    Record,
    Errors,
}

impl ValueEnum for Algorithm {
    fn value_variants<'a>() -> &'a [Algorithm] {
        &Algorithm::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.key()))
    }
}

/// A number of bytes, with an optional K, M or G for powers of 1024.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let (number, unit) =
        text.split_at(text.find(|letter: char| letter.is_alphabetic()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().trim_end_matches("IB").trim_end_matches('B') {
        "" => Some(0),
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        _ => None,
    };
    match (number.trim().parse::<f64>(), shift) {
        (Ok(number), Some(shift)) if number >= 0.0 => Ok((number * (1_u64 << shift) as f64) as u64),
        _ => Err("expected a size such as 4096, 256K, 16M or 2G".into()),
    }
}

pub fn parse_chunk_size(text: &str) -> Result<usize, String> {
    let size = parse_size(text)?;
    if (1..=MAX_CHUNK_SIZE as u64).contains(&size) {
        Ok(size as usize)
    } else {
        Err("expected 1 byte to 1G".into())
    }
}
