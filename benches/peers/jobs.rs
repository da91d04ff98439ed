//! What the benchmark runs. `$P`, `$Q` and `$R` in a command stand for the constants.

use Target::{AtMost, Faster};

/// From human chromosome X: a 20-mer, a 24-mer, and a reverse primer 500 letters on from both.
pub const P: &str = "TATTCCATTCAGGCCAGAAA";
pub const Q: &str = "TATTCCATTCAGGCCAGAAAGGGG";
pub const R: &str = "TACCCAGTCTATACAACAAT";

/// Two commands that must print the same lines, in any order.
pub struct Agreement {
    pub ours: &'static str,
    pub theirs: &'static str,
}

pub struct Job {
    pub ours: &'static str,
    pub against: &'static str,
    pub target: Target,
    pub megabytes: f64,
}

#[derive(Clone, Copy)]
pub enum Target {
    /// Times the other command's time.
    AtMost(f64),
    Faster(f64),
    None,
}

const fn same(ours: &'static str, theirs: &'static str) -> Agreement {
    Agreement { ours, theirs }
}

const fn job(ours: &'static str, against: &'static str, target: Target) -> Job {
    Job { ours, against, target, megabytes: 64.0 }
}

impl Job {
    const fn within(self, megabytes: f64) -> Job {
        Job { megabytes, ..self }
    }
}

const SASSY_MANY: &str = "sassy search -j2 -k3 -f p100.fa chrx.fa";
const CAT: &str = "cat genome.fa";
const SEQKIT_FORWARD: &str = "seqkit locate -j2 -i -P -p $P genome.fa";

pub const AGREEMENTS: &[Agreement] = &[
    same(
        "dnafind -k1 $Q genome.dfi; dnafind -f p100.fa genome.dfi",
        "dnafind -k1 $Q genome.fa; dnafind -f p100.fa genome.fa",
    ),
    // seqkit reports only the longest product of a strand, so ours are narrowed to those. It also
    // prints one shorter than a primer where the two face away from each other.
    same(
        "seqkit amplicon -m1 -F CCCAGGCTGGAG -R GAGGCTGAGGCA --bed reads.fq | cut -f 1,7 | awk 'length($2) >= 12' | tee products | grep -Fx -f <(dnafind amplicon -m1 CCCAGGCTGGAG GAGGCTGAGGCA reads.fq | cut -f 1,7)",
        "cat products",
    ),
    same(
        "dnafind -m3 $P chrx.fa | cut -f 2,3,6",
        "fuzznuc -auto -sequence chrx.fa -pattern $P -pmismatch 3 -complement -rformat excel -stdout | awk -v OFS='\\t' '$2 > 0 && $1 != \"SeqName\" { print $2 - 1, $3, $5 }'",
    ),
    same(
        "dnafind -f p100.fa chrx.fa | cut -f 1-4,6",
        "seqkit locate -F -i --bed -f p100.fa chrx.fa | cut -f 1-4,6",
    ),
    // sassy picks other ends for a site than we do, so a site is found if a hit overlaps it.
    same(
        "sassy search -k3 -f p100.fa chrx.fa | awk -F '\\t' -v OFS='\\t' 'NR > 1 && $7 !~ /N/ { print $1 $4, $5, $6 }' | tee sites | bedtools intersect -u -a - -b <(dnafind -k3 -f p100.fa chrx.fa | awk -v OFS='\\t' '{ print $4 $6, $2, $3 }')",
        "cat sites",
    ),
    same(
        "dnafind -r '(CAG){10,}' genome.fa | cut -f 7 | sort | uniq -c",
        "rg -o '(CAG){10,}|(CTG){10,}' genome.1line.fa | sed s/CTG/CAG/g | sort | uniq -c",
    ),
    same(
        "dnafind filter CACACAGTGA reads.fq.gz | paste - - - -",
        "seqkit grep -s -i -p CACACAGTGA reads.fq | paste - - - -",
    ),
    // cutadapt reads one strand. The last step fails if our file is the larger.
    same(
        "cutadapt --quiet -j2 -e0 -O10 -b CACACAGTGA -B CACACAGTGA --discard-trimmed -o 3.fq.gz -p 4.fq.gz reads.fq.gz mates.fq.gz && dnafind filter -v --strand + CACACAGTGA --paired reads.fq.gz mates.fq.gz -o 1.fq.gz -O 2.fq.gz && zcat 1.fq.gz 2.fq.gz | md5sum && stat -c %s 1.fq.gz 3.fq.gz | sort -nc",
        "zcat 3.fq.gz 4.fq.gz | md5sum",
    ),
    // seqkit takes too long on the whole genome.
    same(
        "head -n 1000 ecoli.fa | dnafind -f enzymes.tsv | awk '$6 != \"-\"' | cut -f 1-4 | sort | md5sum",
        "head -n 1000 ecoli.fa | seqkit locate -d -P --bed -f <(seqkit tab2fx enzymes.tsv) | cut -f 1-4 | sort | md5sum",
    ),
    same(
        "dnafind -c GAATTC genomes | cut -f 2; dnafind -c GAATTC quarter.fa.zst",
        "for file in ecoli.fa quarter.fa; do seqkit locate -i -P --bed -p GAATTC $file | wc -l; done",
    ),
    same("dnafind $P genome.fa | cut -f 1-3,6", "seqkit locate -i --bed -p $P genome.fa | cut -f 1-3,6"),
    same(
        "dnafind GTGYCAGCMGC chrx.fa | cut -f 1-3,6",
        "seqkit locate -d --bed -p GTGYCAGCMGC chrx.fa | cut -f 1-3,6",
    ),
    same(
        "for a in naive kmp bm rk; do dnafind $a CACACAGT chrx.fa; done | cut -f 1-3 | sort | uniq -c | tr -d ' '",
        "seqkit locate -P --bed -p CACACAGT chrx.fa | cut -f 1-3 | sed s/^/4/",
    ),
];

pub const JOBS: &[Job] = &[
    job("dnafind -j2 $P genome.fa", CAT, AtMost(1.0)),
    job("dnafind -j2 --mmap $P genome.fa", CAT, Target::None),
    job("dnafind -j2 $P genome.fa", "sassy search -j2 -k0 -p $P genome.fa", Target::None),
    job("dnafind -j2 $P genome.fa", "seqkit locate -j2 -i -p $P genome.fa", Target::None),
    job("dnafind -j2 GTGYCAGCMGCCGCGGTAA genome.fa", CAT, AtMost(1.5)),
    job("dnafind -j2 $P genome.1line.fa", "cat genome.1line.fa", AtMost(1.5)),
    job("DNAFIND_SIMD=avx2 dnafind -j2 $P genome.fa", CAT, AtMost(2.5)),
    job("DNAFIND_SIMD=portable dnafind -j2 $P genome.fa", CAT, AtMost(8.0)),
    job("dnafind -j2 CG genome.fa", CAT, AtMost(6.0)),
    job("cat genome.fa | dnafind -j2 $P", "cat genome.fa | cat", AtMost(1.5)),
    job("dnafind kmp -j2 $P genome.fa", SEQKIT_FORWARD, Faster(12.0)),
    job("dnafind naive -j2 $P genome.fa", SEQKIT_FORWARD, Faster(6.0)),
    job("dnafind bm -j2 $P genome.fa", SEQKIT_FORWARD, Faster(6.0)),
    job("dnafind rk -j2 $P genome.fa", SEQKIT_FORWARD, Faster(6.0)),
    job("dnafind -j2 $P reads.fq", "cat reads.fq", AtMost(3.0)),
    job("dnafind filter -j2 $P reads.fq", "cat reads.fq", AtMost(3.0)),
    job("dnafind filter -j2 $P reads.fq", "fqgrep -t2 --reverse-complement $P reads.fq", Target::None),
    job("dnafind filter -j2 $P reads.fq", "seqkit grep -j2 -s -i -p $P reads.fq", Target::None),
    job("dnafind filter -j2 $P reads.fq.gz", "igzip -t reads.fq.gz", AtMost(1.2)),
    job("dnafind -j2 $P quarter.fa.gz", "igzip -t quarter.fa.gz", AtMost(1.2)),
    job("dnafind -j2 $P quarter.fa.bgz", "igzip -t quarter.fa.gz", AtMost(1.2)),
    job("dnafind -j2 $P quarter.fa.zst", "zstd -t quarter.fa.zst", AtMost(1.1)),
    job(
        "dnafind filter -j2 -v $P --paired reads.fq.gz mates.fq.gz -o 1.fq.gz -O 2.fq.gz",
        "cutadapt -j2 -e0 -O20 -b $P -B $P --discard-trimmed -o 1.fq.gz -p 2.fq.gz reads.fq.gz mates.fq.gz",
        Faster(2.5),
    ),
    job("dnafind -j2 $P genome.fa", "dnafind -j1 $P genome.fa", Faster(1.8)),
    job("dnafind -j2 -f enzymes.tsv ecoli.fa", "dnafind -j1 -f enzymes.tsv ecoli.fa", Faster(1.8)),
    job(
        "dnafind filter -j2 -v $P reads.fq.gz -o out.fq.gz",
        "dnafind filter -j1 -v $P reads.fq.gz -o out.fq.gz",
        Faster(1.8),
    ),
    job("dnafind -j2 -c $P genomes", "dnafind -j1 -c $P genomes", Faster(1.8)),
    // P is in none of the genomes, which xargs takes for a failure.
    job("dnafind -j2 -c $P genomes", "ls genomes/* | xargs -P2 -n50 dnafind -j1 -c $P || true", AtMost(1.0)),
    job(
        "for i in 1 2 3 4; do dnafind $P genome.fa & done; wait",
        "for i in 1 2 3 4; do dnafind -j1 $P genome.fa & done; wait",
        AtMost(1.15),
    ),
    job("dnafind -j2 -m3 $P genome.fa", CAT, AtMost(1.6)),
    job(
        "dnafind -j2 -m3 $P chrx.fa",
        "fuzznuc -auto -sequence chrx.fa -pattern $P -pmismatch 3 -complement -stdout",
        Target::None,
    ),
    job("dnafind -j2 -k3 $P genome.fa", "sassy search -j2 -k3 -p $P genome.fa", Faster(4.0)),
    job("dnafind -j2 -c -f p100.fa genome.fa", CAT, AtMost(4.0)),
    job("dnafind -j2 -c -f p10k.fa genome.fa", CAT, AtMost(10.0)),
    job("dnafind -j2 -c -f p1m.fa genome.fa", CAT, AtMost(50.0)).within(400.0),
    job("dnafind -j2 -m3 -f p100.fa chrx.fa", SASSY_MANY, Faster(20.0)),
    job("dnafind -j2 -k3 -f p100.fa chrx.fa", SASSY_MANY, Faster(4.0)),
    job(
        "dnafind -j2 -r '(CAG){10,}' genome.fa",
        "rg -ob '(CAG){10,}|(CTG){10,}' genome.1line.fa",
        Faster(4.0),
    ),
    job("dnafind amplicon -j2 -m2 $P $R genome.fa", CAT, AtMost(3.0)),
    job("dnafind -j2 $P genome.dfi", "dnafind -j2 $P genome.fa", Faster(20.0)),
    job("dnafind -j2 -m1 $Q genome.dfi", "dnafind -j2 -m1 $Q genome.fa", Faster(5.0)),
    job("dnafind -j2 -k1 $Q genome.dfi", "dnafind -j2 -k1 $Q genome.fa", Target::None),
    job("dnafind -j2 -c -f p100.fa genome.dfi", "dnafind -j2 -c -f p100.fa genome.fa", AtMost(1.2)),
    job("dnafind -j2 -c -f p10k.fa genome.dfi", "dnafind -j2 -c -f p10k.fa genome.fa", AtMost(1.2)),
    job("dnafind -j2 -m3 $P genome.dfi", "dnafind -j2 -m3 $P genome.fa", AtMost(1.2)),
    job(
        "dnafind -j2 -c AAAAAAAAAAAAAAAAAAAA genome.dfi",
        "dnafind -j2 -c AAAAAAAAAAAAAAAAAAAA genome.fa",
        AtMost(1.2),
    ),
    job("dnafind -j2 GAATTC genome.dfi", "dnafind -j2 GAATTC genome.fa", AtMost(1.2)),
    job("dnafind index -j2 chrx.fa -o chrx.dfi", "bowtie-build -q --threads 2 chrx.fa chrx", Faster(5.0))
        .within(4300.0),
    job("dnafind -j2 -f p1000.fa genome.fa", CAT, Target::None),
    job("dnafind -j2 NNNNNNNNNNNNNNNNNNNN$P genome.fa", CAT, Target::None),
    job("dnafind -j2 -c CACACACACACACACACACA genome.fa", CAT, Target::None),
    job("dnafind -j2 $P lower.fa", "cat lower.fa", Target::None),
    job("dnafind -j2 $P crlf.fa", "cat crlf.fa", Target::None),
    job("dnafind -j2 $P tiny.fa", "cat tiny.fa", Target::None),
    job("dnafind -j2 $P many", "grep -r $P many", Target::None),
    job("dnafind $P one.fa", "cat one.fa", Target::None),
];
