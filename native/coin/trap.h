// Debian builds COIN-OR with its asserts, and valid LPs can fail them. So that this does not end
// the JVM, native/bundle points the libraries' calls of assert and abort at trap.cpp.
#ifndef ORTHANT_TRAP_H
#define ORTHANT_TRAP_H

namespace orthant {

bool completes(void (*call)(void*), void* context);

// Runs `work`, and returns false if COIN-OR gave up inside it. No destructor has then run, so its
// memory is lost, and the objects that it was changing must be neither used nor deleted.
template <class Work>
bool completes(Work work) {
  return completes([](void* context) { (*static_cast<Work*>(context))(); }, &work);
}

}  // namespace orthant

#endif
