//! One page of a list: where it stands, and how it says that more follow.

/// The items of one reply, with what the reply says about the rest of the list.
#[derive(Debug, Clone)]
pub struct Page<T> {
    pub(crate) items: Vec<T>,
    pub(crate) total: Option<u64>,
    pub(crate) rest: Rest,
    pub(crate) unit: Unit,
    /// How many rows were asked for, or 0 if that is not known.
    pub(crate) size: u64,
    /// Without its place, a page cannot be asked for again.
    pub(crate) place: Option<Place>,
}

/// What a reply says of the next page, apart from its total.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Rest {
    /// Nothing, so the total or a short page ends the list.
    Counted,
    /// Whether there is one.
    Flagged(bool),
    /// Its cursor.
    Cursor(String),
    /// There may be one, and there is no way to it.
    Unreachable,
}

/// What a request counts to choose its page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// Pages.
    Page,
    /// Rows.
    Row,
    /// Nothing: it passes a cursor back.
    Cursor,
}

/// Which page of a list to ask for; see [`Paged::seek`](super::Paged::seek).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub(crate) page: u32,
    pub(crate) offset: u64,
    pub(crate) cursor: Option<String>,
}

impl Place {
    /// The first page of any list.
    pub const FIRST: Self = Self {
        page: 1,
        offset: 0,
        cursor: None,
    };

    /// The page's number, counted from 1.
    pub fn page(&self) -> u32 {
        self.page
    }

    /// How many rows come before the page, on a list that pages by offset.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The cursor that leads to the page. The first page has none.
    pub fn cursor(&self) -> Option<&str> {
        self.cursor.as_deref()
    }

    /// The page after this one, which had `count` rows.
    pub(crate) fn after(&self, count: u64, rest: &Rest) -> Self {
        Self {
            page: self.page.saturating_add(1),
            offset: self.offset.saturating_add(count),
            cursor: match rest {
                Rest::Cursor(cursor) => Some(cursor.clone()),
                _ => None,
            },
        }
    }
}

impl<T> Page<T> {
    /// Page `number`, counted from 1, of a list asked for `size` items at a time.
    ///
    /// The list ends at its [total](Self::with_total), or, without one, at the first short page.
    pub fn numbered(items: Vec<T>, number: u32, size: u32) -> Self {
        let place = Place {
            page: number.max(1),
            ..Place::FIRST
        };
        Self::counted(items, Unit::Page, place, size)
    }

    /// The page after the first `offset` rows, which otherwise ends like a [numbered](Self::numbered) one.
    pub fn at_offset(items: Vec<T>, offset: u64, size: u32) -> Self {
        let place = Place {
            offset,
            ..Place::FIRST
        };
        Self::counted(items, Unit::Row, place, size)
    }

    /// A page whose reply says whether another follows.
    pub fn flagged(items: Vec<T>, has_next: bool) -> Self {
        Self::new(items, Unit::Row, Rest::Flagged(has_next))
    }

    /// A page whose reply gives the cursor of the next one, or `None` at the end of the list.
    pub fn with_cursor(items: Vec<T>, next: Option<&str>) -> Self {
        let rest = next.map_or(Rest::Flagged(false), |next| Rest::Cursor(next.to_owned()));
        Self::new(items, Unit::Cursor, rest)
    }

    /// A page that may not be the last, though its reply does not say how to reach the next.
    ///
    /// The stream gives its items and then an error, so that part of a list never passes for all.
    pub fn dead_end(items: Vec<T>) -> Self {
        Self::new(items, Unit::Row, Rest::Unreachable)
    }

    /// States how many items the whole list holds, if the reply says.
    #[must_use]
    pub fn with_total(mut self, total: impl Into<Option<u64>>) -> Self {
        self.total = total.into();
        self
    }

    fn counted(items: Vec<T>, unit: Unit, place: Place, size: u32) -> Self {
        Self {
            size: size.into(),
            place: Some(place),
            ..Self::new(items, unit, Rest::Counted)
        }
    }

    fn new(items: Vec<T>, unit: Unit, rest: Rest) -> Self {
        Self {
            items,
            total: None,
            rest,
            unit,
            size: 0,
            place: None,
        }
    }
}
