//! `filter`'s answers for single reads and for both ways of giving pairs.

use crate::{Folder, SCHEDULES, folder};

const PAIRS: usize = 24;
const SOURCES: [&str; 2] = ["--paired r1 r2", "--interleaved both"];

/// First mates hold AAC in every third pair, and second mates in every fourth. Their lengths differ,
/// so that the two files' blocks do not line up.
fn mate(pair: usize, which: usize) -> String {
    let letters =
        if pair.is_multiple_of(which + 2) { "AAC" } else { "CCC" }.to_owned() + &"C".repeat(9 * which);
    format!("@p{pair}/{which}\n{letters}\n+\n{}\n", "I".repeat(letters.len()))
}

fn reads(pairs: impl IntoIterator<Item = usize>, mates: &[usize]) -> String {
    pairs.into_iter().flat_map(|pair| mates.iter().map(move |&which| mate(pair, which))).collect()
}

const WITH_HIT: [usize; 12] = [0, 3, 4, 6, 8, 9, 12, 15, 16, 18, 20, 21];

fn without_hit() -> impl Iterator<Item = usize> {
    (0..PAIRS).filter(|pair| !WITH_HIT.contains(pair))
}

fn pairs() -> Folder {
    folder()
        .with("r1", reads(0..PAIRS, &[1]))
        .with("r2", reads(0..PAIRS, &[2]))
        .with("both", reads(0..PAIRS, &[1, 2]))
}

#[test]
fn single_reads_are_limited_and_counted_for_each_file() {
    let folder = pairs();
    for options in SCHEDULES {
        let run = |flags: &str| folder.run(&format!("dnafind filter {flags} r1 r2 {options}"));
        run("AAC --max-count 2").prints(&(reads([0, 3], &[1]) + &reads([0, 4], &[2])));
        run("AAC --invert-match --max-count 3").prints(&(reads([1, 2, 4], &[1]) + &reads([1, 2, 3], &[2])));
        run("AAC -c").prints("r1|8\nr2|6\n");
        run("AAC -vc").prints("r1|16\nr2|18\n");
        run("AAC -c --max-count 1").prints("r1|1\nr2|1\n");
        run("AAC --max-count 0").finds_nothing();
        // All second mates have 13 Cs in a row, and no first mate.
        run("CCCCCCCCCCCCC -l").prints("r2\n");
        run("CCCCCCCCCCCCC -vl").prints("r1\n");
        run("CCC -vq").finds_nothing();
    }
}

#[test]
fn pairs_are_written_together_or_apart() {
    let folder = pairs();
    for options in SCHEDULES {
        for source in SOURCES {
            let run = |flags: &str| folder.run(&format!("dnafind filter AAC {source} {options} {flags}"));
            run("").prints(&reads(WITH_HIT, &[1, 2]));
            run("-v").prints(&reads(without_hit(), &[1, 2]));
            run("-O o2 && cat o2").prints(&(reads(WITH_HIT, &[1]) + &reads(WITH_HIT, &[2])));
            run("-v --max-count 3 --output o1 --output2 o2 && cat o1 o2")
                .prints(&(reads([1, 2, 5], &[1]) + &reads([1, 2, 5], &[2])));
        }
    }
    for line in ["cat r1 | dnafind filter AAC --paired - r2", "gzip < r2 | dnafind filter AAC --paired r1 -"]
    {
        folder.run(line).prints(&reads(WITH_HIT, &[1, 2]));
    }
}

#[test]
fn a_pair_counts_once() {
    let folder = pairs();
    for options in SCHEDULES {
        for (source, name) in SOURCES.into_iter().zip(["r1", "both"]) {
            let run = |flags: &str| folder.run(&format!("dnafind filter {flags} {source} {options}"));
            run("AAC -c -O unused").prints("12\n");
            run("AAC -cH --max-count 5").prints(&format!("{name}|5\n"));
            run("CCCCCCCCCCCCC -l").prints(&format!("{name}\n"));
            run("AAC -q").prints("");
            run("TAT -q").finds_nothing();
            run("CCC -vl").finds_nothing();
            // 24 pairs of 12 and 21 letters, with 8 and 6 hits.
            run("AAC -c --stats").prints("12\n").says("letters: 792\nhits: 14\n");
        }
    }
    assert!(!folder.path("unused").exists());
}

#[test]
fn endless_pairs_end_at_the_limit() {
    let (folder, endless) = (folder(), "<(yes $'>r\\nAAC')");
    for options in SCHEDULES {
        for source in [format!("--paired {endless} {endless}"), format!("--interleaved {endless}")] {
            let run = |flags: &str| {
                folder.run(&format!("timeout 60 dnafind filter AAC {source} {options} {flags}"))
            };
            run("-q").prints("");
            run("--max-count 2").prints(&">r\nAAC\n".repeat(4));
        }
    }
}

#[test]
fn a_slip_ends_the_run_unless_the_answer_came_before_it() {
    let folder = pairs()
        .with("short1", reads(0..5, &[1]))
        .with("short2", reads(0..5, &[2]))
        .with("gap2", reads((0..5).chain(6..PAIRS), &[2]))
        .with("odd", reads(0..5, &[1, 2]) + &mate(5, 1))
        .with("gap", reads(0..5, &[1, 2]) + &mate(5, 1) + &reads(6..PAIRS, &[1, 2]));
    for options in SCHEDULES {
        for (source, file, cause) in [
            (
                "--paired r1 gap2",
                "r1",
                " at record 6: p5/1 is paired with p6/2; if they are mates, use --ignore-mate-names",
            ),
            ("--paired r1 short2", "r1", ": the second file ends after 5 records"),
            ("--paired short1 r2", "short1", ": it ends after 5 records, and r2 goes on"),
            (
                "--interleaved gap both",
                "gap",
                " at record 12: p5/1 is paired with p6/1; if they are mates, use --ignore-mate-names",
            ),
            ("--interleaved odd both", "odd", ": the last record has none"),
        ] {
            let run = |flags: &str| folder.run(&format!("dnafind filter AAC {source} {options} {flags}"));
            let message = format!("dnafind: {file}: the mates are out of step{cause}\n");
            let outcome = run("").fails(&message);
            // How many of the sound pairs were passed on depends on the blocks.
            assert!(reads([0, 3, 4], &[1, 2]).starts_with(&outcome.stdout) && outcome.stderr == message);
            assert_eq!(run("-c").fails(&message).stdout, "");
            assert_eq!(run("-q").prints("").stderr, "");
        }
    }
}

#[test]
fn a_damaged_mate_file_is_named_and_leaves_no_answer() {
    let folder =
        pairs().with("cut1", reads(0..5, &[1]) + "@p5/1\nCC").with("cut2", reads(0..5, &[2]) + "@p5/2\nCC");
    for options in SCHEDULES {
        let run = |flags: &str| folder.run(&format!("dnafind filter AAC {options} {flags}"));
        assert_eq!(run("-c --paired cut1 r2").fails("cut1: line").says("cut short").stdout, "");
        let outcome =
            run("-c --paired r1 cut2").fails("cut2: line").says("the mates in cut2 could not be read");
        assert_eq!(outcome.stdout, "");
        run("--paired cut1 r2 -o o1 -O o2").fails("o1 was not written").says("o2 was not written");
        assert!(!folder.path("o1").exists() && !folder.path("o2").exists());
    }
}

#[test]
fn pairing_flags_that_make_no_sense_are_refused() {
    let folder = pairs();
    for (flags, cause) in [
        ("--paired r1 r2 both", "no others can be given"),
        ("--paired r1 .", "not directories"),
        ("--paired - -", "only one of the --paired files can be stdin"),
        ("--paired r1 r2 --interleaved", "cannot be used with"),
        ("--paired r1 r2 -O r2", "r2 is also an input"),
        ("r1 -O o2", "-O is for the second mates"),
    ] {
        assert_eq!(folder.run(&format!("dnafind filter AAC {flags}")).fails(cause).stdout, "");
    }
}

#[test]
fn mates_are_numbered_in_many_ways_but_never_out_of_step() {
    let run = |names: [&str; 2], options: &str| {
        let [first, second] =
            names.map(|names| names.split(' ').map(|name| format!(">{name}\nACGT\n")).collect::<String>());
        crate::folder()
            .with("1", first)
            .with("2", second)
            .run(&format!("dnafind filter -c ACGT --paired 1 2 {options}"))
    };
    for (one, two) in [
        ("_1", "_2"),
        ("/1_ACGT", "/2_ACGT"),
        ("/1;1", "/2;1"),
        (".7.1", ".7.3"),
        (".7.2", ".7.3"),
        ("_R1", "_R2"),
        (".f", ".r"),
        (":1", ":2"),
    ] {
        run([&format!("a{one} b{one}"), &format!("a{two} b{two}")], "").prints("2\n");
    }
    for names in [
        ["a b", "b c"],
        ["r_1 r_2", "r_2 r_3"],
        ["r_0 r_1", "r_0 r_2"],
        ["SRR1.1 SRR1.1", "SRR1.2 SRR1.2"],
        ["r1 r1", "r2 r2"],
        ["a_2 b_2", "a_1 b_1"],
    ] {
        run(names, "").fails("out of step");
        run(names, "--ignore-mate-names").prints("2\n");
    }
    run(["a b", "a"], "--ignore-mate-names").fails("ends after 1 record");
}
