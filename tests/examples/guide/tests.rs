//! The service under faults.

use kaifang_sandbox::{Fault, RefundStatus};

use crate::service::Result;
use crate::{Stage, an_hour_ago};

const STATES: &str = "SELECT state FROM parcels ORDER BY rowid";

#[test]
fn the_example_runs() {
    crate::main().unwrap();
}

#[test]
fn the_users_own_code_has_under_a_hundred_lines() {
    let main = include_str!("main.rs").lines();
    let all_shops = main.skip_while(|line| !line.starts_with("async fn all_shops"));
    let all_shops = all_shops.take_while(|line| !line.is_empty());
    assert!(include_str!("service.rs").lines().chain(all_shops).count() < 100);
}

#[tokio::test]
async fn a_page_that_the_database_refuses_is_read_again() -> Result {
    let mut stage = Stage::new().await?;
    stage.sell()?;
    let full = "CREATE TRIGGER full BEFORE INSERT ON orders BEGIN SELECT raise(ABORT, 'full'); END";
    stage.db.execute_batch(full)?;
    stage.run().await?;
    stage
        .db
        .execute_batch("DROP TRIGGER full; DELETE FROM parcels")?;
    // Shipping has moved the orders to the present, which the reader has not reached.
    for held in &stage.held {
        held.orders()
            .touch(held.orders().all()[0].id(), an_hour_ago());
    }
    stage.run().await?;
    assert_eq!(
        stage.column("SELECT json ->> 'paid' FROM orders")?,
        ["67.70"; 4]
    );
    Ok(())
}

#[tokio::test]
async fn each_order_gets_one_waybill_and_one_parcel_whatever_becomes_of_a_shipment() -> Result {
    let mut stage = Stage::new().await?;
    for fault in [
        Fault::DropAfter,
        Fault::DropBefore,
        Fault::EmptySuccess,
        Fault::Unavailable,
    ] {
        let sold = stage.sell()?;
        for send in [
            "alibaba.ascp.logistics.offline.send",
            "order.logisticsAdd",
            "pdd.logistics.online.send",
            "open.seller.order.goods.deliver",
        ] {
            stage.sandbox.on(send).once().fault(fault);
        }
        stage.run().await?;
        stage.run().await?;
        assert!(
            stage.column(STATES)?.iter().all(|state| state == "shipped"),
            "{fault:?}"
        );
        for (held, id) in stage.held.iter().zip(sold) {
            let order = held.orders().get(id).unwrap();
            assert_eq!(
                held.waybills(id),
                [order.tracking_number().unwrap()],
                "{fault:?}"
            );
        }
    }
    Ok(())
}

#[tokio::test]
async fn a_refund_holds_its_parcel_until_it_ends_and_a_lost_waybill_waits_for_a_person() -> Result {
    let mut stage = Stage::new().await?;
    let sold = stage.sell()?;
    let refund = stage.held[0].refunds().add(sold[0], an_hour_ago());
    stage
        .sandbox
        .on("pdd.waybill.get")
        .once()
        .fault(Fault::DropAfter);
    stage.run().await?;
    assert_eq!(
        stage.column(STATES)?,
        ["packed", "shipped", "check", "shipped"]
    );

    stage.held[0]
        .refunds()
        .set_status(refund, RefundStatus::Closed, an_hour_ago());
    stage.run().await?;
    assert_eq!(
        stage.column(STATES)?,
        ["shipped", "shipped", "check", "shipped"]
    );
    assert_eq!(stage.held[2].waybills(sold[2]).len(), 1);
    Ok(())
}
