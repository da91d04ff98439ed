use crate::{Folder, folder};

const TEXT: &str = ">r\nTTGACGTAACC\n";

#[test]
fn each_format_of_one_hit_on_the_reverse_strand() {
    let run =
        |options: &str| folder().pipe(TEXT, &format!("dnafind -k 1 --strand - TACCGTC --format {options}"));
    run("tsv --flank 3").prints("record|start|end|pattern|errors|strand|matched|cigar|upstream|downstream\nr|2|8|TACCGTC|1|-|TACGTC|2=1I4=|GGT|AA\n");
    run("jsonl -H").prints(concat!(
        r#"{"record":"r","start":2,"end":8,"pattern":"TACCGTC","errors":1,"strand":"-","matched":"TACGTC","#,
        r#""file":"stdin","cigar":"2=1I4="}"#,
        "\n"
    ));
    run("gff").prints("##gff-version 3\nr|dnafind|nucleotide_motif|3|8|1|-|.|Name=TACCGTC;matched=TACGTC\n");
    run("fasta --flank 3")
        .prints(">r:2-8(-) pattern=TACCGTC errors=1 upstream=3 downstream=2\nGGTTACGTCAA\n");
    run("bed --flank 3").fails("--flank needs");
}

#[test]
fn pretty_marks_errors_and_fits_the_window() {
    let line = "dnafind -k 1 --strand - TACCGTC --format pretty";
    let plain = folder().pipe(TEXT, line).stdout;
    let lines: Vec<&str> = plain.lines().collect();
    assert!(
        lines[0].starts_with("record start end strand errors pattern")
            && lines[1].ends_with("GGT[TA-CGTC]AA"),
        "{plain}"
    );
    assert_eq!(lines[2].find('-'), lines[1].rfind('-'));
    assert!(plain.contains("1 hit for TACCGTC") && !plain.contains('\x1b'));
    assert!(folder().pipe(TEXT, &format!("{line} --color always")).stdout.contains('\x1b'));
    for width in [60, 80, 200] {
        let rows = folder()
            .run(&format!("COLUMNS={width} dnafind amplicon GAATTC GGATCC lambda.fa --format pretty"))
            .stdout;
        assert!(rows.contains('…') && rows.lines().all(|line| line.chars().count() <= width), "{rows}");
    }
    let none = folder().pipe(TEXT, "dnafind GGGG --format pretty");
    assert_eq!(
        (none.status, &*none.stdout),
        (1, "No hits for GGGG in stdin (1 record, 11 letters; both strands, exact).\n")
    );
}

const ODD_FILE: &str = "=a\tb\x1b;<.fa";

fn odd_names() -> Folder {
    folder().with(ODD_FILE, b">=1+\"<x>\";\xff\x1b[0m\nGAATTC\n").with("p", b"@cmd&<b>,%\x07\tGAATTC\n")
}

#[test]
fn odd_names_stay_text() {
    let folder = odd_names();
    for format in ["bed", "tsv", "jsonl", "gff", "fasta", "pretty"] {
        let outcome = folder.run(&format!("dnafind -H -f p =a* --format {format} --plot p.svg"));
        assert!(
            outcome.status == 0
                && !outcome.stdout.contains(['\x1b', '\x07'])
                && !outcome.stdout.contains("a\tb"),
            "{format}"
        );
    }
    let row = r#""'=1+""<x>"";\xff\x1b[0m"|0|6|'@cmd&<b>,%\x07|0|.|GAATTC|'=a\tb\x1b;<.fa"#;
    folder.run("dnafind -H -f p =a* --format tsv | tail -n 1").prints(&format!("{row}\n"));
    let svg = std::fs::read_to_string(folder.path("p.svg")).unwrap();
    assert!(svg.contains("&lt;x&gt;") && svg.contains("&amp;&lt;b&gt;") && !svg.contains(['\x1b', '\x07']));
}

#[test]
fn a_plot_stays_small_however_many_records_there_are() {
    let folder = folder().with(
        "many.fa",
        (0..10_000).map(|n| format!(">c{n}\n{}GAATTC\n", "A".repeat(n % 97))).collect::<String>(),
    );
    folder.run("dnafind -c GAATTC many.fa lambda.fa --plot p.svg").prints("many.fa|10000\nlambda.fa|5\n");
    let svg = std::fs::read_to_string(folder.path("p.svg")).unwrap();
    assert!(
        svg.len() < 400_000
            && svg.contains("All 10,001 records")
            && svg.contains("NC_001416.1: 5 hits")
            && svg.contains(" kb")
    );
    folder.run("dnafind -c GAATTC lambda.fa --plot p.png").fails("SVG");
    folder.run("dnafind GAATTC /dev/null --plot empty.svg").finds_nothing();
}

#[test]
#[ignore = "needs bedtools, GenomeTools and jq"]
fn other_programs_accept_the_output() {
    let folder = odd_names();
    let line = "dnafind -k 2 GGATCCATTGC lambda.fa > a.bed && [ -s a.bed ] &&
        bedtools getfasta -s -tab -fi lambda.fa -bed a.bed | cut -f 2 | diff - <(cut -f 7 a.bed)";
    folder.run(line).prints("");
    folder
        .run("dnafind -f p lambda.fa =a* --format gff > a.gff; gt gff3validator -typecheck so a.gff")
        .prints("input is valid GFF3\n");
    folder
        .run("dnafind amplicon GAATTC GGATCC lambda.fa --format gff | gt gff3validator -typecheck so")
        .prints("input is valid GFF3\n");
    folder
        .run("dnafind -H -f p =a* --format jsonl | jq -r '.file, .end'")
        .prints(&format!("{ODD_FILE}\n6\n"));
}

#[test]
fn completions_and_the_manual_page() {
    folder().run("dnafind completions bash > c; . c; complete -p dnafind | grep -c _dnafind").prints("1\n");
    assert!(folder().run("dnafind man").stdout.contains(r"\-\-max\-length"));
}
