//! A shop on one platform, and the trait that hides which platform that is.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use kaifang::{Client, Endpoint, Error, Timestamp};
use tokio::sync::OnceCell;

use super::locks::Locks;
use super::row::Original;
use super::stock::Index;
use super::waybill::Accounts;
use super::{
    Ability, Marketplace, Order, Refund, ShipError, Shipment, Shipped, Shop, Sku, StockError,
    Waybill, WaybillRequest, invalid,
};
use crate::orders::{Orders, OrdersBuilder};

/// The client, and all that the clones of a [`Shop`] share.
pub(super) struct Served<P> {
    pub client: Client<P>,
    pub id: Option<String>,
    pub order_locks: Locks,
    pub code_locks: Locks,
    pub carriers: OnceCell<Vec<(String, String)>>,
    pub index: Index,
    pub accounts: Accounts,
}

impl<P: Marketplace> Served<P> {
    pub fn new(client: Client<P>, id: Option<String>) -> Self {
        Self {
            client,
            id,
            order_locks: Locks::default(),
            code_locks: Locks::default(),
            carriers: OnceCell::new(),
            index: Index::default(),
            accounts: Accounts::default(),
        }
    }

    pub fn require(ability: Ability) -> Result<(), Error> {
        if P::endpoints(ability).is_empty() {
            return Err(ability.lacking(P::NAME));
        }
        Ok(())
    }

    fn name_on<T: Send + 'static>(&self, rows: OrdersBuilder<Shop, T>) -> OrdersBuilder<Shop, T> {
        match (&self.id, self.client.shop_id()) {
            (Some(id), None) => rows.shop_name(id),
            _ => rows,
        }
    }

    /// One order as it stands, in both forms.
    pub async fn read(&self, id: &str) -> Result<(Arc<P::Order>, Order), Error> {
        if id.is_empty() {
            return Err(invalid("the order's id is blank"));
        }
        // A read changes nothing, so its failure leaves no doubt about a write that was to follow.
        let row = Arc::new(
            P::order(&self.client, id)
                .await
                .map_err(Error::with_outcome_known)?,
        );
        Ok((Arc::clone(&row), convert::<P>(row, self.id.clone())))
    }

    /// As `read`, but only the very order that was named will do, and not one that contains it.
    pub async fn read_to_write(&self, id: &str) -> Result<(Arc<P::Order>, Order), Error> {
        let (row, order) = self.read(id).await?;
        if order.id != id {
            let (platform, other) = (P::NAME, &order.id);
            return Err(invalid(format!(
                "{platform} answered for the id {id:?} with the order {other:?}"
            )));
        }
        Ok((row, order))
    }
}

fn convert<P: Marketplace>(row: Arc<P::Order>, shop: Option<String>) -> Order {
    let mut order = P::convert(&row);
    order.settle();
    (order.shop, order.original) = (shop, Original::new(row));
    order
}

pub(super) trait AnyShop: Send + Sync {
    fn platform(&self) -> &'static str;
    fn id(&self) -> Option<&str>;
    fn client(&self) -> &dyn Any;
    fn now(&self) -> Timestamp;
    fn flush_tokens(&self, patience: Duration) -> BoxFuture<'_, Result<(), Error>>;
    fn named(&self, id: String) -> Arc<dyn AnyShop>;
    fn endpoints(&self, ability: Ability) -> Vec<Endpoint>;
    fn name(&self) -> BoxFuture<'_, Result<Option<String>, Error>>;
    fn probe(&self, ability: Ability) -> BoxFuture<'_, Result<(), Error>>;
    fn orders(&self) -> OrdersBuilder<Shop, Order>;
    fn refunds(&self) -> OrdersBuilder<Shop, Refund>;
    fn order<'a>(&'a self, id: &'a str) -> BoxFuture<'a, Result<Order, Error>>;
    fn ship(&self, shipment: Shipment) -> BoxFuture<'_, Result<Shipped, ShipError>>;
    fn set_stock<'a>(
        &'a self,
        code: &'a str,
        quantity: u32,
    ) -> BoxFuture<'a, Result<Vec<Sku>, StockError>>;
    fn waybill(&self, request: WaybillRequest) -> BoxFuture<'_, Result<Waybill, ShipError>>;
}

impl<P: Marketplace> AnyShop for Served<P> {
    fn platform(&self) -> &'static str {
        P::NAME
    }

    fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    fn client(&self) -> &dyn Any {
        &self.client
    }

    fn now(&self) -> Timestamp {
        self.client.now()
    }

    fn flush_tokens(&self, patience: Duration) -> BoxFuture<'_, Result<(), Error>> {
        self.client.flush_tokens(patience).boxed()
    }

    fn named(&self, id: String) -> Arc<dyn AnyShop> {
        Arc::new(Self::new(self.client.clone(), Some(id)))
    }

    fn endpoints(&self, ability: Ability) -> Vec<Endpoint> {
        P::endpoints(ability)
    }

    fn name(&self) -> BoxFuture<'_, Result<Option<String>, Error>> {
        P::name_of(&self.client).boxed()
    }

    fn probe(&self, ability: Ability) -> BoxFuture<'_, Result<(), Error>> {
        P::probe(&self.client, ability).boxed()
    }

    fn orders(&self) -> OrdersBuilder<Shop, Order> {
        let shop = self.id.clone();
        self.name_on(
            Orders::of(&self.client).map_rows(move |row| convert::<P>(Arc::new(row), shop.clone())),
        )
    }

    fn refunds(&self) -> OrdersBuilder<Shop, Refund> {
        let Some(list) = P::refunds(&self.client) else {
            return OrdersBuilder::failing(Ability::Refunds.lacking(P::NAME));
        };
        let shop = self.id.clone();
        self.name_on(list.0.map_rows(move |refund| Refund {
            shop: shop.clone(),
            ..refund
        }))
    }

    fn order<'a>(&'a self, id: &'a str) -> BoxFuture<'a, Result<Order, Error>> {
        Box::pin(async move {
            let (_, mut order) = self.read(id.trim()).await?;
            P::complete(&self.client, &mut order).await?;
            order.settle();
            Ok(order)
        })
    }

    fn ship(&self, shipment: Shipment) -> BoxFuture<'_, Result<Shipped, ShipError>> {
        self.send(shipment).boxed()
    }

    fn set_stock<'a>(
        &'a self,
        code: &'a str,
        quantity: u32,
    ) -> BoxFuture<'a, Result<Vec<Sku>, StockError>> {
        self.restock(code.trim(), quantity).boxed()
    }

    fn waybill(&self, request: WaybillRequest) -> BoxFuture<'_, Result<Waybill, ShipError>> {
        self.label(request).boxed()
    }
}
