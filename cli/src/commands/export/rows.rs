//! One shop's orders or refunds in the common model, as lines of JSON.

use anyhow::Result;
use futures_util::{StreamExt, TryStreamExt, stream};
use kaifang::ErrorKind;
use kaifang_apis::{
    orders::OrdersBuilder,
    shop::{Order, Refund, Shop},
};
use serde::Serialize;

use super::{aside::Aside, namesake::Namesake, run::Page};
use crate::{output, platforms::Member};

/// How many orders of a page are read again at a time.
const READS_AT_ONCE: usize = 4;

pub trait Record: Serialize + Send + Sized + 'static {
    fn list(shop: &Shop) -> OrdersBuilder<Shop, Self>;

    fn order_id(&self) -> Option<&str>;

    /// Adds what a list leaves out and the export cannot do without.
    async fn completed(self, _: &Shop) -> Result<Self> {
        Ok(self)
    }
}

impl Record for Order {
    fn list(shop: &Shop) -> OrdersBuilder<Shop, Self> {
        shop.orders()
    }

    fn order_id(&self) -> Option<&str> {
        Some(&self.id)
    }

    /// An empty cell would make the day's sum wrong.
    async fn completed(mut self, shop: &Shop) -> Result<Self> {
        if self.paid.is_none() && self.paid_at.is_some() {
            match shop.order(&self.id).await {
                Ok(order) => self.paid = order.paid,
                Err(error)
                    if matches!(error.kind(), ErrorKind::Permission | ErrorKind::Rejected) => {}
                Err(error) => return Err(error.into()),
            }
            if self.paid.is_none() {
                let (platform, id) = (&self.platform, &self.id);
                output::warning(format!(
                    "{platform} does not say what was paid for order {id}"
                ));
            }
        }
        Ok(self)
    }
}

impl Record for Refund {
    fn list(shop: &Shop) -> OrdersBuilder<Shop, Self> {
        shop.refunds()
    }

    fn order_id(&self) -> Option<&str> {
        self.order_id.as_deref()
    }
}

#[derive(Serialize)]
struct Named<'a, T> {
    #[serde(flatten)]
    record: T,
    shop_name: Option<&'a str>,
}

pub struct Rows {
    member: Member,
    namesakes: Vec<Namesake>,
    aside: Option<Aside>,
    /// Looked for with the first row, so that a shop without any costs no call.
    name: Option<Name>,
}

struct Name(Option<String>);

impl Rows {
    pub fn new(member: Member, namesakes: Vec<Namesake>, aside: Option<Aside>) -> Self {
        Self {
            member,
            namesakes,
            aside,
            name: None,
        }
    }

    /// Gives `None` if a namesake turns out to be the same one.
    pub async fn as_json<T: Record>(&mut self, page: Vec<T>) -> Result<Option<Page>> {
        if let Some(aside) = &mut self.aside {
            aside.flush(&self.member.to_string())?;
        }
        let order = page.iter().find_map(Record::order_id).map(str::to_owned);
        if self.name.is_none() && !page.is_empty() {
            for namesake in &self.namesakes {
                if namesake.is(&self.member, order.as_deref()).await? {
                    output::note(format!(
                        "{} is {namesake}, and is written once",
                        self.member
                    ));
                    return Ok(None);
                }
            }
            self.name = Some(self.find_name().await);
        }
        let (shop, shop_name) = (
            &self.member.shop,
            self.name.as_ref().and_then(|name| name.0.as_deref()),
        );
        let lines = stream::iter(page).map(async |record| {
            let record = record.completed(shop).await?;
            Ok(serde_json::to_string(&Named { record, shop_name })?)
        });
        let lines: Result<_> = lines.buffered(READS_AT_ONCE).try_collect().await;
        Ok(Some(Page {
            lines: lines?,
            order,
        }))
    }

    /// A name is not worth failing for.
    async fn find_name(&self) -> Name {
        let shop = &self.member.shop;
        let name = match self.member.name() {
            Some(stored) => Some(stored.to_owned()),
            None => shop.name().await.ok().flatten(),
        };
        Name(name.or(shop.id().map(str::to_owned)))
    }
}
