//! How a method that works row by row reports on its rows.

use super::Condition;

/// The keys of `batch(...)` in [`#[open_api]`](crate::open_api), as a value.
///
/// Each path is the gateway's names with dots between them. The call succeeds only if every row
/// that was sent has an answer that says so, and the rows then come in the order in which they were
/// sent. Otherwise [`Error::batch`](crate::Error::batch) tells the rows apart.
///
/// ```
/// use kaifang::{Batch, Endpoint};
///
/// const STOCKS: Batch = Batch::new()
///     .with_sent("sku_stocks")
///     .with_rows("results")
///     .with_id("outer_sku_id")
///     .with_flag("success");
/// let endpoint = Endpoint::new("ymatou.sku.stock.update").with_batch(&STOCKS);
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Batch {
    pub(crate) sent: Option<&'static str>,
    pub(crate) rows: Option<&'static str>,
    pub(crate) is_sparse: bool,
    pub(crate) failed: Option<&'static str>,
    pub(crate) id: Option<&'static str>,
    pub(crate) ok: Option<Condition>,
    pub(crate) needs: Option<&'static str>,
}

impl Batch {
    /// A batch of which nothing is said yet. Give it its `rows`, its `failed` rows, or both.
    pub const fn new() -> Self {
        Self {
            sent: None,
            rows: None,
            is_sparse: false,
            failed: None,
            id: None,
            ok: None,
            needs: None,
        }
    }

    /// Names the list in the request, so that a row without an answer is noticed.
    #[must_use]
    pub const fn with_sent(mut self, path: &'static str) -> Self {
        self.sent = Some(path);
        self
    }

    /// Names the list of answers in the payload. The empty path is the payload itself.
    #[must_use]
    pub const fn with_rows(mut self, path: &'static str) -> Self {
        self.rows = Some(path);
        self
    }

    /// Says that the list of answers may leave out rows that worked, or be missing if all did.
    #[must_use]
    pub const fn sparse(mut self) -> Self {
        self.is_sparse = true;
        self
    }

    /// Whether every row that is sent gets an answer.
    pub(crate) fn answers_all(&self) -> bool {
        self.rows.is_some() && !self.is_sparse
    }

    /// Names a list in the payload that holds only the rows that failed.
    #[must_use]
    pub const fn with_failed(mut self, path: &'static str) -> Self {
        self.failed = Some(path);
        self
    }

    /// Names the member that a row and its answer share. Errors print it, so choose no buyer's detail.
    ///
    /// A row that is sent as a bare value is its own id. Rows without an id are only counted.
    #[must_use]
    pub const fn with_id(mut self, path: &'static str) -> Self {
        self.id = Some(path);
        self
    }

    /// Names the member of an answer that is `true` if its row worked.
    #[must_use]
    pub const fn with_flag(mut self, path: &'static str) -> Self {
        self.ok = Some(Condition::flag(path));
        self
    }

    /// Names the member of an answer that is `value` if its row worked.
    #[must_use]
    pub const fn with_ok(mut self, path: &'static str, value: &'static str) -> Self {
        self.ok = Some(Condition::code(path, value));
        self
    }

    /// Names the result that an answer holds if its row worked, such as a waybill's number.
    ///
    /// An answer without it is no success. One with it is, unless its flag or code says otherwise.
    #[must_use]
    pub const fn with_needs(mut self, path: &'static str) -> Self {
        self.needs = Some(path);
        self
    }
}
