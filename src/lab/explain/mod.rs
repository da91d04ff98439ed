//! An algorithm's tables and steps, recorded by watching its plain form run.

mod draw;

use serde_json::{Value, json};

use crate::matcher::textbook::{Algorithm, BoyerMoore, Kmp, Observer, RabinKarp, Rule, common_suffixes};
use crate::text::unicode;

/// All that `explain` shows, as a drawing or as JSON.
pub struct Explanation<'a> {
    algorithm: Algorithm,
    pattern: &'a [u8],
    text: Option<&'a [u8]>,
    tables: Vec<Table>,
    alignments: Vec<Alignment>,
}

/// Something that an algorithm works out from the pattern before it searches.
struct Table {
    key: &'static str,
    label: &'static str,
    meaning: &'static str,
    values: Values,
}

enum Values {
    /// One for each pattern letter, whose positions count from this number.
    ByPosition(usize, Vec<usize>),
    ByLetter(Vec<(u8, usize)>),
    Single(u64),
}

/// What an algorithm did while the pattern lay at one place in the text.
#[derive(Default)]
struct Alignment {
    start: usize,
    /// The index of each pattern letter that was compared, and whether it was equal.
    compared: Vec<(usize, bool)>,
    is_hit: bool,
    shift: Option<(usize, Rule)>,
    /// The comparisons up to and including these.
    total: usize,
}

impl Observer for Vec<Alignment> {
    fn hit(&mut self, _: usize) {
        current(self).is_hit = true;
    }

    fn compared(&mut self, index: usize, _: usize, equal: bool) {
        let alignment = current(self);
        alignment.compared.push((index, equal));
        alignment.total += 1;
    }

    fn shifted(&mut self, by: usize, rule: Rule) {
        current(self).shift = Some((by, rule));
    }
}

/// The last alignment, or a new one if the pattern has moved on from it.
fn current(alignments: &mut Vec<Alignment>) -> &mut Alignment {
    match alignments.last() {
        None => alignments.push(Alignment::default()),
        Some(&Alignment { start, shift: Some((by, _)), total, .. }) => {
            alignments.push(Alignment { start: start + by, total, ..Alignment::default() })
        }
        Some(_) => {}
    }
    alignments.last_mut().expect("there is one now")
}

fn tables(algorithm: Algorithm, pattern: &[u8]) -> Vec<Table> {
    let table = |key, label, meaning, values| Table { key, label, meaning, values };
    let from_one = |values: &[usize]| Values::ByPosition(1, values[1..=pattern.len()].to_vec());
    match algorithm {
        Algorithm::Naive => Vec::new(),
        Algorithm::Kmp => vec![table(
            "prefix",
            "prefix[i]",
            "the prefix function: the length of the longest proper prefix of pattern[0..i], with i included, that also ends it",
            Values::ByPosition(0, Kmp::new(pattern).prefix),
        )],
        Algorithm::BoyerMoore => {
            let tables = BoyerMoore::new(pattern);
            let rightmost = (0..=255).zip(tables.rightmost).filter(|&(_, position)| position > 0).collect();
            vec![
                table(
                    "rightmost",
                    "R(x)",
                    "the rightmost position of the letter x, counting from 1; 0 for any other letter",
                    Values::ByLetter(rightmost),
                ),
                table(
                    "N",
                    "N(i)",
                    "the length of the longest suffix of pattern[1..i] that also ends the pattern",
                    from_one(&common_suffixes(pattern)),
                ),
                table(
                    "L_prime",
                    "L′(i)",
                    "the right end of the rightmost other copy of pattern[i..m] that does not follow the letter pattern[i-1]; 0 if there is none",
                    from_one(&tables.copy_end),
                ),
                table(
                    "l_prime",
                    "l′(i)",
                    "the length of the longest suffix of pattern[i..m] that also begins the pattern",
                    from_one(&tables.border),
                ),
                table(
                    "period",
                    "period",
                    "the shift after a match, m - l′(2)",
                    Values::Single(tables.period() as u64),
                ),
            ]
        }
        Algorithm::RabinKarp => {
            let tables = RabinKarp::new(pattern);
            vec![
                table(
                    "base",
                    "base",
                    "a hash is the letters' ASCII codes read as a number in this base, modulo 2^64",
                    Values::Single(RabinKarp::BASE),
                ),
                table("hash", "hash", "the pattern's hash", Values::Single(tables.hash)),
                table(
                    "leaving_weight",
                    "weight",
                    "base^m; the next hash is hash * base + entering letter - weight * leaving letter",
                    Values::Single(tables.leaving_weight),
                ),
            ]
        }
    }
}

impl<'a> Explanation<'a> {
    pub fn new(algorithm: Algorithm, pattern: &'a [u8], text: Option<&'a [u8]>) -> Explanation<'a> {
        let mut alignments = Vec::new();
        algorithm.search(pattern, text.unwrap_or_default(), &mut alignments);
        Explanation { algorithm, pattern, text, tables: tables(algorithm, pattern), alignments }
    }

    fn hits(&self) -> Vec<usize> {
        self.alignments.iter().filter(|alignment| alignment.is_hit).map(|alignment| alignment.start).collect()
    }

    fn comparisons(&self) -> usize {
        self.alignments.last().map_or(0, |last| last.total)
    }

    /// Hashes are strings, since many readers of JSON round numbers above 2^53.
    pub fn json(&self) -> Value {
        let mut whole =
            json!({"algorithm": self.algorithm.key(), "pattern": unicode(self.pattern), "tables": {}});
        for Table { key, meaning, values, .. } in &self.tables {
            let mut table = match values {
                Values::ByPosition(first, values) => json!({"first_index": first, "values": values}),
                Values::ByLetter(values) => {
                    json!({"values": Value::from_iter(values.iter().map(|&(letter, value)| (unicode(&[letter]), value)))})
                }
                Values::Single(value) if self.algorithm == Algorithm::RabinKarp => {
                    json!({"value": value.to_string()})
                }
                Values::Single(value) => json!({"value": value}),
            };
            table["meaning"] = json!(meaning);
            whole["tables"][key] = table;
        }
        if let Some(text) = self.text {
            whole["text"] = json!(unicode(text));
            whole["alignments"] = self.alignments.iter().map(Alignment::json).collect();
            whole["hits"] = json!(self.hits());
            whole["comparisons"] = json!(self.comparisons());
        }
        whole
    }
}

impl Alignment {
    fn json(&self) -> Value {
        let compared: Value =
            self.compared.iter().map(|(index, equal)| json!({"index": index, "equal": equal})).collect();
        let rule = self.shift.map(|(_, rule)| match rule {
            Rule::Next => json!({"name": "next"}),
            Rule::Roll { hash } => json!({"name": "roll", "hash": hash.to_string()}),
            Rule::Prefix { matched } => json!({"name": "prefix", "matched": matched}),
            Rule::Larger { bad_character, good_suffix } => {
                json!({"name": "larger", "bad_character": bad_character, "good_suffix": good_suffix})
            }
            Rule::Period => json!({"name": "period"}),
        });
        let shift = self.shift.map(|(by, _)| by);
        json!({"start": self.start, "compared": compared, "hit": self.is_hit, "shift": shift, "rule": rule, "total": self.total})
    }
}
