//! Contracts that were cut and printed earlier. Committed outputs are the record of what was
//! approved, wherever their schema lives.

use std::path::{Path, PathBuf};

use tagcut::schema::{self, TypeKind};
use tagcut::{Contract, Diagnostic, Dialect, Filter, Loader, Policy, Source, TaggedSchema};

use super::base::{Base, Past, for_the_past};
use super::pair::{Earlier, Origin};
use super::wholeness::incomplete;
use crate::codes;
use crate::config::{Config, Form, NamedContract};
use crate::failure::{Failure, Outcome, each};
use crate::input::Inputs;
use crate::settings::Selection;
use crate::workspace::{Request, Workspace};

/// From the one that says the most about an API.
const FORMS: [Form; 3] = [Form::Api, Form::Supergraph, Form::Introspection];

impl Workspace {
    pub(super) fn read_published(
        &mut self,
        file: Option<&Path>,
        revision: Option<&str>,
        selection: &Selection,
        requests: &[Request],
    ) -> Outcome<Base> {
        let mut base = Base::default();
        match (file, revision) {
            (Some(path), None) => self.read_one(path, only_one(requests)?, &mut base)?,
            (Some(path), Some(name)) => {
                let request = only_one(requests)?;
                base = self.in_the_past(name, selection, |past, base| {
                    // One file says nothing of the other contracts.
                    base.removed.clear();
                    past.then.read_one(path, request, base)
                })?;
            }
            (None, None) => {
                self.check_that_outputs_are_meant(requests)?;
                let inputs = Inputs::new(self.inputs.files.clone());
                let config = Config::clone(&self.config);
                let mut then = Self::with_config(self.settings.clone(), config, inputs);
                let outcome = then.read_outputs(requests, &mut base);
                self.report_faults("the last build", outcome, &then)?;
            }
            (None, Some(name)) => {
                self.check_that_outputs_are_meant(requests)?;
                base = self.in_the_past(name, selection, |past, base| {
                    past.read_outputs(requests, base)
                })?;
            }
        }
        Ok(base)
    }

    /// The new contract is compared in the form in which it would be published.
    pub(super) fn in_form_of(
        &mut self,
        published: &Contract,
        new: &Contract,
        policy: &Policy,
    ) -> Outcome<Contract> {
        let mut types = published.schema().types();
        if types.all(|ty| ty.kind() != TypeKind::Tagged) {
            self.lowered(new, policy)
        } else {
            Ok(new.clone())
        }
    }

    fn read_one(&mut self, path: &Path, request: &Request, base: &mut Base) -> Outcome {
        let schema = self.load_old(path)?;
        let filter = keeping(&schema, request.filter.kept_directives());
        let contract = self.cut_to_compare(&schema, &Request::unnamed(filter, for_the_past()))?;
        let origin = Origin::Published(None);
        base.add(request.name(), Earlier { contract, origin });
        Ok(())
    }

    fn check_that_outputs_are_meant(&self, requests: &[Request]) -> Outcome {
        self.config.require()?;
        if requests.iter().all(|request| request.named.is_some()) {
            return Ok(());
        }
        Err(Failure::usage(
            "only a contract of the config has outputs to compare with",
            "choose it with `--contract NAME`, or name the file: `tagcut diff OLD --published`",
        ))
    }

    /// A contract that the config lacks is left out. One that cannot be read stops no other.
    fn read_outputs(&mut self, requests: &[Request], base: &mut Base) -> Outcome {
        let config = self.config.clone();
        let names = requests.iter().filter_map(Request::name);
        let mut whole_supergraph = None;
        each(names.filter_map(|it| config.find_contract(it)), |named| {
            match self.read_outputs_of(named, &mut whole_supergraph) {
                Ok(earlier) => base.add(Some(&named.name), earlier),
                Err(Failure::CannotRun(fault)) => return self.accept(Err((*fault).into())),
                Err(failure) => return Err(failure),
            }
            Ok(())
        })?;
        Ok(())
    }

    fn read_outputs_of(
        &mut self,
        named: &NamedContract,
        whole_supergraph: &mut Option<TaggedSchema>,
    ) -> Outcome<Earlier> {
        let config = self.config.clone();
        let path_of = |wanted: Form| {
            let (_, path) = named.outputs.iter().find(|(form, _)| *form == wanted)?;
            Some(config.folder.join(path))
        };
        let Some((form, path)) = FORMS.iter().find_map(|&it| Some((it, path_of(it)?))) else {
            let message = format!("the contract `{}` has no output", named.name);
            let fault = Diagnostic::new(&codes::UNREADABLE_INPUT, message)
                .at(named.location.clone(), "")
                .with_help("give it one, such as `api = \"dist/public.graphql\"`");
            return Err(fault.into());
        };
        let schema = self.load_output(&path, form)?;
        let contract = self.accept(as_printed(&schema, form, &named.filter))?;
        let supergraph = match (path_of(Form::Supergraph), &config.supergraph) {
            _ if form == Form::Supergraph => None,
            (Some(own), _) => Some(self.load_output(&own, Form::Supergraph)?),
            (None, Some(whole)) if whole_supergraph.is_none() => {
                let whole = self.load_output(&config.folder.join(whole), Form::Supergraph)?;
                Some(whole_supergraph.insert(whole).clone())
            }
            (None, _) => whole_supergraph.clone(),
        };
        let origin = Origin::Published(supergraph);
        Ok(Earlier { contract, origin })
    }

    fn load_output(&mut self, path: &Path, form: Form) -> Outcome<TaggedSchema> {
        if !self.inputs.files.is_file(path) {
            let help = "commit what `tagcut build` writes, and do not let git ignore it";
            return Err(incomplete(path, "is missing", help));
        }
        let source = self.inputs.read_file(path)?;
        let loaded = self.output_loader(source, form).load();
        // Some faults have no place, such as that of an empty file.
        let named = |fault: Diagnostic| fault.with_prefix(&format!("in `{}`, ", path.display()));
        self.accept(loaded.map_err(|faults| Vec::from_iter(faults.into_iter().map(named)).into()))
    }

    /// An output stands alone, so the preludes and the dialect of its schema do not apply.
    pub(super) fn output_loader(&self, source: Source, form: Form) -> Loader {
        let loader = Loader::new()
            .source(source)
            .policy(for_the_past())
            .tagged_types(self.config.has_tagged_types || self.settings.tagged_types);
        match form {
            Form::Api => loader.dialect(Dialect::Plain),
            Form::Supergraph => loader.dialect(Dialect::Supergraph),
            Form::Introspection => loader,
        }
    }
}

impl Past<'_> {
    fn read_outputs(&mut self, requests: &[Request], base: &mut Base) -> Outcome {
        if base.has_config {
            return self.then.read_outputs(requests, base);
        }
        // Before there was a config, any outputs were where they are today.
        let config = self.today.config.clone();
        let mut built = Vec::new();
        for request in requests {
            let outputs = request.named.iter().flat_map(|named| &named.outputs);
            let paths: Vec<PathBuf> = outputs.map(|(_, it)| config.folder.join(it)).collect();
            let suggests_a_past = |path: &PathBuf| {
                self.then.inputs.files.is_file(path) || self.revision.reason_to_lack(path).is_some()
            };
            if paths.is_empty() || paths.iter().any(suggests_a_past) {
                built.push(request.clone());
            }
        }
        self.then.config = config;
        self.then.read_outputs(&built, base)
    }
}

/// All that an output shows, as a contract.
pub(super) fn as_printed(
    schema: &TaggedSchema,
    form: Form,
    filter: &Filter,
) -> Result<Contract, tagcut::Diagnostics> {
    let filter = match form {
        // It defines no directive that it did not keep or that clients cannot use.
        Form::Api => keeping(schema, schema.directives().map(|it| it.name())),
        _ => keeping(schema, filter.kept_directives()),
    };
    schema.evaluate(&filter).into_contract(&for_the_past())
}

/// A published schema is cut already, so only the directives that it kept are kept again.
fn keeping<'n>(published: &TaggedSchema, names: impl Iterator<Item = &'n str>) -> Filter {
    let is_defined = |name: &&str| {
        let definition = published.directive_named(name);
        definition.is_some_and(|it| it.origin() == schema::Origin::Schema)
    };
    Filter::new().keep_directives(names.filter(is_defined))
}

fn only_one(requests: &[Request]) -> Outcome<&Request> {
    let [request] = requests else {
        return Err(Failure::usage(
            "a published schema is of one contract, and the config has several",
            "say which one was published with `--contract NAME`",
        ));
    };
    Ok(request)
}
