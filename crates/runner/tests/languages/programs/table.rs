// Debian 12's rustc has no `std::hint::black_box`.
fn black_box<T>(value: T) -> T {
    let copy = unsafe { std::ptr::read_volatile(&value) };
    std::mem::forget(value);
    copy
}

fn recurse(depth: usize) -> usize {
    let frame = black_box([1u8; 100]);
    if depth == 0 {
        return 0;
    }
    recurse(depth - 1) + usize::from(black_box(&frame)[0])
}

fn main() {
    let input = std::io::stdin().lines().next().unwrap().unwrap();
    let (step_request, n) = input.trim().split_once(' ').unwrap();
    let mut n: usize = n.parse().unwrap();
    match step_request {
        "crash" => panic!("on purpose"),
        "spin" => while black_box(true) {},
        "flood" => (0..n).for_each(|_| println!("{:1023}", "")),
        "hold" => drop(black_box(vec![1u8; n << 20])),
        "recurse" => n = recurse(n),
        _ => {}
    }
    println!("{n}");
}
