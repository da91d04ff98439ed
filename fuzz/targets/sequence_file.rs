#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dnafind::fuzz::sequence_file(bytes));
