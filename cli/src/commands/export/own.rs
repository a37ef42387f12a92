//! An export of one shop, in its platform's own columns.

use anyhow::Result;
use kaifang_apis::orders::{By, source::Rules};

use super::{
    job::{Format, Job, Subject, token_sha256},
    options::Request,
    run::{Page, Part, Run},
    unseen::Unseen,
};
use crate::{
    exit,
    platforms::{
        Platform,
        profile::{Flag, Listing, Reading},
    },
    store::Caller,
};

pub async fn export(request: Request<'_>, platform: Platform) -> Result<()> {
    let gateway = &request.options.gateway;
    let listing = listing(platform, request.job.subject)?;
    let given = request.options.flags.check(platform)?;
    let lists: Vec<_> = listing.lists.iter().map(Rules::by).collect();
    let by = request.by(platform, &lists)?;
    let connection = gateway.for_shop(platform).await?;
    let stored = match &connection.caller {
        Caller::Shop(id) => Some(id.as_str()),
        Caller::App | Caller::Token(_) => None,
    };
    let fields = given.list(&Flag::FIELDS);
    let sink = request.open(&Job {
        app_key: platform.credentials().key.required()?,
        shop: given.shop().or(stored).map(str::to_owned),
        token_sha256: token_sha256(&connection.caller),
        fields: fields.to_vec(),
        by: request.job.by.filter(|_| by != lists[0]),
        columns: match request.job.format {
            Format::Jsonl => Vec::new(),
            _ => header(&listing, by, fields),
        },
        ..request.job.clone()
    })?;

    let mut position = sink.resumed();
    let records = (listing.read)(&Reading {
        given: &given,
        connection: &connection,
        plan: request.plan(&sink, by, position.of(None).clone()),
    })?;
    let table = listing.table.select(&sink.job().columns);
    let mut unseen = Unseen::new(&sink.job().fields, &listing.table);
    let part = Part::new(None, records, async |page| {
        Ok(Some(Page {
            lines: page.into_iter().map(String::from).collect(),
            order: None,
        }))
    });
    let run = Run::new(vec![part], position, sink, &table, |page| {
        unseen.look_in(page);
    })
    .await?;
    let has_written = run.has_written();
    if let Some((_, error)) = run.close(&table)?.pop() {
        return Err(match error.downcast() {
            Ok(error) => gateway.blame_missing_token(platform, error),
            Err(other) => other,
        });
    }
    if has_written {
        unseen.judge(&listing.table)?;
    }
    Ok(())
}

fn listing(platform: Platform, subject: Subject) -> Result<Listing> {
    let of = |platform: Platform| match subject {
        Subject::Orders => platform.orders(),
        Subject::Refunds => platform.refunds(),
    };
    of(platform).ok_or_else(|| {
        let others = Platform::all().filter(|&other| of(other).is_some());
        let others: Vec<_> = others.map(|other| other.name()).collect();
        exit::usage(format!(
            "{} lists no {}; those that do are {}",
            platform,
            subject.plural(),
            others.join(", ")
        ))
    })
}

/// The names of all the columns, or of those that `--fields` leads to.
fn header(listing: &Listing, by: By, fields: &[String]) -> Vec<String> {
    if fields.is_empty() {
        return listing.table.names();
    }
    let unasked = (listing.unasked)(by).iter().map(|&field| field.to_owned());
    let unasked = unasked.filter(|field| !fields.contains(field));
    let fields: Vec<_> = fields.iter().cloned().chain(unasked).collect();
    listing.table.select(&fields).names()
}
