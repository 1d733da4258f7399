use std::hint::black_box;

fn descend(depth: usize) -> usize {
    let frame = [1_u8; 512];
    black_box(&frame);
    match depth {
        0 => 0,
        _ => descend(depth - 1) + usize::from(black_box(&frame)[0]),
    }
}

fn main() -> std::io::Result<()> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    let numbers: Vec<usize> = line.split_whitespace().flat_map(str::parse).collect();
    let held = black_box(vec![1_u8; numbers[3] << 20]);
    let sum = numbers[0] + numbers[1] + descend(numbers[2]);
    println!("{}", sum + (held.len() >> 20));
    Ok(())
}
