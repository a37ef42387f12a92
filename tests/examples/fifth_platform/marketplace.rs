//! Lantern, for `Shop::new`. It has orders and shipping.

use kaifang::{Client, Endpoint, Error, Request};
use kaifang_apis::shop::marketplace::{Packed, number};
use kaifang_apis::shop::{self, Ability, Carrier, Marketplace, Parcel, Status};

use crate::lantern::Lantern;
use crate::requests::{Order, OrderGet, OrderList, OrderShip};

impl Marketplace for Lantern {
    const NAME: &'static str = "lantern";
    const CARRIERS: &'static [(Carrier, &'static str)] = &[(Carrier::Sf, "sf-express")];

    fn endpoints(ability: Ability) -> Vec<Endpoint> {
        match ability {
            Ability::Orders => vec![OrderList::ENDPOINT, OrderGet::ENDPOINT],
            Ability::Ship => vec![OrderShip::ENDPOINT, OrderGet::ENDPOINT],
            _ => Vec::new(),
        }
    }

    fn convert(row: &Order) -> shop::Order {
        let number = row.tracking_number.as_deref();
        let status = match (row.awaits_shipping, number) {
            (true, _) => Status::ToShip,
            (false, Some(_)) => Status::Shipped,
            (false, None) => Status::Unknown,
        };
        let mut order = shop::Order::new(Self::NAME, row.id.to_string(), status);
        order.changed_at = Some(row.changed_at);
        order.parcels.push(Parcel::new(None, number));
        order
    }

    async fn order(client: &Client<Self>, id: &str) -> Result<Order, Error> {
        OrderGet::new(number("an order's id", id)?)
            .call(client)
            .await
    }

    async fn ship(
        client: &Client<Self>,
        row: &Order,
        _: &Packed<'_>,
        carrier: &str,
        number: &str,
    ) -> Result<(), Error> {
        OrderShip::new(row.id, carrier, number).call(client).await
    }
}
