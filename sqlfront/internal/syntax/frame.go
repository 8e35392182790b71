package syntax

// The bits of a window definition's FrameOptions, which the parser does not
// export. Each FrameStart bit has the one for the frame's end just above it.
const (
	FrameWritten                 = 0x00001
	FrameRange                   = 0x00002
	FrameRows                    = 0x00004
	FrameGroups                  = 0x00008
	FrameBetween                 = 0x00010
	FrameStartUnboundedPreceding = 0x00020
	FrameStartUnboundedFollowing = 0x00080
	FrameStartCurrentRow         = 0x00200
	FrameStartOffsetPreceding    = 0x00800
	FrameStartOffsetFollowing    = 0x02000
	FrameExcludeCurrentRow       = 0x08000
	FrameExcludeGroup            = 0x10000
	FrameExcludeTies             = 0x20000
)
