{
  "targets": [
    {
      "target_name": "groovelog",
      "sources": [
        "addon.cc", "flac.cc", "frames.cc", "grain.cc", "interpolate.cc", "mix-addon.cc", "peaks.cc",
        "polyphase.cc", "samples.cc", "sections.cc", "stft.cc", "vp8l.cc",
        "evdev.cc",
        "mp3/frame.cc", "mp3/huffman.cc", "mp3/spectrum.cc", "mp3/stereo.cc", "mp3/synthesis.cc"
      ],
      "defines": ["NAPI_VERSION=8"],
      # No contraction: a fused multiply-add could move a pixel that the TypeScript twin does not.
      "cflags_cc": ["-O3", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-fvisibility=hidden"],
      "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["-O3", "-ffp-contract=off"] }
    }
  ]
}
