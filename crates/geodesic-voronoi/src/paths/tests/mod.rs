//! Property tests against a brute-force visibility graph.

mod oracle;
mod routes;
