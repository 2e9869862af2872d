//! Plans a build: every contract of the config is cut and checked before anything is written.

use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;
use tagcut::schema::ElementKind;
use tagcut::{Contract, Diagnostic, Source, TaggedSchema};

use super::Workspace;
use crate::codes;
use crate::config::{Form, NamedContract};
use crate::failure::{Failure, Outcome, each};
use crate::files::Contents;
use crate::input::Wanted;
use crate::output::Output;

pub struct Plan {
    pub schema: TaggedSchema,
    pub contracts: Vec<Built>,
    /// Where the whole supergraph goes.
    pub supergraph: Option<PathBuf>,
    /// Those of all contracts, and the supergraph.
    pub outputs: Vec<Output>,
}

pub struct Built {
    pub name: String,
    pub contract: Contract,
    pub paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub types: usize,
    pub fields: usize,
    pub elements: usize,
}

impl Built {
    /// What it shows, and what it hides.
    pub fn counts(&self) -> [Counts; 2] {
        let mut shown = Counts::default();
        let mut hidden = Counts::default();
        for element in self.contract.schema().api_elements() {
            let counts = if self.contract.shows(element) {
                &mut shown
            } else {
                &mut hidden
            };
            counts.elements += 1;
            match element.kind() {
                ElementKind::Type => counts.types += 1,
                ElementKind::Field => counts.fields += 1,
                _ => {}
            }
        }
        [shown, hidden]
    }
}

impl Workspace {
    /// Builds the contracts with these names, or all of them and the supergraph if there are none.
    pub fn plan_build(&mut self, names: &[String]) -> Outcome<Plan> {
        let config = self.config.clone();
        let path = config.require()?;
        if config.contracts.is_empty() && config.supergraph.is_none() {
            let message = format!("`{}` has no contracts", path.display());
            return Err(Failure::usage(
                message,
                "add one, such as `[contracts.public]`",
            ));
        }
        for name in names {
            config.contract(name)?;
        }
        self.announce_files();

        let (schema, supergraph) = self.load_for_build()?;
        let mut outputs = Vec::new();
        let is_wanted =
            |named: &&Arc<NamedContract>| names.is_empty() || names.contains(&named.name);
        let wanted = config.contracts.iter().filter(is_wanted);
        let contracts = each(wanted, |named| self.build(&schema, named, &mut outputs))?;
        self.findings.set_contract(None);
        if self.findings.has_errors() {
            return Err(Failure::Rejected);
        }
        let supergraph = supergraph.filter(|_| names.is_empty());
        let supergraph_path = supergraph.as_ref().map(|output| output.path.clone());
        outputs.extend(supergraph);
        Ok(Plan {
            schema,
            contracts,
            supergraph: supergraph_path,
            outputs,
        })
    }

    /// Reports each output that is missing, or is not what the plan would write.
    pub fn check_outputs(&mut self, plan: &Plan) {
        for output in &plan.outputs {
            let existing = self.existing_output(output);
            let state = match &existing {
                Some(bytes) if has_same_lines(bytes, &output.bytes) => continue,
                Some(_) => "is out of date",
                None => "is missing",
            };
            let message = format!("`{}` {state}", output.path.display());
            let mut diagnostic = Diagnostic::new(&codes::STALE_OUTPUT, message);
            if let Some(bytes) = &existing {
                let form = self.form_of(output);
                diagnostic = self.with_differences(diagnostic, form, [bytes, &output.bytes]);
            }
            self.findings
                .add([diagnostic.with_help("run `tagcut build`")]);
        }
    }

    fn form_of(&self, output: &Output) -> Form {
        let mut outputs = self.config.contracts.iter().flat_map(|it| &it.outputs);
        match outputs.find(|(_, path)| self.config.folder.join(path) == output.path) {
            Some(&(form, _)) => form,
            // The only output of no contract is the whole graph.
            None => Form::Supergraph,
        }
    }

    fn existing_output(&self, output: &Output) -> Option<Vec<u8>> {
        let files = &self.inputs.files;
        if !files.is_file(&output.path) {
            return None;
        }
        Some(match files.read(&output.path, Source::MAX_BYTES).ok()? {
            Contents::Bytes(bytes) => bytes,
            Contents::Text(source) => source.text().into(),
            Contents::TooLarge => Vec::new(),
        })
    }

    /// Building one contract must not overwrite what another reads or writes.
    fn announce_files(&mut self) {
        let config = self.config.clone();
        for named in &config.contracts {
            for pattern in named.operations.iter().chain(&named.show_used) {
                // If this fails, the contract that needs those files will say so.
                let _ = self
                    .inputs
                    .search(&config.folder, pattern, Wanted::Operations);
            }
            for (_, path) in &named.outputs {
                self.will_write(config.folder.join(path));
            }
        }
        if let Some(path) = &config.supergraph {
            self.will_write(config.folder.join(path));
        }
    }

    /// The schema, and the whole supergraph if the config asks for that.
    fn load_for_build(&mut self) -> Outcome<(TaggedSchema, Option<Output>)> {
        let Some(path) = &self.config.supergraph else {
            return Ok((self.load()?, None));
        };
        let path = self.config.folder.join(path);
        if !self.choose(&[])?.is_composed() {
            let message =
                "the config has a top-level `supergraph`, but no subgraphs to compose it from";
            let help =
                "give `[subgraphs]` or a supergraph.yaml, or move `supergraph` into a contract";
            return Err(Failure::usage(message, help));
        }
        let composition = self.compose(None)?;
        Ok((
            composition.schema().clone(),
            Some(Output::new(path, composition.sdl())),
        ))
    }

    fn build(
        &mut self,
        schema: &TaggedSchema,
        named: &Arc<NamedContract>,
        outputs: &mut Vec<Output>,
    ) -> Outcome<Built> {
        let folder = self.config.folder.clone();
        let request = self.named_request(named)?;
        let contract = self.cut(schema, &request)?;
        if !named.operations.is_empty() {
            self.check_operations(&contract, &request.policy, &folder, &named.operations)?;
        }
        let own_outputs = each(&named.outputs, |(form, path)| {
            let text = self.emit(&contract, &request.policy, *form, named.lower_tagged)?;
            Ok(Output::new(folder.join(path), text))
        })?;
        let paths = own_outputs
            .iter()
            .map(|output| output.path.clone())
            .collect();
        outputs.extend(own_outputs);
        Ok(Built {
            name: named.name.clone(),
            contract,
            paths,
        })
    }
}

/// Git may have checked a file out with other line endings, which does not make it stale.
fn has_same_lines(left: &[u8], right: &[u8]) -> bool {
    let lines = |bytes| String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    left == right || lines(left) == lines(right)
}
