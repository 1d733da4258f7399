public class faults {
  public static void leave() {}

  public static int act(char how) throws Exception {
    if (how == 'c') throw new Exception();
    if (how == 'e') System.exit(0);
    if (how == 'r' || how == 'n') Main.take(how == 'r' ? 3 : -1, new int[3]);
    if (how == 'g') Main.take(2, new int[1]);
    return 100;
  }
}
