//! The states and kinds of a trade.

use kaifang::open_enum;

/// How far a trade, or one of its lines, has come.
#[open_enum(rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum TradeStatus {
    /// Placed, with no Alipay payment set up yet.
    TradeNoCreatePay,
    /// Waiting for the buyer to pay.
    WaitBuyerPay,
    /// An international card payment is being confirmed.
    PayPending,
    /// Under a pay-nothing-now contract (0元购).
    WaitPreAuthConfirm,
    /// Paid, but not to be shipped yet, as while a group purchase fills.
    PaidForbidConsign,
    /// Paid, and waiting to be shipped.
    WaitSellerSendGoods,
    /// Partly shipped.
    SellerConsignedPart,
    /// Shipped, and waiting for the buyer to confirm.
    WaitBuyerConfirmGoods,
    /// Signed for, when paying on delivery.
    TradeBuyerSigned,
    /// Completed.
    TradeFinished,
    /// Closed by a refund.
    TradeClosed,
    /// Closed before payment.
    TradeClosedByTaobao,
}

/// A kind of trade.
#[open_enum(rename_all = "snake_case")]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum TradeType {
    /// A sale at a fixed price (一口价).
    Fixed,
    /// An auction.
    Auction,
    /// In a request, fixed-price sales and auctions together.
    GuaranteeTrade,
    /// Paid in stages, as in a presale.
    Step,
    /// From an entry-level Wangdian shop (旺店入门版).
    IndependentSimpleTrade,
    /// From a standard Wangdian shop (旺店标准版).
    IndependentShopTrade,
    /// Delivered automatically.
    AutoDelivery,
    /// A direct top-up (直冲).
    Ec,
    /// Paid on delivery.
    Cod,
    /// Through a distributor (分销).
    Fenxiao,
    /// Goods inside a game.
    GameEquipment,
    /// Through `ShopEX`.
    ShopexTrade,
    /// Through net.cn (万网).
    NetcnTrade,
    /// From outside Taobao.
    ExternalTrade,
    /// Paid straight to the seller.
    InstantTrade,
    /// Paid on delivery, to a large merchant.
    #[open_enum(value = "b2c_cod")]
    B2cCod,
    /// A hotel booking.
    HotelTrade,
    /// From the supermarket.
    SuperMarketTrade,
    /// From the supermarket, paid on delivery.
    SuperMarketCodTrade,
    /// Through Taohua (淘花网).
    Taohua,
    /// A takeaway.
    Waimai,
    /// Made in a physical shop.
    #[open_enum(value = "o2o_offlinetrade")]
    O2oOfflineTrade,
    /// Needing no payment.
    Nopaid,
    /// An electronic voucher.
    Eticket,
    /// From Tmall Global.
    #[open_enum(value = "tmall_i18n")]
    TmallI18n,
    /// Insurance.
    InsurancePlus,
    /// A fund.
    Finance,
    /// Under a pay-nothing-now contract (0元购).
    PreAuthType,
    /// From Lazada.
    Lazada,
}

impl TradeType {
    /// Every kind that TOP's lists can be asked for. It has no wildcard, and a list that names no
    /// kinds silently leaves most of them out.
    pub fn all() -> impl Iterator<Item = Self> {
        [
            Self::Fixed,
            Self::Auction,
            Self::GuaranteeTrade,
            Self::Step,
            Self::IndependentSimpleTrade,
            Self::IndependentShopTrade,
            Self::AutoDelivery,
            Self::Ec,
            Self::Cod,
            Self::Fenxiao,
            Self::GameEquipment,
            Self::ShopexTrade,
            Self::NetcnTrade,
            Self::ExternalTrade,
            Self::InstantTrade,
            Self::B2cCod,
            Self::HotelTrade,
            Self::SuperMarketTrade,
            Self::SuperMarketCodTrade,
            Self::Taohua,
            Self::Waimai,
            Self::O2oOfflineTrade,
            Self::Nopaid,
            Self::Eticket,
            Self::TmallI18n,
            Self::InsurancePlus,
            Self::Finance,
            Self::PreAuthType,
            Self::Lazada,
        ]
        .into_iter()
    }
}

/// Which sides have rated a trade.
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RateStatus {
    /// The buyer has not.
    #[open_enum(value = "RATE_UNBUYER")]
    BuyerHasNot,
    /// The seller has not.
    #[open_enum(value = "RATE_UNSELLER")]
    SellerHasNot,
    /// Only the buyer has.
    #[open_enum(value = "RATE_BUYER_UNSELLER")]
    BuyerOnly,
    /// Only the seller has.
    #[open_enum(value = "RATE_UNBUYER_SELLER")]
    SellerOnly,
    /// Both have.
    #[open_enum(value = "RATE_BUYER_SELLER")]
    Both,
}

/// The colour of the seller's flag on a trade (旗帜).
#[open_enum]
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flag {
    /// Grey, which is no flag.
    Grey = 0,
    /// Red.
    Red = 1,
    /// Yellow.
    Yellow = 2,
    /// Green.
    Green = 3,
    /// Blue.
    Blue = 4,
    /// Purple, which TOP also calls pink.
    Purple = 5,
    /// Orange.
    Orange = 6,
    /// Light blue.
    LightBlue = 7,
    /// Light pink.
    LightPink = 8,
    /// Dark green.
    DarkGreen = 9,
    /// Peach.
    Peach = 10,
}
