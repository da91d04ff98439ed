use crate::{folder, lambda};

/// Lambda's EcoRI sites, as enzyme catalogues list them, less one.
pub const ECORI: &str = "21225\n26103\n31746\n39167\n44971\n";

#[test]
fn finds_the_ecori_sites_of_lambda_by_every_road() {
    for line in [
        "dnafind GAATTC lambda.fa",
        "dnafind find gaauuc lambda.fa --mmap",
        "dnafind \"5'-gaa ttc-3'\" - < lambda.fa",
        "cat lambda.fa | dnafind GAATTC -j 3 --chunk-size 100",
        "mkfifo fifo; cat lambda.fa > fifo & dnafind GAATTC fifo",
        "DNAFIND_SIMD=portable dnafind GAATTC lambda.fa",
        "dnafind naive GAATTC lambda.fa",
        "dnafind kmp GAATTC lambda.fa",
        "dnafind bm GAATTC lambda.fa",
        "dnafind rk GAATTC lambda.fa",
    ] {
        folder().run(&format!("{line} --format offsets")).prints(ECORI);
    }
}

#[test]
fn rows_are_bed_with_the_text_as_read_on_its_strand() {
    let folder = folder().with("a.fa", ">one first\nttAC\nGGTaa\n>two\nGAATTC\n").with("plain", "TTAC\n");
    folder.run("dnafind TTAC a.fa").prints("one|0|4|TTAC|0|+|ttAC\none|5|9|TTAC|0|-|ttAC\n");
    folder.run("dnafind TTAC a.fa --strand -").prints("one|5|9|TTAC|0|-|ttAC\n");
    folder.run("dnafind GAATTC a.fa").prints("two|0|6|GAATTC|0|.|GAATTC\n");
    folder.run("dnafind GAATTC a.fa --strand +").prints("two|0|6|GAATTC|0|+|GAATTC\n");
    folder
        .run("dnafind TTAY plain - < plain")
        .prints("plain|0|4|TTAY|0|+|TTAC|plain\nstdin|0|4|TTAY|0|+|TTAC|stdin\n");
    folder.run("dnafind -c TTAC a.fa plain").prints("a.fa|2\nplain|1\n");
    folder.run("dnafind AAGA a.fa").finds_nothing();
}

#[test]
fn letter_options() {
    let count =
        |options: &str| folder().pipe(">r\nACNNacGT\n", &format!("dnafind -c --strand + {options}")).stdout;
    assert_eq!(count("NN"), "7\n");
    assert_eq!(count("II"), "7\n");
    assert_eq!(count("-F NN"), "1\n");
    assert_eq!(count("AC"), "2\n");
    assert_eq!(count("AC --case-sensitive"), "1\n");
    assert_eq!(count("AC --ambiguous-text"), "3\n");
    folder().pipe(">p\nMKLE\n", "dnafind --alphabet protein KXE").prints("p|1|4|KXE|0|+|KLE\n");
    folder().pipe(">a b\n>A b", "dnafind --alphabet text 'a b'").prints("stdin|1|4|a b|0|+|a b\n");
    for options in ["", "-r"] {
        folder()
            .pipe("a Cat", &format!("dnafind -i --alphabet text cAT {options} | cut -f 2,7"))
            .prints("2|Cat\n");
    }
    folder().pipe(">p\nMKLEEFPQ\n", "dnafind ACGT").finds_nothing().says("--alphabet protein");
}

#[test]
fn comparison_counts_do_not_depend_on_chunks_or_threads() {
    for (command, count) in [("naive", 24), ("kmp", 17), ("bm", 24), ("rk", 24)] {
        for options in ["", "-j 4 --chunk-size 1"] {
            let outcome =
                folder().pipe("AAAAAAAAAA", &format!("dnafind {command} -c AAA {options}")).prints("8\n");
            assert_eq!(outcome.stderr, format!("comparisons: {count}\n"));
        }
    }
}

#[test]
fn a_pattern_may_be_a_whole_genome() {
    folder().run(&format!("dnafind {} lambda.fa | cut -f 2,3,6", lambda())).prints("0|48502|+\n");
}

#[test]
fn bad_input_gets_one_line_and_status_2() {
    for (line, cause) in [
        ("dnafind ACGT missing.fa", "missing.fa: No such file"),
        ("dnafind '' lambda.fa", "the pattern is empty"),
        ("dnafind ACGTJ lambda.fa", "'J' at position 5"),
        ("dnafind ACGT lambda.fa > /dev/full", "No space left"),
        ("DNAFIND_SIMD=mmx dnafind ACGT lambda.fa", "DNAFIND_SIMD"),
    ] {
        assert_eq!(folder().run(line).fails(cause).stderr.lines().count(), 1);
    }
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    assert_eq!(
        folder().run("dnafind -c GAATTC missing.fa lambda.fa").fails("missing.fa").stdout,
        "lambda.fa\t5\n"
    );
}

#[test]
fn an_empty_file_has_no_hits() {
    assert_eq!(folder().with("empty", "").run("dnafind A empty -").finds_nothing().stderr, "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let line = "{ yes ACGT || true; } | dnafind AC --format offsets | head -n 1";
    assert_eq!(folder().run(line).prints("0\n").stderr, "");
}

#[test]
fn stats_go_to_stderr() {
    folder().run("dnafind -c GAATTC lambda.fa --stats").prints("5\n").says("letters: 48502\nhits: 5\n");
}

#[test]
#[ignore = "pipes 4 GB"]
fn a_record_may_be_longer_than_32_bits() {
    let line = "{ head -c 4300000000 /dev/zero | tr '\\0' C; echo GAATTC; } | dnafind GAATTC";
    folder().run(line).prints("stdin|4300000000|4300000006|GAATTC|0|.|GAATTC\n");
}
