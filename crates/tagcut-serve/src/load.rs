//! Turns the config and the flags into a generation. It succeeds only if every contract that a route
//! can choose passes its guards.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use hyper::header::HeaderName;
use tagcut::{Contract, Diagnostic, Filter, Policy, TaggedSchema};
use tagcut_enforce::{Disclosure, Enforcer, Messages};
use tagcut_project::codes;
use tagcut_project::internal::serve::{MessagesName, RouteTable, ServeTable};
use tagcut_project::internal::{
    Config, Failure, Outcome, Request, Variables, Workspace, each, is_url,
};

use crate::audience::{Audience, Terms};
use crate::generation::{self, Fixed, Generation, Limits};
use crate::jwt::{KeySource, Verifier};
use crate::keys::KeyedContracts;
use crate::metrics::Metrics;
use crate::options::Options;
use crate::routes::{Chooser, Route};
use crate::tls;
use crate::upstream::Upstream;

const DEFAULT_ADDRESS: &str = "127.0.0.1:8080";
/// What the log and the metrics call a contract that flags have chosen.
const UNNAMED: &str = "default";

pub(crate) fn load(
    workspace: &mut Workspace,
    options: &Options,
    metrics: &Metrics,
) -> Outcome<Generation> {
    let config = workspace.config().clone();
    let table = &config.serve;
    if !table.routes.is_empty() && options.selection.chooses_elements() {
        let help = "leave out the filter, or the `[[serve.routes]]` of the config";
        return Err(Failure::usage(
            "a filter and routes cannot both choose the contract",
            help,
        ));
    }
    let upstream = upstream(workspace, &config, options)?;
    let address = match options.listen.as_ref().or(table.listen.as_ref()) {
        Some(address) => expand(workspace, &config, address)?,
        None => DEFAULT_ADDRESS.to_owned(),
    };
    let schema = workspace.load()?;
    let has_tags = schema.tags().next().is_some();
    let mut loading = Loading {
        terms: terms(table, &schema, options.observe)?,
        workspace,
        config: &config,
        options,
        metrics,
        schema,
        audiences: HashMap::new(),
        contracts: BTreeMap::new(),
    };
    let routes = loading.routes(&address)?;
    let contracts = loading.contracts;
    workspace.findings.set_contract(None);
    let takes_keys = table
        .routes
        .iter()
        .any(|it| it.get_ref().key_header.is_some());
    let has_filter = takes_keys || contracts.values().any(has_a_filter);

    let mut addresses: Vec<_> = routes.iter().map(|route| route.address.clone()).collect();
    addresses.sort();
    addresses.dedup();
    if let Some(own) = addresses.iter().find(|it| upstream.is_at(it)) {
        let message = format!("the upstream is {own}, where the proxy itself would listen");
        let help = "give the proxy another port than the server's, with `--listen` or `listen`";
        return Err(Failure::usage(message, help));
    }
    let threads = table.threads.or(std::thread::available_parallelism().ok());
    let fixed = Fixed {
        addresses,
        has_routes: !table.routes.is_empty(),
        admin: table
            .admin
            .as_ref()
            .map(|it| expand(workspace, &config, it))
            .transpose()?,
        threads: threads.map_or(1, usize::from),
        connections: table.limits.connections.map_or(10_000, u32::from),
    };
    Ok(Generation {
        routes,
        contracts,
        upstream: Arc::new(upstream),
        keeps_host: table.keep_host,
        limits: Limits::new(&table.limits),
        compresses: table.compress.unwrap_or(true),
        introspection_needs_login: table.introspection_needs_login,
        shows_all_unasked: has_tags && !has_filter,
        tls: acceptor(workspace, &config)?,
        watches: table.watch.unwrap_or(true),
        fixed,
    })
}

fn upstream(workspace: &mut Workspace, config: &Config, options: &Options) -> Outcome<Upstream> {
    let Some(url) = options.upstream.as_ref().or(config.serve.upstream.as_ref()) else {
        let help = "pass `--upstream URL`, or set `upstream` under `[serve]` in tagcut.toml";
        return Err(Failure::usage(
            "no server is given to stand in front of",
            help,
        ));
    };
    let url = expand(workspace, config, url)?;
    let authority = config.serve.upstream_ca.as_ref();
    let authority = authority
        .map(|path| read(workspace, config, path))
        .transpose()?;
    Upstream::new(&url, authority.as_deref()).map_err(|fault| invalid("the upstream", &fault))
}

fn acceptor(
    workspace: &mut Workspace,
    config: &Config,
) -> Outcome<Option<tokio_rustls::TlsAcceptor>> {
    let Some(files) = &config.serve.tls else {
        return Ok(None);
    };
    let chain = read(workspace, config, &files.certificate)?;
    let key = read(workspace, config, &files.key)?;
    tls::acceptor(&chain, &key)
        .map(Some)
        .map_err(|fault| invalid("`[serve.tls]`", &fault))
}

fn terms(table: &ServeTable, schema: &TaggedSchema, observes: bool) -> Outcome<Terms> {
    let mut disclosure = Disclosure::default();
    disclosure.introspection = table.introspection.unwrap_or(true);
    disclosure.extensions.clone_from(&table.extensions);
    if let Some(names) = &table.error_extensions {
        disclosure.error_extensions.clone_from(names);
    }
    disclosure.messages = match table.messages {
        Some(MessagesName::None) => Messages::None,
        Some(MessagesName::Fields) | None => Messages::OfFields,
        Some(MessagesName::All) => Messages::All,
    };
    let limits = generation::of_requests(&table.limits);
    let mut whole = None;
    if observes && let Ok(everything) = schema.contract(&Filter::new()) {
        let enforcer = Enforcer::new(&everything).map_err(|_| Failure::Rejected)?;
        whole = Some(Arc::new(enforcer.limits(limits.clone())));
    }
    Ok(Terms {
        limits,
        disclosure,
        whole,
    })
}

struct Loading<'a> {
    workspace: &'a mut Workspace,
    config: &'a Config,
    options: &'a Options,
    metrics: &'a Metrics,
    schema: TaggedSchema,
    terms: Terms,
    /// `None` for a contract that was rejected.
    audiences: HashMap<String, Option<Arc<Audience>>>,
    contracts: BTreeMap<String, Contract>,
}

impl Loading<'_> {
    fn routes(&mut self, address: &str) -> Outcome<Vec<Route>> {
        let tables = &self.config.serve.routes;
        if !tables.is_empty() {
            let verifier = self.verifier()?;
            let routes = each(tables, |table| {
                self.route(table.get_ref(), address, verifier.as_ref())
            })?;
            return check_places(routes);
        }
        let selection = &self.options.selection;
        let request = self.workspace.request(selection)?;
        self.workspace
            .warn_of_unused_contracts(selection, &request.policy)?;
        Ok(vec![Route {
            address: address.to_owned(),
            path: RouteTable::DEFAULT_PATH.to_owned(),
            chooser: Chooser::Fixed,
            named: HashMap::new(),
            fallback: Some(self.audience(request)?),
        }])
    }

    fn route(
        &mut self,
        table: &RouteTable,
        address: &str,
        verifier: Option<&Arc<Verifier>>,
    ) -> Outcome<Route> {
        let chooser = if let Some((claim, verifier)) = table.contract_claim.as_ref().zip(verifier) {
            Chooser::Claim(claim.clone(), verifier.clone())
        } else if let Some(name) = &table.contract_header {
            Chooser::Header(header_name(name)?)
        } else if let Some(name) = &table.key_header {
            Chooser::Key(header_name(name)?, Arc::new(self.keyed_contracts()?))
        } else {
            Chooser::Fixed
        };
        let names = match (&chooser, &table.contracts) {
            (_, Some(names)) => names.clone(),
            (Chooser::Claim(..) | Chooser::Header(_), None) => self
                .config
                .contracts
                .iter()
                .map(|named| named.name.clone())
                .collect(),
            _ => Vec::new(),
        };
        let named = each(names, |name| {
            self.named(&name).map(|audience| (name, audience))
        })?;
        let fallback = table.contract.as_ref().or(table.fallback.as_ref());
        Ok(Route {
            address: match &table.listen {
                Some(own) => expand(self.workspace, self.config, own)?,
                None => address.to_owned(),
            },
            path: table.path().to_owned(),
            chooser,
            named: named.into_iter().collect(),
            fallback: fallback.map(|name| self.named(name)).transpose()?,
        })
    }

    /// A contract is cut once, however many routes have it.
    fn named(&mut self, name: &str) -> Outcome<Arc<Audience>> {
        if let Some(known) = self.audiences.get(name) {
            return known.clone().ok_or(Failure::Rejected);
        }
        let request = self.workspace.named_request(self.config.contract(name)?)?;
        let audience = self.audience(request);
        self.audiences
            .insert(name.to_owned(), audience.as_ref().ok().cloned());
        audience
    }

    fn audience(&mut self, mut request: Request) -> Outcome<Arc<Audience>> {
        request.policy = for_serving(request.policy);
        let contract = self.workspace.cut(&self.schema, &request)?;
        let label = request.name().unwrap_or(UNNAMED);
        let audience = Audience::new(
            label,
            &contract,
            &self.terms,
            self.metrics.of_contract(label),
        );
        let mut audience = self.workspace.accept(audience)?;
        self.contracts.insert(label.to_owned(), contract);
        if let Some(named) = &request.named {
            audience.stored = self.workspace.stored_documents(named)?;
        }
        Ok(Arc::new(audience))
    }

    fn keyed_contracts(&self) -> Outcome<KeyedContracts> {
        let policy = for_serving(self.workspace.policy()?);
        let table = self.config.serve.keys.clone();
        Ok(KeyedContracts::new(
            self.schema.clone(),
            policy,
            table,
            &self.terms,
            self.metrics,
        ))
    }

    fn verifier(&mut self) -> Outcome<Option<Arc<Verifier>>> {
        let Some(table) = &self.config.serve.jwt else {
            return Ok(None);
        };
        let mut table = table.clone();
        for text in [&mut table.jwks, &mut table.issuer, &mut table.audience] {
            *text = expand(self.workspace, self.config, text)?;
        }
        let source = if is_url(&table.jwks) {
            KeySource::Url(table.jwks.clone())
        } else {
            KeySource::Text(read(self.workspace, self.config, Path::new(&table.jwks))?)
        };
        let verifier = Verifier::new(&table, source).map_err(|it| invalid("`[serve.jwt]`", &it))?;
        Ok(Some(Arc::new(verifier)))
    }
}

fn has_a_filter(contract: &Contract) -> bool {
    let filter = contract.filter();
    let tags = filter.included_tags().len() + filter.excluded_tags().len();
    let patterns = filter.shown_patterns().len() + filter.hidden_patterns().len();
    tags + patterns > 0 || filter.has_uses()
}

/// A hidden result is what the proxy screens, so it is worth no warning.
fn for_serving(policy: Policy) -> Policy {
    let allowing = tagcut::codes::find("MAY_RETURN_HIDDEN").map(|code| policy.clone().allow(code));
    allowing.and_then(Result::ok).unwrap_or(policy)
}

/// Two routes can come to one place only now that their addresses are filled in.
fn check_places(routes: Vec<Route>) -> Outcome<Vec<Route>> {
    for (position, route) in routes.iter().enumerate() {
        let Route { address, path, .. } = route;
        if routes[..position]
            .iter()
            .any(|it| it.address == *address && it.path == *path)
        {
            return Err(invalid(
                "the routes",
                &format!("two are at {address}{path}"),
            ));
        }
    }
    Ok(routes)
}

fn header_name(name: &str) -> Outcome<HeaderName> {
    name.parse()
        .map_err(|_| invalid("a route", &format!("`{name}` cannot name a header")))
}

fn expand(workspace: &mut Workspace, config: &Config, text: &str) -> Outcome<String> {
    Ok(Variables {
        inputs: &mut workspace.inputs,
        folder: &config.folder,
    }
    .expand(text)?)
}

fn read(workspace: &mut Workspace, config: &Config, path: &Path) -> Outcome<String> {
    let source = workspace.inputs.read_file(&config.folder.join(path))?;
    Ok(source.text().trim_start_matches('\u{feff}').to_owned())
}

pub(crate) fn invalid(what: &str, fault: &str) -> Failure {
    Diagnostic::new(
        &codes::INVALID_CONFIG,
        format!("cannot use {what}: {fault}"),
    )
    .into()
}
