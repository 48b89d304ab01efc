#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lp_fuzz::read_and_write_back("input.lp", bytes));
