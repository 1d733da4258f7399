import sys

import twice

if sys.argv[1] == "0":
    with open(sys.argv[2], "w") as message:
        print(twice.encode(int(input())), file=message)
else:
    print(twice.decode(int(open(sys.argv[2]).read())))
