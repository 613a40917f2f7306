//! Runs the command in a folder of its own.

#![allow(dead_code, reason = "each test file uses a part")]

use std::fs;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// An L-shaped room of area 56, whose inner corner is at (4, 4).
pub const ROOM: &str = "POLYGON ((0 0, 9 0, 9 4, 4 4, 4 9, 0 9, 0 0))";

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// With `room.wkt`, `sites.csv` and the given files.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let usual = [("room.wkt", ROOM), ("sites.csv", "name,x,y\n007,8,1\nnorth,1,8\n")];
        for (name, text) in usual.iter().chain(files) {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Self(folder)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn names(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// `line` is split at spaces, and may end in ` < FILE`.
    pub fn run(&self, line: &str) -> Output {
        let (line, input) = match line.split_once(" < ") {
            Some((line, name)) => (line, fs::File::open(self.0.path().join(name)).unwrap().into()),
            None => (line, Stdio::null()),
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_gvd"));
        command.args(line.split(' ')).current_dir(self.0.path()).stdin(input).output().unwrap()
    }

    /// Standard output and standard error of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> (String, String) {
        let Output { status, stdout, stderr } = self.run(line);
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{line}: {stderr}");
        (String::from_utf8(stdout).unwrap(), stderr)
    }

    #[track_caller]
    pub fn features(&self, line: &str) -> Vec<Value> {
        let mut collection: Value = serde_json::from_str(&self.ok(line).0).unwrap();
        serde_json::from_value(collection["features"].take()).unwrap()
    }

    /// One property of every feature.
    #[track_caller]
    pub fn values(&self, line: &str, name: &str) -> Value {
        self.features(line).iter().map(|feature| feature["properties"][name].clone()).collect()
    }

    /// The run must end with `status`, name every one of `words`, and write nothing.
    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, words: &[&str]) {
        let (before, done) = (self.names(), self.run(line));
        let stderr = String::from_utf8_lossy(&done.stderr);
        assert_eq!(done.status.code(), Some(status), "{line}: {stderr}");
        assert!(words.iter().all(|word| stderr.contains(word)), "{line}: {stderr}");
        assert!(done.stdout.is_empty() && self.names() == before, "{line} wrote something");
    }
}

/// `None` stands for null.
#[track_caller]
pub fn assert_near<const N: usize>(found: Value, expected: [impl Into<Option<f64>>; N]) {
    let expected = expected.map(Into::into);
    let numbers: Vec<Option<f64>> = serde_json::from_value(found).unwrap();
    let near = |(a, b): (&Option<f64>, &Option<f64>)| {
        a.zip(*b).map_or(a == b, |(a, b)| (a - b).abs() <= 1e-9 * b.abs().max(1.0))
    };
    assert!(
        numbers.len() == N && numbers.iter().zip(&expected).all(near),
        "{numbers:?}, not {expected:?}"
    );
}
