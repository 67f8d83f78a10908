// The native methods of org.orthant.e2e.EmulatedDriver, by which tests steer and inspect it.
#include <jni.h>

#include "machine.h"

#define NATIVE(type, name) \
  extern "C" JNIEXPORT type JNICALL Java_org_orthant_e2e_EmulatedDriver_##name

using namespace emulated;

namespace {

std::string text(JNIEnv* java, jstring string) {
  const char* characters = java->GetStringUTFChars(string, nullptr);
  std::string copy = characters;
  java->ReleaseStringUTFChars(string, characters);
  return copy;
}

}  // namespace

// Stands for a new process, in which a lasting error is gone.
NATIVE(void, reset)(JNIEnv*, jclass) {
  std::lock_guard lock(machine().mutex);
  machine().settings = {};
  machine().lasting_error = kSuccess;
  machine().counters.clear();
  machine().launch_sizes.clear();
  machine().misuses.clear();
}

NATIVE(jboolean, set)(JNIEnv* java, jclass, jstring name, jlong value) {
  std::lock_guard lock(machine().mutex);
  return machine().settings.set(text(java, name), value);
}

NATIVE(jlong, count)(JNIEnv* java, jclass, jstring counter) {
  std::lock_guard lock(machine().mutex);
  machine().summarise();
  return machine().counters[text(java, counter)];
}

NATIVE(jstring, faults)(JNIEnv* java, jclass) {
  std::lock_guard lock(machine().mutex);
  std::string faults = machine().misuses;
  for (const Context& context : machine().contexts) {
    if (context.device.count() > 0) faults += "device memory was leaked\n";
    if (context.pinned.count() > 0) faults += "pinned memory was leaked\n";
    if (!context.streams.empty()) faults += "a stream was leaked\n";
  }
  return java->NewStringUTF(faults.c_str());
}
