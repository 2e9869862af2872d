//! Verifies tokens against a set of keys, which is fetched again from time to time.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};

use jsonwebtoken::errors::ErrorKind;
use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm, AlgorithmFamily, DecodingKey, Validation};
use serde_json::Value;
use tagcut_enforce::internal::Cache;
use tagcut_project::internal::Fetch;
use tagcut_project::internal::serve::JwtTable;

use crate::lock;

/// For clocks that differ.
const LEEWAY: Duration = Duration::from_secs(5);
/// Anyone can send a token with an unknown key, which must not flood the issuer.
const LEAST_BETWEEN_FETCHES: Duration = Duration::from_secs(10);
const MOST_KEY_BYTES: usize = 1 << 20;
const CACHE_BYTES: usize = 16 << 20;

type Fetching = tokio::task::JoinHandle<Result<(), String>>;

pub(crate) enum KeySource {
    Text(String),
    Url(String),
}

pub(crate) struct Verifier {
    url: Option<String>,
    validation: Validation,
    /// `None` allows all that fit a key.
    algorithms: Option<Vec<Algorithm>>,
    refresh: Duration,
    keys: Mutex<Arc<KeySet>>,
    last_fetch: Mutex<Instant>,
}

struct KeySet {
    keys: Vec<Key>,
    /// A signature takes longer to check than a request. This goes with the keys that checked it.
    verified: Cache<String, Arc<Verified>>,
}

struct Key {
    id: Option<String>,
    key: DecodingKey,
    algorithms: Vec<Algorithm>,
}

pub(crate) struct Verified {
    pub claims: Value,
    pub expires: SystemTime,
}

impl Verifier {
    pub(crate) fn new(table: &JwtTable, source: KeySource) -> Result<Self, String> {
        let mut validation = Validation::new(Algorithm::RS256);
        validation.set_issuer(&[&table.issuer]);
        validation.set_audience(&[&table.audience]);
        validation.set_required_spec_claims(&["exp", "iss", "aud"]);
        validation.validate_nbf = true;
        validation.leeway = LEEWAY.as_secs();

        let parse = |name: &String| {
            name.parse()
                .map_err(|_| format!("`{name}` is no algorithm"))
        };
        let algorithms = table
            .algorithms
            .as_ref()
            .map(|all| all.iter().map(parse).collect());
        let algorithms: Option<Vec<_>> = algorithms.transpose()?;
        let (keys, url) = match source {
            KeySource::Text(json) => (
                KeySet::read(json.as_bytes(), algorithms.as_deref(), true)?,
                None,
            ),
            KeySource::Url(url) => (KeySet::fetch(&url, algorithms.as_deref())?, Some(url)),
        };
        Ok(Self {
            url,
            validation,
            algorithms,
            refresh: Duration::from_secs(table.refresh_seconds.map_or(300, |it| it.get().into())),
            keys: Mutex::new(Arc::new(keys)),
            last_fetch: Mutex::new(Instant::now()),
        })
    }

    /// The error is a code for the log.
    pub(crate) async fn verify(
        self: &Arc<Self>,
        token: &str,
    ) -> Result<Arc<Verified>, &'static str> {
        let mut keys = lock(&self.keys).clone();
        if let Some(known) = keys.verified.get(token)
            && known.expires > SystemTime::now()
        {
            return Ok(known);
        }
        let header = jsonwebtoken::decode_header(token).map_err(|_| "MALFORMED_TOKEN")?;
        let is_meant =
            |key: &&Key| header.kid.is_none() || key.id.is_none() || key.id == header.kid;
        if !keys.keys.iter().any(|key| is_meant(&key))
            && let Some(fetching) = self.fetch_if_older_than(LEAST_BETWEEN_FETCHES)
        {
            // If it fails, the old keys stay, and refuse the token.
            let _ = fetching.await;
            keys = lock(&self.keys).clone();
        }
        let mut fault = "NO_KEY_FOR_TOKEN";
        for key in keys
            .keys
            .iter()
            .filter(is_meant)
            .filter(|key| key.algorithms.contains(&header.alg))
        {
            match self.check(token, key, header.alg) {
                Ok(verified) => {
                    keys.verified
                        .insert(token.to_owned(), verified.clone(), 8 * token.len());
                    return Ok(verified);
                }
                Err(own) => fault = own,
            }
        }
        Err(fault)
    }

    fn check(
        &self,
        token: &str,
        key: &Key,
        algorithm: Algorithm,
    ) -> Result<Arc<Verified>, &'static str> {
        let mut validation = self.validation.clone();
        validation.algorithms = vec![algorithm];
        let decoded = jsonwebtoken::decode::<Value>(token, &key.key, &validation);
        let claims = decoded.map_err(|error| code_of(error.kind()))?.claims;
        let seconds = claims["exp"]
            .as_f64()
            .and_then(|it| Duration::try_from_secs_f64(it).ok());
        let expires =
            seconds.and_then(|it| SystemTime::UNIX_EPOCH.checked_add(it.checked_add(LEEWAY)?));
        Ok(Arc::new(Verified {
            expires: expires.ok_or("INVALID_TOKEN")?,
            claims,
        }))
    }

    /// Fetches the keys again if it is time, so that a withdrawn one stops working without traffic.
    pub(crate) fn refresh_if_due(self: &Arc<Self>) -> Option<Fetching> {
        self.fetch_if_older_than(self.refresh)
    }

    fn fetch_if_older_than(self: &Arc<Self>, age: Duration) -> Option<Fetching> {
        let url = self.url.as_ref()?;
        let mut last_fetch = lock(&self.last_fetch);
        if last_fetch.elapsed() < age {
            return None;
        }
        *last_fetch = Instant::now();
        let (verifier, url) = (self.clone(), url.clone());
        Some(tokio::task::spawn_blocking(move || {
            // While the issuer is down, the last keys stay in use.
            let keys = KeySet::fetch(&url, verifier.algorithms.as_deref())?;
            *lock(&verifier.keys) = Arc::new(keys);
            Ok(())
        }))
    }
}

impl KeySet {
    fn fetch(url: &str, allowed: Option<&[Algorithm]>) -> Result<Self, String> {
        let fetch = Fetch {
            url,
            headers: &[],
            json: None,
            most_bytes: MOST_KEY_BYTES,
        };
        let json = fetch
            .send()
            .map_err(|fault| format!("cannot fetch its keys: {fault}"))?;
        // A shared secret that is published is no secret.
        Self::read(&json, allowed, false)
    }

    fn read(
        json: &[u8],
        allowed: Option<&[Algorithm]>,
        takes_secrets: bool,
    ) -> Result<Self, String> {
        let set: Value = serde_json::from_slice(json).map_err(|_| "its keys are not JSON")?;
        let mut keys = Vec::new();
        // A set may also have keys for encryption, and of kinds that are not known here.
        for mut key in set["keys"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Key::read)
        {
            key.algorithms
                .retain(|it| allowed.is_none_or(|allowed| allowed.contains(it)));
            if !key.algorithms.is_empty()
                && (takes_secrets || key.key.family() != AlgorithmFamily::Hmac)
            {
                keys.push(key);
            }
        }
        if keys.is_empty() {
            return Err("its `keys` have none that can verify a signature".to_owned());
        }
        Ok(Self {
            keys,
            verified: Cache::new(CACHE_BYTES),
        })
    }
}

impl Key {
    /// The key decides the algorithm, and never the token alone.
    fn read(json: &Value) -> Option<Self> {
        if json["use"] == "enc" {
            return None;
        }
        let key = DecodingKey::from_jwk(&serde_json::from_value::<Jwk>(json.clone()).ok()?).ok()?;
        let algorithms = match json["alg"].as_str() {
            Some(name) => vec![name.parse().ok()?],
            None => key.family().algorithms().to_vec(),
        };
        Some(Self {
            id: json["kid"].as_str().map(str::to_owned),
            key,
            algorithms,
        })
    }
}

fn code_of(error: &ErrorKind) -> &'static str {
    match error {
        ErrorKind::ExpiredSignature => "EXPIRED_TOKEN",
        ErrorKind::ImmatureSignature => "TOKEN_NOT_YET_VALID",
        ErrorKind::InvalidIssuer => "WRONG_ISSUER",
        ErrorKind::InvalidAudience => "WRONG_AUDIENCE",
        ErrorKind::InvalidSignature => "WRONG_SIGNATURE",
        ErrorKind::MissingRequiredClaim(_) => "TOKEN_LACKS_EXP_ISS_OR_AUD",
        _ => "INVALID_TOKEN",
    }
}
