//! The names in `allow` and `deny`, from the config or from flags.

use tagcut::{Code, Diagnostic, Group, Policy};

use crate::codes;
use crate::failure::Fallible;

/// Which list a name is in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    /// `allow`
    Allow,
    /// `deny`
    Deny,
}

/// Allows or denies the code or group with this name. An error is reported under `fault`.
pub(crate) fn apply_verdict(
    policy: Policy,
    verdict: Verdict,
    name: &str,
    fault: &'static Code,
) -> Fallible<Policy> {
    if name.eq_ignore_ascii_case(Group::Leaks.name()) {
        return Ok(match verdict {
            Verdict::Allow => policy.allow_group(Group::Leaks),
            Verdict::Deny => policy.deny_group(Group::Leaks),
        });
    }
    let code = codes::find(name, fault)?;
    match verdict {
        Verdict::Deny => Ok(policy.deny(code)),
        Verdict::Allow => policy.allow(code).map_err(|refusal| {
            let diagnostic = Diagnostic::new(fault, refusal.to_string());
            diagnostic
                .with_help(format!("`tagcut codes {code}` explains it"))
                .into()
        }),
    }
}
