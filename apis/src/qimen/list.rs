//! Lists as the warehouses' XML has them: one element around items that are named for their type.

/// A module for serde's `with`, for each name that items have. An empty list is left out.
macro_rules! items_named {
    ($($module:ident = $name:literal,)*) => {$(
        pub(super) mod $module {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            #[derive(Serialize, Deserialize)]
            // Items under another name must not read as an empty list.
            #[serde(deny_unknown_fields)]
            struct Wrapper<L: Default> {
                #[serde(default, rename = $name)]
                items: L,
            }

            pub(in crate::qimen) fn serialize<L: super::List, S: Serializer>(list: &L, serializer: S) -> Result<S::Ok, S::Error> {
                let items = list.items();
                (!items.is_empty()).then_some(Wrapper { items }).serialize(serializer)
            }

            pub(in crate::qimen) fn deserialize<'de, L, D>(deserializer: D) -> Result<L, D::Error>
            where
                L: Deserialize<'de> + Default,
                D: Deserializer<'de>,
            {
                let wrapper = Option::<Wrapper<L>>::deserialize(deserializer)?;
                Ok(wrapper.map(|wrapper| wrapper.items).unwrap_or_default())
            }
        }
    )*};
}

items_named! {
    criteria = "criteria",
    invoice = "invoice",
    item = "item",
    order_line = "orderLine",
    related_order = "relatedOrder",
    sn = "sn",
    sub_source_order = "subSourceOrder",
}

/// A field that is a list, or an optional one.
pub(super) trait List {
    type Item: serde::Serialize;

    fn items(&self) -> &[Self::Item];
}

impl<T: serde::Serialize> List for Vec<T> {
    type Item = T;

    fn items(&self) -> &[T] {
        self
    }
}

impl<T: serde::Serialize> List for Option<Vec<T>> {
    type Item = T;

    fn items(&self) -> &[T] {
        self.as_deref().unwrap_or_default()
    }
}
