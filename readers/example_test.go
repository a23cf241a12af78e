package readers_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cesgen/cesgen/readers"
	"github.com/cesgen/cesgen/readers/lp"
)

// What a model cannot hold is refused, never dropped.
func Example() {
	_, err := lp.Read(strings.NewReader("Minimize\n x + [ x ^ 2 ] / 2\nEnd\n"), readers.Options{})
	fmt.Println(errors.Is(err, readers.ErrUnsupported))
	fmt.Println(err)
	// Output:
	// true
	// line 2: found a quadratic term, but only linear models with continuous and integer columns are supported
}
