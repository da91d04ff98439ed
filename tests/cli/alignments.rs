//! BAM and SAM.

use crate::{Folder, folder, lambda};

const HEADER: &str = "@HD\tVN:1.6\n@SQ\tSN:c\tLN:2000000\n@RG\tID:g\n";
const RECORDS: [&str; 6] = [
    "plain\t4\t*\t0\t0\t*\t*\t0\t0\tAACCG\tABCDE\tMM:Z:C+m,0;\tML:B:C,200\tRG:Z:g\n",
    "turned\t16\tc\t5\t60\t6M\t*\t0\t0\tRCGGTT\tABCDEF\tNM:i:1\n",
    "turned\t2048\tc\t50\t60\t5M\t*\t0\t0\tAACCG\tABCDE\n",
    "pair\t77\t*\t0\t0\t*\t*\t0\t0\tTTTTT\t*\n",
    "pair\t141\t*\t0\t0\t*\t*\t0\t0\tAACCG\t*\n",
    "bare\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n",
];

fn with_sam() -> Folder {
    folder().with("r.sam", HEADER.to_owned() + &RECORDS.concat())
}

#[test]
fn sam_gives_its_reads_and_keeps_its_bytes() {
    let folder = with_sam().with("r.fq", "@r\nAACCG\n+\nIIIII\n");
    let rows = "plain|0|+\nturned|0|+\npair/2|0|+\n";
    folder.run("dnafind AACCG r.sam | cut -f 1,2,6").prints(rows).says_nothing();
    folder.run("grep -v ^@ r.sam | sed 's/$/\\r/' | dnafind AACCG | cut -f 1,2,6").prints(rows);
    folder
        .pipe("r\t16\tc\t1\t0\t5M\t*\t0\t0\tCG=TT\t*", "dnafind -m 1 AACCG | cut -f 5,7")
        .prints("1|AA=CG\n");
    folder.run("tr '\\n' '\\r' < r.sam | dnafind AACCG | cut -f 1,2,6").prints(rows);
    let kept = [HEADER, RECORDS[0], RECORDS[1], RECORDS[4]].concat();
    folder.run("dnafind filter AACCG r.sam --rest rest").prints(&kept).says("supplementary alignments");
    folder.run("cat rest").prints(&[HEADER, RECORDS[3], RECORDS[5]].concat());
    assert_eq!(folder.run("dnafind filter GGGGGG r.sam").stdout, HEADER);
    folder.run("dnafind filter --ids turned r.sam -o o.fq; cat o.fq").prints("@turned\nAACCGY\n+\nFEDCBA\n");
    folder.run("dnafind filter --names --ids pair r.sam").prints("pair/1\npair/2\n");
    let turned = [RECORDS[4], RECORDS[3]].concat();
    folder
        .pipe(turned, "dnafind filter --interleaved AACCG -o 1.fa -O 2.fa; cat 1.fa")
        .prints(">pair/1\nTTTTT\n");
    folder.run("dnafind filter A r.sam -o o.bam").fails("samtools view -b");
    folder.run("dnafind filter A r.sam r.fq").fails("only one header");
    folder.run("head -c 60 r.sam | dnafind A").fails("line 4: a line of SAM has 11 columns");
    folder.run("head -c 90 r.sam | dnafind -c AACCG").prints("1\n").says("may be cut short");
    folder.run("cat r.sam r.sam | dnafind A").fails("line 10: a header stands among the records");
}

#[test]
#[ignore = "needs samtools"]
fn bam_is_read_and_written_as_samtools_does() {
    let long = format!("long\t16\tc\t1\t60\t*\t*\t0\t0\t{}\t*\n", lambda().repeat(25));
    let folder = with_sam().with("long.sam", [HEADER, RECORDS[0], &long, RECORDS[1]].concat());
    for name in ["r", "long"] {
        folder.run(&format!("samtools view -b --no-PG {name}.sam -o x.bam && samtools fastq x.bam > x.fq"));
        for file in ["x.bam", &format!("{name}.sam"), "<(cat x.bam)", "<(zcat x.bam)"] {
            folder.run(&format!("dnafind -m 1 AACCG {file} | cmp - <(dnafind -m 1 AACCG x.fq)")).prints("");
            folder
                .run(&format!("dnafind filter -v --ids none {file} -o o.fq.gz && zcat o.fq.gz | cmp - x.fq"))
                .prints("");
        }
        let primary = "samtools view -h --no-PG -F 0x900 x.bam";
        folder
            .run(&format!(
                "dnafind filter -v --ids none x.bam | samtools view -h --no-PG | cmp - <({primary})"
            ))
            .prints("");
        folder
            .run("dnafind filter AACCG x.bam -o o.bam --rest rest.bam && samtools quickcheck o.bam rest.bam")
            .prints("");
    }
    folder.run("dnafind index x.bam -o x.dfi && dnafind -c GAATTC x.dfi").prints("125\n");
    folder.run("head -c -28 x.bam | dnafind -c GAATTC").prints("125\n").says("end marker is missing");
    folder.run("head -c 100000 x.bam | dnafind -c GAATTC").fails("cut short");
    folder
        .run("zcat x.bam | head -c 100000 | dnafind -c GAATTC")
        .fails("record 2: the BAM data is cut short");
    folder.run("samtools view -C --output-fmt-option no_ref r.sam | dnafind A").fails("samtools view -b");
}
