package delimited

// This file reads numbers in any of the ways that people write them.

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// missingMarks are the cells, in lower case, that stand for no value.
var missingMarks = []string{
	"", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "-", "--", "–", "—", ".", "?",
}

// lazily compiles a pattern on first use, so that loading the package stays quick.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

var (
	signs           = strings.NewReplacer("−", "-", "∞", "inf")
	spacedGroup     = lazily("['’_ \u00a0\u202f\u2009]([0-9]{3})")
	fortranExponent = lazily(`([0-9.])d([-+][0-9])`)
	// These match a number whose thousands are grouped, by its decimal mark.
	grouped = map[string]func() *regexp.Regexp{
		".": lazily(`^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$`),
		",": lazily(`^[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?$`),
	}
	floatSyntax   = lazily(`^[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$`)
	integerSyntax = lazily(`^[-+]?[0-9]{16,310}$`)
)

// ParseNumber returns the value of a cell such as 1.5, 1 234,5, −∞ or 1.5D+02, or NaN for one that
// marks a missing value. For the decimal mark, see [Description]. A fault has no line yet.
func ParseNumber(cell []byte, decimal string) (float64, *Fault) {
	if value, ok := parsePlainNumber(cell, decimal == ","); ok {
		return value, nil
	}
	text := strings.ToLower(strings.TrimSpace(string(cell)))
	if slices.Contains(missingMarks, text) {
		return math.NaN(), nil
	}
	if decimal == "" && !strings.Contains(text, ",") {
		decimal = "."
	}
	if decimal != "" {
		if value, ok := parseWith(text, decimal); ok {
			return value, nil
		}
	}
	fault := newFault(shown(cell) + " is not a number")
	switch {
	case !isNumber(text):
	case decimal != "":
		fault.Cause += fmt.Sprintf(" with the decimal mark '%s'", decimal)
	default:
		fault = newFault("the comma in "+shown(cell)+" may mark decimals or thousands",
			"say which mark is the decimal one with {decimal=,} or {decimal=.}")
		fault.Kind, fault.Evidence = UnsettledComma, slices.Clone(cell)
	}
	return 0, fault
}

// parseWith reads trimmed text in lower case as a number with a decimal mark.
func parseWith(text, decimal string) (value float64, ok bool) {
	if value, ok = parsePlainNumber([]byte(text), decimal == ","); ok {
		return value, true
	}
	text = signs.Replace(text)
	if strings.IndexAny(text, "+-.,0123456789i'’_") != 0 { // This rules out most words quickly.
		return 0, false
	}
	text = spacedGroup().ReplaceAllString(text, "$1")
	text = fortranExponent().ReplaceAllString(text, "${1}e$2")
	otherMark := strings.Replace(".,", decimal, "", 1)
	if strings.Contains(text, otherMark) && !grouped[decimal]().MatchString(text) {
		return 0, false
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, otherMark, ""), decimal, ".")
	if !floatSyntax().MatchString(text) {
		return 0, false
	}
	value, _ = strconv.ParseFloat(text, 64) // Too large a number is infinite.
	return value, true
}

// isNumber reports whether a cell is a number under either decimal mark.
func isNumber(cell string) bool {
	text := strings.ToLower(strings.TrimSpace(cell))
	return slices.ContainsFunc([]string{".", ","}, func(decimal string) bool {
		_, ok := parseWith(text, decimal)
		return ok
	})
}

// isLargeInteger reports whether a number is an integer with more digits than any float holds.
func isLargeInteger(text string) bool { return integerSyntax().MatchString(text) }
