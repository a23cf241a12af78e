package meter

import (
	"fmt"
	"strings"
)

// Options override what the reader would work out. The zero value overrides nothing. The JSON names are the keys
// of a file in a case, and with hyphens the flags of "cesgen meter". Words may come in any letter case.
type Options struct {
	// Column keeps only the series with this name or, failing that, those whose names contain it.
	Column string `json:"column,omitempty"`
	// Sheet names the sheet of a workbook, or the file in a ZIP archive.
	Sheet string `json:"sheet,omitempty"`
	// Role is consumption, generation, import, export or net.
	Role Role `json:"role,omitempty"`
	// Unit is W, kW, MW, Wh, kWh, MWh, J, kJ, MJ or GJ.
	Unit string `json:"unit,omitempty"`
	// Readings is interval, or register for a running total.
	Readings string `json:"readings,omitempty"`
	// Sign is normal, or reversed to negate every value.
	Sign string `json:"sign,omitempty"`
	// Stamp is start or end: what the time of a row marks.
	Stamp string `json:"stamp,omitempty"`
	// DateOrder is dmy, mdy or ymd.
	DateOrder string `json:"date_order,omitempty"`
	// TimeZone is the clock of this file's stamps: a name such as Europe/Vienna, UTC, an offset such as +10:00,
	// or standard for a local clock without daylight saving. Stamps that state their offset are moved to it.
	TimeZone string `json:"time_zone,omitempty"`
	// TimeColumn names the columns that hold the date and time, with commas between them.
	TimeColumn string `json:"time_column,omitempty"`
	// Start is the date and time at which a file without stamps begins.
	Start string `json:"start,omitempty"`
	// StepMinutes is the length of an interval.
	StepMinutes int `json:"step_minutes,omitempty"`
	// Repeats is first, last or sum: what to make of rows with the same time and different values.
	Repeats string `json:"repeats,omitempty"`
	// HeaderLine is the line with the columns' names, counted from 1.
	HeaderLine int `json:"header_line,omitempty"`
	// Decimal is point or comma.
	Decimal string `json:"decimal,omitempty"`
	// Separator is comma, semicolon, tab, pipe or space.
	Separator string `json:"separator,omitempty"`
	// Encoding is a name such as utf-8 or windows-1250.
	Encoding string `json:"encoding,omitempty"`
}

// KeyError is a doubt or a fault that one of the [Options] settles.
type KeyError struct {
	// Key is the option's name in a case.
	Key     string
	Problem string
	// Choices says what the key may be set to.
	Choices string
}

func (e *KeyError) Error() string {
	return fmt.Sprintf("%s; set the key %q to %s", e.Problem, e.Key, e.Choices)
}

func keyErrorf(key, choices, format string, args ...any) error {
	return &KeyError{Key: key, Problem: fmt.Sprintf(format, args...), Choices: choices}
}

// oneOf lists words as "a, b or c".
func oneOf(words []string) string {
	const most = 20
	if len(words) > most {
		words = append(words[:most:most], fmt.Sprintf("%d more", len(words)-most))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}
