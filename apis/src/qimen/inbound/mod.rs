//! The calls that a warehouse makes to an ERP: confirmations, reports and two questions.
//!
//! A call can arrive twice. Keep each message's `out_biz_code` in the transaction that applies it,
//! and answer a repeat with success. Only what a message would be meaningless without is required.

mod confirmation;
mod progress;
mod query;
mod receipt;
mod stock;

use kaifang::Error;
use kaifang::top::spi::Call;

pub use self::confirmation::{
    Batch, BatchConfirmation, Confirmation, ConfirmedLine, ConfirmedOrder, IssuedDetail,
    IssuedInvoice, IssuedItem, Material, Package, PackedItem,
};
pub use self::progress::{
    DeliverySerials, MissingItem, OrderSerials, ProgressReport, ReportedOrder, ReportedStep,
    ReturnedItem, ReturnedPackage, ReturnedPackages, Serial, SerialsOrder, Shortage, Trouble,
    TroubledLine, Wave, WaveOrder,
};
pub use self::query::{
    FoundOrder, OrderQuery, OrdersAnswer, ReceiverAnswer, ReceiverinfoQuery, RevealedReceiver,
};
pub use self::receipt::{
    ConfirmedEntry, ConfirmedReturn, EntryConfirmation, ReturnConfirmation, ReturnSender,
};
pub use self::stock::{
    AdjustedItem, CountedItem, StockAdjustment, StockChange, StockChanges, StockCount, Transfer,
    TransferredItem, WorkDone, WorkItem,
};

macro_rules! messages {
    ($($(#[$doc:meta])* $method:literal => $variant:ident($content:ty),)*) => {
        /// What a warehouse has to say.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub enum Message {
            $(
                #[doc = concat!("`", $method, "`:")]
                $(#[$doc])*
                $variant(Box<$content>),
            )*
        }

        impl Message {
            /// Reads a verified call, whose method may come with or without `taobao.qimen.` in front.
            ///
            /// `None` is a method that has no binding. Read it into a type of your own with
            /// [`Call::decode`], or answer a failure: a success would lose it.
            pub fn read(call: &Call) -> Result<Option<Self>, Error> {
                let method = call.method();
                Ok(match method.strip_prefix("taobao.qimen.").unwrap_or(method) {
                    $($method => Some(Self::$variant(call.decode()?)),)*
                    _ => None,
                })
            }
        }
    };
}

messages! {
    /// A buyer's order has left. Its shape is assumed to be that of one order of a batch.
    "deliveryorder.confirm" => Delivery(Confirmation),
    /// Several buyers' orders have left.
    "deliveryorder.batchconfirm" => Deliveries(BatchConfirmation),
    /// A stock-out order has left.
    "stockout.confirm" => Stockout(Confirmation),
    /// An entry order's goods have arrived.
    "entryorder.confirm" => Entry(EntryConfirmation),
    /// A return order's goods have come back.
    "returnorder.confirm" => Return(ReturnConfirmation),
    /// Work in the warehouse is done.
    "storeprocess.confirm" => WorkDone(WorkDone),
    /// An order has taken a step.
    "orderprocess.report" => Progress(ProgressReport),
    /// An order cannot be shipped.
    "orderexception.report" => Trouble(Trouble),
    /// An order lacks goods.
    "itemlack.report" => Shortage(Shortage),
    /// The serial numbers of a delivery.
    "sn.report" => DeliverySerials(DeliverySerials),
    /// The serial numbers of any order.
    "order.sn.report" => OrderSerials(OrderSerials),
    /// Orders are picked together.
    "wavenum.report" => Wave(Wave),
    /// Parcels have come back.
    "returnpackage.report" => ReturnedPackages(ReturnedPackages),
    /// Stock was counted.
    "inventory.report" => StockCount(StockCount),
    /// Stock was adjusted.
    "inventory.synchronize.report" => StockAdjustment(StockAdjustment),
    /// Stock has changed.
    "stockchange.report" => StockChanges(StockChanges),
    /// Goods moved between warehouses.
    "transferorder.report" => Transfer(Transfer),
    /// Who is behind an OAID?
    "receiverinfo.query" => ReceiverinfoQuery(ReceiverinfoQuery),
    /// Which orders go to this receiver?
    "order.query" => OrderQuery(OrderQuery),
}
