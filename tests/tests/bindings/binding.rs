//! A binding with its types erased, so that one test can go through all of them.

use std::fmt::{Debug, Display};
use std::fs;
use std::path::Path;

use futures_util::future::BoxFuture;
use futures_util::{FutureExt, TryFutureExt};
use kaifang::{Client, Endpoint, Error, Platform, Request};
use kaifang_sandbox::{Received, Reply, Sandbox};

use crate::catalogue::Param;
use crate::reply_fields::Fields;

/// Makes one call, and gives the reply as `Debug` prints it.
type Caller<P> = Box<dyn Fn(&Client<P>) -> BoxFuture<'static, Result<String, Error>>>;

pub struct Binding<P: Platform> {
    pub endpoint: Endpoint,
    pub type_name: &'static str,
    /// With only the parameters that `new` takes.
    pub least: Sample<P>,
    /// With every parameter.
    pub most: Sample<P>,
    pub walk_reply: fn(&Fields, &Param) -> Result<(), serde::de::value::Error>,
}

impl<P: Platform> Binding<P> {
    pub fn new<R>(least: R, set_the_rest: impl FnOnce(R) -> R) -> Self
    where
        R: Request<Platform = P, Response: Debug> + Debug + Clone + 'static,
    {
        let most = set_the_rest(least.clone());
        // A field that stays unset would never reach the wire, and so escape every check.
        assert!(
            !format!("{most:?}").contains(": None"),
            "set every field of {most:?}"
        );
        Self {
            endpoint: R::ENDPOINT,
            type_name: std::any::type_name::<R>(),
            least: Sample::new(least),
            most: Sample::new(most),
            walk_reply: Fields::walk::<R::Response>,
        }
    }

    /// For a request with no optional parameter.
    pub fn fixed<R>(request: R) -> Self
    where
        R: Request<Platform = P, Response: Debug> + Debug + Clone + 'static,
    {
        Self::new(request, |request| request)
    }
}

pub struct Sample<P: Platform>(Caller<P>);

impl<P: Platform> Sample<P> {
    fn new<R: Request<Platform = P, Response: Debug> + 'static>(request: R) -> Self {
        Self(Box::new(move |client| {
            client
                .call(&request)
                .map_ok(|reply| format!("{reply:?}"))
                .boxed()
        }))
    }

    /// Has the sandbox answer with `payload`. Gives what it received, and the reply as printed.
    pub async fn try_send(
        &self,
        sandbox: &Sandbox,
        client: &Client<P>,
        payload: impl Display,
    ) -> (Received, Result<String, Error>) {
        sandbox.on_any().once().reply(Reply::payload(payload));
        let reply = (self.0)(client).await;
        (sandbox.take_received().remove(0), reply)
    }
}

/// The method and source text of each request declared for a platform.
pub fn declarations(platform: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    let mut paths = vec![
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../apis/src")
            .join(platform),
    ];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(
                fs::read_dir(path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
            continue;
        }
        let source = fs::read_to_string(path).unwrap();
        for declaration in source.split("method = \"").skip(1) {
            let (method, rest) = declaration.split_once('"').unwrap();
            found.push((method.to_owned(), rest.to_owned()));
        }
    }
    found
}
