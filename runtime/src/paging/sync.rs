//! What order sync, which is in another crate, needs of a client.

use std::sync::Arc;
use std::time::Duration;

use serde::de::DeserializeOwned;

use crate::client::Caller;
use crate::decode::{Document, Node};
use crate::limits::Bearer;
use crate::limits::pace::Pace;
use crate::{Client, Error, Platform, RawJson, Timestamp};

#[doc(hidden)]
impl<P: Platform> Client<P> {
    /// How long to wait for a list, after this many earlier waits.
    pub fn backoff(&self, waits: u32) -> Duration {
        self.app.backoff(waits)
    }

    /// The pace for a reader of `method`, whose own rate limit asks for this `gap` between calls.
    pub fn pace(&self, method: &str, gap: Duration) -> Arc<Pace> {
        let alone = self.app.limits.is_rationed(method, &self.caller);
        self.app
            .limits
            .pace
            .reader(&self.caller.shop_key(), gap, alone)
    }

    /// Tells one bare token from another, and does not give it away.
    pub fn token_hash(&self) -> Option<String> {
        matches!(self.caller, Caller::Token(..)).then(|| self.caller.shop_key().into_owned())
    }

    /// Reads one row as it would be read inside a reply.
    pub fn decode_row<T: DeserializeOwned>(&self, row: &RawJson) -> Result<T, Error> {
        let encoding = self.app.platform.encoding();
        Ok(encoding.decode(row.as_str().as_bytes())?)
    }

    /// A row's id and time, read as the fields of a typed row are. Either may be unset or unreadable.
    pub fn row_key(
        &self,
        row: &RawJson,
        id: &[&str],
        time: &[&str],
    ) -> (Option<String>, Option<Timestamp>) {
        fn field<T: DeserializeOwned>(row: Node<'_>, path: &[&str]) -> Option<T> {
            path.first()?;
            let step = |node, name: &&str| Node::at(node, name);
            path.iter().try_fold(row, step)?.decode().ok()?
        }

        let Ok(document) = Document::json(row.as_str().as_bytes()) else {
            return (None, None);
        };
        let document = document.in_dialect(self.app.platform.encoding().dialect);
        (field(document.root(), id), field(document.root(), time))
    }
}
