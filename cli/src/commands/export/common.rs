//! An export of any number of shops, in the common columns.

use anyhow::{Result, bail};
use kaifang::Timestamp;
use kaifang_apis::orders::By;

use super::{
    columns,
    found::Found,
    job::{Format, Job, Moment},
    lineup::Lineup,
    options::{Request, Target},
    rows::Record,
    run::Run,
};
use crate::{exit, output, platforms::Member};

pub async fn export<T: Record>(request: Request<'_>) -> Result<()> {
    let (options, asked) = (request.options, &request.job);
    let found = match options.target {
        Target::All => Found::everywhere(&options.gateway).await?,
        Target::One(platform) => Found::on(platform, &options.gateway).await?,
    };
    let readings = choose_lists::<T>(&request, &found.members)?;
    if readings.is_empty() && found.failures.is_empty() {
        return Err(exit::usage(format!(
            "no shop with {} was found: add one with `kaifang login`, or set a platform's _TOKEN",
            asked.subject.plural()
        )));
    }
    let table = columns::table(asked.subject, asked.language);
    let mut picked = options.gateway.shops.clone();
    picked.sort();
    let sink = request.open(&Job {
        shop: (!picked.is_empty()).then(|| picked.join(", ")),
        by: asked.by.filter(|&by| by != Moment::Changed),
        columns: match asked.format {
            Format::Jsonl => Vec::new(),
            _ => table.names(),
        },
        ..asked.clone()
    })?;
    let table = table.select(&sink.job().columns);

    let mut lineup = Lineup::new(&request, &sink)?;
    for (member, by) in &readings {
        lineup.add::<T>(member, *by, &found.members)?;
    }
    for (platform, error) in found.failures {
        lineup.fail(platform.to_string(), format!("the {platform} shops"), error);
    }

    let (parts, labels, position) = lineup.finish();
    let failures = Run::new(parts, position, sink, &table, |_| ())
        .await?
        .close(&table)?;
    let failed: Vec<_> = failures.iter().map(|(part, _)| &*labels[*part]).collect();
    for ((_, error), label) in failures.into_iter().zip(&failed) {
        output::error(&error.context(label.to_string()));
    }
    if !failed.is_empty() {
        bail!(
            "the export lacks {} of {}",
            asked.subject.plural(),
            failed.join(", ")
        );
    }
    Ok(())
}

/// Each shop with the list that is to be read. Those whose platform has none are left out.
fn choose_lists<T: Record>(request: &Request, members: &[Member]) -> Result<Vec<(Member, By)>> {
    let mut readings = Vec::new();
    for shops in members.chunk_by(|a, b| a.platform.name() == b.platform.name()) {
        let Member { platform, shop, .. } = &shops[0];
        // Starting a list makes no call.
        let exists = |by: &By| T::list(shop).by(*by).since(Timestamp::now()).is_ok();
        let lists: Vec<_> = [By::Changed, By::Created]
            .into_iter()
            .filter(exists)
            .collect();
        if lists.is_empty() {
            output::note(format!(
                "{platform} lists no {}",
                request.job.subject.plural()
            ));
            continue;
        }
        let by = request.by(*platform, &lists)?;
        readings.extend(shops.iter().map(|member| (member.clone(), by)));
    }
    Ok(readings)
}
