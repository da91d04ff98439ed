//! Chooses the columns of patterns and of names: by what they hold, with their headings as evidence.

mod names;

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};

use super::cell::is_missing;
use super::headings::{Heading, is_called};
use super::{Expected, Kind, Row};
use crate::pattern::primers::stem_and_side;
use crate::text::{excerpt, is_whole_number};

/// How many rows tell what a column holds.
const SAMPLE: usize = 100;

/// The columns that the user has chosen, each by its heading or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub patterns: Vec<String>,
    /// Several are joined.
    pub names: Vec<String>,
}

impl Columns {
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.names.is_empty()
    }
}

/// One column of a table, summed up.
struct Column<'r> {
    index: usize,
    /// The cells above it.
    titles: Vec<&'r [u8]>,
    heading: Heading,
    /// What most of its cells are, or are at least.
    kind: Kind,
    /// Of its middling cell.
    length: usize,
}

/// The rows of one table, and the rows of headings above them.
pub struct Survey<'r> {
    columns: Vec<Column<'r>>,
    body: &'r [&'r Row],
    expected: Expected<'r>,
}

impl<'r> Survey<'r> {
    pub fn new(headings: &[&'r Row], body: &'r [&'r Row], expected: Expected<'r>) -> Survey<'r> {
        let sample = &body[..body.len().min(SAMPLE)];
        let width = headings.iter().chain(sample).map(|row| row.cells.len()).max().unwrap_or(0);
        let column = |index: usize| {
            let mut titles: Vec<&[u8]> = headings.iter().map(|row| row.cell(index)).collect();
            // An upper heading may span several lower ones.
            if let ([upper, _], [title @ [], [_, ..]]) = (headings, &mut titles[..]) {
                *title = (0..index)
                    .rev()
                    .map(|left| upper.cell(left))
                    .find(|cell| !cell.is_empty())
                    .unwrap_or_default();
            }
            titles.retain(|title| !title.is_empty());
            // A row of one cell, in a table of more, is a note or a pattern without a name.
            let has_wide_rows = sample.iter().any(|row| row.filled() > 1);
            let cells =
                sample.iter().filter(|row| row.filled() > 1 || !has_wide_rows).map(|row| row.cell(index));
            let mut cells: Vec<(Kind, usize)> = cells
                .filter(|cell| !is_missing(cell))
                .map(|cell| (Kind::of(cell, expected.syntax), cell.len()))
                .collect();
            cells.sort_unstable();
            let (kind, length) = cells.get(cells.len() / 2).copied().unwrap_or((Kind::Empty, 0));
            Column { index, heading: Heading::new(&titles), titles, kind, length }
        };
        Survey { columns: (0..width).map(column).collect(), body, expected }
    }

    /// Whether the column's cells are DNA beyond doubt.
    pub fn holds_sequence(&self, column: usize) -> bool {
        self.columns.get(column).is_some_and(|column| column.kind == Kind::Sequence)
    }

    /// The columns of patterns: one, or two for pairs of primers, or as many as the user chose.
    pub fn patterns(&self) -> Result<Vec<usize>> {
        let Expected { columns: Columns { patterns: chosen, .. }, are_primers, syntax, .. } = self.expected;
        if !chosen.is_empty() {
            ensure!(
                !are_primers || chosen.len() <= 2,
                "give --pattern-column for the forward and the reverse primer only"
            );
            return chosen.iter().map(|wanted| self.find(wanted, "--pattern-column")).collect();
        }
        let named = self
            .expected
            .columns
            .names
            .first()
            .map(|wanted| self.find(wanted, "--name-column"))
            .transpose()?;
        let mut ranked: Vec<&Column> =
            self.columns.iter().filter(|column| Some(column.index) != named).collect();
        ranked.sort_by_key(|column| Reverse(self.merit(column)));
        let Some(&best) = ranked.first() else { return Ok(vec![0]) };
        if best.kind <= Kind::Text
            && best.heading.rank() == 0
            && self.columns.len() > 2
            && !syntax.rules.literal
        {
            let way_out = if self.is_bed() {
                "get the sequence of a BED file's places with: bedtools getfasta -s -name -fi REF.fa -bed FILE"
            } else {
                "choose one with --pattern-column"
            };
            bail!("none of its columns holds sequence: {}; {way_out}", self.list());
        }
        ranked.retain(|column| {
            column.kind >= Kind::Codes
                && !column.heading.is_of_names()
                && (self.merit(column).1 || column.index == best.index)
        });
        let sided = [0, 1].map(|side| ranked.iter().find(|column| column.heading.side() == Some(side)));
        Ok(match (sided, &ranked[..]) {
            _ if !are_primers => vec![best.index],
            ([Some(forward), Some(reverse)], _) => vec![forward.index, reverse.index],
            (_, [first, second, ..]) if !self.columns.iter().any(|column| self.has_sides(column)) => {
                vec![first.index.min(second.index), first.index.max(second.index)]
            }
            _ => vec![best.index],
        })
    }

    fn merit(&self, column: &Column) -> (bool, bool, bool, usize, usize, bool) {
        let Column { index, ref heading, kind, length, .. } = *column;
        // A PAM, a plate's letter or a gene's name is short beside a guide.
        let is_dwarfed = length <= 5
            && self
                .columns
                .iter()
                .any(|other| other.kind == Kind::Sequence && other.length >= 3 * length && other.length > 5);
        let is_usual = index == 1 || (self.expected.are_primers && index == 2);
        let strength = match kind {
            Kind::Sequence if length > 5 || is_usual => 3,
            Kind::Sequence | Kind::Codes | Kind::Garbled => 2,
            Kind::Enzyme | Kind::Word => 1,
            Kind::Text | Kind::Empty => 0,
        };
        let is_sure = heading.rank() == Heading::SUREST && !heading.rules_out_patterns();
        let has_rival = self.columns.iter().any(|other| other.kind == Kind::Sequence);
        let is_candidate = kind > Kind::Word
            || (kind == Kind::Word && (is_usual || !has_rival))
            || (is_sure && kind > Kind::Empty && !has_rival);
        let rank = if kind.is_readable() || is_sure || !has_rival { heading.rank() } else { 0 };
        (is_candidate, !is_dwarfed || is_sure, !heading.rules_out_patterns(), rank, strength, is_usual)
    }

    /// A warning, if there is sequence that will not be searched.
    pub fn doubt(&self, patterns: &[usize], names: &[usize]) -> Option<String> {
        let is_unused = |column: &&Column| {
            let is_name =
                names.contains(&column.index) && (column.length <= 5 || column.heading.is_of_names());
            column.kind == Kind::Sequence && !patterns.contains(&column.index) && !is_name
        };
        let unused: Vec<String> =
            self.columns.iter().filter(is_unused).map(|column| (column.index + 1).to_string()).collect();
        let used: Vec<String> = patterns.iter().map(|column| (column + 1).to_string()).collect();
        let (noun, verb) = if unused.len() == 1 { ("column", "holds") } else { ("columns", "hold") };
        (!unused.is_empty() && self.expected.columns.patterns.is_empty()).then(|| {
            format!(
                "{noun} {} {verb} sequence too, but only column {} is searched; choose with --pattern-column among {}",
                unused.join(", "),
                used.join(" with "),
                self.list()
            )
        })
    }

    /// Whether the column has the names of forward and of reverse primers.
    fn has_sides(&self, column: &Column) -> bool {
        let sides: Vec<usize> = self
            .body
            .iter()
            .filter_map(|row| stem_and_side(row.cell(column.index)))
            .map(|(_, side)| side)
            .collect();
        2 * sides.len() > self.body.len() && sides.contains(&0) && sides.contains(&1)
    }

    fn is_bed(&self) -> bool {
        let is_place = |row: &&Row| {
            is_whole_number(row.cell(1))
                && is_whole_number(row.cell(2))
                && matches!(row.cell(5), b"+" | b"-" | b".")
        };
        self.body.first().is_some_and(is_place)
    }

    fn find(&self, wanted: &str, option: &str) -> Result<usize> {
        let is_it = |column: &&Column| {
            column.titles.iter().any(|title| is_called(title, wanted))
                || (!column.titles.is_empty() && is_called(&column.titles.join(&b' '), wanted))
        };
        let found: Vec<usize> = match wanted.parse::<usize>() {
            Ok(number) if (1..=self.columns.len()).contains(&number) => vec![number - 1],
            _ => self.columns.iter().filter(is_it).map(|column| column.index).collect(),
        };
        match found[..] {
            [index] => Ok(index),
            [] => bail!(
                "{option} {}: there is no such column among {}",
                excerpt(wanted.as_bytes()),
                self.list()
            ),
            _ => bail!(
                "{option} {}: several columns have that heading, so give a number: {}",
                excerpt(wanted.as_bytes()),
                self.list()
            ),
        }
    }

    /// Each column's number, with its heading or else its first cell.
    fn list(&self) -> String {
        let label = |column: &Column| match (&column.titles[..], self.body.first()) {
            ([], Some(row)) => excerpt(row.cell(column.index)),
            (titles, _) => excerpt(&titles.join(&b' ')),
        };
        let filled =
            self.columns.iter().filter(|column| column.kind > Kind::Empty || !column.titles.is_empty());
        filled
            .take(40)
            .map(|column| format!("{} ({})", column.index + 1, label(column)))
            .collect::<Vec<_>>()
            .join(", ")
    }
}
