//! What is wrong with a schema's links.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting};

use super::{Import, Link, Links, Spec};
use crate::{Dialect, codes};

impl Links {
    pub(crate) fn faults(&self, dialect: Dialect) -> Vec<Diagnostic> {
        let mut faults = self.malformed_imports.clone();
        let is_federation_2 = dialect == Dialect::Subgraph && self.to(Spec::Federation).is_some();
        let mut first_links = FxHashMap::default();
        for (index, link) in self.links.iter().enumerate() {
            faults.extend(url_fault(link, dialect, is_federation_2));
            let is_unknown_security = link.is_for_security && link.spec == Spec::Other;
            if dialect == Dialect::Supergraph && is_unknown_security {
                faults.push(unknown_security(link));
            }
            let first = *first_links.entry(link.identity.as_str()).or_insert(index);
            // An implied link has no identity.
            let is_repeated = first != index && link.is_well_formed && !link.identity.is_empty();
            if is_repeated {
                faults.push(linked_twice(&self.links[first], link));
                continue;
            }
            for import in &link.imports {
                faults.extend(self.import_clash(link, import));
            }
        }
        if is_federation_2 {
            faults.extend(self.namespace_faults());
        }
        faults
    }

    /// One local name for two things would let a link take over another's `@tag`.
    fn import_clash(&self, link: &Link, import: &Import) -> Option<Diagnostic> {
        let (owner, name) = self.imported(import.bare_local(), import.is_directive())?;
        let is_same = std::ptr::eq(owner, link) && name == import.bare_name();
        if is_same {
            return None;
        }
        let message = format!("two imports are named `{}`", import.local);
        let help = format!("rename one with {{ name: \"{}\", as: … }}", import.name);
        let diagnostic = Diagnostic::new(&codes::INVALID_LINK_DIRECTIVE_USAGE, message)
            .at(import.location.clone(), "")
            .with_related(
                owner.url_location.clone(),
                "the other is imported from here",
            );
        Some(diagnostic.with_help(help))
    }
}

fn linked_twice(first: &Link, again: &Link) -> Diagnostic {
    let message = format!("`{}` is linked twice", again.name);
    Diagnostic::new(&codes::INVALID_LINK_DIRECTIVE_USAGE, message)
        .at(again.url_location.clone(), "again here")
        .with_related(first.url_location.clone(), "first here")
        .with_help("merge the two into one link")
}

fn unknown_security(link: &Link) -> Diagnostic {
    let message = format!(
        "`{}` is linked for security, and may hide things that tagcut shows",
        link.prefix
    );
    let label = "tagcut does not know this specification";
    Diagnostic::new(&codes::UNKNOWN_SECURITY_LINK, message)
        .at(link.url_location.clone(), label)
        .with_help("give what it hides an excluded tag too")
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
            Spec::Other => diagnostic.with_advice(
                Help::from("or ")
                    .turn_on(Setting::Allow("INVALID_LINK_IDENTIFIER"))
                    .text(", if your composer takes it"),
            ),
            _ => diagnostic.binding(),
        });
    }
    let supported = link.spec.supported()?;
    if supported.contains(&link.version) {
        return None;
    }
    let (lowest, highest) = supported.into_inner();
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
