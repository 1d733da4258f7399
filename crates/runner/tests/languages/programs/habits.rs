use std::hint::black_box;
use std::thread;

fn depth(n: u64) -> u64 {
    if n == 0 { 0 } else { black_box(depth(n - 1)) + 1 }
}

fn main() {
    let task = std::io::read_to_string(std::io::stdin()).unwrap();
    let small = thread::Builder::new().stack_size(1 << 20);
    match task.trim() {
        "recursion_in_thread" => println!("{}", thread::spawn(|| depth(1_000_000)).join().unwrap()),
        "small_stack" => drop(small.spawn(|| depth(u64::MAX)).unwrap().join()),
        "huge" => drop(black_box(vec![1u8; 1 << 60])),
        _ => panic!("memory allocation of 1 bytes failed"),
    }
}
