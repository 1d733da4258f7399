public class relay {
  static int calls;

  public static void values(boolean b, char c, short s, int i, long l, float f, double d) {
    System.out.println("a stray line");
    Main.show(b, c, s, i, l, f, d);
  }

  public static void arrays(
      int n, boolean[] b, char[] c, short[] s, long[] l, float[] f, double[] d, int[][] pairs, int last) {
    Main.showAll(n, b, c, s, l, f, d, pairs, last);
  }

  public static long total(int n, int[] items) throws Exception {
    long sum = 0;
    for (int item : items) sum += item;
    return sum;
  }

  public static boolean isOdd(short s) { return s % 2 == 1; }
  public static char again() { return Main.letter(); }
  public static float half(double d) { return (float) d / 2; }
  public static int count() { return ++calls; }

  public static void main(String[] arguments) { System.exit(1); }
}

class second {
  static int up(int depth) { return Main.down(depth) + 1; }
  static int countToo() { return ++relay.calls; }
  static void stop() { Main.finish(); }
}
