fn main() -> std::io::Result<()> {
    let mut name = String::new();
    std::io::stdin().read_line(&mut name)?;
    println!("Hello, {}!", name.trim());
    Ok(())
}
