module github.com/satcodec/satcodec/internal/test/peers

go 1.23.0

require github.com/satcodec/satcodec v0.0.0

require (
	github.com/google/go-cmp v0.7.0 // indirect
	github.com/sigurn/crc16 v0.0.0-20240131213347-83fcde1e29d1 // indirect
	go.yaml.in/yaml/v3 v3.0.6 // indirect
	golang.org/x/sys v0.30.0 // indirect
	golang.org/x/term v0.29.0 // indirect
	golang.org/x/text v0.28.0 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)

replace github.com/satcodec/satcodec => ../../..
