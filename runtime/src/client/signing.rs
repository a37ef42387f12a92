//! Hands one attempt to the platform to be signed.

use std::sync::OnceLock;

use super::{App, Caller, Job};
use crate::platform::{Attempt, HttpRequest, Secret};
use crate::{Error, Timestamp};

/// What one attempt at a job is signed with, apart from the token.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    time: Timestamp,
    nonce: [u8; 32],
}

/// On whose behalf an attempt is made, and the token that it carries.
pub(super) type Credentials<'a> = (&'a Caller, Option<&'a Secret>);

impl App {
    pub(super) fn stamp(&self, time: Timestamp) -> Stamp {
        let nonce = self.nonces.next();
        Stamp { time, nonce }
    }

    pub(super) fn sign(
        &self,
        job: &Job<'_>,
        credentials: Credentials<'_>,
        stamp: &Stamp,
    ) -> Result<HttpRequest, Error> {
        let attempt = self.attempt(job, credentials, stamp);
        match job.exchange.zip(self.platform.oauth()) {
            Some((exchange, oauth)) => oauth.sign(exchange, &attempt),
            None => self.platform.sign(&attempt),
        }
    }

    /// Signs the same attempt again to learn its text, so that the usual call keeps no copy.
    ///
    /// A request for tokens shows none, since its parameters are secrets too.
    pub(super) fn signed_text(
        &self,
        job: &Job<'_>,
        credentials @ (_, token): Credentials<'_>,
        stamp: &Stamp,
    ) -> Option<String> {
        let shown = OnceLock::new();
        if job.exchange.is_none() {
            let mut attempt = self.attempt(job, credentials, stamp);
            attempt.signed_text = Some(&shown);
            drop(self.platform.sign(&attempt));
        }
        let mut text = shown.into_inner()?;
        for secret in token.into_iter().chain(&self.secrets) {
            secret.mask_in(&mut text);
        }
        Some(text)
    }

    fn attempt<'a>(
        &'a self,
        job: &Job<'a>,
        (caller, token): Credentials<'a>,
        stamp: &'a Stamp,
    ) -> Attempt<'a> {
        Attempt {
            base_url: &self.base_url,
            is_redirected: self.is_redirected,
            endpoint: job.endpoint,
            params: job.params,
            token,
            shop: caller.shop_id().filter(|_| token.is_some()),
            time: stamp.time,
            nonce: str::from_utf8(&stamp.nonce).unwrap_or_default(),
            signed_text: None,
        }
    }
}
