//! A value passes exactly if it is JSON, and then byte for byte. Were the reader to end a value in
//! another place than a client's does, text could pass unscreened.

use tagcut_enforce::Checked;

use crate::checked;

/// Returns whether it is JSON.
fn check(checked: &Checked, value: &str) -> bool {
    let answer = format!(r#"{{"data":{{"any":{value}}}}}"#);
    let is_json = serde_json::from_str::<serde_json::Value>(&answer).is_ok();
    let screened = checked.screen(answer.as_bytes());
    let passed = screened.ok().map(|it| it.json().to_owned());
    assert_eq!(passed, is_json.then_some(answer), "{value}");
    is_json
}

/// Every text of up to `most` of the parts.
fn combinations(parts: &[&str], most: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut start = 0;
    for _ in 0..most {
        let end = all.len();
        for position in start..end {
            for part in parts {
                all.push(format!("{}{part}", all[position]));
            }
        }
        start = end;
    }
    all
}

#[test]
fn short_texts_are_judged_as_by_another_reader() {
    let checked = checked("{ any }");
    let scalars = [
        "0", "1", "-", "+", ".", "e", " ", "true", "false", "null", "nul",
    ];
    let nested = ["[", "]", "{", "}", ",", "1", "\"a\":", "\"a\""];
    let mut valid = 0;
    for value in [combinations(&scalars, 3), combinations(&nested, 4)].concat() {
        valid += usize::from(check(&checked, &value));
    }
    assert!(valid > 40, "{valid}");
    for value in [
        "-1.50E+3",
        "[1,\t{\"a\" :\r\n[], \"b\":{}}]",
        "{\"a\":1,}",
        "{\"a\" 1}",
    ] {
        check(&checked, value);
    }
}

#[test]
fn a_string_ends_in_the_right_place_at_any_length() {
    let checked = checked("{ any }");
    let parts = [
        r#"\""#, r"\\", r"\u00e9", r"\u00g9", r"\x", "\"", "\u{1f}", " ", "é",
    ];
    for length in 0..40 {
        for part in parts {
            for after in [0, 20] {
                check(
                    &checked,
                    &format!("\"{}{part}{}\"", "a".repeat(length), "b".repeat(after)),
                );
            }
        }
    }
}
