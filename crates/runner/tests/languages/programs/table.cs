using System;

class Table {
    static int Recurse(int depth) => depth == 0 ? 0 : Recurse(depth - 1) + 1;

    static void Main() {
        string[] words = Console.ReadLine().Split();
        string task = words[0];
        int n = int.Parse(words[1]);
        if (task == "crash") throw new InvalidOperationException();
        while (task == "spin") {}
        if (task == "flood") for (int i = 0; i < n; i++) Console.WriteLine(new string(' ', 1023));
        if (task == "hold") {
            var held = new byte[n << 20];
            for (int at = 0; at < held.Length; at += 4096) held[at] = 1;
        }
        Console.WriteLine(task == "recurse" ? Recurse(n) : n);
    }
}
