//! Compressed output is one stream to any reader, and the same however many threads made it.

use std::io::Read;
use std::path::Path;

use super::random;
use crate::output::{Outbox, Output};

fn write(path: &Path, text: &[u8], helpers: usize) -> Vec<u8> {
    let (outbox, mut rng) = (Outbox::default(), fastrand::Rng::with_seed(helpers as u64));
    let (mut output, mut rest) = (Output::create(path, &outbox).unwrap(), text);
    std::thread::scope(|scope| {
        while !rest.is_empty() {
            let length = random::size(&mut rng, &[100, 1 << 20]).min(rest.len());
            output.write(rest.split_off(..length).unwrap()).unwrap();
            (0..helpers).for_each(|_| drop(scope.spawn(|| outbox.work())));
        }
        output.finish().unwrap();
    });
    std::fs::read(path).unwrap()
}

#[test]
fn every_format_decodes_to_what_was_written() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    // Runs of four are the worst for bzip2's first step.
    let runs: Vec<u8> = (0..200_000).flat_map(|run| [b"AC"[run % 2]; 4]).collect();
    let long = [runs, random::dna(&mut rng, 200_000), vec![b'N'; 3_500_000]].concat();
    for text in [&[][..], b"A", &long[..700_000], &long[..4 * 0xff00], &long] {
        for ending in ["gz", "zst", "xz", "bz2"] {
            let path = folder.path().join(format!("out.{ending}"));
            let file = write(&path, text, 0);
            assert!(write(&path, text, 3) == file, "{ending}");
            // These two readers stop at the end of the first stream.
            let mut decoder: Box<dyn Read> = match ending {
                "xz" => Box::new(liblzma::read::XzDecoder::new(file.as_slice())),
                "bz2" => Box::new(bzip2::read::BzDecoder::new(file.as_slice())),
                "zst" => Box::new(zstd::Decoder::new(file.as_slice()).unwrap()),
                _ => Box::new(flate2::read::MultiGzDecoder::new(file.as_slice())),
            };
            let mut decoded = Vec::new();
            decoder.read_to_end(&mut decoded).unwrap();
            assert!(decoded == text && !file.is_empty(), "{ending} of {} bytes", text.len());
        }
    }
}
