// Compiles the file that GROOVELOG_BODY names once for each instruction set, in the namespaces of
// lanes.h. GROOVELOG_WIDEST(F) is then the best F that this processor can run.
//
// A body includes only other bodies: a header that it brought in would be compiled for AVX2 too.
#include "lanes.h"

namespace groovelog::narrow {
namespace {
#include GROOVELOG_BODY
}
}  // namespace groovelog::narrow

#ifdef GROOVELOG_X64

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,bmi2,lzcnt"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC push_options
#pragma GCC target("avx2,fma,bmi2,lzcnt")
#endif

namespace groovelog::wide {
namespace {
#include GROOVELOG_BODY
}
}  // namespace groovelog::wide

#if defined(__clang__)
#pragma clang attribute pop
#elif defined(__GNUC__)
#pragma GCC pop_options
#endif

#define GROOVELOG_WIDEST(name) (HasAvx2() ? wide::name : narrow::name)
#else
#define GROOVELOG_WIDEST(name) narrow::name
#endif
