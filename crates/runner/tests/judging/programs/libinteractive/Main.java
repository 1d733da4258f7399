import java.util.Scanner;
import java.util.stream.IntStream;

public class Main {
  public static void show(boolean b, char c, short s, int i, long l, float f, double d) {
    System.out.printf("%d %c %d %d %d %.2f %.2f\n", b ? 1 : 0, c, s, i, l, f, d);
  }

  public static void showAll(
      int n, boolean[] b, char[] c, short[] s, long[] l, float[] f, double[] d, int[][] pairs, int last) {
    for (int i = 0; i < n; i++) show(b[i], c[i], s[i], pairs[i][0] - pairs[i][1], l[i], f[i], d[i]);
    System.out.println(last);
  }

  public static int down(int depth) { return depth > 0 ? second.up(depth - 1) + 1 : 0; }
  public static char letter() { return 'q'; }
  public static void finish() { System.exit(0); }

  public static void main(String[] arguments) {
    int n = new Scanner(System.in).nextInt();
    System.out.println(arguments[0]);
    relay.values(true, 'a', (short) -300, -70000, 1L << 60, 0.25f, -1.5);
    for (int length : new int[] {2, 0})
      relay.arrays(length, new boolean[] {false, true}, new char[] {'x', 'y'}, new short[] {-1, 2},
          new long[] {-5000000000L, 6}, new float[] {0.5f, 1.5f}, new double[] {2.25, -3},
          new int[][] {{9, 2}, {1, 4}}, 8 - length / 2);
    System.out.printf("%d %d %c %.2f %d\n", relay.total(n, IntStream.range(0, n).toArray()),
        relay.isOdd((short) 3) ? 1 : 0, relay.again(), relay.half(5), second.up(20));
    relay.count();
    System.out.println(relay.count() + " " + second.countToo());
    second.stop();
    System.out.println("not reached");
  }
}
