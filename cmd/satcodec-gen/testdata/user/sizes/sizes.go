// Package sizes has constants for another package's layouts.
package sizes

const Cells = 2
