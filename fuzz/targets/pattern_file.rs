#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dnafind::fuzz::pattern_file(bytes));
