//! Files on their way between the machines: damaged at either end, cut off, or on a slow link.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use podium_problem_core::BlobId;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

use crate::event::submission;
use crate::harness::{TestHost, TestRunner};

const LARGE: usize = 1_100_000;
const SLOW_BYTES_PER_SECOND: f64 = 125_000.0;

/// Puts spaces before the last test's number, and returns that input.
async fn enlarge_a_test(host: &TestHost) -> BlobId {
    let input = format!("{}5\n", " ".repeat(LARGE));
    let input = host.event.store.blobs().put(input.as_bytes()).unwrap();
    let mut problem = host.event.problem();
    problem.tests[2].input = input;
    host.event.put_problem("main", "double", problem).await;
    input
}

async fn assert_accepts(host: &TestHost) {
    let number = host.event.submit(submission("main")).await;
    assert_eq!(host.event.result(number).await, "AC on spare");
}

fn runners_copy(host: &TestHost, blob: BlobId) -> PathBuf {
    fn find(path: &Path, name: &str) -> Option<PathBuf> {
        let mut inner = fs::read_dir(path).into_iter().flatten().flatten();
        let own = path.ends_with(name).then(|| path.to_owned());
        own.or_else(|| inner.find_map(|it| find(&it.path(), name)))
    }
    let folder = host.options("spare", &host.code()).folder;
    find(&folder, &blob.to_string()[2..]).unwrap()
}

#[tokio::test]
async fn a_runner_fetches_a_changed_copy_again_and_only_the_rest_of_a_cut_one() {
    let host = TestHost::start().await;
    let input = enlarge_a_test(&host).await;
    let _runner = host.add_runner("spare").await;
    assert_accepts(&host).await;

    let answer = runners_copy(&host, host.event.problem().tests[1].answer);
    fs::write(&answer, "0\n").unwrap();
    let copy = File::options().write(true).open(runners_copy(&host, input));
    copy.unwrap().set_len(1_000_000).unwrap();
    let sent_before = host.status().runners[0].bytes_sent;
    assert_accepts(&host).await;
    let sent = host.status().runners[0].bytes_sent - sent_before;
    assert_eq!(sent as usize, "6\n".len() + LARGE + 2 - 1_000_000);
}

#[tokio::test]
async fn the_host_mends_a_file_from_a_runners_copy_unless_that_is_damaged_too() {
    let host = TestHost::start().await;
    let input = enlarge_a_test(&host).await;
    let _runner = host.add_runner("spare").await;
    assert_accepts(&host).await;
    let (grader, blobs) = (&host.event.grader, host.event.store.blobs());
    let whole = blobs.read(input).unwrap();
    fs::remove_file(blobs.path(input)).unwrap();
    assert_eq!(grader.mend_from_machines(input).await.unwrap(), "spare");
    assert!(blobs.read(input).unwrap() == whole);

    fs::write(blobs.path(input), "6\n").unwrap();
    fs::write(runners_copy(&host, input), "7\n").unwrap();
    assert_eq!(grader.mend_from_machines(input).await, None);
    let number = host.event.submit(submission("main")).await;
    let is_held = || grader.held_jobs().contains_key(&input);
    host.event.wait_until("the hold", is_held).await;
    blobs.put_bytes(&whole).unwrap();
    assert_eq!(host.event.result(number).await, "AC on spare");
}

/// Leads to the broker, slows what comes back, and counts those bytes.
async fn relay_slowly(listener: TcpListener, broker: String, relayed: Arc<AtomicUsize>) {
    while let Ok((near, _)) = listener.accept().await {
        let (mut from_runner, mut to_runner) = near.into_split();
        let far = TcpStream::connect(&broker).await.unwrap();
        let (mut from_broker, mut to_broker) = far.into_split();
        tokio::spawn(async move { tokio::io::copy(&mut from_runner, &mut to_broker).await });
        let relayed = relayed.clone();
        tokio::spawn(async move {
            let mut buffer = vec![0; 16 << 10];
            while let Ok(length @ 1..) = from_broker.read(&mut buffer).await
                && to_runner.write_all(&buffer[..length]).await.is_ok()
            {
                relayed.fetch_add(length, Ordering::Relaxed);
                let seconds = length as f64 / SLOW_BYTES_PER_SECOND;
                tokio::time::sleep(Duration::from_secs_f64(seconds)).await;
            }
        });
    }
}

#[tokio::test]
async fn a_large_test_crosses_a_slow_link_once() {
    let host = TestHost::start().await;
    enlarge_a_test(&host).await;
    let (code, relayed) = (host.code(), Arc::<AtomicUsize>::default());
    let (secret, broker) = code.split_once('@').unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let code = format!("{secret}@{}", listener.local_addr().unwrap());
    tokio::spawn(relay_slowly(listener, broker.to_owned(), relayed.clone()));
    let _runner = TestRunner::start(host.options("spare", &code));

    assert_accepts(&host).await;
    let relayed = relayed.load(Ordering::Relaxed);
    assert!((LARGE..LARGE * 3 / 2).contains(&relayed), "{relayed}");
}
