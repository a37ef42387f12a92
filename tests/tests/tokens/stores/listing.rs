//! An app with very many shops.

use kaifang_sandbox::Gateway;
use kaifang_tests::{Any, open_store};

use super::servers::Server;
use crate::watched::shops;

const RECORD: &str = r#"{"version":1,"tokens":{"access_token":"access","expires_at":4102444800000,"refresh_at":4102423200000,"refresh_token":"refresh","refresh_expires_at":4102531200000,"granted_at":1794965400000,"shop_name":"茶铺","scopes":[]},"turn":1,"lease":null}"#;

/// A query's start that gives `n` the numbers from 100000 to 199999, in any dialect.
const NUMBERS: &str =
    "WITH digits (d) AS (SELECT 0 UNION SELECT 1 UNION SELECT 2 UNION SELECT 3 UNION SELECT 4
        UNION SELECT 5 UNION SELECT 6 UNION SELECT 7 UNION SELECT 8 UNION SELECT 9),
    numbers (n) AS (SELECT 100000 + a.d * 10000 + b.d * 1000 + c.d * 100 + e.d * 10 + f.d
        FROM digits a, digits b, digits c, digits e, digits f)";

fn filling(table: &str, name: &str) -> String {
    let space = shops(Gateway::Kuaishou);
    format!(
        "INSERT INTO {table} {NUMBERS} SELECT '{space}', {name}, '{RECORD}' FROM numbers ORDER BY n"
    )
}

async fn assert_all_are_listed(address: &str) {
    let sandbox = kaifang_sandbox::Sandbox::start().await.unwrap();
    let builder = Any::builder(Gateway::Kuaishou, sandbox.url());
    let app = builder
        .store(open_store(address).await.unwrap())
        .build()
        .unwrap();
    let listed = app.shops().await.unwrap();
    let ids = listed.iter().map(|shop| shop.id().parse::<u32>().unwrap());
    assert!(ids.eq(100_000..200_000), "{} are listed", listed.len());
}

pub async fn lists_a_hundred_thousand_shops(server: &Server) {
    if let Some(node) = server.nodes.first() {
        let key = format!("kaifang:{}", shops(Gateway::Kuaishou));
        let script = "for n = 100000, 199999 do redis.call('HSET', KEYS[1], n, ARGV[1]) end";
        node.ask(["EVAL", script, "1", &key, RECORD]);
    } else {
        open_store(&server.url).await.unwrap();
        let name = if server.is_postgres() {
            "n::text::bytea"
        } else {
            "n"
        };
        server.execute(&filling("kaifang_records", name)).await;
    }
    assert_all_are_listed(&server.url).await;

    // Redis serves nobody else during a command, so no one command may have done it.
    let scans = server.nodes.iter().filter_map(|node| {
        let counts = node.ask(["INFO", "commandstats"]);
        let (_, from_count) = counts.split_once("cmdstat_hscan:calls=")?;
        from_count.split(',').next()?.parse::<u32>().ok()
    });
    assert!(server.nodes.is_empty() || scans.sum::<u32>() >= 90);
}

#[tokio::test]
async fn sqlite_lists_a_hundred_thousand_shops() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tokens.db");
    open_store(path.to_str().unwrap()).await.unwrap();
    let connection = rusqlite::Connection::open(&path).unwrap();
    connection.execute_batch(&filling("records", "n")).unwrap();
    assert_all_are_listed(path.to_str().unwrap()).await;
}
