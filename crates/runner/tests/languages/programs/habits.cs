using System;
using System.Numerics;
using System.Threading;

class Habits {
    static int Depth(int n) => n == 0 ? 0 : Depth(n - 1) + 1;

    static void Main() {
        string task = Console.ReadLine();
        if (task == "user") Console.WriteLine(Environment.UserName);
        if (task == "long_integer") Console.WriteLine(BigInteger.Pow(10, 19999).ToString().Length);
        if (task == "recursion_in_thread") new Thread(() => Console.WriteLine(Depth(1000000)), 1 << 28).Start();
        if (task == "huge") Console.WriteLine(new long[1 << 30, 1 << 10].Length);
        if (task == "raises_memory") throw new OutOfMemoryException();
        if (task == "data_and_garbage") {
            var rows = new int[50][];
            for (int i = 0; i < 300; i++) {
                rows[i % 50] = new int[1 << 20];
                for (int at = 0; at < 1 << 20; at += 1024) rows[i % 50][at] = 1;
            }
            Console.WriteLine(rows.Length);
        }
    }
}
