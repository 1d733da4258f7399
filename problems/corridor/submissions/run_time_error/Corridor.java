import java.util.Scanner;

// Reads the length as a 32-bit integer.
public class Corridor {
    public static void main(String[] args) {
        final long modulus = 1_000_000_007;
        Scanner in = new Scanner(System.in);
        for (int left = in.nextInt(); left > 0; left--) {
            int length = in.nextInt();
            long before = 1, ways = 1;
            for (int done = 0; done < length; done += 2) {
                long next = (4 * ways - before + modulus) % modulus;
                before = ways;
                ways = next;
            }
            System.out.println(length % 2 == 1 ? 0 : ways);
        }
    }
}
