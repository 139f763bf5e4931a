// Package morse turns text into International Morse code and back: as dots and
// dashes, and as the times for which a key is down and up.
//
// It has the letters, the digits, and . , : ? ' - / ( ) " = + @ _. A character
// that is received and is none of these becomes *, which package origami takes
// as one that was missed.
package morse

import (
	"slices"
	"strings"

	"github.com/satcodec/satcodec/internal/fault"
)

const layer fault.Layer = "morse"

var codes = [128]string{
	'A': ".-", 'B': "-...", 'C': "-.-.", 'D': "-..", 'E': ".", 'F': "..-.", 'G': "--.", 'H': "....", 'I': "..",
	'J': ".---", 'K': "-.-", 'L': ".-..", 'M': "--", 'N': "-.", 'O': "---", 'P': ".--.", 'Q': "--.-", 'R': ".-.",
	'S': "...", 'T': "-", 'U': "..-", 'V': "...-", 'W': ".--", 'X': "-..-", 'Y': "-.--", 'Z': "--..",
	'0': "-----", '1': ".----", '2': "..---", '3': "...--", '4': "....-",
	'5': ".....", '6': "-....", '7': "--...", '8': "---..", '9': "----.",
	'.': ".-.-.-", ',': "--..--", ':': "---...", '?': "..--..", '\'': ".----.", '-': "-....-", '/': "-..-.",
	'(': "-.--.", ')': "-.--.-", '"': ".-..-.", '=': "-...-", '+': ".-.-.", '@': ".--.-.", '_': "..--.-",
}

// Encode returns text as dots and dashes, with a space between characters and
// " / " between words. A character that has no code is a range error.
func Encode(text string) (string, error) {
	var words, word []string
	for i, r := range text + " " {
		if 'a' <= r && r <= 'z' {
			r -= 'a' - 'A'
		}
		switch {
		case strings.ContainsRune(" \t\r\n", r):
			if word != nil {
				words, word = append(words, strings.Join(word, " ")), nil
			}
		case int(r) < len(codes) && codes[r] != "":
			word = append(word, codes[r])
		default:
			return "", layer.Unfit("text", i, fault.Quote(string(r)), "a character of Morse code")
		}
	}
	return strings.Join(words, " / "), nil
}

// Decode returns the text, in capitals, of what [Encode] writes.
func Decode(code string) (string, error) {
	if i := strings.IndexFunc(code, func(r rune) bool { return !strings.ContainsRune(".-/ \t\r\n", r) }); i >= 0 {
		return "", layer.Syntax("code", i, fault.Quote(code[i:i+1]), "a dot, dash, slash or space")
	}
	var words []string
	for _, word := range strings.Split(code, "/") {
		var text []byte
		for _, character := range strings.Fields(word) {
			c := slices.Index(codes[:], character)
			if c < 0 {
				c = '*'
			}
			text = append(text, byte(c))
		}
		if text != nil {
			words = append(words, string(text))
		}
	}
	return strings.Join(words, " "), nil
}
