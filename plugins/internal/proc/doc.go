// Package proc ties the lives of processes together, so that no plugin or solver outlives its host.
package proc
