// On loading, Highway 1.0's shared library calibrates a timer that only its own micro-benchmarks
// read. That takes about 5 ms, a quarter of a whole match of two pictures. The loader binds its
// call to the program's definition first, and this one returns at once.
#include <cstdint>

namespace hwy::platform {

// Weak, so that it gives way to a Highway that is linked statically.
[[gnu::weak]] std::uint64_t TimerResolution() {
  return 1;
}

}  // namespace hwy::platform
