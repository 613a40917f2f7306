//! Property tests against a brute-force visibility graph.

mod bisectors;
mod oracle;
mod routes;
