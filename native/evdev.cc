// What Node cannot do with an evdev descriptor: ioctls, and waiting for it. Linux only.
// A failed ioctl is an answer and not an error, since a pipe may stand in for a device.
#include "arguments.h"

#ifdef __linux__
#include <linux/input.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <time.h>

#include <climits>

namespace groovelog {
namespace {

constexpr size_t kMaxDevices = 64;
constexpr size_t kLongBits = sizeof(unsigned long) * CHAR_BIT;
using Bits = unsigned long[(KEY_CNT + kLongBits - 1) / kLongBits];

napi_value Flag(napi_env env, bool value) {
  napi_value result = nullptr;
  napi_get_boolean(env, value, &result);
  return result;
}

// The kernel packs bits into longs. A byte for each is the same on every machine.
napi_value Unpack(napi_env env, int fd, unsigned request, Bytes flags) {
  Bits bits = {};
  if (ioctl(fd, request, bits) < 0) return Flag(env, false);
  for (size_t i = 0; i < flags.size; i++) flags.data[i] = bits[i / kLongBits] >> i % kLongBits & 1;
  return Flag(env, true);
}

napi_value UseMonotonicClock(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const int fd = args.NextInteger(0, INT_MAX);
  int clock = CLOCK_MONOTONIC;
  return args.Check(true) ? Flag(env, ioctl(fd, EVIOCSCLOCKID, &clock) == 0) : nullptr;
}

napi_value ReadName(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const int fd = args.NextInteger(0, INT_MAX);
  char name[256] = {};
  napi_value result = nullptr;
  if (args.Check(true) && ioctl(fd, EVIOCGNAME(sizeof name - 1), name) >= 0) {
    napi_create_string_utf8(env, name, NAPI_AUTO_LENGTH, &result);
  }
  return result;
}

napi_value ReadCapabilities(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const int fd = args.NextInteger(0, INT_MAX), type = args.NextInteger(0, EV_MAX);
  const Bytes flags = args.NextBytes();
  return args.Check(flags.size <= KEY_CNT) ? Unpack(env, fd, EVIOCGBIT(type, sizeof(Bits)), flags) : nullptr;
}

napi_value ReadKeys(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const int fd = args.NextInteger(0, INT_MAX);
  const Bytes flags = args.NextBytes();
  return args.Check(flags.size <= KEY_CNT) ? Unpack(env, fd, EVIOCGKEY(sizeof(Bits)), flags) : nullptr;
}

// Blocks its thread. A descriptor of 2³² − 1 is −1 to `poll`, which skips it.
napi_value Poll(napi_env env, napi_callback_info info) {
  Arguments args(env, info);
  const Words fds = args.NextWords();
  const Bytes ready = args.NextBytes();
  const int timeout_ms = args.NextInteger(0, 1000);
  if (!args.Check(fds.size <= kMaxDevices && ready.size == fds.size)) return nullptr;
  pollfd polled[kMaxDevices];
  for (size_t i = 0; i < fds.size; i++) polled[i] = {static_cast<int>(fds.data[i]), POLLIN, 0};
  const bool any = poll(polled, fds.size, timeout_ms) > 0;
  for (size_t i = 0; i < fds.size; i++) ready.data[i] = any && polled[i].revents != 0;
  return nullptr;
}

}  // namespace

void ExportEvdev(napi_env env, napi_value exports) {
  const napi_property_descriptor properties[] = {
      Method("evdevPoll", Poll),
      Method("evdevReadCapabilities", ReadCapabilities),
      Method("evdevReadKeys", ReadKeys),
      Method("evdevReadName", ReadName),
      Method("evdevUseMonotonicClock", UseMonotonicClock),
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
}

}  // namespace groovelog
#else
void groovelog::ExportEvdev(napi_env, napi_value) {}
#endif
