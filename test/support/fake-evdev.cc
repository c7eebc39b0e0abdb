// Preloaded into a test's process, so that any pipe answers the ioctls of a keyboard with B held down.
#include <dlfcn.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static int Answer(unsigned request, void* out, int bit) {
  memset(out, 0, _IOC_SIZE(request));
  static_cast<unsigned long*>(out)[bit / 64] |= 1ul << bit % 64;
  return _IOC_SIZE(request);
}

extern "C" int Ioctl(int fd, unsigned long request, void* out) asm("ioctl");
extern "C" int Ioctl(int fd, unsigned long request, void* out) {
  const unsigned size = _IOC_SIZE(request), asked = request;
  if (asked == EVIOCSCLOCKID) return dprintf(1, "monotonic: %d\n", *static_cast<int*>(out) == CLOCK_MONOTONIC) < 0;
  if (asked == EVIOCGNAME(size)) return snprintf(static_cast<char*>(out), size, "Tastatur ü");
  if (asked == EVIOCGBIT(EV_KEY, size)) return Answer(asked, out, KEY_KP0);
  if (asked == EVIOCGKEY(size)) return Answer(asked, out, KEY_B);
  return reinterpret_cast<decltype(&Ioctl)>(dlsym(RTLD_NEXT, "ioctl"))(fd, request, out);
}
