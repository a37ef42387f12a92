//! A platform whose shops are [`Shop`]s, with its type hidden.

use anyhow::Result;
use futures_util::future::LocalBoxFuture;
use kaifang::{Client, Error, Timestamp, oauth::ShopInfo};
use kaifang_apis::shop::{self, Shop};

use crate::store::{Caller, Connection};

type Connect = Box<dyn Fn(&Connection) -> Result<Box<dyn Shops>>>;

/// All that `orders all`, `ship`, `stock` and `doctor` need of a platform.
pub struct Marketplace(Connect);

impl Marketplace {
    /// `app` makes the app that the environment describes.
    pub fn new<P: shop::Marketplace>(app: fn() -> Result<P>) -> Self {
        Self(Box::new(move |connection| {
            Ok(Box::new(connection.app(app()?)?))
        }))
    }

    pub fn connect(&self, connection: &Connection) -> Result<Box<dyn Shops>> {
        self.0(connection)
    }
}

/// The shops of one app, which share its connections and its limits.
pub trait Shops {
    fn shop(&self, caller: &Caller) -> Shop;

    fn stored(&self) -> LocalBoxFuture<'_, Result<Vec<ShopInfo>, Error>>;

    /// The present, as far as the gateway's replies have shown it.
    fn now(&self) -> Timestamp;
}

impl<P: shop::Marketplace> Shops for Client<P> {
    fn shop(&self, caller: &Caller) -> Shop {
        Shop::new(caller.of(self))
    }

    fn stored(&self) -> LocalBoxFuture<'_, Result<Vec<ShopInfo>, Error>> {
        Box::pin(self.shops())
    }

    fn now(&self) -> Timestamp {
        self.now()
    }
}
