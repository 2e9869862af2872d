//! What is wrong with a schema's links.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;

use super::{Link, Links, Spec};
use crate::{Dialect, codes};

impl Links {
    pub(crate) fn faults(&self, dialect: Dialect) -> Vec<Diagnostic> {
        let mut faults = self.malformed_imports.clone();
        let is_federation_2 = dialect == Dialect::Subgraph && self.to(Spec::Federation).is_some();
        let mut first_links = FxHashMap::default();
        for (index, link) in self.links.iter().enumerate() {
            faults.extend(url_fault(link, dialect, is_federation_2));
            faults.extend(
                (dialect == Dialect::Supergraph)
                    .then(|| unknown_security(link))
                    .flatten(),
            );
            let first = &self.links[*first_links.entry(link.identity.as_str()).or_insert(index)];
            if !std::ptr::eq(first, link) && link.is_well_formed && !link.identity.is_empty() {
                let diagnostic = Diagnostic::new(
                    &codes::INVALID_LINK_DIRECTIVE_USAGE,
                    format!("`{}` is linked twice", link.name),
                )
                .at(link.url_location.clone(), "again here")
                .with_related(first.url_location.clone(), "first here");
                faults.push(diagnostic.with_help("merge the two into one link"));
            } else {
                faults.extend(self.import_clashes(link));
            }
        }
        if is_federation_2 {
            faults.extend(self.namespace_faults());
        }
        faults
    }

    /// One local name for two things would let a link take over another's `@tag`.
    fn import_clashes(&self, link: &Link) -> impl Iterator<Item = Diagnostic> {
        link.imports.iter().filter_map(move |import| {
            let (owner, name) = self.imported(
                import.local.trim_start_matches('@'),
                import.local.starts_with('@'),
            )?;
            let is_same = std::ptr::eq(owner, link) && name == import.name.trim_start_matches('@');
            (!is_same).then(|| {
                Diagnostic::new(
                    &codes::INVALID_LINK_DIRECTIVE_USAGE,
                    format!("two imports are named `{}`", import.local),
                )
                .at(import.location.clone(), "")
                .with_related(
                    owner.url_location.clone(),
                    "the other is imported from here",
                )
                .with_help(format!(
                    "rename one with {{ name: \"{}\", as: … }}",
                    import.name
                ))
            })
        })
    }
}

fn unknown_security(link: &Link) -> Option<Diagnostic> {
    (link.is_for_security && link.spec == Spec::Other).then(|| {
        let message = format!(
            "`{}` is linked for security, and may hide things that tagcut shows",
            link.prefix
        );
        Diagnostic::new(&codes::UNKNOWN_SECURITY_LINK, message)
            .at(
                link.url_location.clone(),
                "tagcut does not know this specification",
            )
            .with_help("give what it hides an excluded tag too")
    })
}

fn url_fault(link: &Link, dialect: Dialect, is_federation_2: bool) -> Option<Diagnostic> {
    // The link specification itself allows any URL. Only Apollo's tools are stricter.
    if !link.is_well_formed && (is_federation_2 || !link.spec.is_foreign()) {
        let diagnostic = Diagnostic::new(
            &codes::INVALID_LINK_IDENTIFIER,
            "this URL does not end in a name and a version",
        )
        .at(link.url_location.clone(), "")
        .with_help("write it like \"https://specs.apollo.dev/federation/v2.3\"");
        return Some(match link.spec {
            Spec::Other => diagnostic
                .with_help("or pass `--allow INVALID_LINK_IDENTIFIER`, if your composer takes it"),
            _ => diagnostic.binding(),
        });
    }
    let (lowest, highest) = link
        .spec
        .supported()
        .filter(|&(low, high)| !(low..=high).contains(&link.version))?;
    let code = match (dialect, link.spec) {
        (Dialect::Supergraph, _) => &codes::VERSION_CHECK,
        (_, Spec::Federation) => &codes::UNKNOWN_FEDERATION_LINK_VERSION,
        _ => &codes::UNKNOWN_LINK_VERSION,
    };
    let supported = if lowest == highest {
        lowest.to_string()
    } else {
        format!("{lowest} to {highest}")
    };
    let diagnostic = Diagnostic::new(
        code,
        format!("{} {} is not supported", link.name, link.version),
    )
    .at(link.url_location.clone(), "")
    .with_help(format!(
        "tagcut knows {supported}, and another version may hide things differently"
    ));
    Some(diagnostic)
}
