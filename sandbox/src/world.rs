//! All that one sandbox remembers.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::builder::SandboxBuilder;
use crate::clock::Clock;
use crate::gateway::Gateway;
use crate::oauth::Grants;
use crate::received::Log;
use crate::script::Script;
use crate::shop::{Messages, Shop};

pub(crate) struct World {
    pub clock: Clock,
    pub grants: Grants,
    pub log: Log,
    pub connections: usize,
    pub messages: Messages,
    pub script: Script,
    shops: [Shop; Gateway::ALL.len()],
    serial: u64,
}

impl World {
    pub fn shop(&mut self, gateway: Gateway) -> &mut Shop {
        &mut self.shops[gateway as usize]
    }

    /// A number that this sandbox has not used before, for request and picture ids.
    pub fn serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

/// One lock covers a call's checks, effect and record, so that the records give the true order.
#[derive(Clone)]
pub(crate) struct SharedWorld(Arc<Mutex<World>>);

impl SharedWorld {
    pub fn new(settings: &SandboxBuilder) -> Self {
        let clock = Clock::default();
        Self(Arc::new(Mutex::new(World {
            shops: Gateway::ALL.map(|gateway| Shop::seeded(gateway, clock.now())),
            clock,
            grants: Grants::new(),
            log: Log::new(settings.keep_received),
            connections: 0,
            messages: Messages::new(settings.redeliver_after),
            script: Script::default(),
            serial: 0,
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for SharedWorld {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("..")
    }
}
