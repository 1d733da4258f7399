//! HTTPS, with the organizer's certificate or else a self-signed one.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use rustls::ServerConfig;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::TlsAcceptor;

use super::addresses::lan_addresses;

#[expect(
    deprecated,
    reason = "the provider that has post-quantum algorithms takes minutes to build"
)]
pub fn provider() -> Arc<rustls::crypto::CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

pub fn acceptor(folder: &Path) -> anyhow::Result<TlsAcceptor> {
    let (certificate, key) = (folder.join("certificate.pem"), folder.join("key.pem"));
    if !certificate.exists() && !key.exists() {
        make_certificate(&certificate, &key).context("cannot make a certificate for HTTPS")?;
    }
    let unreadable = |path: &Path| format!("cannot read {} as PEM", path.display());
    let chain = CertificateDer::pem_file_iter(&certificate)
        .and_then(Iterator::collect)
        .with_context(|| unreadable(&certificate))?;
    let key = PrivateKeyDer::from_pem_file(&key).with_context(|| unreadable(&key))?;
    let config = ServerConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, key)
        .context("certificate.pem and key.pem do not belong together")?;
    Ok(TlsAcceptor::from(Arc::new(config)))
}

fn make_certificate(certificate: &Path, key: &Path) -> anyhow::Result<()> {
    let mut names: Vec<String> = lan_addresses().iter().map(ToString::to_string).collect();
    names.extend(["localhost", "127.0.0.1"].map(String::from));
    let generated = rcgen::generate_simple_self_signed(names)?;
    let mut file = OpenOptions::new()
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(key)?;
    file.write_all(generated.signing_key.serialize_pem().as_bytes())?;
    Ok(fs::write(certificate, generated.cert.pem())?)
}
