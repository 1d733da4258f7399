fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::io::read_to_string(std::io::stdin())?;
    let numbers = input
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<u128>, _>>()?;
    let (copies, seconds) = (numbers[1], &numbers[2..]);

    let (mut too_soon, mut enough) = (0, seconds[0] * copies);
    while enough - too_soon > 1 {
        let middle = (too_soon + enough) / 2;
        if seconds.iter().map(|each| middle / each).sum::<u128>() >= copies {
            enough = middle;
        } else {
            too_soon = middle;
        }
    }
    println!("{enough}");
    Ok(())
}
