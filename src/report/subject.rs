//! What was searched for, as far as a report needs to know.

use crate::matcher::Hit;
use crate::pattern::align::{self, Column};
use crate::pattern::{Alphabet, Primers, Query, Strand, iupac};
use crate::text::{counted, excerpt};

/// Patterns or primer pairs, numbered as their hits are.
pub trait Subject: Send + Sync {
    fn query(&self) -> &Query;

    /// How many things there are to find.
    fn count(&self) -> usize;

    fn name(&self, index: usize) -> &[u8];

    /// What a hit is called, in plain words and in the Sequence Ontology's.
    fn nouns(&self) -> (&'static str, &'static str);

    /// How the pattern lies over `matched`, the hit as read on its strand.
    fn columns(&self, hit: &Hit, matched: &[u8]) -> Vec<Column>;

    /// The most errors that a hit can have.
    fn most_errors(&self) -> usize {
        self.query().tolerance.errors
    }

    /// The options that decide what is found, as a phrase.
    fn terms(&self) -> String;

    fn title(&self) -> String {
        if self.count() == 1 { excerpt(self.name(0)) } else { counted(self.count() as u64, "pattern") }
    }
}

fn terms(query: &Query, strand: Strand) -> String {
    let strands = match strand {
        _ if query.rules.alphabet != Alphabet::Dna => "",
        Strand::Forward => "forward strand, ",
        Strand::Reverse => "reverse strand, ",
        Strand::Both => "both strands, ",
    };
    match (query.tolerance.errors as u64, query.tolerance.indels) {
        (0, _) => format!("{strands}exact"),
        (errors, true) => format!("{strands}up to {}", counted(errors, "edit")),
        (errors, false) => format!("{strands}up to {}", counted(errors, "substitution")),
    }
}

impl Subject for Query {
    fn query(&self) -> &Query {
        self
    }

    fn count(&self) -> usize {
        self.patterns.len()
    }

    fn name(&self, index: usize) -> &[u8] {
        self.patterns.name(index)
    }

    fn nouns(&self) -> (&'static str, &'static str) {
        let term = match self.rules.alphabet {
            Alphabet::Dna => "nucleotide_motif",
            Alphabet::Protein => "polypeptide_motif",
            Alphabet::Text => "region",
        };
        ("hit", term)
    }

    fn columns(&self, hit: &Hit, matched: &[u8]) -> Vec<Column> {
        align::columns(self, hit.pattern as usize, matched, hit.errors as usize)
    }

    fn terms(&self) -> String {
        terms(self, self.strand)
    }
}

impl Subject for Primers {
    fn query(&self) -> &Query {
        &self.query
    }

    fn count(&self) -> usize {
        self.names.len()
    }

    fn name(&self, index: usize) -> &[u8] {
        self.names.get(index)
    }

    fn nouns(&self) -> (&'static str, &'static str) {
        ("product", "PCR_product")
    }

    fn most_errors(&self) -> usize {
        2 * self.query.tolerance.errors
    }

    fn columns(&self, hit: &Hit, matched: &[u8]) -> Vec<Column> {
        let mut columns = vec![Column::Match; matched.len()];
        let other_strand: Vec<u8> = iupac::reverse_complement(matched).collect();
        for (side, (spellings, text)) in
            self.pair(hit.pattern as usize).into_iter().zip([matched, &other_strand]).enumerate()
        {
            let mismatches = |primer: &[u8]| -> Vec<usize> {
                (0..primer.len()).filter(|&at| !self.query.rules.accepts(primer[at], text[at])).collect()
            };
            let fitting = spellings.filter(|primer| !self.trim && primer.len() <= text.len());
            for at in fitting.map(mismatches).min_by_key(Vec::len).unwrap_or_default() {
                columns[if side == 0 { at } else { matched.len() - 1 - at }] = Column::Mismatch;
            }
        }
        columns
    }

    fn terms(&self) -> String {
        format!(
            "{}, at most {}",
            terms(&self.query, self.strand),
            counted(*self.lengths.end() as u64, "letter")
        )
    }
}
