//! Clients that sign requests and open replies, and never send anything.

use kaifang::{Client, Error, Kuaishou, Platform, Request, Timestamp, Top, Ymatou, Zhangzhongyun};

/// A platform with made-up credentials.
pub trait Offline: Platform + Sized {
    fn app() -> Self;

    fn shop() -> Client<Self> {
        Client::builder(Self::app())
            .build()
            .unwrap()
            .with_token("token")
    }
}

impl Offline for Top {
    fn app() -> Self {
        Self::new("key", "secret")
    }
}

impl Offline for Kuaishou {
    fn app() -> Self {
        Self::new("key", "secret")
    }
}

impl Offline for Zhangzhongyun {
    fn app() -> Self {
        Self::new("key", "secret")
    }
}

impl Offline for Ymatou {
    fn app() -> Self {
        Self::new("key", "secret")
    }
}

/// Reads `body` as the gateway's whole reply to an `R`.
pub fn open<R: Request<Platform: Offline>>(body: &str) -> Result<R::Response, Error> {
    R::Platform::shop().open(&R::ENDPOINT, &http::Response::new(body))
}

pub fn time(text: &str) -> Timestamp {
    text.parse().unwrap()
}
