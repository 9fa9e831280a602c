#pragma once

#include <deque>

#include "sim/engine/adapter/program.hpp"
#include "sim/support/text.hpp"

namespace congest {

/// The protocols that scenarios can name.
class Registry {
 public:
  /// Takes the place of a built-in protocol of the same name, so that new built-in ones break no program.
  void add(ProtocolEntry entry) { put(std::move(entry), false); }
  void add_built_in(ProtocolEntry entry) { put(std::move(entry), true); }

  bool has(std::string_view name) const {
    return std::ranges::find(entries_, name, &ProtocolEntry::name) != entries_.end();
  }

  const ProtocolEntry& at(std::string_view name) const {
    if (!has(name)) throw InputError(unknown("protocol", name, names_of(entries_)));
    return *std::ranges::find(entries_, name, &ProtocolEntry::name);
  }

  /// Protocols of one name from several files are NAME@FILE, and NAME stands for them all. Else it is itself.
  std::vector<std::string> meant_by(const std::string& name) const {
    std::vector<std::string> names = names_of(entries_);
    std::erase_if(names, [&](const std::string& other) { return !other.starts_with(name + '@'); });
    return names.empty() || (has(name) && !at(name).is_built_in) ? std::vector{name} : names;
  }

  const std::deque<ProtocolEntry>& all() const { return entries_; }

 private:
  void put(ProtocolEntry entry, bool is_built_in) {
    if (entry.name.empty()) throw InputError("a protocol needs a name");
    entry.is_built_in = is_built_in;
    if (is_built_in) entry.own_check = Description::OwnCheck::replaces;
    const auto taken = std::ranges::find(entries_, entry.name, &ProtocolEntry::name);
    if (taken == entries_.end()) return entries_.push_back(std::move(entry));
    if (is_built_in || !taken->is_built_in)
      throw InputError(cat("there is a protocol named ", quote(entry.name), " already"));
    *taken = std::move(entry);
  }

  std::deque<ProtocolEntry> entries_;
};

}  // namespace congest
