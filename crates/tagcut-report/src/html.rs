//! Joins the files of `page/` and the data into one document.

use crate::data::Report;

const SKELETON: &str = include_str!("page/page.html");

const STYLES: &[&str] = &[
    include_str!("page/style/base.css"),
    include_str!("page/style/cards.css"),
    include_str!("page/style/controls.css"),
    include_str!("page/style/table.css"),
    include_str!("page/style/reason.css"),
];

/// Each comes after those that it imports. They share a scope, so no two may declare one name.
const MODULES: &[&str] = &[
    include_str!("page/script/dom.js"),
    include_str!("page/script/words.js"),
    include_str!("page/script/report.js"),
    include_str!("page/script/changes.js"),
    include_str!("page/script/address.js"),
    include_str!("page/script/filters.js"),
    include_str!("page/script/listing.js"),
    include_str!("page/script/cards.js"),
    include_str!("page/script/controls.js"),
    include_str!("page/script/summary.js"),
    include_str!("page/script/warnings.js"),
    include_str!("page/script/reason.js"),
    include_str!("page/script/row.js"),
    include_str!("page/script/table.js"),
    include_str!("page/script/keyboard.js"),
    include_str!("page/script/main.js"),
];

pub(crate) fn page(report: &Report<'_>) -> Option<String> {
    // Inside a script element, only a `<` can start something that ends it.
    let data = serde_json::to_string(report).ok()?.replace('<', "\\u003c");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    let page = SKELETON
        .replacen("/* style */", &STYLES.join("\n"), 1)
        .replacen("/* script */", &script(), 1);
    Some(page.replacen("\"data\"</", &(data + "</"), 1))
}

/// The modules as one, without the imports between them.
fn script() -> String {
    let mut script = String::new();
    let mut is_in_import = false;
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if is_in_import || line.starts_with("import ") {
            is_in_import = !line.ends_with(';');
            continue;
        }
        script.push_str(line);
        script.push('\n');
    }
    script
}
