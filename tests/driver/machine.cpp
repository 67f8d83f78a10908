#include "machine.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sstream>

namespace emulated {
namespace {

constexpr size_t kRedZone = 4096;
constexpr size_t kAlignment = 256;

// A launch takes this many calls of the host, which so gets to stop it midway.
constexpr unsigned kAdvancesPerLaunch = 4;

size_t usable_bytes(const std::vector<unsigned char>& block) {
  return block.size() - 2 * kRedZone - kAlignment;
}

bool is_poison(const char* start, size_t bytes) {
  return std::count(start, start + bytes, char(kPoison)) == std::ptrdiff_t(bytes);
}

bool is_in_bounds(const Context& context, const Launch& launch) {
  if (!context.device.holds(header_of(launch)) || !context.device.holds(table_of(launch))) {
    return false;
  }
  const std::vector<Range> ranges = ranges_of(launch);
  return context.mapped.count(launch.stops) > 0 &&
         context.pinned.holds({launch.stops, contents_of(launch).parts * sizeof(int32_t)}) &&
         std::all_of(ranges.begin(), ranges.end(),
                     [&](Range range) { return context.device.holds(range); });
}

void count_items(const Launch& launch) {
  Machine& all = machine();
  const std::vector<int64_t> fates = fates_of(launch);
  all.counters["items not begun"] += fates[0];
  all.counters["items done"] += fates[1];
  all.counters["items outgrown"] += fates[2];
  all.counters["items abandoned"] += fates[3];
  all.launch_sizes.push_back(fates[1]);
  all.count_most("most parts", contents_of(launch).parts);
  all.count_most("most scratch bytes", contents_of(launch).scratch_bytes);
}

Status run_warps(Context& context, const Launch& launch, unsigned& next) {
  Machine& all = machine();
  Settings& settings = all.settings;
  if (!is_in_bounds(context, launch)) {
    return all.misuse(kIllegalAddress, "a launch was given memory that its device does not hold");
  }
  const Schedule schedule{settings.reversed != 0, int(settings.skipped_barrier),
                          settings.cycles_per_meeting};
  const unsigned end = std::min(launch.warps, next + 1 + launch.warps / kAdvancesPerLaunch);
  for (; next < end; next++) {
    const unsigned warp = schedule.reversed ? launch.warps - 1 - next : next;
    const int64_t began = cycles;
    if (settings.native != 0) {
      run_warp_natively(launch, warp);
    } else if (const char* fault = run_warp(launch, warp, schedule)) {
      return all.misuse(kLaunchFailed, fault);
    }
    if (settings.watchdog_cycles > 0 && cycles - began > settings.watchdog_cycles) {
      return all.misuse(kLaunchTimeout, "the watchdog ended a launch");
    }
    if (next == 0 && strikes(settings.failing_launch)) {
      all.counters["injected failures"]++;
      return kLaunchFailed;
    }
  }
  if (next < launch.warps) return kNotReady;
  if (!context.device.red_zones_intact()) {
    return all.misuse(kIllegalAddress, "a kernel wrote out of bounds");
  }
  count_items(launch);
  return kSuccess;
}

void print_counters() {
  Machine& all = machine();
  std::lock_guard lock(all.mutex);
  all.summarise();
  for (const auto& [name, count] : all.counters) {
    std::fprintf(stderr, "emulator: %s: %ld\n", name.c_str(), long(count));
  }
  std::fputs(all.misuses.c_str(), stderr);
}

Machine* start_machine() {
  Machine* all = new Machine;
  const char* variable = std::getenv("EMULATED_CUDA");
  std::istringstream words(variable ? variable : "");
  std::string name;
  for (int64_t value; std::getline(words >> std::ws, name, '=') && words >> value;) {
    if (!all->settings.set(name, value)) std::fprintf(stderr, "no setting %s\n", name.c_str());
  }
  if (all->settings.report != 0) std::atexit(print_counters);
  return all;
}

}  // namespace

bool Settings::set(const std::string& name, int64_t value) {
#define SETTING(field) \
  { #field, &field }
  const std::map<std::string, int64_t*> fields{SETTING(devices),
                                               SETTING(multiprocessors),
                                               SETTING(capability),
                                               SETTING(memory_bytes),
                                               SETTING(driver_version),
                                               SETTING(watchdog_cycles),
                                               SETTING(cycles_per_meeting),
                                               SETTING(native),
                                               SETTING(reversed),
                                               SETTING(skipped_barrier),
                                               SETTING(failing_call),
                                               SETTING(call_status),
                                               SETTING(failing_launch),
                                               SETTING(refused_launch),
                                               SETTING(busy_device),
                                               SETTING(report)};
  const auto field = fields.find(name);
  if (field != fields.end()) *field->second = value;
  return field != fields.end();
}

char* Allocations::allocate(size_t bytes) {
  std::vector<unsigned char> block(bytes + 2 * kRedZone + kAlignment, kPoison);
  char* start = reinterpret_cast<char*>(block.data()) + kRedZone;
  start += -reinterpret_cast<uintptr_t>(start) % kAlignment;
  blocks_[start] = std::move(block);
  return start;
}

bool Allocations::free(const void* start) { return blocks_.erase(static_cast<const char*>(start)); }

bool Allocations::holds(Range range) const {
  const char* start = static_cast<const char*>(range.start);
  auto block = blocks_.upper_bound(start);
  if (block == blocks_.begin()) return false;
  --block;
  return start + range.bytes <= block->first + usable_bytes(block->second);
}

bool Allocations::red_zones_intact() const {
  return std::all_of(blocks_.begin(), blocks_.end(), [](const auto& block) {
    return is_poison(block.first - kRedZone, kRedZone) &&
           is_poison(block.first + usable_bytes(block.second), kRedZone);
  });
}

size_t Allocations::bytes() const {
  size_t total = 0;
  for (const auto& block : blocks_) total += usable_bytes(block.second);
  return total;
}

Stream* Context::find(const Stream* handle) {
  for (Stream& stream : streams) {
    if (&stream == handle) return &stream;
  }
  return handle == nullptr ? &default_stream : nullptr;
}

Status Context::advance(Stream& stream) {
  if (stream.queue.empty()) return kSuccess;
  const Status status = stream.queue.front().advance();
  if (status == kSuccess) {
    stream.queue.pop_front();
    return stream.queue.empty() ? kSuccess : kNotReady;
  }
  if (status != kNotReady) machine().lasting_error = status;
  return status;
}

Status Context::enqueue(Stream& stream, const Launch& launch) {
  stream.queue.push_back(
      {true, [this, launch, next = 0u]() mutable { return run_warps(*this, launch, next); }});
  Machine& all = machine();
  all.counters["launches"]++;
  all.counters[std::string("launches of ") + name_of(*launch.kernel)]++;
  all.counters["launches on " + std::to_string(this - all.contexts)]++;
  all.count_most("most launches in flight",
                 std::count_if(streams.begin(), streams.end(), [](const Stream& other) {
                   return std::any_of(other.queue.begin(), other.queue.end(),
                                      [](const auto& operation) { return operation.is_launch; });
                 }));
  return kSuccess;
}

Status Machine::misuse(Status status, const std::string& what) {
  misuses += what + "\n";
  return status;
}

void Machine::count_most(const std::string& counter, int64_t value) {
  counters[counter] = std::max(counters[counter], value);
}

void Machine::summarise() {
  std::sort(launch_sizes.begin(), launch_sizes.end());
  counters["median launch"] =
      launch_sizes.empty() ? 0 : launch_sizes[(launch_sizes.size() - 1) / 2];
}

Machine& machine() {
  // Never destroyed, because daemon threads may still call in while the process exits.
  static Machine* the_machine = start_machine();
  return *the_machine;
}

}  // namespace emulated
