// One kernel source, two builds: AVX2 with FMA where the processor has them, else 128 bits.
// Vectors go by reference, because passing a wide one by value would change the ABI.
#ifndef MULTIRECIP_CORE_BASE_SIMD_H
#define MULTIRECIP_CORE_BASE_SIMD_H

#include <cstring>

#define MULTIRECIP_INLINE __attribute__((always_inline))

// MinGW cannot align its stack for 256-bit vectors.
#if defined(__x86_64__) && !defined(_WIN32)
#define MULTIRECIP_HAS_WIDE 1
#endif

namespace multirecip {

// Which build of the kernels runs.
enum class Simd { kBaseline, kAvx2 };

using NarrowVec = double __attribute__((vector_size(16)));
using WideVec = double __attribute__((vector_size(32)));

// Rows are padded to whole cache lines, which both builds step through evenly.
constexpr int kLanes = 8;
constexpr int padded(int size) { return (size + kLanes - 1) / kLanes * kLanes; }

template <class Vec>
constexpr int kWidth = static_cast<int>(sizeof(Vec) / sizeof(double));

template <class Vec>
MULTIRECIP_INLINE inline void load(Vec& to, const double* from) {
  std::memcpy(&to, from, sizeof(Vec));
}

template <class Vec>
MULTIRECIP_INLINE inline void store(double* to, const Vec& from) {
  std::memcpy(to, &from, sizeof(Vec));
}

template <class Vec>
MULTIRECIP_INLINE inline void add_to(double* to, const Vec& more) {
  Vec sum;
  load(sum, to);
  sum += more;
  store(to, sum);
}

template <class Vec>
MULTIRECIP_INLINE inline double total(const Vec& values) {
  double sum = 0;
  for (int lane = 0; lane < kWidth<Vec>; ++lane) sum += values[lane];
  return sum;
}

inline bool wide_is_available() {
#ifdef MULTIRECIP_HAS_WIDE
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

template <class V>
struct Build {
  using Vec = V;
};

#ifdef MULTIRECIP_HAS_WIDE
template <class Kernel>
__attribute__((target("avx2,fma"))) void run_wide(const Kernel& kernel) {
  kernel(Build<WideVec>{});
}
#endif

// `kernel` is a generic lambda marked MULTIRECIP_INLINE, as is all that it calls with a vector.
template <class Kernel>
void vectorised([[maybe_unused]] Simd simd, const Kernel& kernel) {
#ifdef MULTIRECIP_HAS_WIDE
  if (simd == Simd::kAvx2) return run_wide(kernel);
#endif
  kernel(Build<NarrowVec>{});
}

}  // namespace multirecip

#endif
