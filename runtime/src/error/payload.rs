//! What a failed call's reply still holds: its payload, and a batch's rows.
//!
//! An error is not generic, so it keeps their places in the raw reply, and decodes them when asked.

use std::fmt;

use serde::de::DeserializeOwned;

use super::Error;
use crate::decode::{Document, Node, Place};

#[derive(Clone)]
pub(crate) struct BatchRows {
    pub(crate) succeeded: Vec<Place>,
    pub(crate) failed: Vec<Place>,
    pub(crate) unanswered: Vec<String>,
}

impl Error {
    /// Says where a refusal's payload lies, for a gateway that refuses a batch and reports on its rows too.
    ///
    /// `payload` has to be a node of the reply that [`Platform::open`](crate::Platform::open) was given.
    #[must_use]
    pub fn with_payload(mut self, payload: Node<'_>) -> Self {
        self.0.payload = (!payload.is_null()).then(|| payload.place());
        self
    }

    /// The whole payload that came with the failure, as it does when a flag or a row says no.
    ///
    /// Nothing in it is masked but the fields that `T` makes [`Masked`](crate::Masked).
    pub fn payload<T: DeserializeOwned>(&self) -> Result<Option<T>, Self> {
        Ok(self.decode(self.0.payload.as_slice())?.pop())
    }

    /// What became of each row, if the method is a [batch](crate::Batch) and the gateway answered it.
    ///
    /// ```
    /// # #[derive(serde::Deserialize)] struct SkuResult { outer_sku_id: String, msg: String }
    /// # fn report(error: kaifang::Error) -> Result<(), kaifang::Error> {
    /// if let Some(batch) = error.batch() {
    ///     for row in batch.failed::<SkuResult>()? {
    ///         println!("{} was not updated: {}", row.outer_sku_id, row.msg);
    ///     }
    ///     println!("look at these before sending them again: {:?}", batch.unanswered());
    /// }
    /// # Ok(()) }
    /// ```
    pub fn batch(&self) -> Option<BatchOutcome<'_>> {
        let rows = self.0.batch.as_ref()?;
        Some(BatchOutcome { error: self, rows })
    }

    pub(crate) fn with_batch(mut self, rows: BatchRows) -> Self {
        self.0.batch = Some(rows);
        self
    }

    pub(crate) fn payload_in<'a>(&self, reply: &'a Document<'_>) -> Option<Node<'a>> {
        self.0.payload.map(|place| reply.node(place))
    }

    fn decode<T: DeserializeOwned>(&self, places: &[Place]) -> Result<Vec<T>, Self> {
        let (Some(first), Some(reply)) = (places.first(), self.raw_reply()) else {
            return Ok(Vec::new());
        };
        let reply = Document::scan(reply)?.in_dialect(first.dialect);
        let values = places.iter().map(|&place| reply.node(place).decode());
        Ok(values.collect::<Result<_, _>>()?)
    }
}

/// The rows of a batch that did not succeed as a whole; see [`Error::batch`].
#[derive(Clone, Copy)]
pub struct BatchOutcome<'a> {
    error: &'a Error,
    rows: &'a BatchRows,
}

impl<'a> BatchOutcome<'a> {
    /// The answers to the rows that took effect. Do not send those again.
    ///
    /// There are none where a gateway lists only the failures.
    pub fn succeeded<T: DeserializeOwned>(self) -> Result<Vec<T>, Error> {
        self.error.decode(&self.rows.succeeded)
    }

    /// The answers to the rows that the gateway refused.
    pub fn failed<T: DeserializeOwned>(self) -> Result<Vec<T>, Error> {
        self.error.decode(&self.rows.failed)
    }

    /// The ids of the rows of which the reply says neither yes nor no. They may have taken effect.
    ///
    /// A row without an id is named by its place in the request, as in `#2`.
    pub fn unanswered(self) -> &'a [String] {
        &self.rows.unanswered
    }
}

/// Shows only counts, as rows can hold buyers' details.
impl fmt::Debug for BatchOutcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchOutcome")
            .field("succeeded", &self.rows.succeeded.len())
            .field("failed", &self.rows.failed.len())
            .field("unanswered", &self.rows.unanswered.len())
            .finish()
    }
}
