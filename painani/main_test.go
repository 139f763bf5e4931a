package painani_test

import (
	"flag"
	"log"
	"os"
	"testing"
)

// TestMain lets more tests run at once than there are cores, since the client's mostly wait.
func TestMain(m *testing.M) {
	if err := flag.Set("test.parallel", "8"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}
