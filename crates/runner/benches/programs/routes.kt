import java.util.PriorityQueue

data class Road(val to: Int, val length: Int)

fun numbers() = readLine()!!.split(" ").map { it.toInt() }

fun main() {
    val (n, m) = numbers()
    val roads = Array(n) { mutableListOf<Road>() }
    repeat(m) {
        val (from, to, length) = numbers()
        roads[from].add(Road(to, length))
    }
    val best = LongArray(n) { if (it == 0) 0 else Long.MAX_VALUE }
    val open = PriorityQueue<Pair<Long, Int>>(compareBy { it.first })
    open.add(0L to 0)
    while (open.isNotEmpty()) {
        val (distance, at) = open.poll()
        if (distance > best[at]) continue
        for (road in roads[at]) if (distance + road.length < best[road.to]) {
            best[road.to] = distance + road.length
            open.add(best[road.to] to road.to)
        }
    }
    println(best.sorted()[n / 2])
}
