//! Reads the network addresses that people type, and says how to mend a wrong one.

use std::net::{IpAddr, SocketAddr};
use std::str::FromStr;

use serde::de::Error;
use serde::{Deserialize, Deserializer};

pub fn listen<'de, D: Deserializer<'de>>(from: D) -> Result<Option<SocketAddr>, D::Error> {
    let form = "an IP address and a port, such as 0.0.0.0:8080";
    read(from, "The address to listen on", form)
}

pub fn metrics<'de, D: Deserializer<'de>>(from: D) -> Result<Option<SocketAddr>, D::Error> {
    let form = "an IP address and a port, such as 127.0.0.1:6060";
    read(from, "The address for metrics", form)
}

pub fn seat<'de, D: Deserializer<'de>>(from: D) -> Result<Option<IpAddr>, D::Error> {
    let form = "an IP address with no port, such as 192.168.1.20";
    read(from, "The seat's address", form)
}

fn read<'de, D: Deserializer<'de>, T: FromStr>(
    from: D,
    field: &str,
    form: &str,
) -> Result<Option<T>, D::Error> {
    let parse = |text: String| {
        let wrong = |_| D::Error::custom(format!("{field} must be {form}, not \"{text:.60}\"."));
        text.trim().parse().map_err(wrong)
    };
    Option::<String>::deserialize(from)?.map(parse).transpose()
}
