// Package tui is the root of all that touches a terminal. It exports nothing.
//
// The commands are in [github.com/Qtui/qtui/tui/cli]. The screens,
// their panes, the charts and the palette are internal.
package tui
