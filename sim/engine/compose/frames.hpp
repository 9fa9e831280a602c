// What a host sends for its guest: one frame on each link in each of the guest's rounds.
#pragma once

#include "sim/model/message/tags.hpp"

namespace congest::detail {

/// A frame is a guest's message under a tag of the host's, or MARK if there is none. In the round in which
/// the guest halts, LAST goes before the message, and HALT takes the place of MARK. Frames need no divider.
class Frames {
 public:
  /// Without tags: one for each of the guest's, and then MARK, HALT and LAST.
  static std::vector<KindInfo> kinds_for(const std::vector<KindInfo>& of_guest);

  /// Those kinds, once they have tags.
  explicit Frames(std::vector<KindInfo> tagged);
  Frames(const Frames&) = delete;
  Frames& operator=(const Frames&) = delete;
  ~Frames() = default;

  KindId mark() const { return mark_; }
  KindId halt() const { return static_cast<KindId>(mark_ + 1); }
  KindId last() const { return static_cast<KindId>(mark_ + 2); }

  /// These two replace what `out` has.
  void write(BitWriter& out, KindId signal) const;
  void write(BitWriter& out, KindId kind, BitReader message) const;

  struct Found {
    KindId kind;
    u64 start;  ///< Past any LAST.
    u64 end;
    bool is_last;
  };
  /// Empty if the frame at the front of the stream has not come whole.
  std::optional<Found> first_in(BitReader stream) const;
  bool has_message(const Found& frame) const { return frame.kind < mark_; }
  /// Puts the guest's message in `out`, as the guest wrote it.
  void read(BitReader stream, const Found& frame, BitWriter& out) const;

 private:
  KindId mark_;
  std::vector<KindInfo> kinds_;
  Splitter splitter_;
};

}  // namespace congest::detail
