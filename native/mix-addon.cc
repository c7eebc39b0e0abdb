// The Node-API face of the kernels that a deck runs. As in addon.cc, every length is checked.
#include <cstring>

#include "arguments.h"
#include "kernels.h"

namespace groovelog {
namespace {

constexpr int64_t kMaxFrame = int64_t{1} << 50;

napi_value CallRunSections(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const auto shape = static_cast<SectionShape>(args.NextSize(0, 4));
  const Doubles dampings = args.NextDoubles(), state = args.NextDoubles();
  const Doubles tunings = args.NextDoubles(), gains = args.NextDoubles();
  const Floats samples = args.NextFloats();
  const size_t frames = args.NextSize(0, samples.size / 2);
  const auto covers = [&](Doubles values) { return values.size == 1 || values.size >= frames; };
  if (args.Check(state.size >= 4 * dampings.size && covers(tunings) && covers(gains))) {
    RunSections({shape, dampings.size, tunings.size > 1, gains.size > 1, dampings.data, tunings.data, gains.data, state.data},
                samples.data, frames);
  }
  return nullptr;
}

napi_value CallInterpolate(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats table = args.NextFloats();
  const size_t taps = args.NextSize(8, kMaxFactor);
  const Floats source = args.NextFloats();
  const int64_t shift = args.NextInteger(-kMaxFrame, kMaxFrame);
  const Doubles positions = args.NextDoubles();
  const Floats target = args.NextFloats();
  const size_t first = args.NextSize(0, kMaxCount), end = args.NextSize(first, kMaxCount);
  bool fits = taps % 8 == 0 && table.size >= 4 * taps && end <= positions.size && 2 * end <= target.size;
  const double low = -shift, high = low + source.size / 2 - taps + 1;
  for (size_t i = first; fits && i < end; i++) fits = positions.data[i] >= low && positions.data[i] < high;
  if (args.Check(fits)) {
    Interpolate({table.data, taps, table.size / (2 * taps) - 1}, source.data, shift, positions.data + first,
                target.data + 2 * first, end - first);
  }
  return nullptr;
}

napi_value CallAddGrain(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats state = args.NextFloats(), source = args.NextFloatsFrom();
  GrainStep step;
  step.advance = args.NextInteger(-kMaxFrame, kMaxFrame);
  step.is_attack = args.NextFlag();
  step.settle = args.NextSize(0, kMaxFactor);
  step.slack = args.NextInteger(-kMaxFrame, kMaxFrame);
  const Floats target = args.NextFloatsFrom();
  if (args.Check(state.size >= kGrainState && source.size >= 2 * kGrain && target.size >= 2 * kGrain)) {
    AddGrain(state.data, source.data, step, target.data);
  }
  return nullptr;
}

template <bool kAdds>
napi_value CallMoveFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats source = args.NextFloatsFrom(), target = args.NextFloatsFrom();
  const size_t frames = args.NextSize(0, source.size / 2);
  if (!args.Check(2 * frames <= target.size) || frames == 0) return nullptr;
  if (kAdds) AddFrames(source.data, target.data, frames);
  else std::memmove(target.data, source.data, 2 * frames * sizeof(float));
  return nullptr;
}

napi_value CallScaleFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloatsFrom();
  const Doubles gains = args.NextDoubles();
  const size_t frames = args.NextSize(0, gains.size);
  if (args.Check(2 * frames <= samples.size)) ScaleFrames(samples.data, gains.data, frames);
  return nullptr;
}

napi_value CallBlendFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats dry = args.NextFloats(), wet = args.NextFloats();
  const Doubles shares = args.NextDoubles();
  const size_t frames = args.NextSize(0, shares.size);
  if (args.Check(2 * frames <= dry.size && 2 * frames <= wet.size)) BlendFrames(dry.data, wet.data, shares.data, frames);
  return nullptr;
}

napi_value CallEchoFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloatsFrom(), repeats = args.NextFloats(), line = args.NextFloatsFrom();
  const Floats feedback = args.NextFloats();
  const size_t frames = args.NextSize(0, samples.size / 2);
  if (args.Check(2 * frames <= repeats.size && 2 * frames <= line.size && feedback.size > 0)) {
    EchoFrames(samples.data, repeats.data, line.data, feedback.data[0], frames);
  }
  return nullptr;
}

napi_value CallMeasureFrames(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Floats samples = args.NextFloatsFrom();
  const size_t frames = args.NextSize(4, kMaxFactor);
  const Floats powers = args.NextFloats();
  const size_t blocks = powers.size / 2;
  if (args.Check(frames % 4 == 0 && 2 * (blocks * frames + 1) <= samples.size)) {
    MeasureFrames(samples.data, frames, powers.data, blocks);
  }
  return nullptr;
}

}  // namespace

void ExportMixKernels(napi_env env, napi_value exports) {
  const napi_property_descriptor properties[] = {
      Method("addFrames", CallMoveFrames<true>),
      Method("addGrain", CallAddGrain),
      Method("blendFrames", CallBlendFrames),
      Method("copyFrames", CallMoveFrames<false>),
      Method("echoFrames", CallEchoFrames),
      Method("interpolate", CallInterpolate),
      Method("measureFrames", CallMeasureFrames),
      Method("runSections", CallRunSections),
      Method("scaleFrames", CallScaleFrames),
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
}

}  // namespace groovelog
