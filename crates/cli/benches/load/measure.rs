//! Times, memory and processor time, and the rows that show them.

use std::fs;
use std::time::{Duration, Instant};

use nix::time::{clock_getcpuclockid, clock_gettime};
use nix::unistd::Pid;

use crate::harness::Server;

pub fn row(what: &str, figure: String) {
    println!("| {what} | {figure} |");
}

/// The median, the 99th percentile and the maximum.
pub fn spread(mut millis: Vec<f64>) -> String {
    millis.sort_by(f64::total_cmp);
    let at = |share: f64| millis[((millis.len() - 1) as f64 * share).round() as usize];
    format!(
        "median {:.1} ms, p99 {:.1} ms, most {:.1} ms",
        at(0.5),
        at(0.99),
        at(1.0)
    )
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn millis_since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1000.0
}

/// The most memory that the server has held since its start, or since [`forget_peak`].
pub fn peak_megabytes(server: &Server) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
    let peak = status.lines().find_map(|it| it.strip_prefix("VmHWM:"));
    let kib: f64 = peak.unwrap().trim_end_matches("kB").trim().parse().unwrap();
    kib * 1.024 / 1000.0
}

pub fn forget_peak(server: &Server) {
    fs::write(format!("/proc/{}/clear_refs", server.child.id()), "5").unwrap();
}

pub fn cpu_time(server: &Server) -> Duration {
    let clock = clock_getcpuclockid(Pid::from_raw(server.child.id() as i32));
    clock.and_then(clock_gettime).unwrap().into()
}
