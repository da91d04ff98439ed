use crate::folder;

const TEXT: &str = ">r\nGAATTCGGATCC\n";

#[test]
fn pattern_files_as_people_save_them() {
    let utf16: Vec<u8> =
        "\u{feff}EcoRI\tGAATTC\r\nBamHI\tGGATCC\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [&[u8]; 12] = [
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
}
