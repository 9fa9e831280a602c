#include "sim/engine/step/kind_audit.hpp"

#include "sim/model/ranks.hpp"
#include "sim/support/text.hpp"

namespace congest {

bool KindAudit::has_lookalikes(const std::vector<KindInfo>& kinds) {
  for (const KindInfo& one : kinds)
    for (const KindInfo& other : kinds)
      if (one.name != other.name && one.tag.starts_with(other.tag) &&
          (one.varies() || other.varies() || one.fixed_bits() == other.fixed_bits()))
        return true;
  return false;
}

bool KindAudit::passes_for(const Kind& kind, const Arena& arena, Slot slot) {
  if (!kind.matches(arena, slot)) return false;
  const auto sent = static_cast<KindId>((arena.heading(slot) >> length_bits) - 1);
  if (sent == kind.id() || kinds_[sent].name == kinds_[kind.id()].name) return true;
  if (strict_) throw ProtocolError(describe({sent, kind.id()}));
  const std::lock_guard lock(mutex_);
  confusions_.emplace(sent, kind.id());
  return true;
}

std::vector<std::string> KindAudit::findings(Ranks* ranks) const {
  std::set<Confusion> all = confusions_;
  if (ranks != nullptr)
    for (const auto& theirs : ranks->share(std::vector(confusions_.begin(), confusions_.end())))
      all.insert(theirs.begin(), theirs.end());
  std::vector<std::string> sentences;
  sentences.reserve(all.size());
  for (const Confusion& confusion : all) sentences.push_back(describe(confusion));
  return sentences;
}

std::string KindAudit::describe(const Confusion& confusion) const {
  return printable(cat("a message sent as ", kinds_[confusion.first].name, " was taken for ",
                       kinds_[confusion.second].name, complaint));
}

}  // namespace congest
