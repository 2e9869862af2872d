//! Cuts contracts, and prints them.

use std::path::Path;

use tagcut::operations::internal::Usage;
use tagcut::{Contract, Diagnostic, Filter, Group, Policy, TaggedSchema};

use super::{Request, Workspace};
use crate::codes;
use crate::config::Form;
use crate::failure::Outcome;

/// Why a contract is cut, which decides what is worth reporting.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Publishing,
    /// The work is about something else, so only what casts doubt on the contract counts.
    Checking,
    /// An operation that needs what the schema has lost shows up as a breaking change instead.
    Comparing,
}

impl Workspace {
    /// Cuts a contract. Its diagnostics go to the findings, under the name of the contract.
    pub fn cut(&mut self, schema: &TaggedSchema, request: &Request) -> Outcome<Contract> {
        self.cut_for(Purpose::Publishing, schema, request)
    }

    /// Like [`cut`](Self::cut), for work that is about something else.
    pub fn cut_quietly(&mut self, schema: &TaggedSchema, request: &Request) -> Outcome<Contract> {
        self.cut_for(Purpose::Checking, schema, request)
    }

    pub(crate) fn cut_to_compare(
        &mut self,
        schema: &TaggedSchema,
        request: &Request,
    ) -> Outcome<Contract> {
        self.cut_for(Purpose::Comparing, schema, request)
    }

    /// The request's filter, with what its operations use of a schema.
    pub fn filter(&mut self, schema: &TaggedSchema, request: &Request) -> Outcome<Filter> {
        self.filter_for(Purpose::Checking, schema, request)
    }

    /// The text of a contract in one of its forms.
    pub fn emit(
        &mut self,
        contract: &Contract,
        policy: &Policy,
        form: Form,
        lowers_tagged_types: bool,
    ) -> Outcome<String> {
        match form {
            Form::Api if lowers_tagged_types => Ok(self.lowered(contract, policy)?.to_sdl()),
            Form::Api => Ok(contract.to_sdl()),
            Form::Introspection => self.accept(tagcut::introspection(contract, policy)),
            Form::Supergraph => {
                self.warn_of_missing_urls(policy)?;
                let supergraph = self.accept(contract.to_supergraph(policy))?;
                self.findings.add(supergraph.warnings().iter().cloned());
                Ok(supergraph.sdl().to_owned())
            }
        }
    }

    /// The contract with its tagged types as standard GraphQL.
    pub fn lowered(&mut self, contract: &Contract, policy: &Policy) -> Outcome<Contract> {
        let lowered = self.accept(contract.lower_tagged_types(policy))?;
        Ok(lowered.unwrap_or_else(|| contract.clone()))
    }

    fn cut_for(
        &mut self,
        purpose: Purpose,
        schema: &TaggedSchema,
        request: &Request,
    ) -> Outcome<Contract> {
        let filter = self.filter_for(purpose, schema, request)?;
        let contract = self.accept(schema.evaluate(&filter).into_contract(&request.policy))?;
        for warning in contract.warnings() {
            if purpose == Purpose::Publishing || casts_doubt(warning) {
                self.findings.add([warning.clone()]);
            }
        }
        Ok(contract)
    }

    fn filter_for(
        &mut self,
        purpose: Purpose,
        schema: &TaggedSchema,
        request: &Request,
    ) -> Outcome<Filter> {
        self.findings.set_contract(request.name());
        let config = self.config.clone();
        let mut lists = Vec::new();
        if let Some(named) = &request.named {
            lists.push((config.folder.as_path(), &named.show_used));
        }
        lists.push((Path::new(""), &request.show_used));

        let mut filter = request.filter.clone();
        for (folder, patterns) in lists {
            if patterns.is_empty() {
                continue;
            }
            // With nothing to go by, the contract would be one arbitrary root field.
            let policy = request.policy.clone().deny(&codes::NO_OPERATIONS);
            let documents = self.read_operations(folder, patterns, &policy)?;
            let usage = Usage::of(&documents.operations, schema);
            if purpose != Purpose::Comparing {
                self.warn(&request.policy, usage.faults().to_vec())?;
            }
            filter = usage.show_in(filter);
        }
        Ok(filter)
    }
}

/// Whether a warning says that the contract may not be the one that was meant.
fn casts_doubt(warning: &Diagnostic) -> bool {
    warning.code().group() == Some(Group::Leaks) || warning.code().name() == "SUBGRAPH_PREVIEW"
}
