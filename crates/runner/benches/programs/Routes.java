import java.util.*;

public class Routes {
  public static void main(String[] arguments) {
    Scanner in = new Scanner(System.in);
    int n = in.nextInt(), m = in.nextInt();
    List<List<int[]>> roads = new ArrayList<>();
    for (int i = 0; i < n; i++) roads.add(new ArrayList<>());
    while (m-- > 0) roads.get(in.nextInt()).add(new int[] {in.nextInt(), in.nextInt()});
    long[] best = new long[n];
    Arrays.fill(best, Long.MAX_VALUE);
    PriorityQueue<long[]> open = new PriorityQueue<>((a, b) -> Long.compare(a[0], b[0]));
    open.add(new long[] {best[0] = 0, 0});
    while (!open.isEmpty()) {
      long[] top = open.poll();
      int at = (int) top[1];
      if (top[0] > best[at]) continue;
      for (int[] road : roads.get(at))
        if (best[at] + road[1] < best[road[0]])
          open.add(new long[] {best[road[0]] = best[at] + road[1], road[0]});
    }
    Arrays.sort(best);
    System.out.println(best[n / 2]);
  }
}
