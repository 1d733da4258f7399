// Debian's Rust has no `black_box`.
fn first(bytes: &[u8]) -> usize {
    bytes.first().map_or(0, |it| unsafe { std::ptr::read_volatile(it) }.into())
}

fn descend(depth: usize) -> usize {
    let frame = [1_u8; 512];
    match depth {
        0 => 0,
        _ => descend(depth - 1) + first(&frame[depth % 512..]),
    }
}

fn main() -> std::io::Result<()> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    let numbers: Vec<usize> = line.split_whitespace().flat_map(str::parse).collect();
    let held = vec![1_u8; numbers[3] << 20];
    let mebibytes: usize = held.chunks(1 << 20).map(first).sum();
    println!("{}", numbers[0] + numbers[1] + descend(numbers[2]) + mebibytes);
    Ok(())
}
