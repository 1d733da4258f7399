const MODULUS: u64 = 1_000_000_007;

/// Multiplies two numbers of the form a + b sqrt 3.
fn times((a, b): (u64, u64), (c, d): (u64, u64)) -> (u64, u64) {
    ((a * c + 3 * b * d) % MODULUS, (a * d + b * c) % MODULUS)
}

fn tilings(length: u64) -> u64 {
    if length % 2 == 1 {
        return 0;
    }
    let (mut result, mut power, mut left) = ((1, 0), (2, 1), length / 2);
    while left > 0 {
        if left % 2 == 1 {
            result = times(result, power);
        }
        power = times(power, power);
        left /= 2;
    }
    (result.0 + result.1) % MODULUS
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::io::read_to_string(std::io::stdin())?;
    for length in input.split_whitespace().skip(1) {
        println!("{}", tilings(length.parse()?));
    }
    Ok(())
}
