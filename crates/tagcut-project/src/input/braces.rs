//! Expands `{a,b}` in a glob, so that each alternative can have its own folder, dots and depth.

/// More alternatives than this are a mistake, and each costs a walk.
const MOST_ALTERNATIVES: usize = 1024;

/// The globs without braces that together mean `glob`. `None` if there are too many.
pub(super) fn expand(glob: &str) -> Option<Vec<String>> {
    let mut expanded = Vec::new();
    let mut pending = vec![glob.to_owned()];
    while let Some(glob) = pending.pop() {
        match first_group(&glob) {
            Some(marks) => {
                let (before, after) = (&glob[..marks[0]], &glob[marks[marks.len() - 1] + 1..]);
                for pair in marks.windows(2) {
                    let alternative = &glob[pair[0] + 1..pair[1]];
                    pending.push(format!("{before}{alternative}{after}"));
                }
            }
            None => expanded.push(glob),
        }
        if expanded.len() + pending.len() > MOST_ALTERNATIVES {
            return None;
        }
    }
    Some(expanded)
}

/// Where the first outermost `{`, its commas and its `}` are.
fn first_group(glob: &str) -> Option<Vec<usize>> {
    let (mut marks, mut depth) = (Vec::new(), 0);
    let mut bytes = glob.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (byte, depth) {
            (b'\\', _) if cfg!(unix) => _ = bytes.next(),
            (b'[', _) => _ = bytes.by_ref().skip(1).find(|&(_, byte)| byte == b']'),
            (b'{', _) => {
                if depth == 0 {
                    marks.push(at);
                }
                depth += 1;
            }
            (b',', 1) => marks.push(at),
            (b'}', 1) => {
                marks.push(at);
                return Some(marks);
            }
            (b'}', 2..) => depth -= 1,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    fn expand(glob: &str) -> Vec<String> {
        let mut expanded = super::expand(glob).unwrap();
        expanded.sort();
        expanded
    }

    #[test]
    fn alternatives_nest_and_may_be_empty() {
        assert_eq!(expand("*.graphql{,s}"), ["*.graphql", "*.graphqls"]);
        assert_eq!(expand("{a,b{c,d}}/{e}"), ["a/e", "bc/e", "bd/e"]);
        assert_eq!(expand("[{]a,b}"), ["[{]a,b}"]);
        assert_eq!(super::expand(&"{a,b}".repeat(11)), None);
    }
}
