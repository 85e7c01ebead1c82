#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| topway_tests::invariants::decoder(topway_text::Side::Module, input));
