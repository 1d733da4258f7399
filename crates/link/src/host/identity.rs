//! What makes a join code valid across restarts, and the broker's configuration that follows from it.

use std::io::ErrorKind;
use std::net::{IpAddr, TcpListener};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::{fs, iter};

use podium_store::RunnerAccount;
use serde::{Deserialize, Serialize};

use crate::protocol::{HELLO, JOIN, MAX_MESSAGE_BYTES};
use crate::{LinkError, code, random_secret, write_secret};

const FILE: &str = "identity.json";
pub const ACCESS_FILE: &str = "access.conf";
/// Below those that the kernel lends to outgoing connections.
const PORTS: Range<u16> = 20_000..30_000;
/// What one runner's stream may hold.
pub const STREAM_BYTES: usize = 8 * MAX_MESSAGE_BYTES;

#[derive(Clone, Serialize, Deserialize)]
pub struct Identity {
    certificate: String,
    key: String,
    pub pin: String,
    /// The password of all the host's own users.
    pub host_secret: String,
    pub join_secret: String,
    pub port: u16,
}

/// The host's user in the account of `user`.
pub fn host_user(user: &str) -> String {
    format!("host-{user}")
}

impl Identity {
    /// Makes one if the folder has none.
    pub fn load(folder: &Path, ip: IpAddr) -> Result<Self, LinkError> {
        let path = folder.join(FILE);
        let reading = format!("read {}", path.display());
        match fs::read(&path) {
            Ok(json) => serde_json::from_slice(&json).map_err(|cause| {
                LinkError::of(reading)(format!("{cause}. Delete it to get a new join code"))
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let identity = Self::new(ip)?;
                identity.save(folder)?;
                Ok(identity)
            }
            Err(error) => Err(LinkError::of(reading)(error)),
        }
    }

    fn new(ip: IpAddr) -> Result<Self, LinkError> {
        let made = rcgen::generate_simple_self_signed(["podium".to_owned()]);
        let made = made.map_err(LinkError::of("make a certificate"))?;
        let mut ports = iter::repeat_with(|| rand::random_range(PORTS)).take(100);
        let port = ports.find(|&port| TcpListener::bind((ip, port)).is_ok());
        Ok(Self {
            certificate: made.cert.pem(),
            key: made.signing_key.serialize_pem(),
            pin: code::pin_of(made.cert.der()),
            host_secret: random_secret(),
            join_secret: code::new_secret(),
            port: port.ok_or_else(|| LinkError(format!("No port is free on {ip}.")))?,
        })
    }

    pub fn save(&self, folder: &Path) -> Result<(), LinkError> {
        let json = serde_json::to_string_pretty(self).map_err(LinkError::of("save the keys"))?;
        write_secret(&folder.join(FILE), &json)
    }

    /// Writes who may connect to the broker. Accounts share no subject and no stream, which
    /// permissions alone would not ensure: they do not cover where a reply is sent.
    pub fn write_access(
        &self,
        folder: &Path,
        runners: &[Arc<RunnerAccount>],
    ) -> Result<(), LinkError> {
        let (certificate, key) = (folder.join("certificate.pem"), folder.join("key.pem"));
        write_secret(&certificate, &self.certificate)?;
        write_secret(&key, &self.key)?;
        let (certificate, key) = (quoted(&certificate), quoted(&key));
        let mut text = format!(
            "# Podium writes this file whenever a machine joins or is revoked.\n\
             max_payload: {MAX_MESSAGE_BYTES}\n\
             tls {{ cert_file: {certificate}, key_file: {key}, timeout: 10 }}\n\
             authorization {{ timeout: 10 }}\n\
             accounts {{\n"
        );
        text += &self.account(JOIN, &self.join_secret, "", &format!("{JOIN:?}"));
        let jetstream = format!("jetstream {{ max_mem: {STREAM_BYTES}, max_file: 0 }}");
        let subjects = format!(r#""{HELLO}", "up.*", "$JS.ACK.>""#);
        for runner in runners {
            text += &self.account(&runner.id, &runner.secret, &jetstream, &subjects);
        }
        write_secret(&folder.join(ACCESS_FILE), &(text + "}\n"))
    }

    fn account(&self, user: &str, password: &str, limits: &str, subjects: &str) -> String {
        let (host, host_secret) = (host_user(user), &self.host_secret);
        format!(
            r#"  podium_{user} {{
    {limits}
    users: [
      {{ user: {host:?}, password: {host_secret:?} }}
      {{ user: {user:?}, password: {password:?},
        permissions {{ publish: [{subjects}], subscribe: ["_INBOX.>", "deliver.down.*"] }} }}
    ]
  }}
"#
        )
    }
}

fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy().replace('\\', r"\\");
    format!("\"{}\"", text.replace('"', "\\\"").replace('\n', r"\n"))
}
