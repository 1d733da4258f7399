fn main() -> std::io::Result<()> {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line)?;
    let numbers = line.split_whitespace().flat_map(str::parse::<i64>);
    println!("{}", numbers.sum::<i64>());
    Ok(())
}
