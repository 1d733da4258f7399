#!/bin/sh
gcc -o sum sum.c && printf '#!/bin/sh\nexec "$(dirname "$0")/sum"\n' > run
