//! Choices made before a sandbox starts.

use std::io;
use std::time::Duration;

use crate::custom::{Adapter, Protocol};
use crate::sandbox::Sandbox;
use crate::server::Server;
use crate::world::SharedWorld;

/// Starts a [`Sandbox`] with other than the usual settings.
///
/// ```
/// let sandbox = kaifang_sandbox::Sandbox::builder().keep_received(100).start_blocking()?;
/// assert!(sandbox.url().starts_with("http://127.0.0.1:"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SandboxBuilder {
    port: u16,
    pub(crate) keep_received: usize,
    pub(crate) redeliver_after: Duration,
    pub(crate) custom: Vec<Adapter>,
}

impl SandboxBuilder {
    pub(crate) fn new() -> Self {
        Self {
            port: 0,
            keep_received: 100_000,
            redeliver_after: Duration::ZERO,
            custom: Vec::new(),
        }
    }

    /// The loopback port to listen on. The default, 0, takes any free one.
    pub fn port(mut self, port: u16) -> Self {
        self.port = port;
        self
    }

    /// How many of the latest requests [`Sandbox::received`] keeps: 100,000 by default. Whatever
    /// the count, the oldest go once the requests kept add up to 256 MiB.
    pub fn keep_received(mut self, count: usize) -> Self {
        self.keep_received = count;
        self
    }

    /// How long a queued message that was consumed and not confirmed stays away. By default it comes
    /// again in the next batch.
    pub fn redeliver_after(mut self, wait: Duration) -> Self {
        self.redeliver_after = wait;
        self
    }

    /// Also plays a platform of your own, as [`Gateway::Custom`](crate::Gateway::Custom). A
    /// sandbox takes one: for two platforms, start two.
    pub fn gateway(mut self, protocol: impl Protocol) -> Self {
        self.custom.push(Adapter::new(protocol));
        self
    }

    /// Starts the sandbox. It fails if the port is taken, or if two gateways were given.
    pub async fn start(self) -> io::Result<Sandbox> {
        let (report, started) = tokio::sync::oneshot::channel();
        let sandbox = self.launch(|outcome| drop(report.send(outcome)))?;
        started.await.map_err(io::Error::other)??;
        Ok(sandbox)
    }

    /// Starts the sandbox from a program that has no async runtime.
    pub fn start_blocking(self) -> io::Result<Sandbox> {
        let (report, started) = std::sync::mpsc::channel();
        let sandbox = self.launch(move |outcome| drop(report.send(outcome)))?;
        started.recv().map_err(io::Error::other)??;
        Ok(sandbox)
    }

    fn launch(self, report: impl FnOnce(io::Result<()>) + Send + 'static) -> io::Result<Sandbox> {
        if self.custom.len() > 1 {
            let reason = "a sandbox takes one custom gateway: start another for the second";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, reason));
        }
        let world = SharedWorld::new(&self);
        let server = Server::spawn(self.port, world.clone(), report)?;
        Ok(Sandbox { world, server })
    }
}
