//! Plays random steps on a [`World`] and on a model that shares no code with Podium, and checks the
//! eight rules after each. The product's tests play the same steps through the server.

mod board;
mod checks;
mod choose;
mod model;
mod rejudges;
mod round;
pub mod world;

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::rngs::StdRng;

use self::model::Model;
use self::world::World;

/// How often each kind of step was taken, and each rare situation met.
pub type Tally = BTreeMap<String, u64>;

/// Panics at the first broken rule, with the steps that led there.
pub fn play(world: &mut impl World, seed: u64, steps: usize, tally: &mut Tally) {
    let (mut random, mut model) = (StdRng::seed_from_u64(seed), Model::default());
    let (mut seen, mut log) = (world.look(&[]), Vec::new());
    let mut opening = choose::opening().into_iter();
    for _ in 0..steps {
        let step = opening
            .next()
            .unwrap_or_else(|| choose::step(&model, &mut random));
        let (before, foretold) = (model.clone(), world.foretell(&step));
        let answer = world.take(&step);
        if let Ok(made) = &answer {
            model.take(&step, made);
        }
        let now_seen = world.look(&model.logins());
        model.learn(&now_seen);
        log.push(format!("{step:?} -> {answer:?}"));
        let turn = checks::Turn {
            step: &step,
            is_taken: answer.is_ok(),
            foretold,
            before: (&before, &seen),
            after: (&model, &now_seen),
        };
        if let Err(broken) = turn.check() {
            panic!(
                "{}\n\nWith seed {seed}, the last step broke {broken}",
                log.join("\n")
            );
        }
        for situation in turn.situations() {
            *tally.entry(situation).or_default() += 1;
        }
        seen = now_seen;
    }
}
