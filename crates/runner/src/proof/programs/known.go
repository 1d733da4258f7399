package main

import "fmt"

func descend(depth int) int {
	if depth == 0 {
		return 0
	}
	return descend(depth-1) + 1
}

func main() {
	var a, b, depth, mebibytes, pages int
	fmt.Scan(&a, &b, &depth, &mebibytes)
	held := make([]byte, mebibytes<<20)
	for at := 0; at < len(held); at += 4096 {
		held[at] = 1
		pages += int(held[at])
	}
	fmt.Println(a + b + descend(depth) + pages/256)
}
