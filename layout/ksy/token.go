package ksy

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A token is a word, a number, a quoted text or an operator, as it is written.
type token struct {
	kind tokenKind
	text string
}

type tokenKind uint8

const (
	end tokenKind = iota
	word
	number
	quoted
	symbol
)

var numberToken = regexp.MustCompile(`^(?:0[xX][\da-fA-F_]+|0[bB][01_]+|0[oO][0-7_]+|(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)`)

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isLetter(c byte) bool { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c == '_' }

// nextToken splits the first token off a text. A quotation that does not end is a symbol.
func nextToken(text string) (t token, rest string) {
	text = strings.TrimLeft(text, " \t\r\n")
	if text == "" {
		return token{}, ""
	}
	kind, size := symbol, 1
	switch c := text[0]; {
	case isLetter(c):
		kind, size = word, sizeOfWord(text)
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		kind, size = number, sizeOfNumber(text)
	case sizeOfQuotation(text) > 0:
		kind, size = quoted, sizeOfQuotation(text)
	case len(text) > 1 && strings.Contains(" << >> <= >= == != :: ", " "+text[:2]+" "):
		size = 2
	}
	return token{kind: kind, text: text[:size]}, text[size:]
}

func sizeOfWord(text string) (size int) {
	for size < len(text) && (isLetter(text[size]) || isDigit(text[size])) {
		size++
	}
	return size
}

// sizeOfNumber takes in the dot of "2.", but not that of "2.to_s".
func sizeOfNumber(text string) int {
	digits := numberToken.FindString(text)
	after, hasDot := strings.CutPrefix(text[len(digits):], ".")
	after = strings.TrimLeft(after, " ")
	if hasDot && strings.Trim(digits, "0123456789") == "" && (after == "" || !isLetter(after[0])) {
		return len(digits) + 1
	}
	return len(digits)
}

func sizeOfQuotation(text string) int {
	quote := text[0]
	for i := 1; i < len(text) && (quote == '"' || quote == '\''); i++ {
		if text[i] == quote {
			return i + 1
		}
		if text[i] == '\\' && quote == '"' {
			i++
		}
	}
	return 0
}

// parseInteger reads an integer as Kaitai and YAML write it. A leading zero does not make it octal.
func parseInteger(text string) (n *big.Int, ok bool) {
	const mostDigits = 4000
	digits := strings.ReplaceAll(text, "_", "")
	if len(digits) > mostDigits {
		return nil, false
	}
	if strings.ContainsAny(digits, "xXbBoO") {
		return new(big.Int).SetString(digits, 0)
	}
	return new(big.Int).SetString(digits, 10)
}

var escapePattern = regexp.MustCompile(`(?s)\\(u[\da-fA-F]{4}|[0-7]{1,7}|.)`)

// unquote returns a quotation's text. Only double quotes have escapes.
func unquote(quotation string) (text string, ok bool) {
	text = quotation[1 : len(quotation)-1]
	if quotation[0] == '\'' {
		return text, true
	}
	ok = true
	text = escapePattern.ReplaceAllStringFunc(text, func(escape string) string {
		r, isKnown := unescape(escape[1:])
		ok = ok && isKnown
		return string(r)
	})
	return text, ok
}

func unescape(code string) (r rune, ok bool) {
	const letters, meanings = `abtnvfre'"\`, "\a\b\t\n\v\f\r\x1b'\"\\"
	if i := strings.Index(letters, code); i >= 0 {
		return rune(meanings[i]), true
	}
	digits, isHex := strings.CutPrefix(code, "u")
	radix := 8
	if isHex {
		radix = 16
	}
	n, err := strconv.ParseInt(digits, radix, 32)
	return rune(n), err == nil && utf8.ValidRune(rune(n))
}
