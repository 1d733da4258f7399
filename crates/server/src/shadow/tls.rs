//! Which certificates of another system are trusted: those that this machine's authorities have
//! signed, or else the one that the jury has named by its fingerprint.

use std::sync::Arc;

use parking_lot::Mutex;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme,
};
use tokio_rustls::TlsConnector;

#[derive(Debug)]
pub struct Trust {
    pinned: Option<String>,
    authorities: Option<Arc<WebPkiServerVerifier>>,
    algorithms: WebPkiSupportedAlgorithms,
    /// The fingerprint of a certificate that was just refused.
    pub refused: Mutex<Option<String>>,
}

/// A SHA-256 fingerprint as `openssl x509 -fingerprint -sha256` writes it, from any usual spelling.
pub fn read_fingerprint(text: &str) -> Option<String> {
    let digits = Vec::from_iter(
        text.to_uppercase()
            .chars()
            .filter(|it| !matches!(it, ':' | ' ')),
    );
    let is_valid = digits.len() == 64 && digits.iter().all(char::is_ascii_hexdigit);
    is_valid.then(|| Vec::from_iter(digits.chunks(2).map(String::from_iter)).join(":"))
}

fn fingerprint_of(certificate: &[u8]) -> String {
    let digest = ring::digest::digest(&ring::digest::SHA256, certificate);
    Vec::from_iter(digest.as_ref().iter().map(|it| format!("{it:02X}"))).join(":")
}

pub fn connector(pinned: Option<String>) -> Result<(TlsConnector, Arc<Trust>), Error> {
    let provider = crate::http::tls::provider();
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
    let authorities = WebPkiServerVerifier::builder_with_provider(roots.into(), provider.clone());
    let trust = Arc::new(Trust {
        pinned,
        authorities: authorities.build().ok(),
        algorithms: provider.signature_verification_algorithms,
        refused: Mutex::default(),
    });
    let config = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(trust.clone())
        .with_no_client_auth();
    Ok((Arc::new(config).into(), trust))
}

impl ServerCertVerifier for Trust {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let fingerprint = fingerprint_of(certificate);
        let is_signed = |it: &Arc<WebPkiServerVerifier>| {
            it.verify_server_cert(certificate, chain, name, ocsp, now)
                .is_ok()
        };
        if self.pinned.as_ref() == Some(&fingerprint) || self.authorities.iter().any(is_signed) {
            return Ok(ServerCertVerified::assertion());
        }
        *self.refused.lock() = Some(fingerprint);
        Err(CertificateError::UnknownIssuer.into())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        signer: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls12_signature(message, signer, signed, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        signer: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature(message, signer, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
