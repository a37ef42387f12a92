//! The future of a call, and the only part of one that is generic.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use serde::de::DeserializeOwned;

use super::{App, Caller, Job};
use crate::limits::pace::Pace;
use crate::platform::{Node, Params};
use crate::success::marks;
use crate::{Endpoint, Error, ErrorKind};

/// Judges a payload, and what was read from it if it could be read.
pub(crate) type Vet<T> = fn(Option<&mut T>, Node<'_>) -> Result<(), Error>;

/// A call that is sent when awaited. It borrows nothing, so it can be spawned as it is.
///
/// Dropping it stops the waiting, not the gateway: a write that was already sent may take effect.
#[must_use = "nothing is sent until the call is awaited"]
pub struct Call<T>(Pin<Box<dyn Future<Output = Result<Response<T>, Error>> + Send>>);

impl<T: DeserializeOwned + Send + 'static> Call<T> {
    pub(super) fn new(
        app: &Arc<App>,
        caller: &Caller,
        endpoint: Endpoint,
        params: Result<Params, Error>,
    ) -> Self {
        Self::vetted(app, caller, endpoint, params, |_, _| Ok(()))
    }

    /// A call whose attempts fail, and may be made again, if `vet` refuses what they read.
    pub(super) fn vetted(
        app: &Arc<App>,
        caller: &Caller,
        endpoint: Endpoint,
        params: Result<Params, Error>,
        vet: Vet<T>,
    ) -> Self {
        let (app, caller) = (Arc::clone(app), caller.clone());
        Self(Box::pin(async move {
            let job = Job {
                endpoint: &endpoint,
                params: &params.map_err(|error| error.of(&endpoint))?,
                exchange: None,
                renews: None,
            };
            let mut payload = None;
            let mut sink = |node: Node<'_>| {
                let read = into(&endpoint, &mut payload)(node);
                vet(payload.as_mut().filter(|_| read.is_ok()), node).and(read)
            };
            let mut slot = match Pace::current() {
                Some(pace) => Some(Box::pin(pace.slot()).await),
                None => None,
            };
            let request_id = app.call(&caller, &job, None, &mut sink).await?;
            if let Some(slot) = &mut slot {
                slot.has_succeeded = true;
            }
            Ok(Response {
                payload: filled(payload)?,
                request_id,
            })
        }))
    }
}

impl<T> Call<T> {
    /// Sends the call, and gives the request id along with the payload.
    pub async fn detailed(self) -> Result<Response<T>, Error> {
        self.0.await
    }
}

impl<T> Future for Call<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll(context).map_ok(Response::into_payload)
    }
}

impl<T> fmt::Debug for Call<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call").finish_non_exhaustive()
    }
}

/// A sink that decodes a payload into `slot`.
pub(super) fn into<T: DeserializeOwned>(
    endpoint: &Endpoint,
    slot: &mut Option<T>,
) -> impl FnMut(Node<'_>) -> Result<(), Error> {
    |payload| {
        *slot = Some(if let Some(path) = endpoint.payload() {
            marks::check_along(endpoint.marks(), payload, path)?;
            payload.decode_at(path)?
        } else {
            marks::check(endpoint.marks(), payload)?;
            payload.decode()?
        });
        Ok(())
    }
}

/// What a sink left in its slot, which a call that succeeded has filled.
pub(crate) fn filled<T>(slot: Option<T>) -> Result<T, Error> {
    slot.ok_or_else(|| Error::new(ErrorKind::Decode, "the reply has no payload"))
}

/// A successful call's payload and request id; see [`Call::detailed`].
#[derive(Debug, Clone)]
pub struct Response<T> {
    payload: T,
    request_id: Option<String>,
}

impl<T> Response<T> {
    /// The id that the platform's support asks for, if it sends one.
    pub fn request_id(&self) -> Option<&str> {
        self.request_id.as_deref()
    }

    /// The payload.
    pub fn payload(&self) -> &T {
        &self.payload
    }

    /// Takes the payload.
    pub fn into_payload(self) -> T {
        self.payload
    }
}
