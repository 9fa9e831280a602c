#pragma once

#include <mutex>
#include <set>

#include "sim/model/message/message.hpp"

namespace congest {

class Ranks;

/// Catches a message that passes for another kind, because their bits are alike. In an audited run each
/// message is stored with its sender's kind. That costs time, but no bit, and nodes never see it.
class KindAudit {
 public:
  /// Ends each of its sentences.
  static constexpr std::string_view complaint =
      ", since the bits fit both; give the two kinds different tags";

  /// Whether any message could pass for another kind.
  static bool has_lookalikes(const std::vector<KindInfo>& kinds);
  /// What goes above a message's length in its heading.
  static u64 label(KindId kind) { return (u64{kind} + 1) << length_bits; }

  /// A strict audit throws ProtocolError at the first case.
  KindAudit(const std::vector<KindInfo>& kinds, bool strict) : kinds_(kinds), strict_(strict) {}

  /// Whether the message has the kind's tag and length. Lanes may call it side by side.
  [[gnu::cold]] bool passes_for(const Kind& kind, const Arena& arena, Slot slot);
  /// A sentence for each pair of kinds that were confused. All ranks call this together.
  std::vector<std::string> findings(Ranks* ranks) const;

 private:
  using Confusion = std::pair<KindId, KindId>;  ///< What was sent, and what it was taken for.
  std::string describe(const Confusion& confusion) const;

  const std::vector<KindInfo>& kinds_;
  bool strict_;
  std::mutex mutex_;
  std::set<Confusion> confusions_;
};

}  // namespace congest
