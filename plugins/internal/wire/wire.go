// Package wire holds what a plugin and its host agree on: the handshake, the time they allow each other, and the
// code generated from solver.proto.
package wire

import (
	"context"
	"time"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

const (
	// Version is the protocol's version.
	Version = 1
	// Service is the name under which the solver is dispensed.
	Service = "solver"
	// CookieKey names the variable that tells a plugin that cesgen started it.
	CookieKey = "CESGEN_PLUGIN"
	// CookieValue is what that variable holds.
	CookieValue = "solver"
	// HostKey names a variable with the process id of the host.
	HostKey = "CESGEN_PLUGIN_HOST"
	// ScratchKey names a variable with the list of folders that a plugin removes if its host dies.
	ScratchKey = "CESGEN_PLUGIN_SCRATCH"
	// LogFile gets the solver's output, in the job's folder.
	LogFile = "solver.log"
	// StopGrace is the time that an interrupted solver has to write its incumbent.
	StopGrace = 3 * time.Second
)

// Overrun is how far a solver may pass its time limit before it is stopped.
func Overrun(limit time.Duration) time.Duration {
	return min(max(limit/10, 1500*time.Millisecond), 5*time.Second)
}

// Handshake is the same on both sides.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{MagicCookieKey: CookieKey, MagicCookieValue: CookieValue}
}

// Plugins maps each version of the protocol to its service. The host passes no server.
func Plugins(server SolverServer) map[int]plugin.PluginSet {
	return map[int]plugin.PluginSet{Version: {Service: &service{server: server}}}
}

type service struct {
	plugin.NetRPCUnsupportedPlugin
	server SolverServer
}

func (s *service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterSolverServer(server, s.server)
	return nil
}

func (*service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewSolverClient(conn), nil
}
