//! What `tracing` is told.

use std::io;
use std::sync::{Arc, Mutex};

use kaifang_sandbox::{Gateway, Reply};
use tracing::subscriber::DefaultGuard;
use tracing_subscriber::fmt::format::FmtSpan;

use crate::Rig;

/// All that any crate traces on this thread, at any level, while it lives.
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

    pub fn text(&self) -> String {
        String::from_utf8(self.text.lock().unwrap().clone()).unwrap()
    }
}

#[tokio::test]
async fn each_call_and_attempt_has_a_span_with_no_parameter_in_it() {
    let rig = Rig::new(Gateway::Top).await;
    let trace = Trace::start();
    rig.next_call().reply(Reply::raw(
        200,
        [],
        r#"{"error_response":{"code":10,"request_id":"first"}}"#,
    ));
    rig.next_call().reply(Reply::raw(
        200,
        [],
        r#"{"x_response":{"request_id":"second"}}"#,
    ));
    let request = rig.shop.untyped(rig.endpoint("read").idempotent());
    request
        .param("receiver_mobile", &"13800138000")
        .call()
        .await
        .unwrap();

    let text = trace.text();
    for expected in [
        r#"call{platform="top" method="taobao.test.read"}:attempt{attempt=1 code="10" request_id="first"}"#,
        r#"attempt{attempt=2 request_id="second"}"#,
        r#"call{platform="top" method="taobao.test.read" request_id="second"}"#,
    ] {
        assert!(text.contains(expected), "{expected} is not in\n{text}");
    }
    assert!(!text.contains("13800138000"), "{text}");
}
