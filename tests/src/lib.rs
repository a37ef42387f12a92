//! Compile-time cases, end-to-end tests, examples and benchmarks.
