//! Chooses the column that names the rows.

use std::cmp::Reverse;
use std::collections::HashSet;

use anyhow::Result;

use super::{Column, Kind, Survey};

impl Survey<'_> {
    /// The columns of names that the user chose, or else the one that best tells the rows apart.
    pub fn names(&self, patterns: &[usize]) -> Result<Vec<usize>> {
        match &self.expected.columns.names[..] {
            [] => Ok(self.name(patterns).into_iter().collect()),
            chosen => chosen.iter().map(|wanted| self.find(wanted, "--name-column")).collect(),
        }
    }

    fn name(&self, patterns: &[usize]) -> Option<usize> {
        if self.is_bed() && !patterns.contains(&3) {
            return Some(3);
        }
        let others = || {
            let is_filled = |column: &&Column| column.kind > Kind::Empty && !self.is_measure(column);
            self.columns.iter().filter(|column| !patterns.contains(&column.index)).filter(is_filled)
        };
        let (first, has_sure_name) = (
            others().next().map(|column| column.index),
            others().any(|column| column.heading.is_surely_of_names()),
        );
        let merit = |column: &&Column| {
            let Column { index, ref heading, kind, length, .. } = **column;
            let cells = || self.body.iter().map(|row| row.cell(index));
            let is_words = !cells().all(is_number);
            let is_prose =
                heading.is_note() || (heading.is_empty() && cells().any(|cell| cell.contains(&b' ')));
            let is_sequence = kind == Kind::Sequence && length > 5 && !heading.is_of_names();
            let is_fit = heading.is_of_names()
                || (!has_sure_name && !is_sequence && (Some(index) == first || (is_words && !is_prose)));
            let distinct: HashSet<(&[u8], &[u8])> = self
                .body
                .iter()
                .map(|row| (row.cell(index), row.cell(patterns[0])))
                .filter(|(_, pattern)| !pattern.is_empty())
                .collect();
            let is_apart = is_fit
                && distinct.iter().map(|(name, _)| name).collect::<HashSet<_>>().len() == distinct.len();
            let has_sides = self.expected.are_primers && patterns.len() == 1 && self.has_sides(column);
            (
                has_sides,
                is_apart,
                heading.is_of_names(),
                !is_sequence && !heading.is_note(),
                !heading.is_of_places(),
                !column.titles.is_empty(),
                is_apart || is_words,
                is_words || !heading.is_qualified(),
                Reverse(index),
            )
        };
        // An enzyme has a name of its own.
        let has_own_names = self.columns.get(patterns[0]).is_some_and(|column| column.kind == Kind::Enzyme);
        others()
            .max_by_key(merit)
            .filter(|column| !has_own_names || column.heading.is_of_names() || column.index == 0)
            .map(|column| column.index)
    }

    /// Whether the column has a melting temperature or the like, which tells rows apart but names none.
    fn is_measure(&self, column: &Column) -> bool {
        let cells = || self.body.iter().map(|row| row.cell(column.index));
        let is_fraction = |cell: &[u8]| cell.iter().any(|sign| b".,%".contains(sign));
        column.index > 0
            && !column.heading.is_of_names()
            && cells().all(is_number)
            && cells().any(is_fraction)
    }
}

fn is_number(cell: &[u8]) -> bool {
    cell.iter().all(|sign| sign.is_ascii_digit() || b".,+-%".contains(sign))
}
