//! Every command and flag, with its help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::pattern::{Alphabet, Strand};
use crate::search::{MAX_CHUNK_SIZE, MAX_THREADS, Options};

/// grep for DNA: every hit, across line breaks and on both strands
#[derive(Parser)]
#[command(name = "dnafind", version, max_term_width = 100, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find every hit, by the fastest engine (the default command)
    Find(FindArgs),
    /// Print the records that hold a hit, byte for byte
    Filter(FilterArgs),
    /// Search with the naive algorithm, and count its comparisons
    Naive(TextbookArgs),
    /// Search with Knuth-Morris-Pratt, and count its comparisons
    Kmp(TextbookArgs),
    /// Search with Boyer-Moore, and count its comparisons
    Bm(TextbookArgs),
    /// Search with Rabin-Karp, and count its comparisons
    Rk(TextbookArgs),
    /// Answer T, N, K and B commands from stdin
    Protocol(ThreadArgs),
}

#[derive(Args)]
pub struct FindArgs {
    #[command(flatten)]
    pub operands: Operands,
    #[command(flatten)]
    pub matching: MatchArgs,
    #[command(flatten)]
    pub report: ReportArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct FilterArgs {
    #[command(flatten)]
    pub operands: Operands,
    /// Keep the records, or the pairs, without a hit
    #[arg(short = 'v', long, help_heading = "Records")]
    pub invert_match: bool,
    /// Read mates from two files, and keep a pair when either mate has a hit
    #[arg(long, num_args = 2, value_names = ["R1", "R2"], action = clap::ArgAction::Set, help_heading = "Records")]
    pub paired: Vec<PathBuf>,
    /// Take the records two at a time, as mates
    #[arg(long, conflicts_with = "paired", help_heading = "Records")]
    pub interleaved: bool,
    /// Write second mates here; without it they follow their first mates
    #[arg(short = 'O', long = "output2", value_name = "FILE", help_heading = "Records")]
    pub second_output: Option<PathBuf>,
    #[command(flatten)]
    pub matching: MatchArgs,
    #[command(flatten)]
    pub answer: AnswerArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct TextbookArgs {
    #[command(flatten)]
    pub operands: Operands,
    #[command(flatten)]
    pub letters: LetterArgs,
    /// Accepted; these algorithms are always literal
    #[arg(short = 'F', long = "literal")]
    _literal: bool,
    #[command(flatten)]
    pub report: ReportArgs,
    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Args)]
pub struct Operands {
    /// What to look for, such as GAATTC or GTGYCAGCMGCCGCGGTAA; left out with -e or -f
    pub pattern: Option<OsString>,
    /// Sequence files, compressed or not, or directories; none, or -, is stdin
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A pattern; repeat it for several
    #[arg(
        short = 'e',
        long = "pattern",
        value_name = "PATTERN",
        allow_hyphen_values = true,
        help_heading = "Patterns"
    )]
    pub patterns: Vec<OsString>,
    /// Patterns from a file: FASTA, one a line, or names and patterns in TSV or CSV
    #[arg(short = 'f', long = "file", value_name = "FILE", help_heading = "Patterns")]
    pub pattern_files: Vec<PathBuf>,
    #[arg(short = 'p', hide = true)]
    pub seqkit_pattern: Option<OsString>,
    #[arg(short = 'd', hide = true)]
    pub seqkit_degenerate: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchArgs {
    /// Allow up to K substitutions; every such window is a hit
    #[arg(short, long, value_name = "K")]
    pub mismatches: Option<usize>,
    /// Allow up to K substitutions, insertions and deletions; one row for each site
    #[arg(short = 'k', long, value_name = "K", conflicts_with = "mismatches")]
    pub edits: Option<usize>,
    /// Allow no error in the pattern's first (5') N letters
    #[arg(long, value_name = "N")]
    pub exact_start: Option<usize>,
    /// Allow no error in the pattern's last (3') N letters
    #[arg(long, value_name = "N")]
    pub exact_end: Option<usize>,
    /// Require SEQ, such as NGG, without error right after each pattern; the hit covers it
    #[arg(long, value_name = "SEQ")]
    pub pam: Option<OsString>,
    /// Patterns are regular expressions; their matches on a strand do not overlap
    #[arg(short, long)]
    pub regex: bool,
    /// Letters stand only for themselves, so N finds N
    #[arg(short = 'F', long)]
    pub literal: bool,
    /// Let a code in the text match any pattern letter that shares a base with it
    #[arg(long)]
    pub ambiguous_text: bool,
    #[command(flatten)]
    pub letters: LetterArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct LetterArgs {
    /// Which strands to search [default: both, but + for the textbook algorithms]
    #[arg(long, allow_hyphen_values = true)]
    pub strand: Option<StrandArg>,
    /// What the letters are
    #[arg(long, default_value = "dna")]
    pub alphabet: AlphabetArg,
    /// Tell lower case from upper case
    #[arg(long, overrides_with = "ignore_case")]
    pub case_sensitive: bool,
    /// Ignore case, which is the default for DNA and protein
    #[arg(short, long)]
    pub ignore_case: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// How to print the hits
    #[arg(long)]
    pub format: Option<FormatArg>,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct AnswerArgs {
    /// Print only the number of results in each file
    #[arg(short, long)]
    pub count: bool,
    /// Print only the names of the files that have a result
    #[arg(short = 'l', long)]
    pub files_with_matches: bool,
    /// Print nothing, and stop at the first result; the exit status tells
    #[arg(short, long)]
    pub quiet: bool,
    /// Stop reading each file after N results
    #[arg(long, value_name = "N")]
    pub max_count: Option<u64>,
    /// Name the file in each row or count, even if there is only one
    #[arg(short = 'H', long)]
    pub with_filename: bool,
    /// Write to a file, whole or not at all; .gz, .zst, .xz and .bz2 are compressed
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl AnswerArgs {
    /// How many results of one input settle the answer.
    pub fn limit(&self) -> Option<u64> {
        if self.quiet || self.files_with_matches {
            Some(self.max_count.unwrap_or(1).min(1))
        } else {
            self.max_count
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct RunArgs {
    #[command(flatten)]
    pub threads: ThreadArgs,
    /// Map files into memory; a file that shrinks meanwhile then ends the process
    #[arg(long, overrides_with = "no_mmap")]
    pub mmap: bool,
    /// Read files block by block, which is faster (the default)
    #[arg(long)]
    pub no_mmap: bool,
    /// Print the engine, the instruction set, the totals and the time on stderr
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
pub struct ThreadArgs {
    /// How many threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(0..=MAX_THREADS as u64))]
    pub threads: Option<usize>,
    /// How much a thread reads at a time, such as 4096 or 1M [default: 256K]
    #[arg(long, value_name = "BYTES", value_parser = parse_chunk_size)]
    pub chunk_size: Option<usize>,
}

impl ThreadArgs {
    pub fn options(&self) -> Options {
        let threads = self.threads.filter(|&threads| threads > 0);
        Options { threads, chunk_size: self.chunk_size, ..Options::default() }
    }
}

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

fn parse_chunk_size(text: &str) -> Result<usize, String> {
    let size = parse_size(text)?;
    if (1..=MAX_CHUNK_SIZE as u64).contains(&size) {
        Ok(size as usize)
    } else {
        Err("expected 1 byte to 1G".into())
    }
}
