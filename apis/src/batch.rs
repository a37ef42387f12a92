//! Batches that the gateway accepts as a whole and then fails row by row.

use std::fmt;

use kaifang::{Error, ErrorKind};

/// How many failed rows a message names before it counts the rest.
const NAMED_ROWS: usize = 5;

/// One row of a batch's reply.
pub(crate) trait Row: Sized {
    /// Whether the gateway said that the row worked. Silence is not success.
    fn succeeded(&self) -> bool;
    /// What the row is about, such as an order's id.
    fn subject(&self) -> Option<String>;
    /// The gateway's own words.
    fn reason(&self) -> Option<&str>;
    /// Whether a write may have run that these rows do not report. Rows of a read leave it at no.
    fn leave_doubt(_rows: &[Self]) -> bool {
        false
    }
}

/// Passes the rows on only if there are some and every one succeeded.
pub(crate) fn check<R: Row>(rows: Vec<R>) -> Result<Vec<R>, BatchError<R>> {
    let outcome_unknown = R::leave_doubt(&rows);
    let (succeeded, failed): (Vec<R>, Vec<R>) = rows.into_iter().partition(Row::succeeded);
    if failed.is_empty() && !succeeded.is_empty() {
        return Ok(succeeded);
    }
    let message = describe(&failed, failed.len() + succeeded.len());
    Err(BatchError {
        message,
        outcome_unknown,
        succeeded,
        failed,
    })
}

fn describe(failed: &[impl Row], total: usize) -> String {
    if total == 0 {
        return "the gateway accepted the batch but reported on none of its rows".to_owned();
    }
    let mut named: Vec<String> = failed.iter().take(NAMED_ROWS).map(describe_row).collect();
    if failed.len() > NAMED_ROWS {
        named.push(format!("and {} more", failed.len() - NAMED_ROWS));
    }
    format!(
        "{} of {total} rows failed: {}",
        failed.len(),
        named.join(", ")
    )
}

fn describe_row(row: &impl Row) -> String {
    let subject = row.subject().unwrap_or_else(|| "an unnamed row".to_owned());
    let reason = row.reason().filter(|reason| !reason.is_empty());
    // The words are the gateway's, and must not start a new line in a log.
    format!("{subject} ({})", reason.unwrap_or("no reason given")).replace(char::is_control, " ")
}

/// A batch in which some rows failed, or whose reply has no rows at all.
///
/// The rows that succeeded have taken effect, so send only the failed ones again, and look before
/// you do if the [outcome is unknown](Self::outcome_unknown). `?` turns this into a
/// [`kaifang::Error`] of kind [`Rejected`](ErrorKind::Rejected).
#[derive(Debug, Clone)]
pub struct BatchError<R> {
    message: String,
    outcome_unknown: bool,
    succeeded: Vec<R>,
    failed: Vec<R>,
}

impl<R> BatchError<R> {
    /// The rows that took effect.
    pub fn succeeded(&self) -> &[R] {
        &self.succeeded
    }

    /// The rows that the gateway refused, or did not call a success.
    pub fn failed(&self) -> &[R] {
        &self.failed
    }

    /// Whether a write may have run although it is not among the successes: the reply has no rows,
    /// or one that says neither yes nor no.
    pub fn outcome_unknown(&self) -> bool {
        self.outcome_unknown
    }
}

impl<R> fmt::Display for BatchError<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl<R: fmt::Debug> std::error::Error for BatchError<R> {}

impl<R> From<BatchError<R>> for Error {
    fn from(batch: BatchError<R>) -> Self {
        let error = Self::new(ErrorKind::Rejected, batch.message);
        if batch.outcome_unknown {
            error.with_outcome_unknown()
        } else {
            error
        }
    }
}
