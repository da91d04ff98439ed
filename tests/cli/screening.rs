//! Reads that are screened against a reference, or picked by name.

use crate::{A, B, C, Folder, folder, lambda};

/// r1 has 40 letters of lambda, r2 31 of its other strand, r3 only 30, and r4 none.
fn reads() -> Folder {
    let turned: String =
        lambda()[500..531].chars().rev().map(|base| b"TGCA"["ACGT".find(base).unwrap()] as char).collect();
    let letters = [
        lambda()[100..140].to_string(),
        format!("NN{turned}NN"),
        format!("N{}N", &lambda()[900..930]),
        A.repeat(2),
    ];
    let read = |(number, letters): (usize, &String)| {
        format!("@r{number} lane={}\n{letters}\n+\n{}\n", number % 2, "I".repeat(letters.len()))
    };
    folder().with("r.fq", (1..).zip(&letters).map(read).collect::<String>())
}

#[test]
fn reads_that_share_a_word_with_a_reference_are_hit() {
    let folder = reads()
        .with("refs/notes.txt", "Where these came from.\n")
        .with("refs/odd.fa", format!(">odd\nrmX-*{A}{A}\n"));
    let names = |options: &str| folder.run(&format!("dnafind filter --names --kmer 31 r.fq {options}"));
    names("-f lambda.fa").prints("r1\nr2\n").says_nothing();
    names("-f lambda.fa -v").prints("r3\nr4\n");
    names("-f lambda.fa --min-hits 10").prints("r1\n");
    names("-f lambda.fa --min-hits 11").finds_nothing();
    names("-f lambda.fa --interleaved --ignore-mate-names --both-mates").prints("r1\n");
    folder.run("tr A-Z a-z < lambda.fa | gzip > refs/lambda.fa.gz");
    names("-f refs").prints("r1\nr2\nr4\n").says_nothing();
    folder
        .run("dnafind --kmer 31 -f lambda.fa r.fq | tail -n 1 | cut -f 1-6")
        .prints("r2|2|33|NC_001416.1|0|-\n");
    names("-f lambda.fa -m 1").fails("cannot be combined");
    names("-e GAATTC").fails("no word to search for");
    folder.run("dnafind --kmer 33 -f lambda.fa r.fq").fails("from 1 to 32");
    folder.run("dnafind filter -c -v -f lambda.fa r.fq").prints("4\n").says("use --kmer 31");
    folder.run("tail -n +2 lambda.fa | dnafind -c --kmer 31 -f - r.fq").says("put a >header above them");
}

#[test]
fn the_rest_is_all_that_is_not_kept() {
    let folder = reads();
    folder
        .run("dnafind filter --kmer 31 -f lambda.fa r.fq --rest rest.gz > kept; zcat -f kept rest.gz | cmp - r.fq")
        .prints("");
    folder
        .run("dnafind filter -c --max-count 1 --kmer 31 -f lambda.fa r.fq --rest rest; grep -c ^@ rest")
        .prints("1\n3\n");
    folder.run("dnafind filter -q A r.fq --rest rest").fails("cannot be combined with --rest");
    folder.run("dnafind filter A r.fq --rest r.fq").fails("also an input");
    folder.run("dnafind filter A r.fq --rest x -o x").fails("two outputs");
    folder.run("dnafind filter A r.fq --rest x --rest2 y").fails("--paired or --interleaved");
}

#[test]
fn records_are_picked_by_name_or_header() {
    let folder = reads().with("list", "\u{feff}@r3 lane=1\r\n\r\n>r1\r\nR2\r\nr\r\n").with("none", "");
    let names = |options: &str| folder.run(&format!("dnafind filter --names {options} r.fq"));
    names("--ids -f list").prints("r1\nr3\n").says_nothing();
    names("--ids -v r2").prints("r1\nr3\nr4\n");
    names("--ids -v -f none").prints("r1\nr2\nr3\nr4\n").says("no names");
    names("--ids -i r2").fails("use --headers");
    names("--headers lane=0").prints("r2\nr4\n");
    names("--headers LANE=0").finds_nothing();
    names("--headers -i LANE=0").prints("r2\nr4\n");
    names("--headers -r '^r[12] .*1$'").prints("r1\n");
    names("--headers -m 1 'r4 lame'").prints("r4\n");
    names(&format!("--headers {A}")).finds_nothing().says_nothing();
    names("--headers --strand + r1").fails("does not look at the sequence");
    folder
        .pipe(format!(">a\n>b\n{B}\n>c\n{C}\n"), "dnafind filter --ids -e a -e c")
        .prints(&format!(">a\n>c\n{C}\n"));
    folder.run("seq -f r%.0f 3 1000002 | dnafind filter -c --ids -f - r.fq").prints("2\n");
}
