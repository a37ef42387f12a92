//! How replies are read into a user's own types, and nested requests spelled: nothing here is sent.

mod hidden_mistakes;
mod misfits;
mod recorded;
mod spelling;
mod times;

use std::io;
use std::sync::{Arc, LazyLock, Mutex};

use kaifang::{Client, Endpoint, Error, Kuaishou, Platform, Top};
use serde::de::DeserializeOwned;

fn client<P: Platform>(platform: P) -> Client<P> {
    let builder = Client::builder(platform).base_url("http://127.0.0.1");
    builder.build().unwrap().with_token("test")
}

static TOP: LazyLock<Client<Top>> = LazyLock::new(|| client(Top::new("key", "secret")));
static KUAISHOU: LazyLock<Client<Kuaishou>> =
    LazyLock::new(|| client(Kuaishou::new("ks123", "secret")));

fn from_top<T: DeserializeOwned + Send>(body: &str) -> Result<T, Error> {
    TOP.open(&Endpoint::new("taobao.a"), &http::Response::new(body))
}

fn from_kuaishou<T: DeserializeOwned + Send>(data: &str) -> Result<T, Error> {
    let body = format!(r#"{{"result":1,"data":{data}}}"#);
    KUAISHOU.open(&Endpoint::new("open.a"), &http::Response::new(body))
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The lines that `work` logs as warnings.
fn warnings(work: impl FnOnce()) -> Vec<String> {
    // With only one subscriber alive, tracing lets whichever thread first meets an event decide for all.
    let _second = tracing::Dispatch::new(tracing::subscriber::NoSubscriber::new());
    let log = Log::default();
    let writer = log.clone();
    let subscriber = tracing_subscriber::fmt()
        .with_max_level(tracing::Level::WARN)
        .with_writer(move || writer.clone())
        .without_time()
        .finish();
    tracing::subscriber::with_default(subscriber, work);
    let text = String::from_utf8(log.0.lock().unwrap().clone()).unwrap();
    text.lines().map(str::to_owned).collect()
}
