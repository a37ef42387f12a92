//! The item list's reply, which is a page or else the one item that was asked for.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::ListedItem;

/// One page of items. Asked for one item, Kuaishou may send just that, which reads as a page of one.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ItemPage {
    /// The items.
    pub items: Vec<ListedItem>,
    /// How many items match.
    pub total_item_count: Option<u64>,
    /// How many pages they fill.
    pub total_page: Option<u32>,
    /// Which page this is.
    pub current_page_number: Option<u32>,
}

impl<'de> Deserialize<'de> for ItemPage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const FIELDS: &[&str] = &["items", "totalItemCount", "totalPage", "currentPageNumber"];
        deserializer.deserialize_struct("ItemPage", FIELDS, PageVisitor)
    }
}

struct PageVisitor;

impl<'de> Visitor<'de> for PageVisitor {
    type Value = ItemPage;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a page of items, or one item")
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<ItemPage, A::Error> {
        let mut page = ItemPage::default();
        let rest = Rest {
            entries,
            page: &mut page,
        };
        let item = ListedItem::deserialize(MapAccessDeserializer::new(rest))?;
        if page.items.is_empty() && item.kwai_item_id.or(item.rel_item_id).is_some() {
            page.items.push(item);
        }
        Ok(page)
    }
}

/// Fills in the page's own members and passes on the rest. `#[serde(flatten)]` would buffer them,
/// and so read them without the decoder's tolerance.
struct Rest<'a, A> {
    entries: A,
    page: &'a mut ItemPage,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Rest<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let Self { entries, page } = self;
        while let Some(key) = entries.next_key::<String>()? {
            match key.as_str() {
                "items" => page.items = entries.next_value()?,
                "totalItemCount" => page.total_item_count = entries.next_value()?,
                "totalPage" => page.total_page = entries.next_value()?,
                "currentPageNumber" => page.current_page_number = entries.next_value()?,
                _ => return seed.deserialize(key.into_deserializer()).map(Some),
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.entries.next_value_seed(seed)
    }
}
