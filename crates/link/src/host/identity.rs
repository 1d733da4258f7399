//! The host's saved keys and port, and the file that tells the broker who may connect.

use std::io::ErrorKind;
use std::net::{IpAddr, TcpListener};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::{fs, iter};

use podium_contest::RunnerAccount;
use serde::{Deserialize, Serialize};

use crate::code;
use crate::error::LinkError;
use crate::protocol::{HELLO, JOIN, MAX_MESSAGE_BYTES, RunnerCredentials};
use crate::replication::{COUNT, HOSTS, STANDBY};
use crate::secrets::{random_secret, write_secret};

const FILE: &str = "identity.json";
pub const ACCESS_FILE: &str = "access.conf";
/// Below the ports that the kernel gives to outgoing connections.
const PORTS: Range<u16> = 20_000..30_000;
/// The limit on each runner's stream.
pub const MAX_STREAM_BYTES: usize = 8 * MAX_MESSAGE_BYTES;

/// Saved in the event's folder, so that a join code stays valid across restarts.
#[derive(Clone, Serialize, Deserialize)]
pub struct HostIdentity {
    certificate: String,
    key: String,
    pub pin: String,
    /// The password of the host's user in every account.
    pub host_secret: String,
    pub join_secret: String,
    pub port: u16,
}

/// The name of the host's user in the account that `user` belongs to.
pub fn host_user(user: &str) -> String {
    format!("host-{user}")
}

/// A port for a server that must keep it, other than those that are `taken`.
pub fn free_port(ip: IpAddr, taken: &[u16]) -> Result<u16, LinkError> {
    let mut ports = iter::repeat_with(|| rand::random_range(PORTS)).take(100);
    let port = ports.find(|port| !taken.contains(port) && TcpListener::bind((ip, *port)).is_ok());
    port.ok_or_else(|| LinkError(format!("No port is free on {ip}.")))
}

/// Gives the broker of the event in `event` another port.
pub fn move_broker(event: &Path, ip: IpAddr, port: u16) -> Result<(), LinkError> {
    let folder = event.join("link");
    let identity = HostIdentity::load(&folder, ip)?;
    HostIdentity { port, ..identity }.save(&folder)
}

impl HostIdentity {
    /// Creates and saves an identity if the folder has none.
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
        let generated = rcgen::generate_simple_self_signed(["podium".to_owned()]);
        let generated = generated.map_err(LinkError::of("make a certificate"))?;
        Ok(Self {
            certificate: generated.cert.pem(),
            key: generated.signing_key.serialize_pem(),
            pin: code::pin_of(generated.cert.der()),
            host_secret: random_secret(),
            join_secret: code::new_secret(),
            port: free_port(ip, &[])?,
        })
    }

    pub fn save(&self, folder: &Path) -> Result<(), LinkError> {
        let json = serde_json::to_string_pretty(self).map_err(LinkError::of("save the keys"))?;
        write_secret(&folder.join(FILE), &json)
    }

    /// Writes the part of the broker's configuration that says who may connect. Each runner gets an
    /// account, because accounts share no subject and no stream. Permissions alone would not keep
    /// runners apart, since permissions do not restrict where a reply is sent.
    pub fn write_access(
        &self,
        folder: &Path,
        runners: &[Arc<RunnerAccount>],
        (standby, hears_old_host): (Option<RunnerCredentials>, bool),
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
        text += &self.account(
            JOIN,
            &self.join_secret,
            "",
            &format!("{JOIN:?}, {STANDBY:?}"),
        );
        let jetstream = format!("jetstream {{ max_mem: {MAX_STREAM_BYTES}, max_file: 0 }}");
        let subjects = format!(r#""{HELLO}", "up.*", "$JS.ACK.>""#);
        for runner in runners {
            text += &self.account(&runner.id, &runner.secret, &jetstream, &subjects);
        }
        if let Some(standby) = standby {
            let subjects = format!("{subjects}, {COUNT:?}");
            text += &self.account(&standby.id, &standby.secret, &jetstream, &subjects);
        }
        if hears_old_host {
            // Both hosts sign in as the host's user, so the account's other user is never needed.
            text += &self.account(HOSTS, &self.host_secret, &jetstream, &subjects);
        }
        write_secret(&folder.join(ACCESS_FILE), &(text + "}\n"))
    }

    /// The configuration of one account, in which `user` may publish only to `subjects`.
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
