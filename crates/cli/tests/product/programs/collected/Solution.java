import java.util.Scanner;

// Año nuevo
public class Solution {
    public static void main(String[] arguments) {
        System.out.println(2 * new Scanner(System.in).nextLong());
    }
}
