import java.util.ArrayDeque;
import java.util.Scanner;

public class FireDrill {
    static final int[][] STEPS = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        int rows = in.nextInt(), columns = in.nextInt(), inside = 0, last = 0;
        char[][] plan = new char[rows][];
        ArrayDeque<int[]> wave = new ArrayDeque<>();
        for (int r = 0; r < rows; r++) {
            plan[r] = in.next().toCharArray();
            for (int c = 0; c < columns; c++) {
                if (plan[r][c] == 'E') wave.add(new int[] {r, c, 0});
                if (plan[r][c] == '.') inside++;
            }
        }
        while (!wave.isEmpty()) {
            int[] from = wave.remove();
            last = from[2];
            for (int[] step : STEPS) {
                int r = from[0] + step[0], c = from[1] + step[1];
                if (r < 0 || r >= rows || c < 0 || c >= columns || plan[r][c] != '.') continue;
                plan[r][c] = '#';
                inside--;
                wave.add(new int[] {r, c, last + 1});
            }
        }
        System.out.println(inside > 0 ? "trapped" : String.valueOf(last));
    }
}
