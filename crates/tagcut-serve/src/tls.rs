//! TLS toward clients and toward the server.

use std::sync::Arc;

use rustls::crypto::aws_lc_rs::default_provider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ClientConfig, RootCertStore, ServerConfig};
use tagcut_project::internal::trusted_roots;
use tokio_rustls::{TlsAcceptor, TlsConnector};

/// Both texts are PEM.
pub(crate) fn acceptor(chain: &str, key: &str) -> Result<TlsAcceptor, String> {
    let key = PrivateKeyDer::from_pem_slice(key.as_bytes()).map_err(|_| "its key is not PEM")?;
    let chain = certificates(chain)?;
    let config = ServerConfig::builder_with_provider(Arc::new(default_provider()))
        .with_safe_default_protocol_versions()
        .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key));
    Ok(Arc::new(config.map_err(|error| error.to_string())?).into())
}

/// It trusts the authorities in a PEM text, or else the system's.
pub(crate) fn connector(authorities: Option<&str>) -> Result<TlsConnector, String> {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(match authorities {
        Some(pem) => certificates(pem)?,
        None => trusted_roots(),
    });
    if roots.is_empty() {
        return Err(
            "no certificate authority was found; name a file with `upstream-ca`".to_owned(),
        );
    }
    let builder = ClientConfig::builder_with_provider(Arc::new(default_provider()));
    let builder = builder
        .with_safe_default_protocol_versions()
        .map_err(|it| it.to_string())?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()).into())
}

fn certificates(pem: &str) -> Result<Vec<CertificateDer<'static>>, String> {
    match CertificateDer::pem_slice_iter(pem.as_bytes()).collect::<Result<Vec<_>, _>>() {
        Ok(certificates) if !certificates.is_empty() => Ok(certificates),
        _ => Err("its certificate is not PEM".to_owned()),
    }
}
