package types

import "github.com/warpsql/warpsql/sqlfront/internal/memory"

// copiesToFlatten is how many times its own size a value can take as it is printed, stored or sent.
const copiesToFlatten = 3

// CheckRoom refuses values that could not be flattened for want of memory. An array or a row
// may hold one large value many times over, which costs nothing until then.
func CheckRoom(size int) error { return memory.Reserve(copiesToFlatten * size) }
