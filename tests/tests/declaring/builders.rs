//! What `new` and the setters take.

use std::borrow::Cow;
use std::collections::BTreeSet;

use kaifang::open_api;

#[open_api(platform = "top", method = "taobao.items.list")]
#[derive(Debug, Clone, Default, PartialEq)]
struct List {
    nick: Option<String>,
    title: String,
    page: Option<u8>,
    num_iid: u64,
    fields: Option<Vec<String>>,
    ids: Option<Vec<u64>>,
    ranges: Option<Vec<(u8, u8)>>,
    note: Option<Cow<'static, str>>,
    code: Option<Box<str>>,
}

#[test]
fn new_takes_the_required_fields_in_order_and_leaves_the_rest_unset() {
    let expected = List {
        title: "dress".to_owned(),
        num_iid: 5_000_000_000,
        ..List::default()
    };
    assert_eq!(List::new("dress", 5_000_000_000), expected);
}

#[test]
fn the_last_value_set_wins() {
    assert_eq!(List::default().page(1).page(2).page, Some(2));
}

#[test]
fn a_string_takes_whatever_converts() {
    let owned = String::from("a");
    let list = List::default;
    for list in [
        list().nick("a"),
        list().nick(&owned),
        list().nick('a'),
        list().nick(owned),
    ] {
        assert_eq!(list.nick.unwrap(), "a");
    }
    assert_eq!(list().note("a").note.unwrap(), "a");
    assert_eq!(&*list().code("a").code.unwrap(), "a");
}

#[test]
fn a_list_of_strings_takes_whatever_converts() {
    let owned = vec!["a".to_owned(), "b".to_owned()];
    let list = List::default;
    for list in [
        list().fields(["a", "b"]),
        list().fields("a,b".split(',')),
        list().fields(&owned),
        list().fields(owned),
    ] {
        assert_eq!(list.fields.unwrap(), ["a", "b"]);
    }
}

#[test]
fn a_list_of_numbers_infers_its_literals_and_takes_borrowed_ones() {
    let owned = vec![1, 2];
    let list = List::default;
    for list in [
        list().ids([1, 2]),
        list().ids(1..=2),
        list().ids(BTreeSet::from([2, 1])),
        list().ids(&owned[..]),
        list().ids(owned),
    ] {
        assert_eq!(list.ids.unwrap(), [1, 2]);
    }
}

#[test]
fn any_other_list_takes_an_iterator_of_its_elements() {
    let list = List::default;
    assert_eq!(
        list().ranges((1..3).zip(5..)).ranges.unwrap(),
        [(1, 5), (2, 6)]
    );
    assert_eq!(list().ranges([]).ranges.unwrap(), []);
}
