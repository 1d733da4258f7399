using System;

class Known {
    static int Descend(int depth) {
        return depth == 0 ? 0 : Descend(depth - 1) + 1;
    }

    static void Main() {
        int[] numbers = Array.ConvertAll(Console.ReadLine().Split(), int.Parse);
        var held = new byte[numbers[3] << 20];
        int pages = 0;
        for (int at = 0; at < held.Length; at += 4096) pages += held[at] = 1;
        Console.WriteLine(numbers[0] + numbers[1] + Descend(numbers[2]) + pages / 256);
    }
}
