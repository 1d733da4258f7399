fun descend(depth: Int): Int = if (depth == 0) 0 else descend(depth - 1) + 1

fun main() {
    val (a, b, depth, mebibytes) = readLine()!!.split(" ").map { it.toInt() }
    val held = Array(mebibytes) { ByteArray(1 shl 20) }
    var sum = a + b + descend(depth)
    for (block in held) block.fill(1)
    for (block in held) sum += block[0].toInt()
    println(sum)
}
