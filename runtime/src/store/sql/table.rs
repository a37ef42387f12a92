//! The table `kaifang_records`: making it, checking its format, and the store's three steps on it.

use sqlx::Pool;

use super::pool::{Connections, failure, has_state};
use super::{Dialect, Row, options};
use crate::store::url::ServerUrl;
use crate::store::{Failure, Store, StoreFuture, WRONG_RECORD};
use crate::{Error, ErrorKind};

/// The format of the table. Each record has its own version besides.
const VERSION: u32 = 1;

/// The space and name of the row that holds the format. Every app's spaces have a colon.
const FORMAT: [&[u8]; 2] = [b"kaifang", b"format"];

/// The SQLSTATE of a statement that was undone for another's sake, and can simply run again.
const UNDONE: &str = "40001";

/// How often a statement that is undone runs.
const TRIES: u32 = 10;

pub(super) struct Table<D: Dialect>(Connections<D>);

impl<D: Dialect> Table<D> {
    pub(super) async fn connect(url: &str) -> Result<Self, Error> {
        let url = ServerUrl::split(D::SERVER, url)?;
        let (options, first) = options::connect::<D>(&url).await?;
        Self::open(Connections::ours(options, first)).await
    }

    pub(super) async fn from_pool(pool: Pool<D>) -> Result<Self, Error> {
        Self::open(Connections::users(pool)).await
    }

    async fn open(connections: Connections<D>) -> Result<Self, Error> {
        let table = Self(connections);
        let format = table.format().await.map_err(|error| {
            if has_state(&error, D::NO_COLUMN) {
                Self::refusal("it is another program's, or of a newer format")
            } else {
                Self::refusal(failure(&error))
            }
        })?;
        match String::from_utf8_lossy(&format).parse::<u32>() {
            Ok(VERSION) => Ok(table),
            Ok(version) if version > VERSION => Err(Self::refusal(format_args!(
                "it has format {version}, newer than {VERSION}; upgrade kaifang"
            ))),
            _ => Err(Self::refusal("the row that names its format is damaged")),
        }
    }

    pub(super) fn refusal(why: impl std::fmt::Display) -> Error {
        let message = format!(
            "cannot use the table `kaifang_records` in {}: {why}",
            D::SERVER
        );
        Error::new(ErrorKind::Store, message)
    }

    /// Makes only what is missing, so that a worker needs no right to create a table that is there.
    async fn format(&self) -> sqlx::Result<Vec<u8>> {
        let stored = match self.text(FORMAT).await {
            Err(error) if has_state(&error, D::NO_TABLE) => {
                // Of several workers that create it at once some fail, and then find it there.
                let created = self.0.write(D::CREATE, &[]).await;
                let stored = self.text(FORMAT).await;
                stored.map_err(|error| created.err().unwrap_or(error))?
            }
            stored => stored?,
        };
        if let Some(format) = stored {
            return Ok(format);
        }
        let ([space, name], version) = (FORMAT, VERSION.to_string());
        self.change(D::INSERT, &[space, name, version.as_bytes()])
            .await?;
        Ok(self.text(FORMAT).await?.unwrap_or_default())
    }

    async fn text(&self, [space, name]: [&[u8]; 2]) -> sqlx::Result<Option<Vec<u8>>> {
        let condition = format!("name = {}", D::literal(name));
        let row = self
            .rows(space, &condition, |found| found == name)
            .await?
            .pop();
        Ok(row.map(|(_, _, text)| text))
    }

    /// The first rows of a space from this name on.
    async fn page(&self, space: &[u8], from: &[u8]) -> sqlx::Result<Vec<Row>> {
        let condition = format!("name >= {} ORDER BY name LIMIT 2000", D::literal(from));
        self.rows(space, &condition, |found| found >= from).await
    }

    /// Believes no row that was not asked for, since a proxy can mix up its clients' answers.
    async fn rows(
        &self,
        space: &[u8],
        condition: &str,
        is_asked_for: impl Fn(&[u8]) -> bool,
    ) -> sqlx::Result<Vec<Row>> {
        let query = format!(
            "SELECT space, name, text FROM kaifang_records WHERE space = {} AND {condition}",
            D::literal(space)
        );
        let rows = self.0.read(&query).await?;
        if !rows
            .iter()
            .all(|row| row.0 == space && is_asked_for(&row.1))
        {
            return Err(sqlx::Error::Protocol(WRONG_RECORD.to_owned()));
        }
        Ok(rows)
    }

    async fn change(&self, statement: &'static str, values: &[&[u8]]) -> sqlx::Result<bool> {
        let mut tries = 1;
        loop {
            match self.0.write(statement, values).await {
                Err(error) if has_state(&error, UNDONE) && tries < TRIES => tries += 1,
                changed => return Ok(changed? == 1),
            }
        }
    }
}

fn into_text(bytes: Vec<u8>) -> Result<String, Failure> {
    String::from_utf8(bytes).map_err(|_| "a row of `kaifang_records` is not UTF-8".into())
}

impl<D: Dialect> Store for Table<D> {
    fn get<'a>(&'a self, space: &'a str, name: &'a str) -> StoreFuture<'a, Option<String>> {
        Box::pin(async move {
            let text = self.text([space, name].map(str::as_bytes)).await;
            text.map_err(|error| failure(&error))?
                .map(into_text)
                .transpose()
        })
    }

    fn swap<'a>(
        &'a self,
        space: &'a str,
        name: &'a str,
        old: Option<&'a str>,
        new: Option<&'a str>,
    ) -> StoreFuture<'a, bool> {
        Box::pin(async move {
            let (statement, values) = match (old, new) {
                // MySQL outside its strict mode would cut the name short, and make two shops one.
                (None, Some(_)) if space.len().max(name.len()) > D::LONGEST_NAME => {
                    let (server, longest) = (D::SERVER, D::LONGEST_NAME);
                    return Err(format!("a name in {server} has at most {longest} bytes").into());
                }
                (None, Some(new)) => (D::INSERT, vec![space, name, new]),
                (Some(old), None) => (D::DELETE, vec![space, name, old]),
                (Some(old), Some(new)) if old != new => (D::UPDATE, vec![new, space, name, old]),
                // Whether MySQL counts a row that stays the same depends on a flag of the connection.
                _ => return Ok(self.get(space, name).await?.as_deref() == old),
            };
            let values: Vec<_> = values.into_iter().map(str::as_bytes).collect();
            let changed = self.change(statement, &values).await;
            changed.map_err(|error| failure(&error))
        })
    }

    fn list<'a>(&'a self, space: &'a str) -> StoreFuture<'a, Vec<(String, String)>> {
        Box::pin(async move {
            let (mut records, mut from) = (Vec::new(), Vec::new());
            loop {
                let page = self.page(space.as_bytes(), &from).await;
                let page = page.map_err(|error| failure(&error))?;
                let Some((_, last, _)) = page.last() else {
                    return Ok(records);
                };
                from = [last.as_slice(), b"\0"].concat();
                for (_, name, text) in page {
                    records.push((into_text(name)?, into_text(text)?));
                }
            }
        })
    }
}
