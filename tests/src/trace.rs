//! What `tracing` is told, as text.

use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use tracing::subscriber::DefaultGuard;
use tracing_subscriber::fmt::format::FmtSpan;

/// All that any crate traces on this thread, at any level, while it lives.
#[derive(Debug)]
pub struct Trace {
    text: Arc<Mutex<Vec<u8>>>,
    _guards: (DefaultGuard, tracing::Dispatch),
}

struct Writer(Arc<Mutex<Vec<u8>>>);

impl io::Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Trace {
    /// Starts to listen.
    pub fn start() -> Self {
        // With only one subscriber alive, tracing lets whichever thread first meets a span decide for all.
        let second = tracing::Dispatch::new(tracing::subscriber::NoSubscriber::new());
        let text = Arc::<Mutex<Vec<u8>>>::default();
        let shared = Arc::clone(&text);
        let subscriber = tracing_subscriber::fmt()
            .with_max_level(tracing::Level::TRACE)
            .with_span_events(FmtSpan::CLOSE)
            .with_writer(move || Writer(Arc::clone(&shared)))
            .finish();
        Self {
            text,
            _guards: (tracing::subscriber::set_default(subscriber), second),
        }
    }

    /// What has been traced so far.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.text.lock().unwrap_or_else(PoisonError::into_inner))
            .into_owned()
    }
}
