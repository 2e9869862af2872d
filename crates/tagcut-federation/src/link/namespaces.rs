//! In a subgraph of Federation 2, every linked name has one meaning, and every linked definition
//! one name.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;

use super::{Import, Link, Links};
use crate::codes;

impl Links {
    pub(super) fn namespace_faults(&self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        self.check_prefixes(&mut faults);
        for link in self.iter() {
            self.check_imports(link, &mut faults);
        }
        faults
    }

    fn check_prefixes(&self, faults: &mut Vec<Diagnostic>) {
        let mut by_prefix = FxHashMap::default();
        for link in self.iter() {
            let prefix = &link.prefix;
            if !link.is_well_formed || prefix.is_empty() {
                continue;
            }
            let first = *by_prefix.entry(prefix).or_insert(link);
            // An implied link has no identity to differ in.
            let has_other_identity = first.identity != link.identity && !link.identity.is_empty();
            let diagnostic = if first.name != link.name || has_other_identity {
                invalid(format!("two links have the prefix `{prefix}`"))
                    .with_related(first.url_location.clone(), "the other link")
            } else if prefix.contains("__") || prefix.ends_with('_') {
                invalid(format!(
                    "the prefix `{prefix}` cannot hold `__` or end in `_`"
                ))
            } else {
                continue;
            };
            let diagnostic = diagnostic.at(link.url_location.clone(), "");
            faults.push(diagnostic.with_help("give the link another with `as`"));
        }
    }

    fn check_imports(&self, link: &Link, faults: &mut Vec<Diagnostic>) {
        let mut by_name = FxHashMap::default();
        for import in &link.imports {
            let first = *by_name.entry(&import.name).or_insert(import);
            if first.local == import.local {
                faults.extend(self.namespace_clash(link, import));
                continue;
            }
            let diagnostic = invalid(format!("`{}` is imported under two names", import.name))
                .at(import.location.clone(), "again here")
                .with_related(first.location.clone(), "first here");
            faults.push(diagnostic.with_help("remove one"));
        }
    }

    /// An import may not take a name that some link's prefix already gives to something else.
    fn namespace_clash(&self, link: &Link, import: &Import) -> Option<Diagnostic> {
        let local = import.bare_local();
        let (owner, name) = match self.named_like_its_link(local) {
            Some(source) if import.is_directive() => source,
            _ => self.namespaced(local)?,
        };
        let is_same = owner.identity == link.identity && name == import.bare_name();
        if is_same {
            return None;
        }
        let message = format!(
            "the name `{}` belongs to the link with the prefix `{}`",
            import.local, owner.prefix
        );
        let diagnostic = invalid(message)
            .at(import.location.clone(), "")
            .with_related(owner.url_location.clone(), "that link");
        Some(diagnostic.with_help("rename the import or the link with `as`"))
    }
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::new(&codes::INVALID_LINK_DIRECTIVE_USAGE, message)
}
