//! Regular expressions against a backtracking matcher that sees each record whole.

use fastrand::Rng;

use super::random::{self, pick};
use super::{Found, assert_same, find, for_seeds, oracle, search};
use crate::input::Topology;
use crate::matcher;
use crate::pattern::{Patterns, Query, Rules, Strand};

enum Node {
    Letters { letters: Vec<u8>, negated: bool },
    Start,
    End,
    Row(Vec<Node>),
    Either(Box<[Node; 2]>),
    Repeat { node: Box<Node>, least: usize, most: Option<usize>, greedy: bool },
}

/// Never matches the empty text, so that repeating it means the same to every engine.
fn node(rng: &mut Rng, depth: usize) -> Node {
    match if depth == 0 { 0 } else { rng.u8(..6) } {
        0 | 1 => {
            let count = pick(rng, &[1, 1, 1, 2]);
            Node::Letters { letters: random::letters(rng, b"ACGTACGTNRa", count), negated: rng.u8(..8) == 0 }
        }
        2 | 3 => Node::Row((0..rng.usize(2..5)).map(|_| node(rng, depth - 1)).collect()),
        4 => Node::Either(Box::new([node(rng, depth - 1), node(rng, depth - 1)])),
        _ => repeat(rng, 1),
    }
}

fn repeat(rng: &mut Rng, least: usize) -> Node {
    let (least, unit) =
        (least * rng.usize(1..4), Node::Row((0..rng.usize(1..4)).map(|_| node(rng, 0)).collect()));
    Node::Repeat {
        node: Box::new(unit),
        least,
        most: rng.bool().then(|| least + rng.usize(..4)),
        greedy: rng.u8(..4) > 0,
    }
}

impl Node {
    fn text(&self) -> String {
        match self {
            Node::Letters { letters, negated } => match (String::from_utf8_lossy(letters), negated) {
                (letters, true) => format!("[^{letters}]"),
                (letters, _) if letters.len() > 1 => format!("[{letters}]"),
                (letter, _) => letter.into(),
            },
            Node::Start => "^".into(),
            Node::End => "$".into(),
            Node::Row(row) => row.iter().map(Node::text).collect(),
            Node::Either(pair) => format!("({}|{})", pair[0].text(), pair[1].text()),
            Node::Repeat { node, least, most, greedy } => {
                let most = most.map_or(String::new(), |most| most.to_string());
                format!("({}){{{least},{most}}}{}", node.text(), if *greedy { "" } else { "?" })
            }
        }
    }

    /// Every end of a match at `at`, the preferred first.
    fn ends(&self, text: &[u8], at: usize, rules: Rules) -> Vec<usize> {
        let mut ends: Vec<usize> = match self {
            Node::Letters { letters, negated } => {
                let fits = |found: &&u8| {
                    letters.iter().any(|&letter| oracle::letters_match(letter, **found, rules)) != *negated
                };
                text.get(at).filter(fits).map(|_| at + 1).into_iter().collect()
            }
            Node::Start => (at == 0).then_some(at).into_iter().collect(),
            Node::End => (at == text.len()).then_some(at).into_iter().collect(),
            Node::Row(row) => row.iter().fold(vec![at], |ends, node| {
                let mut seen = std::collections::HashSet::new();
                ends.into_iter()
                    .flat_map(|at| node.ends(text, at, rules))
                    .filter(|&end| seen.insert(end))
                    .collect()
            }),
            Node::Either(pair) => pair.iter().flat_map(|node| node.ends(text, at, rules)).collect(),
            Node::Repeat { node, least, most, .. } => {
                let ends = std::iter::successors(Some(at), |&at| node.ends(text, at, rules).pop());
                ends.take(most.map_or(usize::MAX, |most| most + 1)).skip(*least).collect()
            }
        };
        if matches!(self, Node::Repeat { greedy: true, .. }) {
            ends.reverse();
        }
        ends
    }

    fn matches(&self, text: &[u8], rules: Rules) -> Vec<(usize, usize)> {
        let (mut spans, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let end = self.ends(text, at, rules).into_iter().find(|&end| end > at).unwrap_or(at);
            spans.extend((end > at).then_some((at, end)));
            at = end.max(at + 1);
        }
        spans
    }
}

#[test]
fn matches_are_those_of_a_search_of_the_whole_record() {
    for_seeds(500, |rng| {
        let records = random::records(rng, 1200);
        let mut element = |anchor| match rng.u8(..10) {
            0 => anchor,
            1 | 2 => repeat(rng, 0),
            3..=5 => Node::Row(Vec::new()),
            _ => node(rng, 2),
        };
        let tree = Node::Row(vec![element(Node::Start), element(Node::Row(Vec::new())), element(Node::End)]);
        let (rules, mut patterns) = (find::rules(rng), Patterns::default());
        patterns.push(b"", &[format!("({})", tree.text())]).unwrap();
        let query = Query { regex: true, ..Query::new(patterns, rules) };

        let mut expected = Vec::new();
        for record in &records {
            let (first, length) = (expected.len(), record.letters.len());
            let forward =
                tree.matches(&record.letters, rules).into_iter().map(|span| (span, Strand::Forward));
            let reverse = tree.matches(&oracle::reverse_complement(&record.letters), rules);
            let reverse =
                reverse.into_iter().map(|(start, end)| ((length - end, length - start), Strand::Reverse));
            expected.extend(forward.chain(reverse).map(|((start, end), strand)| {
                let text = String::from_utf8_lossy(&record.letters[start..end]).into();
                Found { record: record.name.clone(), start, end, strand, pattern: 0, errors: 0, text }
            }));
            expected[first..].sort();
        }
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let matcher = matcher::plan(&query, reading.level).unwrap();
        let (found, _) = search(&file, &*matcher, &reading, random::options(rng, &file));
        let split = |row: Found| match row.strand {
            Strand::Both => {
                [Strand::Forward, Strand::Reverse].map(|strand| Found { strand, ..row.clone() }).to_vec()
            }
            _ => vec![row],
        };
        assert_same(&found.into_iter().flat_map(split).collect::<Vec<_>>(), &expected, (tree.text(), rules));
    });
}

/// The matches on a circle, by the manual's rule: each goes round at most once, and one across the origin wins.
fn matches_round(tree: &Node, letters: &[u8], rules: Rules) -> Vec<(usize, usize)> {
    let (twice, turn) = (letters.repeat(2), letters.len());
    let scan = |mut at: usize, until: usize, limit: &dyn Fn(usize) -> usize| {
        let mut spans = Vec::new();
        while at < until {
            let end =
                tree.ends(&twice[..limit(at)], at, rules).into_iter().find(|&end| end > at).unwrap_or(at);
            spans.extend((end > at).then_some((at, end)));
            at = end.max(at + 1);
        }
        spans
    };
    match scan(0, turn, &|at| at + turn)[..] {
        [.., (start, end)] if end > turn => {
            [scan(end - turn, start, &|_| start), vec![(start, end)]].concat()
        }
        ref spans => spans.to_vec(),
    }
}

#[test]
fn matches_on_a_circle_go_round_at_most_once() {
    for_seeds(300, |rng| {
        let length = rng.usize(1..400);
        let records = [super::Record { name: "r".into(), letters: random::dna(rng, length) }];
        let any = || Box::new(Node::Letters { letters: b"N".into(), negated: false });
        let mut row = vec![node(rng, 1)];
        for _ in 0..rng.u8(..3) {
            row.extend([
                Node::Repeat { node: any(), least: 0, most: None, greedy: rng.bool() },
                node(rng, 2),
            ]);
        }
        let (tree, rules, mut patterns) = (Node::Row(row), Rules::default(), Patterns::default());
        patterns.push(b"", &[tree.text()]).unwrap();
        let query = Query {
            regex: true,
            topology: Topology::Circular,
            strand: Strand::Forward,
            ..Query::new(patterns, rules)
        };
        let (file, reading) = (random::fasta(rng, &records), random::reading(rng));
        let (found, _) = search(
            &file,
            &*matcher::plan(&query, reading.level).unwrap(),
            &reading,
            random::options(rng, &file),
        );
        let spans: Vec<_> = found.iter().map(|row| (row.start, row.end)).collect();
        assert_eq!(spans, matches_round(&tree, &records[0].letters, rules), "{}", tree.text());
    });
}
