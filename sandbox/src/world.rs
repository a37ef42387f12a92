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
    shops: HashMap<Gateway, Shop>,
    states: HashMap<TypeId, Box<dyn Any + Send>>,
    serial: u64,
}

impl World {
    pub fn shop(&mut self, gateway: Gateway) -> &mut Shop {
        // A test may ask for the custom gateway's shop without having given one.
        let unserved = || Shop::seeded(SECOND, self.clock.now());
        self.shops.entry(gateway).or_insert_with(unserved)
    }

    /// The shop of a gateway that is being served, for reading.
    pub fn served_shop(&self, gateway: Gateway) -> Option<&Shop> {
        self.shops.get(&gateway)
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
            shops,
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
