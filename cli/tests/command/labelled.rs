//! The rules for numbers, against 400 model-labelled fields of real descriptions.
//!
//! `numbers.tsv` names each field and says what it holds, judged from its name and description
//! before its generated type was seen. Half were drawn at random from all of the catalogues'
//! `Number`s, and half from those whose description has one of 分元价额费. Change the rules for what
//! the `tuning` part shows, and never for the `held-out` part, whose misses are not printed.

use std::{collections::BTreeMap, fs, path::Path};

use heck::ToSnakeCase;

use crate::process::{Run, kaifang};

const CATALOGUE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/catalog");

/// The best type for a label. `money` has no stated unit.
fn best_type(label: &str) -> &'static str {
    match label {
        "id" => "u64",
        "whole" => "i64",
        "fen" => "Fen",
        "yuan" | "money" | "measure" => "Decimal",
        "time" => "Timestamp",
        other => panic!("{other} is no label"),
    }
}

/// The type of a field, without the lists and options around it.
fn generated_type(out: &Path, method: &str, field: &str) -> String {
    let source = fs::read_to_string(out.join(method.to_snake_case() + ".rs")).unwrap();
    let source = source.replace("pub r#", "pub ");
    let declared = source.split_once(&format!("pub {}:", field.to_snake_case()));
    let (_, rest) = declared.unwrap_or_else(|| panic!("{method} has no {field}"));
    let (wrapped, _) = rest.split_once([',', '>']).unwrap();
    wrapped.rsplit('<').next().unwrap().trim().to_owned()
}

#[test]
#[ignore = "needs the method catalogues in ../shared/catalog"]
fn most_numbers_get_their_best_type_and_none_a_wrong_unit() {
    let lines = include_str!("numbers.tsv").lines().skip(1);
    let rows = lines.map(|line| <[_; 5]>::try_from(line.split('\t').collect::<Vec<_>>()).unwrap());
    let rows: Vec<_> = rows.collect();

    let home = tempfile::tempdir().unwrap();
    let run = |arguments: Vec<&str>| {
        let mut command = kaifang(arguments);
        command.env("XDG_DATA_HOME", home.path()).current_dir(&home);
        command.run().succeeded();
    };
    run(vec!["catalog", "add", CATALOGUE]);
    let methods = rows.iter().map(|[_, _, method, ..]| *method);
    run(["generate", "--out", "out"]
        .into_iter()
        .chain(methods)
        .collect());

    let mut right = BTreeMap::<_, usize>::new();
    for [part, _, method, field, label] in &rows {
        let generated = generated_type(&home.path().join("out"), method, field);
        if generated == best_type(label) {
            *right.entry(*part).or_default() += 1;
        } else {
            // Any other miss leaves the value as the gateway sent it.
            let claims_a_unit = ["Fen", "Timestamp"].contains(&&*generated);
            assert!(
                !claims_a_unit,
                "{method}: {field} is {label}, not {generated}"
            );
            if *part == "tuning" {
                println!("{method}: {field} is {label}, and became {generated}");
            }
        }
    }
    for part in ["tuning", "held-out"] {
        let all = rows.iter().filter(|row| row[0] == part).count();
        println!("{part}: {} of {all} are right", right[part]);
        assert!(right[part] * 100 >= all * 90);
    }
}
