//! Items and their SKUs.

use std::fmt;
use std::str::FromStr;

use crate::clock::DAY;
use crate::seed;

pub(crate) const SELLER_ID: u64 = 2_200_713_985_246;
pub(crate) const SELLER_NICK: &str = "沙箱小铺";

/// Holds what tends to break a client: quotes, markup, an emoji, a tab and a line break.
pub(super) const TITLE: &str = "纯棉T恤 \"夏季\" <新款> A&B 100%+😀\t男女同款\n第二件半价";
pub(super) const PRICE: Price = Price(12_500);
pub(super) const SKU_NAME: &str = "白色,M";

pub(crate) struct Item {
    pub id: u64,
    pub title: String,
    pub price: Price,
    pub stock: u64,
    pub created: i64,
    pub modified: i64,
    pub skus: Vec<Sku>,
}

pub(crate) struct Sku {
    pub id: u64,
    pub outer_id: String,
    pub properties: &'static str,
    pub name: &'static str,
    pub price: Price,
    pub stock: u64,
}

impl Item {
    pub const CATEGORY: u64 = 50_000_671;

    pub fn picture(&self) -> String {
        format!("https://img.example.com/items/{}.jpg", self.id)
    }

    /// Follows a change to one of its SKUs.
    pub fn recount(&mut self, now: i64) {
        self.stock = self
            .skus
            .iter()
            .fold(0, |sum, sku| sku.stock.saturating_add(sum));
        self.modified = now;
    }
}

impl super::Shop {
    /// Adds an item with a SKU for each code and stock, and gives the SKUs' ids.
    pub(super) fn add_item(&mut self, title: &str, skus: Vec<(String, u64)>, now: i64) -> Vec<u64> {
        let first = seed::SKU
            + self.id_offset
            + self
                .items
                .iter()
                .map(|item| item.skus.len() as u64)
                .sum::<u64>();
        let skus = (first..).zip(skus).map(|(id, (outer_id, stock))| Sku {
            id,
            outer_id,
            properties: "",
            name: SKU_NAME,
            price: PRICE,
            stock,
        });
        let mut item = Item {
            id: seed::ITEM + self.id_offset + self.items.len() as u64,
            title: title.into(),
            price: PRICE,
            stock: 0,
            created: now,
            modified: now,
            skus: skus.collect(),
        };
        item.recount(now);
        let ids = item.skus.iter().map(|sku| sku.id).collect();
        self.items.push(item);
        ids
    }
}

pub(super) fn seeded(now: i64) -> Vec<Item> {
    let sku = |offset: u64, outer_id: &str, properties, name, price, stock| Sku {
        id: seed::SKU + offset,
        outer_id: outer_id.into(),
        properties,
        name,
        price,
        stock,
    };
    let item = |id, title: &str, age: i64, skus: Vec<Sku>| Item {
        id,
        title: title.into(),
        price: skus[0].price,
        stock: skus.iter().map(|sku| sku.stock).sum(),
        created: now - age * DAY,
        modified: now - age * DAY,
        skus,
    };
    let shirts = vec![
        sku(
            0,
            seed::OUTER_SKU,
            seed::SKU_PROPERTIES,
            SKU_NAME,
            PRICE,
            100,
        ),
        sku(
            1,
            "393993",
            "1627207:28341;20509:28316",
            "黑色,L",
            Price(12_990),
            50,
        ),
    ];
    let tea = vec![sku(2, "007", "122216494:20213", "250克", Price(60_100), 8)];
    let stickers = vec![sku(3, "A+B 1/2", "1627207:28326", "红色", Price(10), 0)];
    vec![
        item(seed::ITEM, TITLE, 10, shirts),
        item(
            9_007_199_254_740_993_001,
            "西湖龙井 𠮷祥礼盒 C:\\茶",
            20,
            tea,
        ),
        item(9_007_199_254_740_993_002, "007", 30, stickers),
    ]
}

/// Money in fen, which parses from and displays as yuan.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Price(pub u64);

impl fmt::Display for Price {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

impl FromStr for Price {
    type Err = ();

    fn from_str(yuan: &str) -> Result<Self, ()> {
        let (whole, fraction) = yuan.split_once('.').unwrap_or((yuan, ""));
        let fraction = fraction.trim_end_matches('0');
        let fen = format!("{whole}{fraction:0<2}").parse().ok();
        fen.filter(|fen| *fen > 0 && fraction.len() <= 2)
            .map(Self)
            .ok_or(())
    }
}
