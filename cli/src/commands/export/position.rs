//! How far an export has come.

use std::{collections::BTreeMap, time::Duration};

use kaifang::Timestamp;
use kaifang_apis::orders::Checkpoint;
use serde::{Deserialize, Serialize};

/// Release 0.1 held back five minutes, and did not write down that a run had stopped for that.
const OLD_HOLD_BACK: Duration = Duration::from_mins(6);

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Position {
    /// That of an export in a platform's own columns.
    #[serde(skip_serializing_if = "Option::is_none")]
    checkpoint: Option<Checkpoint>,
    /// Those of an export in the common columns, by their keys.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub shops: BTreeMap<String, ShopPosition>,
    /// Whether the last run read all that it could, and did not fail or get killed.
    pub caught_up: Option<bool>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct ShopPosition {
    /// None until a page of the shop has been read.
    pub checkpoint: Option<Checkpoint>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token_sha256: Option<String>,
    /// One of its orders that is in the export, by which another token of the shop can be told.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written_order: Option<String>,
    /// It turned out to be another of the export's shops, whose rows must not come twice.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_repeat: bool,
}

impl Position {
    /// The checkpoint of the shop with this key, or of the only one.
    pub fn of(&mut self, key: Option<&str>) -> &mut Option<Checkpoint> {
        match key {
            Some(key) => &mut self.shops.entry(key.to_owned()).or_default().checkpoint,
            None => &mut self.checkpoint,
        }
    }

    fn checkpoints(&self) -> impl Iterator<Item = Option<&Checkpoint>> {
        let only = self.shops.is_empty().then_some(self.checkpoint.as_ref());
        let several = self.shops.values().filter(|shop| !shop.is_repeat);
        let several = several.map(|shop| shop.checkpoint.as_ref());
        several.chain(only)
    }

    pub fn is_finished(&self) -> bool {
        self.checkpoints()
            .all(|at| at.is_some_and(Checkpoint::is_finished))
    }

    /// The time before which every shop has been read, once each has been begun.
    pub fn reached(&self) -> Option<Timestamp> {
        self.checkpoints()
            .map(|at| at.map(Checkpoint::reached))
            .min()?
    }

    /// Whether nothing but the hold-back keeps the export from `end`, if anything does.
    pub fn is_caught_up(&self, end: Timestamp) -> bool {
        self.caught_up.unwrap_or_else(|| {
            let held_back = self.reached().and_then(|at| at.checked_add(OLD_HOLD_BACK));
            held_back >= Some(end)
        })
    }
}
