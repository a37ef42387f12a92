//! A call by the method's name.

use std::collections::HashSet;

use serde::de::DeserializeOwned;

use super::{Call, Client, SignedRequest};
use crate::params::{Encoder, Param, Rules, Unsendable, Writer};
use crate::{Empty, Endpoint, Error, Platform, Timestamp, Value};

/// A request put together at run time; see [`Client::untyped`].
///
/// ```
/// use kaifang::{Client, Endpoint, Timestamp, Top};
///
/// let shop = Client::builder(Top::new("12345678", "helloworld")).build()?.with_token("test");
/// let request = shop
///     .untyped(Endpoint::new("taobao.item.seller.get").idempotent())
///     .param("fields", &["num_iid", "price"])
///     .param("num_iid", &11223344)
///     .sign(Timestamp::now())?; // or `.call().await?`
/// assert!(request.uri().to_string().ends_with("&fields=num_iid%2Cprice&num_iid=11223344"));
/// # Ok::<(), kaifang::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing is sent until the request is called"]
pub struct Untyped<P> {
    client: Client<P>,
    endpoint: Endpoint,
    names: HashSet<String>,
    writer: Writer,
}

impl<P: Platform> Untyped<P> {
    pub(super) fn new(client: Client<P>, endpoint: Endpoint) -> Self {
        Self {
            writer: Writer::new(client.app.encoding),
            names: HashSet::new(),
            client,
            endpoint,
        }
    }

    /// Adds a parameter under exactly this name. The value is anything `Serialize`, or a
    /// [`File`](crate::File), and is written as the same value in a declared request would be.
    pub fn param(mut self, name: impl Into<String>, value: &(impl Param + ?Sized)) -> Self {
        let name = name.into();
        if name.is_empty() {
            self.writer.refuse(&name, &"a parameter needs a name");
        } else if self.names.contains(&name) {
            self.writer.refuse(&name, &"it is given twice");
        }
        self.writer.put(&name, &Borrowed(value));
        self.names.insert(name);
        self
    }

    /// As [`param`](Self::param), and says what to do if the value is an empty text or list.
    pub fn param_or(
        mut self,
        name: impl Into<String>,
        value: &(impl Param + ?Sized),
        empty: Empty,
    ) -> Self {
        self.writer.rules(Rules::NONE.empty(empty));
        self.param(name, value)
    }

    /// Sends the request. A number that a [`Value`] would round arrives as text.
    pub fn call(self) -> Call<Value> {
        self.call_as()
    }

    /// Sends the request, and reads the payload into `T`.
    pub fn call_as<T: DeserializeOwned + Send + 'static>(self) -> Call<T> {
        let Client { app, caller, .. } = &self.client;
        Call::new(app, caller, self.endpoint, self.writer.finish())
    }

    /// Signs the request for the time `at`, with no I/O.
    pub fn sign(self, at: Timestamp) -> Result<SignedRequest, Error> {
        let Client { app, caller, .. } = &self.client;
        SignedRequest::new(app, caller, self.endpoint, self.writer.finish(), at)
    }
}

/// Lets a `str` or a slice, which cannot be a trait object itself, pass as one.
struct Borrowed<'a, T: ?Sized>(&'a T);

impl<T: Param + ?Sized> Param for Borrowed<'_, T> {
    fn encode(&self, encoder: &mut Encoder) -> Result<(), Unsendable> {
        self.0.encode(encoder)
    }
}
