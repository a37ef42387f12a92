//! From a paid Taobao trade to a shipped parcel, with no buyer's detail decrypted or printed.
//!
//! On the way the buyer changes the address, and the answer that holds the waybill is lost.
//!
//! ```sh
//! cargo run --example parcel
//! ```

use std::error::Error;
use std::time::Duration;

use kaifang::{Client, Timestamp, Top};
use kaifang_apis::orders::Orders;
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_apis::top::shop::UserSellerGet;
use kaifang_apis::top::trade::{Trade, TradeFullinfoGet, TradeStatus};
use kaifang_apis::top::waybill::{
    Application, CloudprintStdtemplatesGet, Contents, Item, Parcel, Recipient, Sender,
    SendingAddress, TradeQuery, Trades, Waybill, WaybillIiGet, WaybillIiQueryByTradecode,
    WaybillIiSearch,
};
use kaifang_sandbox::{Fault, Gateway, Sandbox};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const CARRIER: &str = "ZTO";

/// What every waybill of the shop has in common. It is read once.
struct Desk {
    sender: Sender,
    template_url: String,
    seller_id: u64,
}

#[tokio::main]
async fn main() -> Result<()> {
    let sandbox = Sandbox::start().await?;
    let shop = sandbox.top();
    let desk = set_up(&shop).await?;

    // A buyer paid ten minutes ago, and corrects the address just after the trade is listed.
    let book = sandbox.orders(Gateway::Top);
    let tid = book.add(minutes_ago(10)?);
    sandbox
        .on("taobao.trade.fullinfo.get")
        .once()
        .before(move || {
            book.set_address(tid, "文三路2号", Timestamp::now());
        });
    sandbox
        .on("cainiao.waybill.ii.get")
        .once()
        .fault(Fault::DropAfter);

    let mut orders = Orders::of(&shop).since(minutes_ago(30)?)?;
    while let Some(trade) = orders.next().await {
        let trade = trade?;
        if trade.status == Some(TradeStatus::WaitSellerSendGoods) {
            ship(&shop, &desk, trade.tid.ok_or("a trade has no id")?).await?;
        }
    }

    let order = sandbox
        .orders(Gateway::Top)
        .get(tid)
        .ok_or("the order is gone")?;
    let waybills = sandbox.waybills(tid);
    println!(
        "the platform shows {:?}, with the waybills {waybills:?}",
        order.status()
    );
    assert_eq!(waybills, [order.tracking_number().ok_or("not shipped")?]);
    Ok(())
}

async fn set_up(shop: &Client<Top>) -> Result<Desk> {
    let accounts = WaybillIiSearch::new().cp_code(CARRIER).call(shop).await?;
    let address = (accounts.waybill_apply_subscription_cols.iter())
        .flat_map(|account| &account.branch_account_cols)
        .flat_map(|branch| &branch.shipp_address_cols)
        .find_map(SendingAddress::address);
    let mut sender = Sender::new(
        "沙箱小铺",
        address.ok_or("the shop has no account with the carrier")?,
    );
    sender.phone = Some("0571-88880000".into());

    let carriers = CloudprintStdtemplatesGet::new().call(shop).await?;
    let template_url = (carriers.into_iter())
        .filter(|carrier| carrier.cp_code.as_deref() == Some(CARRIER))
        .flat_map(|carrier| carrier.standard_templates)
        .find_map(|template| template.standard_template_url);
    let seller = UserSellerGet::new(["user_id"]).call(shop).await?.user;
    Ok(Desk {
        sender,
        template_url: template_url.ok_or("the carrier has no template")?,
        seller_id: seller.user_id.ok_or("the seller has no id")?,
    })
}

async fn ship(shop: &Client<Top>, desk: &Desk, tid: u64) -> Result<()> {
    // Since it was listed, the trade may have closed, or its address and so its OAID have changed.
    let read = TradeFullinfoGet::new(Trade::fields(), tid).include_oaid(true);
    let trade = read.call(shop).await?.trade;
    if trade.status != Some(TradeStatus::WaitSellerSendGoods) {
        return Ok(());
    }
    println!("trade {tid} is paid");

    let waybill = take_waybill(shop, desk, tid, &trade).await?;
    // Here `waybill.print_data` would go to Cainiao's printing program, untouched.
    let number = waybill
        .tracking_number()
        .ok_or("the waybill has no number")?;
    let package = Package::new(waybill.carrier().unwrap_or(CARRIER), number);
    let send = AscpLogisticsOfflineSend::new(tid).consign_pkgs([package]);
    send.call(shop).await?;
    println!("shipped under {number}");
    Ok(())
}

async fn take_waybill(shop: &Client<Top>, desk: &Desk, tid: u64, trade: &Trade) -> Result<Waybill> {
    let items = (trade.orders.iter())
        // One line can close while the others go on.
        .filter(|line| line.status == Some(TradeStatus::WaitSellerSendGoods))
        .map(|line| Some(Item::new(line.title.clone()?, line.num?)));
    let items: Vec<Item> = items
        .collect::<Option<_>>()
        .ok_or("a line has no title or quantity")?;
    let parcel = Parcel::new(
        tid.to_string(),
        Trades::new("TB", [tid]),
        Contents::new(items),
        Recipient::of(trade)?,
        &desk.template_url,
        desk.seller_id,
    );
    let request = WaybillIiGet::new(Application::new(CARRIER, desk.sender.clone(), [parcel]));

    // A real system records here that it has asked, so that a restart begins with the lookup too.
    match request.call(shop).await {
        Ok(mut waybills) => Ok(waybills.remove(0)),
        // The waybill may exist, and asking again could take a second.
        Err(error) if error.outcome_unknown() => {
            println!("the answer was lost, so the waybill is looked up");
            let lookup = WaybillIiQueryByTradecode::new().param_list([TradeQuery::new(tid)]);
            let mut rows = lookup.call(shop).await?;
            Ok(rows.remove(0).waybill_cloud_print_response)
        }
        Err(error) => Err(error.into()),
    }
}

fn minutes_ago(minutes: u64) -> Result<Timestamp> {
    let time = Timestamp::now().checked_sub(Duration::from_secs(minutes * 60));
    Ok(time.ok_or("the clock is far off")?)
}
