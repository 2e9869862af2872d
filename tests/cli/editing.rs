//! `tagcut edit` and the bytes of files.

use std::fs;

use crate::{Folder, SCHEMA};

const EDIT: &str = "edit Query.open --schema schema.graphql --add-tag beta";

#[test]
fn a_file_keeps_its_encoding_and_its_line_endings() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        for (mark, line_break) in [("", "\r\n"), ("\u{feff}", "\n"), ("\u{feff}", "\r")] {
            let old = mark.to_owned() + &SCHEMA.replace('\n', line_break);
            let new = old.replace("open: Int", "open: Int @tag(name: \"beta\")");
            let folder = Folder::with_schema(encode(&old));
            folder.run(EDIT).expect(0, "edited schema.graphql");
            assert_eq!(
                fs::read(folder.path("schema.graphql")).unwrap(),
                encode(&new)
            );
        }
    }
}

#[test]
fn no_file_is_written_if_one_cannot_be() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("z.graphql", "extend type Query { more: Int }");
    let mut permissions = fs::metadata(folder.path("z.graphql"))
        .unwrap()
        .permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("z.graphql"), permissions).unwrap();
    folder
        .run("edit Query.* --schema . --add-tag beta")
        .expect(2, "read-only");
    assert_eq!(folder.read("schema.graphql"), SCHEMA);
}

#[test]
fn standard_input_is_refused() {
    let ran = Folder::new().run_with_input(&EDIT.replace("schema.graphql", "-"), SCHEMA.as_bytes());
    ran.expect(2, "CANNOT_EDIT");
}
