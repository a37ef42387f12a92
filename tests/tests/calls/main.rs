//! What a call does with each answer, and when gateways, proxies and networks misbehave.

mod batches;
mod blocking;
mod codes;
mod decoding;
mod flags;
mod limits;
mod observer;
mod refusals;
mod replies;
mod retries;
mod settings;
mod traces;
mod transport;

use kaifang_tests::{Rig, closed_port};
