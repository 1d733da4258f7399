package main

// The unused packages are here so that building this program fills the build cache with them.
import (
	_ "bufio"
	_ "container/heap"
	_ "container/list"
	"fmt"
	_ "math/big"
	_ "math/rand"
	_ "sort"
)

func main() {
	var a, b int64
	fmt.Scan(&a, &b)
	fmt.Println(a + b)
}
