//! The work of decoding grows with the reply, and not with the reply times the struct's fields.

use std::cell::Cell;

use kaifang::platform::{Encoding, TimeFormat};
use serde::{Deserialize, Deserializer};

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// A number that counts how often one is read.
#[derive(Debug, Default)]
struct Counted(u32);

impl<'de> Deserialize<'de> for Counted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        READS.set(READS.get() + 1);
        u32::deserialize(deserializer).map(Self)
    }
}

macro_rules! row {
    ($($field:ident)*) => {
        const FIELDS: &[&str] = &[$(stringify!($field)),*];

        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Row { $($field: Counted),* }

        impl Row {
            fn sum(&self) -> u32 { [$(self.$field.0),*].iter().sum() }
        }
    };
}

row! {
    f_a f_b f_c f_d f_e f_f f_g f_h f_i f_j f_k f_l f_m f_n f_o f_p f_q f_r f_s f_t f_u f_v f_w f_x
    g_a g_b g_c g_d g_e g_f g_g g_h g_i g_j g_k g_l g_m g_n g_o g_p g_q g_r g_s g_t g_u g_v g_w g_x
}

#[test]
fn late_blanks_in_many_fields_cost_a_few_passes() {
    const ROWS: usize = 100;

    type IsBlank = fn(usize, usize) -> bool;
    let last_row: IsBlank = |row, _| row == ROWS - 1;
    let diagonal: IsBlank = |row, field| row == 2 * field;
    let encoding = Encoding::json(TimeFormat::Local).camel_case_throughout();
    for is_blank in [last_row, diagonal] {
        let page = |start: &str, member: fn(&str, bool) -> String, comma, end: &str| {
            let rows = (0..ROWS).map(|row| {
                let members = FIELDS.iter().enumerate();
                let members: Vec<_> = members
                    .map(|(at, name)| member(name, is_blank(row, at)))
                    .collect();
                format!("{start}{}{end}", members.join(comma))
            });
            rows.collect::<Vec<_>>().join(comma)
        };
        let json = page(
            "{",
            |name, blank| format!("{name:?}:{}", if blank { "null" } else { "1" }),
            ",",
            "}",
        );
        let camel = json.replace("_a", "A").replace("_x", "X");
        let xml = page(
            "<row>",
            |name, blank| format!("<{name}>{}</{name}>", if blank { "" } else { "1" }),
            "",
            "</row>",
        );
        for body in [
            format!("[{json}]"),
            format!("[{camel}]"),
            format!("<rows>{xml}</rows>"),
        ] {
            READS.set(0);
            let rows: Vec<Row> = encoding.decode(body.as_bytes()).unwrap();
            let (values, sum) = (ROWS * FIELDS.len(), rows.iter().map(Row::sum).sum::<u32>());
            assert_eq!(sum as usize, values - FIELDS.len());
            assert!(
                READS.get() < 4 * values,
                "{} reads of {values}",
                READS.get()
            );
        }
    }
}
