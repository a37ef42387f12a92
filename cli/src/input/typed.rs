//! What a Chinese input method or a spreadsheet does to text on its way to the command line.

use std::ffi::OsString;

use crate::output;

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

/// Warns if `value`, or an item of it, is an id that has been through a spreadsheet as a number.
pub fn warn_if_rounded(name: &str, value: &str) {
    let mut items = value.split(COMMAS).map(str::trim);
    if let Some(id) = items.find(|item| is_rounded(item)) {
        output::warning(format!(
            "`{name}` has {id}, which looks like an id that a spreadsheet has rounded; \
             copy it from a cell that is text"
        ));
    }
}

fn is_rounded(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    match text.split_once(['e', 'E']) {
        // From twelve digits on, a cell shows `7.10430E+18`. A bare `7e18` may be hexadecimal.
        Some((digits, exponent)) => {
            let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
            (whole.len() == 1 && is_digits(whole) && is_digits(fraction))
                && text.contains(['.', '+'])
                && matches!(exponent.parse(), Ok(11..40_u8))
        }
        // Written out again it ends in `.0`, or in zeros. Fewer than three are too often chance.
        None => match text.strip_suffix(".0") {
            Some(whole) => is_digits(whole) && whole.len() > KEPT_DIGITS,
            None => {
                is_digits(text)
                    && text.len() >= KEPT_DIGITS + 3
                    && text.trim_end_matches('0').len() <= KEPT_DIGITS
            }
        },
    }
}
