//! The input is a .shp, the word `SPLIT`, and a .dbf.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input.shp");
    let split = data.windows(5).position(|word| word == b"SPLIT");
    std::fs::write(&path, &data[..split.unwrap_or(data.len())]).unwrap();
    if let Some(split) = split {
        std::fs::write(path.with_extension("dbf"), &data[split + 5..]).unwrap();
    }
    gvd_fuzz::check(&path);
});
