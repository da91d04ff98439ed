use crate::{Folder, folder};

fn read(name: &str, letters: &str) -> String {
    format!("@{name}\n{letters}\n+\n{}\n", "I".repeat(letters.len()))
}

/// Three pairs, with a hit in the first mate, in neither, and in the second.
fn pairs() -> (Folder, [String; 3], [String; 3]) {
    let first = [read("a/1", "GAATTC"), read("b 1:N:0", "CCCC"), read("SRR1.3.1", "CCCC")];
    let second = [read("a/2", "TTTT"), read("b 2:N:0", "TTTT"), read("SRR1.3.2", "GAATTC")];
    (folder().with("r1", first.concat()).with("r2", second.concat()), first, second)
}

#[test]
fn records_are_kept_inverted_and_counted() {
    let (folder, [a, b, c], _) = pairs();
    folder.run("dnafind filter GAATTC r1").prints(&a);
    folder.run("dnafind filter -v GAATTC r1").prints(&format!("{b}{c}"));
    folder.run("dnafind filter -c CC r1 r2").prints("r1|2\nr2|0\n");
    folder.run("dnafind filter --max-count 1 GG r1").prints(&b);
    folder.run("dnafind filter -l CC r1 r2").prints("r1\n");
    folder.run("dnafind filter ACGT r1").finds_nothing();
    folder.with("x", ">x\nAC").run("dnafind filter AC x x").prints(">x\nAC\n>x\nAC");
}

#[test]
fn a_pair_is_kept_when_either_mate_has_a_hit() {
    let (folder, [a1, b1, c1], [a2, b2, c2]) = pairs();
    for options in ["", "--chunk-size 3 -j 4"] {
        let line = format!(
            "dnafind filter GAATTC --paired r1 <(gzip < r2) -o o1 -O o2.gz {options}; cat o1; zcat o2.gz"
        );
        folder.run(&line).prints(&format!("{a1}{c1}{a2}{c2}"));
    }
    folder.run("dnafind filter -v GAATTC --paired r1 r2").prints(&format!("{b1}{b2}"));
    folder.run("dnafind filter -c GAATTC --paired r1 r2").prints("2\n");
    let line = "dnafind filter N --paired r1 r2 | dnafind filter GAATTC --interleaved";
    folder.run(line).prints(&format!("{a1}{a2}{c1}{c2}"));
}

#[test]
fn mates_out_of_step_stop_the_run() {
    let (folder, ..) = pairs();
    for (files, cause) in [
        ("r1 <(tail -n 8 r2)", "a/1 is paired with b"),
        ("r1 <(head -n 8 r2)", "ends after 2 records"),
        ("<(head -n 8 r1) r2", "r2 goes on"),
        ("r1 <(head -n 11 r2)", "cut short"),
        ("r1 missing", "missing: No such file"),
        ("missing r2", "missing: No such file"),
    ] {
        folder.run(&format!("dnafind filter N -o o1 -O o2 --paired {files}")).fails(cause);
        assert!(!folder.path("o1").exists() && !folder.path("o2").exists());
    }
    folder.run("dnafind filter N --interleaved r1").fails("out of step");
    folder.run("head -n 4 r1 | dnafind filter N --interleaved").fails("the last record has none");
    folder.run("dnafind filter N --paired r1 r2 -o o -O ./o").fails("two outputs");
}
