package main

import (
	"fmt"
	"os/user"
)

func main() {
	var task string
	fmt.Scan(&task)
	switch task {
	case "user":
		self, _ := user.Current()
		fmt.Println(self.Username)
	case "huge":
		fmt.Println(len(make([]byte, len(task)<<42)))
	case "says_memory":
		panic("out of memory")
	}
}
