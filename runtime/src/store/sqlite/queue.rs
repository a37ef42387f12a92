//! The one thread that uses the connection, and the order in which it serves those who wait.
//!
//! Changes go before reads, as a change may hold the only copy of a rotated token. All that are
//! waiting share one commit, since syncing to disk is nearly all that a change costs.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};

use rusqlite::{Connection, TransactionBehavior, params_from_iter};
use tokio::sync::oneshot;

use crate::store::Failure;

/// How many reads may keep a change waiting.
const READS_AT_A_TIME: usize = 256;

/// The thread ends, and closes the file, when the last clone is dropped.
#[derive(Debug, Clone)]
pub(super) struct Queue(mpsc::Sender<Job>);

enum Job {
    Change(Change),
    Read(Read),
}

struct Change {
    statement: &'static str,
    values: Vec<String>,
    answer: Answer<bool>,
}

/// Is given the connection, or why the file cannot be read.
type Read = Box<dyn FnOnce(Outcome<&Connection>) + Send>;

type Answer<T> = oneshot::Sender<Outcome<T>>;

/// A whole group can fail for one reason.
type Outcome<T> = Result<T, Arc<rusqlite::Error>>;

impl Queue {
    pub(super) fn start(connection: Connection) -> std::io::Result<Self> {
        let (sender, jobs) = mpsc::channel();
        std::thread::Builder::new()
            .name("kaifang-sqlite".to_owned())
            .spawn(move || serve(connection, &jobs))?;
        Ok(Self(sender))
    }

    /// Runs a statement and, once that is on disk, says whether it changed a row.
    pub(super) async fn change(
        &self,
        statement: &'static str,
        values: Vec<String>,
    ) -> Result<bool, Failure> {
        self.ask(|answer| {
            Job::Change(Change {
                statement,
                values,
                answer,
            })
        })
        .await
    }

    pub(super) async fn read<T: Send + 'static>(
        &self,
        query: impl FnOnce(&Connection) -> rusqlite::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        self.ask(|answer| {
            Job::Read(Box::new(move |connection| {
                if !answer.is_closed() {
                    _ = answer.send(connection.and_then(|connection| Ok(query(connection)?)));
                }
            }))
        })
        .await
    }

    async fn ask<T>(&self, job: impl FnOnce(Answer<T>) -> Job) -> Result<T, Failure> {
        let (answer, outcome) = oneshot::channel();
        // A job that cannot be sent is dropped, which ends the wait below.
        _ = self.0.send(job(answer));
        Ok(outcome.await.map_err(|_| "SQLite's thread has ended")??)
    }
}

fn serve(mut connection: Connection, jobs: &mpsc::Receiver<Job>) {
    let (mut changes, mut reads) = (Vec::new(), VecDeque::new());
    loop {
        let awaited = match reads.is_empty().then(|| jobs.recv()).transpose() {
            Ok(job) => job,
            Err(mpsc::RecvError) => return,
        };
        for job in awaited.into_iter().chain(jobs.try_iter()) {
            match job {
                Job::Change(change) => changes.push(change),
                Job::Read(read) => reads.push_back(read),
            }
        }

        if !changes.is_empty() {
            let found = commit(&mut connection, &changes).map_err(Arc::new);
            for (index, change) in changes.drain(..).enumerate() {
                let outcome = found.as_ref().map(|found| found[index]);
                _ = change.answer.send(outcome.map_err(Arc::clone));
            }
        }
        if !reads.is_empty() {
            let count = reads.len().min(READS_AT_A_TIME);
            let snapshot = begin_reading(&mut connection).map_err(Arc::new);
            for read in reads.drain(..count) {
                read(snapshot.as_deref().map_err(Arc::clone));
            }
        }
    }
}

/// Makes all of the changes or none, and says of each whether it found its row.
fn commit(connection: &mut Connection, changes: &[Change]) -> rusqlite::Result<Vec<bool>> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let run = |change: &Change| {
        let mut statement = transaction.prepare_cached(change.statement)?;
        Ok(statement.execute(params_from_iter(&change.values))? == 1)
    };
    let found = changes.iter().map(run).collect::<rusqlite::Result<_>>()?;
    transaction.commit()?;
    Ok(found)
}

/// Takes the lock at once, so that a group waits for a busy file one time and not once for each read.
fn begin_reading(connection: &mut Connection) -> rusqlite::Result<rusqlite::Transaction<'_>> {
    let transaction = connection.transaction()?;
    transaction.query_row("PRAGMA schema_version", [], |_| Ok(()))?;
    Ok(transaction)
}
