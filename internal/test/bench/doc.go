// Package bench has the benchmarks that run whole programs beside the library:
// md5sum and gr-satellites. docs/performance.md has their commands and results.
package bench
