module github.com/satcodec/satcodec

go 1.23.0

require (
	github.com/google/go-cmp v0.7.0
	github.com/klauspost/reedsolomon v1.12.4
	github.com/sigurn/crc16 v0.0.0-20240131213347-83fcde1e29d1
	go.yaml.in/yaml/v3 v3.0.6
	golang.org/x/sys v0.30.0
	golang.org/x/term v0.29.0
	golang.org/x/text v0.28.0
	pgregory.net/rapid v1.3.0
)

require github.com/klauspost/cpuid/v2 v2.2.8 // indirect
