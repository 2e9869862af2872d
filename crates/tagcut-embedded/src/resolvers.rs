//! Relay's resolvers, which comments declare and the client runs.

const MARKERS: [&str; 3] = ["@RelayResolver", "@relayField", "@relayType"];

/// Whether code in a superset of ASCII is worth giving to [`resolvers_as_sdl`].
pub fn may_hold_resolvers(code: &[u8]) -> bool {
    let starts_a_marker = |at: usize| {
        MARKERS
            .iter()
            .any(|it| code[at..].starts_with(it.as_bytes()))
    };
    memchr::memchr_iter(b'@', code).any(starts_a_marker)
}

/// The types and fields that a file's comments declare, as a client schema extension would.
pub fn resolvers_as_sdl(code: &str) -> String {
    let mut sdl = String::new();
    for rest in code.split("/**").skip(1) {
        let comment = rest.split("*/").next().unwrap_or_default();
        if let Some(head) = MARKERS.iter().find_map(|marker| value_of(comment, marker)) {
            sdl.extend(definition(comment, &head));
        }
    }
    sdl
}

/// `head` is `Type`, `Type.field(…): Result`, or else empty, with the same in other entries.
fn definition(comment: &str, head: &str) -> Option<String> {
    let owner = first_name(head);
    let (owner, field, result) = if owner.is_empty() {
        let owner = value_of(comment, "@onType").or_else(|| value_of(comment, "@onInterface"))?;
        let result = value_of(comment, "@edgeTo").or_else(|| value_of(comment, "@outputType"));
        (owner, value_of(comment, "@fieldName")?, result)
    } else if let Some(field) = head[owner.len()..].strip_prefix('.') {
        let after_arguments = field.rsplit(')').next().unwrap_or(field);
        let result = after_arguments.split_once(':').map(|(_, it)| it.to_owned());
        (owner.to_owned(), field.to_owned(), result)
    } else {
        return Some(format!("type {owner}\n"));
    };
    let result = result.unwrap_or_else(|| "RelayResolverValue".to_owned());
    let result = first_name(result.trim_start_matches(['[', ' ']));
    let fragment = value_of(comment, "@rootFragment").unwrap_or_default();
    let (owner, field, fragment) = (
        first_name(&owner),
        first_name(&field),
        first_name(&fragment),
    );
    Some(format!(
        "extend type {owner} {{ {field}: {result} \
         @relay_resolver(fragment_name: \"{fragment}\") }}\n"
    ))
}

/// What follows a key at the start of a line. Arguments may go on over the next lines.
fn value_of(comment: &str, key: &str) -> Option<String> {
    let mut lines = comment
        .lines()
        .map(|line| line.trim_matches(['*', ' ', '\t']));
    let mut value = lines
        .find_map(|line| line.strip_prefix(key))?
        .trim()
        .to_owned();
    if value.contains('(') && !value.contains(')') {
        for line in lines {
            value.push_str(line);
            if line.contains(')') {
                break;
            }
        }
    }
    Some(value)
}

fn first_name(text: &str) -> &str {
    let is_outside = |it: char| !it.is_ascii_alphanumeric() && it != '_';
    text.split(is_outside).next().unwrap_or_default()
}
