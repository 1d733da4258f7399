import java.util.Scanner;

public class Pizza {
    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        double best = 0;
        for (int left = in.nextInt(); left > 0; left--) {
            boolean round = in.next().equals("round");
            int size = in.nextInt();
            double area = size * size * (round ? Math.PI / 4 : 1);
            best = Math.max(best, area / in.nextInt());
        }
        System.out.println(best);
    }
}
