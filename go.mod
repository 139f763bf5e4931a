module github.com/satcodec/satcodec

go 1.23

require (
	github.com/google/go-cmp v0.7.0
	github.com/sigurn/crc16 v0.0.0-20240131213347-83fcde1e29d1
	pgregory.net/rapid v1.3.0
)
