use serde::Deserialize;
use serde::de::value::{Error, MapDeserializer};

use crate::{Decimal, Fen};

const LARGEST: &str = "79228162514264337593543950335";

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn a_decimal_parses_exactly() {
    for (text, digits) in [
        ("125.00", "125.00"),
        (" +.5 ", "0.5"),
        ("5.", "5"),
        ("-0.00", "0.00"),
        ("-12345678901234567.89", "-12345678901234567.89"),
        ("1.0E7", "10000000"),
        ("150e-2", "1.50"),
        ("0e999999", "0"),
        (LARGEST, LARGEST),
        ("1.50000000000000000000000000000000000000000000", "1.5"),
    ] {
        assert_eq!(decimal(text).to_string(), digits, "{text}");
    }
}

#[test]
fn a_decimal_is_refused_rather_than_rounded() {
    for text in [
        "79228162514264337593543950336",
        "0.00000000000000000000000000001",
        "1e29",
    ] {
        assert!(
            text.parse::<Decimal>()
                .unwrap_err()
                .to_string()
                .contains("28 digits"),
            "{text}"
        );
    }
    for text in [
        "", ".", "-", "--1", "1.2.3", "1,000", "1_000", "1e", "e1", "NaN", "¥5",
    ] {
        assert!(
            text.parse::<Decimal>()
                .unwrap_err()
                .to_string()
                .contains("expected"),
            "{text}"
        );
    }
}

#[test]
fn arithmetic_is_exact_or_fails() {
    assert_eq!((decimal("0.1") + decimal("0.20")).to_string(), "0.30");
    assert_eq!((decimal("1.00") - decimal("1")).to_string(), "0.00");
    assert_eq!((decimal("19.90") * decimal("-0.5")).to_string(), "-9.950");
    assert_eq!(
        [decimal("1.5"), decimal("2")].iter().sum::<Decimal>(),
        decimal("3.5")
    );

    let padded_one = decimal("1.0000000000000000000000000000");
    assert_eq!(
        padded_one.checked_mul(decimal(LARGEST)),
        Some(decimal(LARGEST))
    );
    assert_eq!(decimal(LARGEST).checked_add(padded_one), None);
    assert_eq!(decimal(LARGEST).checked_sub(decimal("0.1")), None);
    assert_eq!(decimal("1e-20").checked_mul(decimal("1e-20")), None);
}

#[test]
fn operators_give_the_nearest_decimal_where_none_is_exact() {
    let third = decimal("0.3333333333333333333333333333");
    for (result, nearest) in [
        (third * decimal("90.01"), "30.00333333333333333333333333"),
        (third + decimal("100"), "100.33333333333333333333333333"),
        (decimal("-1e-20") * decimal("1e-20"), "0"),
        (Decimal::new(1_260, 30), "13e-28"),
        (Decimal::new(i64::MIN, u32::MAX), "0"),
    ] {
        assert_eq!(result, decimal(nearest));
    }
}

#[test]
fn zero_has_no_sign() {
    assert_eq!(Decimal::from(-*Decimal::ZERO).to_string(), "0");
}

#[test]
fn an_operator_that_overflows_panics() {
    let overflows: [fn(); 9] = [
        || _ = Fen(i64::MAX) + Fen(1),
        || _ = Fen(i64::MIN) - Fen(1),
        || _ = Fen(i64::MAX) * 2,
        || _ = -Fen(i64::MIN),
        || _ = [Fen(i64::MAX); 2].iter().sum::<Fen>(),
        || _ = decimal(LARGEST) + decimal("1"),
        || _ = -decimal(LARGEST) - decimal("1"),
        || _ = decimal(LARGEST) * decimal("-2"),
        || _ = [decimal(LARGEST); 2].iter().sum::<Decimal>(),
    ];
    for (index, overflow) in overflows.into_iter().enumerate() {
        assert!(std::panic::catch_unwind(overflow).is_err(), "{index}");
    }
}

#[test]
fn the_checked_forms_of_fen_give_none_past_its_range() {
    let (least, most) = (Fen(i64::MIN), Fen(i64::MAX));
    assert_eq!(
        [
            most.checked_add(Fen(1)),
            least.checked_sub(Fen(1)),
            most.checked_mul(2)
        ],
        [None; 3]
    );
    assert_eq!(
        [
            Fen(4).checked_add(Fen(2)),
            Fen(8).checked_sub(Fen(2)),
            Fen(2).checked_mul(3)
        ],
        [Some(Fen(6)); 3]
    );
}

#[test]
fn a_precision_rounds_half_away_from_zero() {
    assert_eq!(
        format!("{:.2} {:.0}", decimal("-1.005"), decimal("2.5")),
        "-1.01 3"
    );
    assert_eq!(
        format!("{:>7.2} {:.1}", decimal("3"), decimal("-0.01")),
        "   3.00 0.0"
    );
    assert_eq!(format!("{:.40}", decimal("1")).len(), 42);
}

#[test]
fn money_round_trips_through_serde_json() {
    let amounts = (decimal("-125.00"), Fen(12_500));
    let json = serde_json::to_string(&amounts).unwrap();
    assert_eq!(json, r#"["-125.00",12500]"#);
    assert_eq!(
        serde_json::from_str::<(Decimal, Fen)>(&json).unwrap(),
        amounts
    );
    assert_eq!(
        serde_json::from_str::<[Decimal; 2]>("[0.1,-3]").unwrap(),
        ["0.1", "-3"].map(decimal)
    );
}

#[test]
fn a_decimal_is_read_from_the_map_that_quick_xml_makes_of_an_element() {
    let read = |key| {
        Decimal::deserialize(MapDeserializer::<_, Error>::new(
            [(key, "1.50")].into_iter(),
        ))
    };
    assert_eq!(read("$text"), Ok(decimal("1.50")));
    assert!(read("amount").is_err());
}

#[test]
fn fen_and_yuan_convert_exactly() {
    for (yuan, fen) in [
        ("0.01", 1),
        ("-19.90", -1990),
        ("92233720368547758.07", i64::MAX),
    ] {
        assert_eq!(Fen::from_yuan(decimal(yuan)), Ok(Fen(fen)));
        assert_eq!(Fen(fen).to_yuan().to_string(), yuan);
    }
    for yuan in ["0.001", "92233720368547758.08", LARGEST] {
        assert!(Fen::from_yuan(decimal(yuan)).is_err(), "{yuan}");
    }
}
