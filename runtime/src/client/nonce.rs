//! A client's own randomness, for nonces and jitter.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use crate::Error;

/// Seeded once by the system, so that it costs no system call an attempt, and a program that seeds
/// fastrand for itself cannot make nonces repeat. Nonces must be fresh, not secret.
///
/// Every attempt writes to it, so it has a cache line apart from the settings that all threads read.
#[derive(Debug)]
#[repr(align(64))]
pub(super) struct Nonces(AtomicU64);

impl Nonces {
    pub(super) fn new() -> Result<Self, Error> {
        let seed =
            getrandom::u64().map_err(|error| Error::invalid(format!("no randomness: {error}")))?;
        Ok(Self(AtomicU64::new(seed)))
    }

    pub(super) fn rng(&self) -> Rng {
        // Any odd step visits every seed before one repeats.
        Rng::with_seed(self.0.fetch_add(0x9e37_79b9_7f4a_7c15, Ordering::Relaxed))
    }

    pub(super) fn next(&self) -> [u8; 32] {
        let mut nonce = [0; 32];
        self.rng().fill(&mut nonce);
        nonce.map(|byte| match byte % 32 {
            digit @ 0..10 => b'0' + digit,
            letter => b'a' + letter - 10,
        })
    }
}
