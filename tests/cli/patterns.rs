use crate::folder;

const TEXT: &str = ">r\nGAATTCGGATCC\n";

#[test]
fn pattern_files_as_people_save_them() {
    let utf16: Vec<u8> =
        "\u{feff}EcoRI\tGAATTC\r\nBamHI\tGGATCC\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [&[u8]; 15] = [
        b">EcoRI site\nGAA\nTTC\n>BamHI\nggatcc",
        b"my enzymes\n; comment\n> EcoRI\n1 GAA TTC\n\n>empty\n>BamHI\n5'-GGATCC-3'\n",
        b">EcoRI\rGAATTC>BamHI\rGGATCC\r",
        b"@EcoRI\nGAATTC\n+\nIIIIII\n@BamHI\nGGATCC\n+\nIIIIII\n",
        b"# enzymes\nEcoRI\tGAATTC\tnote\n\t\t\nBamHI\t GGATCC \n",
        b"\xef\xbb\xbfname,sequence\r\nEcoRI,GAATTC,,\r\n\"BamHI\",\"GGATCC\"\r\n",
        b"sep=;\nEcoRI;GAATTC\nBamHI;GGATCC\n",
        b"Order 12\nWell,Sequence (5'-3'),Oligo Name\nA1,GAATTC,EcoRI\nA2,GGATCC,BamHI\n",
        b"Sequence\tID\nGAATTC\tEcoRI\nGGATCC\tBamHI\n",
        b"EcoRI GAATTC\nBamHI   GGATCC\n",
        b"EcoRI,GAATTC,\"a; b\"\nBamHI,GGATCC,c; d\n",
        &utf16,
        b"GAATTC\tEcoRI\nGGATCC\tBamHI\n",
        b"Report,\nname,pattern\nEcoRI,GAATTC\nBamHI,GGATCC\n",
        b"EcoRI,GAATTC,\"two\nACGT\"\nBamHI,GGATCC\n",
    ];
    for file in files {
        let folder = folder().with("p", file);
        folder.pipe(TEXT, "dnafind -f p | cut -f 2,4").prints("0|EcoRI\n6|BamHI\n");
        folder.pipe(TEXT, "dnafind kmp -f <(gzip < p) | cut -f 2,4").prints("0|EcoRI\n6|BamHI\n");
    }
    let folder = folder().with("p", "gga tcc\n\nGAATTC\n").with("t", TEXT);
    folder.run("dnafind -e GAATTC -f p t | cut -f 2,4").prints("0|GAATTC\n0|GAATTC\n6|GGATCC\n");
}

#[test]
fn a_bad_pattern_file_names_the_place() {
    for (file, cause) in [
        ("ACGT\nACJT\n", "p: line 2: 'J' at position 3"),
        ("ACJT\nACGT\n", "p: line 1"),
        ("primer_1,ACJT\nprimer_2,ACGT\n", "p: line 1"),
        (">a\nACGT\n>b\nACJT\n", "p: line 3, record b"),
        ("a,ACGT\nb,\n", "p: line 2: the pattern is empty"),
        ("bar ACGT\n", "put a tab"),
        ("# nothing\n", "no patterns"),
        ("AC\0GT", "binary"),
    ] {
        folder().with("p", file).run("dnafind -f p lambda.fa").fails(cause);
    }
    folder().run("echo ACGT | dnafind -f -").fails("stdin cannot give both");

    // Far into a file, and in a record that itself spans several reads.
    let (many, lines) = (">a\nACGTACGT\n".repeat(100_000), "ACGTACGT\n".repeat(200_000));
    for last in [">b\nACJT\n".into(), format!(">b\n{lines}J\n>c\nACGT\n")] {
        let file = many.clone() + &last;
        folder().with("p", file).run("dnafind -f p lambda.fa").fails("p: line 200001, record b");
    }
}

#[test]
fn errors_ends_and_pams() {
    let run = |text: &str, options: &str| {
        folder().pipe(format!(">r\n{text}\n"), &format!("dnafind {options} | cut -f 2-"))
    };
    run("TTACGGTCATT", "-m 1 ACGCTCA").prints("2|9|ACGCTCA|1|+|ACGGTCA\n");
    run("TTACGGTCATT", "-m 1 --exact-end 4 ACGCTCA").finds_nothing();
    run("AATGACCGTAA", "-m 1 --exact-start 3 ACGCTCA").prints("2|9|ACGCTCA|1|-|ACGGTCA\n");
    run("TTACGTCATT", "-k 1 ACGCTCA").prints("2|8|ACGCTCA|1|+|ACGTCA\n");
    run("CCATGACCGTAA", "-m 1 --pam NGG ACGCTCA").prints("0|10|ACGCTCA|1|-|ACGGTCATGG\n");
    run("CGATGACCGTAA", "-m 2 --pam NGG ACGCTCA").finds_nothing();
    run("", "-m 4 ACGT").fails("match everywhere");
    run("", "-r -m 1 ACGT").fails("cannot be combined");
    run("", "-k 1 -m 1 ACGT").fails("cannot be used with");
}

#[test]
fn regular_expressions() {
    let run = |options: &str| {
        folder().pipe(">r\nCAGcag\nCAGNNNNCTGCTG\n", &format!("dnafind -r {options} | cut -f 2,3,6"))
    };
    run("'(CAG){2,}'").prints("0|9|+\n13|19|-\n");
    run("-F 'N+'").prints("9|13|.\n");
    run("'^CWG'").prints("0|3|+\n16|19|-\n");
    run("'GC[^A]'  --strand +").prints("15|18|+\n");
    run("'(CAG)*|TG' --strand +").prints("0|9|+\n14|16|+\n17|19|+\n");
    run("'GAN(3)TC'").fails("'3' at position 5");
    run("'(CAG'").fails("unclosed group at position 1");
    run("'CAE+'").fails("'E' at position 3");
    run("'A{1000}{1000}'").fails("too large");
}

/// Each would take hours if its time grew with the square of the text.
#[test]
fn repetitive_text_is_no_trap() {
    let folder = folder().with("a", "A".repeat(3_000_000)).with("p", "A".repeat(1_000_000));
    folder.run("dnafind -c -f p a").prints("2000001\n");
    folder.run("dnafind -r 'A+' a --chunk-size 1000 | cut -f 2,3").prints("0|3000000\n");
    folder.run("head -c 500000 a | dnafind -c -r 'A.*G|A'").prints("500000\n");
}

#[test]
fn no_column_or_row_is_lost_in_silence() {
    let names = |file: &str, options: &str| {
        folder().with("p", file).pipe(TEXT, &format!("dnafind {options} p --count-by pattern"))
    };
    names("KRAS GAATTC\nTP53 GGATCC\n", "-f").prints("KRAS|1\nTP53|1\n");
    names("KRAS GAATTC\n", "-f").fails("put a tab");
    names("guide1 GAATTC\nguide2 GGATCC\n", "kmp -f").prints("guide1|1\nguide2|1\n");
    names("name sequence\nA GAATTC\n", "-f").prints("A|1\n");
    names("A GAATTC\n", "-f").fails("put a tab");
    names("g1,MYC,GAATTCGG\n", "-f").prints("g1|1\n");
    names("sample,tag\nx,GAATTC\n", "-f").prints("x|1\n");
    names("GGWTCC\tMvaI\n", "-f").prints("MvaI|2\n");
    names("name;sequence\n;GAATTC\n", "-f").prints("GAATTC|1\n");
    names("LEFT\nGAAT\n", "--alphabet protein -f").prints("LEFT|0\nGAAT|1\n");
    names("name,forward,reverse\na,GAATTC,GGATCC\n", "-f")
        .prints("a|1\n")
        .says("column 3 holds sequence too");
    names("name,forward,reverse,probe sequence\na,GAATT,GGATC,CCCCC\n", "amplicon --primers")
        .prints("a|1\n")
        .says("column 4");
}
