public class Library {}

class Runs {
    public static void main(String[] arguments) {
        System.out.println(42);
    }
}
