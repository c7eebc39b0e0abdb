{
  "targets": [
    {
      "target_name": "groovelog",
      "sources": ["addon.cc", "peaks.cc", "polyphase.cc", "vp8l.cc"],
      "defines": ["NAPI_VERSION=8"],
      # No contraction: a fused multiply-add could move a pixel that the TypeScript twin does not.
      "cflags_cc": ["-O3", "-ffp-contract=off", "-fvisibility=hidden"],
      "xcode_settings": { "OTHER_CPLUSPLUSFLAGS": ["-O3", "-ffp-contract=off"] }
    }
  ]
}
