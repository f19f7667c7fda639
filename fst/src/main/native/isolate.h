// Runs OpenFst code in a child process. OpenFst trusts the counts and offsets in a file, and some of
// its algorithms never end on some machines; neither can be caught inside the JVM's process.
#ifndef RELATTICE_ISOLATE_H_
#define RELATTICE_ISOLATE_H_

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <functional>
#include <iostream>
#include <mutex>
#include <sstream>
#include <string>

#include "relattice_openfst.h"

namespace relattice {

struct Failure {
  rl_status status;
  std::string message;
};

// What a job writes to the stream is its result.
using Job = std::function<void(std::ostream &)>;

// A child that waits on a lock uses no processor time, so the clock has to end it.
constexpr int kWallTimeFactor = 20;

inline void Limit(int64_t megabytes, int64_t seconds) {
  // The JVM's handlers would write a crash report, or wait for threads that a child does not have.
  for (int number = 1; number < NSIG; ++number) signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_DUMPABLE, 0);

  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (megabytes << 20);
  const rlimit memory = {bytes, bytes};
  const rlimit time = {rlim_t(seconds), rlim_t(seconds) + 1};
  // These fail only where a lower limit holds already.
  if (pages > 0) setrlimit(RLIMIT_AS, &memory);
  setrlimit(RLIMIT_CPU, &time);
  alarm(kWallTimeFactor * seconds);
}

// Sends the status as one byte, and then the result or the message.
[[noreturn]] inline void Reply(int pipe, rl_status status, const std::string &body) {
  const char code = status;
  if (write(pipe, &code, 1) != 1) _exit(1);
  for (size_t sent = 0; sent < body.size();) {
    const ssize_t count = write(pipe, body.data() + sent, body.size() - sent);
    if (count < 0) _exit(1);
    sent += count;
  }
  _exit(0);
}

// OpenFst reports most errors only to its log, and often crashes soon after. The first is the reply.
class ErrorLog : public std::stringbuf {
 public:
  explicit ErrorLog(int pipe) : pipe_(pipe) {}

 protected:
  int sync() override {
    const std::string mark = "ERROR: ";
    const std::string log = str();
    const size_t start = log.find(mark);
    const size_t end = log.find('\n', start);
    if (end != std::string::npos) {
      Reply(pipe_, RL_FAILED, log.substr(start + mark.size(), end - start - mark.size()));
    }
    return 0;
  }

 private:
  const int pipe_;
};

[[noreturn]] inline void RunChild(const Job &job, int pipe) {
  // Runs before the JVM's own exit handlers if OpenFst calls exit.
  atexit([] { _exit(1); });
  ErrorLog log(pipe);
  std::cerr.rdbuf(&log);
  try {
    std::ostringstream result;
    result.exceptions(std::ios::badbit);
    job(result);
    Reply(pipe, RL_OK, result.str());
  } catch (const std::bad_alloc &) {
    Reply(pipe, RL_OUT_OF_MEMORY, "");
  } catch (const Failure &failure) {
    Reply(pipe, failure.status, failure.message);
  } catch (...) {
    Reply(pipe, RL_FAILED, "the data ends early, or has an impossible size");
  }
}

// A running child, which is ended and reaped even if reading its reply throws.
class Child {
 public:
  Child(const Job &job, int64_t megabytes, int64_t seconds) {
    // No other child may inherit the writing end, or this pipe would stay open with it.
    static std::mutex starting;
    const std::lock_guard<std::mutex> lock(starting);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) throw CannotStart(errno);
    id_ = fork();
    const int cause = errno;
    if (id_ == 0) {
      // The C library writes there before it aborts.
      close(STDERR_FILENO);
      open("/dev/null", O_WRONLY);
      try {
        Limit(megabytes, seconds);
        RunChild(job, ends[1]);
      } catch (...) {
        _exit(1);
      }
    }
    close(ends[1]);
    pipe_ = ends[0];
    if (id_ < 0) {
      close(pipe_);
      throw CannotStart(cause);
    }
  }

  Child(const Child &) = delete;
  Child &operator=(const Child &) = delete;

  ~Child() {
    close(pipe_);
    if (id_ > 0) {
      kill(id_, SIGKILL);
      Wait();
    }
  }

  // The job's result. Throws a Failure if there is none.
  std::string Result() {
    std::string reply;
    char chunk[1 << 14];
    for (ssize_t count; (count = read(pipe_, chunk, sizeof chunk)) != 0;) {
      if (count > 0) reply.append(chunk, count);
      if (count < 0 && errno != EINTR) throw Failure{RL_FAILED, strerror(errno)};
    }
    const int status = Wait();
    if (WIFSIGNALED(status) && (WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM)) {
      throw Failure{RL_OUT_OF_TIME, ""};
    }
    if (status != 0 || reply.empty()) throw Failure{RL_CRASHED, ""};
    if (reply[0] != RL_OK) throw Failure{rl_status(reply[0]), reply.substr(1)};
    reply.erase(0, 1);
    return reply;
  }

 private:
  static Failure CannotStart(int cause) {
    return {RL_FAILED, std::string("cannot start a process: ") + strerror(cause)};
  }

  int Wait() {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
  }

  pid_t id_;
  int pipe_;
};

}  // namespace relattice

#endif
