//! The grader's Prometheus metrics.

use podium_rules::{Span, Verdict};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::status::GraderStatus;

type Labels = Vec<(&'static str, String)>;

pub struct Metrics {
    pub failed_steps: Counter,
    judgements: Family<Labels, Counter>,
    waiting: Histogram,
    judging: Histogram,
}

impl Metrics {
    pub fn new() -> Self {
        let seconds = || Histogram::new(exponential_buckets(0.05, 2.0, 15));
        Self {
            failed_steps: Counter::default(),
            judgements: Family::default(),
            waiting: seconds(),
            judging: seconds(),
        }
    }

    pub fn count_judgement(&self, waited: Span, took: Span, verdict: Verdict) {
        self.waiting.observe(waited.to_duration().as_secs_f64());
        self.judging.observe(took.to_duration().as_secs_f64());
        let labels = vec![("verdict", verdict.to_string())];
        self.judgements.get_or_create(&labels).inc();
    }

    /// These counters and histograms, and gauges that are taken from `status`.
    pub fn registry(&self, status: &GraderStatus) -> Registry {
        let lengths = Family::<Labels, Gauge>::default();
        for queue in &status.queues {
            let urgency = queue.queue.urgency.name().to_owned();
            let labels = vec![("queue", urgency), ("slow", queue.queue.slow.to_string())];
            lengths.get_or_create(&labels).set(queue.waiting as i64);
        }
        let mut registry = Registry::with_prefix("podium");
        registry.register("queue_length", "Jobs that are waiting", lengths);
        let counts = [
            ("runners", "Machines that judge", status.machines.len()),
            ("slots", "Slots of all machines", status.slots),
            (
                "slots_available",
                "Slots that are free",
                status.available_slots,
            ),
            ("alarms", "Faults that need the jury", status.alarms.len()),
        ];
        for (name, help, count) in counts {
            let gauge: Gauge = Gauge::default();
            gauge.set(count as i64);
            registry.register(name, help, gauge);
        }
        registry.register(
            "judgements",
            "Jobs that have ended",
            self.judgements.clone(),
        );
        registry.register(
            "step_errors",
            "Steps that a machine failed",
            self.failed_steps.clone(),
        );
        registry.register("wait_seconds", "From queued to begun", self.waiting.clone());
        registry.register(
            "judging_seconds",
            "From begun to judged",
            self.judging.clone(),
        );
        registry
    }
}
