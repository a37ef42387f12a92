//! All that one sandbox remembers.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::builder::SandboxBuilder;
use crate::clock::{Clock, SECOND};
use crate::custom::Adapter;
use crate::gateway::{BUILT_IN, Gateway, Protocol};
use crate::oauth::Grants;
use crate::received::Log;
use crate::script::Script;
use crate::shop::Shop;

pub(crate) struct World {
    pub clock: Clock,
    pub grants: Grants,
    pub log: Log,
    pub connections: usize,
    pub redeliver_after: Duration,
    pub script: Script,
    /// The shop that the call being answered speaks for.
    pub caller: Option<String>,
    /// What all shops of a gateway share, unless they have been given their own.
    shops: HashMap<Gateway, Shop>,
    named_shops: HashMap<(Gateway, String), Shop>,
    states: HashMap<TypeId, Box<dyn Any + Send>>,
    serial: u64,
}

impl World {
    /// The shop of the call being answered.
    pub fn shop(&mut self, gateway: Gateway) -> &mut Shop {
        self.shop_named(gateway, self.caller.clone().as_deref())
    }

    pub fn shop_named(&mut self, gateway: Gateway, name: Option<&str>) -> &mut Shop {
        if let Some(own) =
            name.and_then(|name| self.named_shops.get_mut(&(gateway, name.to_owned())))
        {
            return own;
        }
        // A test may ask for the custom gateway's shop without having given one.
        let unserved = || Shop::seeded(SECOND, self.clock.now());
        self.shops.entry(gateway).or_insert_with(unserved)
    }

    /// As [`shop`](Self::shop), for reading.
    pub fn served_shop(&self, gateway: Gateway) -> Option<&Shop> {
        let own = self
            .caller
            .clone()
            .and_then(|name| self.named_shops.get(&(gateway, name)));
        own.or_else(|| self.shops.get(&gateway))
    }

    /// Gives the shop with this name data of its own, if it has none.
    pub fn open_shop(&mut self, gateway: Gateway, name: &str) {
        let resolution = self.shop_named(gateway, None).orders.resolution();
        let (number, now) = (self.named_shops.len() as u64 + 1, self.clock.now());
        let own = self.named_shops.entry((gateway, name.to_owned()));
        own.or_insert_with(|| Shop::numbered(number, resolution, now));
    }

    /// What one gateway alone keeps, such as a queue of messages, found by its type.
    pub fn state<T: Default + Send + 'static>(&mut self) -> &mut T {
        let state = self.states.entry(TypeId::of::<T>());
        let state = state.or_insert_with(|| Box::new(T::default()));
        state.downcast_mut().expect("filed under its own type")
    }

    /// A number that this sandbox has not used before, for request and picture ids.
    pub fn serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

/// One lock covers a call's checks, effect and record, so that the records give the true order.
#[derive(Clone)]
pub(crate) struct SharedWorld {
    world: Arc<Mutex<World>>,
    custom: Option<Adapter>,
}

impl SharedWorld {
    pub fn new(settings: &SandboxBuilder) -> Self {
        let custom = settings.custom.first().cloned();
        let (clock, mut grants, mut shops) = (Clock::default(), Grants::default(), HashMap::new());
        for (gateway, protocol) in gateways(custom.as_ref()) {
            shops.insert(gateway, Shop::seeded(protocol.resolution(), clock.now()));
            if let Some(token) = protocol.fixed_token() {
                grants.fix(gateway, token);
            }
        }
        let world = Arc::new(Mutex::new(World {
            clock,
            grants,
            log: Log::new(settings.keep_received),
            connections: 0,
            redeliver_after: settings.redeliver_after,
            script: Script::default(),
            caller: None,
            shops,
            named_shops: HashMap::new(),
            states: HashMap::new(),
            serial: 0,
        }));
        Self { world, custom }
    }

    pub fn lock(&self) -> MutexGuard<'_, World> {
        self.world.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn protocols(&self) -> impl Iterator<Item = &dyn Protocol> {
        gateways(self.custom.as_ref()).map(|(_, protocol)| protocol)
    }
}

/// The custom one goes first, so that it may use a path that a built-in one has too.
fn gateways(custom: Option<&Adapter>) -> impl Iterator<Item = (Gateway, &dyn Protocol)> {
    let custom = custom.map(|adapter| (Gateway::Custom, adapter as &dyn Protocol));
    custom.into_iter().chain(BUILT_IN.iter().copied())
}

impl std::fmt::Debug for SharedWorld {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("..")
    }
}
