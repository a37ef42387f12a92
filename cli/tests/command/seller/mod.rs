//! A seller with shops on several marketplaces, and the commands that run them.

mod doctor;
mod exports;
mod writes;

use std::{path::PathBuf, process::Command, time::Duration};

use kaifang::{Fen, Timestamp};
use kaifang_sandbox::{Gateway, NamedShop, NewOrder, Sandbox};
use tempfile::{TempDir, tempdir};

use crate::process::{Ended, Run, against};

/// Those on which a seller consents.
const MARKETPLACES: [(&str, Gateway); 4] = [
    ("top", Gateway::Top),
    ("kuaishou", Gateway::Kuaishou),
    ("douyin", Gateway::Douyin),
    ("pinduoduo", Gateway::Pinduoduo),
];

/// The environment has those apps' credentials, and no token.
struct Seller {
    sandbox: Sandbox,
    /// The working and data folder.
    home: TempDir,
}

/// A shop that has been logged in.
struct Stored {
    platform: &'static str,
    /// As `login` printed it.
    id: String,
    shop: NamedShop,
}

impl Seller {
    fn new() -> Self {
        Self {
            sandbox: Sandbox::start_blocking().unwrap(),
            home: tempdir().unwrap(),
        }
    }

    fn command(&self, line: &str) -> Command {
        let mut command = against(&self.sandbox, line.split(' '));
        let is_wanted = |name: &str| {
            let is_of = |(platform, _)| name.to_lowercase().contains(platform);
            name == "KAIFANG_BASE_URL"
                || MARKETPLACES.into_iter().any(is_of) && !name.ends_with("_TOKEN")
        };
        let names = command
            .get_envs()
            .map(|(name, _)| name.to_str().unwrap().to_owned());
        for name in names.filter(|name| !is_wanted(name)).collect::<Vec<_>>() {
            command.env_remove(name);
        }
        command
            .env("XDG_DATA_HOME", self.home.path())
            .current_dir(&self.home);
        command
    }

    fn run(&self, line: &str) -> Ended {
        self.command(line).run()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Stores a shop, with no orders or refunds.
    fn login(&self, (platform, gateway): (&'static str, Gateway), name: &str) -> Stored {
        let code = self.sandbox.oauth().consent(name);
        let stored = self
            .run(&format!("login {platform} --code {code}"))
            .succeeded();
        let shop = self.sandbox.shop(gateway, name);
        shop.orders().clear();
        shop.refunds().clear();
        Stored {
            platform,
            id: stored.json()["shop"].as_str().unwrap().to_owned(),
            shop,
        }
    }

    fn login_everywhere(&self) -> [Stored; 4] {
        MARKETPLACES.map(|marketplace| self.login(marketplace, &format!("{}-tea", marketplace.0)))
    }
}

fn hours_ago(hours: u64) -> Timestamp {
    Timestamp::now()
        .checked_sub(Duration::from_hours(hours))
        .unwrap()
}

/// Three units at ¥19.90 and a gift, with ¥8 of postage and ¥5 off: ¥62.70.
fn tea(hours: u64) -> NewOrder {
    let goods = NewOrder::at(hours_ago(hours)).line("TEA-250", 3, Fen(1_990));
    goods.gift("CUP", 1).postage(Fen(800)).discount(Fen(500))
}
