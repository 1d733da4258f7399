//! Plays random steps on a [`System`] and on an independent model, and checks the eight rules after
//! each step. The whole-product tests play the same steps through the server.

mod assessment;
mod board;
mod checks;
mod choose;
pub mod collecting;
mod contest;
mod model;
mod played;
mod rejudges;
mod situations;
pub mod system;

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::rngs::StdRng;

use self::model::Model;
use self::system::{Step, System};

/// How often each kind of step was taken or refused, and how often each rare situation came up.
pub type Coverage = BTreeMap<String, u64>;

/// Panics at the first broken rule, with the steps that led there.
pub fn play(system: &mut impl System, seed: u64, steps: usize, coverage: &mut Coverage) {
    let (mut random, mut model) = (StdRng::seed_from_u64(seed), Model::default());
    let (mut seen, mut log) = (system.observe(&[]), Vec::new());
    let mut initial_steps = choose::initial_steps().into_iter();
    for index in 0..steps {
        let step = initial_steps
            .next()
            // A short run could go without a restart by chance.
            .or((index == steps / 2).then_some(Step::Restart))
            .unwrap_or_else(|| choose::step(&model, &mut random));
        let (before, preview) = (model.clone(), system.preview(&step));
        let answer = system.take(&step);
        if let Ok(created_id) = &answer {
            model.take(&step, created_id);
        }
        let seen_after = system.observe(&model.logins());
        model.adopt_observed(&seen_after);
        log.push(format!("{step:?} -> {answer:?}"));
        let transition = checks::Transition {
            step: &step,
            is_taken: answer.is_ok(),
            preview,
            before: (&before, &seen),
            after: (&model, &seen_after),
        };
        if let Err(broken) = transition.check() {
            panic!(
                "{}\n\nWith seed {seed}, the last step broke {broken}",
                log.join("\n")
            );
        }
        for situation in transition.situations() {
            *coverage.entry(situation).or_default() += 1;
        }
        seen = seen_after;
    }
}
