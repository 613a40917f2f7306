#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| gvd_fuzz::read("input.dxf", data));
