//! How each system calls a checker, and how the checker answers.

pub(super) mod cms;
pub(super) mod icpc;
mod omegaup;
pub(super) mod sio2;
pub(super) mod testlib;
mod tioj;

use std::time::Duration;

use podium_problem_core::{Checker, Convention};

use super::evaluate::{Case, Evaluation};
use super::work::{Data, Halt, Work};

const ROLE: &str = "checker";

pub(super) fn check(
    work: &Work<'_>,
    checker: &Checker,
    case: &Case<'_>,
) -> Result<Evaluation, Halt> {
    let test = case.attempt.test;
    let run = work.run_jury(|| {
        let mut command = work.jury_command(ROLE, &checker.program, Duration::ZERO)?;
        let mut paths = || -> Result<[String; 3], Halt> {
            Ok([
                work.attach(&mut command, case.input, "input", 3)?,
                work.attach(&mut command, case.output, "output", 4)?,
                work.attach(&mut command, &Data::Stored(test.answer), "answer", 5)?,
            ])
        };
        match checker.convention {
            Convention::Icpc | Convention::IcpcScored => {
                icpc::call(work, &mut command, case.attempt, case.input)?;
                command.stdin(work.open(case.output)?);
            }
            Convention::Testlib | Convention::TestlibPercent | Convention::Sio2 => {
                let paths = paths()?;
                command.args(paths);
            }
            Convention::Cms => {
                let [input, output, answer] = paths()?;
                command.args([input, answer, output]);
            }
            Convention::Omegaup => omegaup::call(work, &mut command, case)?,
            Convention::Tioj => tioj::call(work, paths()?, &mut command, case)?,
            Convention::TiojJson => tioj::call_with_json(work, paths()?, &mut command, case)?,
        }
        command
            .args(&checker.arguments)
            .args(&test.checker_arguments);
        Ok(command)
    })?;
    match checker.convention {
        Convention::Icpc => icpc::read(ROLE, &run, false),
        Convention::IcpcScored => icpc::read(ROLE, &run, true),
        Convention::Testlib => testlib::read(ROLE, &run, false),
        Convention::TestlibPercent => testlib::read(ROLE, &run, true),
        Convention::Omegaup => omegaup::read(&run),
        Convention::Sio2 => sio2::read_checker(&run),
        Convention::Cms => cms::read(ROLE, &run),
        Convention::Tioj => tioj::read(&run),
        Convention::TiojJson => tioj::read_json(&run),
    }
}

/// A finite number that is not negative.
fn figure(text: &str) -> Option<f64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.is_finite() && number >= 0.0).then_some(number)
}
