//! Matches the shops of this run with those of the earlier one, and starts each where it stood.

use std::{fs::File, mem};

use anyhow::{Result, anyhow, bail};
use kaifang_apis::orders::By;

use super::{
    aside::{self, Aside},
    job::token_sha256,
    namesake::Namesake,
    options::Request,
    position::{Position, ShopPosition},
    rows::{Record, Rows},
    run::Part,
    sink::Sink,
};
use crate::platforms::Member;

pub struct Lineup<'a> {
    request: &'a Request<'a>,
    sink: &'a Sink,
    aside: Option<File>,
    /// Those that no shop of this run has taken yet.
    earlier: Position,
    position: Position,
    labels: Vec<String>,
    parts: Vec<Part>,
}

impl<'a> Lineup<'a> {
    pub fn new(request: &'a Request<'a>, sink: &'a Sink) -> Result<Self> {
        let aside = request.options.set_aside.as_deref();
        Ok(Self {
            request,
            sink,
            aside: aside.map(aside::open).transpose()?,
            earlier: sink.resumed(),
            position: Position::default(),
            labels: Vec::new(),
            parts: Vec::new(),
        })
    }

    /// `members` are all the shops of this run.
    pub fn add<T: Record>(&mut self, member: &Member, by: By, members: &[Member]) -> Result<()> {
        let app = app_of(member)?;
        let key = key_of(&app, member);
        let token = token_sha256(&member.caller);
        let mut at = match self.earlier.shops.remove(&key) {
            None if self.sink.is_sealed() => bail!(
                "the workbook is complete without {member}; to have that too, choose another --out"
            ),
            earlier => earlier.unwrap_or_default(),
        };
        let is_same_shop = at.token_sha256 == token || self.request.options.same_shop;
        if at.is_repeat && !is_same_shop && !self.sink.is_sealed() {
            at = ShopPosition::default();
        }
        let part = if at.is_repeat {
            None
        } else if at.checkpoint.is_some() && !is_same_shop {
            Some(Err(anyhow!(
                "it was begun with another token, so perhaps for another shop; if it is the same, \
                 pass --same-shop"
            )))
        } else {
            at.token_sha256 = token;
            let namesakes = match at.written_order {
                Some(_) => Vec::new(),
                None => self.namesakes(&app, member, members),
            };
            Some(self.start::<T>(&key, member, by, &at, namesakes))
        };
        self.position.shops.insert(key.clone(), at);
        match part {
            Some(Ok(part)) => {
                self.labels.push(member.to_string());
                self.parts.push(part);
            }
            Some(Err(error)) => self.fail(key, member.to_string(), error),
            None => {}
        }
        Ok(())
    }

    /// For a stored shop, its app's bare token. For that token, the app's stored shops.
    fn namesakes(&self, app: &str, member: &Member, members: &[Member]) -> Vec<Namesake> {
        let is_bare = member.shop.id().is_none();
        let shops = || self.earlier.shops.iter().chain(&self.position.shops);
        let written = shops()
            .filter(|(key, _)| key.starts_with(app) && (key.as_str() == app) != is_bare)
            .filter_map(|(_, at)| at.written_order.clone())
            .map(|order| Namesake::Written { order });
        let is_unwritten = |other: &&Member| {
            let own = key_of(app, other);
            shops().all(|(key, at)| *key != own || at.written_order.is_none() && !at.is_repeat)
        };
        let stored = (members.iter())
            .filter(|other| is_bare && other.stored.is_some())
            .filter(|other| other.platform.name() == member.platform.name())
            .filter(is_unwritten)
            .map(|other| Namesake::Stored(Box::new(other.clone())));
        written.chain(stored).collect()
    }

    fn start<T: Record>(
        &self,
        key: &str,
        member: &Member,
        by: By,
        at: &ShopPosition,
        namesakes: Vec<Namesake>,
    ) -> Result<Part> {
        if member.stored.is_some() {
            member.platform.credentials().check_oauth()?;
        }
        let (aside, list) = match (&self.aside, T::list(&member.shop)) {
            (Some(file), list) => {
                Aside::new(file, list).map(|(aside, list)| (Some(aside), list))?
            }
            (None, list) => (None, list),
        };
        let plan = self.request.plan(self.sink, by, at.checkpoint.clone());
        let records = plan.start(list, &member.caller)?;
        let mut rows = Rows::new(member.clone(), namesakes, aside);
        Ok(Part::new(
            Some(key.to_owned()),
            records,
            async move |page| rows.as_json(page).await,
        ))
    }

    pub fn fail(&mut self, key: String, label: String, error: anyhow::Error) {
        self.position.shops.entry(key.clone()).or_default();
        self.labels.push(label);
        self.parts.push(Part::failed(key, error));
    }

    /// Gives the parts, what errors call each, and where they all stand.
    pub fn finish(mut self) -> (Vec<Part>, Vec<String>, Position) {
        // A shop that was read in part must not drop out because its credentials are not set today.
        for (key, at) in mem::take(&mut self.earlier.shops) {
            let Some(checkpoint) = at.checkpoint.as_ref().filter(|_| !at.is_repeat) else {
                continue;
            };
            let is_finished = checkpoint.is_finished();
            self.position.shops.insert(key.clone(), at);
            if !is_finished {
                let error = anyhow!("the export was begun with it, and it is no longer found");
                self.fail(key.clone(), key, error);
            }
        }
        (self.parts, self.labels, self.position)
    }
}

/// How the keys of an app's shops begin, which is the whole key of its bare token.
fn app_of(member: &Member) -> Result<String> {
    let app_key = member.platform.credentials().key.required()?;
    Ok(format!("{}/{app_key}/", member.platform))
}

fn key_of(app: &str, member: &Member) -> String {
    format!("{app}{}", member.shop.id().unwrap_or_default())
}
