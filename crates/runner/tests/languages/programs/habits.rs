use std::thread;

fn opaque<T: Copy>(value: T) -> T {
    unsafe { std::ptr::read_volatile(&value) }
}

fn depth(n: u64) -> u64 {
    if n == 0 { 0 } else { opaque(depth(n - 1)) + 1 }
}

fn main() {
    let mut task = String::new();
    std::io::stdin().read_line(&mut task).unwrap();
    let small = thread::Builder::new().stack_size(1 << 20);
    match task.trim() {
        "recursion_in_thread" => println!("{}", thread::spawn(|| depth(1_000_000)).join().unwrap()),
        "small_stack" => println!("{:?}", small.spawn(|| depth(u64::MAX)).unwrap().join()),
        "huge" => println!("{:p}", vec![1u8; opaque(1 << 60)].as_ptr()),
        _ => panic!("memory allocation of 1 bytes failed"),
    }
}
