//! What a Chinese input method or a spreadsheet does to text on its way to the command line.

use std::{borrow::Cow, ffi::OsString};

use anyhow::{Context, Result};

use crate::{exit, output};

const COMMAS: [char; 5] = [',', '，', '、', ';', '；'];

/// A spreadsheet keeps this many digits of a number.
const KEPT_DIGITS: usize = 15;

/// Turns full-width letters, digits and signs into ASCII.
pub fn narrow(text: &str) -> String {
    let narrow = |c| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    text.chars().map(narrow).collect()
}

/// The names in a list, between any kind of comma or spaces. Where a comma lacks one, it is empty.
pub fn names(list: &str) -> Vec<String> {
    let list = narrow(list);
    let items = list.split(COMMAS).map(str::trim);
    let names = items.flat_map(|item| item.split_whitespace().chain(item.is_empty().then_some("")));
    names.map(str::to_owned).collect()
}

/// Gives `--name＝value` the `=` that was meant.
pub fn mend_flag(argument: OsString) -> OsString {
    let is_flag = |name: &str| {
        name.starts_with("--") && name.chars().all(|c| c.is_ascii_lowercase() || c == '-')
    };
    match argument.to_str().and_then(|text| text.split_once('＝')) {
        Some((name, value)) if is_flag(name) => format!("{name}={value}").into(),
        _ => argument,
    }
}

/// Takes away what pasting leaves around an id, or the ids of a list: the tab that ends it in a CSV,
/// and a Chinese comma. Any other text stays as it is.
pub fn mend_ids(text: &str) -> Cow<'_, str> {
    /// A list of shorter numbers could be prose.
    const SHORTEST_LISTED: usize = 6;

    let items: Vec<_> = text.split([',', '，', '、']).map(str::trim).collect();
    let is_id = |item: &&str| {
        item.starts_with(|c: char| c.is_ascii_digit())
            && item
                .bytes()
                .all(|b| b.is_ascii_digit() || b"-eE".contains(&b))
            && (items.len() == 1 || item.len() >= SHORTEST_LISTED)
    };
    if items.iter().all(is_id) {
        return items.join(",").into();
    }
    text.into()
}

/// An id as it was meant, without the white space that pasting leaves around it.
pub fn id(name: &str, typed: &str) -> Result<String> {
    let id = typed.trim();
    if id.is_empty() {
        return Err(exit::usage(format!("{name} is empty")));
    }
    check_id(name, id)?;
    Ok(id.to_owned())
}

/// A number of units. A sign is refused, since `+5` may have been meant as five more.
pub fn count(typed: &str) -> Result<u32> {
    let digits = narrow(typed.trim());
    let count = digits.parse().ok().filter(|_| is_digits(&digits));
    count.context("give a whole number of units, with no sign")
}

/// Refuses an id, or a list of them, that has been through a spreadsheet as a number.
pub fn check_id(name: &str, value: &str) -> Result<()> {
    const REMEDY: &str = "copy it from a cell that is text";
    for id in value.split(COMMAS).map(str::trim) {
        if is_rounded(id) {
            return Err(exit::usage(format!(
                "`{name}` has {id}, which is how a spreadsheet rounds an id; {REMEDY}"
            )));
        }
        // One true id in a thousand ends so, and must be usable.
        if is_digits(id)
            && id.len() >= KEPT_DIGITS + 3
            && id.trim_end_matches('0').len() <= KEPT_DIGITS
        {
            output::warning(format!(
                "`{name}` has {id}, whose zeros may be a spreadsheet's; if so, {REMEDY}"
            ));
        }
    }
    Ok(())
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_rounded(text: &str) -> bool {
    let Some((digits, exponent)) = text.split_once(['e', 'E']) else {
        let whole = text.strip_suffix(".0");
        return whole.is_some_and(|whole| is_digits(whole) && whole.len() > KEPT_DIGITS);
    };
    // From twelve digits on, a cell shows `7.10430E+18`. A bare `7e18` may be hexadecimal.
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    (whole.len() == 1 && is_digits(whole) && is_digits(fraction))
        && text.contains(['.', '+'])
        && matches!(exponent.parse(), Ok(11..40_u8))
}
