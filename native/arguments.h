#pragma once

#include <node_api.h>

#include <cstddef>
#include <cstdint>

namespace groovelog {

constexpr int64_t kMaxCount = int64_t{1} << 40, kMaxFactor = 1 << 20;

inline napi_property_descriptor Method(const char* name, napi_callback call) {
  return {name, nullptr, call, nullptr, nullptr, nullptr, napi_default, nullptr};
}

void ExportEvdev(napi_env env, napi_value exports);
void ExportMixKernels(napi_env env, napi_value exports);

template <typename T>
struct Array {
  T* data = nullptr;
  size_t size = 0;
};
using Floats = Array<float>;
using Doubles = Array<double>;
using Bytes = Array<uint8_t>;
using Words = Array<uint32_t>;

// Reads a call's arguments in order, and remembers whether all of them were fit.
class Arguments {
 public:
  Arguments(napi_env env, napi_callback_info info) : env_(env) {
    size_t count = kMax;
    ok_ = napi_get_cb_info(env, info, &count, values_, nullptr, nullptr) == napi_ok;
  }

  Floats NextFloats() { return NextArray<float>(napi_float32_array); }
  // An array, and then the index at which the part that is meant begins.
  Floats NextFloatsFrom() {
    const Floats all = NextFloats();
    const size_t first = NextSize(0, all.size);
    return {all.data + first, all.size - first};
  }
  Doubles NextDoubles() { return NextArray<double>(napi_float64_array); }
  Bytes NextBytes() { return NextArray<uint8_t>(napi_uint8_array); }
  Words NextWords() { return NextArray<uint32_t>(napi_uint32_array); }

  bool NextFlag() {
    bool value = false;
    ok_ = ok_ && napi_get_value_bool(env_, values_[next_++], &value) == napi_ok;
    return value;
  }

  // Gives `min` for an unfit value, so that the caller's own checks can divide by it.
  size_t NextSize(int64_t min, int64_t max) { return NextInteger(min, max); }
  int64_t NextInteger(int64_t min, int64_t max) {
    int64_t value = 0;
    ok_ = ok_ && napi_get_value_int64(env_, values_[next_++], &value) == napi_ok && value >= min &&
          value <= max;
    return ok_ ? value : min;
  }

  // Throws, and gives false, unless the arguments were fit and `fits` holds.
  bool Check(bool fits) {
    if (!(ok_ && fits)) napi_throw_range_error(env_, nullptr, "a native kernel got bad arguments");
    return ok_ && fits;
  }

 private:
  template <typename T>
  Array<T> NextArray(napi_typedarray_type wanted) {
    napi_typedarray_type type;
    void* data = nullptr;
    size_t size = 0;
    ok_ = ok_ && napi_get_typedarray_info(env_, values_[next_++], &type, &size, &data, nullptr,
                                          nullptr) == napi_ok && type == wanted;
    return {static_cast<T*>(data), ok_ ? size : 0};
  }

  static constexpr size_t kMax = 10;
  napi_env env_;
  napi_value values_[kMax];
  size_t next_ = 0;
  bool ok_;
};

}  // namespace groovelog
