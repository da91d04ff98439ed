//! The experiments: each one's question, and the texts and patterns that answer it.

use std::rc::Rc;

use fastrand::Rng;

use super::contestant::Contestant;
use crate::matcher::textbook::Algorithm;

/// One question about the algorithms, and how to answer it.
pub struct Experiment {
    pub name: &'static str,
    pub question: &'static str,
    pub theory: &'static str,
    pub axis: Axis,
    /// What the comparisons are held against.
    pub bounds: &'static [Bound],
    /// Those beyond the four algorithms and `find`.
    pub variants: &'static [Contestant],
    /// If set, only this one's comparisons are drawn, for each letter of text.
    pub focus: Option<Algorithm>,
    pub trials: fn(&mut Data) -> Vec<Trial>,
}

/// What varies from trial to trial.
#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    TextLength,
    PatternLength,
    AlphabetSize,
}

/// A number of comparisons that theory predicts, for n letters of text and m of pattern.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    N,
    TwoN,
    NTimesM,
}

/// One text and one pattern.
pub struct Trial {
    pub case: String,
    whole_text: Rc<[u8]>,
    n: usize,
    pub pattern: Vec<u8>,
}

impl Trial {
    fn new(case: impl Into<String>, text: &Rc<[u8]>, n: usize, pattern: &[u8]) -> Trial {
        Trial { case: case.into(), whole_text: text.clone(), n, pattern: pattern.to_vec() }
    }

    pub fn text(&self) -> &[u8] {
        &self.whole_text[..self.n]
    }
}

/// What trials are made from.
pub struct Data {
    pub rng: Rng,
    /// A million letters, or fewer for a quick run.
    pub unit: usize,
    pub own_text: Rc<[u8]>,
}

impl Data {
    fn random(&mut self, alphabet: &[u8], length: usize) -> Rc<[u8]> {
        (0..length).map(|_| alphabet[self.rng.u8(..alphabet.len() as u8) as usize]).collect()
    }

    /// A piece of the text, so that it occurs.
    fn piece<'t>(&mut self, text: &'t [u8], length: usize) -> &'t [u8] {
        &text[self.rng.u64(..=(text.len() - length) as u64) as usize..][..length]
    }

    fn by_pattern_length(&mut self, case: &str, text: &Rc<[u8]>, lengths: &[usize]) -> Vec<Trial> {
        let lengths = lengths.iter().filter(|&&m| m <= text.len());
        lengths.map(|&m| Trial::new(case, text, text.len(), self.piece(text, m))).collect()
    }

    /// A random word of ten letters, over and over. It ends in its only T, so ten is its period.
    fn repeats(&mut self, length: usize) -> Vec<u8> {
        self.random(b"ACG", 9).iter().chain(b"T").copied().cycle().take(length).collect()
    }
}

const DNA: &[u8] = b"ACGT";
const LENGTHS: &[usize] = &[2, 4, 8, 16, 32, 64, 128, 256, 512, 1000];

fn run_of_a(length: usize, last: u8) -> Vec<u8> {
    std::iter::repeat_n(b'A', length - 1).chain([last]).collect()
}

fn text_size(data: &mut Data) -> Vec<Trial> {
    let text = data.random(DNA, 64 * data.unit);
    let pattern = data.piece(&text[..data.unit], 10);
    (0..=6).map(|power| Trial::new("random DNA, m = 10", &text, data.unit << power, pattern)).collect()
}

fn pattern_length(data: &mut Data) -> Vec<Trial> {
    let text = data.random(DNA, data.unit);
    data.by_pattern_length("random DNA", &text, LENGTHS)
}

fn repetitive_rare(data: &mut Data) -> Vec<Trial> {
    // The pattern has one changed letter in its middle, which occurs nowhere else.
    let (mut text, changed) = (data.repeats(4 * data.unit), data.unit / 20 * 10 + 4);
    text[changed] = b'T';
    let (text, unit): (Rc<[u8]>, _) = (text.into(), data.unit);
    let trial = |m: usize, size: usize| {
        Trial::new(format!("m = {m}"), &text, size * unit, &text[changed - m / 2..][..m])
    };
    [10, 500, 750, 1000].into_iter().flat_map(|m| (1..=4).map(move |size| trial(m, size))).collect()
}

fn repetitive_frequent(data: &mut Data) -> Vec<Trial> {
    let text: Rc<[u8]> = data.repeats(4 * data.unit).into();
    (1..=4).map(|size| Trial::new("period 10, m = 1000", &text, size * data.unit, &text[..1000])).collect()
}

fn worst_case(data: &mut Data) -> Vec<Trial> {
    let text: Rc<[u8]> = run_of_a(data.unit / 4, b'A').into();
    let trial = |case: &str, last: u8, m: usize| Trial::new(case, &text, text.len(), &run_of_a(m, last));
    let cases = [("A…AC in A…A", b'C'), ("A…A in A…A", b'A')];
    cases.into_iter().flat_map(|(case, last)| [4, 16, 64, 256, 1000].map(|m| trial(case, last, m))).collect()
}

fn kmp_bound(data: &mut Data) -> Vec<Trial> {
    let (random, plain): (_, Rc<[u8]>) = (data.random(DNA, data.unit), run_of_a(data.unit, b'A').into());
    let (mut shorter, mut fibonacci) = (b"A".to_vec(), b"AC".to_vec());
    while fibonacci.len() < data.unit {
        (shorter, fibonacci) = (fibonacci.clone(), [fibonacci, shorter].concat());
    }
    let (fibonacci, lengths): (Rc<[u8]>, _) = (fibonacci.into(), [5, 13, 34, 89, 233]);
    let mut trials = data.by_pattern_length("random DNA", &random, &lengths);
    trials.extend(
        lengths
            .map(|m| Trial::new("periodic: CA…A in A…A", &plain, data.unit, &[b"C", &plain[1..m]].concat())),
    );
    trials
        .extend(lengths.map(|m| Trial::new("periodic: A…AC in A…A", &plain, data.unit, &run_of_a(m, b'C'))));
    trials.extend(lengths.map(|m| Trial::new("Fibonacci word", &fibonacci, data.unit, &fibonacci[..m])));
    trials
}

fn alphabet(data: &mut Data) -> Vec<Trial> {
    let printable: Vec<u8> = (b' '..=b'~').collect();
    let texts =
        [b"AC", DNA, b"ACDEFGHIKLMNPQRSTVWY", &printable].map(|letters| data.random(letters, data.unit));
    let mut trials = Vec::new();
    for m in [2, 8, 32] {
        trials.extend(texts.iter().flat_map(|text| data.by_pattern_length(&format!("m = {m}"), text, &[m])));
    }
    trials
}

fn bm_rules(data: &mut Data) -> Vec<Trial> {
    let (random, plain) = (data.random(DNA, data.unit), run_of_a(data.unit / 4, b'A').into());
    let mut trials = data.by_pattern_length("random DNA", &random, &LENGTHS[2..]);
    trials.extend(data.by_pattern_length("A…A in A…A", &plain, &[8, 32, 128, 512]));
    trials
}

fn own_text(data: &mut Data) -> Vec<Trial> {
    // Patterns come from outside the gaps, where one would occur at every place.
    let text = data.own_text.clone();
    let stretch =
        text.split(|&letter| letter == b'N').max_by_key(|stretch| stretch.len()).unwrap_or_default();
    let source = if stretch.len() >= 64 { stretch } else { &text };
    let lengths = LENGTHS.iter().filter(|&&m| m <= source.len());
    lengths.map(|&m| Trial::new("your sequence", &text, text.len(), data.piece(source, m))).collect()
}

const PLAIN: Experiment = Experiment {
    name: "",
    question: "",
    theory: "",
    axis: Axis::PatternLength,
    bounds: &[Bound::N],
    variants: &[],
    focus: None,
    trials: pattern_length,
};

pub const OWN_TEXT: Experiment = Experiment {
    name: "text",
    question: "How do the algorithms do on your own sequence?",
    theory: "Real sequence has repeats and uneven letters, so it can cost more than random text. The patterns are pieces of it.",
    trials: own_text,
    ..PLAIN
};

pub const EXPERIMENTS: [Experiment; 8] = [
    Experiment {
        name: "text-size",
        question: "How does the cost grow with the length of random DNA?",
        theory: "All four are linear in n on average. Naive expects 4n/3 comparisons, KMP makes n to 2n, and Rabin-Karp about m for each hit.",
        axis: Axis::TextLength,
        trials: text_size,
        ..PLAIN
    },
    Experiment {
        name: "pattern-length",
        question: "Does a longer pattern make a search of random DNA cheaper?",
        theory: "Naive and KMP look at every letter whatever m is. Boyer-Moore can skip, down to n/m comparisons at best.",
        ..PLAIN
    },
    Experiment {
        name: "repetitive-rare",
        question: "What does repetitive text cost when the pattern occurs once?",
        theory: "With period p and a pattern that differs in its middle, naive makes about n·m/2p comparisons. KMP stays under 2n, and Boyer-Moore is linear when hits are few.",
        axis: Axis::TextLength,
        bounds: &[Bound::TwoN],
        trials: repetitive_rare,
        ..PLAIN
    },
    Experiment {
        name: "repetitive-frequent",
        question: "What does repetitive text cost when a long pattern occurs all over?",
        theory: "Naive, Boyer-Moore and Rabin-Karp compare all m letters at each of the n/p hits. KMP stays under 2n.",
        axis: Axis::TextLength,
        bounds: &[Bound::TwoN],
        trials: repetitive_frequent,
        ..PLAIN
    },
    Experiment {
        name: "worst-case",
        question: "Can the algorithms be driven to n·m comparisons?",
        theory: "A…AC in A…A costs naive (n − m + 1)·m. A…A in A…A costs Boyer-Moore and Rabin-Karp the same.",
        bounds: &[Bound::NTimesM],
        trials: worst_case,
        ..PLAIN
    },
    Experiment {
        name: "kmp-bound",
        question: "Does KMP really stay between n and 2n comparisons?",
        theory: "Each letter costs one comparison, and each fallback undoes at least one earlier step forward.",
        bounds: &[Bound::N, Bound::TwoN],
        focus: Some(Algorithm::Kmp),
        trials: kmp_bound,
        ..PLAIN
    },
    Experiment {
        name: "alphabet",
        question: "How does the size of the alphabet matter?",
        theory: "With s letters naive expects n·s/(s − 1) comparisons, and the bad-character rule shifts by about the lesser of s and m.",
        axis: Axis::AlphabetSize,
        trials: alphabet,
        ..PLAIN
    },
    Experiment {
        name: "bm-rules",
        question: "What does each of Boyer-Moore's rules contribute?",
        theory: "On DNA the bad-character rule alone shifts by a few letters whatever m is. The good-suffix rule and q-grams (q = 4, each letter read counted) gain with m. Only the Galil rule makes the worst case linear.",
        variants: &[Contestant::BadCharacter, Contestant::Galil, Contestant::QGram],
        trials: bm_rules,
        ..PLAIN
    },
];
