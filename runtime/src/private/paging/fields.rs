//! The types that the fields named in `paged(...)` may have. Each may be in an `Option`.

use std::ops::Deref;

use crate::JsonText;

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of rows",
    label = "`rows` names a `Vec`, and may be left out if the response is one"
)]
pub trait Rows {
    type Row;

    fn rows(&mut self) -> Option<&mut Vec<Self::Row>>;
}

impl<T> Rows for Vec<T> {
    type Row = T;

    fn rows(&mut self) -> Option<&mut Vec<T>> {
        Some(self)
    }
}

#[diagnostic::do_not_recommend]
impl<R: Rows> Rows for Option<R> {
    type Row = R::Row;

    fn rows(&mut self) -> Option<&mut Vec<R::Row>> {
        self.as_mut()?.rows()
    }
}

#[diagnostic::do_not_recommend]
impl<R: Rows> Rows for JsonText<R> {
    type Row = R::Row;

    fn rows(&mut self) -> Option<&mut Vec<R::Row>> {
        self.0.rows()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot count rows",
    label = "`size` and `total` name an integer"
)]
pub trait Count {
    /// `None` for a negative number too, by which gateways say that they did not count.
    fn count(&self) -> Option<u64>;
}

#[diagnostic::do_not_recommend]
impl<T: Count> Count for Option<T> {
    fn count(&self) -> Option<u64> {
        self.as_ref()?.count()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot choose a page",
    label = "`page` and `offset` name an integer"
)]
pub trait Position {
    fn get(&self) -> Option<u64>;

    /// False if the type is too narrow for it.
    fn set(&mut self, position: u64) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: Position + Default> Position for Option<T> {
    fn get(&self) -> Option<u64> {
        self.as_ref()?.get()
    }

    fn set(&mut self, position: u64) -> bool {
        self.get_or_insert_default().set(position)
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a flag",
    label = "`has_next` and `has_next_if` name a `bool`"
)]
pub trait Flag {
    fn flag(&self) -> Option<bool>;
}

impl Flag for bool {
    fn flag(&self) -> Option<bool> {
        Some(*self)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Flag> Flag for Option<T> {
    fn flag(&self) -> Option<bool> {
        self.as_ref()?.flag()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a cursor",
    label = "`cursor` and `next` name a `String` or an integer"
)]
pub trait Cursor {
    fn text(&self) -> Option<String>;

    /// Whether this is what a request for the first page holds.
    fn is_unset(&self) -> bool;

    /// False if the type cannot hold it.
    fn set(&mut self, text: Option<&str>) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: Cursor + Default> Cursor for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref()?.text()
    }

    fn is_unset(&self) -> bool {
        self.as_ref().is_none_or(T::is_unset)
    }

    fn set(&mut self, text: Option<&str>) -> bool {
        *self = text.map(|_| T::default());
        self.as_mut().is_none_or(|cursor| cursor.set(text))
    }
}

macro_rules! cursors {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Cursor for $ty {
            fn text(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn is_unset(&self) -> bool {
                *self == Self::default()
            }

            fn set(&mut self, text: Option<&str>) -> bool {
                let parsed = text.map_or(Ok(Self::default()), str::parse);
                parsed.map(|cursor| *self = cursor).is_ok()
            }
        }
    )*};
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Count for $ty {
            fn count(&self) -> Option<u64> {
                unsigned(*self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl Position for $ty {
            fn get(&self) -> Option<u64> {
                unsigned(*self)
            }

            fn set(&mut self, position: u64) -> bool {
                position.try_into().map(|position| *self = position).is_ok()
            }
        }

        cursors!($ty);
    )*};
}

cursors!(String);
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

fn unsigned(number: impl TryInto<u64>) -> Option<u64> {
    number.try_into().ok()
}

/// A row's id. `get` is found here for an `Option`, and through `Deref` for any other type, so that
/// two rows without an id are not taken for one.
#[derive(Debug)]
pub struct Id<'a, T>(Present<'a, T>);

#[derive(Debug)]
pub struct Present<'a, T>(&'a T);

impl<'a, T> Id<'a, T> {
    pub fn of(id: &'a T) -> Self {
        Self(Present(id))
    }
}

impl<'a, T> Id<'a, Option<T>> {
    pub fn get(&self) -> Option<&'a T> {
        self.0.0.as_ref()
    }
}

impl<'a, T> Present<'a, T> {
    #[expect(clippy::unnecessary_wraps, reason = "it stands in for `Id::get`")]
    pub fn get(&self) -> Option<&'a T> {
        Some(self.0)
    }
}

impl<'a, T> Deref for Id<'a, T> {
    type Target = Present<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
