// The state behind the emulated driver: devices, their memory and their streams.
//
// Queued work waits until the host asks after it. So a host that reads results too early, or frees
// or refills a buffer that is still in use, goes wrong here every time. As cuda.h says of a real
// driver, a kernel that faults or times out leaves every later call of the process with its error.
#pragma once

#include <deque>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <set>
#include <string>

#include "kernels.h"

namespace emulated {

// The values of CUresult in cuda.h.
enum Status {
  kSuccess = 0,
  kInvalidValue = 1,
  kOutOfMemory = 2,
  kNotInitialized = 3,
  kDeviceUnavailable = 46,
  kNoDevice = 100,
  kInvalidDevice = 101,
  kInvalidImage = 200,
  kInvalidContext = 201,
  kNoBinaryForGpu = 209,
  kInvalidHandle = 400,
  kNotFound = 500,
  kNotReady = 600,
  kIllegalAddress = 700,
  kLaunchOutOfResources = 701,
  kLaunchTimeout = 702,
  kLaunchFailed = 719,
};

// What a test may change. Failures count down, and strike when they reach zero. A process takes its
// first settings from the variable EMULATED_CUDA, as in "devices=2 native=1".
struct Settings {
  int64_t devices = 1;
  int64_t multiprocessors = 108;
  int64_t capability = 80;
  int64_t memory_bytes = int64_t{4} << 30;
  int64_t driver_version = 99000;
  int64_t watchdog_cycles = 0;  // A warp that runs for longer times out. With 0, none does.
  int64_t cycles_per_meeting = 100;
  int64_t native = 0;  // Whether to use run_warp_natively.
  int64_t reversed = 0;
  int64_t skipped_barrier = 0;
  int64_t failing_call = 0;  // Among the calls that do not free anything.
  int64_t call_status = kOutOfMemory;
  int64_t failing_launch = 0;  // It dies after its first warp.
  int64_t refused_launch = 0;  // It never starts, and later ones do.
  int64_t busy_device = -1;    // Another process has it to itself.
  int64_t report = 0;          // Whether to print the counters when the process ends.

  // Returns false if there is no setting of this name.
  bool set(const std::string& name, int64_t value);
};

// Memory between red zones, poisoned when it is made.
class Allocations {
 public:
  char* allocate(size_t bytes);
  bool free(const void* start);
  bool holds(Range range) const;
  bool red_zones_intact() const;
  size_t bytes() const;
  size_t count() const { return blocks_.size(); }

 private:
  std::map<const char*, std::vector<unsigned char>> blocks_;
};

struct Stream {
  struct Operation {
    bool is_launch;
    std::function<Status()> advance;  // Returns kNotReady until it is complete.
  };
  std::deque<Operation> queue;
};

// A device and its primary context.
struct Context {
  int retained = 0;
  int modules = 0;
  Allocations device;
  Allocations pinned;
  std::set<const void*> mapped;  // The pinned allocations that kernels may read.
  std::list<Stream> streams;
  Stream default_stream;

  // Returns null unless the handle is one of this context's streams, or null for its default.
  Stream* find(const Stream* handle);

  // Does a little of a stream's work. Returns kNotReady if more is left.
  Status advance(Stream& stream);

  Status enqueue(Stream& stream, const Launch& launch);
};

struct Machine {
  static constexpr int kMostDevices = 2;

  std::mutex mutex;
  bool initialized = false;
  Status lasting_error = kSuccess;
  Settings settings;
  Context contexts[kMostDevices];
  std::map<std::string, int64_t> counters;
  std::vector<int64_t> launch_sizes;  // The items that each launch completed.
  std::string misuses;

  // Records a fault of the host code or of a kernel, and returns `status`.
  Status misuse(Status status, const std::string& what);

  void count_most(const std::string& counter, int64_t value);

  // Brings the counters up to date that are derived from others.
  void summarise();
};

Machine& machine();

// Counts a failure down, and returns whether it strikes now.
inline bool strikes(int64_t& countdown) { return countdown > 0 && --countdown == 0; }

}  // namespace emulated
