//! Queues, leases and rejudging.
