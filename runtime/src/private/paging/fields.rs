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
pub trait Position: Sized {
    fn get(&self) -> Option<u64>;

    /// `None` if the type is too narrow for it.
    fn at(position: u64) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Position> Position for Option<T> {
    fn get(&self) -> Option<u64> {
        self.as_ref()?.get()
    }

    fn at(position: u64) -> Option<Self> {
        T::at(position).map(Some)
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
pub trait Cursor: Default {
    fn text(&self) -> Option<String>;

    fn parse(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Cursor> Cursor for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref()?.text()
    }

    fn parse(text: &str) -> Option<Self> {
        T::parse(text).map(Some)
    }
}

macro_rules! cursors {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Cursor for $ty {
            fn text(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn parse(text: &str) -> Option<Self> {
                text.parse().ok()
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

            fn at(position: u64) -> Option<Self> {
                position.try_into().ok()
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
