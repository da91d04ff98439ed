//! An explanation as text.

use std::cmp::Ordering;

use super::{Alignment, Explanation, Table, Values};
use crate::matcher::textbook::{Algorithm, RabinKarp, Rule};
use crate::text::{counted, one_column, wrap};

/// Columns for the labels on the left.
const MARGIN: usize = 11;
/// Columns left for the words beside an alignment.
const NOTES: usize = 56;

fn letters(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| one_column(byte)).collect()
}

/// Labelled rows of cells, in as many blocks as the width needs.
fn grid(rows: &[(&str, Vec<String>)], width: usize) -> Vec<String> {
    let cell = rows.iter().flat_map(|(_, cells)| cells).map(|cell| cell.chars().count()).max().unwrap_or(1);
    let across = (width.saturating_sub(MARGIN) / (cell + 1)).max(1);
    let mut lines = Vec::new();
    for first in (0..rows[0].1.len()).step_by(across) {
        for (label, cells) in rows {
            let cells: Vec<String> =
                cells.iter().skip(first).take(across).map(|text| format!("{text:>cell$}")).collect();
            lines.push(format!("{label:MARGIN$}{}", cells.join(" ")));
        }
        lines.push(String::new());
    }
    lines
}

impl Explanation<'_> {
    pub fn draw(&self, width: usize) -> String {
        let mut lines = vec![
            format!("{} for {} (m = {})", self.algorithm.name(), letters(self.pattern), self.pattern.len()),
            String::new(),
        ];
        lines.extend(self.draw_tables(width));
        if let Some(text) = self.text {
            lines.push(String::new());
            lines.extend(self.draw_steps(text, width));
        }
        lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
    }

    fn draw_tables(&self, width: usize) -> Vec<String> {
        if self.tables.is_empty() {
            return vec!["It needs no tables: it tries every alignment, left to right.".into()];
        }
        let numbers = |values: &mut dyn Iterator<Item = usize>| {
            values.map(|value| value.to_string()).collect::<Vec<_>>()
        };
        let (mut lines, mut by_position, mut meanings) = (Vec::new(), Vec::new(), Vec::new());
        for Table { label, meaning, values, .. } in &self.tables {
            let mut meaning = meaning.to_string();
            match values {
                Values::ByPosition(first, values) => {
                    if by_position.is_empty() {
                        by_position.push(("i", numbers(&mut (*first..first + values.len()))));
                        by_position.push((
                            "pattern",
                            self.pattern.iter().map(|&letter| letters(&[letter])).collect(),
                        ));
                        meanings
                            .push(format!("{:MARGIN$}a position in the pattern, counting from {first}", "i"));
                    }
                    by_position.push((*label, numbers(&mut values.iter().copied())));
                }
                Values::ByLetter(values) => {
                    let keys = values.iter().map(|&(letter, _)| letters(&[letter])).collect();
                    lines.extend(grid(
                        &[("x", keys), (*label, numbers(&mut values.iter().map(|&(_, value)| value)))],
                        width,
                    ));
                }
                Values::Single(value) => meaning = format!("{value}: {meaning}"),
            }
            let labels = [*label].into_iter().chain(std::iter::repeat(""));
            meanings.extend(
                labels
                    .zip(wrap(&meaning, width.saturating_sub(MARGIN)))
                    .map(|(label, line)| format!("{label:MARGIN$}{line}")),
            );
        }
        if !by_position.is_empty() {
            lines.extend(grid(&by_position, width));
        }
        lines.extend(meanings);
        lines
    }

    fn draw_steps(&self, text: &[u8], width: usize) -> Vec<String> {
        let m = self.pattern.len();
        let extra = if self.algorithm == Algorithm::Kmp { ", * the fallback after a match" } else { "" };
        let mut lines = vec![format!("Text positions count from 0. Marks: = equal, x different{extra}.")];
        // A text too long for the window is shown a stretch at a time.
        let span = width.saturating_sub(MARGIN + NOTES).max(m + 12).min(text.len() + m);
        let mut shown = 0..0;
        for alignment in &self.alignments {
            if alignment.start + m + 1 > shown.end {
                shown = alignment.start..alignment.start + span;
                let stretch = &text[shown.start..shown.end.min(text.len())];
                let ruler: String = (shown.start..shown.start + stretch.len())
                    .step_by(10)
                    .map(|at| format!("{at:<10}"))
                    .collect();
                lines.extend([
                    String::new(),
                    format!("{:MARGIN$}{ruler}", ""),
                    format!("{:MARGIN$}{}", "text", letters(stretch)),
                ]);
            }
            let mut marks = vec![b' '; m + 1];
            for &(index, equal) in &alignment.compared {
                marks[index] = if index == m {
                    b'*'
                } else if equal {
                    b'='
                } else {
                    b'x'
                };
            }
            let indent = " ".repeat(alignment.start - shown.start);
            let [pattern, marks] = [self.pattern, &marks].map(|bytes| format!("{indent}{}", letters(bytes)));
            let hit = if alignment.is_hit { "hit; " } else { "" };
            let count = counted(alignment.compared.len() as u64, "comparison");
            lines.push(format!(
                "{:MARGIN$}{pattern:span$} {hit}{count}, total {}",
                format!("at {}", alignment.start),
                alignment.total
            ));
            lines.push(format!("{:MARGIN$}{marks:span$} {}", "", self.describe_shift(alignment)));
        }
        let hits: Vec<String> = self.hits().iter().map(usize::to_string).collect();
        lines.push(String::new());
        lines.extend(wrap(
            &format!("hits: {}", if hits.is_empty() { "none".into() } else { hits.join(" ") }),
            width,
        ));
        lines.push(format!("comparisons: {}", self.comparisons()));
        lines
    }

    fn describe_shift(&self, alignment: &Alignment) -> String {
        let Some((by, rule)) = alignment.shift else { return "the text ends".into() };
        let reason = match rule {
            Rule::Next => "next alignment".into(),
            Rule::Roll { hash } if hash == RabinKarp::hash_of(self.pattern) => {
                "the hash is the pattern's; roll on".into()
            }
            Rule::Roll { hash } => format!("hash {hash} differs; roll on"),
            Rule::Prefix { matched } => {
                format!("{matched} matched, and prefix[{}] = {}", matched - 1, matched - by)
            }
            Rule::Period => "the period".into(),
            Rule::Larger { bad_character, good_suffix } => match bad_character.cmp(&good_suffix) {
                Ordering::Greater => format!("bad character (good suffix gives {good_suffix})"),
                Ordering::Less => format!("good suffix (bad character gives {bad_character})"),
                Ordering::Equal => "bad character and good suffix agree".into(),
            },
        };
        format!("shift {by}: {reason}")
    }
}
