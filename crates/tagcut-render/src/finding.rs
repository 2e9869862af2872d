use std::sync::Arc;

use tagcut_diagnostics::Diagnostic;

/// A diagnostic, and the contract that it is about.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    pub contract: Option<Arc<str>>,
    /// Those in which the same was found, once findings are merged.
    pub other_contracts: Vec<Arc<str>>,
    pub role: Role,
}

/// What a finding is to a person. Programs get every one as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is shown once for all the contracts that have it.
    Change,
    /// It is not shown, since another finding tells of the same change.
    Repeat,
    Other,
}

impl Finding {
    pub(crate) fn message(&self) -> String {
        let message = self.diagnostic.message();
        match self.contracts()[..] {
            [] => message.to_owned(),
            [contract] => format!("in contract `{contract}`: {message}"),
            ref all => format!("in contracts `{}`: {message}", all.join("`, `")),
        }
    }

    pub(crate) fn contracts(&self) -> Vec<&str> {
        let all = self.contract.iter().chain(&self.other_contracts);
        all.map(|name| &**name).collect()
    }

    pub(crate) fn is_exposure(&self) -> bool {
        self.diagnostic.code().name() == "NEWLY_EXPOSED"
    }

    /// Whether some client can now do more than before.
    pub(crate) fn opens_something(&self) -> bool {
        self.is_exposure() || self.diagnostic.code().name() == "ACCESS_LOOSENED"
    }
}
