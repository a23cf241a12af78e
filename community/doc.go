// Package community holds the case: the buildings, their tariff, and the batteries on offer.
//
// [Load] reads a case file in JSON or YAML. A program may also fill in a [Case] itself and call [Case.Validate].
// Either way an error lists every fault that was found, each with its place and its cure.
package community
