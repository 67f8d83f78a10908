// The calls of the CUDA driver API that Orthant makes, under the names that JCuda links to. JCuda
// binds them lazily, so calling one that is missing here ends the process.
#include <cstdio>
#include <cstring>

#include "machine.h"

#define API extern "C" __attribute__((visibility("default"))) int

using namespace emulated;

namespace {

constexpr uint32_t kFatBinaryMagic = 0xba55ed50;
constexpr unsigned kDeviceMap = 2;

thread_local Context* current;

// Tests inject failures only into calls that free nothing, as only those can fail by themselves.
// After a lasting error, only the call that ends a context still works.
enum Kind { kFallible, kFreeing, kEnding };

template <class Body>
Status call(Kind kind, Body body) {
  Machine& all = machine();
  std::lock_guard lock(all.mutex);
  if (all.lasting_error != kSuccess && kind != kEnding) return all.lasting_error;
  if (kind == kFallible && strikes(all.settings.failing_call)) {
    all.counters["injected failures"]++;
    const Status status = Status(all.settings.call_status);
    if (status == kLaunchFailed) all.lasting_error = status;
    return status;
  }
  return body(all);
}

template <class Body>
Status on_device(Kind kind, int device, Body body) {
  return call(kind, [&](Machine& all) {
    if (!all.initialized) return all.misuse(kNotInitialized, "a call came before cuInit");
    if (device < 0 || (device >= all.settings.devices && kind != kEnding)) return kInvalidDevice;
    body(all.contexts[device]);
    return kSuccess;
  });
}

template <class Body>
Status in_context(Kind kind, Body body) {
  return call(kind, [&](Machine& all) {
    if (current == nullptr || current->retained == 0) {
      return all.misuse(kInvalidContext, "a call had no current context");
    }
    return body(*current);
  });
}

template <class Body>
Status on_stream(Kind kind, Stream* handle, Body body) {
  return in_context(kind, [&](Context& context) {
    Stream* stream = context.find(handle);
    return stream ? body(context, *stream) : machine().misuse(kInvalidHandle, "a foreign stream");
  });
}

Status enqueue_copy(Stream& stream, const Allocations& to_memory, void* to,
                    const Allocations& from_memory, const void* from, size_t bytes) {
  stream.queue.push_back(
      {false, [=, &to_memory, &from_memory] {
         if (!to_memory.holds({to, bytes}) || !from_memory.holds({from, bytes})) {
           return machine().misuse(kInvalidValue, "a copy out of bounds");
         }
         std::memcpy(to, from, bytes);
         return kSuccess;
       }});
  return kSuccess;
}

Status allocate(Allocations& memory, void** start, size_t bytes) {
  if (bytes == 0) return machine().misuse(kInvalidValue, "an allocation of nothing");
  *start = memory.allocate(bytes);
  machine().counters["allocations"]++;
  return kSuccess;
}

Status release(Allocations& memory, void* start) {
  return memory.free(start) ? kSuccess : machine().misuse(kInvalidValue, "a bad free");
}

// Returns whether a fat binary has machine code for a GPU, or PTX that could be compiled for it.
bool has_code_for(const char* image, int64_t capability) {
  auto read = [&](size_t at, auto value) {
    std::memcpy(&value, image + at, sizeof value);
    return value;
  };
  const size_t start = read(6, uint16_t{}), end = start + read(8, uint64_t{});
  for (size_t at = start; at < end; at += read(at + 4, uint32_t{}) + read(at + 8, uint64_t{})) {
    const bool is_ptx = read(at, uint16_t{}) == 1;
    const int64_t built_for = read(at + 28, uint32_t{});
    if (built_for <= capability && (is_ptx || built_for / 10 == capability / 10)) return true;
  }
  return false;
}

size_t free_bytes(const Context& context) {
  return std::max<int64_t>(0, machine().settings.memory_bytes - context.device.bytes());
}

}  // namespace

API cuDriverGetVersion(int* version) {
  return call(kFallible, [&](Machine& all) {
    *version = int(all.settings.driver_version);
    return kSuccess;
  });
}

API cuInit(unsigned) {
  return call(kFallible, [](Machine& all) {
    all.initialized |= all.settings.devices > 0;
    return all.settings.devices > 0 ? kSuccess : kNoDevice;
  });
}

API cuDeviceGetCount(int* count) {
  return on_device(kFallible, 0, [&](Context&) { *count = int(machine().settings.devices); });
}

API cuDeviceGet(int* device, int ordinal) {
  return on_device(kFallible, ordinal, [&](Context&) { *device = ordinal; });
}

API cuDeviceGetName(char* name, int room, int device) {
  return on_device(kFallible, device, [&](Context&) { std::snprintf(name, room, "Emulated GPU"); });
}

API cuDeviceTotalMem_v2(size_t* bytes, int device) {
  return on_device(kFallible, device, [&](Context&) { *bytes = machine().settings.memory_bytes; });
}

API cuDeviceGetAttribute(int* value, int attribute, int device) {
  return on_device(kFallible, device, [&](Context&) {
    const Settings& settings = machine().settings;
    const std::map<int, int64_t> known{{16, settings.multiprocessors},
                                       {17, settings.watchdog_cycles > 0},
                                       {75, settings.capability / 10},
                                       {76, settings.capability % 10}};
    *value = int(known.at(attribute));
  });
}

API cuDevicePrimaryCtxRetain(Context** handle, int device) {
  if (device == machine().settings.busy_device) return kDeviceUnavailable;
  return on_device(kFallible, device, [&](Context& context) {
    context.retained++;
    *handle = &context;
  });
}

API cuDevicePrimaryCtxRelease_v2(int device) {
  return on_device(kEnding, device, [](Context& context) {
    if (--context.retained > 0) return;
    const size_t left =
        context.device.count() + context.pinned.count() + context.streams.size() + context.modules;
    if (context.retained < 0 || (left > 0 && machine().lasting_error == kSuccess)) {
      machine().misuse(kSuccess, "a context was released twice, or with things still in it");
    }
    context = Context();
  });
}

API cuCtxSetCurrent(Context* context) {
  current = context;
  return kSuccess;
}

API cuModuleLoadData(Context** module, const void* image) {
  return in_context(kFallible, [&](Context& context) {
    if (std::memcmp(image, &kFatBinaryMagic, sizeof kFatBinaryMagic) != 0) return kInvalidImage;
    if (!has_code_for(static_cast<const char*>(image), machine().settings.capability))
      return kNoBinaryForGpu;
    machine().counters["modules loaded"]++;
    context.modules++;
    *module = &context;
    return kSuccess;
  });
}

API cuModuleUnload(Context* module) {
  return in_context(kFreeing, [&](Context& context) {
    if (module != &context) return machine().misuse(kInvalidHandle, "a foreign module");
    context.modules--;
    return kSuccess;
  });
}

API cuModuleGetFunction(const Kernel** function, Context* module, const char* name) {
  return in_context(kFallible, [&](Context& context) {
    if (module != &context) return machine().misuse(kInvalidHandle, "a foreign module");
    *function = find_kernel(name);
    return *function ? kSuccess : kNotFound;
  });
}

API cuMemGetInfo_v2(size_t* free, size_t* total) {
  return in_context(kFallible, [&](Context& context) {
    *free = free_bytes(context);
    *total = machine().settings.memory_bytes;
    return kSuccess;
  });
}

API cuMemAlloc_v2(void** start, size_t bytes) {
  return in_context(kFallible, [&](Context& context) {
    return bytes > free_bytes(context) ? kOutOfMemory : allocate(context.device, start, bytes);
  });
}

API cuMemFree_v2(void* start) {
  return in_context(kFreeing, [&](Context& context) { return release(context.device, start); });
}

API cuMemHostAlloc(void** start, size_t bytes, unsigned flags) {
  return in_context(kFallible, [&](Context& context) {
    const Status status = allocate(context.pinned, start, bytes);
    if (status == kSuccess && (flags & kDeviceMap) != 0) context.mapped.insert(*start);
    return status;
  });
}

API cuMemHostGetDevicePointer_v2(void** address, void* start, unsigned flags) {
  return in_context(kFallible, [&](Context& context) {
    if (flags != 0 || context.mapped.count(start) == 0) {
      return machine().misuse(kInvalidValue, "host memory that is not mapped");
    }
    *address = start;
    return kSuccess;
  });
}

API cuMemFreeHost(void* start) {
  return in_context(kFreeing, [&](Context& context) {
    context.mapped.erase(start);
    return release(context.pinned, start);
  });
}

// As with pageable memory on a real GPU, the bytes are staged at once and arrive later.
API cuMemcpyHtoD_v2(void* to, const char* from, size_t bytes) {
  return on_stream(kFallible, nullptr, [&](Context& context, Stream& stream) {
    if (!context.device.holds({to, bytes})) {
      return machine().misuse(kInvalidValue, "a copy out of bounds");
    }
    stream.queue.push_back({false, [&context, to, staged = std::string(from, bytes)] {
                              if (context.device.holds({to, staged.size()})) {
                                staged.copy(static_cast<char*>(to), staged.size());
                              }
                              return kSuccess;
                            }});
    return kSuccess;
  });
}

API cuMemcpyHtoDAsync_v2(void* to, const void* from, size_t bytes, Stream* handle) {
  return on_stream(kFallible, handle, [&](Context& context, Stream& stream) {
    return enqueue_copy(stream, context.device, to, context.pinned, from, bytes);
  });
}

API cuMemcpyDtoHAsync_v2(void* to, const void* from, size_t bytes, Stream* handle) {
  return on_stream(kFallible, handle, [&](Context& context, Stream& stream) {
    return enqueue_copy(stream, context.pinned, to, context.device, from, bytes);
  });
}

API cuMemsetD8Async(void* to, unsigned char value, size_t bytes, Stream* handle) {
  return on_stream(kFallible, handle, [&](Context& context, Stream& stream) {
    stream.queue.push_back({false, [=, &context] {
                              if (!context.device.holds({to, bytes})) {
                                return machine().misuse(kInvalidValue, "a fill out of bounds");
                              }
                              std::memset(to, value, bytes);
                              return kSuccess;
                            }});
    return kSuccess;
  });
}

API cuStreamCreate(Stream** handle, unsigned) {
  return in_context(kFallible, [&](Context& context) {
    *handle = &context.streams.emplace_back();
    return kSuccess;
  });
}

API cuStreamDestroy_v2(Stream* handle) {
  return on_stream(kFreeing, handle, [](Context& context, Stream& stream) {
    if (!stream.queue.empty()) machine().misuse(kSuccess, "a stream was destroyed with work in it");
    context.streams.remove_if([&](const Stream& other) { return &other == &stream; });
    return kSuccess;
  });
}

API cuStreamQuery(Stream* handle) {
  return on_stream(kFallible, handle,
                   [](Context& context, Stream& stream) { return context.advance(stream); });
}

API cuStreamSynchronize(Stream* handle) {
  return on_stream(kFreeing, handle, [](Context& context, Stream& stream) {
    Status status = kNotReady;
    while (status == kNotReady) status = context.advance(stream);
    return status;
  });
}

API cuLaunchKernel(const Kernel* kernel, unsigned blocks, unsigned grid_y, unsigned grid_z,
                   unsigned threads, unsigned block_y, unsigned block_z, unsigned shared_bytes,
                   Stream* handle, void** arguments, void**) {
  return on_stream(kFallible, handle, [&](Context& context, Stream& stream) {
    if (blocks == 0 || threads != kLanes || grid_y * grid_z * block_y * block_z != 1 ||
        shared_bytes > 0) {
      return machine().misuse(kInvalidValue, "a launch of a bad shape");
    }
    if (strikes(machine().settings.refused_launch)) return kLaunchOutOfResources;
    auto pointer = [&](int index) { return *static_cast<char**>(arguments[index]); };
    return context.enqueue(stream, {kernel, blocks, pointer(0), pointer(1), pointer(2),
                                    reinterpret_cast<const int32_t*>(pointer(3))});
  });
}
