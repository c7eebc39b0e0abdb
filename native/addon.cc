// The Node-API face of the kernels. Every length is checked here, so that a bug in the caller is an
// exception and never a stray read or write.
#include <node_api.h>

#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

struct Floats {
  float* data = nullptr;
  size_t size = 0;
};

// Reads a call's arguments in order, and remembers whether all of them were fit.
class Arguments {
 public:
  Arguments(napi_env env, napi_callback_info info) : env_(env) {
    size_t count = kMax;
    ok_ = napi_get_cb_info(env, info, &count, values_, nullptr, nullptr) == napi_ok;
  }

  Floats NextFloats() {
    napi_typedarray_type type;
    void* data = nullptr;
    size_t size = 0;
    ok_ = ok_ && napi_get_typedarray_info(env_, values_[next_++], &type, &size, &data, nullptr,
                                          nullptr) == napi_ok && type == napi_float32_array;
    return {static_cast<float*>(data), size};
  }

  // Gives `min` for an unfit value, so that the caller's own checks can divide by it.
  size_t NextSize(int64_t min, int64_t max) {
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
  static constexpr size_t kMax = 10;
  napi_env env_;
  napi_value values_[kMax];
  size_t next_ = 0;
  bool ok_;
};

constexpr int64_t kMaxCount = int64_t{1} << 40, kMaxFactor = 1 << 20, kMaxSide = 16383;

napi_value CallColumnPeaks(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloats();
  const size_t channels = args.NextSize(1, kMaxFactor);
  const size_t frames_per_column = args.NextSize(1, kMaxCount);
  const Floats peaks = args.NextFloats();
  const size_t frames = samples.size / channels;
  const size_t columns = (frames + frames_per_column - 1) / frames_per_column;
  if (args.Check(peaks.size >= 2 * channels * columns)) {
    ColumnPeaks(samples.data, frames, channels, frames_per_column, peaks.data);
  }
  return nullptr;
}

napi_value CallEncodeTile(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats peaks = args.NextFloats();
  const size_t stride = args.NextSize(2, kMaxFactor);
  const size_t width = args.NextSize(1, kMaxSide);
  const size_t height = args.NextSize(1, kMaxSide);
  if (!args.Check(peaks.size >= (width - 1) * stride + 2)) return nullptr;

  const std::vector<uint8_t> file = EncodeTile(peaks.data, stride, width, height);
  napi_value buffer, bytes = nullptr;
  void* data;
  if (napi_create_arraybuffer(env, file.size(), &data, &buffer) != napi_ok) return nullptr;
  std::memcpy(data, file.data(), file.size());
  napi_create_typedarray(env, napi_uint8_array, file.size(), buffer, 0, &bytes);
  return bytes;
}

napi_value CallRunPolyphase(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats table = args.NextFloats();
  Polyphase filter;
  filter.table = table.data;
  filter.taps = args.NextSize(16, kMaxFactor);
  filter.phases = args.NextSize(1, kMaxFactor);
  filter.up = args.NextSize(1, kMaxFactor);
  filter.down = args.NextSize(1, kMaxFactor);
  const Floats input = args.NextFloats();
  const size_t channels = args.NextSize(1, kMaxFactor);
  const size_t phase = args.NextSize(0, filter.up - 1);
  const Floats output = args.NextFloats();
  const size_t stride = input.size / channels, frames = output.size / channels;
  const size_t reach = frames == 0 ? 0 : (phase + (frames - 1) * filter.down) / filter.up + filter.taps;
  if (args.Check(filter.taps % 16 == 0 && table.size >= (filter.phases + 1) * filter.taps &&
                 reach <= stride)) {
    RunPolyphase(filter, input.data, stride, channels, phase, output.data, frames);
  }
  return nullptr;
}

}  // namespace
}  // namespace groovelog

NAPI_MODULE_INIT() {
  using namespace groovelog;
  napi_value name;
  if (napi_create_string_utf8(env, InstructionSet(), NAPI_AUTO_LENGTH, &name) != napi_ok) {
    return nullptr;
  }
  const auto method = [](const char* key, napi_callback call) {
    return napi_property_descriptor{key, nullptr, call, nullptr, nullptr, nullptr, napi_default, nullptr};
  };
  const napi_property_descriptor properties[] = {
      {"instructionSet", nullptr, nullptr, nullptr, nullptr, name, napi_default, nullptr},
      method("columnPeaks", CallColumnPeaks),
      method("encodeTile", CallEncodeTile),
      method("runPolyphase", CallRunPolyphase),
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
