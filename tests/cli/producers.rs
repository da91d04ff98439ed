//! Sequence files as editors, assemblers and annotators leave them.

use crate::{A, ABC, SCHEDULES, folder};

/// GAATTC lies across its origin.
const RING: &str = "TTCAAAAAAAAAAAAAAGAA";

fn genbank(top: &str, letters: &str) -> String {
    format!(
        "{top}\nFEATURES             Location/Qualifiers\n     source          1..{}\nORIGIN\n        1 {letters}\n//\n",
        letters.len()
    )
}

fn snapgene(flags: u8, letters: &str) -> Vec<u8> {
    let packet =
        |kind: u8, content: &[u8]| [&[kind], &(content.len() as u32).to_be_bytes()[..], content].concat();
    [
        packet(9, b"SnapGene\0\x01\0\x0f\0\x13"),
        packet(0, &[&[flags], letters.as_bytes()].concat()),
        packet(6, b"<Notes>GAATTC</Notes>"),
    ]
    .concat()
}

#[test]
fn a_record_that_says_it_is_circular_is_searched_so() {
    let embl = format!(
        "ID   p; SV 1; circular; other DNA; STD; SYN; 20 BP.\nSQ   Sequence 20 BP;\n     {RING} 20\n//\n"
    );
    let line = genbank("LOCUS       circular 20 bp    DNA     linear", RING);
    for file in [
        (line + &genbank("LOCUS       p 20 bp ds-DNA     circular SYN", RING)).into(),
        embl.into(),
        snapgene(3, RING),
    ] {
        let folder = folder().with("p.dna", file);
        for options in SCHEDULES {
            folder
                .run(&format!("dnafind GAATTC p.dna {options} | cut -f 2,3"))
                .prints("17|23\n")
                .says_nothing();
        }
        folder.run("dnafind -r GAAT+C p.dna | cut -f 2,3").prints("17|23\n17|23\n");
        folder.run("dnafind -r '^TTC' --strand + p.dna | cut -f 2,3 | uniq").prints("0|3\n");
        folder.run("dnafind --linear GAATTC p.dna").finds_nothing();
        folder.run("dnafind index p.dna -o p.dfi").prints("").says("search it with --circular");
    }
    folder().with("p.dna", snapgene(2, RING)).run("dnafind GAATTC p.dna").finds_nothing();
    folder()
        .with("my p.dna", snapgene(1, RING))
        .run("dnafind filter GAATTC my* | dnafind GAATTC | cut -f 1,2")
        .prints("my_p|17\n");
    folder()
        .with("p.dna", &snapgene(1, RING)[..30])
        .run("dnafind GAATTC p.dna")
        .fails("SnapGene data is cut short");
}

#[test]
fn records_get_the_names_that_tell_them_apart() {
    let embl = |top: &str| format!("{top}\nXX\nSQ   Sequence 80 BP;\n     {ABC}        80\n//\n");
    let release = |name: &str| {
        format!(
            "GBSYN1.SEQ          Genetic Sequence Data Bank\n    June 15 2020\n\n{}",
            genbank(&format!("LOCUS       {name} 80 bp"), ABC)
        )
    };
    for (file, names) in [
        (
            genbank("LOCUS       NODE_1_length_80_cov_12.34567880 bp   DNA linear", ABC),
            "NODE_1_length_80_cov_12.345678",
        ),
        (
            format!("LOCUS       NODE_2_length_80_cov_780 bp\nORIGIN\n 1 {ABC}\n//\n"),
            "NODE_2_length_80_cov_7",
        ),
        (genbank("LOCUS       c1 80 bp\nACCESSION   unknown\nVERSION     unknown.1", ABC), "c1"),
        (genbank("LOCUS       c1 80 bp\nVERSION     urn.local...1a-2b", ABC), "c1"),
        (
            embl("ID   XXX; SV 1; linear; genomic DNA; STD; PRO; 80 BP.\nAC   XXX;\nAC * _contig_7"),
            "contig_7",
        ),
        (release("one") + &release("two"), "one two"),
        (format!("##gff-version 3\nt\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n>t\n{ABC}\n"), "t"),
        (format!("S\t1\t{ABC}\tLN:i:80\nS\t2\t*\nL\t1\t+\t2\t+\t0M\nS\t3\t{ABC}"), "1 3"),
        (format!("##gff-version 3\rt\t.\tgene\t1\t9\t.\t+\t.\tID=g\r##FASTA\r>t\r{ABC}\r"), "t"),
        (format!("H\tVN:Z:1.0\rS\t1\t{ABC}\rS\t2\t{ABC}\r"), "1 2"),
        (format!("chr1 a note\t{ABC}\t\nchr2\t{ABC}\t\n"), "chr1 chr2"),
        (format!("1\t{ABC}\n2\t{ABC}\n"), "1 2"),
        (format!("id,length,sequence\n\"a,1\",80,\"{ABC}\"\nb,80,{ABC}\n"), "a,1 b"),
        (format!("chr1 {ABC}\nchr2   {ABC}\n"), "chr1 chr2"),
    ] {
        let expected: String = names.split(' ').map(|name| format!("{name}|5\n")).collect();
        for options in SCHEDULES {
            folder().with("f", &file).run(&format!("dnafind {A} f {options} | cut -f 1,2")).prints(&expected);
        }
    }
    // These are positions and groups of letters, and no names.
    for plain in [
        format!("1\t{}\n11\t{}\n", &ABC[..10], &ABC[10..]),
        format!("{}\t{}\n", &ABC[..10], &ABC[10..20]) + &ABC[20..],
    ] {
        folder().with("f", plain).run(&format!("dnafind {A} f | cut -f 1,2")).prints("f|5\n");
    }
    folder()
        .with("f", format!("a\t{ABC}\nb\t{ABC}\nc\n"))
        .run("dnafind -c N f")
        .fails("line 3, record c: the line ends before column 2");
    folder().with("f", format!(">t\t{ABC}\n")).run("dnafind N f").finds_nothing().says("have no sequence");
    let ring =
        format!("##gff-version 3\nt\t.\tregion\t1\t20\t.\t+\t.\tIs_circular=true\n##FASTA\n>t\n{RING}\n");
    folder().with("f", ring).run("dnafind GAATTC f").finds_nothing().says("--circular");
    let turned = folder().with("f", format!("{ABC}\tc1\n{ABC}\tc2\n"));
    let refusal = turned.run("dnafind N f").fails("the sequence before its name").stderr;
    let way_out = refusal.split("swap them with: ").nth(1).unwrap().trim().replace("FILE", "f");
    turned.run(&format!("{way_out} | dnafind {A} | cut -f 1,2")).prints("c1|5\nc2|5\n");
    folder().with("f", "##gff-version 3\n#\n##FASTA\n>t\nAC!\n").run("dnafind N f").fails("line 5, record t");
    folder().with("f", "##gff-version 3\n").run("dnafind N f").fails("without a ##FASTA section");
    folder()
        .with("f", "H\tVN:Z:1.0\nS\t1\t*\tLN:i:80\n")
        .run("dnafind N f")
        .finds_nothing()
        .says("cannot be searched");
}

#[test]
fn gaps_are_dropped_or_else_said_once() {
    let aligned = format!(">t\n--{}-.-\n{}\n", &ABC[..12], &ABC[12..]);
    let folder = folder().with("a.fa", &aligned).with("b.fa", &aligned);
    assert_eq!(
        folder.run(&format!("dnafind {A} a.fa b.fa")).finds_nothing().says("--degap").stderr.lines().count(),
        1
    );
    folder.run("dnafind index a.fa -o a.dfi").says("--degap");
    folder.run("dnafind index --degap a.fa -o b.dfi").says_nothing();
    for input in ["--degap a.fa", "--degap a.dfi", "b.dfi"] {
        folder.run(&format!("dnafind {A} {input} | cut -f 2,3")).prints("5|25\n").says_nothing();
    }
    folder.run(&format!("dnafind filter --degap {A} a.fa")).prints(&aligned);
}

#[test]
fn an_annotators_folder_is_searched_without_an_error() {
    let folder = folder()
        .with("out/a.fna", format!(">c\n{ABC}\n"))
        .with("out/a.gff", format!("##gff-version 3\nc\t.\tCDS\t1\t9\t.\t+\t0\tID=g\n##FASTA\n>c\n{ABC}\n"))
        .with("out/a.gtf", "c\t.\tCDS\t1\t9\t.\t+\t0\tgene_id \"g\";\n")
        .with("out/a.tbl", ">Feature c\n1\t9\tCDS\n\t\t\tinference\tab initio prediction:Prodigal:2.6\n")
        .with("out/a.sqn", format!("Seq-entry ::= set {{\n  seq-data iupacna \"{ABC}\" }}\n"))
        .with("out/a.json", format!("{{\n  \"sequence\": \"{ABC}\"\n}}\n"))
        .with(
            "out/a.tsv",
            "locus_tag\tftype\tlength_bp\tgene\nAB_00001\tCDS\t9\tdnaA\nAB_00002\ttRNA\t76\t\n",
        )
        .with("out/a.txt", "organism: Genus species strain \ncontigs: 1\nbases: 80\nCDS: 1\n")
        .with("out/a.log", "[10:02:11] Running: blastp -query - > out.tmp\n[10:02:12] Annotation finished.\n")
        .with("out/a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    folder
        .run(&format!("dnafind -c {A} out"))
        .prints("out/a.fna|1\nout/a.gff|1\n")
        .says("passed over 8 files");
}
