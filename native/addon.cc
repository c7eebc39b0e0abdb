// The Node-API face of the kernels. Every length is checked here, so that a bug in the caller is an
// exception and never a stray read or write.
#include <node_api.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "arguments.h"
#include "kernels.h"
#include "simd.h"

namespace groovelog {
namespace {

constexpr int64_t kMaxSide = 16383;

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

napi_value CallReadSamples(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Bytes bytes = args.NextBytes();
  const size_t width = args.NextSize(2, 4);
  const bool is_float = args.NextFlag();
  const Floats samples = args.NextFloats();
  if (args.Check((width == 4 || !is_float) && bytes.size >= samples.size * width)) {
    ReadSamples(bytes.data, width, is_float, samples.data, samples.size);
  }
  return nullptr;
}

napi_value CallWriteSamples(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloats();
  const size_t width = args.NextSize(2, 4);
  const Bytes bytes = args.NextBytes();
  const Doubles levels = args.NextDoubles();
  if (args.Check(bytes.size >= samples.size * width && levels.size >= 2) && samples.size > 0) {
    WriteSamples(samples.data, samples.size, width, bytes.data, levels.data);
  }
  return nullptr;
}

napi_value CallReadMono(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Bytes bytes = args.NextBytes();
  const Floats mono = args.NextFloats();
  if (args.Check(bytes.size >= 4 * mono.size)) ReadMono(bytes.data, mono.data, mono.size);
  return nullptr;
}

napi_value CallAverageChannels(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloats();
  const size_t channels = args.NextSize(1, kMaxFactor);
  const Floats mono = args.NextFloats();
  if (args.Check(samples.size >= mono.size * channels)) {
    AverageChannels(samples.data, channels, mono.data, mono.size);
  }
  return nullptr;
}

napi_value CallDecodeFlacFrame(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Bytes bytes = args.NextBytes();
  FlacFrame frame;
  frame.header_size = args.NextSize(0, 16);
  frame.layout = args.NextSize(0, 10);
  frame.bit_depth = args.NextSize(1, 32);
  const Floats samples = args.NextFloats();
  frame.length = samples.size / frame.channels();
  if (!args.Check(frame.length > 0 && frame.length <= 65536)) return nullptr;
  napi_value size = nullptr;
  napi_create_int64(env, DecodeFlacFrame(bytes.data, bytes.size, frame, samples.data), &size);
  return size;
}

napi_value CallDecodeMp3Frame(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats state = args.NextFloats();
  const Bytes frame = args.NextBytes();
  const size_t channels = args.NextSize(1, 2);
  const Floats samples = args.NextFloats();
  if (!args.Check(state.size >= kMp3StateFloats)) return nullptr;
  napi_value is_sound = nullptr;
  napi_get_boolean(env, DecodeMp3Frame(state.data, frame.data, frame.size, channels, samples.data, samples.size), &is_sound);
  return is_sound;
}

napi_value CallTransformFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats window = args.NextFloats(), twiddles = args.NextFloats();
  Transform transform;
  transform.removes_dc = args.NextFlag();
  transform.spectrum = static_cast<Spectrum>(args.NextSize(0, 2));
  const Words spans = args.NextWords();
  const Floats weights = args.NextFloats(), samples = args.NextFloats();
  const size_t hop = args.NextSize(1, kMaxCount);
  const Floats out = args.NextFloats();
  transform.size = window.size;
  transform.half_window = window.data;
  transform.twiddles = twiddles.data;
  transform.bands = spans.size / 2;
  transform.spans = spans.data;
  transform.weights = weights.data;

  const size_t size = window.size, frames = out.size / transform.width();
  bool fits = size >= 64 && size <= kMaxFactor && (size & (size - 1)) == 0 && twiddles.size >= 2 * size &&
              (frames == 0 || (samples.size >= size && (samples.size - size) / hop >= frames - 1));
  size_t weight_count = 0;
  for (size_t i = 0; i + 1 < spans.size; i += 2) {
    fits = fits && size_t{spans.data[i]} + spans.data[i + 1] <= size / 2 + 1;
    weight_count += spans.data[i + 1];
  }
  if (args.Check(fits && weight_count <= weights.size)) {
    TransformFrames(transform, samples.data, hop, out.data, frames);
  }
  return nullptr;
}

// Faulting in a large new array 4 KiB at a time can take longer than filling it.
napi_value CallPreferHugePages(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats array = args.NextFloats();
  if (!args.Check(true)) return nullptr;
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t kHugePage = 2 << 20;
  const uintptr_t start = (reinterpret_cast<uintptr_t>(array.data) + kHugePage - 1) & -kHugePage;
  const uintptr_t end = reinterpret_cast<uintptr_t>(array.data + array.size) & -kHugePage;
  if (start < end) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#else
  static_cast<void>(array);
#endif
  return nullptr;
}

}  // namespace
}  // namespace groovelog

NAPI_MODULE_INIT() {
  using namespace groovelog;
  napi_value name, mp3_state;
  if (napi_create_string_utf8(env, InstructionSet(), NAPI_AUTO_LENGTH, &name) != napi_ok ||
      napi_create_int64(env, kMp3StateFloats, &mp3_state) != napi_ok) {
    return nullptr;
  }
  const napi_property_descriptor properties[] = {
      {"instructionSet", nullptr, nullptr, nullptr, nullptr, name, napi_default, nullptr},
      {"mp3StateLength", nullptr, nullptr, nullptr, nullptr, mp3_state, napi_default, nullptr},
      Method("writeSamples", CallWriteSamples),
      Method("readMono", CallReadMono),
      Method("averageChannels", CallAverageChannels),
      Method("decodeFlacFrame", CallDecodeFlacFrame),
      Method("decodeMp3Frame", CallDecodeMp3Frame),
      Method("preferHugePages", CallPreferHugePages),
      Method("readSamples", CallReadSamples),
      Method("transformFrames", CallTransformFrames),
      Method("columnPeaks", CallColumnPeaks),
      Method("encodeTile", CallEncodeTile),
      Method("runPolyphase", CallRunPolyphase),
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  ExportEvdev(env, exports);
  ExportMixKernels(env, exports);
  return exports;
}
