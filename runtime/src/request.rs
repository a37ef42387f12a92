//! The trait that ties a struct to its platform, its method and its reply.

use serde::de::DeserializeOwned;

use crate::params::Writer;
use crate::{Endpoint, Platform};

/// A struct that is sent to one method of one platform.
///
/// [`#[open_api]`](crate::open_api) implements it. Name it to write code that takes any request.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a request",
    note = "put `#[open_api(platform = \"...\", method = \"...\")]` on the struct"
)]
pub trait Request {
    /// The platform whose clients take this request.
    type Platform: Platform;
    /// The payload of a successful reply.
    type Response: DeserializeOwned + Send + 'static;
    /// The method and how to call it.
    const ENDPOINT: Endpoint;

    #[doc(hidden)]
    fn write_params(&self, writer: &mut Writer);
}
