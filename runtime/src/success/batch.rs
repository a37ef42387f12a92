//! A batch's answers, judged one by one and matched with the rows that were sent.

use std::borrow::Cow;
use std::collections::{HashMap, VecDeque};

use super::{empty_success, reason};
use crate::decode::{Document, Node, is_same_name};
use crate::error::BatchRows;
use crate::params::Params;
use crate::{Batch, Error, ErrorKind};

/// How many rows a message names before it counts the rest.
const NAMED_ROWS: usize = 5;

type Id = Option<String>;

struct Answer<'a> {
    row: Node<'a>,
    id: Id,
    /// `None` if it says neither yes nor no, or if its no tells of a fault in the platform.
    has_worked: Option<bool>,
    /// The place in the request of the row that it answers.
    place: Option<usize>,
}

struct Tally<'a> {
    batch: &'a Batch,
    answers: Vec<Answer<'a>>,
    /// The names of the rows of which the reply says neither yes nor no.
    unanswered: Vec<String>,
    /// How many rows there were, if that is known.
    total: Option<usize>,
}

/// Fails unless every row worked. Gives the reply rearranged if its rows are out of order.
pub(super) fn check<'a>(
    batch: &'a Batch,
    payload: Node<'a>,
    params: Option<&Params>,
) -> Result<Option<Document<'a>>, Error> {
    let mut tally = Tally::new(batch, payload, params)?;
    if let (Some(path), true) = (batch.rows, batch.answers_all() && tally.answers.is_empty()) {
        payload.check_path(path)?;
        return Err(empty_success("no rows").with_batch(tally.into_rows()));
    }
    if tally.with(false).next().is_some() || !tally.unanswered.is_empty() {
        return Err(tally.add_to(Error::new(ErrorKind::Rejected, "")));
    }
    let place = |answer: &Answer<'_>| answer.place.unwrap_or(usize::MAX);
    if tally.answers.is_sorted_by_key(place) {
        return Ok(None);
    }
    tally.answers.sort_by_key(place);
    let rows: Vec<_> = tally.answers.iter().map(|answer| answer.row).collect();
    Ok(Some(payload.with_rows_in_order(&rows)))
}

/// A gateway may refuse a batch as a whole, and still report on its rows.
pub(super) fn add_rows(
    refusal: Error,
    batch: &Batch,
    payload: Node<'_>,
    params: Option<&Params>,
) -> Error {
    match Tally::new(batch, payload, params) {
        Ok(tally) if !tally.answers.is_empty() => tally.add_to(refusal),
        _ => refusal,
    }
}

impl<'a> Tally<'a> {
    fn new(batch: &'a Batch, payload: Node<'a>, params: Option<&Params>) -> Result<Self, Error> {
        let list = |path: Option<&str>| {
            let rows = path.and_then(|path| payload.at(path)).map(Node::rows);
            // Some servers write an empty element for an empty list's item.
            (rows.into_iter().flatten()).filter(|row| !row.is_blank())
        };
        let answer = |row, has_worked: Option<bool>| Answer {
            row,
            id: id_of(batch, row),
            has_worked: has_worked.filter(|&has_worked| has_worked || fault(batch, row).is_none()),
            place: None,
        };
        let judged = list(batch.rows).map(|row| answer(row, has_worked(batch, row)));
        let failed = list(batch.failed).map(|row| answer(row, Some(false)));
        let mut answers: Vec<_> = judged.chain(failed).collect();

        let sent = batch.sent.zip(params);
        let sent = sent
            .map(|(path, params)| sent_ids(batch, path, params))
            .transpose()?;
        let missing = (sent.as_deref()).map_or_else(Vec::new, |sent| match_up(sent, &mut answers));
        // Where only failures are listed, a row that is not there has worked.
        let missing = missing.into_iter().filter(|_| batch.answers_all());
        let silent = answers
            .iter()
            .enumerate()
            .filter(|(_, answer)| answer.has_worked.is_none());
        let silent = silent.map(|(at, answer)| answer.name(at));
        Ok(Self {
            batch,
            unanswered: silent.chain(missing).collect(),
            total: (sent.map(|sent| sent.len())).or(batch.rows.map(|_| answers.len())),
            answers,
        })
    }

    fn with(&self, has_worked: bool) -> impl Iterator<Item = (usize, &Answer<'a>)> {
        let answers = self.answers.iter().enumerate();
        answers.filter(move |(_, answer)| answer.has_worked == Some(has_worked))
    }

    fn add_to(self, mut error: Error) -> Error {
        let failed = self.with(false).map(|(at, answer)| {
            format!(
                "{} ({})",
                answer.name(at),
                reason_of(self.batch, answer.row)
            )
        });
        let failed = self.summary("failed", &failed.collect::<Vec<_>>());
        // Those that came without a verdict are the first of the unanswered.
        let mut unanswered = self.unanswered.clone();
        let silent = self
            .answers
            .iter()
            .filter(|answer| answer.has_worked.is_none());
        for (name, answer) in unanswered.iter_mut().zip(silent) {
            if let Some(words) = fault(self.batch, answer.row) {
                *name = format!("{name} ({words})");
            }
        }
        let unanswered = self.summary("got no answer", &unanswered);
        let own = Some(error.message().to_owned()).filter(|message| !message.is_empty());
        let parts: Vec<_> = [own, failed, unanswered].into_iter().flatten().collect();
        error = error.with_message(parts.join("; "));
        if self.with(true).next().is_some() {
            // Whatever stopped the rest, the rows that ran must not be sent again.
            error = error.with_kind(ErrorKind::Rejected);
        }
        if !self.unanswered.is_empty() {
            error = error.with_outcome_unknown();
        }
        error.with_batch(self.into_rows())
    }

    /// `1 of 2 rows failed: B (no such SKU)`.
    fn summary(&self, fate: &str, rows: &[String]) -> Option<String> {
        let count = match (rows.len(), self.total) {
            (0, _) => return None,
            (count, Some(total)) => format!("{count} of {} rows", total.max(count)),
            (1, None) => "1 row".to_owned(),
            (count, None) => format!("{count} rows"),
        };
        let (named, rest) = rows.split_at(rows.len().min(NAMED_ROWS));
        Some(match rest.len() {
            0 => format!("{count} {fate}: {}", named.join(", ")),
            rest => format!("{count} {fate}: {}, and {rest} more", named.join(", ")),
        })
    }

    fn into_rows(self) -> BatchRows {
        let places = |has_worked| self.with(has_worked).map(|(_, answer)| answer.row.place());
        BatchRows {
            succeeded: places(true).collect(),
            failed: places(false).collect(),
            unanswered: self.unanswered,
        }
    }
}

impl Answer<'_> {
    fn name(&self, place_in_reply: usize) -> String {
        name(self.id.as_deref(), self.place.unwrap_or(place_in_reply))
    }
}

fn name(id: Option<&str>, place: usize) -> String {
    id.map_or_else(|| format!("#{}", place + 1), str::to_owned)
}

fn has_worked(batch: &Batch, row: Node<'_>) -> Option<bool> {
    let said = batch.ok.and_then(|ok| ok.holds_in(row));
    match (said, batch.needs) {
        (Some(false), _) => said,
        (_, Some(path)) => row
            .at(path)
            .filter(|result| !result.is_blank())
            .map(|_| true),
        // With neither, the list is of the rows that worked.
        _ => said.or(batch.ok.is_none().then_some(true)),
    }
}

fn reason_of(batch: &Batch, row: Node<'_>) -> String {
    let holders = [batch.ok.map_or(row, |ok| ok.holder(row)), row];
    let said = reason::message(&holders).or_else(|| reason::code(&holders));
    let denial = || {
        batch
            .ok
            .filter(|ok| ok.holds_in(row).is_some())
            .map(|ok| ok.denial(row))
    };
    (said.map(String::from).or_else(denial)).unwrap_or_else(|| "no reason given".to_owned())
}

/// The row's reason, if that is a fault in the platform, which may have struck after the row ran.
fn fault(batch: &Batch, row: Node<'_>) -> Option<String> {
    Some(reason_of(batch, row)).filter(|words| reason::speaks_of_a_fault(words))
}

fn id_of(batch: &Batch, row: Node<'_>) -> Id {
    let path = batch.id?;
    let id: Cow<'_, str> = row.text_at("").or_else(|| row.text_at(path))?;
    Some(id.trim().to_owned())
}

/// Gives each answer the place of its row, and returns the names of the rows that are left.
///
/// Answers go by their ids. Where either side has none, they go by their order.
fn match_up(sent: &[Id], answers: &mut [Answer<'_>]) -> Vec<String> {
    let mut waiting: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (place, id) in sent.iter().enumerate() {
        if let Some(id) = id {
            waiting.entry(id).or_default().push_back(place);
        }
    }
    let mut is_answered = vec![false; sent.len()];
    for answer in &mut *answers {
        answer.place = (answer.id.as_deref()).and_then(|id| waiting.get_mut(id)?.pop_front());
        if let Some(place) = answer.place {
            is_answered[place] = true;
        }
    }
    let mut any = 0..sent.len();
    let mut nameless = (0..sent.len()).filter(|&place| sent[place].is_none());
    for answer in answers.iter_mut().filter(|answer| answer.place.is_none()) {
        let is_open = |&place: &usize| !is_answered[place];
        answer.place = match answer.id.as_deref() {
            None => any.find(is_open),
            // It answers a row for the second time.
            Some(id) if waiting.contains_key(id) => None,
            Some(_) => nameless.find(is_open),
        };
        if let Some(place) = answer.place {
            is_answered[place] = true;
        }
    }
    let left = (0..sent.len()).filter(|&place| !is_answered[place]);
    left.map(|place| name(sent[place].as_deref(), place))
        .collect()
}

/// The id of each row at `path` in the request, read back from what was sent.
fn sent_ids(batch: &Batch, path: &str, params: &Params) -> Result<Vec<Id>, Error> {
    let (parameter, inside) = path.split_once('.').unwrap_or((path, ""));
    let flat = params
        .pairs()
        .find(|(name, _)| is_same_name(name, parameter));
    match (flat, params.xml().or(params.json())) {
        (Some((_, text)), _) => ids_in_text(batch, text, inside),
        (None, Some(whole)) => match Document::scan(whole.as_bytes())?.content().at(parameter) {
            Some(value) => ids_at(batch, value, inside),
            None => Ok(Vec::new()),
        },
        (None, None) => Ok(Vec::new()),
    }
}

/// The ids of a list that was sent as JSON text, or with commas between its items.
fn ids_in_text(batch: &Batch, text: &str, inside: &str) -> Result<Vec<Id>, Error> {
    if text.trim_start().starts_with(['[', '{']) {
        return ids_at(batch, Document::json(text.as_bytes())?.root(), inside);
    }
    let ids = text.split_terminator(',');
    Ok(ids
        .map(|id| batch.id.map(|_| id.trim().to_owned()))
        .collect())
}

fn ids_at(batch: &Batch, value: Node<'_>, inside: &str) -> Result<Vec<Id>, Error> {
    if let Some(text) = value.text().filter(|_| value.is_string()) {
        return ids_in_text(batch, &text, inside);
    }
    if inside.is_empty() {
        return Ok(value.rows().map(|row| id_of(batch, row)).collect());
    }
    let (step, inside) = inside.split_once('.').unwrap_or((inside, ""));
    let value = value.at(step).ok_or_else(|| {
        let path = batch.sent.unwrap_or_default();
        let message =
            format!("the request has no list at `{path}`: correct `sent` in `batch(...)`");
        Error::new(ErrorKind::Decode, message)
    })?;
    ids_at(batch, value, inside)
}
