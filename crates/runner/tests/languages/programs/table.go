package main

import "fmt"

var held []byte

func recurse(depth int) int {
	if depth == 0 {
		return 0
	}
	return recurse(depth-1) + 1
}

func main() {
	var task string
	var n int
	fmt.Scan(&task, &n)
	switch task {
	case "crash":
		panic("on purpose")
	case "spin":
		for {
		}
	case "flood":
		for i := 0; i < n; i++ {
			fmt.Printf("%1023s\n", "")
		}
	case "hold":
		held = make([]byte, n<<20)
		for at := 0; at < len(held); at += 4096 {
			held[at] = 1
		}
	case "recurse":
		n = recurse(n)
	}
	fmt.Println(n)
}
