import java.util.Arrays;
import java.util.Scanner;

public class Habits {
    static int[][] held = new int[64][];

    static int depth(int n) {
        return n == 0 ? 0 : depth(n - 1) + 1;
    }

    /** Fills arrays of 4 MiB, and keeps the last few. */
    static void fill(int count, int kept) {
        for (int i = 0; i < count; i++) Arrays.fill(held[i % kept] = new int[1 << 20], 1);
    }

    public static void main(String[] arguments) throws Exception {
        String task = new Scanner(System.in).next();
        if (task.equals("user")) {
            java.net.InetAddress.getLocalHost();
            System.out.println(System.getProperty("user.name"));
        }
        if (task.equals("says_memory")) throw new RuntimeException("java.lang.OutOfMemoryError");
        if (task.equals("raises_memory")) throw new OutOfMemoryError();
        if (task.equals("huge")) "ab".repeat(Integer.MAX_VALUE);
        if (task.equals("endless_in_thread")) new Thread(null, () -> depth(-1), "", 1 << 28).start();
        if (task.equals("small_stack")) {
            Thread thread = new Thread(null, () -> depth(-1), "", 1 << 20);
            thread.start();
            thread.join();
            System.exit(1);
        }
        if (task.equals("garbage_then_recursion")) fill(300, 6);
        if (task.equals("data_and_garbage_then_recursion")) fill(300, 36);
        if (task.equals("data_then_deep_recursion")) fill(60, 60);
        if (task.endsWith("recursion")) System.out.println(depth(task.contains("deep") ? 9000000 : 2500000) > 0);
    }
}
