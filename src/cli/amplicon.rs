//! `amplicon`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::args::AmpliconArgs;
use super::pattern_file::{self, Expected};
use super::print::print_hits;
use super::session::Session;
use super::{Status, hints};
use crate::matcher::Amplicons;
use crate::pattern::{Alphabet, Patterns, Primers, Query, Strand};
use crate::strings::Strings;

pub fn amplicon(args: AmpliconArgs) -> Result<Status> {
    let rules = args.leeway.rules(&args.scope);
    ensure!(rules.alphabet == Alphabet::Dna, "only DNA is amplified; leave out --alphabet");
    ensure!(
        args.min_length <= args.max_length,
        "--min-length is above --max-length, which is {}",
        args.max_length
    );
    let (mut patterns, mut names) = (Patterns::default(), Strings::default());
    let mut add = |name: &[u8], pair: &[&[u8]]| {
        for (typed, which) in pair.iter().zip(["the forward primer", "the reverse primer"]) {
            patterns.push(b"", typed, rules).context(which)?;
        }
        let letters =
            [patterns.letters(patterns.len() - 2), patterns.letters(patterns.len() - 1)].join(&b'/');
        names.push(if name.is_empty() { &letters } else { name });
        Ok(())
    };
    let mut files = args.files.clone();
    match (&args.primers, &args.forward, &args.reverse) {
        (Some(path), first, second) => {
            pattern_file::read(path, Expected { rules, regex: false, width: 2 }, &mut add)?;
            files.splice(..0, first.iter().chain(second).map(PathBuf::from));
        }
        (None, Some(forward), Some(reverse)) => {
            let added = add(b"", &[forward.as_encoded_bytes(), reverse.as_encoded_bytes()]);
            added.map_err(|error| hints::explain_bad_primers(error, [forward, reverse]))?;
        }
        _ => bail!(
            "two primers are needed, as in: dnafind amplicon FORWARD REVERSE genome.fa; or give a table with --primers"
        ),
    }
    let query = Query { tolerance: args.leeway.tolerance(), ..args.scope.query(patterns, rules) };
    let (strand, query) = (query.strand, Query { strand: Strand::Both, ..query });
    let primers = Arc::new(Primers {
        query,
        names,
        strand,
        lengths: args.min_length..=args.max_length,
        trim: args.trim,
    });
    let session = Session::for_search(files, args.primers.as_slice(), &args.scope, &args.run)?;
    let matcher = Amplicons::new(primers.clone(), session.reading.level)?;
    Ok(print_hits(session, primers, &matcher, &args.report, false)?.0)
}
