package sqlerr

// StringDataLengthMismatch is raised by bit strings of the wrong length.
const StringDataLengthMismatch Code = "22026"
