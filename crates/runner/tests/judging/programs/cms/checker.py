# Opens its files by the names that CMS gives them, and tells the team of its further arguments.
import sys

assert sys.argv[1:4] == ["input.txt", "correct_output.txt", "user_output.txt"]
given, answer, output = (open(name).read().split() for name in sys.argv[1:4])
print(int(output == answer == [str(2 * int(given[0]))]))
print(*sys.argv[4:], file=sys.stderr)
