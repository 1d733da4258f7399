//! The grader on a real store. Tests of this machine's slots use the real sandbox. The other tests
//! attach scripted machines, so that the test decides when and how each step ends.
#![cfg(test)]

mod alarms;
mod damage;
mod event;
mod faults;
mod lifecycle;
mod local;
mod queues;
mod scripted;
