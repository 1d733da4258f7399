var held = ByteArray(0)

fun recurse(depth: Int): Int = if (depth == 0) 0 else recurse(depth - 1) + 1

fun main() {
    val (task, number) = readLine()!!.split(" ")
    val n = number.toInt()
    check(task != "crash")
    while (task == "spin") {}
    if (task == "flood") repeat(n) { println(" ".repeat(1023)) }
    if (task == "hold") held = ByteArray(n shl 20) { 1 }
    println(if (task == "recurse") recurse(n) else n)
}
