package contest.day1;

/* public class Decoy */
class Helper {
    static final double LARGE = 1e300;

    static String main() {
        return "42";
    }
}

public final class Größe {
    public static void main(String... arguments) {
        System.out.println(Helper.main());
    }
}
