//! A run's tests on a sheet. Secret tests are named by their numbers, as on the contestant site.

use podium_rules::Verdict;
use serde::Deserialize;

use crate::html::escape;

const MAX_LOG_LINES: usize = 15;
const MAX_LINE_CHARS: usize = 300;

/// The parts of a stored report that a sheet shows. None of them is only for the jury.
#[derive(Deserialize)]
pub struct RunReport {
    verdict: Verdict,
    compile_log: String,
    groups: Vec<Group>,
    tests: Vec<Test>,
}

#[derive(Deserialize)]
struct Group {
    name: String,
    tests: Vec<usize>,
}

#[derive(Deserialize)]
struct Test {
    verdict: Option<Verdict>,
    time_ms: u64,
    message: String,
    #[serde(default)]
    is_sample: bool,
}

impl RunReport {
    pub fn html(&self) -> String {
        if self.verdict == Verdict::CompileError {
            let lines = self.compile_log.lines().take(MAX_LOG_LINES);
            let lines = lines.map(|it| format!("<div class=\"log\">{}</div>\n", shortened(it)));
            return format!("<h5>Compiler's messages</h5>\n{}", String::from_iter(lines));
        }
        // An inner group follows its outer one, so each test is listed under its innermost group.
        let mut owners = vec![None; self.tests.len()];
        for (number, group) in self.groups.iter().enumerate() {
            for &test in group.tests.iter().filter(|&&it| it < self.tests.len()) {
                owners[test] = Some(number);
            }
        }
        let groups = [None].into_iter().chain((0..self.groups.len()).map(Some));
        let sections = groups.filter_map(|group| {
            let own = Vec::from_iter((0..self.tests.len()).filter(|&it| owners[it] == group));
            let title = match group.filter(|_| self.groups.len() > 1) {
                Some(group) => format!("Tests of {}", escape(&self.groups[group].name)),
                None if own.iter().all(|&it| self.tests[it].is_sample) => "Samples".to_owned(),
                None => "Tests".to_owned(),
            };
            let lines = String::from_iter(own.chunks(3).map(|it| self.line(it)));
            (!own.is_empty()).then(|| format!("<h5>{title}</h5>\n{lines}"))
        });
        sections.collect()
    }

    /// Some tests side by side, and below them what the checker told the team of each failure.
    fn line(&self, indices: &[usize]) -> String {
        let tests = || indices.iter().map(|&it| (it + 1, &self.tests[it]));
        let cells = String::from_iter(tests().map(|(number, test)| {
            let result = match test.verdict {
                None => "– Not run".to_owned(),
                Some(Verdict::Accepted) => format!("✓ Accepted <small>{} ms</small>", test.time_ms),
                Some(verdict) => format!(
                    "<b>✗ {}</b> <small>{} ms</small>",
                    verdict.name(),
                    test.time_ms
                ),
            };
            format!("<span><small>{number}</small> {result}</span>")
        }));
        let failed = tests()
            .filter(|(_, it)| it.verdict != Some(Verdict::Accepted) && !it.message.is_empty());
        let messages = String::from_iter(failed.map(|(number, test)| {
            format!(
                "<p class=\"message\">Test {number}: {}</p>\n",
                shortened(&test.message)
            )
        }));
        format!("<p class=\"tests\">{cells}</p>\n{messages}")
    }
}

fn shortened(line: &str) -> String {
    let more = line.chars().nth(MAX_LINE_CHARS).map_or("", |_| "…");
    escape(&format!("{line:.MAX_LINE_CHARS$}{more}"))
}
