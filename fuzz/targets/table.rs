//! Any text as a station table.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| torsio_fuzz::survives(torsio::Model::from_table(text)));
