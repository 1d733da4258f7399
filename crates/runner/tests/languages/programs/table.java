import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Scanner;

public class Table {
    static byte[] held;

    static int recurse(int depth) {
        return depth == 0 ? 0 : recurse(depth - 1) + 1;
    }

    public static void main(String[] arguments) throws Exception {
        // This loads the JVM's network library, which makes sockets as it starts.
        Scanner input = new Scanner(Files.newInputStream(Paths.get("/dev/stdin")));
        String task = input.next();
        int n = input.nextInt();
        if (task.equals("crash")) throw new IllegalStateException();
        if (task.equals("connect")) new java.net.Socket("127.0.0.1", n);
        while (task.equals("spin")) {}
        if (task.equals("flood")) for (int i = 0; i < n; i++) System.out.printf("%1023s%n", "");
        Thread worker = new Thread(() -> Arrays.fill(held = new byte[n << 20], (byte) 1));
        if (task.equals("hold")) worker.start();
        worker.join();
        System.out.println(task.equals("recurse") ? recurse(n) : n);
    }
}
