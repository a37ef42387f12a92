//! The codes that ERPs and warehouses share. Each set is open, since firms add their own.

use kaifang::open_enum;

/// A flag, which is `Y` or `N`.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum YesNo {
    /// Yes.
    #[open_enum(value = "Y")]
    Yes,
    /// No.
    #[open_enum(value = "N")]
    No,
}

/// What to do with an item.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionType {
    /// Add it.
    #[open_enum(value = "add")]
    Add,
    /// Update it.
    #[open_enum(value = "update")]
    Update,
}

/// The kinds of item (商品类型).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ItemType {
    /// An ordinary item.
    #[open_enum(value = "ZC")]
    Normal,
    /// One sold through distributors.
    #[open_enum(value = "FX")]
    Distributed,
    /// A bundle of others.
    #[open_enum(value = "ZH")]
    Bundle,
    /// A gift.
    #[open_enum(value = "ZP")]
    Gift,
    /// Packaging.
    #[open_enum(value = "BC")]
    Packaging,
    /// A consumable.
    #[open_enum(value = "HC")]
    Consumable,
    /// Auxiliary material.
    #[open_enum(value = "FL")]
    Auxiliary,
    /// A virtual item.
    #[open_enum(value = "XN")]
    Virtual,
    /// An accessory.
    #[open_enum(value = "FS")]
    Accessory,
    /// Defective goods.
    #[open_enum(value = "CC")]
    Defective,
    /// None of these.
    #[open_enum(value = "OTHER")]
    Miscellaneous,
}

/// The states that goods can be in (库存类型).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum InventoryType {
    /// Fit to sell (正品).
    #[open_enum(value = "ZP")]
    Sound,
    /// Defective (残次).
    #[open_enum(value = "CC")]
    Defective,
    /// Damaged in themselves (机损).
    #[open_enum(value = "JS")]
    Broken,
    /// With a damaged box (箱损).
    #[open_enum(value = "XS")]
    BoxDamaged,
    /// On their way (在途).
    #[open_enum(value = "ZT")]
    InTransit,
}

/// The kinds of order (单据类型).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderType {
    /// Delivery: a buyer's order.
    #[open_enum(value = "JYCK")]
    Sale,
    /// Delivery: the new goods of an exchange.
    #[open_enum(value = "HHCK")]
    ExchangeOut,
    /// Delivery: goods sent again.
    #[open_enum(value = "BFCK")]
    Reshipment,
    /// Stock-out: an ordinary one.
    #[open_enum(value = "PTCK")]
    PlainOut,
    /// Stock-out: to another warehouse.
    #[open_enum(value = "DBCK")]
    TransferOut,
    /// Stock-out: to a trade customer.
    #[open_enum(value = "B2BCK")]
    TradeOut,
    /// Stock-out: back to the supplier.
    #[open_enum(value = "CGTH")]
    SupplierReturn,
    /// Stock-out: on paper only.
    #[open_enum(value = "XNCK")]
    VirtualOut,
    /// Stock-out: to Vipshop (唯品会).
    #[open_enum(value = "JITCK")]
    VipshopOut,
    /// Delivery or stock-out: any other.
    #[open_enum(value = "QTCK")]
    OtherOut,
    /// Entry: goods that were bought.
    #[open_enum(value = "CGRK")]
    Purchase,
    /// Entry: goods that were made.
    #[open_enum(value = "SCRK")]
    Production,
    /// Entry: goods that were drawn for use (领用).
    #[open_enum(value = "LYRK")]
    Requisition,
    /// Entry: defective goods.
    #[open_enum(value = "CCRK")]
    DefectiveIn,
    /// Entry: from another warehouse.
    #[open_enum(value = "DBRK")]
    TransferIn,
    /// Entry: from a trade customer.
    #[open_enum(value = "B2BRK")]
    TradeIn,
    /// Entry: on paper only.
    #[open_enum(value = "XNRK")]
    VirtualIn,
    /// Entry: sold goods that came back (销退).
    #[open_enum(value = "XTRK")]
    SalesReturn,
    /// Entry: any other.
    #[open_enum(value = "QTRK")]
    OtherIn,
    /// Return: for a refund.
    #[open_enum(value = "THRK")]
    Return,
    /// Return: the old goods of an exchange.
    #[open_enum(value = "HHRK")]
    ExchangeIn,
    /// A handover of returned parcels.
    #[open_enum(value = "THPL")]
    ReturnHandover,
    /// Work in the warehouse.
    #[open_enum(value = "CNJG")]
    Work,
}

/// How far an order has come.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Not yet begun.
    #[open_enum(value = "NEW")]
    New,
    /// The warehouse has taken it.
    #[open_enum(value = "ACCEPT")]
    Accepted,
    /// The warehouse has refused it.
    #[open_enum(value = "REJECT")]
    Rejected,
    /// Its papers are printed.
    #[open_enum(value = "PRINT")]
    Printed,
    /// Its goods are picked.
    #[open_enum(value = "PICK")]
    Picked,
    /// They are checked.
    #[open_enum(value = "CHECK")]
    Checked,
    /// They are packed.
    #[open_enum(value = "PACKAGE")]
    Packed,
    /// The parcel is weighed.
    #[open_enum(value = "WEIGH")]
    Weighed,
    /// It awaits the carrier.
    #[open_enum(value = "READY")]
    Ready,
    /// Some of the goods have left.
    #[open_enum(value = "PARTDELIVERED")]
    PartlyShipped,
    /// All have left.
    #[open_enum(value = "DELIVERED")]
    Shipped,
    /// The receiver has signed for them.
    #[open_enum(value = "SIGN")]
    Signed,
    /// The receiver has refused them.
    #[open_enum(value = "REFUSE")]
    Refused,
    /// Some of the goods have arrived in the warehouse.
    #[open_enum(value = "PARTFULFILLED")]
    PartlyReceived,
    /// All have arrived.
    #[open_enum(value = "FULFILLED")]
    Received,
    /// Something has gone wrong.
    #[open_enum(value = "EXCEPTION")]
    Exception,
    /// It is closed.
    #[open_enum(value = "CLOSED")]
    Closed,
    /// It is cancelled.
    #[open_enum(value = "CANCELED")]
    Cancelled,
    /// It could not be cancelled.
    #[open_enum(value = "CANCELEDFAIL")]
    CancellationFailed,
    /// The carrier has stopped the parcel.
    #[open_enum(value = "TMSCANCELED")]
    Intercepted,
    /// The carrier could not stop it.
    #[open_enum(value = "TMSCANCELFAILED")]
    InterceptionFailed,
    /// None of these.
    #[open_enum(value = "OTHER")]
    Miscellaneous,
}
