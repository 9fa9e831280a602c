#pragma once

#include <deque>

#include "sim/engine/program.hpp"
#include "sim/support/text.hpp"

namespace congest {

/// The protocols that scenarios can name.
class Registry {
 public:
  void add(ProtocolEntry entry) {
    if (entry.name.empty()) throw InputError("a protocol needs a name");
    if (has(entry.name)) throw InputError(cat("there is a protocol named ", quote(entry.name), " already"));
    entries_.emplace_back(std::move(entry)).is_built_in = false;
  }
  void add_built_in(ProtocolEntry entry) {
    add(std::move(entry));
    entries_.back().is_built_in = true;
  }

  bool has(std::string_view name) const {
    return std::ranges::find(entries_, name, &ProtocolEntry::name) != entries_.end();
  }

  const ProtocolEntry& at(std::string_view name) const {
    if (!has(name)) throw InputError(unknown("protocol", name, names_of(entries_)));
    return *std::ranges::find(entries_, name, &ProtocolEntry::name);
  }

  const std::deque<ProtocolEntry>& all() const { return entries_; }

 private:
  std::deque<ProtocolEntry> entries_;
};

}  // namespace congest
