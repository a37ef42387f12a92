//! A small order system for Taobao shops: the code of `docs/guide.md`, run against the sandbox.
//!
//! ```sh
//! cargo run --example guide
//! ```

use std::path::Path;
use std::pin::pin;
use std::time::Duration;

use kaifang::store::SqliteStore;
use kaifang::{Client, ErrorKind, Timestamp, Top, oauth};
use kaifang_apis::orders::Orders;
use kaifang_apis::top::logistics::{AscpLogisticsOfflineSend, Package};
use kaifang_apis::top::refund::RefundStatus;
use kaifang_apis::top::trade::{Order, Trade, TradeFullinfoGet, TradeStatus};
use kaifang_sandbox::credentials::{TOP_KEY, TOP_SECRET};
use kaifang_sandbox::{Fault, Sandbox, seed};
use rusqlite::{Connection, OptionalExtension, params};

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const WEEK: Duration = Duration::from_secs(7 * 24 * 60 * 60);
const PAUSE: Duration = Duration::from_secs(60);

async fn connect(gateway: &str, folder: &Path) -> Result<Client<Top>> {
    let app = Client::builder(Top::new(TOP_KEY, TOP_SECRET))
        .base_url(gateway)
        .store(SqliteStore::open(folder.join("tokens.db")).await?);
    Ok(app.build()?)
}

/// Gives the URL to send the seller to, and the state to keep in the seller's session.
fn invite(app: &Client<Top>) -> Result<oauth::Consent> {
    Ok(app.consent("https://erp.example.com/callback").build()?)
}

/// Handles `/callback?code=..&state=..`, and gives the shop's id.
async fn callback(app: &Client<Top>, kept: &str, state: &str, code: &str) -> Result<String> {
    oauth::check_state(kept, state)?;
    Ok(app.exchange_code(code).await?.id().to_owned())
}

const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS checkpoints (shop TEXT PRIMARY KEY, checkpoint TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS trades (tid TEXT PRIMARY KEY, shop TEXT, status TEXT, payment TEXT);
    CREATE TABLE IF NOT EXISTS parcels (
        tid TEXT PRIMARY KEY, shop TEXT, carrier TEXT, number TEXT, outcome TEXT);";

async fn sync(app: &Client<Top>, shop: &str, db: &mut Connection) -> Result<()> {
    let find = "SELECT checkpoint FROM checkpoints WHERE shop = ?";
    let saved: Option<String> = db.query_row(find, [shop], |row| row.get(0)).optional()?;
    let reader = Orders::of(&app.shop(shop)).fields(["tid", "status", "payment"]);
    let mut orders = match saved {
        Some(checkpoint) => reader.resume(checkpoint.parse()?)?,
        None => reader.since(Timestamp::now().checked_sub(WEEK).ok_or("no such time")?)?,
    };
    while let Some(page) = orders.next_page().await {
        let transaction = db.transaction()?;
        for trade in page? {
            let tid = trade.tid.ok_or("a trade has no id")?.to_string();
            let status = trade.status.map(|status| status.to_string());
            let payment = trade.payment.map(|yuan| yuan.to_string());
            let put = "REPLACE INTO trades VALUES (?, ?, ?, ?)";
            transaction.execute(put, params![tid, shop, status, payment])?;
        }
        let put = "REPLACE INTO checkpoints VALUES (?, ?)";
        transaction.execute(put, [shop, &orders.checkpoint().to_string()])?;
        transaction.commit()?;
    }
    Ok(())
}

/// Tells the platform of a parcel, and says what came of it.
async fn ship(shop: &Client<Top>, tid: u64, parcel: Package) -> Result<String, kaifang::Error> {
    let read = TradeFullinfoGet::new(Trade::fields(), tid);
    let Trade { status, orders, .. } = read.call(shop).await?.trade;
    let has_our_number = |line: &Order| line.invoice_no.as_ref() == Some(&parcel.out_sid);
    let has_refund = |line: &Order| {
        let status = line.refund_status.as_ref();
        !matches!(status, Some(RefundStatus::NoRefund | RefundStatus::Closed))
    };
    if orders.iter().any(has_our_number) {
        return Ok("shipped".into());
    }
    if status != Some(TradeStatus::WaitSellerSendGoods) || orders.iter().any(has_refund) {
        return Ok("held: the trade has changed".into());
    }
    let send = AscpLogisticsOfflineSend::new(tid).consign_pkgs([parcel]);
    send.call(shop).await?;
    Ok("shipped".into())
}

async fn ship_all(app: &Client<Top>, shop: &str, db: &Connection) -> Result<()> {
    let find = "SELECT tid, carrier, number FROM parcels WHERE shop = ? AND outcome IS NULL";
    let packed: Vec<(String, String, String)> = db
        .prepare(find)?
        .query_map([shop], |row| row.try_into())?
        .collect::<Result<_, _>>()?;
    for (tid, carrier, number) in packed {
        let parcel = Package::new(carrier, number);
        let outcome = match ship(&app.shop(shop), tid.parse()?, parcel).await {
            Ok(outcome) => outcome,
            Err(error) if remedy(&error) == Remedy::ChangeTheRequest => format!("held: {error}"),
            Err(error) => {
                report(shop, &error);
                continue;
            }
        };
        let put = "UPDATE parcels SET outcome = ? WHERE tid = ?";
        db.execute(put, [outcome, tid])?;
    }
    Ok(())
}

#[derive(Debug, PartialEq)]
enum Remedy {
    AskForConsent,
    WaitForNextRound,
    ChangeTheRequest,
    CallAnEngineer,
}

fn remedy(error: &kaifang::Error) -> Remedy {
    match error.kind() {
        _ if error.needs_consent() => Remedy::AskForConsent,
        ErrorKind::RateLimited
        | ErrorKind::QuotaExhausted
        | ErrorKind::Unavailable
        | ErrorKind::Transport => Remedy::WaitForNextRound,
        ErrorKind::Rejected if error.outcome_unknown() => Remedy::WaitForNextRound,
        ErrorKind::Rejected | ErrorKind::InvalidRequest => Remedy::ChangeTheRequest,
        _ => Remedy::CallAnEngineer,
    }
}

fn report(who: &str, error: &kaifang::Error) {
    println!("{who}: {:?}: {error}", remedy(error));
}

/// A failed call costs a round at most. Any other failure, such as a full disk, ends the work.
fn survive(who: &str, result: Result<()>) -> Result<()> {
    if let Err(error) = result {
        report(who, &*error.downcast::<kaifang::Error>()?);
    }
    Ok(())
}

async fn round(app: &Client<Top>, db: &mut Connection) -> Result<()> {
    for shop in app.shops().await? {
        survive(shop.id(), sync(app, shop.id(), db).await)?;
        ship_all(app, shop.id(), db).await?;
    }
    Ok(())
}

async fn serve(app: &Client<Top>, db: &mut Connection, stop: impl Future) -> Result<()> {
    let mut stop = pin!(stop);
    loop {
        let result = survive("the app", round(app, db).await);
        if result.is_err() || tokio::time::timeout(PAUSE, &mut stop).await.is_ok() {
            app.flush_tokens(Duration::from_secs(60)).await?;
            return result;
        }
    }
}

/// What `main` plays the seller and the warehouse on.
struct Stage {
    sandbox: Sandbox,
    app: Client<Top>,
    db: Connection,
    _folder: tempfile::TempDir,
}

const SHOP: &str = "tea-shop";

impl Stage {
    /// A shop that has just consented.
    async fn new() -> Result<Self> {
        let (sandbox, folder) = (Sandbox::start().await?, tempfile::tempdir()?);
        let app = connect(sandbox.url(), folder.path()).await?;
        let db = Connection::open(folder.path().join("erp.db"))?;
        db.execute_batch(TABLES)?;

        let (consent, code) = (invite(&app)?, sandbox.oauth().consent(SHOP));
        callback(&app, consent.state(), consent.state(), &code).await?;
        Ok(Self {
            sandbox,
            app,
            db,
            _folder: folder,
        })
    }

    fn pack(&self, tid: u64) -> Result<()> {
        let put = "INSERT INTO parcels VALUES (?1, ?2, 'SF', 'SF' || substr(?1, -12), NULL)";
        self.db.execute(put, [&tid.to_string(), SHOP])?;
        Ok(())
    }

    /// Serves until a signal that has already come, which is for one round.
    async fn run(&mut self) -> Result<()> {
        serve(&self.app, &mut self.db, async {}).await
    }

    fn column(&self, query: &str) -> Result<Vec<String>> {
        let mut query = self.db.prepare(query)?;
        let rows = query.query_map([], |row| row.get(0))?;
        Ok(rows.collect::<Result<_, _>>()?)
    }
}

#[tokio::main]
async fn main() -> Result<()> {
    let send = "alibaba.ascp.logistics.offline.send";
    let parcels = "SELECT tid || ' ' || ifnull(outcome, 'packed') FROM parcels ORDER BY tid";
    let mut stage = Stage::new().await?;

    println!("1. The token has expired, and a page comes back empty.");
    stage.sandbox.oauth().expire(SHOP);
    let list = stage.sandbox.on("taobao.trades.sold.increment.get");
    list.once().fault(Fault::EmptySuccess);
    stage.run().await?;
    println!(
        "{:#?}",
        stage.column("SELECT tid || ' ' || status FROM trades")?
    );

    println!("2. Two parcels are packed. One was refunded, and the other's answer is lost.");
    stage.pack(seed::ORDER)?;
    stage.pack(seed::REFUNDED_ORDER)?;
    stage.sandbox.on(send).once().fault(Fault::DropAfter);
    stage.run().await?;
    println!("{:#?}", stage.column(parcels)?);

    println!("3. The next round finds out what happened.");
    stage.run().await?;
    println!("{:#?}", stage.column(parcels)?);

    println!("4. The seller withdraws consent.");
    stage.sandbox.oauth().revoke(SHOP);
    stage.pack(seed::PROTECTED_ORDER)?;
    stage.run().await
}

#[cfg(test)]
mod tests {
    use kaifang_sandbox::{Gateway, Reply};

    use super::*;

    const SEND: &str = "alibaba.ascp.logistics.offline.send";
    const OUTCOMES: &str = "SELECT ifnull(outcome, 'packed') FROM parcels ORDER BY tid";

    #[test]
    fn the_example_runs() {
        main().unwrap();
    }

    #[tokio::test]
    async fn a_page_that_the_database_refuses_is_read_again() -> Result<()> {
        let mut stage = Stage::new().await?;
        let book = stage.sandbox.orders(Gateway::Top);
        let ago = |seconds| Timestamp::now().checked_sub(Duration::from_secs(seconds));
        let added: Vec<_> = (0..250)
            .map(|n| book.add(ago(9_000 - n).unwrap()))
            .collect();
        stage.db.execute_batch(&format!(
            "CREATE TRIGGER full BEFORE INSERT ON trades WHEN new.tid = '{}'
             BEGIN SELECT raise(ABORT, 'the disk is full'); END",
            added[150]
        ))?;
        let error = stage.run().await.unwrap_err();
        assert_eq!(error.to_string(), "the disk is full");

        stage.db.execute_batch("DROP TRIGGER full")?;
        stage.run().await?;
        let mut all: Vec<_> = book
            .all()
            .iter()
            .map(|order| order.id().to_string())
            .collect();
        all.sort();
        assert_eq!(stage.column("SELECT tid FROM trades ORDER BY tid")?, all);
        Ok(())
    }

    #[tokio::test]
    async fn a_parcel_is_shipped_once_whatever_becomes_of_the_call() -> Result<()> {
        for (fault, calls) in [
            (Fault::DropAfter, 1),
            (Fault::EmptySuccess, 1),
            (Fault::EnvelopeAfter(502), 1),
            (Fault::StatusAfter(404), 1),
            (Fault::DropBefore, 2),
            (Fault::Unavailable, 2),
        ] {
            let mut stage = Stage::new().await?;
            stage.pack(seed::ORDER)?;
            stage.sandbox.on(SEND).once().fault(fault);
            for outcome in ["packed", "shipped", "shipped"] {
                stage.run().await?;
                assert_eq!(stage.column(OUTCOMES)?, [outcome], "{fault:?}");
            }
            let received = stage.sandbox.received();
            let sent = received.iter().filter(|call| call.method() == SEND);
            assert_eq!(sent.count(), calls, "{fault:?}");
        }
        Ok(())
    }

    #[tokio::test]
    async fn a_parcel_that_is_refused_or_being_refunded_is_held_and_the_next_goes() -> Result<()> {
        let refunding = r#"{"trade":{"status":"WAIT_SELLER_SEND_GOODS",
            "orders":{"order":[{"refund_status":"WAIT_SELLER_AGREE"}]}}}"#;
        let refusal = Reply::payload(r#"{"result":{"success":false}}"#);
        for (method, reply) in [
            ("taobao.trade.fullinfo.get", Reply::payload(refunding)),
            (SEND, refusal),
        ] {
            let mut stage = Stage::new().await?;
            stage.pack(seed::ORDER)?;
            stage.pack(seed::PROTECTED_ORDER)?;
            stage.sandbox.on(method).once().reply(reply);
            stage.run().await?;
            let outcomes = stage.column(OUTCOMES)?;
            assert!(outcomes[0].starts_with("held"), "{outcomes:?}");
            assert_eq!(outcomes[1], "shipped");
        }
        Ok(())
    }

    #[tokio::test]
    async fn a_parcel_waits_for_a_new_consent() -> Result<()> {
        let mut stage = Stage::new().await?;
        stage.sandbox.oauth().revoke(SHOP);
        stage.pack(seed::ORDER)?;
        stage.run().await?;
        assert_eq!(stage.column(OUTCOMES)?, ["packed"]);
        assert!(stage.app.shops().await?[0].needs_consent());

        let code = stage.sandbox.oauth().consent(SHOP);
        callback(&stage.app, "ours", "theirs", &code)
            .await
            .unwrap_err();
        callback(&stage.app, "ours", "ours", &code).await?;
        stage.run().await?;
        assert_eq!(stage.column(OUTCOMES)?, ["shipped"]);
        Ok(())
    }
}
