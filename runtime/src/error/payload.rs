//! What a failed call's reply still holds: its payload, and a batch's rows.
//!
//! An error is not generic, so it keeps the text and their places in it, and decodes them when asked.

use std::fmt;

use serde::de::DeserializeOwned;

use super::Error;
use crate::decode::{DecodeError, Document, Node, Place};

/// A payload, and the text that it was scanned from: the reply, or JSON inside a string of it.
#[derive(Clone)]
pub(crate) struct Kept {
    pub(super) source: String,
    place: Place,
}

impl Kept {
    pub(crate) fn scan(&self) -> Result<(Document<'_>, Place), DecodeError> {
        let document = Document::scan(self.source.as_bytes())?;
        Ok((document.in_dialect(self.place.dialect), self.place))
    }
}

#[derive(Clone)]
pub(crate) struct BatchRows {
    pub(crate) succeeded: Vec<Place>,
    pub(crate) failed: Vec<Place>,
    pub(crate) unanswered: Vec<String>,
}

impl Error {
    /// Says where a refusal's payload lies, for a gateway that refuses a batch and reports on its rows too.
    #[must_use]
    pub fn with_payload(mut self, payload: Node<'_>) -> Self {
        self.0.payload = (!payload.is_null()).then(|| Kept {
            source: payload.source().to_owned(),
            place: payload.place(),
        });
        self
    }

    /// The whole payload that came with the failure, as it does when a flag or a row says no.
    ///
    /// Secrets and tokens are masked in it. Buyers' details are not, unless `T` makes them [`Masked`](crate::Masked).
    pub fn payload<T: DeserializeOwned>(&self) -> Result<Option<T>, Self> {
        let place = self.0.payload.as_ref().map(|kept| kept.place);
        Ok(self.decode(place.as_slice())?.pop())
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

    pub(crate) fn take_payload(&mut self) -> Option<Kept> {
        self.0.payload.take()
    }

    fn decode<T: DeserializeOwned>(&self, places: &[Place]) -> Result<Vec<T>, Self> {
        let Some(kept) = &self.0.payload else {
            return Ok(Vec::new());
        };
        let (reply, _) = kept.scan()?;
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

    /// The ids of the rows of which the reply says neither yes nor no, or only that the platform
    /// met a fault (`系统异常`). They may have taken effect.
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
