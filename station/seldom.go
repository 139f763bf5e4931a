package station

import "fmt"

// noteSeldom tells of the first, the tenth, the hundredth and so on of one kind of trouble.
func noteSeldom(note func(string), count int, text string) {
	switch {
	case count == 1:
		note(text)
	case isPowerOfTen(count):
		note(fmt.Sprintf("%s (%d such so far)", text, count))
	}
}

func isPowerOfTen(n int) bool {
	for n > 1 && n%10 == 0 {
		n /= 10
	}
	return n == 1
}
