//! Read pairs: whether two names belong together, and the ways in which mates get out of step.

use std::fmt;

use crate::text::{counted, grouped};

/// Names are the same but for `/1` and `/2`, or the `.1` and `.2` that SRA adds to a numbered read.
pub fn are_mates(first: &[u8], second: &[u8]) -> bool {
    fn stem(name: &[u8]) -> &[u8] {
        if let [stem @ .., b'/', b'1'..=b'3'] = name { stem } else { name }
    }
    match (stem(first), stem(second)) {
        ([first @ .., b'.', b'1'], [second @ .., b'.', b'2']) => first == second && first.contains(&b'.'),
        (first, second) => first == second,
    }
}

/// How the mates turned out not to pair up.
pub enum Slip {
    /// At the record with this number, from 1.
    Names {
        number: u64,
        names: [String; 2],
    },
    FirstEnds {
        after: u64,
        second: String,
    },
    SecondEnds {
        after: u64,
    },
    /// An interleaved file has an odd number of records.
    LastIsAlone,
}

impl fmt::Display for Slip {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "the mates are out of step")?;
        match self {
            Slip::Names { number, names: [first, second] } => {
                write!(formatter, " at record {}: {first} is paired with {second}", grouped(*number))
            }
            Slip::FirstEnds { after, second } => {
                write!(formatter, ": it ends after {}, and {second} goes on", counted(*after, "record"))
            }
            Slip::SecondEnds { after } => {
                write!(formatter, ": the second file ends after {}", counted(*after, "record"))
            }
            Slip::LastIsAlone => write!(formatter, ": the last record has none"),
        }
    }
}
