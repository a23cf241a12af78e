package testenv

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// SlurmArraySize is the MaxArraySize of the cluster that [Slurm] starts: small, so that tests pass it.
const SlurmArraySize = 3

const slurmConf = `ClusterName=test
SlurmctldHost=$HOST(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$DIR/munge.sock
SlurmctldPort=$CONTROLLER_PORT
SlurmdPort=$NODE_PORT
StateSaveLocation=$DIR
SlurmdSpoolDir=$DIR/spool
SlurmctldPidFile=$DIR/controller.pid
SlurmdPidFile=$DIR/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=$ARRAY_SIZE
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=n1 Default=YES State=UP
PartitionName=paused Nodes=n1 State=DOWN
`

// Slurm starts a real cluster of one node on the loopback address, and returns the value for SLURM_CONF. Jobs run
// in the partition "main", and wait for ever in "paused". Without root or Slurm's programs the test is skipped.
func Slurm(tb testing.TB) string {
	tb.Helper()
	for _, program := range []string{"mungekey", "munged", "slurmctld", "slurmd", "sbatch"} {
		if _, err := exec.LookPath(program); err != nil || os.Geteuid() != 0 {
			Skip(tb, "a test cluster needs root, and the packages munge, slurmctld, slurmd and slurm-client")
		}
	}
	// Not tb.TempDir, whose path may be too long for a socket.
	dir, err := os.MkdirTemp("/tmp", "slurm") //nolint:usetesting // see above
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = os.RemoveAll(dir) })
	c := cluster{tb, dir}
	host, _ := os.Hostname()
	host, _, _ = strings.Cut(host, ".")
	values := map[string]any{"HOST": host, "DIR": dir, "ARRAY_SIZE": SlurmArraySize}
	values["CONTROLLER_PORT"], values["NODE_PORT"] = c.freePorts()
	conf := os.Expand(slurmConf, func(name string) string { return fmt.Sprint(values[name]) })
	c.must(os.WriteFile(c.path("slurm.conf"), []byte(conf), 0o644))
	c.must(os.Mkdir(c.path("spool"), 0o755))
	c.must(c.command("mungekey", "--create", "--keyfile", c.path("munge.key")).Run())

	c.start("munged", "--foreground", "--force", "--socket", c.path("munge.sock"), "--key-file", c.path("munge.key"),
		"--pid-file", c.path("munge.pid"), "--seed-file", c.path("munge.seed"))
	c.await("", "munge", "--no-input", "--socket", c.path("munge.sock"))
	c.start("slurmctld", "-D")
	c.await("", "scontrol", "ping")
	c.start("slurmd", "-D", "-N", "n1")
	c.await("idle\n", "sinfo", "--noheader", "--partition=main", "--format=%t")
	tb.Cleanup(func() { _ = c.command("scancel", "--user=root", "--full", "--signal=KILL").Run() })
	return c.path("slurm.conf")
}

type cluster struct {
	tb  testing.TB
	dir string
}

func (c cluster) path(name string) string { return filepath.Join(c.dir, name) }

func (c cluster) must(err error) {
	if err != nil {
		log, _ := os.ReadFile(c.path("daemons.log"))
		c.tb.Fatalf("cannot start Slurm: %v\n%s", err, log)
	}
}

func (c cluster) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), name, args...)
	cmd.Env = append(os.Environ(), "SLURM_CONF="+c.path("slurm.conf"))
	return cmd
}

func (c cluster) freePorts() (first, second int) {
	var ports [2]int
	for k := range ports {
		listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		c.must(err)
		defer func() { _ = listener.Close() }()
		ports[k] = listener.Addr().(*net.TCPAddr).Port
	}
	return ports[0], ports[1]
}

// start runs a daemon until the test ends.
func (c cluster) start(name string, args ...string) {
	log, err := os.OpenFile(c.path("daemons.log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	c.must(err)
	daemon := c.command(name, args...)
	daemon.Stdout, daemon.Stderr = log, log
	c.must(daemon.Start())
	c.tb.Cleanup(func() {
		_ = daemon.Process.Signal(os.Interrupt)
		defer time.AfterFunc(5*time.Second, func() { _ = daemon.Process.Kill() }).Stop()
		_ = daemon.Wait()
		_ = log.Close()
	})
}

// await repeats a command until it succeeds and prints want.
func (c cluster) await(want, name string, args ...string) {
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(100 * time.Millisecond) {
		if out, err := c.command(name, args...).Output(); err == nil && strings.Contains(string(out), want) {
			return
		}
	}
	c.must(fmt.Errorf("%s did not succeed within a minute", name))
}
