//go:build !amd64 || purego

package nibble

func (*Map) addVectors(_, _, _ []byte) int { return 0 }
