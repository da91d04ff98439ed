use crate::{folder, testdata};

#[test]
fn every_command_prints_what_the_source_gives() {
    let folder = folder();
    let sources =
        format!("lambda.fa {} {}", testdata("scaffold.fa").display(), testdata("scaffold.fa").display());
    folder.run(&format!("cat {sources} > all.fa; dnafind index {sources} -o all.dfi --memory 1M")).prints("");
    for (line, route) in [
        ("GGGCGGCGACCT --format tsv --flank 5 --circular", "index lookup"),
        ("-k 1 CCCTAACCCTAACCGTAACCCTAA --count-by record", "index lookup"),
        ("amplicon GGGCGGCGACCT TGCAAGCTTGGA --max-length 30000 -c", "index lookup"),
        ("AC", "scan"),
        ("-Fr N+", "scan"),
        ("bm GAATTC", "scan"),
    ] {
        let from_index =
            folder.run(&format!("dnafind {line} all.dfi --stats")).says(&format!("engine: {route}"));
        let from_source = folder.run(&format!("dnafind {line} all.fa"));
        assert!(!from_source.stdout.is_empty() && from_index.stdout == from_source.stdout, "{line}");
    }
}

/// Users keep their indexes, so this file must never be replaced.
#[test]
fn a_stored_version_1_index_opens() {
    let folder = folder().with("v1.dfi", std::fs::read(testdata("scaffold.v1.dfi")).unwrap());
    folder.run("dnafind index --check v1.dfi").prints("v1.dfi: sound; 7 records, 800 letters\n");
    folder.run("dnafind -Fr 'N+' v1.dfi | cut -f 1-3").prints("scaffold|200|300\n");
    folder
        .run("dnafind AGATCGGAAGAGC v1.dfi --stats | cut -f 1-3")
        .prints("read2|37|50\n")
        .says("index lookup");
    let sources = format!("{} {}", testdata("scaffold.fa").display(), testdata("reads.fq").display());
    folder.run(&format!("diff <(dnafind -r .+ v1.dfi) <(dnafind -r .+ {sources} | cut -f 1-7)")).prints("");
}

#[test]
fn a_bad_index_gets_a_clear_error() {
    let folder = folder();
    folder
        .run("mkdir d; cp lambda.fa d; dnafind index d -o d/a.dfi && dnafind index d -o d/a.dfi")
        .prints("");
    let patch =
        |at: usize| format!("cp d/a.dfi b; printf '\\7' | dd of=b bs=1 seek={at} conv=notrunc 2> /dev/null");
    for (line, cause) in [
        ("head -c 9000 d/a.dfi > b; dnafind A b".into(), "cut short"),
        ("head -c 8192 d/a.dfi > b; dnafind A b".into(), "cut short"),
        ("head -c 9 d/a.dfi > b; dnafind A b".into(), "cut short"),
        (format!("{}; dnafind A b", patch(8)), "version 7"),
        (format!("{}; dnafind -c A b", patch(5000)), "byte 4096 fails its checksum"),
        (format!("{}; dnafind index --check b", patch(200_000)), "checksum"),
        ("sed 3s/A/C/ lambda.fa | dnafind index -o b; head -c 2048 d/a.dfi | dd of=b conv=notrunc; dnafind index --check b".into(), "different builds"),
("dnafind index --check lambda.fa".into(), "no dnafind index"),
        ("cat d/a.dfi | dnafind A".into(), "named file"),
        ("dnafind filter A d/a.dfi".into(), "give the sequence file"),
        ("dnafind index lambda.fa -o lambda.fa".into(), "also an input"),
        ("dnafind index lambda.fa missing -o c.dfi".into(), "missing"),
    ] {
        assert_eq!(folder.run(&line).fails(cause).stdout, "");
    }
    assert!(!folder.path("c.dfi").exists());
    folder.run("dnafind -c GAATTC d").prints("d/lambda.fa|5\n").says("passed over 1 file");
    folder.run("dnafind index /dev/null -o e.dfi && dnafind GAATTC e.dfi").finds_nothing();
}
