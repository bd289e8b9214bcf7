//! DOT in any encoding, with the values of its attributes.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| orthodot_fuzz::read_file(bytes));
