//! Qimen (奇门): what an ERP asks of a warehouse, and the [`inbound`] calls that the warehouse makes back.
//!
//! A request also implements `Deserialize`, so that a warehouse's server can read it from a call.

pub mod delivery;
pub mod entry;
pub mod inbound;
pub mod inventory;
pub mod item;
pub mod order;
pub mod returns;
pub mod stockout;

mod codes;
mod list;
mod party;

pub use self::codes::{ActionType, InventoryType, ItemType, OrderType, Status, YesNo};
pub use self::party::{Party, RelatedOrder};

endpoints! {
    delivery::{DeliveryorderCreate},
    entry::{EntryorderCreate},
    inventory::{InventoryQuery},
    item::{ItemsSynchronize, SingleitemSynchronize},
    order::{OrderCancel, OrderprocessQuery},
    returns::{ReturnorderCreate},
    stockout::{StockoutCreate},
}
