//! `filter --split`.

use crate::folder;

const SPLIT: &str = "dnafind filter --split --strand + --within 0:6";

#[test]
fn each_record_goes_to_its_best_barcode() {
    let folder = folder()
        .with("b.tsv", "one\tAAAAAA\ntwo\tAAAACC\none\tGGGGGG\nidle\tTTTTTT\n")
        .with("1.fa", ">exact\nAAAAAAT\n>tie\nAAAAACT\n>near\nCAAACCT\n>alias\nGGGGGGT\n>none\nACGTACG\n")
        .with("2.fa", ">exact\nC\n>tie\nAAAACC\n>near\nC\n>alias\nC\n>none\nC\n");
    let outcome = folder.run(&format!("{SPLIT} -m 1 -f b.tsv 1.fa -o 'new/{{name}}.fa.gz' --rest rest.fa"));
    outcome.prints("").says("one and two are too close").says("one\t2\ntwo\t1\nidle\t0\n(not kept)\t2\n");
    folder
        .run("zgrep '>' new/*; grep '>' rest.fa; ls new | wc -l")
        .prints("new/one.fa.gz:>exact\nnew/one.fa.gz:>alias\nnew/two.fa.gz:>near\n>tie\n>none\n3\n");
    folder
        .run(&format!(
            "{SPLIT} -m 1 -f b.tsv --paired 1.fa 2.fa -o '{{name}}/1' -O '{{name}}/2' && cat two/2"
        ))
        .prints(">tie\nAAAACC\n>near\nC\n");
    folder.run(&format!("{SPLIT} -f b.tsv 1.fa -o out.fa")).fails("needs {name}");
    folder.run(&format!("{SPLIT} -v -f b.tsv 1.fa -o '{{name}}'")).fails("cannot be combined with -v");
}

#[test]
fn a_name_is_only_text() {
    let names = ["../up", "..", "a/b", "a%2Fb", "-", "a b", "A B"];
    let table: String = names
        .iter()
        .zip(["AAAA", "CCCC", "GGGG", "TTTT", "ACAC", "AGAG", "ATAT"])
        .map(|(name, letters)| format!("{name}\t{letters}\n"))
        .collect();
    let folder = folder().with("b.tsv", table).with("r.fa", ">r\nAAAA\n");
    folder
        .run(&format!("{SPLIT} -f b.tsv r.fa -o 'out/{{name}}' && LC_ALL=C ls -A out && cat out/%2E.%2Fup"))
        .prints("%2D\n%2E.\n%2E.%2Fup\nA B\na b\na%252Fb\na%2Fb\n>r\nAAAA\n");
}

#[test]
fn more_files_than_may_be_open_appear_whole_or_not_at_all() {
    let barcode =
        |number: usize| (0..6).map(|place| b"ACGT"[number >> (2 * place) & 3] as char).collect::<String>();
    let table: String = (0..1536).map(|number| format!("s{number}\t{}\n", barcode(number))).collect();
    let read = |number: usize| {
        format!(
            ">r{number}\n{}{}\n",
            barcode(number % 2000),
            "T".repeat(if number % 2000 == 7 { 9000 } else { 9 })
        )
    };
    let folder = folder().with("b.tsv", table).with("r.fa", (0..6000).map(read).collect::<String>());
    let split = format!("ulimit -n 1024; {SPLIT} -f b.tsv");
    folder
        .run(
            &format!("printf '>x\\nA!\\n' | {split} r.fa - -o 'out/{{name}}.fa'")
                .replace("| ulimit -n 1024;", "|"),
        )
        .fails("was not written");
    folder.run("test ! -e out").prints("");
    folder
        .run(&format!("{split} --paired r.fa r.fa -o 'out/{{name}}_1.fa' -O 'out/{{name}}_2.fa.gz'"))
        .says("s1535\t3\n");
    folder
        .run("ls -A out | wc -l; cat out/*_1.fa | grep -c '>'; zcat out/s7_2.fa.gz | cmp - out/s7_1.fa")
        .prints("3072\n4608\n");
    folder.run("cat out/s7_1.fa").prints(&[7, 2007, 4007].map(read).concat());
}
