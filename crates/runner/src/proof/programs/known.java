import java.util.Arrays;
import java.util.Scanner;

public class Known {
    static int descend(int depth) {
        return depth == 0 ? 0 : descend(depth - 1) + 1;
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        int sum = input.nextInt() + input.nextInt() + descend(input.nextInt());
        byte[][] held = new byte[input.nextInt()][1 << 20];
        for (byte[] block : held) Arrays.fill(block, (byte) 1);
        for (byte[] block : held) sum += block[0];
        System.out.println(sum);
    }
}
