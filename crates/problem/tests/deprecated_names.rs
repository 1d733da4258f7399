//! Code that was written against the deprecated names can still import a package.
#![allow(deprecated)]

use std::fs;

use podium_problem::formats::{self, Batch, Draft, Made, Order, Setback, Shelf, Workshop};
use podium_problem::package::Package;
use podium_problem::{BlobId, BlobStore, Problem, Solution};

/// Gives each generator's first argument as its output.
struct Echo<'a>(&'a BlobStore);

impl Workshop for Echo<'_> {
    fn run(&self, batch: &Batch) -> Result<Vec<Made>, Setback> {
        let echo = |order: &Order| match self.0.put_bytes(order.arguments[0].as_bytes()) {
            Ok(output) => Ok(Made {
                output,
                files: Vec::new(),
            }),
            Err(error) => Err(Setback::Stopped(error.into())),
        };
        batch.orders.iter().map(echo).collect()
    }

    fn solve(&self, _: &Problem, _: &Solution, _: &[usize]) -> Result<Vec<BlobId>, Setback> {
        Err(Setback::Failed("the package has its answers".to_owned()))
    }
}

#[test]
fn the_executor_trait_can_be_implemented_and_used_under_its_deprecated_name() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [
        ("task.yaml", "name: echo"),
        ("gen/GEN", "42"),
        ("gen/generator.py", ""),
        ("output/output0.txt", "42"),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    let package = Package::open(folder.path()).unwrap();
    let blobs = BlobStore::temporary().unwrap();
    let echo = Echo(&blobs);
    let draft: Draft = formats::read(&Shelf::new(&package, &blobs).with_workshop(&echo)).unwrap();
    assert_eq!(draft.problem.tests[0].input, BlobId::of(b"42"));
}
