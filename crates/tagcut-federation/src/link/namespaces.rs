//! In a subgraph of Federation 2, every linked name has one meaning, and every linked definition one name.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;

use super::{Import, Link, Links};
use crate::codes;

impl Links {
    pub(super) fn namespace_faults(&self) -> Vec<Diagnostic> {
        let (mut faults, mut by_prefix) = (Vec::new(), FxHashMap::default());
        for link in self
            .iter()
            .filter(|link| link.is_well_formed && !link.prefix.is_empty())
        {
            let prefix = &link.prefix;
            let first = *by_prefix.entry(prefix).or_insert(link);
            let diagnostic = if first.name != link.name
                || first.identity != link.identity && !link.identity.is_empty()
            {
                invalid(format!("two links have the prefix `{prefix}`"))
                    .with_related(first.url_location.clone(), "the other link")
            } else if prefix.contains("__") || prefix.ends_with('_') {
                invalid(format!(
                    "the prefix `{prefix}` cannot hold `__` or end in `_`"
                ))
            } else {
                continue;
            };
            faults.push(
                diagnostic
                    .at(link.url_location.clone(), "")
                    .with_help("give the link another with `as`"),
            );
        }
        for link in self.iter() {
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
        faults
    }

    /// An import may not take a name that some link's prefix already gives to something else.
    fn namespace_clash(&self, link: &Link, import: &Import) -> Option<Diagnostic> {
        let local = import.local.trim_start_matches('@');
        let by_prefix = self
            .by_prefix
            .get(local)
            .filter(|_| import.local.starts_with('@'));
        let named_like_its_link =
            by_prefix.map(|&index| (&self.links[index], self.links[index].name.as_str()));
        let (owner, name) = named_like_its_link.or_else(|| self.namespaced(local))?;
        (owner.identity != link.identity || name != import.name.trim_start_matches('@')).then(
            || {
                invalid(format!(
                    "the name `{}` belongs to the link with the prefix `{}`",
                    import.local, owner.prefix
                ))
                .at(import.location.clone(), "")
                .with_related(owner.url_location.clone(), "that link")
                .with_help("rename the import or the link with `as`")
            },
        )
    }
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::new(&codes::INVALID_LINK_DIRECTIVE_USAGE, message)
}
