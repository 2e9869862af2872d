//! Gives each link of a supergraph a namespace of its own, as Apollo does.

use tagcut_syntax::is_name;

/// The name of a linked specification, and those that the link imports directives under.
pub(super) struct Claim<'a> {
    pub name: &'a str,
    pub imported: Vec<&'a str>,
}

/// Per link, the `as` that it needs, if any. Of two with one name, the first keeps it.
pub(super) fn aliases(claims: &[Claim<'_>]) -> Vec<Option<String>> {
    let mut kept = vec!["link", "join"];
    let mut renamed = 0;
    let mut aliases = Vec::with_capacity(claims.len());
    for claim in claims {
        let name = claim.name;
        let is_a_prefix = is_name(name) && !name.contains("__") && !name.ends_with('_');
        if is_a_prefix && !kept.contains(&name) && !is_imported_by_another(claim, claims) {
            kept.push(name);
            aliases.push(None);
        } else {
            let letters = name.replace(|it: char| !it.is_ascii_alphabetic(), "");
            aliases.push(Some(format!("_{renamed}{letters}")));
            renamed += 1;
        }
    }
    aliases
}

/// Whether another link imports a name that this one's namespace would give to something else.
fn is_imported_by_another(claim: &Claim<'_>, claims: &[Claim<'_>]) -> bool {
    let others = claims.iter().filter(|other| !std::ptr::eq(*other, claim));
    let mut imported = others.flat_map(|other| &other.imported);
    imported.any(|name| name.split("__").next() == Some(claim.name))
}
