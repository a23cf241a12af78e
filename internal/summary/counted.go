package summary

// Count writes a whole number with commas between thousands.
func Count(n int) string { return Format{}.Text(float64(n)) }

// Counted writes "1 row" or "1,200 rows".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}
