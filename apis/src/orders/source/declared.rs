//! Fetching a page by what its request's `paged(...)` declares, whatever the type of its rows.

use std::fmt;
use std::marker::PhantomData;

use kaifang::__private::paging::Hints;
use kaifang::paging::Paged;
use kaifang::{Client, Error};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::{Listing, Query};

impl Query {
    /// Moves `request` to this query's page, sends it, and reads the reply as its `paged(...)` says.
    ///
    /// The request must already name the window, the order of rows and the [page's
    /// size](Self::page_size). The fields that `rows`, `total` and `next` name must lie at the top of
    /// the payload, and be spelt there as in Rust, or in camel case.
    pub async fn fetch<R: Paged + Send + 'static, T: DeserializeOwned + Send + 'static>(
        &self,
        client: &Client<R::Platform>,
        mut request: R,
    ) -> Result<Listing<T>, Error> {
        const {
            let list = R::LIST;
            assert!(
                list.rows.len() == 1 && list.total.len() <= 1 && list.next.len() <= 1,
                "`paged(...)` must name `rows`, and no field inside another"
            );
        }
        request.seek(&self.place);
        let call = client.call_as::<Reply<R, T>, _>(&request);
        let Reply {
            rows, total, next, ..
        } = call.await?;
        let hints = Hints::new().next(next).size(Some(self.page_size().into()));
        let rest = hints.rest(rows.len(), &R::LIST);
        // By a negative number, gateways say that they did not count.
        let total = total.and_then(|total| total.try_into().ok());
        Ok(Listing {
            total,
            rest,
            ..Listing::new(rows)
        })
    }
}

struct Reply<R, T> {
    rows: Vec<T>,
    total: Option<i64>,
    next: Option<String>,
    request: PhantomData<fn() -> R>,
}

impl<'de, R: Paged, T: Deserialize<'de>> Deserialize<'de> for Reply<R, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self {
            rows: Vec::new(),
            total: None,
            next: None,
            request: PhantomData,
        })
    }
}

impl<'de, R: Paged, T: Deserialize<'de>> Visitor<'de> for Reply<R, T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a page of a list")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(name) = members.next_key::<String>()? {
            let is = |path: &[&str]| path.iter().any(|field| letters(field).eq(letters(&name)));
            if is(R::LIST.rows) {
                self.rows.extend(
                    members
                        .next_value::<Option<Vec<T>>>()?
                        .into_iter()
                        .flatten(),
                );
            } else if is(R::LIST.total) {
                self.total = members.next_value()?;
            } else if is(R::LIST.next) {
                self.next = members.next_value()?;
            } else {
                members.next_value::<IgnoredAny>()?;
            }
        }
        Ok(self)
    }
}

fn letters(name: &str) -> impl Iterator<Item = u8> {
    let letters = name.bytes().filter(|&byte| byte != b'_');
    letters.map(|byte| byte.to_ascii_lowercase())
}
