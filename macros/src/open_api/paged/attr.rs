//! The keys inside `paged(...)`.

use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitInt, LitStr, Path, Result, Token, Type};

use crate::keys::{Key, Keyed, Vocabulary};
use crate::mistakes::Mistakes;
use crate::open_api::attr::{COUNT, STRUCT_KEYS};
use crate::open_api::limit::Positive;

const EXAMPLE: &str = "rows = trades, item = Trade, id = tid, page = page_no";

const IN_PAGED: Vocabulary = Vocabulary {
    keys: &[
        "rows",
        "item",
        "id",
        "page",
        "first_page",
        "offset",
        "cursor",
        "next",
        "end",
        "size",
        "default_size",
        "total",
        "has_next",
        "has_next_if",
        "depth",
        "backward",
        "begin",
    ],
    elsewhere: ("the struct, outside `paged(...)`", STRUCT_KEYS),
};

#[derive(Default)]
pub struct Keys {
    // Fields of the request.
    pub page: Option<Keyed<FieldPath>>,
    pub offset: Option<Keyed<FieldPath>>,
    pub cursor: Option<Keyed<FieldPath>>,
    pub size: Option<Keyed<Size>>,
    pub has_next_if: Option<Keyed<FieldPath>>,
    // Fields of the reply.
    pub rows: Option<Keyed<FieldPath>>,
    pub total: Option<Keyed<FieldPath>>,
    pub has_next: Option<Keyed<FieldPath>>,
    pub next: Option<Keyed<FieldPath>>,
    // A row, and a field of it.
    pub item: Option<Keyed<Type>>,
    pub id: Option<Keyed<FieldPath>>,
    // What the gateway takes for granted.
    pub first_page: Option<Keyed<FirstPage>>,
    pub default_size: Option<Keyed<Positive>>,
    pub end: Option<Keyed<LitStr>>,
    pub depth: Option<Keyed<Positive>>,
    // How to read it.
    pub backward: Option<Keyed<()>>,
    pub begin: Option<Keyed<Path>>,
}

/// Reads `paged(...)` into `slot`. Mistakes between the parentheses go to `mistakes`.
pub fn read(key: &Key, slot: &mut Option<Keyed<Keys>>, mistakes: &mut Mistakes) -> Result<()> {
    let mut keys = Keys::default();
    let list = key.list(EXAMPLE);
    IN_PAGED.parse(list.clone().unwrap_or_default(), mistakes, |name, key| {
        let field = |slot, example| key.set_unquoted(slot, "a field's name", example);
        match name {
            "page" => field(&mut keys.page, "page_no"),
            "offset" => field(&mut keys.offset, "start"),
            "cursor" => field(&mut keys.cursor, "pcursor"),
            "has_next_if" => field(&mut keys.has_next_if, "use_has_next"),
            "rows" => field(&mut keys.rows, "trades"),
            "total" => field(&mut keys.total, "total_results"),
            "has_next" => field(&mut keys.has_next, "has_more"),
            "next" => field(&mut keys.next, "next_cursor"),
            "id" => field(&mut keys.id, "tid"),
            "size" => key.set_unquoted(&mut keys.size, "a number or a field's name", "page_size"),
            "item" => key.set_unquoted(&mut keys.item, "a type", "Trade"),
            "first_page" => key.set(&mut keys.first_page, key.value("0 or 1", "0")?),
            "default_size" => key.set(&mut keys.default_size, key.value(COUNT, "40")?),
            "end" => key.set(&mut keys.end, key.value("a string", r#""nomore""#)?),
            "depth" => key.set(&mut keys.depth, key.value(COUNT, "50000")?),
            "backward" => key.set(&mut keys.backward, key.flag()?),
            "begin" => key.set_unquoted(&mut keys.begin, "a function", "Self::ask_for_all"),
            _ => Ok(()),
        }
    });
    // Even without a list, so that the fallback implements the trait.
    key.set(slot, keys).and(list.map(drop))
}

/// `total`, `result.total`, or through an `Option`, `result?.total`. `self` has no steps.
pub struct FieldPath(pub Vec<Step>);

pub struct Step {
    pub ident: Ident,
    /// The `?` that says that the next step is inside an `Option`.
    pub optional: Option<Token![?]>,
}

impl Parse for FieldPath {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut steps = Vec::new();
        if input.parse::<Option<Token![self]>>()?.is_some()
            && input.parse::<Option<Token![.]>>()?.is_none()
        {
            return Ok(Self(steps));
        }
        loop {
            let (ident, mut optional) = (input.parse()?, input.parse()?);
            let is_last = input.parse::<Option<Token![.]>>()?.is_none();
            // The last field may be an `Option` whether or not it says so.
            if is_last {
                optional = None;
            }
            steps.push(Step { ident, optional });
            if is_last {
                return Ok(Self(steps));
            }
        }
    }
}

/// How many rows a full page has.
pub enum Size {
    Fixed(Positive),
    Asked(FieldPath),
}

impl Parse for Size {
    fn parse(input: ParseStream) -> Result<Self> {
        if input.peek(LitInt) {
            input.parse().map(Self::Fixed)
        } else {
            input.parse().map(Self::Asked)
        }
    }
}

/// The number of a list's first page.
#[derive(Clone, Copy)]
pub struct FirstPage(pub u64);

impl Parse for FirstPage {
    fn parse(input: ParseStream) -> Result<Self> {
        match input.parse::<LitInt>()?.base10_parse()? {
            first @ (0 | 1) => Ok(Self(first)),
            _ => Err(input.error("expected 0 or 1")),
        }
    }
}
